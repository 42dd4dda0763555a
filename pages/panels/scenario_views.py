"""The views of a scenario's answer."""

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.plots import scenario as plots
from gmcore.plots import site, style
from gmcore.plots.motions import waveform_chart
from gmcore.scenario import Run
from gmcore.scenario.files import scenario_bytes
from gmcore.scenario.results import MEASURES
from gmcore.signal.sets import Spread
from gmcore.site.propagation import VALID_STRAIN
from pages.shell.frame import as_text
from pages.shell.visit import assign, visit
from pages.widgets import inputs
from pages.widgets.cards import Card, headline, quantity, show_cautions, spread_card
from pages.widgets.results import download, motion_format, show, show_table

_LONGEST_DESCRIPTION = 200
_CRITERIA = "Lowest ratio {:.2f} (0.85 or more), mean {:.3f} (0.98 to 1.02), rms error {:.3f} (0.05 or less)."


def _cards(run: Run) -> list[Card]:
    level, cards = run.levels[-1], []
    for measure, unit in MEASURES.items():
        law = f"Law: {quantity(run.law[measure])}" if measure in run.law and run.usable else ""
        cards.append(spread_card(f"{level} {measure}", run.measure(level, measure), unit, run.scatter, law))
    if run.intensity is not None:
        remark = f"Class {gm.signal.jma_class(run.intensity)}, {run.intensity_method}"
        cards.append(Card("JMA intensity", f"{gm.signal.jma_reported(run.intensity):.1f}", remark))
    if run.strain:
        remark = f"{len(run.usable)} of {len(run.outcomes)} runs converged"
        if run.strain.values.max() > VALID_STRAIN:
            remark = "The method holds to 1%"
        cards.append(spread_card("Largest strain", Spread.of(100 * run.strain.values), "%", run.scatter, remark))
    return cards


def answer(run: Run) -> None:
    pinned, name = visit().pinned_run, run.scenario.name
    headline(_cards(run), run.cautions)
    caption = (
        f"{run.bedrock.description[:_LONGEST_DESCRIPTION]}. The cards give the set's medians. Its 16 to 84% range is "
        f"the scatter of {run.scatter.lower()}: real shaking scatters far more."
    )
    if pinned and gm.verdict(pinned.cautions).not_valid:
        caption += " The pinned case is not valid."
    show(plots.answer(run, pinned), "Answer", as_text(caption))
    with st.container(horizontal=True):
        download("Report (HTML)", f"{name}.html", lambda: gm.plots.report(run).encode(), "primary")
        download("Save the scenario", f"{name}.toml", lambda: scenario_bytes(run.scenario))
        st.button("Pin to compare", on_click=assign, kwargs={"pinned_run": run}, icon=":material/push_pin:")
        if pinned:
            st.button("Unpin", on_click=assign, kwargs={"pinned_run": None})


def summary(run: Run) -> None:
    table, captions = run.summary(), []
    if run.law:
        captions.append("The law is an independent check, from magnitude and distance alone.")
    if pinned := visit().pinned_run:
        medians = pinned.summary()[["Where", "Quantity", "Median"]].rename(columns={"Median": "Pinned"})
        table = pd.merge(table, medians, how="left")
        table["Median / pinned"] = table["Median"] / table["Pinned"]
        described = pinned.bedrock.description[:_LONGEST_DESCRIPTION]
        captions.append(f"Pinned: {described}; its verdict is {gm.verdict(pinned.cautions).level}.")
    show_table(table, "Summary", as_text(" ".join(captions)))


def one_motion(run: Run) -> None:
    with st.container(width=180):
        number = min(inputs.number("Motion no.", "motion", 1, 1, 100, 1), len(run.outcomes))
    outcome = run.outcomes[number - 1]
    own = outcome.response.cautions if outcome.response else outcome.bedrock.cautions
    show_cautions(caution for caution in own if caution not in run.cautions)
    if outcome.match and run.scenario.design:
        show(plots.match_figure(outcome.match, run.scenario.design), "Match", _CRITERIA.format(*outcome.match.criteria))
    waves = {"Surface": outcome.response.motion} if outcome.response else {}
    waves["Bedrock"] = outcome.bedrock
    show(waveform_chart(*waves.values(), titles=list(waves), colours=(style.MODEL, style.NEUTRAL)), "Waveforms")
    if outcome.response:
        show(site.depth_figure({"": outcome.response}), "Against depth")


def downloads(run: Run) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        format, unit = motion_format()
        download("Motions and tables (zip)", f"{run.scenario.name}.zip", lambda: gm.plots.archive(run, format, unit))
