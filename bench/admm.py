"""The paper's method beside the default one: how near it comes, and in how many exchanges."""

import statistics

from . import quality, regions, tables
from .runs import Run
from .session import GAP, Session

TARGET = 0.01
REGIONS = ("rts-outages", "jpong-10")
LIMIT_SECONDS = 1800


def summarise(session: Session, solver: str, runs: list[tuple[Run, float]]) -> None:
    """Each run comes with its case's optimum."""
    excesses = [run.excess(optimum) for run, optimum in runs if run.finished]
    known = [excess for excess in excesses if excess is not None]
    text = f"{len(known)} of {len(runs)} converged"
    if known:
        text += (
            f"; excess: median {tables.percent(statistics.median(known))}, worst "
            f"{tables.percent(max(known))}; exchanges (median, most): "
            f"{quality.counts([run.exchanges for run, _ in runs])}"
        )
    what = f"`{solver}` on the reference cases"
    if solver == "admm":
        met = len(known) == len(runs) and max(known) <= TARGET
        session.judge(what, f"all converge, within {TARGET:.0%}", text, met)
    else:
        session.note(what, text)


def reference(session: Session) -> None:
    """`--method admm` and the default method on the 29 reference cases."""
    tables.runs_heading("Both methods on the reference cases")
    runs: dict[str, list[tuple[Run, float]]] = {"admm": []}
    if session.uses("strict"):
        runs["strict"] = []
    for row in quality.reference_rows():
        case = session.case(row["case"], *row["settings"].split())
        for solver, made in runs.items():
            run = session.runner.solve(solver, case, LIMIT_SECONDS)
            made.append((run, float(row["objective"])))
            tables.run_row(case, *made[-1])
    for solver, made in runs.items():
        summarise(session, solver, made)


def on_regions(session: Session) -> None:
    """`--method admm` and the default method on two regions, against `central`."""
    cases = regions.chosen(session, REGIONS)
    tables.runs_heading(f"Both methods on regions, at a gap of {GAP:g}")
    for case in cases:
        central = regions.solve(session, "central", case)
        if session.uses("strict"):
            regions.solve(session, "strict", case)
        run = session.runner.solve("admm", case, LIMIT_SECONDS, GAP)
        regions.show(session, case, run)
        session.judge_cost(case, run, central, TARGET)
