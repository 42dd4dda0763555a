"""The frame around every page: language, navigation, title, and the way a refusal is shown."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

import gmcore as gm
from gmcore import language
from gmcore.language import message, translate
from pages.shell import address, bar, ui
from pages.shell.navigation import PAGES, Page
from pages.shell.ui import as_lines, as_text
from pages.shell.visit import visit

_STYLE = Path(__file__).with_name("page.css").read_text(encoding="utf-8")


def frame(name: str) -> None:
    """Begin a page. Every page calls this first."""
    page, state = PAGES[name], visit()
    address.arrive(name)
    _choose_language()
    state.cautions = ()
    st.set_page_config(f"{translate(page.title)} · gmcore", "〰️", "wide")
    # Pages show the cautions that results carry; the server's log has no use for them.
    warnings.simplefilter("ignore", gm.InputWarning)
    st.html(f"<style>{_STYLE}</style>")
    bar.draw(name)
    with st.container(key="top", gap=None):
        state.toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        state.toolbar.title(translate(page.title), anchor=False)
        ui.caption(page.lead)
        state.notices = st.container(gap="xsmall")
    if page.lesson and st.query_params.get("lesson") == name:  # a link to a lesson that stood on this page
        label, lesson = translate(message("Take the lesson, step by step")), {"lesson": page.lesson}
        state.notices.page_link(PAGES["Lessons"].script, label=label, icon=":material/school:", query_params=lesson)
    while state.messages:
        notice(state.messages.pop(0))


def _choose_language() -> None:
    """The visitor's own choice, or else the address's, or else the browser's."""
    state = visit()
    preferred = "ja" if (st.context.locale or "").startswith("ja") else language.ENGLISH
    if state.language not in language.LANGUAGES:
        asked = st.query_params.get(address.LANGUAGE, "")
        state.language = asked if asked in language.LANGUAGES else preferred
    address.write(address.LANGUAGE, state.language, preferred)
    language.current.set(state.language)


def current_page() -> Page:
    return PAGES[visit().page]


def notice(text: str) -> None:
    """A warning at the top of the page, from wherever it arises."""
    (visit().notices or st).warning(as_text(text))


@contextmanager
def toolbar() -> Iterator[None]:
    """The place beside the title, for downloads and other buttons."""
    with visit().toolbar or st.container():
        yield


@contextmanager
def refusals(stop: bool = True) -> Iterator[None]:
    """Show a refusal as a message. With `stop`, the rest of the page, which needs the result, is not drawn."""
    try:
        yield
    except gm.InputError as error:
        st.error(as_lines(error))
        if stop:
            st.stop()
