"""Tables that the user edits, pastes into or uploads. What was typed stays, whatever is refused."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

from gmcore.cautions import example, in_doubt, stand_in
from gmcore.io.tables.columns import Column
from gmcore.language import translate
from gmcore.language.markup import column_heading
from pages.shell.memory import Result
from pages.shell.visit import TableState, visit

Rows = Sequence[Sequence[Any]]


def _rows_left(table: pd.DataFrame, loaded: pd.DataFrame) -> int:
    """How many of a table's rows share more than half of their numbers with a row that it was loaded with."""
    now, before = (each.select_dtypes("number").to_numpy() for each in (table, loaded))
    shared = (now[:, None] == before).sum(axis=2).max(axis=1, initial=0)
    return int((2 * shared > pd.notna(now).sum(axis=1)).sum())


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
        rows, loaded = len(self.table), self._state.loaded
        if not self.is_edited or len(self.table.merge(loaded.drop_duplicates())) == rows:
            return (stand_in(f"The {what} is the built-in one. {remedy}"),)
        kept = _rows_left(self.table, loaded)
        if 2 * kept > rows:
            edited = example(f"The {what} is the built-in one, with your edits.")
            return in_doubt(f"The {what} is still mostly the example's. {remedy}"), edited
        return (in_doubt(f"Of the {rows} rows of the {what}, the example's still make up {kept}."),) if kept else ()

    def receipt(self) -> str:
        """What the table holds, to stand under its uploader."""
        if self._state.is_example and not self.is_edited:
            return "In use: the example, until you load or type your own."
        return f"In use: your table of {len(self.table)} rows."

    def replace(self, rows: Rows, original: object = None, is_example: bool = False) -> None:
        table = pd.DataFrame(list(rows), columns=[column.header for column in self.columns])
        table = table.astype({column.header: float if column.units else object for column in self.columns})
        version = self._state.version + 1 if self.key in visit().tables else 1
        visit().tables[self.key] = TableState(table, table, table, version, original, is_example)

    def draw(self, **options: Sequence[str]) -> None:
        """The editor. `options` gives the choices of a text column by its key."""
        key = self._widget_key
        if key not in st.session_state:  # Streamlit forgets the edits of a table that was off the screen
            self._state.shown = self.table
        looks: dict[str, Any] = {}
        for column in self.columns:
            heading = column_heading(column.header)
            if choices := options.get(column.key):
                looks[column.header] = st.column_config.SelectboxColumn(
                    heading, options=choices, format_func=lambda name: translate(str(name))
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
        if key != self._widget_key:  # the browser still reports those of a table that has been replaced
            return
        edits, rows = st.session_state[key], self._state.shown.to_dict("records")
        for index, changes in edits["edited_rows"].items():
            rows[int(index)] |= changes
        rows = [row for index, row in enumerate(rows) if index not in edits["deleted_rows"]] + edits["added_rows"]
        self._state.current = pd.DataFrame(rows, columns=self.table.columns).astype(self.table.dtypes)

    def read(self, reader: Callable[[pd.DataFrame], Result]) -> Result:
        """What `reader` makes of the table, made again only when the table has changed."""
        state = self._state
        if state.read_from is not self.table:
            state.result, state.read_from = reader(self.table), self.table
        result: Result = state.result
        return result
