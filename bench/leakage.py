#!/usr/bin/env python3
"""How much of the gas network can the coordinator recover from its transcript?

Usage: leakage.py COPLAN CASE...

Runs each case, estimates every link's supply curve from what `coplan audit` prints, and compares
that with the true curve from the gas operator's tables. The cases must use transport flow, plain
pipes and supplies, and up-front investment. docs/privacy.md explains the figures.
"""

import csv
import math
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

POINTS = 200
TOLERANCE = 0.01
Hit = tuple[bool, bool]  # whether the estimate is right, and whether the tariff alone is
Curve = list[tuple[float, float]]  # steps of (quantity where it ends, price)


@dataclass
class Note:
    step: str
    flags: list[str] = field(default_factory=list)
    vectors: dict[str, dict[str, list[float]]] = field(default_factory=dict)


def read_notes(audit: str) -> list[Note]:
    notes = []
    for record in audit.split("\nrecord ")[1:]:
        step = re.search(r"^    step: (\w+)", record, re.M)
        if not step:
            continue
        flags = re.search(r"^    flags: (.*)", record, re.M)
        note = Note(step[1], flags[1].split() if flags else [])
        for vector in record.split("      name: ")[1:]:
            rows = re.findall(r"^        (.*): (.*)", vector, re.M)
            note.vectors[vector.split()[0]] = {s: [float(v) for v in r.split()] for s, r in rows}
        notes.append(note)
    return notes


def agreed_quotes(notes: list[Note]) -> list[Note]:
    """The quotes that gas gave under the plan that was kept."""
    trial: list[Note] = []
    kept: list[Note] = []
    for note in notes:
        if note.step == "quote" and note.vectors:
            trial = [note] if "fresh" in note.flags else [*trial, note]
        elif note.step == "judge" and "better" in note.flags:
            kept = trial
    return kept


def dot(prices: list[float], to: list[float], origin: list[float]) -> float:
    return sum(p * (a - b) for p, a, b in zip(prices, to, origin))


def estimate(quotes: list[Note], slot: str, point: list[float], link: int) -> float:
    """Each quote is a tangent of the slot's convex cost; the highest one gives the price."""
    cost, last, best = 0.0, quotes[0].vectors["quantity"][slot], (-math.inf, 0.0)
    for quote in quotes:
        quantity, price = quote.vectors["quantity"][slot], quote.vectors["slot_price"][slot]
        cost += dot(quote.vectors["slot_mean_price"][slot], quantity, last)
        best = max(best, (cost + dot(price, point, quantity), price[link]))
        last = quantity
    return best[1]


class Network:
    """A minimum-cost flow by successive shortest paths."""

    def __init__(self) -> None:
        self.ends: list[tuple[str, str]] = []
        self.room: list[float] = []
        self.cost: list[float] = []

    def add(self, tail: str, head: str, capacity: float, cost: float = 0) -> None:
        self.ends += [(tail, head), (head, tail)]
        self.room += [capacity, 0]
        self.cost += [cost, -cost]

    def send(self, target: str, amount: float) -> Curve:
        curve: Curve = []
        sent = 0.0
        while amount - sent > 1e-7:
            distance, via, changed = {"source": 0.0}, {}, True
            while changed:
                changed = False
                for arc, (tail, head) in enumerate(self.ends):
                    reach = distance.get(tail, math.inf) + self.cost[arc]
                    if self.room[arc] > 1e-7 and reach < distance.get(head, math.inf) - 1e-9:
                        distance[head], via[head], changed = reach, arc, True
            if target not in distance:
                break
            path = [via[target]]
            while self.ends[path[-1]][0] != "source":
                path.append(via[self.ends[path[-1]][0]])
            step = min(amount - sent, *(self.room[arc] for arc in path))
            for arc in path:
                self.room[arc] -= step
                self.room[arc ^ 1] += step
            sent += step
            curve.append((sent, distance[target]))
        return curve


def rows(file: Path) -> list[dict[str, str]]:
    return list(csv.DictReader(file.read_text("utf-8-sig").splitlines())) if file.exists() else []


def setting(file: Path, key: str, default: float) -> float:
    found = re.search(rf"^{key}: *(\S+)", file.read_text(), re.M)
    return float(found[1]) if found else default


def factors(file: Path, column: str, value: str) -> defaultdict[str, float]:
    """For each node. A row without a node is for all that have none of their own."""
    own = {r.get("node") or "": float(r["factor"]) for r in rows(file) if r[column] == value}
    return defaultdict(lambda: own.get("", 1.0), own)


def true_curve(gas: Path, plan: Path, slot: str, others: dict[str, float], link: str) -> Curve:
    """What more gas at `link` costs in a slot without outages, with the other links served."""
    period, day = re.findall(r"(?:period|day) ([^,]*),", slot)
    profile = factors(gas / "profile.csv", "day", day)
    growth = factors(gas / "growth.csv", "period", period)
    built = {row["id"]: float(row["units"]) for row in rows(plan)}

    def capacity(row: dict[str, str]) -> float:
        units = built.get(row["id"], 0) if row.get("candidate") in ("yes", "sized") else 1
        return units * float(row.get("capacity") or 1e12)

    network = Network()
    for row in rows(gas / "supplies.csv"):
        network.add("source", "node " + row["node"], capacity(row), float(row.get("price") or 0))
    for row in rows(gas / "pipes.csv"):
        network.add("node " + row["from"], "node " + row["to"], capacity(row))
        if row.get("one_way") != "yes":
            network.add("node " + row["to"], "node " + row["from"], capacity(row))
    curtailment = setting(gas / "operator.yaml", "curtailment_cost", math.inf)
    demands = {"link " + name: amount for name, amount in others.items()}
    for row in rows(gas / "nodes.csv"):
        node = "node " + row["id"]
        demands[node] = profile[row["id"]] * growth[row["id"]] * float(row.get("demand") or 0)
        network.add("source", node, demands[node], curtailment)
        for name in (row.get("links") or "").split():
            network.add(node, "link " + name, 1e12)
    for place, demand in demands.items():
        network.send(place, demand)
    return network.send("link " + link, 1e9)


@dataclass
class Score:
    near: list[Hit] = field(default_factory=list)
    whole: list[Hit] = field(default_factory=list)
    capacity: list[bool] = field(default_factory=list)


def score_link(
    score: Score, quotes: list[Note], slot: str, link: int, tariff: float, curve: Curve, top: float
) -> None:
    agreed = quotes[-1].vectors["quantity"][slot]

    def guess(amount: float) -> float:
        point = [amount if i == link else quantity for i, quantity in enumerate(agreed)]
        return tariff + estimate(quotes, slot, point, link)

    def hit(amount: float) -> Hit:
        price = next(price for end, price in curve if end >= amount)
        margin = TOLERANCE * max(price, tariff)
        return abs(guess(amount) - price) <= margin, abs(tariff - price) <= margin

    def hits(low: float, high: float) -> list[Hit]:
        return [hit(low + (high - low) * (i + 0.5) / POINTS) for i in range(POINTS) if high > low]

    score.whole += hits(0, curve[-1][0])
    if agreed[link] > TOLERANCE * curve[-1][0]:
        score.near += hits(0.9 * agreed[link], min(1.1 * agreed[link], curve[-1][0]))
    firm = max((end for end, price in curve if price < top - 1e-6), default=0)
    if firm > 0:
        below, above = guess(firm * (1 - TOLERANCE)), guess(firm * (1 + TOLERANCE))
        score.capacity.append(below < top * (1 - TOLERANCE) <= above)


def share(hits: list[Hit]) -> str:
    estimated, assumed = (100 * sum(column) / len(hits) for column in zip(*hits))
    return f"{estimated:.0f}% ({assumed:.0f}%)"


def count_seen(wanted: set[float], seen: set[float]) -> str:
    found = sum(any(math.isclose(w, s, rel_tol=1e-7, abs_tol=1e-7) for s in seen) for w in wanted)
    return f"{found} of {len(wanted)}"


def measure(coplan: str, case: Path, out: Path) -> list[str]:
    subprocess.run([coplan, "simulate", case, "--out", out, "--quiet"], check=True)
    audit = subprocess.check_output([coplan, "audit", out / "gas"], text=True)
    links = audit.split("with the links: ")[1].splitlines()[0].split()
    study = (case / "study.yaml").read_text()
    stated = [float(tariff) for tariff in re.findall(r"tariff: *([-\d.e]+)", study)]
    tariffs = stated or [0.0] * len(links)
    notes = read_notes(audit)
    quotes = agreed_quotes(notes)
    gas = case / "gas"
    top = setting(gas / "operator.yaml", "curtailment_cost", math.inf)
    score = Score()
    for slot, agreed in quotes[-1].vectors["quantity"].items():
        for link in range(len(links) if slot.endswith("state normal") else 0):
            others = {name: agreed[i] for i, name in enumerate(links) if i != link}
            curve = true_curve(gas, out / "gas/plan.csv", slot, others, links[link])
            if curve:
                score_link(score, quotes, slot, link, tariffs[link], curve, top)

    prices: set[float] = set()
    factor = 1.0
    for note in notes:
        for slot, alone in note.vectors.get("slot_price", {}).items():
            prices.update(price + tariff for price, tariff in zip(alone, tariffs))
            weighted = note.vectors["price"][slot]
            factor = max([factor] + [w / a for w, a in zip(weighted, alone) if abs(a) > 1e-6])
    delivered = [row for note in notes for row in note.vectors.get("quantity", {}).values()]
    quantities = {quantity for row in delivered for quantity in row}
    levels = {float(row.get("price") or 0) for row in rows(gas / "supplies.csv")} | {top}
    assets = rows(gas / "pipes.csv") + rows(gas / "supplies.csv")
    ratings = {float(row["capacity"]) for row in assets if row.get("capacity")}
    risk = 1 + setting(gas / "operator.yaml", "risk_weight", 0) / (
        1 - setting(gas / "operator.yaml", "confidence", 0.95)
    )
    return [
        f"`{case.name}`",
        share(score.near),
        share(score.whole),
        f"{sum(score.capacity)} of {len(score.capacity)}",
        count_seen(levels - {math.inf}, prices),
        count_seen(ratings, quantities),
        f"{factor:.4g} (true {risk:.4g})",
    ]


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    print("| case | curve, near | curve, whole | capacities | prices | ratings | risk factor |")
    print("|---|---|---|---|---|---|---|")
    for case in sys.argv[2:]:
        with tempfile.TemporaryDirectory() as out:
            print("|", " | ".join(measure(sys.argv[1], Path(case), Path(out))), "|", flush=True)


if __name__ == "__main__":
    main()
