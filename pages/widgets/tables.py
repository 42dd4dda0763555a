"""Tables that the user edits, pastes into or uploads. What was typed stays, whatever is refused."""

from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.io.sources import File
from gmcore.io.tables.columns import Column
from pages.shell.frame import as_text
from pages.shell.memory import Result


class Editor:
    """A table kept under `key` for the whole visit, even while it is not on the screen."""

    def __init__(self, key: str, columns: Sequence[Column], first: Callable[[], Sequence[Sequence[Any]]]) -> None:
        self.key, self.columns = key, columns
        self.state: dict[str, Any] = st.session_state.setdefault(f"_table-{key}", {"version": 0})
        if "shown" not in self.state:
            self.replace(first())

    @property
    def table(self) -> pd.DataFrame:
        table: pd.DataFrame = self.state["current"]
        return table

    def replace(self, rows: Sequence[Sequence[Any]]) -> None:
        table = pd.DataFrame(list(rows), columns=[column.header for column in self.columns])
        table = table.astype({column.header: float if column.units else object for column in self.columns})
        self.state.update(shown=table, current=table, version=self.state["version"] + 1)

    def draw(self, **options: Sequence[str]) -> None:
        """The editor. `options` gives the choices of a text column by its key."""
        key = f"table-{self.key}-{self.state['version']}"
        if key not in st.session_state:  # Streamlit forgets the edits of a table that was off the screen
            self.state["shown"] = self.table
        looks: dict[str, Any] = {}
        for column in self.columns:
            kind = st.column_config.NumberColumn(format="%.7g") if column.units else st.column_config.TextColumn()
            choices = options.get(column.key)
            looks[column.header] = st.column_config.SelectboxColumn(options=choices) if choices else kind
        st.data_editor(
            self.state["shown"], key=key, num_rows="dynamic", hide_index=True, column_config=looks, placeholder="",
            on_change=self._apply, args=(key,),
        )  # fmt: skip

    def _apply(self, key: str) -> None:
        """Take the edits before the page runs, since the results stand above the table."""
        edits, rows = st.session_state[key], self.state["shown"].to_dict("records")
        for index, changes in edits["edited_rows"].items():
            rows[int(index)] |= changes
        rows = [row for index, row in enumerate(rows) if index not in edits["deleted_rows"]] + edits["added_rows"]
        self.state["current"] = pd.DataFrame(rows, columns=self.table.columns).astype(self.table.dtypes)

    def read(self, reader: Callable[[pd.DataFrame], Result]) -> Result:
        """What `reader` makes of the table, made again only when the table has changed."""
        if self.state.get("read_from") is not self.table:
            self.state.update(result=reader(self.table), read_from=self.table)
        result: Result = self.state["result"]
        return result


def take_files(
    label: str, key: str, take: Callable[[File], object], help: str | None = None, many: bool = False
) -> None:
    """An uploader that hands each file to `take` once. A refusal is shown, and changes nothing."""
    state: dict[str, Any] = st.session_state.setdefault(f"_files-{key}", {"version": 0, "faults": []})
    widget = f"files-{key}-{state['version']}"

    def uploaded() -> None:
        state.update(version=state["version"] + 1, faults=[])
        given = st.session_state[widget]
        for file in given if many else filter(None, [given]):
            try:
                take(File(file.name, file.getvalue()))
            except gm.InputError as error:
                state["faults"].append(str(error))

    st.file_uploader(label, accept_multiple_files=many, key=widget, on_change=uploaded, help=help)
    for fault in state["faults"][:5]:
        st.error(as_text(fault))
