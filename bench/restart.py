"""How soon a study that is killed in the middle goes on."""

import json
import os
import shutil
import signal
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from . import regions, tables
from .process import family, kill_family
from .runner import Unavailable
from .runs import Case
from .session import GAP, Session

REGIONS = ("rts-outages", "rts-full")
OPERATORS = ("electricity", "gas")
# These regions take about twice as many rounds.
MIDDLE_ROUND = 5
TARGET = 0.1


def processor_seconds(pid: int) -> float:
    """Of a process and its living descendants."""
    ticks = 0
    for member in family(pid):
        with suppress(OSError):
            fields = Path(f"/proc/{member}/stat").read_text().rpartition(")")[2].split()
            ticks += int(fields[11]) + int(fields[12])
    return ticks / os.sysconf("SC_CLK_TCK")


@contextmanager
def running(command: list[str]) -> Iterator[subprocess.Popen[bytes]]:
    run = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    try:
        yield run
    finally:
        if run.poll() is None:
            kill_family(run.pid)
        run.wait()


def wait_until(run: subprocess.Popen[bytes], event: Callable[[], bool]) -> float:
    """Returns the processor time by then."""
    while not event():
        if run.poll() is not None:
            raise Unavailable("simulate ended too early")
        time.sleep(0.05)
    return processor_seconds(run.pid)


def copy_paused(run: subprocess.Popen[bytes], out: Path, copy: Path) -> None:
    """Copies the folder as a kill would leave it."""
    daemons = family(run.pid)[1:]
    for daemon in daemons:
        os.kill(daemon, signal.SIGSTOP)
    time.sleep(0.2)
    shutil.copytree(out, copy, dirs_exist_ok=True)
    for daemon in daemons:
        os.kill(daemon, signal.SIGCONT)


def round_of(out: Path) -> int:
    with suppress(OSError):
        return int(json.loads((out / "coordinator" / "status.json").read_text())["round"])
    return 0


def snapshots(out: Path) -> list[bytes]:
    return [(out / role / "snapshot.bin").read_bytes() for role in OPERATORS]


def restart_case(session: Session, case: Case) -> None:
    out = session.runner.place(f"{case.name}-restart")
    copy = session.runner.place(f"{case.name}-restarted")
    command = [str(session.runner.programs.coplan), "simulate", str(case.folder)]
    command += ["--gap", str(GAP), "--out"]
    with running([*command, str(out)]) as run:
        before = wait_until(run, lambda: round_of(out) >= MIDDLE_ROUND)
        copy_paused(run, out, copy)
        written = snapshots(copy)
        calm = wait_until(run, lambda: snapshots(out)[0] != written[0]) - before
    logs = [copy / role / "daemon.log" for role in OPERATORS]
    with running([*command, str(copy), "--resume"]) as run:
        ready = wait_until(run, lambda: all("the snapshot at" in f.read_text() for f in logs))
        answered = wait_until(run, lambda: snapshots(copy)[0] != written[0])
    size = max(map(len, written))
    shares = [f"{seconds:.2f} s, {seconds / before:.1%}" for seconds in (ready, answered, calm)]
    tables.row(f"`{case.name}`", tables.duration(before), *shares, tables.size(size))
    what = f"`{case.name}` cut off in round {MIDDLE_ROUND}"
    target = f"at work again in {TARGET:.0%} of the time"
    session.judge(what, target, shares[0], ready <= TARGET * before)


def restart(session: Session) -> None:
    """All three daemons start again from their folders as they were in the middle of a region."""
    cases = regions.chosen(session, REGIONS)
    columns = ("had run", "at work again", "electricity's next answer", "undisturbed", "snapshot")
    tables.heading("Restarts, in processor time", "case", *columns)
    for case in cases:
        restart_case(session, case)
