"""The 1979 Reliability Test System under independent outages, against exact convolution."""

import csv
import itertools
import json
import shutil
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from . import regions, tables
from .process import measure
from .runner import Unavailable
from .runs import Case, failure
from .session import Session

INDEPENDENT = ("study.outage_model=independent",)
# IEEE Transactions on Power Systems 1(4), 1986: Allan, Billinton and Abdel-Gawad.
PUBLISHED = {"electricity_loss_of_load_hours": 9.394, "electricity_unserved": 1176.0}
SEEDS = 100
FEW_SAMPLES = 2000
# At a true 95%, fewer of the 100 intervals cover a value about once in a hundred times.
LEAST_COVERED = 90
HIGHER_PEAK = 3300
CURTAILMENT_COST = 10000


@dataclass(frozen=True)
class Unit:
    name: str
    capacity: int
    cost: float
    rate: float
    most: int = 0
    capex: float = 0


CANDIDATES = (Unit("peaker", 100, 60, 0.05, 6, 6e6), Unit("base", 200, 25, 0.06, 3, 2.5e7))


def rows(file: Path) -> list[dict[str, str]]:
    with file.open() as text:
        return list(csv.DictReader(text))


def sample(session: Session, case: Case, *options: str) -> tuple[dict[str, list[float]], float]:
    """Returns the low end, mean and high end of each estimate, and the seconds taken."""
    place = session.runner.place(f"{case.name} sample")
    place.mkdir(parents=True)
    (place / "plan.csv").write_text("table,id,period,units\n")
    command = [str(session.runner.programs.coplan), "sample", *case.arguments(), *options]
    command += ["--plan", str(place / "plan.csv"), "--out", str(place / "out")]
    measured = measure(command, place / "log", 120)
    if measured.exit_status != 0:
        raise Unavailable(f"coplan sample: {failure(measured)}, see {place}")
    estimates = json.loads((place / "out" / "samples.json").read_text())["estimates"]
    return {e["figure"]: [e["low"], e["mean"], e["high"]] for e in estimates}, measured.seconds


def judge_indices(session: Session, case: Case) -> None:
    estimates, seconds = sample(session, case)
    with ThreadPoolExecutor(session.jobs) as pool:
        options = ("--samples", str(FEW_SAMPLES), "--threads", "1", "--seed")
        runs = list(pool.map(lambda n: sample(session, case, *options, str(n + 1)), range(SEEDS)))
    for figure, exact in PUBLISHED.items():
        low, mean, high = estimates[figure]
        session.judge(
            f"`{figure}` of {case.name}",
            f"within 2% of {exact:g}, in 10 s",
            f"{mean:.4g} ({low:.4g} to {high:.4g}), {tables.duration(seconds)}",
            abs(mean / exact - 1) <= 0.02 and seconds <= 10,
        )
        covered = sum(run[figure][0] <= exact <= run[figure][2] for run, _ in runs)
        session.judge(
            f"its intervals from {FEW_SAMPLES} draws",
            f"about 95 of {SEEDS} cover it",
            str(covered),
            covered >= LEAST_COVERED,
        )


def exact_cost(units: list[Unit], above: list[float]) -> float:
    """`above[c]` is the year's demand beyond c MW. Units run in merit order."""
    chances = {0: 1.0}
    left = above[0]
    cost = 0.0
    for unit in sorted(units, key=lambda unit: unit.cost):
        more: dict[int, float] = defaultdict(float)
        for capacity, chance in chances.items():
            more[capacity] += chance * unit.rate
            more[min(capacity + unit.capacity, HIGHER_PEAK)] += chance * (1 - unit.rate)
        chances = more
        unserved = sum(chance * above[capacity] for capacity, chance in chances.items())
        cost += unit.capex + unit.cost * (left - unserved)
        left = unserved
    return cost + CURTAILMENT_COST * left


def with_candidates(session: Session, region: Case, units: list[Unit]) -> Case:
    folder = session.runner.place(f"{region.name} higher demand") / "case"
    shutil.copytree(region.folder, folder, copy_function=shutil.copyfile)
    lines = ["id,bus,capacity,variable_cost,outage_rate,repair_hours,candidate,max_units,capex"]
    for unit in (*units, *CANDIDATES):
        offer = f"yes,{unit.most},{unit.capex}" if unit.most else ",,"
        lines.append(f"{unit.name},system,{unit.capacity},{unit.cost},{unit.rate},50,{offer}")
    (folder / "electricity" / "generators.csv").write_text("\n".join(lines) + "\n")
    (folder / "electricity" / "buses.csv").write_text(f"id,demand\nsystem,{HIGHER_PEAK}\n")
    (folder / "electricity" / "operator.yaml").write_text(f"curtailment_cost: {CURTAILMENT_COST}\n")
    return Case(f"{region.name} at {HIGHER_PEAK} MW", folder, INDEPENDENT)


def judge_plan(session: Session, region: Case) -> None:
    units = [
        Unit(r["id"], int(r["capacity"]), float(r["variable_cost"]), float(r["outage_rate"]))
        for r in rows(region.folder / "electricity" / "generators.csv")
    ]
    profile = rows(region.folder / "electricity" / "profile.csv")
    loads = [HIGHER_PEAK * float(row["factor"]) for row in profile]
    above = [sum(load - c for load in loads if load > c) for c in range(HIGHER_PEAK + 1)]
    costs = {
        plan: exact_cost(units + [u for u, n in zip(CANDIDATES, plan) for _ in range(n)], above)
        for plan in itertools.product(*(range(unit.most + 1) for unit in CANDIDATES))
    }
    case = with_candidates(session, region, units)
    run = session.runner.solve("central", case, 600)
    tables.runs_heading("Independent outages, beside the best plan by convolution")
    tables.run_row(case, run, min(costs.values()))
    if not run.finished or not run.out or run.objective is None:
        raise Unavailable(f"central on {case.name}: {run.status}")
    built = {row["id"]: round(float(row["units"])) for row in rows(run.out / "plan.csv")}
    exact = costs[tuple(built.get(unit.name, 0) for unit in CANDIDATES)]
    excess = exact / min(costs.values()) - 1
    target = f"within 0.5% of the best of {len(costs)}"
    session.judge(f"the plan for {case.name}", target, tables.percent(excess), excess <= 5e-3)
    error = run.objective / exact - 1
    measured = f"{run.objective:.5g} against {exact:.5g}"
    session.judge("its stated cost", "within 1% of its exact one", measured, abs(error) <= 1e-2)


def convolution(session: Session) -> None:
    """rts-79 with independent outages: its indices, their intervals, and a plan."""
    for region in regions.chosen(session, (regions.MANY_SLOTS,)):
        judge_indices(session, Case(region.name, region.folder, INDEPENDENT))
        judge_plan(session, region)
