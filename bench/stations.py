"""Tiny generated cases whose valves and compressors make gas's cost jump."""

import math
import random
from pathlib import Path

from .quality import LIMIT_SECONDS, worst
from .runs import Case
from .session import Session

CASES = 100
TARGET = 1e-3
LAWS = ("relaxed", "weymouth", "relaxed", "transport")
DAYS = ("mild", "cold")


def write_table(folder: Path, name: str, header: str, rows: list[tuple[object, ...]]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    lines = [header, *(",".join(map(str, row)) for row in rows)]
    (folder / f"{name}.csv").write_text("\n".join(lines) + "\n")


def write_power(folder: Path, dice: random.Random) -> None:
    draw = dice.randint
    write_table(folder, "buses", "id,demand", [(bus, draw(40, 120)) for bus in "AB"])
    rating = draw(10, 80)
    write_table(folder, "lines", "id,from,to,reactance,capacity", [("AB", "A", "B", 1, rating)])
    plants: list[tuple[object, ...]] = []
    for bus in "AB":
        heat_rate = draw(70, 110) / 100
        plants += [
            (f"gas-{bus}", bus, draw(40, 120), draw(1, 5), f"L{bus}", heat_rate, "no", ""),
            (f"new-gas-{bus}", bus, draw(20, 60), 1, f"L{bus}", 0.65, "yes", draw(10, 90) * 1e5),
            (f"oil-{bus}", bus, draw(20, 90), draw(35, 90), "", "", "no", ""),
        ]
    header = "id,bus,capacity,variable_cost,link,heat_rate,candidate,capex"
    write_table(folder, "generators", header, plants)
    blocks = [(day, "all", 24, draw(60, 110) / 100) for day in DAYS]
    write_table(folder, "profile", "day,block,hours,factor", [*blocks])
    firm = dice.random() < 0.2
    (folder / "operator.yaml").write_text("risk_weight: 0\n" if firm else "curtailment_cost: 300\n")


def write_gas(folder: Path, dice: random.Random, law: str) -> None:
    """A cheap field feeds a station and then two towns; a dear one lies behind a valve."""
    draw = dice.randint
    nodes: list[tuple[object, ...]] = [
        ("field", 0, 30, draw(45, 55), ""),
        ("station", 0, 30, 80, ""),
        ("a", draw(0, 30), draw(30, 42), 70, "LA"),
        ("b", draw(0, 30), draw(30, 42), 70, "LB"),
        ("terminal", 0, draw(30, 50), draw(55, 70), ""),
    ]
    write_table(folder, "nodes", "id,demand,pressure_min,pressure_max,links", nodes)
    supplies: list[tuple[object, ...]] = [
        ("field", "field", draw(120, 300), draw(15, 25)),
        ("terminal", "terminal", draw(40, 150), draw(25, 60)),
    ]
    write_table(folder, "supplies", "id,node,capacity,price", supplies)
    pipes: list[tuple[object, ...]] = [
        ("trunk", "station", "a", draw(15, 35) / 10, draw(100, 250), "no", ""),
        ("ab", "a", "b", draw(8, 25) / 10, draw(50, 150), "no", ""),
        ("new", "station", "b", draw(8, 20) / 10, draw(50, 150), "yes", draw(5, 60) * 1e5),
    ]
    write_table(folder, "pipes", "id,from,to,weymouth,capacity,candidate,capex", pipes)
    valves: list[tuple[object, ...]] = [
        ("bypass", "field", "station", draw(40, 150), dice.choice((0, draw(10, 35)))),
        ("tie", "terminal", dice.choice("ab"), draw(60, 150), dice.choice((0, draw(15, 55)))),
    ]
    write_table(folder, "valves", "id,from,to,capacity,minimum", valves)
    built = dice.choice((("no", ""), ("yes", draw(2, 40) * 1e5)))
    ratios = (dice.choice((1, 1, 1.15)), draw(125, 160) / 100)
    station = ("boost", "field", "station", 300, *ratios, draw(1, 8) / 100, *built)
    header = "id,from,to,capacity,ratio_min,ratio_max,fuel_share,candidate,capex"
    write_table(folder, "compressors", header, [station])
    write_table(folder, "profile", "day,factor", [("mild", 0.7), ("cold", draw(100, 160) / 100)])
    (folder / "operator.yaml").write_text(f"flow: {law}\ncurtailment_cost: 400\n")


def write_case(folder: Path, seed: int) -> Case:
    dice = random.Random(seed)
    write_power(folder / "electricity", dice)
    write_gas(folder / "gas", dice, LAWS[seed % len(LAWS)])
    (folder / "study.yaml").write_text(
        "periods: [{id: year}]\n"
        "days: [{id: mild, count: 265}, {id: cold, count: 100}]\n"
        "links: [{id: LA, tariff: 20}, {id: LB, tariff: 20}]\n"
    )
    return Case(f"stations {seed}", folder)


def stations(session: Session) -> None:
    """100 tiny cases with valves and compressors: simulate against central."""
    excesses = []
    for seed in range(1, CASES + 1):
        case = write_case(session.runner.place(f"stations {seed}") / "case", seed)
        central = session.runner.solve("central", case, LIMIT_SECONDS)
        private = session.runner.solve("strict", case, LIMIT_SECONDS)
        excess = private.excess(central.objective)
        if central.status == private.status == "infeasible":
            excess = 0
        elif excess is None or not (central.finished and private.finished):
            excess = math.inf
        excesses.append(abs(excess))
    session.judge(
        f"`strict`, {CASES} cases with valves and compressors",
        "within 0.1% of `central`",
        f"{sum(excess <= TARGET for excess in excesses)} are; worst {worst(excesses)}",
        max(excesses) <= TARGET,
    )
