"""A case: a folder, and the changes made to it in memory."""

import csv
import os
import tempfile
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas

from ._library import decode, encode, library, names
from ._tables import cell_text, take_frame
from .errors import Fault, InputError, call, read_faults
from .result import Result
from .running import Options, run

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Case:
    """`case["gas.pipes"]` is a copy of one of its `tables`, and assigning to that changes the case.
    Its files are never written. `study` names the study.yaml of one operator's folder."""

    def __init__(
        self, folder: str | os.PathLike[str], study: str | os.PathLike[str] | None = None
    ) -> None:
        self.folder: Path = Path(folder).absolute()
        self._handle = call(library.coplan_case_open, encode(self.folder))
        weakref.finalize(self, library.coplan_case_destroy, self._handle)
        if study is not None:
            call(library.coplan_case_use_study, self._handle, encode(Path(study).absolute()))
        self.tables: list[str] = names(library.coplan_case_tables(self._handle))

    def check(self) -> list[Fault]:
        """Returns the warnings. Raises InputError if there is any error."""
        found = library.coplan_case_check(self._handle)
        faults, text = read_faults(found), decode(library.coplan_faults_text(found))
        library.coplan_faults_destroy(found)
        if not all(fault.is_warning for fault in faults):
            raise InputError(text, faults)
        return faults

    @property
    def summary(self) -> str:
        """What the case holds, as `coplan check` says it."""
        self.check()
        return decode(library.coplan_case_summary(self._handle))

    def set(self, name: str, value: object) -> None:
        """As `--set NAME=VALUE`. None is a blank. It is checked with the case, so it may need
        another change that follows."""
        library.coplan_case_set(self._handle, encode(f"{name}={cell_text(value)}"))

    def scale(self, name: str, factor: float) -> None:
        """As `--set NAME*=FACTOR`."""
        self.set(f"{name}*", factor)

    def undo(self) -> bool:
        """Takes the change of one key, column or cell back. False if there is none."""
        return bool(library.coplan_case_undo(self._handle))

    def __getitem__(self, table: str) -> pandas.DataFrame:
        frame = take_frame(call(library.coplan_case_table, self._handle, encode(table)))
        return frame.set_index("id") if "id" in frame else frame

    def __setitem__(self, table: str, frame: pandas.DataFrame) -> None:
        """Changes the cells that differ, or none of them if the case then has an error."""
        old = self[table]
        if len(frame) != len(old) or set(frame.index) != set(old.index):
            raise InputError(f"{table}: rows cannot be added, removed or renamed; edit the file")
        frame = frame.loc[old.index]
        made = 0
        try:
            for column in frame.columns:
                before = old[column] if column in old else [None] * len(old)
                for row, (was, value) in enumerate(zip(before, frame[column])):
                    if cell_text(value) != cell_text(was):
                        cell = encode(table), row, encode(str(column)), encode(cell_text(value))
                        call(library.coplan_case_set_cell, self._handle, *cell)
                        made += 1
            self.check()
        except BaseException:
            for _ in range(made):
                self.undo()
            raise

    def _run(self, function: Any, options: Options, *arguments: bytes) -> Result:
        if out := options.get("out"):
            options["out"] = Path(out).absolute()

        def start(given: int) -> int:
            return int(call(function, self._handle, *arguments, given))

        return Result(run(start, options))

    def simulate(self, **options: "Unpack[Options]") -> Result:
        """Lets the three daemons negotiate, each with its own data only."""
        return self._run(library.coplan_simulate, options)

    def central(self, **options: "Unpack[Options]") -> Result:
        """Solves the joint problem with all data in one place."""
        return self._run(library.coplan_central, options)

    def evaluate(
        self, plan: pandas.DataFrame | str | os.PathLike[str], **options: "Unpack[Options]"
    ) -> Result:
        """Costs a plan: a file, or a table such as a result's `plan`."""
        with _plan_file(plan) as file:
            return self._run(library.coplan_evaluate, options, encode(file))

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a Case cannot be copied or pickled; open its folder again")

    def __repr__(self) -> str:
        return f"coplan.Case({str(self.folder)!r})"


@contextmanager
def _plan_file(plan: pandas.DataFrame | str | os.PathLike[str]) -> Iterator[Path]:
    if isinstance(plan, str | os.PathLike):
        yield Path(plan)
        return
    with tempfile.TemporaryDirectory(prefix="coplan-") as folder:
        file = Path(folder) / "plan.csv"
        plan.to_csv(file, index=False, float_format="%.17e", quoting=csv.QUOTE_NONNUMERIC)
        yield file
