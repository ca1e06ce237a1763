"""What the sections share: where the inputs are, and the verdicts so far."""

from dataclasses import dataclass, field
from pathlib import Path

from . import tables
from .runner import RELEASE, Runner, Unavailable
from .runs import Case, Run

PROJECT = Path(__file__).resolve().parent.parent
MEMORY_TARGET = 2e9
GAP = 1e-3
# Of the generated cases that are timed.
SEED = 1001


class Skipped(Exception):
    """Something optional is absent, which is no failure."""


@dataclass(frozen=True)
class Verdict:
    what: str
    target: str
    measured: str
    met: bool | None  # None: there is nothing to meet


@dataclass
class Session:
    runner: Runner
    shared: Path
    seeds: range
    jobs: int
    cbc_cases: int
    regions: list[str]  # empty for all
    skipped: list[str]  # solvers
    verdicts: list[Verdict] = field(default_factory=list)
    region_runs: dict[tuple[str, Case], Run] = field(default_factory=dict)

    def judge(self, what: str, target: str, measured: str, met: bool) -> None:
        self.verdicts.append(Verdict(what, target, measured, met))

    def note(self, what: str, text: str) -> None:
        verdict = Verdict(what, tables.ABSENT, text, None)
        if verdict not in self.verdicts:
            self.verdicts.append(verdict)

    def absence(self, solver: str) -> str | None:
        if set(solver.split()) & set(self.skipped):
            return "by --skip"
        if solver == "highs" and not self.runner.programs.highs:
            return "highs is not on the PATH; name it with --highs"
        if solver.startswith(RELEASE) and not self.runner.programs.release:
            return f"release {RELEASE} is not built; name its programs' folder with --release"
        return None

    def uses(self, solver: str) -> bool:
        if cause := self.absence(solver):
            self.note(f"`{solver}`", f"skipped: {cause}")
        return not cause

    def require(self, solver: str) -> None:
        if cause := self.absence(solver):
            raise Skipped(cause)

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

    def judge_cost(self, case: Case, run: Run, central: Run, share: float, how: str = "") -> None:
        """A `central` that did not finish counts with its bound."""
        excess = run.excess(central.objective if central.finished else central.bound)
        self.judge(
            f"`{run.solver}` on {case.label()}{how}",
            f"within {100 * share:g}% of `central`",
            f"{run.status}, {tables.percent(excess)}"
            + ("" if central.finished else f" over the bound of `central` ({central.status})"),
            run.finished and excess is not None and excess <= share,
        )

    def judge_time(self, case: Case, run: Run, central: Run) -> None:
        self.judge(
            f"`{run.solver}` on {case.label()}",
            "twice the time of `central`, plus 2 s",
            f"{tables.duration(run.seconds)} against {tables.duration(central.seconds)}"
            + ("" if run.finished and central.finished else f" ({run.status}, {central.status})"),
            run.finished and central.finished and run.seconds <= 2 * central.seconds + 2,
        )

    def judge_exchanges(self, case: Case, run: Run) -> None:
        most = 150 if run.staged else 60
        self.judge(
            f"`{run.solver}` on {case.label()}",
            f"{most} exchanges",
            f"{tables.count(run.exchanges)}, in {tables.count(run.rounds)} rounds"
            + ("" if run.finished else f" ({run.status})"),
            run.finished and run.exchanges is not None and run.exchanges <= most,
        )

    def private_beside_central(self, case: Case) -> tuple[Run, Run]:
        """Runs both to GAP, judges `simulate` by cost, time and exchanges, and returns both."""
        central = self.runner.solve("central", case, 600, GAP)
        tables.run_row(case, central, central.objective)
        private = self.runner.solve("strict", case, 600, GAP)
        tables.run_row(case, private, central.objective)
        self.judge_cost(case, private, central, GAP)
        self.judge_time(case, private, central)
        self.judge_exchanges(case, private)
        return private, central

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
            f"{tables.percent(excess)}"
            + ("" if central.finished else f" of a {central.status} run"),
            private.finished
            and central.finished
            and private.seconds <= 60 * minutes
            and memory <= MEMORY_TARGET
            and excess is not None
            and abs(excess) <= 1e-3,
        )
        return private
