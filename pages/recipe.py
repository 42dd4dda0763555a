"""Recipe: waves from a fault with asperities."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

import gmcore as gm
from gmcore.cautions import quietly, ranked
from gmcore.io.sources import File
from gmcore.language import join, message
from gmcore.plots import recipe as plots
from gmcore.plots.style import short
from gmcore.project.cases import emp, ground, laws, recipe, scenario
from gmcore.project.cases.recipe import Asked
from gmcore.recipe import Check, Motions
from gmcore.recipe.checking import at_the_site
from gmcore.recipe.motions import case_table
from gmcore.tables import with_columns
from pages.panels import code_tabs, earthquakes, shelf
from pages.shell import ui
from pages.shell.frame import frame, notice, refusals
from pages.shell.memory import remember, remember_figure
from pages.shell.ui import as_text
from pages.shell.visit import reader, study
from pages.widgets import inputs, results
from pages.widgets.cards import ABOVE_LOW_CUT, Card, quantity
from pages.widgets.results import Views, download_menu, download_motions, show, show_table, tabs
from pages.widgets.uploads import take_files

_PLAIN_SUM = message("Without the lift")


def take_segments(file: File) -> None:
    study().segments = tuple(gm.io.read_faults(file))


def take_deep(file: File) -> None:
    study().deep_profile = gm.site.read_profile(file)


def sidebar() -> None:
    if inputs.draw(recipe.FAULT) == recipe.TYPED:
        inputs.side_by_side(*recipe.PLANE, recipe.RAKE)
    else:
        why = message("A table with Lat, Lon, Top, Strike, Dip, Length, Width, Start along and Start down.")
        take_files(message("Load segments"), "recipe-segments", take_segments, why)
        if segments := study().segments:
            counted = message("{count} {count:segment|segments}", count=len(segments))
            ui.caption(as_text(message("In use: {name}.", name=recipe.fault_name(reader()) or counted)))
        inputs.draw(recipe.RAKE)
    earthquakes.site(recipe.SITE)
    inputs.side_by_side(recipe.CASE, recipe.MW)
    if inputs.draw(recipe.KIND) != "crustal":
        inputs.draw(recipe.PLATE)
    with ui.expander(message("Asperities and simulation")):
        inputs.draw_all(recipe.HEIGHT, recipe.ASPERITIES, recipe.LEVEL, recipe.LIFT)
        inputs.side_by_side(recipe.COUNT, emp.SEED)
    with ui.expander(message("Deep ground")):
        if inputs.draw(recipe.DEEP) == recipe.BY_DEPTH:
            inputs.draw_all(recipe.VS, laws.Z1400)
        else:
            why = message("A profile from the engineering bedrock down to the seismic bedrock, its half-space.")
            take_files(message("Load the deep profile"), "deep", take_deep, why)


def cards(every: Sequence[Motions], shown: int) -> list[Card]:
    made, peaks = every[shown], np.array([np.median(each._peaks, axis=1) for each in every])
    source, found = made.source, []
    for (name, unit), values, law in zip((("PGA", "gal"), ("PGV", "cm/s")), peaks.T, at_the_site(made)[0], strict=True):
        spread = {"least": quantity(values.min()), "most": quantity(values.max())}
        lines = [message("Case {number}; all: {least} to {most}", number=shown + 1, **spread)] * (len(every) > 1)
        beside = [message("{label}: {value}", label=message("Law"), value=quantity(law)), ABOVE_LOW_CUT]
        lines.append(join("; ", beside[: 1 + (name == "PGV")]))
        found.append(Card(name, quantity(values[shown], unit), join("\n", lines)))
    stress = message(
        "{count} {count:asperity|asperities} of {stress:.1f} MPa",
        count=len(source.asperities),
        stress=source.asperities[0].stress,
    )
    return [
        *found,
        Card("Mw", f"{source.quake.magnitude:.2f}", stress),
        Card(
            message("Distance to the fault"),
            quantity(made.distance, "km"),
            message("On Vs {vs:.0f} m/s", vs=made.deep.layers[0].vs),
        ),
    ]


def the_cases(asked: Asked, every: Sequence[Motions]) -> None:
    caption = message("Medians of the horizontal vector. Report every case and the largest; do not average them.")
    show_table(case_table(every), message("Cases"), caption)
    other = remember(Asked.every_case, replace(asked, lift=not asked.lift))
    name = _PLAIN_SUM if asked.lift else message("With the lift")
    show_table(case_table(other), name, name)


def the_source(made: Motions) -> None:
    table = made.source.table()
    as_printed = with_columns(table, {message("Value"): [short(each, 4) for each in table["Value"]]})
    show_table(table, message("Source parameters"), "", 700, as_printed)


def the_check(checked: Check) -> None:
    caption = message(
        "Every case at 12 places {distance:.3g} km from the fault, as the horizontal vector.", distance=checked.distance
    )
    show(plots.check_figure(checked), message("Check"), caption)
    show_table(checked.table(), message("Ratios to the law"))


def offer(asked: Asked, every: Sequence[Motions], shown: int) -> None:
    shelf.offer(
        {message("{way} of the first pair", way=each.component): each for each in every[shown].pairs[0].components}
    )
    with download_menu():
        download_motions([each for motions in every for pair in motions.pairs for each in pair.components], "recipe")
    own = {scenario.SOURCE.key: scenario.RECIPE} | (
        {ground.SCENARIO_GROUND.key: ground.BORING} if study().borings else {}
    )
    wanted = range(len(every)) if inputs.value(recipe.CASE) == recipe.LARGEST else [shown]
    fault = recipe.fault_name(reader()) or asked.source.quake.name
    name = message("Recipe {name} at {distance:.3g} km", name=fault, distance=every[0].distance)
    sets = {
        message("{name}, case {number}", name=name, number=k + 1): replace(asked.earthquake(every[k].source), count=1)
        for k in wanted
    }
    shelf.use_in(every[shown].pairs[0].components, "", {message("Scenario"): own}, sets)


def main() -> None:
    study().recipe = None  # a scenario now takes this page's
    with st.sidebar:
        sidebar()
    views: Views = {}
    code = None
    with refusals(stop=False):
        asked = recipe.asked(reader())
        every = remember(Asked.every_case, asked)
        shown = recipe.chosen(reader(), every)
        made = every[shown]
        caption = message("After the recipe, on the engineering bedrock. Click the map to move the site.")
        chart, move = remember_figure(plots.overview, every, shown), partial(earthquakes.move, f"{recipe.SITE.key}_")
        cautions = ranked(made.cautions, at_the_site(made)[1])
        results.answer(cards(every, shown), cautions, chart, message("Waves from the fault"), caption, move)
        # The check takes longer than all else, so the figure does not wait for it.
        checked = quietly(gm.recipe.check, asked.source, min(made.distance, 1000), asked.ground, lift=asked.lift)
        for doubt in (each for each in gm.verdict(checked.cautions).in_doubt if each not in made.cautions):
            notice(doubt)
        offer(asked, [each._cautioned(ranked(checked.cautions, at_the_site(each)[1])) for each in every], shown)
        views = {
            message("Cases"): partial(the_cases, asked, every),
            message("Source parameters"): partial(the_source, made),
            message("Check"): partial(the_check, checked),
        }
        code = partial(code_tabs.recipe, asked, shown)
    tabs("recipe_view", views, code=code)


with frame("Recipe"):
    main()
