"""libcoplan, with the types of the functions in coplan.h."""

import ctypes
import itertools
import os
from ctypes import POINTER, c_bool, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

SONAME = "libcoplan.so.0"
Callback = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)
_OBJECT, _TEXT, _TEXTS, _ERROR = c_void_p, c_char_p, POINTER(c_char_p), POINTER(c_void_p)

# What each function returns, and then its arguments.
_FUNCTIONS: dict[str, tuple[Any, ...]] = {
    "version": (_TEXT,),
    "faults_count": (c_size_t, _OBJECT),
    "faults_file": (_TEXT, _OBJECT, c_size_t),
    "faults_line": (c_int, _OBJECT, c_size_t),
    "faults_cause": (_TEXT, _OBJECT, c_size_t),
    "faults_is_warning": (c_bool, _OBJECT, c_size_t),
    "faults_text": (_TEXT, _OBJECT),
    "error_code": (c_int, _OBJECT),
    "error_message": (_TEXT, _OBJECT),
    "error_faults": (_OBJECT, _OBJECT),
    "table_rows": (c_size_t, _OBJECT),
    "table_columns": (_TEXTS, _OBJECT),
    "table_numbers": (POINTER(c_double), _OBJECT, _TEXT),
    "table_texts": (_TEXTS, _OBJECT, _TEXT),
    "case_open": (_OBJECT, _TEXT, _ERROR),
    "case_use_study": (c_bool, _OBJECT, _TEXT, _ERROR),
    "case_set": (None, _OBJECT, _TEXT),
    "case_set_cell": (c_bool, _OBJECT, _TEXT, c_size_t, _TEXT, _TEXT, _ERROR),
    "case_undo": (c_bool, _OBJECT),
    "case_check": (_OBJECT, _OBJECT),
    "case_summary": (_TEXT, _OBJECT),
    "case_tables": (_TEXTS, _OBJECT),
    "case_table": (_OBJECT, _OBJECT, _TEXT, _ERROR),
    "progress_event": (c_int, _OBJECT),
    "progress_text": (_TEXT, _OBJECT),
    "progress_seconds": (c_double, _OBJECT),
    "progress_gap": (c_double, _OBJECT),
    "progress_round": (c_int, _OBJECT),
    "options_new": (_OBJECT,),
    "options_set_text": (c_bool, _OBJECT, _TEXT, _TEXT, _ERROR),
    "options_set_number": (c_bool, _OBJECT, _TEXT, c_double, _ERROR),
    "options_set_progress": (None, _OBJECT, Callback, c_void_p),
    "central": (_OBJECT, _OBJECT, _OBJECT, _ERROR),
    "simulate": (_OBJECT, _OBJECT, _OBJECT, _ERROR),
    "evaluate": (_OBJECT, _OBJECT, _TEXT, _OBJECT, _ERROR),
    "result_status": (c_int, _OBJECT),
    "result_objective": (c_double, _OBJECT),
    "result_bound": (c_double, _OBJECT),
    "result_summary": (_TEXT, _OBJECT),
    "result_advice": (_TEXT, _OBJECT),
    "result_warnings": (_OBJECT, _OBJECT),
    "result_json": (_TEXT, _OBJECT),
    "result_folder": (_TEXT, _OBJECT),
    "result_tables": (_TEXTS, _OBJECT),
    "result_table": (_OBJECT, _OBJECT, _TEXT, _ERROR),
    "result_write": (c_bool, _OBJECT, _TEXT, _ERROR),
    **{
        f"{kind}_destroy": (None, _OBJECT)
        for kind in ("faults", "error", "table", "case", "options", "result")
    },
}


def _load() -> ctypes.CDLL:
    """Prefers the library that was installed with this package to the system's."""
    own = Path(__file__).parent / "native" / "lib" / SONAME
    try:
        loaded = ctypes.CDLL(str(own.resolve()) if own.exists() else SONAME)
    except OSError as cause:
        raise ImportError(f"coplan needs {SONAME}, which cannot be loaded: {cause}") from cause
    for name, (returned, *arguments) in _FUNCTIONS.items():
        function = getattr(loaded, f"coplan_{name}")
        function.restype, function.argtypes = returned, arguments
    return loaded


library = _load()


def encode(text: str | os.PathLike[str]) -> bytes:
    encoded = os.fspath(text).encode(errors="surrogateescape")
    if b"\0" in encoded:
        raise ValueError(f"{text!r} holds a null character")
    return encoded


def decode(text: bytes | None) -> str:
    return (text or b"").decode(errors="surrogateescape")


def names(texts: Any) -> list[str]:
    """A list that ends with NULL."""
    listed = (texts[index] for index in itertools.count())
    return [decode(text) for text in itertools.takewhile(lambda text: text is not None, listed)]
