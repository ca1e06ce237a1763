"""Imported PyPSA networks, beside PyPSA with HiGHS."""

import json
from pathlib import Path

from . import pypsa_networks, tables
from .process import measure
from .runner import Unavailable, read_run
from .runs import Run
from .session import Session, Skipped

# The cost that PyPSA 1.1.2 finds, and how many times faster coplan is to be.
EXAMPLES = {
    "ac-dc-meshed": (18441021.48, 1),
    "scigrid-de": (6684817.32, 5),
    "model-energy": (8078135675, 1),
}
TOLERANCE = 1e-4
LIMIT_SECONDS = 600
ABSENCE = "no Python with PyPSA and highspy; name one with --pypsa"


def peer(session: Session, folders: list[Path]) -> list[dict[str, float]]:
    place = session.runner.place("pypsa")
    script = str(Path(__file__).with_name("pypsa_peer.py"))
    command = [str(session.runner.programs.pypsa), "-I", script, str(place / "results.json")]
    measured = measure([*command, *map(str, folders)], place / "log", LIMIT_SECONDS)
    if measured.exit_status != 0:
        raise Unavailable(f"PyPSA failed, see {place}")
    return list(json.loads((place / "results.json").read_text()))


def has_peer(session: Session) -> bool:
    python = session.runner.programs.pypsa
    log = session.runner.place("pypsa") / "log"
    probe = [str(python), "-I", "-c", "import pypsa, highspy"]
    return bool(python) and measure(probe, log, LIMIT_SECONDS).exit_status == 0


def import_and_solve(session: Session, folder: Path) -> Run:
    """One measurement holds both commands."""
    place = session.runner.place(folder.name)
    script = '"$0" import pypsa "$1" --out "$2/case" && "$0" central "$2/case" --out "$2/out"'
    command = ["sh", "-c", script, str(session.runner.programs.coplan), str(folder), str(place)]
    return read_run("central", measure(command, place / "log", LIMIT_SECONDS), place / "out")


def examples(session: Session) -> None:
    """PyPSA's example networks: their cost, and the time beside PyPSA with HiGHS."""
    timed = has_peer(session)
    if not timed:
        session.note("PyPSA's times", f"skipped: {ABSENCE}")
    tables.heading(
        "PyPSA's examples (from the CSV files to the solution, without Python's start)",
        *("network", "objective", "excess", "coplan", "processor", "PyPSA", "processor"),
    )
    for name, (cost, lead) in EXAMPLES.items():
        folder = session.data(f"pypsa/{name}/buses.csv").parent
        run = import_and_solve(session, folder)
        theirs = peer(session, [folder])[0] if timed else {}
        excess = run.excess(cost)
        times = [run.seconds, run.measured.processor_seconds]
        their_times = [theirs.get(key) for key in ("seconds", "processor_seconds")]
        tables.row(
            name,
            tables.shown(run.objective, "{:.10g}".format),
            tables.percent(excess),
            *(tables.shown(time, tables.duration) for time in (*times, *their_times)),
        )
        met = excess is not None and abs(excess) <= TOLERANCE
        session.judge(f"the cost of {name}", "within 0.01%", tables.percent(excess), met)
        if timed:
            ratio = theirs["seconds"] / run.seconds
            target = f"{lead} times as fast as PyPSA"
            session.judge(f"the time of {name}", target, f"{ratio:.1f} times", ratio >= lead)


def generated(session: Session) -> None:
    """Random PyPSA networks cost what PyPSA finds."""
    if not has_peer(session):
        raise Skipped(ABSENCE)
    place = session.runner.place("networks")
    folders = [place / f"seed-{seed}" for seed in session.seeds]
    for seed, folder in zip(session.seeds, folders):
        pypsa_networks.write(seed, folder)
    tables.heading("Random PyPSA networks", "network", "status", "objective", "excess")
    agreed = 0
    for folder, theirs in zip(folders, peer(session, folders)):
        run = import_and_solve(session, folder)
        excess = run.excess(theirs["objective"])
        objective = tables.shown(run.objective, "{:.10g}".format)
        tables.row(folder.name, run.status, objective, tables.percent(excess))
        if theirs["objective"] is None:
            agreed += run.status == "infeasible"
        else:
            agreed += excess is not None and abs(excess) <= TOLERANCE
    measured = f"{agreed} of {len(folders)}"
    session.judge("random PyPSA networks", "all within 0.01%", measured, agreed == len(folders))
