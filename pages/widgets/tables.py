"""Tables that the user edits or pastes into. What was typed stays, whatever is refused."""

from collections.abc import Sequence
from typing import Any

import streamlit as st

from gmcore.language import translate, wording
from gmcore.project.cases.sheets import Sheet
from pages.shell.visit import EditorState, reader, study, visit


def _looks(sheet: Sheet, options: dict[str, Sequence[str]]) -> dict[str, Any]:
    looks: dict[str, Any] = {}
    for column in sheet.columns:
        heading = translate(column.header)
        if choices := options.get(column.key):
            looks[column.header] = st.column_config.SelectboxColumn(
                heading, options=choices, format_func=lambda name: translate(wording(name))
            )
        elif column.units:
            looks[column.header] = st.column_config.NumberColumn(heading, format="%.7g")
        else:
            looks[column.header] = st.column_config.TextColumn(heading)
    return looks


def edit(sheet: Sheet, **options: Sequence[str]) -> None:
    """The editor of a table. `options` gives the choices of a text column by its key."""
    table, browser = sheet.table(reader()), visit().browser
    state = browser.editors.get(sheet.key)
    # Streamlit forgets the edits of a table that was off the screen.
    if state is None or state.made is not table or state.key not in st.session_state:
        browser.versions["tables"] += 1
        state = browser.editors[sheet.key] = EditorState(table, table, f"table-{browser.versions['tables']}")

    def edited() -> None:
        """Take the edits before the page runs, since the results stand above the table."""
        is_present = browser.editors.get(sheet.key) is state and sheet.table(reader()) is state.made
        if is_present:  # the browser still reports the edits of a table that has been replaced
            state.made = study().tables[sheet.key] = state.shown.edited(st.session_state[state.key])

    look: dict[str, Any] = {"num_rows": "dynamic", "hide_index": True, "placeholder": ""}
    st.data_editor(state.shown.current, key=state.key, column_config=_looks(sheet, options), on_change=edited, **look)
