"""The bar at the top of every page: the menus, the link's button and the language. bar.js draws it."""

from html import escape
from pathlib import Path
from typing import Any

import streamlit as st

from gmcore.language import LANGUAGES, message, translate
from pages.shell import internals
from pages.shell.navigation import MENUS, PAGES
from pages.shell.visit import visit

_KEY = "bar"
_SCRIPT = internals.HISTORY + Path(__file__).with_name("bar.js").read_text(encoding="utf-8")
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
    state.hear_all()
    state.browser.forget()  # the browser holds each choice by its label


def draw(here: str) -> str:
    """`here` is the name of the page that is being drawn. This gives the browser's last question, for `answer`."""
    if st.context.url is None:  # no browser: AppTest and Streamlit's agent API can follow only its own links
        for page in PAGES.values():
            st.page_link(page.script, label=translate(page.menu))
        return ""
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
        "projects": len(visit().opened_projects),
    }
    heard: dict[str, Any] = {
        "on_page_change": lambda: None,
        "on_language_change": _switch_language,
        "on_question_change": lambda: None,
    }
    clicks = _mount(key=_KEY, data=given, default={"question": ""}, **heard)
    if clicks.get("page") in PAGES:
        st.switch_page(PAGES[clicks["page"]].script)
    return str(clicks.get("question") or "")


def answer(question: str) -> None:
    """Tell the browser that the page now shows all that was typed before it asked. A download waits for that."""
    if question:
        st.html(f'<span class="answered" data-to="{escape(question)}"></span>')
