"""The frame around every page: language, navigation, title, and the way a refusal is shown."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NoReturn

import streamlit as st

import gmcore as gm
from gmcore import language
from gmcore.language import message, translate
from pages.shell import address, bar, internals, ui
from pages.shell.navigation import PAGES, Page
from pages.shell.ui import as_lines, as_text
from pages.shell.visit import Drawing, reader, visit

_STYLE = Path(__file__).with_name("page.css").read_text(encoding="utf-8") + internals.STYLE


class _HaltError(Exception):
    """The rest of the page cannot be drawn."""


def halt() -> NoReturn:
    """End the page here. Unlike `st.stop`, this lets the frame finish it."""
    raise _HaltError


@contextmanager
def frame(name: str) -> Iterator[None]:
    """Every page is drawn within this. At its end, the address is made from the settings that the page has read."""
    address.arrive(name)
    in_address = _choose_language()
    st.set_page_config(f"{translate(PAGES[name].title)} · gmcore", "〰️", "wide")
    # Pages show the cautions that results carry; the server's log has no use for them.
    warnings.simplefilter("ignore", gm.InputWarning)
    st.html(f"<style>{_STYLE}</style>")
    question = bar.draw(name)
    _draw_top(PAGES[name])
    with suppress(_HaltError):
        yield
    state = visit()
    for text in dict.fromkeys([*state.messages, *state.read.complaints]):
        notice(text)
    state.messages, state.read.complaints = [], []
    address.say_what_lacks()
    address.write(in_address)
    bar.answer(question)


def _draw_top(page: Page) -> None:
    drawing = visit().drawing = Drawing()
    with st.container(key="top", gap=None):
        drawing.toolbar = st.container(horizontal=True, vertical_alignment="center", gap="xsmall")
        drawing.toolbar.title(translate(page.title), anchor=False)
        ui.caption(page.lead)
        drawing.notices = st.container(gap="xsmall")
        drawing.lack = drawing.notices.empty() if reader().address.lacks else None
    if page.lesson and st.query_params.get("lesson") == page.name:  # a link to a lesson that stood on this page
        label, lesson = translate(message("Take the lesson, step by step")), {"lesson": page.lesson}
        drawing.notices.page_link(PAGES["Lessons"].script, label=label, icon=":material/school:", query_params=lesson)


def _choose_language() -> str | None:
    """The visitor's own choice, or else the address's, or else the browser's. This gives it unless it is the last."""
    state = visit()
    preferred = "ja" if (st.context.locale or "").startswith("ja") else language.ENGLISH
    if state.language not in language.LANGUAGES:
        asked = st.query_params.get(address.LANGUAGE, "")
        state.language = asked if asked in language.LANGUAGES else preferred
    language.current.set(state.language)
    return None if state.language == preferred else state.language


def current_page() -> Page:
    return PAGES[visit().page]


def notice(text: str) -> None:
    """A warning at the top of the page, from wherever it arises."""
    (visit().drawing.notices or st).warning(as_text(text))


@contextmanager
def toolbar() -> Iterator[None]:
    """The place beside the title, for downloads and other buttons."""
    with visit().drawing.toolbar or st.container():
        yield


@contextmanager
def refusals(stop: bool = True) -> Iterator[None]:
    """Show a refusal as a message. With `stop`, the rest of the page, which needs the result, is not drawn."""
    try:
        yield
    except gm.InputError as error:
        st.error(as_lines(error))
        if stop:
            halt()
