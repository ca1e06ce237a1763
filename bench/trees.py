"""Scenario trees: the methods of `central` side by side, and the studies after the papers."""

from . import tables
from .runs import Case, Run
from .session import GAP, SEED, Session

METHODS = ("benders", "columns", "columns-async")
STUDIES = ("zhao-118", "saldarriaga-24", "lemos-cano-26")
STUDY_SECONDS = 20 * 60


def generated_tree(session: Session) -> Case:
    recipe = ("generate", "--investment", "staged", "--periods", 3, "--scenarios", 4)
    return session.runner.make_case("generated tree", *recipe, "--seed", SEED)


def staged(session: Session) -> None:
    """A generated tree with staged investment: the negotiation's hardest kind of case."""
    tables.runs_heading("Staged investment, to a gap of 0.1%")
    case = generated_tree(session)
    _, central = session.private_beside_central(case)
    for solver in filter(session.uses, ("joint-cost", "cbc")):
        run = session.runner.solve(solver, case, 600, GAP)
        tables.run_row(case, run, central.objective)
        if solver == "joint-cost":
            session.judge_cost(case, run, central, GAP)
            session.judge_exchanges(case, run)


def methods(session: Session) -> None:
    """central by Benders and by column generation, on staged cases."""
    tables.runs_heading("Benders against column generation, to a gap of 0.1%")
    cases = [
        session.case("lead-1"),
        session.case("synthetic-1", "study.investment=staged"),
        generated_tree(session),
        session.case("saldarriaga-24"),
    ]
    runs: dict[str, list[Run]] = {method: [] for method in METHODS}
    for case in cases:
        for method in METHODS:
            options = ("--method", method)
            runs[method].append(session.runner.solve("central", case, 300, GAP, options=options))
            tables.run_row(case, runs[method][-1], runs["benders"][-1].objective, f", {method}")
    totals = {method: sum(run.seconds for run in runs[method]) for method in METHODS}
    session.judge(
        "the default method, `benders`",
        "the fastest in total",
        ", ".join(f"{method} {tables.duration(totals[method])}" for method in METHODS),
        all(run.finished for run in runs["benders"]) and totals["benders"] <= min(totals.values()),
    )


def studies(session: Session) -> None:
    """The three studies after the papers, by central and simulate."""
    tables.runs_heading("Studies after the papers")
    for case in map(session.case, STUDIES):
        central = session.runner.solve("central", case, STUDY_SECONDS, GAP)
        tables.run_row(case, central, central.objective)
        private = session.runner.solve("strict", case, STUDY_SECONDS, GAP)
        tables.run_row(case, private, central.objective)
        for name, run in (("central", central), ("simulate", private)):
            gap = run.excess(central.bound)
            session.judge(
                f"`{name}` on {case.name}",
                "20 min, within 0.1% of `central`'s bound",
                f"{run.status}, {tables.duration(run.seconds)}, {tables.percent(gap)}",
                run.finished and run.seconds <= STUDY_SECONDS and gap is not None and gap <= GAP,
            )
