"""The general MILP solvers, run as programs on an export."""

import math
import os
import re
from dataclasses import dataclass
from pathlib import Path

from .process import measure
from .runs import Run, failure

# A solver that looks at its clock too seldom is killed this long after its limit.
GRACE_SECONDS = 5
# With the simplex method HiGHS is far slower on a region's first relaxation.
HIGHS_OPTIONS = ("mip_lp_solver=ipm", "parallel=on", f"threads={len(os.sched_getaffinity(0))}")


@dataclass(frozen=True)
class Export:
    file: Path
    unit: float  # the money for which 1 stands in the objective

    def money(self, text: str) -> float | None:
        value = float(text)
        return value * self.unit if math.isfinite(value) else None


def read_export(file: Path) -> Export:
    with file.open() as lines:
        scaled = re.match(r"\* Multiply the objective by (\d+)", lines.readline())
    return Export(file, float(scaled[1]) if scaled else 1)


def cbc(export: Export, limit: float, gap: float | None) -> Run:
    solution, log = export.file.with_name("solution"), export.file.with_name("log")
    command = ["cbc", str(export.file), "timeMode", "elapsed", "seconds", f"{limit:g}"]
    command += [] if gap is None else ["ratioGap", f"{gap:g}"]
    measured = measure([*command, "solve", "solution", str(solution)], log, limit + GRACE_SECONDS)
    if measured.exit_status != 0 or not solution.exists():
        return Run("cbc", failure(measured), measured)
    with solution.open() as lines:
        verdict, _, value = lines.readline().partition(" - objective value ")
    # Cbc takes a first relaxation that its limit cut short for an infeasible one.
    if "infeasible" in verdict.lower():
        return Run("cbc", "infeasible" if measured.seconds < limit else "limit", measured)
    if "no integer solution" in verdict or "iterations" in verdict:
        return Run("cbc", "limit", measured)
    found = re.search(r"^Lower bound: +(\S+)", log.read_text(), re.M)
    bound = export.money(found[1]) if found else None
    status = "optimal" if verdict.startswith("Optimal") else "limit"
    return Run("cbc", status, measured, export.money(value), bound)


def highs(
    program: str, options: tuple[str, ...], export: Export, limit: float, gap: float | None
) -> Run:
    settings, log = export.file.with_name("options"), export.file.with_name("log")
    own = [f"time_limit={limit:g}", f"mip_rel_gap={gap or 0:g}"]
    own.append(f"log_file={export.file.with_name('highs.log')}")
    settings.write_text("\n".join([*HIGHS_OPTIONS, *own, *options, ""]))
    command = [program, "--options_file", str(settings), str(export.file)]
    measured = measure(command, log, limit + GRACE_SECONDS)
    text = log.read_text()

    def reported(name: str) -> float | None:
        found = re.search(rf"^ *(?:{name}) +:? *(\S+)$", text, re.M)
        return export.money(found[1]) if found else None

    if re.search(r"Time limit reached|reached time_limit", text):
        status = "limit"
    elif ended := re.search(r"^ *(?:Status|Model status) +:? *(Optimal|Infeasible)", text, re.M):
        status = ended[1].lower()
    else:
        return Run("highs", failure(measured), measured)
    objective = reported("Primal bound|Objective value" if status == "optimal" else "Primal bound")
    return Run("highs", status, measured, objective, reported("Dual bound"))
