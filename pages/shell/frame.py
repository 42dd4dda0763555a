"""The frame around every page: navigation, title, and the way a refusal is shown."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import streamlit as st

import gmcore as gm
from pages.shell.lessons import LESSONS
from pages.shell.navigation import PAGES, Page
from pages.shell.visit import visit

_STYLE = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
_HISTORY = Path(__file__).with_name("history.js").read_text(encoding="utf-8")


def frame(name: str) -> None:
    """Begin a page. Every page calls this first."""
    page, state = PAGES[name], visit()
    state.page, state.cautions = name, ()
    st.set_page_config(f"{name} · gmcore", "〰️", "wide")
    # Pages show the cautions that results carry; the server's log has no use for them.
    warnings.simplefilter("ignore", gm.InputWarning)
    _navigation(name)
    st.title(page.title, anchor=False)
    lesson = next((each for each in LESSONS if each.page == name == st.query_params.get("lesson")), None)
    st.caption(page.lead if lesson is None else f":material/school: {lesson.instructions}")
    state.notices = st.container()
    while state.messages:
        notice(state.messages.pop(0))


def _navigation(name: str) -> None:
    here = f".st-key-navigation > :nth-child({list(PAGES).index(name) + 1})"
    st.html(f"<style>{_STYLE}{here} a {{background: rgba(43,138,214,.18)}} {here} p {{font-weight: 600}}</style>")
    with st.container(key="navigation", horizontal=True, gap=None):
        for other in PAGES.values():
            st.page_link(other.script, label=other.name)
        st.html(f"<script>{_HISTORY}</script>", width="content", unsafe_allow_javascript=True)


def current_page() -> Page:
    return PAGES[visit().page]


def notice(message: str) -> None:
    """A warning at the top of the page, from wherever it arises."""
    (visit().notices or st).warning(as_text(message))


def as_text(text: object) -> str:
    """Text that Markdown shows as it is, whatever a file or a user put in it."""
    escaped = re.sub(r"([\\`*_{}\[\]<>#|~$&!])", r"\\\1", " ".join(str(text).split()))
    # A word joiner keeps addresses from becoming links, and :names: from becoming icons.
    return re.sub(r"(:|@|\bwww)(?=[^\s\d])", "\\1\u2060", escaped)


def as_lines(text: object) -> str:
    """As `as_text`, for a message of several lines."""
    return "  \n".join(map(as_text, str(text).split("\n")))


@contextmanager
def refusals(stop: bool = True) -> Iterator[None]:
    """Show a refusal as a message. With `stop`, the rest of the page, which needs the result, is not drawn."""
    try:
        yield
    except gm.InputError as error:
        st.error(as_lines(error))
        if stop:
            st.stop()
