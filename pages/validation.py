"""Validation: each number that the papers print, beside the one computed now."""

import streamlit as st

from gmcore.validation import checks, sources
from pages.shell.frame import as_text, frame
from pages.widgets import inputs
from pages.widgets.results import headline, show_table, tabs

frame("Validation")

with st.spinner("Computing the papers' numbers…"):
    table = checks.table()
verdicts = list(table["Verdict"])
headline(
    ("Agree", str(verdicts.count("agrees")), "Within the stated tolerance"),
    ("Known disagreements", str(verdicts.count("known disagreement")), "Shown, and not tuned away"),
    ("Fail", str(verdicts.count("FAILS")), "The tests hold this at none"),
)


def numbers() -> None:
    every = inputs.switch("Show", "verdicts", ["All", "Disagreements"]) == "All"
    show_table(table if every else table[table["Verdict"] != "agrees"], "Validation", height=560)


tabs(
    "validation_view",
    {
        "The papers' numbers": numbers,
        "Corrections to the scans": lambda: st.table(sources.corrections().map(as_text), hide_index=True),
        "Provisional": lambda: st.markdown("\n".join(f"- {as_text(note)}" for note in sources.PROVISIONAL)),
    },
)
