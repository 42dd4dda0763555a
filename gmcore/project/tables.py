"""Tables that the user loads or types into. What was loaded stays beside the edits."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeVar

import pandas as pd

from gmcore.cautions import example, in_doubt, stand_in
from gmcore.io.tables.columns import Column
from gmcore.language import message

Result = TypeVar("Result")
Rows = Sequence[Sequence[Any]]


@dataclass(frozen=True, eq=False)
class Table:
    """A table as it was `loaded`, and with the `current` edits. `cautions` hold of the loaded rows.

    `untyped` has, for each current row, the columns whose number is still the loaded one, never typed over.
    """

    loaded: pd.DataFrame
    current: pd.DataFrame
    untyped: tuple[frozenset[str], ...]
    is_example: bool = False
    cautions: tuple[str, ...] = ()

    @classmethod
    def of(
        cls, columns: Sequence[Column], rows: Rows, is_example: bool = False, cautions: tuple[str, ...] = ()
    ) -> "Table":
        table = pd.DataFrame(list(rows), columns=[column.header for column in columns])
        table = table.astype({column.header: float if column.units else object for column in columns})
        numbers = table.select_dtypes("number").notna()
        untyped = tuple(frozenset(numbers.columns[row]) for row in numbers.to_numpy())
        return cls(table, table, untyped, is_example, cautions)

    def edited(self, edits: Mapping[str, Any]) -> "Table":
        """With `edited_rows` (changes by row and header), `deleted_rows` and `added_rows`."""
        rows, untyped = self.current.to_dict("records"), list(self.untyped)
        for index, changes in edits.get("edited_rows", {}).items():
            rows[int(index)] |= changes
            untyped[int(index)] = untyped[int(index)].difference(changes)
        staying = [index for index in range(len(rows)) if index not in edits.get("deleted_rows", ())]
        added = edits.get("added_rows", [])
        table = pd.DataFrame([rows[index] for index in staying] + added, columns=self.current.columns)
        left = (*(untyped[index] for index in staying), *(frozenset[str]() for _ in added))
        return replace(self, current=table.astype(self.current.dtypes), untyped=left)

    @cached_property
    def is_edited(self) -> bool:
        return self.current is not self.loaded and not self.current.equals(self.loaded)

    @cached_property
    def _results(self) -> dict[object, Any]:
        return {}

    def read(self, reader: Callable[[pd.DataFrame], Result]) -> Result:
        """What `reader` makes of the current rows, made once."""
        if reader not in self._results:
            self._results[reader] = reader(self.current)
        result: Result = self._results[reader]
        return result

    def keeps(self, header: str, rows: slice) -> bool:
        """Whether any of these rows still has, in a column, the number that it was loaded with."""
        return any(header in columns for columns in self.untyped[rows])

    def stamp(self, what: str, remedy: str) -> tuple[str, ...]:
        """The caution on a result while this table, which stands for the user's own `what`, still holds an example."""
        if not self.is_example:
            return ()
        built_in = stand_in(message("The {what} is the built-in one. {remedy}", what=what, remedy=remedy))
        if not self.is_edited:
            return (built_in,)
        rows, counts = len(self.current), self.current.select_dtypes("number").count(axis="columns").tolist()
        untyped = [len(each) for each in self.untyped]
        if untyped == counts and all(untyped):
            return (built_in,)
        kept = sum(2 * left > count for left, count in zip(untyped, counts, strict=False))
        if 2 * kept > rows:
            mostly = in_doubt(
                "example-rows", "The {what} is still mostly the example's. {remedy}", what=what, remedy=remedy
            )
            return mostly, example(message("The {what} is the built-in one, with your edits.", what=what))
        partly = message(
            "Of the {rows} rows of the {what}, the example's still make up {kept}.", rows=rows, what=what, kept=kept
        )
        return (in_doubt("example-rows", partly),) if kept else ()

    def receipt(self) -> str:
        """What it holds, to stand under its uploader."""
        if self.is_example and not self.is_edited:
            return message("In use: the example, until you load or type your own.")
        return message("In use: your table of {count} {count:row|rows}.", count=len(self.current))
