"""coplan's own searches against Cbc, in each place where either could solve the MILPs."""

import os
from unittest.mock import patch

from . import tables
from .runs import Case
from .session import Session

LEAD = 1.5
LIMIT_SECONDS = 300
WITHOUT_OUTAGES = "study.contingencies=false"


def compare(session: Session, place: str, case: Case) -> None:
    solver = "admm" if place == "admm" else "central"
    own = session.runner.solve(solver, case, LIMIT_SECONDS, cores=1)
    with patch.dict(os.environ, COPLAN_CBC=place):
        cbc = session.runner.solve(solver, case, LIMIT_SECONDS, cores=1)
    # The two runs of ADMM differ in their rounds.
    seconds = [run.measured.processor_seconds / (run.rounds or 1) for run in (own, cbc)]
    lead = seconds[1] / seconds[0]
    tables.row(
        place,
        case.label(),
        *(f"{1e3 * time:.0f} ms" for time in seconds),
        f"{lead:.1f}",
        tables.percent(cbc.excess(own.objective)),
    )
    session.judge(
        f"the own search in `{place}`, on {case.label()}",
        f"{LEAD} times faster than Cbc",
        f"{lead:.1f} times ({own.status}, {cbc.status})",
        own.finished and lead >= LEAD,
    )


def against_cbc(session: Session) -> None:
    """Why the own searches are kept: slots, small studies and ADMM's MILPs, with Cbc instead."""
    tables.heading(
        "Own searches against Cbc (processor time; for `admm`, of one round)",
        *("place", "case", "own", "Cbc", "ratio", "Cbc's excess"),
    )
    discrete = ("--seed", 1, "--flow", "relaxed", "--second-fuel", "daily")
    compare(session, "slots", session.case("synthetic-2", "electricity.second_fuel=daily"))
    compare(session, "slots", session.runner.make_case("relaxed, daily", "generate", *discrete))
    compare(session, "studies", session.case("synthetic-2", WITHOUT_OUTAGES))
    compare(session, "studies", session.case("pressure-1", WITHOUT_OUTAGES))
    compare(session, "admm", session.case("new-england-1"))
    compare(session, "admm", session.case("synthetic-2", WITHOUT_OUTAGES))
