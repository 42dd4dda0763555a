"""Uploaders that hand their files on once, and then empty their box."""

from collections.abc import Callable, Sequence

import streamlit as st

import gmcore as gm
from gmcore.io.sources import File
from pages.shell.frame import as_text
from pages.shell.visit import visit
from pages.widgets import inputs

_FAULTS_IN_VIEW = 5


def drop_box(label: str, key: str, take: Callable[[list[File]], object], help: str | None, many: bool = True) -> None:
    """An uploader that hands all that was dropped in it to `take`."""
    state = visit().uploaders[key]
    widget = f"files-{key}-{state.version}"

    def uploaded() -> None:
        state.version += 1  # a new key empties the box, and Streamlit lets go of the files
        given = inputs.value(widget)
        take([File(file.name, file.getvalue()) for file in (given if many else [given]) if file])

    st.file_uploader(label, accept_multiple_files=many, key=widget, on_change=uploaded, help=help)


def take_files(
    label: str, key: str, take: Callable[[File], object], help: str | None = None, many: bool = False
) -> None:
    """An uploader that hands each file to `take`. A refusal is shown, and changes nothing."""
    state = visit().uploaders[key]

    def take_each(files: list[File]) -> None:
        state.faults = []
        for file in files:
            try:
                take(file)
            except gm.InputError as error:
                state.faults.append(str(error))

    drop_box(label, key, take_each, help, many)
    show_faults(state.faults)


def show_faults(faults: Sequence[str]) -> None:
    for fault in faults[:_FAULTS_IN_VIEW]:
        st.error(as_text(fault))
    if more := faults[_FAULTS_IN_VIEW:]:
        with st.expander(f"{len(more)} more files were refused"):
            st.text("\n".join(more[:200]))
