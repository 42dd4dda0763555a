"""Validation: how the laws do on real records, and the papers' numbers beside those computed now."""

import math
from functools import partial

import pandas as pd
import streamlit as st

from gmcore.language import translate
from gmcore.plots.validation import bias_figure
from gmcore.validation import checks, real_records, sources
from pages.shell import ui
from pages.shell.frame import frame
from pages.shell.ui import as_text
from pages.widgets import inputs
from pages.widgets.cards import Card, headline
from pages.widgets.results import Views, show, show_table, tabs


def cards(table: pd.DataFrame) -> list[Card]:
    verdicts = list(table["Verdict"])
    return [
        Card("Agree", str(verdicts.count(checks.AGREES)), "Within the stated tolerance"),
        Card("Known disagreements", str(verdicts.count(checks.KNOWN)), "Held to their known size, and not tuned away"),
        Card("Consistency checks", str(verdicts.count(checks.CONSISTENT)), "A value beside what it was made from"),
        Card("Fail", str(verdicts.count(checks.FAILS)), "The tests hold this at none"),
    ]


def on_real_records() -> None:
    table = real_records.table()
    with st.container(horizontal=True):
        name = inputs.switch("Records of", "flatfile", list(dict.fromkeys(table["Records of"])))
        table = table[table["Records of"] == name]
        measure = inputs.switch("Measure", f"judged_{name[:3].lower()}", list(dict.fromkeys(table["Measure"])))
    rows, is_intensity = table[table["Measure"] == measure], measure == "intensity"
    found = []
    for law, _, count, bias, _, inside in rows[rows["Group"] == real_records.ALL].iloc[:, 2:].itertuples(index=False):
        what = "Recorded less the law" if is_intensity else "Recorded over the law"
        value = f"{bias:+.2f}" if is_intensity else f"{math.exp(bias):.2f} times"
        found.append(Card(law, value, f"{what}\n{count:,} records\n{inside:.0f}% inside its 16–84%"))
    headline(found)
    show(bias_figure(rows, is_intensity), "Bias on real records", f"{real_records.METHOD} {real_records.CREDIT}")


def numbers() -> None:
    with ui.spinner("Computing the papers' numbers…"):
        table = checks.table()
    headline(cards(table))
    if inputs.switch("Show", "verdicts", ["All", "Disagreements"]) != "All":
        table = table[table["Verdict"].isin([checks.KNOWN, checks.FAILS])]
    show_table(table, "Validation", height=560)


def text_table(table: pd.DataFrame) -> None:
    st.table(table.map(as_text).rename(columns=translate), hide_index=True)


def main() -> None:
    frame("Validation")
    on_real_records()
    views: Views = {
        "The papers' numbers": numbers,
        "Real records": lambda: show_table(real_records.table(), "The laws on real records", height=560),
        "Not repeated": partial(text_table, sources.not_repeated()),
        "Corrections to the scans": partial(text_table, sources.corrections()),
        "Provisional": lambda: ui.markdown("\n".join(f"- {as_text(note)}" for note in sources.PROVISIONAL)),
    }
    tabs("validation_view", views)


main()
