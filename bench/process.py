"""Runs a program under a time limit and measures its time and memory."""

import os
import select
import signal
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Measured:
    exit_status: int | None  # None: killed at the limit
    seconds: float
    peak_bytes: int  # the peak resident size of its largest process
    processor_seconds: float = 0  # with those of the descendants that it waited for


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


def kill_family(pid: int) -> int:
    """Returns the peak of the largest process, as nobody waits for the descendants."""
    members = family(pid)
    peak = max(map(peak_resident_bytes, members))
    for member in members:
        with suppress(ProcessLookupError):
            os.kill(member, signal.SIGKILL)
    return peak


def measure(command: list[str], log: Path, limit: float) -> Measured:
    log.parent.mkdir(parents=True, exist_ok=True)
    start = time.monotonic()
    with log.open("w") as output:
        print("$", *command, file=output, flush=True)
        process = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.STDOUT
        )
    ending = os.pidfd_open(process.pid)
    ended = False
    try:
        ended = bool(select.select([ending], [], [], limit)[0])
        seconds = time.monotonic() - start
    finally:
        peak = 0 if ended else kill_family(process.pid)
        os.close(ending)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    # The kernel's figure is the largest of the process and the descendants that it waited for.
    peak = max(peak, usage.ru_maxrss * 1024)
    used = usage.ru_utime + usage.ru_stime
    return Measured(process.returncode if ended else None, seconds, peak, used)
