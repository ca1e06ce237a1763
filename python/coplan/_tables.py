"""The library's tables as data frames, and values as the texts of cells."""

import numbers
from typing import Any

import numpy
import pandas

from ._library import decode, encode, library, names


def take_frame(table: int) -> pandas.DataFrame:
    """Copies a table, and destroys it."""
    try:
        rows = library.coplan_table_rows(table)
        columns: dict[str, Any] = {}
        for name in names(library.coplan_table_columns(table)):
            if texts := library.coplan_table_texts(table, encode(name)):
                columns[name] = pandas.Series([decode(text) for text in texts[:rows]], dtype=object)
            else:
                values = library.coplan_table_numbers(table, encode(name))
                columns[name] = pandas.Series(values[:rows] if rows else [], dtype=float)
        return pandas.DataFrame(columns)
    finally:
        library.coplan_table_destroy(table)


def cell_text(value: object) -> str:
    """A fraction gets an exponent, so that 1.125 cannot pass for a group of thousands."""
    if isinstance(value, bool | numpy.bool_):
        return "yes" if value else "no"
    if pandas.isna(value):
        return ""
    if not isinstance(value, numbers.Real):
        return str(value)
    number = float(value)
    return f"{number:.0f}" if number.is_integer() else f"{number:.17e}"
