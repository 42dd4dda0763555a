"""Scenario: given this earthquake and this ground, what do I design for?"""

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.plots import scenario as plots
from gmcore.plots import site, style
from gmcore.plots.motions import waveform_chart
from gmcore.scenario.files import scenario_bytes
from gmcore.scenario.results import MEASURES
from gmcore.signal.sets import Spread
from pages.panels import borings, profiles, scenario_files, scenario_inputs, shelf, soil_methods
from pages.shell.frame import as_text, frame, refusals
from pages.shell.memory import with_progress
from pages.widgets import inputs
from pages.widgets.results import (
    cautions,
    download,
    headline,
    motion_format,
    quantity,
    show,
    show_table,
    spread_card,
    tabs,
)

frame("Scenario")
ground, fault = scenario_files.BEDROCK, None

with st.sidebar:
    steps = st.container()
    scenario = scenario_files.opened()
if scenario is None:
    with steps:
        st.subheader("1. Source")
        make_source, fault = scenario_inputs.source()
        st.subheader("2. Site")
        ground = profiles.choose(scenario_files.BEDROCK)
        method = soil_methods.choose() if ground != scenario_files.BEDROCK else None
        st.subheader("3. Answer")
        make_design, damping = scenario_inputs.design(), inputs.damping()
        name = inputs.text("Name, for the report", "name", "Scenario")

result = None
with refusals(stop=False):
    if scenario is None:
        profile = profiles.chosen(ground) if method else None
        softness = borings.typed().softness if ground == profiles.BORING else None
        how = soil_methods.build(*method) if method else gm.site.Goto()
        scenario = gm.scenario.Scenario(make_source(), profile, how, name, damping, softness, make_design())
    result = with_progress(gm.scenario.run, scenario)
pinned: gm.scenario.Run | None = st.session_state.get("_pinned")


def answer(run: gm.scenario.Run) -> None:
    level, cards = run.levels[-1], []
    for measure, unit in MEASURES.items():
        spread, law = run.measure(level, measure), run.law.get(measure) if run.usable else None
        cards.append(spread_card(f"{level} {measure}", spread, unit, f"Law: {quantity(law)}" if law else ""))
    if run.intensity is not None:
        kind = f"Class {gm.signal.jma_class(run.intensity)}" + "\nEstimated from PGV" * run.estimated
        cards.append(("JMA intensity", f"{gm.signal.jma_reported(run.intensity):.1f}", kind))
    if run.strain:
        converged = f"{len(run.usable)} of {len(run.outcomes)} runs converged"
        cards.append(spread_card("Largest strain", Spread.of(100 * run.strain.values), "%", converged))
    headline(*cards)
    cautions(run.cautions)
    show(
        plots.answer(run, pinned),
        "Answer",
        as_text(f"{run.bedrock.description[:200]}. Values are medians; their spread leaves out the models' scatter."),
    )
    with st.container(horizontal=True):
        download("Report (HTML)", f"{run.scenario.name}.html", lambda: gm.plots.report(run).encode(), "primary")
        download("Save the scenario", f"{run.scenario.name}.toml", lambda: scenario_bytes(run.scenario), "secondary")
        st.button(
            "Pin to compare", on_click=st.session_state.update, args=({"_pinned": run},), icon=":material/push_pin:"
        )
        if pinned:
            st.button("Unpin", on_click=st.session_state.pop, args=("_pinned",))


def summary(run: gm.scenario.Run) -> None:
    table = run.summary()
    if pinned:
        table = pd.merge(table, pinned.summary().iloc[:, :3].rename(columns={"Median": "Pinned"}), how="left")
        table["Median / pinned"] = table["Median"] / table["Pinned"]
    before = f" Pinned: {pinned.bedrock.description[:200]}." if pinned else ""
    show_table(
        table,
        "Summary",
        as_text("The law is an independent check, from magnitude and distance alone." * bool(run.law) + before),
    )


def editors() -> None:
    if fault:
        fault.edit()
    if ground != scenario_files.BEDROCK:
        profiles.edit(ground)
    if result and result.scenario.profile:
        show(site.column_figure({"": result.scenario.profile}), "Soil column", result.scenario.profile.summary)
    elif not fault:
        st.caption("There is no soil column to show.")


def one_motion(run: gm.scenario.Run) -> None:
    with st.container(width=180):
        outcome = run.outcomes[min(inputs.number("Motion no.", "motion", 1, 1, 100, 1), len(run.outcomes)) - 1]
    if outcome.match and run.scenario.design:
        cautions(outcome.match.cautions)
        criteria = "Lowest ratio {:.2f} (0.85 or more), mean {:.3f} (0.98 to 1.02), rms error {:.3f} (0.05 or less)."
        show(plots.match_figure(outcome.match, run.scenario.design), "Match", criteria.format(*outcome.match.criteria))
    waves = {"Surface": outcome.response.motion} if outcome.response else {}
    waves["Bedrock"] = outcome.bedrock
    colours = (style.MODEL, style.NEUTRAL)
    show(waveform_chart(*waves.values(), titles=list(waves), colours=colours), "Waveforms")
    if outcome.response:
        cautions(outcome.response.cautions)
        show(site.depth_figure({"": outcome.response}), "Against depth")


def downloads(run: gm.scenario.Run) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        format = motion_format()
        download(
            "Motions and tables (zip)", f"{run.scenario.name}.zip", lambda: gm.plots.archive(run, *format), "secondary"
        )


views = {"Fault and soil": editors}
if result:
    done, first = result, result.example
    answer(done)
    shelf.offer(
        {"bedrock motion": first.bedrock} | ({"surface motion": first.response.motion} if first.response else {})
    )
    views = {"Summary": lambda: summary(done), **views, "Every motion": lambda: show_table(done.motions(), "Motions")}
    views |= {"One motion": lambda: one_motion(done), "Download": lambda: downloads(done)}
tabs("scenario_view", views)
