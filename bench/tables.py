"""Markdown tables, printed a row at a time so that an interrupted run loses nothing."""

from collections.abc import Callable

from .runs import Case, Run

ABSENT = "–"


def shown(value: float | None, form: Callable[[float], str]) -> str:
    return ABSENT if value is None else form(value)


def percent(share: float | None) -> str:
    # Adding 0 turns the -0.0 of rounding into 0.
    return shown(share, lambda x: f"{round(100 * x, 4) + 0:.4f}%")


def count(value: float | None) -> str:
    return shown(value, "{:.0f}".format)


def duration(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds < 10 else f"{seconds:.1f} s"


def size(amount: float | None) -> str:
    if amount is not None and amount < 1e6:
        return f"{amount / 1e3:.0f} kB"
    return shown(amount, lambda x: f"{x / 1e6:.1f} MB" if x < 1e7 else f"{x / 1e6:.0f} MB")


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    print("|---" * len(columns) + "|", flush=True)


def row(*cells: str) -> None:
    print("|", " | ".join(cells), "|", flush=True)


def runs_heading(title: str) -> None:
    heading(
        title,
        *("case", "solver", "status", "objective", "excess", "proven gap"),
        *("rounds", "exchanges", "sent", "time", "memory"),
    )


def run_row(case: Case, run: Run, optimum: float | None, remark: str = "") -> None:
    row(
        case.label(),
        run.solver + remark,
        run.status,
        shown(run.objective, "{:.8g}".format),
        percent(run.excess(optimum)),
        percent(run.gap),
        count(run.rounds),
        count(run.exchanges),
        size(run.bytes_sent),
        duration(run.seconds),
        size(run.measured.peak_bytes),
    )
