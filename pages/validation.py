"""Validation: how the laws do on real records, and the papers' numbers beside those computed now."""

import math
from functools import partial

import pandas as pd
import streamlit as st

from gmcore.language import message, term, translate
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
        Card(
            message("Agree"),
            str(verdicts.count(checks.AGREES)),
            message("Independent, and within the stated tolerance"),
        ),
        Card(
            message("Transcriptions"),
            str(verdicts.count(checks.TRANSCRIBED)),
            message("A formula beside the paper's own values of it"),
        ),
        Card(
            message("Known disagreements"),
            str(verdicts.count(checks.KNOWN)),
            message("Held to their known size, and not tuned away"),
        ),
        Card(
            message("Consistency checks"),
            str(verdicts.count(checks.CONSISTENT)),
            message("A value beside what it was made from"),
        ),
        Card(message("Fail"), str(verdicts.count(checks.FAILS)), message("The tests hold this at none")),
    ]


def on_real_records() -> None:
    table = real_records.table()
    with st.container(horizontal=True):
        name = inputs.switch(message("Records of"), "flatfile", list(dict.fromkeys(table["Records of"])))
        table = table[table["Records of"] == name]
        measure = inputs.switch(message("Measure"), f"judged_{name[:3].lower()}", list(dict.fromkeys(table["Measure"])))
    rows, is_intensity = table[table["Measure"] == measure], measure == "intensity"
    found = []
    for law, _, count, bias, _, inside in rows[rows["Group"] == real_records.ALL].iloc[:, 2:].itertuples(index=False):
        what = message("Recorded less the law") if is_intensity else message("Recorded over the law")
        value = f"{bias:+.2f}" if is_intensity else message("{bias:.2f} times", bias=math.exp(bias))
        found.append(
            Card(
                law,
                value,
                message(
                    "{what}\n{count:,} records\n{inside:.0f}% inside its 16–84%", what=what, count=count, inside=inside
                ),
            )
        )
    headline(found)
    show(
        bias_figure(rows, is_intensity),
        message("Bias on real records"),
        message("{method} {credit}", method=real_records.METHOD, credit=real_records.CREDIT),
    )


def numbers() -> None:
    with ui.spinner(message("Computing the papers' numbers…")):
        table = checks.table()
    headline(cards(table))
    if inputs.switch(message("Show"), "verdicts", [message("All"), message("Disagreements")]) != "All":
        table = table[table["Verdict"].isin([checks.KNOWN, checks.FAILS])]
    show_table(table, message("Validation"), height=560)


def text_table(table: pd.DataFrame) -> None:
    st.table(table.map(as_text).rename(columns=lambda name: translate(term(name))), hide_index=True)


def main() -> None:
    on_real_records()
    views: Views = {
        message("The papers' numbers"): numbers,
        message("Real records"): lambda: show_table(
            real_records.table(), message("The laws on real records"), height=560
        ),
        message("Not repeated"): partial(text_table, sources.not_repeated()),
        message("Corrections to the scans"): partial(text_table, sources.corrections()),
        message("Provisional"): lambda: ui.markdown("\n".join(f"- {as_text(note)}" for note in sources.PROVISIONAL)),
    }
    tabs("validation_view", views)


with frame("Validation"):
    main()
