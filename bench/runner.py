"""Makes cases, and solves them with `central`, `simulate` or the cbc program."""

import itertools
import json
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .process import Measured, measure

#How long a solver may take to write its best plan once its own time limit has passed.
GRACE_SECONDS = 30
PREPARATION_SECONDS = 120
FINISHED = ("optimal", "converged")


class Unavailable(Exception):
    """A case could not be made."""


@dataclass(frozen=True)
class Case:
    name: str
    folder: Path
    settings: tuple[str, ...] = ()

    def arguments(self) -> list[str]:
        return [str(self.folder), *(word for one in self.settings for word in ("--set", one))]

    def label(self) -> str:
        return " ".join((self.name, *self.settings))


@dataclass(frozen=True)
class Run:
    solver: str
    status: str
    measured: Measured
    objective: float | None = None
    bound: float | None = None
    rounds: float | None = None
    bytes_sent: float | None = None
    worst_violation: float | None = None

    @property
    def finished(self) -> bool:
        return self.status in FINISHED

    @property
    def seconds(self) -> float:
        return self.measured.seconds

    def excess(self, optimum: float | None) -> float | None:
        if self.objective is None or not optimum:
            return None
        return (self.objective - optimum) / abs(optimum)


def number(document: object, *keys: str) -> float | None:
    for key in keys:
        document = document.get(key) if isinstance(document, dict) else None
    return float(document) if isinstance(document, int | float) else None


def failure(measured: Measured) -> str:
    return "killed" if measured.exit_status is None else f"failed ({measured.exit_status})"


class Runner:
    """Every run gets a numbered folder below `work`, which keeps its results and its log."""

    def __init__(self, coplan: Path, work: Path, longest: float) -> None:
        self.coplan = str(coplan)
        self.work = work
        self.longest = longest
        self.numbers = itertools.count(1)

    def place(self, name: str) -> Path:
        return self.work / f"{next(self.numbers):04}-{re.sub(r'[^A-Za-z0-9.=]+', '-', name)}"

    def prepare(self, place: Path, arguments: list[str]) -> None:
        measured = measure([self.coplan, *arguments], place / "prepare.log", PREPARATION_SECONDS)
        if measured.exit_status != 0:
            raise Unavailable(f"coplan {arguments[0]}: {failure(measured)}, see {place}")

    def make_case(self, name: str, *arguments: object) -> Case:
        """`arguments` are those of `coplan generate` or `coplan import`, without --out."""
        place = self.place(name)
        self.prepare(place, [*map(str, arguments), "--out", str(place / "case")])
        return Case(name, place / "case")

    def solve(
        self, solver: str, case: Case, limit: float, cores: int = 0, options: tuple[str, ...] = ()
    ) -> Run:
        """`solver` is cbc, central, strict or joint-cost. `cores` = 0 uses them all."""
        limit = min(limit, self.longest)
        place = self.place(f"{case.label()} {solver}")
        if solver == "cbc":
            return self.solve_export(case, place, limit)
        verb = ["central"] if solver == "central" else ["simulate", "--disclosure", solver]
        command = [self.coplan, *verb, *case.arguments(), "--out", str(place / "out")]
        command += ["--time-limit", f"{limit:g}", *options]
        if cores:
            chosen = ",".join(map(str, sorted(os.sched_getaffinity(0))[:cores]))
            command = ["taskset", "--cpu-list", chosen, *command, "--threads", str(cores)]
        measured = measure(command, place / "log", limit + GRACE_SECONDS)
        file = place / "out" / "result.json"
        if measured.exit_status not in (0, 3, 4) or not file.exists():
            return Run(solver, failure(measured), measured)
        result = json.loads(file.read_text())
        private = solver != "central"
        return Run(
            solver,
            result["status"],
            measured,
            objective=number(result, "objective"),
            bound=number(result, "bound"),
            rounds=number(result, "rounds") if private else None,
            bytes_sent=number(result, "bytes_sent") if private else None,
            worst_violation=number(result, "gas", "worst_violation"),
        )

    def solve_export(self, case: Case, place: Path, limit: float) -> Run:
        """Writing the export is not counted in cbc's time."""
        mps, solution = place / "case.mps", place / "solution"
        self.prepare(place, ["export", *case.arguments(), "--mps", str(mps)])
        command = ["cbc", str(mps), "timeMode", "elapsed", "seconds", f"{limit:g}", "solve"]
        command += ["solution", str(solution)]
        measured = measure(command, place / "log", limit + GRACE_SECONDS)
        mps.unlink()
        if measured.exit_status != 0 or not solution.exists():
            return Run("cbc", failure(measured), measured)
        with solution.open() as lines:
            verdict, _, value = lines.readline().partition(" - objective value ")
        if "infeasible" in verdict.lower():
            return Run("cbc", "infeasible", measured)
        if "no integer solution" in verdict:
            return Run("cbc", "limit", measured)
        return Run("cbc", "optimal" if verdict == "Optimal" else "limit", measured, float(value))
