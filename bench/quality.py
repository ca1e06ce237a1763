"""Small cases: how near the private runs come to the optimum, beside the earlier release."""

import csv
import math
import statistics
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

from . import tables
from .runner import OWN_SOLVERS, RELEASE
from .runs import Case, Run
from .session import PROJECT, Session

LIMIT_SECONDS = 300
SOLVERS = ("cbc", *OWN_SOLVERS, *(f"{RELEASE} {solver}" for solver in OWN_SOLVERS))
PROVERS = ("cbc", "central", f"{RELEASE} central")
# Solvers prove an optimum only to their own tolerances.
OPTIMUM_PRECISION = 1e-6


@dataclass(frozen=True)
class Trial:
    case: Case
    runs: dict[str, Run]

    @property
    def optimum(self) -> float | None:
        """The least cost that a solver with all the data proved."""
        proven = [run for run in self.runs.values() if run.solver in PROVERS and run.finished]
        return min((run.objective for run in proven if run.objective is not None), default=None)

    def excess(self, solver: str) -> float:
        run = self.runs[solver]
        excess = run.excess(self.optimum)
        return abs(excess) if excess is not None and run.finished else math.inf

    def bound_holds(self) -> bool:
        bound, optimum = self.runs["joint-cost"].bound, self.optimum
        if bound is None or optimum is None:
            return False
        return bound <= optimum + OPTIMUM_PRECISION * abs(optimum)


def run_trials(session: Session, title: str, cases: list[Case]) -> list[Trial]:
    used = [s for s in SOLVERS if s == "central" or session.uses(s)]

    def attempt(case: Case) -> Trial:
        # The section `yardstick` times cbc on Khorasan, where it needs minutes.
        checked = case in cases[: session.cbc_cases] and not case.name.startswith("khorasan")
        solvers = [solver for solver in used if checked or solver != "cbc"]
        return Trial(case, {s: session.runner.solve(s, case, LIMIT_SECONDS) for s in solvers})

    tables.runs_heading(title)
    trials = []
    with ThreadPoolExecutor(session.jobs) as pool:
        for trial in pool.map(attempt, cases):
            for run in trial.runs.values():
                tables.run_row(trial.case, run, trial.optimum)
            trials.append(trial)
    return trials


def spread(values: list[float | None]) -> tuple[float | None, float | None]:
    known = [value for value in values if value is not None]
    return (statistics.median(known), max(known)) if known else (None, None)


def counts(values: list[float | None]) -> str:
    return ", ".join(tables.count(x) for x in spread(values) if x) or tables.ABSENT


def summarise(title: str, trials: list[Trial]) -> None:
    tables.heading(
        f"{title}, in sum",
        *("solver", "cases", "within 0.01%", "worst excess", "rounds: median, most"),
        *("exchanges: median, most", "sent: median", "time: median, most", "time in all"),
        "memory: most",
    )
    for solver in SOLVERS:
        excesses = [trial.excess(solver) for trial in trials if solver in trial.runs]
        runs = [trial.runs[solver] for trial in trials if solver in trial.runs]
        if not runs:
            continue
        seconds = spread([run.seconds for run in runs])
        tables.row(
            solver,
            str(len(runs)),
            str(sum(excess <= 1e-4 for excess in excesses)),
            worst(excesses),
            counts([run.rounds for run in runs]),
            counts([run.exchanges for run in runs]),
            tables.size(spread([run.bytes_sent for run in runs])[0]),
            ", ".join(tables.shown(x, tables.duration) for x in seconds),
            tables.duration(sum(run.seconds for run in runs)),
            tables.size(max(run.measured.peak_bytes for run in runs)),
        )


def worst(excesses: list[float]) -> str:
    known = [excess for excess in excesses if math.isfinite(excess)]
    unknown = len(excesses) - len(known)
    return tables.percent(max(known, default=None)) + (f", {unknown} unfinished" if unknown else "")


def judge_strict(session: Session, title: str, trials: list[Trial]) -> None:
    strict = [trial.excess("strict") for trial in trials]
    near = sum(excess <= 1e-4 for excess in strict)
    session.judge(
        f"`strict`, {title}",
        "0.01% on nine in ten, 0.1% on all",
        f"{near} of {len(trials)} within 0.01%, worst {worst(strict)}",
        near >= 0.9 * len(trials) and max(strict) <= 1e-3,
    )


def judge_joint_cost(session: Session, title: str, trials: list[Trial]) -> None:
    joint = [trial.excess("joint-cost") for trial in trials]
    bounds = sum(trial.bound_holds() for trial in trials)
    session.judge(
        f"`joint-cost`, {title}",
        "0.01% on all, bound never above the optimum",
        f"{sum(x <= 1e-4 for x in joint)} of {len(trials)} within 0.01%, worst {worst(joint)}, "
        f"{bounds} sound bounds",
        max(joint) <= 1e-4 and bounds == len(trials),
    )


def judge_against_release(session: Session, title: str, trials: list[Trial], solver: str) -> None:
    both = (solver, f"{RELEASE} {solver}")
    now, then = ([trial.excess(s) for trial in trials] for s in both)
    proofs = [sum(trial.runs[s].status == "optimal" for trial in trials) for s in both]
    session.judge(
        f"`{solver}`, {title}",
        f"as exact as {RELEASE}",
        f"worst {worst(now)} against {worst(then)}; {proofs[0]} proven against {proofs[1]}",
        math.isfinite(max(now))
        and max(now) <= max(then) + OPTIMUM_PRECISION
        and proofs[0] >= proofs[1],
    )
    seconds = [sum(trial.runs[s].seconds for trial in trials) for s in both]
    session.judge(
        f"`{solver}`, {title}",
        f"no slower in all than {RELEASE}",
        " against ".join(map(tables.duration, seconds)),
        seconds[0] <= seconds[1],
    )


def judge(session: Session, trials: list[Trial]) -> None:
    title = f"{len(trials)} small cases"
    summarise(title, trials)
    if "strict" in trials[0].runs:
        judge_strict(session, title, trials)
    if "joint-cost" in trials[0].runs:
        judge_joint_cost(session, title, trials)
    for solver in OWN_SOLVERS:
        if f"{RELEASE} {solver}" in trials[0].runs:
            judge_against_release(session, title, trials, solver)


def reference_rows() -> list[dict[str, str]]:
    with (PROJECT / "tests" / "reference" / "expected.csv").open() as file:
        return list(csv.DictReader(file))


def reference_trials(session: Session) -> list[Trial]:
    rows = reference_rows()
    cases = [session.case(row["case"], *row["settings"].split()) for row in rows]
    trials = run_trials(session, "Reference cases", cases)
    for relaxed, target in ((False, 1e-5), (True, 1e-3)):
        misses = [
            trial.runs["central"].excess(float(row["objective"]))
            for trial, row in zip(trials, rows)
            if trial.case.name.startswith("pressure") == relaxed
        ]
        distances = [math.inf if miss is None else abs(miss) for miss in misses]
        session.judge(
            f"`central` against the reference optima, `{'relaxed' if relaxed else 'transport'}`",
            f"within {100 * target:g}%",
            f"worst of {len(distances)}: {worst(distances)}",
            max(distances) <= target,
        )
    return trials


def generated_trials(session: Session) -> list[Trial]:
    cases = [
        session.runner.make_case(f"seed {seed}", "generate", "--seed", seed)
        for seed in session.seeds
    ]
    return run_trials(session, "Generated cases", cases)


def reference(session: Session) -> None:
    """The 29 cases whose optima an independent implementation found."""
    judge(session, reference_trials(session))


def generated(session: Session) -> None:
    """Freshly generated small cases."""
    judge(session, generated_trials(session))


def small(session: Session) -> None:
    """`reference` and `generated` as one: the 79 cases, beside release 3037bd3."""
    judge(session, reference_trials(session) + generated_trials(session))
