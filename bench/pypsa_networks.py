"""Small random networks in PyPSA's format, which together use all that the import models."""

import csv
from pathlib import Path
from random import Random

Row = dict[str, object]
BUSES = ("a", "b", "c", "d")


class Network:
    def __init__(self, seed: int) -> None:
        self.random = Random(seed)
        self.snapshots = self.random.choice((1, 5, 12, 30))
        self.files: dict[str, list[Row]] = {}

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def between(self, low: float, high: float) -> float:
        return round(self.random.uniform(low, high), 4)

    def add(self, table: str, name: str, **cells: object) -> Row:
        self.files.setdefault(table, []).append({"name": name, **cells})
        return self.files[table][-1]

    def vary(self, file: str, name: str, low: float, high: float, filled: float = 1) -> None:
        rows = self.files.setdefault(file, [{"": i} for i in range(self.snapshots)])
        for row in rows:
            row[name] = self.between(low, high) if self.chance(filled) else ""

    def size(self, nominal: str, size: float, least: bool = True) -> Row:
        """Fixed, or extendable in one of several ways."""
        cells: Row = {nominal: size, f"{nominal}_extendable": self.chance(0.5)}
        cells["capital_cost"] = self.between(1, 8) * self.snapshots
        if least and self.chance(0.4):
            cells[f"{nominal}_min"] = size / 2
        if self.chance(0.4):
            cells[f"{nominal}_max"] = 2 * size
        if self.chance(0.15):
            cells[f"{nominal}_mod"] = size / 4
        if self.chance(0.2):
            cells.update(overnight_cost=9e4, discount_rate=0.07, lifetime=20, fom_cost=2)
        return cells

    def write(self, folder: Path) -> None:
        """PyPSA reads a blank flag as true, so each is written out."""
        folder.mkdir(parents=True)
        for name, rows in self.files.items():
            blanks = {c: False if isinstance(v, bool) else "" for r in rows for c, v in r.items()}
            with (folder / f"{name}.csv").open("w", newline="") as file:
                writer = csv.DictWriter(file, list(blanks))
                writer.writeheader()
                writer.writerows({**blanks, **row} for row in rows)


def add_grid(net: Network) -> None:
    for bus in BUSES:
        net.add("buses", bus, v_nom=110 if bus == "d" else 220)
        net.add("loads", bus, bus=bus, p_set=net.between(20, 80))
        if net.chance(0.7):
            net.vary("loads-p_set", bus, -10, 100)
        net.add("generators", f"shed {bus}", bus=bus, p_nom=1e6, sign=1e-3, marginal_cost=0.5)
        net.add("generators", f"dump {bus}", bus=bus, p_nom=500, sign=-1, marginal_cost=7)
    for name in ("ab", "bc"):
        cells = net.size("s_nom", 40)
        net.add("lines", name, bus0=name[0], bus1=name[1], x=net.between(5, 20), **cells)
    kind = "Al/St 240/40 2-bundle 220.0"
    net.add("lines", "ca", bus0="c", bus1="a", type=kind, length=60, num_parallel=2, s_nom=50)
    net.files["lines"][-1]["s_max_pu"] = 0.7
    cells = net.size("s_nom", 30)
    net.add("transformers", "ab", bus0="a", bus1="d", x=0.02, tap_ratio=1.1, **cells)
    net.add("transformers", "bd", bus0="b", bus1="d", type="100 MVA 220/110 kV", tap_position=3)
    for name in ("ac", "db"):
        link = net.add("links", name, bus0=name[0], bus1=name[1], **net.size("p_nom", 20))
        link["efficiency"] = net.random.choice((0.8, 1, 1.2))
        link.update({"p_min_pu": -0.6} if net.chance(0.5) else {"marginal_cost": 1.5})
    net.add("links", "set", bus0="b", bus1="c", efficiency=0.9, p_min_pu=-1, **net.size("p_nom", 9))
    net.vary("links-p_set", "set", -4, 8)


def add_plants(net: Network, even: bool) -> None:
    def plant(name: str, cost: float, **cells: object) -> Row:
        bus = net.random.choice(BUSES)
        return net.add("generators", name, bus=bus, carrier=name, marginal_cost=cost, **cells)

    wind = plant("wind", 0.1, **net.size("p_nom", 100))
    net.vary("generators-p_max_pu", "wind", 0, 1.1)
    gas = plant("gas", 50, efficiency=0.5, p_min_pu=0.1, p_max_pu=0.9, **net.size("p_nom", 120))
    if net.chance(0.5):
        net.vary("generators-marginal_cost", "gas", 30, 90)
    # PyPSA 1.1.2 breaks ramp limits once any generator is extendable.
    if even and not (gas["p_nom_extendable"] or wind["p_nom_extendable"]):
        gas.update(ramp_limit_up=0.2, ramp_limit_down=0.2)
    plant("hydro", 3, p_nom=40, e_sum_max=30 * net.snapshots)
    net.vary("generators-p_min_pu", "river", 0, 0.3)
    net.vary("generators-p_set", "river", 15, 30, 0.3)
    plant("river", 60, p_nom=30)
    coal = plant("coal", 25, efficiency=0.4, p_nom=70)
    if net.snapshots < 30 and net.chance(0.5):
        coal.update(committable=True, p_min_pu=0.6, stand_by_cost=200, start_up_cost=300)
    net.add("carriers", "gas", co2_emissions=0.2)
    net.add("carriers", "coal", co2_emissions=0.35)
    for name, kind, attribute in (
        ("co2", "primary_energy", "co2_emissions"),
        ("water", "operational_limit", "coal"),
    ):
        if net.chance(0.5):
            cells = {"carrier_attribute": attribute, "sense": "<=", "constant": 80 * net.snapshots}
            net.add("global_constraints", name, type=kind, **cells)


def add_storage(net: Network) -> None:
    battery = net.add("storage_units", "battery", bus="a", max_hours=4, **net.size("p_nom", 30))
    battery.update(efficiency_store=0.9, efficiency_dispatch=0.95, standing_loss=0.01)
    battery.update(cyclic_state_of_charge=net.chance(0.5), marginal_cost=1, p_min_pu=-0.5)
    lake = net.add("storage_units", "lake", bus="c", p_nom=20, max_hours=10, standing_loss=0.002)
    lake.update(state_of_charge_initial=90, p_min_pu=0, efficiency_store=0)
    net.vary("storage_units-inflow", "lake", 12, 25)
    net.vary("storage_units-state_of_charge_set", "lake", 40, 45, 0.2)
    net.add("stores", "lake", bus="b", e_cyclic=net.chance(0.5), **net.size("e_nom", 60))
    net.add("stores", "tank", bus="d", e_nom=50, e_initial=70, e_min_pu=0.2, standing_loss=0.03)
    net.vary("stores-e_max_pu", "tank", 0.5, 1)


def write(seed: int, folder: Path) -> None:
    net = Network(seed)
    even = net.chance(0.5)
    ratio = net.random.choice((1, 1, 0.5))
    net.files["snapshots"] = []
    for i in range(net.snapshots):
        weight = 3 if even else net.random.choice((1, 2, 4))
        cells = {"objective": weight, "stores": ratio * weight, "generators": weight / ratio}
        net.files["snapshots"].append({"": i, "snapshot": f"2030-01-01 00:{i:02}:00", **cells})
    add_grid(net)
    add_plants(net, even)
    if net.chance(0.6):
        add_storage(net)
    net.write(folder)
