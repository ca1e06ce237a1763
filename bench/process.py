"""Runs a program under a time limit and measures its time and memory."""

import os
import select
import signal
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

POLL_SECONDS = 0.05


@dataclass(frozen=True)
class Measured:
    exit_status: int | None  # None: killed at the limit
    seconds: float
    peak_bytes: int


def family(pid: int) -> list[int]:
    """A process and its descendants."""
    members = [pid]
    for member in members:
        with suppress(OSError):
            for task in Path(f"/proc/{member}/task").iterdir():
                members += map(int, (task / "children").read_text().split())
    return members


def peak_resident_bytes(pid: int) -> int:
    with suppress(OSError):
        for line in Path(f"/proc/{pid}/status").read_text().splitlines():
            if line.startswith("VmHWM:"):
                return int(line.split()[1]) * 1024
    return 0


def measure(command: list[str], log: Path, limit: float) -> Measured:
    """Memory is the sum of each process's own peak, so it errs on the high side."""
    log.parent.mkdir(parents=True, exist_ok=True)
    start = time.monotonic()
    with log.open("w") as output:
        print("$", *command, file=output, flush=True)
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT
        )
    peaks: dict[int, int] = {}
    ending = os.pidfd_open(process.pid)
    ended = False
    try:
        while not ended and time.monotonic() - start < limit:
            for pid in family(process.pid):
                peaks[pid] = peak_resident_bytes(pid) or peaks.get(pid, 0)
            ended = bool(select.select([ending], [], [], POLL_SECONDS)[0])
        seconds = time.monotonic() - start
    finally:
        for pid in [] if ended else family(process.pid):
            with suppress(ProcessLookupError):
                os.kill(pid, signal.SIGKILL)
        os.close(ending)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    # The kernel's own figure catches a peak after the last look.
    peak = max(sum(peaks.values()), usage.ru_maxrss * 1024)
    return Measured(process.returncode if ended else None, seconds, peak)
