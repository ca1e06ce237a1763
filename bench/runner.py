"""Makes cases, and solves them with coplan, its earlier release or a general solver."""

import itertools
import json
import os
import re
from dataclasses import dataclass
from pathlib import Path

from . import peers
from .process import Measured, measure
from .runs import Case, Run, failure

RELEASE = "3037bd3"
OWN_SOLVERS = ("central", "strict", "joint-cost")
# How long coplan may take to write its best plan once its own time limit has passed.
GRACE_SECONDS = 30
PREPARATION_SECONDS = 120
LARGEST_KEPT_TABLE_BYTES = 10e6


class Unavailable(Exception):
    """A case could not be made."""


@dataclass(frozen=True)
class Programs:
    coplan: Path
    release: Path | None
    highs: str | None
    highs_options: tuple[str, ...]
    pypsa: str | None  # a Python that may have it


def number(document: object, *keys: str) -> float | None:
    for key in keys:
        document = document.get(key) if isinstance(document, dict) else None
    return float(document) if isinstance(document, int | float) else None


def read_run(solver: str, measured: Measured, out: Path) -> Run:
    if measured.exit_status not in (0, 3, 4) or not (out / "result.json").exists():
        return Run(solver, failure(measured), measured)
    result = json.loads((out / "result.json").read_text())
    negotiation = result if result["method"] == "negotiation" else None
    return Run(
        solver,
        result["status"],
        measured,
        objective=number(result, "objective"),
        bound=number(result, "bound"),
        rounds=number(negotiation, "rounds"),
        exchanges=number(negotiation, "exchanges"),
        bytes_sent=number(negotiation, "bytes_sent"),
        worst_violation=number(result, "gas", "worst_violation"),
        staged=result["study"]["investment"] == "staged",
        out=out,
    )


class Runner:
    """Every run gets a numbered folder below `work`, which keeps its log and its results, but for
    the large tables."""

    def __init__(self, programs: Programs, work: Path, longest: float) -> None:
        self.programs = programs
        self.work = work
        self.longest = longest
        self.numbers = itertools.count(1)

    def place(self, name: str) -> Path:
        return self.work / f"{next(self.numbers):04}-{re.sub(r'[^A-Za-z0-9.=]+', '-', name)}"

    def prepare(self, place: Path, command: list[str], limit: float = PREPARATION_SECONDS) -> None:
        measured = measure([str(self.programs.coplan), *command], place / "prepare.log", limit)
        if measured.exit_status != 0:
            raise Unavailable(f"coplan {command[0]}: {failure(measured)}, see {place}")

    def make_case(self, name: str, *arguments: object) -> Case:
        """`arguments` are those of `coplan generate` or `coplan import`, without --out."""
        place = self.place(name)
        self.prepare(place, [*map(str, arguments), "--out", str(place / "case")])
        return Case(name, place / "case")

    def solve(
        self,
        solver: str,
        case: Case,
        limit: float,
        gap: float | None = None,
        cores: int = 0,
        options: tuple[str, ...] = (),
    ) -> Run:
        """`solver` is cbc, highs, admm or one of OWN_SOLVERS, which may follow RELEASE and a space.
        `gap` = None is the solver's default, and `cores` = 0 uses them all."""
        limit = min(limit, self.longest)
        place = self.place(f"{case.label()} {solver}")
        if solver in ("cbc", "highs"):
            return self.solve_export(solver, case, place, limit, gap)
        release, _, method = solver.rpartition(" ")
        choice = "--method" if method == "admm" else "--disclosure"
        verb = ["central"] if method == "central" else ["simulate", choice, method]
        program = self.programs.release if release else self.programs.coplan
        command = [str(program), *verb, *case.arguments(), "--out", str(place / "out"), *options]
        command += [] if gap is None else ["--gap", f"{gap:g}"]
        # The release does not keep to a time limit, so it is killed at it.
        command += [] if release else ["--time-limit", f"{limit:g}"]
        if cores:
            chosen = ",".join(map(str, sorted(os.sched_getaffinity(0))[:cores]))
            command = ["taskset", "--cpu-list", chosen, *command, "--threads", str(cores)]
        measured = measure(command, place / "log", limit + (0 if release else GRACE_SECONDS))
        for table in place.glob("out/*/*.csv"):
            if table.stat().st_size > LARGEST_KEPT_TABLE_BYTES:
                table.unlink()
        return read_run(solver, measured, place / "out")

    def solve_export(
        self, solver: str, case: Case, place: Path, limit: float, gap: float | None
    ) -> Run:
        """Writing the export is not counted in the solver's time."""
        mps = place / "case.mps"
        self.prepare(place, ["export", *case.arguments(), "--scale-money", "--mps", str(mps)])
        export = peers.read_export(mps)
        if solver == "cbc":
            run = peers.cbc(export, limit, gap)
        else:
            highs = str(self.programs.highs)
            run = peers.highs(highs, self.programs.highs_options, export, limit, gap)
        mps.unlink()
        return run
