"""A reliability standard on a real region: in private, centrally, and on fresh draws."""

import json

from . import regions, tables
from .runs import Case
from .session import GAP, Session

REGION = "rts-all-outages"
STANDARD = 3
SETTINGS = ("study.outage_model=independent", f"electricity.loss_of_load_hours={STANDARD}")
SAMPLES = 8000
NEAR_CENTRAL = 5e-3
LIMIT_SECONDS = 600


def judge_fresh_draws(session: Session, case: Case, plan: str) -> None:
    place = session.runner.place(f"{case.name} sample")
    out = place / "out"
    options = ["--samples", str(SAMPLES), "--plan", plan, "--out", str(out)]
    session.runner.prepare(place, ["sample", *case.arguments(), *options], LIMIT_SECONDS)
    hours = next(
        row
        for row in json.loads((out / "samples.json").read_text())["yearly"]
        if row["figure"] == "electricity_loss_of_load_hours" and row["region"] is None
    )
    session.judge(
        f"`sample` on the private plan for {case.name}",
        f"at most {STANDARD} hours a year",
        "{mean:.2f} ({low:.2f} to {high:.2f})".format(**hours),
        hours["mean"] <= STANDARD,
    )


def standard(session: Session) -> None:
    """rts-all-outages with independent outages and a standard of 3 hours."""
    for region in regions.chosen(session, (REGION,)):
        case = Case(region.name, region.folder, SETTINGS)
        tables.runs_heading("A reliability standard, to a gap of 0.1%")
        central = session.runner.solve("central", case, LIMIT_SECONDS, GAP)
        tables.run_row(case, central, central.objective)
        private = session.runner.solve("strict", case, LIMIT_SECONDS, GAP)
        tables.run_row(case, private, central.objective)
        session.judge_cost(case, private, central, NEAR_CENTRAL)
        session.judge(
            f"`strict` on {case.label()}",
            "10 min",
            f"{private.status}, {tables.duration(private.seconds)}",
            private.finished and private.seconds <= LIMIT_SECONDS,
        )
        if private.finished and private.out:
            judge_fresh_draws(session, case, str(private.out / "plan.csv"))
