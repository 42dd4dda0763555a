"""Validation: the papers' numbers beside those computed now, and what cannot be repeated."""

from functools import partial

import pandas as pd
import streamlit as st

from gmcore.validation import checks, sources
from pages.shell.frame import as_text, frame
from pages.widgets import inputs
from pages.widgets.cards import Card, headline
from pages.widgets.results import Views, show_table, tabs


def cards(table: pd.DataFrame) -> list[Card]:
    verdicts = list(table["Verdict"])
    return [
        Card("Agree", str(verdicts.count(checks.AGREES)), "Within the stated tolerance"),
        Card("Known disagreements", str(verdicts.count(checks.KNOWN)), "Held to their known size, and not tuned away"),
        Card("Consistency checks", str(verdicts.count(checks.CONSISTENT)), "A value beside what it was made from"),
        Card("Fail", str(verdicts.count(checks.FAILS)), "The tests hold this at none"),
    ]


def numbers(table: pd.DataFrame) -> None:
    if inputs.switch("Show", "verdicts", ["All", "Disagreements"]) != "All":
        table = table[table["Verdict"].isin([checks.KNOWN, checks.FAILS])]
    show_table(table, "Validation", height=560)


def text_table(table: pd.DataFrame) -> None:
    st.table(table.map(as_text), hide_index=True)


def main() -> None:
    frame("Validation")
    with st.spinner("Computing the papers' numbers…"):
        table = checks.table()
    headline(cards(table))
    views: Views = {
        "The papers' numbers": partial(numbers, table),
        "Not repeated": partial(text_table, sources.not_repeated()),
        "Corrections to the scans": partial(text_table, sources.corrections()),
        "Provisional": lambda: st.markdown("\n".join(f"- {as_text(note)}" for note in sources.PROVISIONAL)),
    }
    tabs("validation_view", views)


main()
