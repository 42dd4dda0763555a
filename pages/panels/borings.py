"""The visitor's borings: one in a table to edit, and any number from files."""

import streamlit as st

import gmcore as gm
from gmcore.attenuation import Boring
from gmcore.examples.maps import SOFT_BORING
from gmcore.ground.files import BLOWS, DEPTH, SOIL
from gmcore.io.sources import File
from pages.widgets.tables import Editor, take_files

_HELP = "Japan's standard boring XML, or a table with Depth (m) and N; for maps also Boring, Latitude and Longitude."
_MAX_BORINGS = 20_000


def _rows(boring: Boring) -> list[tuple[float, float, str | None]]:
    return list(zip(boring.bottoms, boring.blows, boring.soils or [None] * len(boring.blows), strict=True))


def editor() -> Editor:
    return Editor("boring", (DEPTH, BLOWS, SOIL), lambda: _rows(SOFT_BORING))


def typed() -> Boring:
    """The boring in the table."""
    return editor().read(gm.attenuation.read_borings)[0]


def uploaded() -> dict[str, Boring]:
    borings: dict[str, Boring] = st.session_state.setdefault("_borings", {})
    return borings


def uploader() -> None:
    """Take in borings. The first of each file goes into the table."""

    def take(file: File) -> None:
        found = gm.attenuation.read_borings(file)
        if len(found) + len(uploaded()) > _MAX_BORINGS:
            raise gm.InputError(f"{file.name}: a visit holds at most {_MAX_BORINGS:,} borings.")
        for boring in found:
            clash = uploaded().get(boring.name, boring) != boring
            uploaded()[f"{boring.name} ({file.name})" if clash else boring.name] = boring
        editor().replace(_rows(found[0]))

    take_files("Add borings", "borings", take, _HELP, many=True)
    if uploaded():
        st.button(f"Clear the borings ({len(uploaded())})", on_click=uploaded().clear)


def edit() -> None:
    """The table, and a way to load any uploaded boring into it."""
    if len(uploaded()) > 1:

        def load() -> None:
            if boring := uploaded().get(st.session_state["boring"]):
                editor().replace(_rows(boring))

        st.selectbox("Load an uploaded boring", list(uploaded()), None, key="boring", on_change=load)
    editor().draw()
    st.caption(
        "Type, or paste from a spreadsheet. Each count holds from the row above down to its depth. The first "
        "log is synthetic."
    )
