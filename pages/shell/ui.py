"""Streamlit's elements that show text, in the visitor's language. Pages use these in place of Streamlit's own."""

import re
from collections.abc import Callable
from typing import Any, ParamSpec, TypeVar

import streamlit as st

from gmcore.language import translate, wording

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _translating(element: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """The element, with its first argument, its help and its placeholder translated."""

    def shown(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
        given: list[Any] = list(args)
        options: dict[str, Any] = dict(kwargs)
        for name in ("help", "placeholder"):
            if options.get(name):
                options[name] = translate(options[name])
        given[0] = translate(given[0])
        return element(*given, **options)

    return shown


button = _translating(st.button)
caption = _translating(st.caption)
error = _translating(st.error)
expander = _translating(st.expander)
file_uploader = _translating(st.file_uploader)
form_submit_button = _translating(st.form_submit_button)
info = _translating(st.info)
markdown = _translating(st.markdown)
popover = _translating(st.popover)
spinner = _translating(st.spinner)
subheader = _translating(st.subheader)
success = _translating(st.success)
text = _translating(st.text)
toast = _translating(st.toast)
warning = _translating(st.warning)
# These have several signatures each, which a wrapper cannot keep.
multiselect: Callable[..., Any] = _translating(st.multiselect)
segmented_control: Callable[..., Any] = _translating(st.segmented_control)
number_input: Callable[..., Any] = _translating(st.number_input)
selectbox: Callable[..., Any] = _translating(st.selectbox)
text_input: Callable[..., Any] = _translating(st.text_input)
toggle = _translating(st.toggle)


def as_text(text: object) -> str:
    """Translated text that Markdown shows as it is, whatever a file or a user put in it."""
    escaped = re.sub(r"([\\`*_{}\[\]<>#|~$&!])", r"\\\1", " ".join(translate(wording(text)).split()))
    # A word joiner keeps addresses from becoming links, and :names: from becoming icons.
    return re.sub(r"(:|@|\bwww)(?=[^\s\d])", "\\1\u2060", escaped)


def as_lines(text: object) -> str:
    """As `as_text`, for a message of several lines."""
    return "  \n".join(map(as_text, translate(wording(text)).split("\n")))
