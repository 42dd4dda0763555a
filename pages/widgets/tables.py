"""Tables that the user edits, pastes into or uploads. What was typed stays, whatever is refused."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from gmcore.cautions import example, in_doubt, stand_in
from gmcore.io.tables.columns import Column
from gmcore.language import message, translate, wording
from pages.shell.memory import Result
from pages.shell.visit import TableState, visit

Rows = Sequence[Sequence[Any]]


class Editor:
    """A table kept under `key` for the whole visit, even while it is not on the screen. It begins as an example."""

    def __init__(self, key: str, columns: Sequence[Column], example: Callable[[], Rows]) -> None:
        self.key, self.columns = key, columns
        if key not in visit().tables:
            self.replace(example(), is_example=True)

    @property
    def _state(self) -> TableState:
        return visit().tables[self.key]

    @property
    def _widget_key(self) -> str:
        return f"table-{self.key}-{self._state.version}"

    @property
    def table(self) -> pd.DataFrame:
        return self._state.current

    @property
    def original(self) -> Any:
        """What the rows were loaded from, which knows more than they do; None if they were typed or are the example."""
        return self._state.original

    @property
    def is_edited(self) -> bool:
        return self.table is not self._state.loaded and not self.table.equals(self._state.loaded)

    def stamp(self, what: str, remedy: str) -> tuple[str, ...]:
        """The caution on a result while this table, which stands for the user's own `what`, still holds an example."""
        if not self._state.is_example:
            return ()
        rows, counts = len(self.table), self.table.select_dtypes("number").count(axis="columns").tolist()
        untyped = [len(each) for each in self._state.untyped]
        if not self.is_edited or (untyped == counts and all(untyped)):
            return (stand_in(message("The {what} is the built-in one. {remedy}", what=what, remedy=remedy)),)
        kept = sum(2 * left > count for left, count in zip(untyped, counts, strict=False))
        if 2 * kept > rows:
            edited = example(message("The {what} is the built-in one, with your edits.", what=what))
            return in_doubt(
                "example-rows", "The {what} is still mostly the example's. {remedy}", what=what, remedy=remedy
            ), edited
        return (
            (
                in_doubt(
                    "example-rows",
                    "Of the {rows} rows of the {what}, the example's still make up {kept}.",
                    rows=rows,
                    what=what,
                    kept=kept,
                ),
            )
            if kept
            else ()
        )

    def keeps(self, header: str, rows: slice) -> bool:
        """Whether any of these rows still has, in a column, the number that it was loaded with."""
        return any(header in columns for columns in self._state.untyped[rows])

    def receipt(self) -> str:
        """What the table holds, to stand under its uploader."""
        if self._state.is_example and not self.is_edited:
            return message("In use: the example, until you load or type your own.")
        return message("In use: your table of {count} rows.", count=len(self.table))

    def replace(self, rows: Rows, original: object = None, is_example: bool = False) -> None:
        table = pd.DataFrame(list(rows), columns=[column.header for column in self.columns])
        table = table.astype({column.header: float if column.units else object for column in self.columns})
        version = self._state.version + 1 if self.key in visit().tables else 1
        numbers = table.select_dtypes("number").notna()
        untyped = [set(numbers.columns[row]) for row in numbers.to_numpy()]
        visit().tables[self.key] = TableState(
            table, table, table, version, original, is_example, untyped=untyped, untyped_as_shown=untyped
        )

    def draw(self, **options: Sequence[str]) -> None:
        """The editor. `options` gives the choices of a text column by its key."""
        key = self._widget_key
        if key not in st.session_state:  # Streamlit forgets the edits of a table that was off the screen
            self._state.shown, self._state.untyped_as_shown = self.table, self._state.untyped
        looks: dict[str, Any] = {}
        for column in self.columns:
            heading = translate(column.header)
            if choices := options.get(column.key):
                looks[column.header] = st.column_config.SelectboxColumn(
                    heading, options=choices, format_func=lambda name: translate(wording(name))
                )
            elif column.units:
                looks[column.header] = st.column_config.NumberColumn(heading, format="%.7g")
            else:
                looks[column.header] = st.column_config.TextColumn(heading)
        st.data_editor(
            self._state.shown,
            key=key,
            num_rows="dynamic",
            hide_index=True,
            column_config=looks,
            placeholder="",
            on_change=self._apply,
            args=(key,),
        )

    def _apply(self, key: str) -> None:
        """Take the edits before the page runs, since the results stand above the table."""
        if key == self._widget_key:  # the browser still reports those of a table that has been replaced
            self._state.apply(st.session_state[key])

    def read(self, reader: Callable[[pd.DataFrame], Result]) -> Result:
        """What `reader` makes of the table, made again only when the table has changed."""
        state = self._state
        if state.read_from is not self.table:
            state.result, state.read_from = reader(self.table), self.table
        result: Result = state.result
        return result
