"""A run's options and progress. The run has a thread of its own, so that Ctrl-C reaches Python."""

import logging
import os
import queue
import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypedDict

from ._library import Callback, decode, encode, library
from .errors import InputWarning, call

_NOTICE, _WARNING = 2, 3
_CONTINUE, _STOP, _ABORT = range(3)


@dataclass(frozen=True)
class Progress:
    """Where a run stands. The gap is NaN while it is unknown."""

    text: str
    seconds: float
    round: int
    gap: float


class Options(TypedDict, total=False):
    """Each means what the command's flag of that name does. If `progress` returns True, the run
    ends with the best plan so far."""

    out: str | os.PathLike[str]
    threads: int
    gap: float
    time_limit: float
    settle_time: float
    method: str
    explain: int
    disclosure: str
    publish: str
    warm_start: str | os.PathLike[str]
    compare: bool
    side_payment: bool
    max_rounds: int
    resume: bool
    salvage: bool
    daemons: str | os.PathLike[str]
    progress: Callable[[Progress], object]


def _set_option(handle: int, name: str, value: object) -> None:
    if isinstance(value, str | os.PathLike):
        call(library.coplan_options_set_text, handle, encode(name), encode(value))
    elif value is not None:
        call(library.coplan_options_set_number, handle, encode(name), value)


class _Run:
    def __init__(self, progress: Callable[[Progress], object] | None) -> None:
        self.progress = progress
        self.reply = _CONTINUE
        self.events: queue.SimpleQueue[tuple[int, Progress] | None] = queue.SimpleQueue()
        self.ended = threading.Event()
        self.outcome: int | Exception = 0

    def report(self, state: int, _: object) -> int:
        progress = Progress(
            decode(library.coplan_progress_text(state)).rstrip(),
            library.coplan_progress_seconds(state),
            library.coplan_progress_round(state),
            library.coplan_progress_gap(state),
        )
        self.events.put((library.coplan_progress_event(state), progress))
        return self.reply

    def work(self, start: Callable[[int], int], options: int) -> None:
        callback = Callback(self.report)
        try:
            library.coplan_options_set_progress(options, callback, None)
            self.outcome = start(options)
        except Exception as error:
            self.outcome = error
        finally:
            library.coplan_options_destroy(options)
            self.ended.set()
            self.events.put(None)

    def follow(self) -> None:
        while report := self.events.get():
            event, progress = report
            if event == _WARNING:
                warnings.warn(progress.text, InputWarning, stacklevel=4)
            elif event == _NOTICE:
                logging.getLogger("coplan").warning("%s", progress.text)
            elif self.progress and self.progress(progress) is True:
                self.reply = _STOP

    def abort(self) -> None:
        """The run uses its case until it ends, so a second Ctrl-C cannot cut the wait short."""
        self.reply = _ABORT
        while not self.ended.is_set():
            try:
                self.ended.wait()
            except KeyboardInterrupt:
                continue
        if isinstance(self.outcome, int):
            library.coplan_result_destroy(self.outcome)


def run(start: Callable[[int], int], options: Options) -> int:
    """Calls `start` with the library's options, and returns its result."""
    handle = library.coplan_options_new()
    try:
        for name, value in options.items():
            if name != "progress":
                _set_option(handle, name, value)
    except BaseException:
        library.coplan_options_destroy(handle)
        raise
    running = _Run(options.get("progress"))
    threading.Thread(target=running.work, args=(start, handle), name="coplan").start()
    try:
        running.follow()
    except BaseException:
        running.abort()
        raise
    if isinstance(running.outcome, Exception):
        raise running.outcome
    return running.outcome
