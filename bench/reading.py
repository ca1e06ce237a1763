"""How `coplan check` grows with its input, and how soon it refuses input past a limit.

Usage: reading.py COPLAN. Prints two Markdown tables.
"""

import os
import resource
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

MEMORY_CAP = 256 << 20
MIB = 1 << 20
REPEATS = 3
STUDY = "periods: [{id: p}]\ndays: [{id: d, count: 365}]\n"

Tables = dict[str, list[str]]


def ring(buses: int) -> Tables:
    """A ring of buses, each with a line and a generator."""
    span = range(buses)
    return {
        "buses": ["id,demand"] + [f"b{i},{10 + i % 7}.25" for i in span],
        "lines": ["id,from,to,reactance,capacity"]
        + [f"l{i},b{i},b{(i + 1) % buses},0.05,100" for i in span],
        "generators": ["id,bus,capacity,variable_cost"] + [f"g{i},b{i},30,41.5" for i in span],
        "profile": ["day,block,hours,factor", "d,all,24,1"],
    }


def write_csv(folder: Path, tables: Tables) -> None:
    for name, rows in tables.items():
        (folder / f"{name}.csv").write_text("\n".join(rows) + "\n")


def cell_xml(cell: str) -> str:
    if cell[0].isdigit():
        return f"<c><v>{cell}</v></c>"
    return f'<c t="inlineStr"><is><t>{cell}</t></is></c>'


def write_workbook(folder: Path, tables: Tables) -> None:
    """Only those parts of an .xlsx file that hold its cells."""
    with zipfile.ZipFile(folder / "tables.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("_rels/.rels", "<Relationships/>")
        sheets = "".join(f'<sheet name="{name}" id="{name}"/>' for name in tables)
        book.writestr("xl/workbook.xml", f"<workbook>{sheets}</workbook>")
        links = "".join(f'<Relationship Id="{name}" Target="{name}.xml"/>' for name in tables)
        book.writestr("xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>")
        for name, rows in tables.items():
            body = "".join(f"<row>{''.join(map(cell_xml, row.split(',')))}</row>" for row in rows)
            book.writestr(f"xl/{name}.xml", f"<worksheet>{body}</worksheet>")


def cap_memory() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))


def measure(
    coplan: str, write: Callable[[Path, Tables], None], tables: Tables, study: str, status: int
) -> float:
    """The least CPU time of `coplan check`, in seconds. A refusal is under the memory cap."""
    with tempfile.TemporaryDirectory() as name:
        case = Path(name)
        (case / "electricity").mkdir()
        (case / "study.yaml").write_text(study)
        write(case / "electricity", tables)
        times = []
        for _ in range(REPEATS):
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            run = subprocess.run(
                [coplan, "check", name],
                capture_output=True,
                text=True,
                preexec_fn=cap_memory if status != 0 else None,
            )
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
            if run.returncode != status or (status != 0 and "limit" not in run.stderr):
                sys.exit(f"coplan check ended with {run.returncode}:\n{run.stderr}")
            times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
        return min(times)


def show_growth(coplan: str) -> None:
    print("| tables | 1,500 buses | 15,000 buses | ratio | 150,000 buses | ratio |")
    print("|---|---|---|---|---|---|")
    for name, write in (("CSV", write_csv), ("workbook", write_workbook)):
        a, b, c = (measure(coplan, write, ring(n), STUDY, 0) for n in (1500, 15000, 150000))
        print(f"| {name} | {a:.3f} s | {b:.3f} s | {b / a:.1f} | {c:.2f} s | {c / b:.1f} |")


def show_refusals(coplan: str) -> None:
    trials: list[tuple[str, Callable[[Path, Tables], None], list[str], str]] = [
        ("a table of 100 MiB", write_csv, ["a" * (100 * MIB)], STUDY),
        ("a cell of 30 MiB", write_csv, ["a" * (30 * MIB)], STUDY),
        ("2 million rows", write_csv, ["a,1"] * 2_000_000, STUDY),
        ("30 million columns", write_csv, ["," * 30_000_000], STUDY),
        ("10 million cells", write_csv, [",".join("1" * 100)] * 100_000, STUDY),
        ("a sheet that unpacks to 100 MiB", write_workbook, ["a" * (100 * MIB)], STUDY),
        ("YAML nested 500,000 deep", write_csv, ["b0,1"], "days: " + "[" * 500_000),
    ]
    print(f"\n| input, with {MEMORY_CAP // MIB} MiB of memory | refused after |\n|---|---|")
    for name, write, rows, study in trials:
        tables = ring(2) | {"buses": ["id,demand"] + rows}
        print(f"| {name} | {measure(coplan, write, tables, study, 2):.2f} s |")


if __name__ == "__main__":
    program = os.path.abspath(sys.argv[1])
    show_growth(program)
    show_refusals(program)
