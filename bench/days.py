"""A year reduced to representative days in private, and what the plan made on them costs."""

import json
import shutil

from . import regions, tables
from .runner import Unavailable
from .runs import Case
from .session import GAP, Session

REGION = "jpong-year"
DAYS = 30


def reduced(session: Session, year: Case) -> Case:
    """Each step reads one operator's folder, and what the other has handed over."""
    place = session.runner.place(f"{year.name} days")
    steps = (
        ("gas", "--count", str(DAYS)),
        ("electricity", "--count", str(DAYS), "--classes", str(place / "0" / "day_classes.csv")),
        ("gas", "--chosen", str(place / "1" / "study.yaml")),
    )
    for number, (role, *options) in enumerate(steps):
        arguments = ["days", str(year.folder / role), *options, "--out", str(place / str(number))]
        session.runner.prepare(place, arguments)
    shutil.copytree(place / "2" / "gas", place / "1" / "gas")
    return Case(f"{year.name} in {DAYS} days", place / "1")


def days(session: Session) -> None:
    """jpong-year reduced to 30 days in private, against the whole year's optimum."""
    for year in regions.chosen(session, (REGION,)):
        tables.runs_heading("A year, and its representative days")
        whole = regions.solve(session, "central", year)
        case = reduced(session, year)
        run = session.runner.solve("strict", case, 600, GAP)
        tables.run_row(case, run, None)
        if not run.finished or not run.out or not whole.bound:
            raise Unavailable(f"no plan for {case.name}, or no bound for {year.name}")
        place = session.runner.place(f"{year.name} evaluate")
        options = ["--gap", f"{GAP:g}", "--plan", str(run.out / "plan.csv")]
        options += ["--out", str(place / "out")]
        session.runner.prepare(place, ["evaluate", *year.arguments(), *options], 600)
        cost = json.loads((place / "out" / "result.json").read_text())["objective"]
        excess = cost / whole.bound - 1
        session.judge(
            f"the private plan for {case.name}, over all days",
            "within 1% of the year's bound",
            f"{cost:.5g} against {whole.bound:.5g}, {tables.percent(excess)}",
            excess <= 1e-2,
        )
