"""Time and memory: against cbc, at full size, and as slots and cores are added."""

import os
import statistics

from . import tables
from .runner import Unavailable
from .runs import Run
from .session import SEED, Session


def ratio(slow: Run, fast: Run) -> str:
    ends = "" if slow.finished and fast.finished else f" ({slow.status}, {fast.status})"
    return f"{slow.seconds / fast.seconds:.2f} times{ends}"


def yardstick(session: Session) -> None:
    """khorasan-5y: central and simulate against cbc on the extensive form."""
    tables.runs_heading("Against cbc on the extensive form")
    case = session.case("khorasan-5y")
    runs = [session.runner.solve(s, case, 600) for s in ("central", "strict", "joint-cost", "cbc")]
    central, strict, _, cbc = runs
    for run in runs:
        tables.run_row(case, run, cbc.objective if cbc.finished else central.objective)
    # A cbc run that is stopped at the limit understates the ratio, and so still proves it.
    timed = cbc.finished or cbc.status in ("limit", "killed")
    for name, run, target in (("central", central, 10), ("simulate", strict, 1)):
        session.judge(
            f"`{name}` on khorasan-5y",
            "10 times faster than `cbc`" if target > 1 else "faster than `cbc`",
            ratio(cbc, run),
            timed and run.finished and cbc.seconds >= target * run.seconds,
        )


def synthetic(session: Session) -> None:
    """simulate on the eight synthetic cases, one at a time."""
    tables.runs_heading("Synthetic cases")
    runs = []
    for case in [session.case(f"synthetic-{number}") for number in range(1, 9)]:
        central = session.runner.solve("central", case, 120)
        runs.append(session.runner.solve("strict", case, 120))
        tables.run_row(case, runs[-1], central.objective)
    seconds = [run.seconds for run in runs]
    rounds = [run.rounds or 0 for run in runs]
    session.judge(
        "`simulate` on a synthetic case",
        "10 s or less",
        f"median {tables.duration(statistics.median(seconds))}, most "
        f"{tables.duration(max(seconds))}; {min(rounds):.0f} to {max(rounds):.0f} rounds",
        all(run.finished for run in runs) and max(seconds) <= 10,
    )


def khorasan(session: Session) -> None:
    """khorasan, 15 years, with transport flow."""
    tables.runs_heading("Khorasan over 15 years")
    session.private_against_central(session.case("khorasan", "gas.flow=transport"), 10)


def large(session: Session) -> None:
    """A generated case with 118 buses."""
    tables.runs_heading("118 buses, to a gap of 0.1%")
    recipe = ("generate", "--size", "large", "--seed", SEED)
    session.private_beside_central(session.runner.make_case("118 buses", *recipe))


def slots(session: Session) -> None:
    """Three generated cases with 2 and with 20 representative days."""
    tables.runs_heading("Ten times the slots")
    runs: dict[tuple[str, int], list[Run]] = {}
    for seed in range(SEED, SEED + 3):
        for days in (2, 20):
            recipe = ("generate", "--seed", seed, "--scenarios", 2, "--days", days)
            case = session.runner.make_case(f"seed {seed}, {days} days", *recipe)
            both = [session.runner.solve(solver, case, 300) for solver in ("central", "strict")]
            for run in both:
                tables.run_row(case, run, both[0].objective)
                runs.setdefault((run.solver, days), []).append(run)
    for solver in ("central", "strict"):
        few, many = runs[solver, 2], runs[solver, 20]
        time = sum(run.seconds for run in many) / sum(run.seconds for run in few)
        memory = max(b.measured.peak_bytes / a.measured.peak_bytes for a, b in zip(few, many))
        finished = all(run.finished for run in few + many)
        session.judge(
            f"ten times the slots, `{solver}`",
            "at most 15 times the time and 10 times the memory",
            f"{time:.1f} times the total time, at most {memory:.1f} times the memory"
            + ("" if finished else "; not all finished"),
            finished and time <= 15 and memory <= 10,
        )


def cores(session: Session) -> None:
    """khorasan with transport flow, held to one core and to two: the median of three pairs."""
    if len(os.sched_getaffinity(0)) < 2:
        raise Unavailable("this machine has one core")
    tables.runs_heading("Two cores against one")
    case = session.case("khorasan", "gas.flow=transport")
    for solver in ("central", "strict"):
        pairs = []
        for _ in range(3):
            two = session.runner.solve(solver, case, 600, cores=2)
            tables.run_row(case, two, None, ", two cores")
            one = session.runner.solve(solver, case, 1200, cores=1)
            tables.run_row(case, one, None, ", one core")
            pairs.append((one, two))
        one, two = sorted(pairs, key=lambda pair: pair[0].seconds / pair[1].seconds)[1]
        session.judge(
            f"two cores against one, `{solver}`",
            "1.6 times faster",
            ratio(one, two),
            one.finished and two.finished and one.seconds >= 1.6 * two.seconds,
        )
