"""Tables whose text can still be translated."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from gmcore.language import ENGLISH, Message, current, translate

if TYPE_CHECKING:
    import pandas as pd


def table_of(data: Mapping[str, Any] | Sequence[Any], columns: Sequence[str] | None = None) -> pd.DataFrame:
    """As `pd.DataFrame`, which would turn each message among the headings and the cells into plain text.

    `data` holds the columns by their headings, or the rows: each a mapping, or else in the order of `columns`.
    Where no language has been chosen, as in a user's own program, the table is pandas's own.
    """
    import pandas as pd  # it takes long to load, and many programs need no table

    names = None if columns is None else list(columns)
    table = pd.DataFrame(data, columns=names)
    if current.get(None) is None:
        return table
    texts = table.select_dtypes(exclude=["number", "bool", "datetime", "datetimetz"]).columns
    if len(texts):
        table[texts] = pd.DataFrame(data, columns=names, dtype=object)[texts]
    if names is None:
        names = list(data if isinstance(data, Mapping) else dict.fromkeys(name for row in data for name in row))
    return table.set_axis(pd.Index(names, dtype=object), axis="columns")


def with_columns(table: pd.DataFrame, columns: Mapping[str, Any]) -> pd.DataFrame:
    """The table with further columns, or with new values in some."""
    added = table_of({**{name: table[name] for name in table.columns}, **columns})
    return added.set_axis(table.index)


def translated_cells(table: pd.DataFrame) -> pd.DataFrame:
    if current.get() == ENGLISH:
        return table
    shown = table.copy()
    for name in table.select_dtypes(exclude=["number", "bool"]):
        shown[name] = [translate(cell) if isinstance(cell, Message) else cell for cell in table[name]]
    return shown
