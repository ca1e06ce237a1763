"""What a run found."""

import html
import json
import os
import weakref
from pathlib import Path
from typing import Any

import pandas

from ._library import decode, encode, library, names
from ._tables import take_frame
from .errors import Fault, call, read_faults

_STATUSES = ("optimal", "converged", "limit", "infeasible")


class Result:
    """`result["gas.flows"]` is one of its `tables`. Without the option `out`, its files lie in a
    temporary folder that is removed with it."""

    def __init__(self, handle: int) -> None:
        self._handle = handle
        weakref.finalize(self, library.coplan_result_destroy, handle)
        self.status: str = _STATUSES[library.coplan_result_status(handle)]
        self.objective: float = library.coplan_result_objective(handle)
        self.bound: float = library.coplan_result_bound(handle)
        self.summary: str = decode(library.coplan_result_summary(handle)) + decode(
            library.coplan_result_advice(handle)
        )
        self.warnings: list[Fault] = read_faults(library.coplan_result_warnings(handle))
        self.folder: Path = Path(decode(library.coplan_result_folder(handle))).absolute()
        self.tables: list[str] = names(library.coplan_result_tables(handle))

    def __getitem__(self, table: str) -> pandas.DataFrame:
        return take_frame(call(library.coplan_result_table, self._handle, encode(table)))

    @property
    def plan(self) -> pandas.DataFrame:
        """The builds, as in plan.csv."""
        return self["plan"]

    @property
    def json(self) -> dict[str, Any]:
        """The content of result.json."""
        return dict(json.loads(library.coplan_result_json(self._handle)))

    def write(self, folder: str | os.PathLike[str]) -> None:
        """Writes the result files to a folder."""
        call(library.coplan_result_write, self._handle, encode(folder))

    def __reduce__(self) -> tuple[Any, ...]:
        raise TypeError("a Result cannot be copied or pickled; take its tables, or write it")

    def __str__(self) -> str:
        return self.summary.rstrip()

    def __repr__(self) -> str:
        return f"<coplan.Result {self.status}, objective {self.objective:.6g}>"

    def _repr_html_(self) -> str:
        """A frame keeps the report's styles and the notebook's apart."""
        page = html.escape((self.folder / "report.html").read_text(encoding="utf-8"))
        style = "width:100%;height:45rem;border:0"
        return f'<iframe sandbox title="coplan report" style="{style}" srcdoc="{page}"></iframe>'
