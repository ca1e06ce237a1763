"""Regions built from real hourly data: accuracy, time and memory, and the peers."""

import csv
import re
from dataclasses import dataclass

from . import tables
from .runner import RELEASE
from .runs import Case, Run
from .session import GAP, MEMORY_TARGET, Session, Skipped

REGIONS = (
    *("rts-small", "rts-outages", "jpong-10", "rts-all-outages", "rts-pressure", "rts-staged"),
    *("rts-tree", "jpong-30", "jpong-tree", "jpong-year", "rts-full"),
)
LARGEST = ("rts-full", "jpong-year")
AT_DEFAULT_GAP = ("rts-small", "rts-outages", "jpong-10")
AGAINST_PEERS = ("rts-outages", "jpong-10")
MANY_SLOTS = "rts-79"
LIMIT_SECONDS = 600
MANY_SLOTS_BYTES = 230e6
# known.csv states some bounds to six digits.
KNOWN_PRECISION = 1e-5


@dataclass(frozen=True)
class Known:
    best: float
    bound: float


def chosen(session: Session, names: tuple[str, ...]) -> list[Case]:
    folder = session.shared / "regions"
    if not folder.is_dir():
        raise Skipped(f"{folder} is absent")
    return [Case(n, folder / n) for n in names if not session.regions or n in session.regions]


def known_of(case: Case) -> Known | None:
    with (case.folder.parent / "known.csv").open() as file:
        for row in csv.DictReader(file):
            if row["case"] == case.name and row["best"]:
                return Known(float(row["best"]), float(row["bound"]))
    return None


def has_transport_flow(case: Case) -> bool:
    settings = (case.folder / "gas" / "operator.yaml").read_text()
    return not re.search(r"^flow: *(relaxed|weymouth)", settings, re.M)


def solve(session: Session, solver: str, case: Case) -> Run:
    """Prints the run. Sections share it, so that it is made once."""
    if (solver, case) not in session.region_runs:
        session.region_runs[solver, case] = session.runner.solve(solver, case, LIMIT_SECONDS, GAP)
    run = session.region_runs[solver, case]
    show(session, case, run)
    return run


def show(session: Session, case: Case, run: Run) -> None:
    known, central = known_of(case), session.region_runs.get(("central", case))
    tables.run_row(case, run, known.best if known else central.objective if central else None)


def judge_known(session: Session, case: Case, run: Run) -> None:
    known = known_of(case)
    if known:
        excess = run.excess(known.best)
        sound = run.objective is not None and run.objective >= known.bound * (1 - KNOWN_PRECISION)
        sound &= run.bound is None or run.bound <= known.best * (1 + KNOWN_PRECISION)
        session.judge(
            f"`{run.solver}` on {case.name}",
            "within 0.1% of `known.csv`",
            tables.percent(excess) + ("" if sound or excess is None else ", but beyond its bounds"),
            run.finished and sound and excess is not None and excess <= GAP,
        )


def judge_proof(session: Session, case: Case, joint: Run) -> None:
    session.judge(
        f"`joint-cost` on {case.name}",
        "proves 0.1%",
        f"{joint.status}, {tables.percent(joint.gap)}",
        joint.finished and joint.gap is not None and joint.gap <= GAP,
    )


def judge_size(session: Session, case: Case, run: Run) -> None:
    session.judge(
        f"`{run.solver}` on {case.name}",
        "10 min, 2 GB",
        f"{run.status}, {tables.duration(run.seconds)}, {tables.size(run.measured.peak_bytes)}",
        run.finished and run.seconds <= LIMIT_SECONDS and run.measured.peak_bytes <= MEMORY_TARGET,
    )


def regions(session: Session) -> None:
    """Every region but rts-79, by central and simulate."""
    cases = chosen(session, REGIONS)
    tables.runs_heading("Regions, to a gap of 0.1%")
    for case in cases:
        runs = {
            solver: solve(session, solver, case)
            for solver in ("central", "strict", "joint-cost")
            if session.uses(solver)
        }
        for solver, run in runs.items():
            judge_known(session, case, run)
            if case.name in LARGEST:
                judge_size(session, case, run)
            if solver != "central":
                session.judge_exchanges(case, run)
            if solver != "central" and "central" in runs:
                session.judge_cost(case, run, runs["central"], GAP)
        if "joint-cost" in runs and has_transport_flow(case):
            judge_proof(session, case, runs["joint-cost"])
        if "central" in runs and "strict" in runs:
            session.judge_time(case, runs["strict"], runs["central"])


def default_gap(session: Session) -> None:
    """Three regions without --gap."""
    cases = chosen(session, AT_DEFAULT_GAP)
    tables.runs_heading("Regions, at the default gap")
    for case in cases:
        central = session.runner.solve("central", case, LIMIT_SECONDS)
        tables.run_row(case, central, central.objective)
        private = session.runner.solve("strict", case, LIMIT_SECONDS)
        tables.run_row(case, private, central.objective)
        session.judge_cost(case, private, central, 1e-4, " at the default gap")


def race(session: Session, solver: str, times: int, judged: bool = True) -> None:
    """The peer is stopped once it has taken `times` as long as simulate."""
    cases = chosen(session, AGAINST_PEERS)
    session.require(solver)
    tables.runs_heading(f"Against {solver}, to a gap of 0.1%")
    for case in cases:
        private = solve(session, "strict", case)
        what, target = f"`strict` against `{solver}` on {case.name}", f"{times} times faster"
        if not private.finished:
            session.judge(what, target, f"`strict`: {private.status}", False)
            continue
        # A solver may stop a little before its limit.
        peer = session.runner.solve(solver, case, 1.02 * times * private.seconds, GAP)
        show(session, case, peer)
        stopped = peer.status in ("limit", "killed")
        ratio = peer.seconds / private.seconds
        measured = f"{'over ' if stopped else ''}{ratio:.1f} times"
        if not (peer.finished or stopped):
            session.judge(what, target, f"`{solver}`: {peer.status}", False)
        elif judged:
            session.judge(what, target, measured, ratio >= times)
        else:
            session.note(what, measured)


def release(session: Session) -> None:
    """simulate against that of release 3037bd3, on two regions."""
    race(session, f"{RELEASE} strict", 10)


def highs(session: Session) -> None:
    """simulate against HiGHS on the export, on the same."""
    race(session, "highs", 30)


def cbc(session: Session) -> None:
    """simulate against Cbc on the export, on the same."""
    race(session, "cbc", 30, judged=False)


def many_slots(session: Session) -> None:
    """The memory of central on rts-79, with its 12,012 slots."""
    cases = chosen(session, (MANY_SLOTS,))
    tables.runs_heading("Many slots")
    for case in cases:
        run = solve(session, "central", case)
        session.judge(
            f"`central` on {case.name}",
            tables.size(MANY_SLOTS_BYTES),
            f"{run.status}, {tables.size(run.measured.peak_bytes)}",
            run.finished and run.measured.peak_bytes <= MANY_SLOTS_BYTES,
        )
