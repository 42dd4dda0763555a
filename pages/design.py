"""Design: motions that follow a code's spectrum, with their checks and a report."""

from functools import partial

import streamlit as st

from gmcore.design import MotionSet
from gmcore.design.results import subject_of
from gmcore.design.targets import CODE_BEDROCK_VS
from gmcore.language import join, message, term
from gmcore.plots import design as plots
from gmcore.plots import scenario as scenario_plots
from gmcore.project.cases import design, ground
from gmcore.project.cases import scenario as scenario_case
from gmcore.project.cases import submission as submission_case
from gmcore.project.cases.design import NAME
from gmcore.scenario import Run
from gmcore.scenario.chain import run_on
from gmcore.scenario.sources.design import on_the_bedrock
from pages.panels import code_tabs, design_inputs, profiles, reporting, scenario_views, shelf, submission
from pages.shell.frame import frame, refusals, toolbar
from pages.shell.memory import remember, with_progress
from pages.shell.ui import as_text
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.cards import ABOVE_LOW_CUT, Card, quantity
from pages.widgets.results import Views, answer, motion_format, show, show_table, tabs


def through_the_ground(made: MotionSet) -> Run | None:
    scenario = design.through_the_soil(reader())
    return with_progress(run_on, remember(on_the_bedrock, made), scenario) if scenario else None


def cards(made: MotionSet, run: Run | None) -> list[Card]:
    table = remember(made.measures)
    horizontal = table[[record.component != "UD" for record in made.records]]
    place = term(made.target.place).capitalize() if made.target else message("Scaled")
    found = [
        Card(
            message("Checks met"),
            message("{met} of {count}", met=sum(row.met for row in made.rows), count=len(made.rows)),
            message("No claim of compliance"),
        )
    ]
    for name, unit in (("PGA", "gal"), ("PGV", "cm/s"))[: 1 if run else 2]:
        values = horizontal[f"{name} ({unit})"]
        spread = message("Median; {least} to {most}", least=quantity(values.min()), most=quantity(values.max()))
        shown = values.median()
        if made.target is None:  # scaled to a PGV, which the stronger horizontal has unless another was named
            shown, spread = values.max(), message("The largest; the least is {least}", least=quantity(values.min()))
        lines = [spread, ABOVE_LOW_CUT] if name == "PGV" else [spread]
        found.append(Card(message("{place} {name}", place=place, name=name), quantity(shown, unit), join("\n", lines)))
    if run:
        return found + scenario_views.cards(run, peaks_only=True)
    if made.factors:
        least, most = quantity(min(made.factors)), quantity(max(made.factors))
        return [
            *found,
            Card(message("Factors"), least if least == most else message("{least} to {most}", least=least, most=most)),
        ]
    return [
        *found,
        Card(
            message("Length"),
            quantity(table["Length (s)"].min(), "s"),
            message("In steps of {dt:g} s", dt=made.records[0].dt),
        ),
    ]


def one_motion(made: MotionSet) -> None:
    places = {
        subject_of(index, record): (index, component)
        for index, motion in enumerate(made.components)
        for component, record in enumerate(motion)
    }
    with st.container(width=200):
        index, component = places[
            inputs.choice(message("Motion"), "design_motion", list(places), linked=not study().shelf.kept)
        ]
    show(plots.before_and_after(made, index, component), message("Before and after"))
    show(plots.husid_and_orbit(made, index), message("Husid curves and orbit"))


def through_the_soil(run: Run) -> None:
    show(scenario_plots.answer(run), message("Through the soil"))
    show_table(run.motions(), message("Motions through the soil"))


def for_scenario(ground_name: str) -> dict[str, object]:
    """The Scenario page's inputs for the same matched motions on the same ground."""
    return {
        scenario_case.SOURCE.key: scenario_case.DESIGNED,
        ground.SCENARIO_GROUND.key: ground.ROCK if ground_name == ground.NO_SOIL else ground_name,
    }


def main() -> None:
    study().design_motions = None  # a scenario now takes this page's
    with st.sidebar:
        shown = inputs.draw(submission_case.SHOWN, label_visibility="collapsed")
    if shown == submission_case.NAME:
        submission.draw()
        return
    with st.sidebar:
        for_the_button = st.container()
        is_matched = design_inputs.draw() == design.MATCH
        written_as = motion_format()
        reporting.heading_inputs()
    ground_name = inputs.value(ground.DESIGN_GROUND) if is_matched else ground.NO_SOIL
    made, run = None, None
    with refusals(stop=False):  # a refusal of the ground leaves the motions
        source = design.recipe(reader())
        made = with_progress(source.made)
        with for_the_button:
            submission.add_button({submission_case.name_of(made): source})
        run = through_the_ground(made)
    shelf.offer({record.label: record for record in made.records} if made else {})
    views: Views = {}
    if made:
        caption = as_text(message("{description}.", description=made.description))
        if run and run.example.response and run.example.response.others:
            caption += message(" The surface's values are the larger with and without pore pressure.")
        answer(
            cards(made, run),
            (run or made).cautions,
            plots.spectra_figure(made),
            message("Spectra"),
            caption,
            remedy=scenario_views.remedy(run) if run else None,
        )
        with toolbar():
            reporting.archive_button(run or made, NAME, written_as, "primary")
            reporting.report_button(run or made, NAME)
        shelf.use_in(
            [record for record in made.records if record.component != "UD"],
            "",
            {message("Scenario"): for_scenario(ground_name)} if is_matched else {},
        )
        views[message("Checks")] = partial(show_table, made.checks, message("Checks"))
        views[message("Before and after")] = partial(one_motion, made)
        views[message("Every motion")] = partial(show_table, remember(made.measures), message("Motions"))
    if run:
        views[message("Through the soil")] = partial(through_the_soil, run)
        views |= scenario_views.of_the_soil(run)
    if ground_name != ground.NO_SOIL:
        views[message("Soil column")] = partial(
            profiles.edit, ground_name, (made and made.target and made.target.vs) or CODE_BEDROCK_VS
        )
    tabs("design_view", views, code=partial(code_tabs.designed, run) if made else None)


with frame("Design"):
    main()
