"""A case, and what one solver made of it."""

from dataclasses import dataclass
from pathlib import Path

from .process import Measured

FINISHED = ("optimal", "converged")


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
    exchanges: float | None = None
    bytes_sent: float | None = None
    worst_violation: float | None = None
    staged: bool = False
    out: Path | None = None  # the folder of its results

    @property
    def finished(self) -> bool:
        return self.status in FINISHED

    @property
    def seconds(self) -> float:
        return self.measured.seconds

    @property
    def gap(self) -> float | None:
        if self.bound is None or not self.objective:
            return None
        return (self.objective - self.bound) / abs(self.objective)

    def excess(self, optimum: float | None) -> float | None:
        if self.objective is None or not optimum:
            return None
        return (self.objective - optimum) / abs(optimum)


def failure(measured: Measured) -> str:
    return "killed" if measured.exit_status is None else f"failed ({measured.exit_status})"
