"""The bar at the top of every page: the menus, the link's button and the language. bar.js draws it."""

from pathlib import Path

import streamlit as st

from gmcore.language import LANGUAGES, message, translate
from pages.shell.navigation import MENUS, PAGES
from pages.shell.visit import visit

_KEY = "bar"
_SCRIPT = Path(__file__).with_name("bar.js").read_text(encoding="utf-8")
_mount = st.components.v2.component("gmcore_bar", js=_SCRIPT, isolate_styles=False)


def _link(name: str, here: str) -> dict[str, object]:
    page = PAGES[name]
    texts = {"label": translate(page.menu), "second": translate(page.known_as)}
    return {"name": name, "address": page.address, "current": name == here, **texts}


def _other_language() -> str:
    return next(code for code in LANGUAGES if code != visit().language)


def _switch_language() -> None:
    state = visit()
    state.language = _other_language()
    state.told.clear()  # the browser holds each choice by its label


def draw(here: str) -> None:
    """`here` is the name of the page that is being drawn."""
    if st.context.url is None:  # no browser: AppTest and Streamlit's agent API can follow only its own links
        for page in PAGES.values():
            st.page_link(page.script, label=translate(page.menu))
        return
    given = {
        "menus": [
            {"title": translate(title), "links": [_link(name, here) for name in names]}
            for title, names in MENUS.items()
        ],
        "language": visit().language,
        "other": LANGUAGES[_other_language()],
        "copy": translate(message("Copy link")),
        "copied": translate(message("Copied")),
        "unsaved": visit().has_unsaved_work,
    }
    clicks = _mount(key=_KEY, data=given, on_page_change=lambda: None, on_language_change=_switch_language)
    if clicks.get("page") in PAGES:
        st.switch_page(PAGES[clicks["page"]].script)
