"""The settings in the page's address, so that a link reopens the case.

Streamlit can bind an input to the address, but it writes an option's label as shown, which differs by language. Here
the address is read once, on arriving at a page. After that each input writes its value into it.
"""

import streamlit as st

from pages.shell.visit import visit

LANGUAGE = "lang"
_RETURNED = "returned"  # bar.js adds this to the address after Back or Forward


def arrive(page: str) -> None:
    """Note what the address asks for, if the visitor has just come to the page."""
    state, has_returned = visit(), _RETURNED in st.query_params
    if has_returned:
        del st.query_params[_RETURNED]
        state.asked |= {key: [] for key in state.linked[page]}  # what the address lacks had its usual value
    if has_returned or page != state.page:
        state.told.clear()
        state.forget_refusals()
        for key in st.query_params:
            state.asked[key] = st.query_params.get_all(key)
            state.newly_set.pop(key, None)
    state.page = page


def take(key: str) -> list[str] | None:
    """What the address asked of an input, once: nothing in the list for its usual value, and None if it did not ask."""
    visit().linked[visit().page].add(key)
    return visit().asked.pop(key, None)


def write(key: str, value: object, usual: object) -> None:
    """Put an input's value into the address, or take it out if it is the usual one."""
    texts = [] if value == usual or value is None else _texts(value)
    if texts == st.query_params.get_all(key):
        return
    if texts:
        st.query_params[key] = texts
    else:
        del st.query_params[key]


def _texts(value: object) -> list[str]:
    if isinstance(value, list):
        return [str(each) for each in value] or [""]
    if isinstance(value, bool):
        return [str(value).lower()]
    return [repr(float(value)).removesuffix(".0") if isinstance(value, float) else str(value)]


def has_settings() -> bool:
    return any(key != LANGUAGE for key in st.query_params)
