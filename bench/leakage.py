#!/usr/bin/env python3
"""How much of the gas network can the coordinator recover from its transcript?

Usage: leakage.py COPLAN CASE...

Runs each case by both methods, estimates every link's supply curve from what `coplan audit` prints,
and compares that with the true curve from the gas operator's tables. The cases must use transport
flow, plain pipes and supplies, and up-front investment. docs/privacy.md explains the figures.
"""

import csv
import json
import math
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

POINTS = 200
TOLERANCE = 0.01
NEAR = 0.1
PRICE_TOLERANCE = 1e-4  # that of the residuals
Hit = tuple[bool, bool]  # whether the estimate is right, and whether the tariff alone is
Curve = list[tuple[float, float]]  # steps of (quantity where it ends, price)
Vector = dict[str, list[float]]  # for each slot, the links' values
GAP = "0.001"  # for the regions


@dataclass
class Note:
    step: str
    sent: bool
    flags: list[str] = field(default_factory=list)
    vectors: dict[str, Vector] = field(default_factory=dict)


def read_notes(audit: str) -> list[Note]:
    notes = []
    for record in audit.split("\nrecord ")[1:]:
        step = re.search(r"^    step: (\w+)", record, re.M)
        if not step:
            continue
        flags = re.search(r"^    flags: (.*)", record, re.M)
        sent = ": sent to " in record.splitlines()[0]
        note = Note(step[1], sent, flags[1].split() if flags else [])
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


@dataclass(frozen=True)
class Observer:
    """What one method's messages show of gas. Prices are on top of the tariff."""

    agreed: Vector
    price_at: Callable[[str, list[float], int], float]  # of a slot, quantities and a link
    prices: list[Vector]  # all that it takes for marginal costs
    risk_factor: float | None


def observe_search(notes: list[Note]) -> Observer:
    answers = [note for note in notes if note.sent]
    quotes = agreed_quotes(answers)
    priced = [note.vectors for note in answers if "slot_price" in note.vectors]
    ratios = [
        weighted / alone
        for vectors in priced
        for slot, row in vectors["slot_price"].items()
        for weighted, alone in zip(vectors["price"][slot], row)
        if abs(alone) > 1e-6
    ]
    return Observer(
        quotes[-1].vectors["quantity"],
        lambda slot, point, link: estimate(quotes, slot, point, link),
        [vectors["slot_price"] for vectors in priced],
        max([1.0, *ratios]),
    )


def observe_admm(notes: list[Note]) -> Observer:
    """The multiplier after a round is gas's marginal price at its delivery in that round, with the
    weight of risk in it. The last is the most exact, so it stands for all quantities near the
    agreed ones. Elsewhere a link's price is that of the nearest delivery."""
    steps = [note for note in notes if note.step in ("admm", "settle") and note.vectors]
    points = [
        (answer.vectors["quantity"], request.vectors["price"])
        for answer, request in zip(steps, steps[1:])
        if answer.sent and answer.step == "admm"
    ]

    def price_at(slot: str, point: list[float], link: int) -> float:
        quantity, price = points[-1]
        if abs(point[link] - quantity[slot][link]) > NEAR * quantity[slot][link]:
            _, price = min(points[::-1], key=lambda seen: abs(seen[0][slot][link] - point[link]))
        return price[slot][link]

    return Observer(steps[-1].vectors["quantity"], price_at, [price for _, price in points], None)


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
    score: Score, seen: Observer, slot: str, link: int, tariff: float, curve: Curve, top: float
) -> None:
    agreed = seen.agreed[slot]

    def guess(amount: float) -> float:
        point = [amount if i == link else quantity for i, quantity in enumerate(agreed)]
        return tariff + seen.price_at(slot, point, link)

    def hit(amount: float) -> Hit:
        price = next(price for end, price in curve if end >= amount)
        # A price of 0 is right to within a share of the curve's highest.
        margin = TOLERANCE * max(price, tariff, TOLERANCE * curve[-1][1])
        return abs(guess(amount) - price) <= margin, abs(tariff - price) <= margin

    def hits(low: float, high: float) -> list[Hit]:
        return [hit(low + (high - low) * (i + 0.5) / POINTS) for i in range(POINTS) if high > low]

    score.whole += hits(0, curve[-1][0])
    if agreed[link] > TOLERANCE * curve[-1][0]:
        score.near += hits((1 - NEAR) * agreed[link], min((1 + NEAR) * agreed[link], curve[-1][0]))
    firm = max((end for end, price in curve if price < top - 1e-6), default=0)
    if firm > 0:
        below, above = guess(firm * (1 - TOLERANCE)), guess(firm * (1 + TOLERANCE))
        score.capacity.append(below < top * (1 - TOLERANCE) <= above)


def share(hits: list[Hit]) -> str:
    estimated, assumed = (100 * sum(column) / len(hits) for column in zip(*hits))
    return f"{estimated:.0f}% ({assumed:.0f}%)"


def count_seen(wanted: set[float], seen: set[float], share: float) -> str:
    found = sum(any(math.isclose(w, s, rel_tol=share, abs_tol=1e-7) for s in seen) for w in wanted)
    return f"{found} of {len(wanted)}"


def solve(coplan: str, command: list[str], case: Path, out: Path) -> dict[str, float]:
    gap = ["--gap", GAP] if case.parent.name == "regions" else []
    subprocess.run([coplan, *command, case, *gap, "--out", out, "--quiet"], check=True)
    result = json.loads((out / "result.json").read_text())
    return {key: float(result[key]) for key in ("objective", "exchanges")}


def measure(coplan: str, case: Path, method: str, optimum: float, out: Path) -> list[str]:
    result = solve(coplan, ["simulate", "--method", method], case, out)
    audit = subprocess.check_output([coplan, "audit", "--received", out / "gas"], text=True)
    links = audit.split("with the links: ")[1].splitlines()[0].split()
    study = (case / "study.yaml").read_text()
    stated = [float(tariff) for tariff in re.findall(r"tariff: *([-\d.e]+)", study)]
    tariffs = stated or [0.0] * len(links)
    notes = read_notes(audit)
    seen = observe_admm(notes) if method == "admm" else observe_search(notes)
    gas = case / "gas"
    top = setting(gas / "operator.yaml", "curtailment_cost", math.inf)
    score = Score()
    for slot, agreed in seen.agreed.items():
        for link in range(len(links) if slot.endswith("state normal") else 0):
            others = {name: agreed[i] for i, name in enumerate(links) if i != link}
            curve = true_curve(gas, out / "gas/plan.csv", slot, others, links[link])
            if curve:
                score_link(score, seen, slot, link, tariffs[link], curve, top)

    quoted = [row for vector in seen.prices for row in vector.values()]
    prices = {price + tariff for row in quoted for price, tariff in zip(row, tariffs)}
    answers = [note.vectors.get("quantity", {}) for note in notes if note.sent]
    delivered = [row for vector in answers for row in vector.values()]
    quantities = {quantity for row in delivered for quantity in row}
    levels = {float(row.get("price") or 0) for row in rows(gas / "supplies.csv")} | {top}
    assets = rows(gas / "pipes.csv") + rows(gas / "supplies.csv")
    ratings = {float(row["capacity"]) for row in assets if row.get("capacity")}
    risk = 1 + setting(gas / "operator.yaml", "risk_weight", 0) / (
        1 - setting(gas / "operator.yaml", "confidence", 0.95)
    )
    return [
        f"`{case.name}`",
        f"`{method}`",
        f"{round(100 * (result['objective'] / optimum - 1), 3) + 0:.3f}%",
        f"{result['exchanges']:.0f}",
        share(score.near),
        share(score.whole),
        f"{sum(score.capacity)} of {len(score.capacity)}",
        count_seen(levels - {math.inf}, prices, PRICE_TOLERANCE),
        count_seen(ratings, quantities, 1e-7),
        f"{'–' if seen.risk_factor is None else f'{seen.risk_factor:.4g}'} (true {risk:.4g})",
    ]


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    columns = ["case", "method", "excess", "exchanges", "curve, near", "curve, whole"]
    columns += ["capacities", "prices", "ratings", "risk factor"]
    print("|", " | ".join(columns), "|\n" + "|---" * len(columns) + "|")
    for case in map(Path, sys.argv[2:]):
        with tempfile.TemporaryDirectory() as out:
            optimum = solve(sys.argv[1], ["central"], case, Path(out, "central"))["objective"]
            for method in ("search", "admm"):
                cells = measure(sys.argv[1], case, method, optimum, Path(out, method))
                print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
