"""What the sections share: where the inputs are, and the verdicts so far."""

from dataclasses import dataclass, field
from pathlib import Path

from . import tables
from .runner import Case, Run, Runner, Unavailable

PROJECT = Path(__file__).resolve().parent.parent
MEMORY_TARGET = 2e9


@dataclass(frozen=True)
class Verdict:
    what: str
    target: str
    measured: str
    met: bool


@dataclass
class Session:
    runner: Runner
    shared: Path
    seeds: range
    jobs: int
    cbc_cases: int
    verdicts: list[Verdict] = field(default_factory=list)

    def judge(self, what: str, target: str, measured: str, met: bool) -> None:
        self.verdicts.append(Verdict(what, target, measured, met))

    def case(self, name: str, *settings: str) -> Case:
        for folder in (PROJECT / "configs" / name, self.shared / "cases" / name):
            if folder.is_dir():
                return Case(name, folder, settings)
        raise Unavailable(f"the case {name} is neither in configs/ nor in {self.shared}/cases")

    def data(self, name: str) -> Path:
        file = self.shared / "data" / name
        if not file.is_file():
            raise Unavailable(f"{file} is missing")
        return file

    def private_against_central(self, case: Case, minutes: int) -> Run:
        """Prints both runs, judges `simulate` by time, memory and cost, and returns its run."""
        central = self.runner.solve("central", case, 60 * minutes)
        tables.run_row(case, central, central.objective)
        private = self.runner.solve("strict", case, 60 * minutes)
        tables.run_row(case, private, central.objective)
        excess = private.excess(central.objective)
        memory = private.measured.peak_bytes
        self.judge(
            f"`simulate` on {case.label()}",
            f"{minutes} min, 2 GB, within 0.1% of `central`",
            f"{private.status}, {tables.duration(private.seconds)}, {tables.size(memory)}, "
            f"{tables.percent(excess)}" + ("" if central.finished else f" of a {central.status} run"),
            private.finished
            and central.finished
            and private.seconds <= 60 * minutes
            and memory <= MEMORY_TARGET
            and excess is not None
            and abs(excess) <= 1e-3,
        )
        return private
