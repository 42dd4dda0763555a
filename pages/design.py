"""Design: motions that follow a code's spectrum, with their checks and a report."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import streamlit as st

from gmcore.design import MotionSet
from gmcore.design.results import subject_of
from gmcore.design.targets import CODE_BEDROCK_VS
from gmcore.plots import design as plots
from gmcore.plots import scenario as scenario_plots
from gmcore.scenario import DesignMotions, Run, Scenario
from gmcore.scenario.chain import run_on
from gmcore.scenario.design_source import on_the_bedrock
from pages.panels import design_inputs, profiles, reporting, scenario_inputs, scenario_views, shelf, soil_methods
from pages.shell.frame import frame, refusals, toolbar
from pages.shell.memory import remember, with_progress
from pages.shell.ui import as_text
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.cards import ABOVE_LOW_CUT, Card, quantity, stage
from pages.widgets.results import Views, motion_format, show, show_table, tabs

NAME = "Design motions"


@dataclass(frozen=True)
class Form:
    """What the sidebar holds. `make` gives the motions or their recipe; `method` is None where there is no soil."""

    make: Callable[[], MotionSet | DesignMotions]
    ground: profiles.Choice | None = None
    method: soil_methods.Choice | None = None


def sidebar() -> Form:
    kind = inputs.choice("Make", "make", [design_inputs.MATCH, design_inputs.SUITE, design_inputs.PGV])
    if kind == design_inputs.PGV:
        return Form(design_inputs.to_pgv())
    target = design_inputs.target()
    if kind == design_inputs.SUITE:
        return Form(design_inputs.suite(target))
    make, ground = design_inputs.matched(target), profiles.choose_or_none()
    return Form(make, ground, soil_methods.choose() if ground else None)


def compute(form: Form) -> tuple[MotionSet, Run | None]:
    source = form.make()
    if isinstance(source, MotionSet):
        return source, None
    made = with_progress(DesignMotions.made, source)
    visit().design_motions = source
    if not (form.ground and form.method):
        return made, None
    profile = form.method.soil(form.ground.profile(source.target.vs or CODE_BEDROCK_VS))
    scenario = Scenario(source, profile, form.method.method(), NAME)
    return made, with_progress(run_on, remember(on_the_bedrock, made), scenario)


def cards(made: MotionSet, run: Run | None) -> list[Card]:
    table = remember(made.measures)
    horizontal = table[~table["Motion"].str.endswith("UD")]
    place = made.target.place.capitalize() if made.target else "Scaled"
    found = [Card("Checks met", f"{sum(row.met for row in made.rows)} of {len(made.rows)}", "No claim of compliance")]
    for name, unit in (("PGA", "gal"), ("PGV", "cm/s"))[: 1 if run else 2]:
        values = horizontal[f"{name} ({unit})"]
        spread = f"Median; {quantity(values.min())} to {quantity(values.max())}"
        spread += f"\n{ABOVE_LOW_CUT}" if name == "PGV" else ""
        found.append(Card(f"{place} {name}", quantity(values.median(), unit), spread))
    if run:
        return found + [card for card in scenario_views.cards(run) if card.label.endswith(("PGA", "PGV", "strain"))]
    if made.factors:
        return [*found, Card("Factors", f"{quantity(min(made.factors))} to {quantity(max(made.factors))}")]
    return [*found, Card("Length", quantity(table["Length (s)"].min(), "s"), f"In steps of {made.records[0].dt:g} s")]


def one_motion(made: MotionSet) -> None:
    places = {
        subject_of(index, record): (index, component)
        for index, motion in enumerate(made.components)
        for component, record in enumerate(motion)
    }
    with st.container(width=200):
        index, component = places[inputs.choice("Motion", "design_motion", list(places), linked=False)]
    show(plots.before_and_after(made, index, component), "Before and after")
    show(plots.husid_and_orbit(made, index), "Husid curves and orbit")


def through_the_soil(run: Run) -> None:
    show(scenario_plots.answer(run), "Through the soil")
    show_table(run.motions(), "Motions through the soil")


def for_scenario(form: Form, made: MotionSet) -> dict[str, object] | None:
    """The Scenario page's inputs for the same matched motions on the same ground."""
    if made.factors or made.target is None:
        return None
    return {
        "source": scenario_inputs.DESIGNED,
        profiles.SCENARIO_KEY: form.ground.name if form.ground else profiles.ROCK,
    }


def main() -> None:
    frame("Design")
    with st.sidebar:
        form = sidebar()
        written_as = motion_format()
        reporting.heading_inputs()
    made, run = None, None
    with refusals(stop=False):
        made, run = compute(form)
    shelf.offer({record.label: record for record in made.records} if made else {})
    views: Views = {}
    if made:
        with stage(cards(made, run), (run or made).cautions):
            show(plots.spectra_figure(made), "Spectra", as_text(f"{made.description}."))
        with toolbar():
            reporting.archive_button(run or made, NAME, written_as, "primary")
            reporting.report_button(run or made, NAME)
        shelf.use_in([record for record in made.records if record.component != "UD"], "", for_scenario(form, made))
        views["Checks"] = partial(show_table, made.checks, "Checks")
        views["Before and after"] = partial(one_motion, made)
        views["Every motion"] = partial(show_table, remember(made.measures), "Motions")
    if run:
        views["Through the soil"] = partial(through_the_soil, run)
        views |= scenario_views.of_the_soil(run)
    if form.ground:
        views["Soil column"] = partial(profiles.edit, form.ground, CODE_BEDROCK_VS)
    tabs("design_view", views)


main()
