"""Weymouth flow, and public benchmark files against their published optima."""

from . import tables
from .runs import Run
from .session import Session

# DC optimal power flow in $/h, from PGLib-OPF's BASELINE.md (IEEE PES task force, CC BY 4.0).
PGLIB = {
    "case5_pjm": 17480,
    "case14_ieee": 2051.5,
    "case24_ieee_rts": 61001,
    "case39_epri": 136890,
    "case73_ieee_rts": 183000,
    "case118_ieee": 93101,
}
# Least expansion cost as the tests of GasModels.jl (Los Alamos National Laboratory) state it, the
# precision to which they state it, and the seconds allowed.
GASMODELS = {
    "A1": (144.45, 0.01, 60),
    "A2": (1687.46, 0.01, 60),
    "case-6-ne": (1476, 0.5, 60),
    "gaslib-40-E-5": (11.92, 0.01, 60),
    "gaslib-40-E-10": (32.83, 0.01, 60),
    "gaslib-40-E-50": (156.06, 0.01, 60),
    "gaslib-40-E-100": (551.64, 0.01, 60),
    "gaslib-135-F-25": (60.43, 0.01, 600),
}
COUPLED = {
    "Belgium": ("case14-ne.m", "belgian_ne.m", "belgian-case14-ne.json"),
    "north-east": ("case36-ne-1.0.m", "northeast-ne-1.0.m", "northeast-case36.json"),
}
LARGEST_GAS_SECONDS = 120


def judge_pipe_law(session: Session, what: str, runs: list[Run]) -> None:
    known = [run.worst_violation for run in runs if run.worst_violation is not None]
    session.judge(
        f"pipe flows, {what}",
        "within 1% of the law",
        f"worst {tables.percent(max(known, default=None))} in {len(known)} of {len(runs)} results",
        len(known) == len(runs) and max(known) <= 0.01,
    )


def pglib(session: Session) -> None:
    """PGLib-OPF cases against their published costs."""
    tables.runs_heading("PGLib-OPF")
    near = 0
    for name, published in PGLIB.items():
        file = session.data(f"pglib/pglib_opf_{name}.m")
        case = session.runner.make_case(name, "import", "matpower", file, "--susceptance", "series")
        run = session.runner.solve("central", case, 60)
        tables.run_row(case, run, published)
        excess = run.excess(published)
        near += run.finished and excess is not None and abs(excess) <= 1e-4
    session.judge("PGLib costs", "within 0.01%", f"{near} of {len(PGLIB)}", near == len(PGLIB))


def gaslib(session: Session) -> None:
    """Gas expansion cases against their published costs."""
    tables.runs_heading("Gas expansion")
    runs = []
    for name, (published, precision, seconds) in GASMODELS.items():
        file = session.data(f"gasmodels/{name}.m")
        case = session.runner.make_case(name, "import", "matgas", file)
        run = session.runner.solve("central", case, seconds)
        tables.run_row(case, run, published)
        runs.append(run)
        session.judge(
            name,
            f"{published} ± {precision} in {seconds} s",
            f"{run.status}, {tables.shown(run.objective, '{:.4f}'.format)} in "
            f"{tables.duration(run.seconds)}",
            run.finished
            and run.seconds <= seconds
            and run.objective is not None
            and round(abs(run.objective - published), 6) <= precision,
        )
    judge_pipe_law(session, "gas expansion", runs)


def gaslib_582(session: Session) -> None:
    """The largest gas network, under a time limit."""
    tables.runs_heading("GasLib-582")
    file = session.data("gasmodels/gaslib-582-G-5.m")
    case = session.runner.make_case("gaslib-582-G-5", "import", "matgas", file)
    limit = min(LARGEST_GAS_SECONDS, session.runner.longest)
    run = session.runner.solve("central", case, limit)
    tables.run_row(case, run, None)
    session.judge(
        case.name,
        f"ends within a tenth of its {limit:g} s limit, with a plan or a status",
        f"{run.status}, {'no' if run.objective is None else 'a'} plan, "
        f"{tables.duration(run.seconds)}",
        run.measured.exit_status in (0, 3, 4) and run.seconds <= 1.1 * limit,
    )


def coupled(session: Session) -> None:
    """The Belgian and north-eastern coupled systems."""
    tables.runs_heading("Coupled systems")
    runs = []
    for name, names in COUPLED.items():
        files = [session.data(f"gaspowermodels/{file}") for file in names]
        case = session.runner.make_case(name, "import", "gaspowermodels", *files)
        runs.append(session.private_against_central(case, 10))
    judge_pipe_law(session, "coupled systems", runs)


def weymouth(session: Session) -> None:
    """khorasan in full: 15 years, all outages, Weymouth flow."""
    tables.runs_heading("Khorasan with Weymouth flow")
    run = session.private_against_central(session.case("khorasan"), 20)
    judge_pipe_law(session, "khorasan", [run])
