"""The library's errors as exceptions."""

from collections.abc import Callable, Sequence
from ctypes import byref, c_void_p
from dataclasses import dataclass
from typing import Any

from ._library import decode, library

_BAD_INPUT = 2


@dataclass(frozen=True)
class Fault:
    """An error or a warning about an input. The line is 0 for a whole file."""

    file: str
    line: int
    cause: str
    is_warning: bool

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return f"{place}: {self.cause}"


class Error(Exception):
    """A failure at run time: of the disk, a daemon or the solver."""


class InputError(Error, ValueError):
    """Bad input. `faults` lists all that is wrong; `file`, `line` and `cause` tell of the first."""

    def __init__(self, message: str, faults: Sequence[Fault] = ()) -> None:
        super().__init__(message.rstrip())
        self.faults = list(faults)
        first = next((fault for fault in faults if not fault.is_warning), None)
        self.file = first.file if first else None
        self.line = first.line if first else None
        self.cause = first.cause if first else str(self)


class InputWarning(UserWarning):
    """Input that is legal, but probably a slip."""


def read_faults(faults: int) -> list[Fault]:
    return [
        Fault(
            decode(library.coplan_faults_file(faults, index)),
            library.coplan_faults_line(faults, index),
            decode(library.coplan_faults_cause(faults, index)),
            library.coplan_faults_is_warning(faults, index),
        )
        for index in range(library.coplan_faults_count(faults))
    ]


def call(function: Callable[..., Any], *arguments: object) -> Any:
    """Calls a function whose last argument takes an error, and raises that."""
    error = c_void_p()
    returned = function(*arguments, byref(error))
    if not error:
        return returned
    try:
        message = decode(library.coplan_error_message(error))
        if library.coplan_error_code(error) == _BAD_INPUT:
            raise InputError(message, read_faults(library.coplan_error_faults(error)))
        raise Error(message)
    finally:
        library.coplan_error_destroy(error)
