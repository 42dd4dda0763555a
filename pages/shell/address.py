"""The settings in the page's address, so that a link reopens the case.

Streamlit can bind an input to the address, but it writes an option's label as shown, which differs by language. Here
the address is read once, on arriving at a page, and written from the page's settings at the end of each run.
"""

import streamlit as st

from gmcore.language import join, message
from gmcore.project.settings import NEEDS, OWN_DATA, Address, Reader
from pages.shell.ui import as_text
from pages.shell.visit import visit

LANGUAGE = "lang"
LESSON = "lesson"  # the only setting that a link from one page to another holds
_RETURNED = "returned"  # internals/history.js adds this to the address after Back or Forward
_CURRENT = "1"  # its value, unless the address is from before a project was opened


def _query() -> dict[str, list[str]]:
    return {key: st.query_params.get_all(key) for key in st.query_params}


def arrive(page: str) -> None:
    """Begin a run with a reader of its own. If the visitor has just come to the page, it follows the address."""
    state, query = visit(), _query()
    state.hear_all()
    address, returned = state.read.address, query.pop(_RETURNED, None)
    if returned or page != state.page:
        query.pop(LANGUAGE, None)
        if state.opened_projects and returned != [_CURRENT]:  # Back arrives once unmarked, before it does with a mark
            query, returned = {key: texts for key, texts in query.items() if key == LESSON}, None
        address = Address.of(query, bool(returned))
        if not state.page:
            state.link_lacked = address.lacks
        address.lacks = [
            kind for kind in address.lacks if kind in state.link_lacked
        ]  # other addresses are the visitor's own
        state.browser.forget()
        state.forget_refusals()
    state.messages += state.read.complaints  # those of callbacks
    state.read = Reader(state.study, page, address)


def say_what_lacks() -> None:
    """Tell the reader of a link which of its sender's own data the answer is without, until they load such data."""
    state = visit()
    needs = state.read.settings().needs
    if state.drawing.lack and (lacking := [kind for kind in state.read.address.lacks if kind not in needs]):
        text = message(
            "The sender's page used their own {things}, which a link cannot hold, so these may not be their numbers. "
            "Load the same, or ask for their project's file.",
            things=join(", ", (OWN_DATA[kind] for kind in lacking)),
        )
        state.drawing.lack.error(as_text(text), icon=":material/link_off:")


def write(language: str | None) -> None:
    """End a run. What the address asked and nothing has read yet stays in it, and so does what it lacks."""
    read = visit().read
    settings, address = read.settings(), read.address
    address.lacks = [kind for kind in address.lacks if kind not in settings.needs]
    address.has_returned = False
    query = ({LANGUAGE: [language]} if language else {}) | settings.address() | address.asked
    if address.lacks:
        query[NEEDS] = [*settings.needs, *address.lacks]
    if query != _query():
        st.query_params.from_dict(query)
