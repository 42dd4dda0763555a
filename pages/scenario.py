"""Scenario: given this earthquake and this ground, what do I design for?"""

from functools import partial

import streamlit as st

import gmcore as gm
from gmcore.language import message
from gmcore.plots import site
from gmcore.project.cases import ground
from gmcore.project.cases import scenario as case
from gmcore.scenario import Run
from pages.panels import code_tabs, profiles, scenario_files, scenario_inputs, scenario_views, shelf
from pages.panels.scenario_inputs import SourceInputs
from pages.shell import ui
from pages.shell.frame import frame, refusals
from pages.shell.memory import with_progress
from pages.shell.visit import reader
from pages.widgets import inputs
from pages.widgets.results import Views, show, show_table, tabs


def fault_and_soil(source: SourceInputs | None, run: Run | None) -> None:
    """The tables behind the inputs. They stay on the page when what they hold is refused."""
    if source and source.edit:
        source.edit()
    if source and (name := inputs.value(ground.SCENARIO_GROUND)) != ground.ROCK:
        profiles.edit(name, case.usual_bedrock(reader()))
    if run and run.scenario.profile:
        show(site.column_figure({"": run.scenario.profile}), message("Soil column"), run.scenario.profile.summary)
    elif not (source and source.edit):
        ui.caption(message("There is no soil column to show."))


def offer(run: Run) -> None:
    motions = {message("bedrock motion"): run.example.bedrock}
    if run.example.response:
        motions[message("surface motion")] = run.example.response.motion
    shelf.offer(motions)


def views(source: SourceInputs | None, run: Run | None) -> Views:
    if run is None:
        return {message("Fault and soil"): partial(fault_and_soil, source, run)}
    others: Views = {}
    if run.bedrock.at_site:
        others[message("Other laws")] = partial(scenario_views.other_laws, run)
    if designed := run.bedrock.designed:
        others[message("Checks")] = partial(show_table, designed.checks, message("Checks"))
    return {
        message("Summary"): partial(scenario_views.summary, run),
        **others,
        **scenario_views.of_the_soil(run),
        message("Fault and soil"): partial(fault_and_soil, source, run),
        message("Every motion"): lambda: show_table(run.motions(), message("Motions")),
        message("One motion"): partial(scenario_views.one_motion, run),
    }


def main() -> None:
    steps = st.sidebar.container()
    with st.sidebar:
        opened = scenario_files.opened()
    with steps:
        source = None if opened else scenario_inputs.draw()
    run = None
    with refusals(stop=False):
        run = with_progress(gm.scenario.run, case.scenario(reader()))
    if run:
        scenario_views.answer(run, source)
        offer(run)
    else:
        shelf.offer({})
    tabs("scenario_view", views(source, run), code=partial(code_tabs.scenario, run) if run else None)


with frame("Scenario"):
    main()
