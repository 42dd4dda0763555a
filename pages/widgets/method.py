"""A page's last tab: the sections Method, Source and Limits of its chapters in the manual."""

import re
from pathlib import Path

import streamlit as st

from gmcore.language import ENGLISH, current, translations
from pages.shell.frame import current_page

_DOCS = Path(__file__).parents[2] / "docs"


def paragraphs(name: str) -> list[str]:
    """Of a chapter's title and those sections, without their links. Each is a message of the manual's catalogue."""
    chapter = (_DOCS / f"{name}.md").read_text(encoding="utf-8")
    sections = re.findall(r"^## (?:Method|Source|Limits)\n.*?(?=^## |\Z)", chapter, re.MULTILINE | re.DOTALL)
    text = chapter.partition("\n")[0] + "\n\n" + "".join(sections)
    return re.sub(r"\[([^\]]+)\]\([\w-]+\.md[^)]*\)", r"\1", text).strip().split("\n\n")


def method() -> None:
    known = {} if current.get() == ENGLISH else translations(f"manual.{current.get()}")
    for name in current_page().doc:
        text = "\n\n".join(known.get(paragraph) or paragraph for paragraph in paragraphs(name))
        st.markdown(re.sub(r"^#", "###", text, flags=re.MULTILINE), width=900)
