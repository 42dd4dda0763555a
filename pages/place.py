"""Place: which earthquakes matter here, and how likely is the shaking?"""

from dataclasses import replace
from functools import partial

import streamlit as st

import gmcore as gm
from gmcore.attenuation.prediction import measure_name
from gmcore.cautions import NOTE, level_of, quietly, ranked
from gmcore.design import Target
from gmcore.hazard import Disaggregation, Hazard
from gmcore.hazard.analysis import SIX_LOWER
from gmcore.language import join, message, translate
from gmcore.plots import hazard as plots
from gmcore.project.cases import design, ground, laws, place, recipe, scenario, submission
from gmcore.project.cases.place import Asked
from gmcore.project.inputs import Choice
from gmcore.project.study import LawFault
from gmcore.scenario import LawEarthquake
from gmcore.tables import table_of
from pages.panels import code_tabs, earthquakes, map_sources, place_inputs
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember, remember_figure
from pages.shell.navigation import PAGES
from pages.shell.ui import as_text
from pages.shell.visit import reader, study, visit
from pages.widgets import inputs, results
from pages.widgets.cards import Card, quantity, show_cautions
from pages.widgets.results import Views, page_menu, show, show_table, tabs

_GROUNDS = {"Scenario": ground.SCENARIO_GROUND, "Design": ground.DESIGN_GROUND}
_CONTROLLING = message("The controlling one")


def hazard_of(asked: Asked, measure: str | float, vs30: float | None = None) -> Hazard:
    return remember(Asked.hazard, asked, asked.law_for(measure), vs30 or asked.vs30)


def shares_at(hazard: Hazard, chance: float, measure: str | float) -> Disaggregation:
    return quietly(hazard.disaggregate, quietly(hazard.level, chance, measure), measure)


def target(asked: Asked, chance: float, is_conditional: bool) -> Target:
    period = inputs.value(place.PERIOD)
    hazard = hazard_of(asked, period, inputs.value(place.BEDROCK))
    found = remember(Hazard.target, hazard, chance, period if is_conditional else None)
    return replace(found, cautions=ranked(found.cautions, gm.verdict(asked.cautions).not_valid))


def cards(asked: Asked, chance: float, shares: Disaggregation) -> list[Card]:
    felt, peaks, quake = hazard_of(asked, "intensity"), hazard_of(asked, "PGV"), shares.controlling
    intensity, first = felt.level(chance), shares.sources.iloc[0]
    start, percent = felt.start or asked.sources.epoch, 100 * felt.probability(SIX_LOWER)
    at = {"percent": 100 * chance, "years": felt.years}
    is_chain = peaks._law("PGV") == "si-midorikawa"
    return [
        Card(
            message("6-lower or more in {years:g} years", years=felt.years),
            f"{quantity(percent, digits=2)}%" if percent >= 0.01 else message("under 0.01%"),
            join(
                "\n",
                [
                    message("Vs30 {vs30:.0f} m/s, {ground}", vs30=asked.vs30, ground=asked.ground),
                    *([message("From {year:g}", year=start)] if start else []),
                ],
            ),
        ),
        Card(
            message("Intensity at {percent:g}% in {years:g} years", **at),
            f"{gm.signal.jma_reported(intensity):.1f}",
            message("Class {jma_class}", jma_class=gm.signal.jma_class(intensity)),
        ),
        Card(
            message("PGV at {percent:g}% in {years:g} years", **at),
            quantity(peaks.level(chance, "PGV"), "cm/s"),
            message("The larger horizontal") if is_chain else message("The mean of two horizontals"),
        ),
        Card(
            message("Controlling earthquake"),
            message("Mw {mw:.1f} at {distance:.0f} km", mw=quake.mw, distance=quake.distance),
            message(
                "{name}\n{share:.0%} of the hazard; ε {epsilon:+.1f}",
                name=first["name"],
                share=first["share"],
                epsilon=shares.controlling_epsilon,
            ),
        ),
    ]


def chosen_earthquake(shares: Disaggregation) -> tuple[str, LawEarthquake]:
    """With its name: the controlling one, or that of any fault near by or of any source with a share."""
    hazard, mattering = shares._hazard, shares.sources[shares.sources["share"] >= 0.01]
    near = remember(hazard.sources.near, hazard.site)
    names = {code: name for rows in (mattering, near) for code, name in zip(rows["code"], rows["name"], strict=True)}
    shown = {"": translate(_CONTROLLING)} | {
        code: translate(name) for code, name in names.items() if code in shares._earthquakes
    }
    code = inputs.draw(
        Choice(message("Earthquake to use"), "hazard_source", shown, linked=not study().source_files), shown
    )
    return (names[code], shares.earthquake(code)) if code else (shares.sources["name"].iloc[0], shares.controlling)


def use_in(asked: Asked, chance: float, name: str, quake: LawEarthquake) -> None:
    page = page_menu(
        [message("Scenario"), *([message("Recipe"), message("Maps")] if quake.faults else []), message("Design")]
    )
    if page is None:
        return
    quake = replace(quake, cautions=ranked(quake.cautions, gm.verdict(asked.cautions).not_valid))
    values: dict[str, object] = {}
    if page == "Design":
        study().target = spectrum = target(asked, chance, inputs.value(place.SPECTRUM) == place.CONDITIONAL)
        values = design.values_of(spectrum) | {submission.SHOWN.key: submission.ONE_SET}
    elif page == "Scenario":
        values = scenario.values_of_a_law(study(), quake) | {laws.ROCK_VS30.key: inputs.value(place.BEDROCK)}
        study().opened_scenario = None
    else:
        study().law_fault = LawFault(quake.quake, quake.faults, quake.cautions, quake.distance, name)
        study().segments, values = quake.faults, {laws.Z1400.key: quake.z1400}
    if page == "Recipe":
        values |= recipe.values_of(quake.quake, quake.faults, asked.site)
    elif page == "Maps":
        of_the_law = laws.values_of(quake.quake, quake.law, quake.scatter, quake.level)
        values |= of_the_law | map_sources.values_of(quake.faults, asked.site)
        values |= {"map_law": of_the_law[laws.LAW.key], laws.VS30.key: max(asked.vs30, laws.VS30.low)}
    if study().borings and page in _GROUNDS:
        values[_GROUNDS[page].key] = ground.BORING
    inputs.set_values(**values)
    st.switch_page(PAGES[page].script)


def curve(hazard: Hazard, measure: str | float, chance: float) -> None:
    show(plots.curve_figure(hazard.curve(measure), chance), message("Hazard curve"))


def spectra(asked: Asked, chance: float) -> None:
    uniform, conditional = (target(asked, chance, each) for each in (False, True))
    show_cautions(
        each
        for each in conditional.cautions + uniform.cautions
        if level_of(each) != NOTE and each not in visit().drawing.told
    )
    where = message("On the bedrock outcrop") if uniform.vs else message("At the surface")
    caption = message("{where}, for the geometric mean of two horizontals at 5% damping.", where=where)
    show(plots.spectra_figure({each.name: each for each in (uniform, conditional)}), message("Spectra"), caption)


def disaggregation(shares: Disaggregation) -> None:
    caption = message(
        "The means are Mw {magnitude:.1f}, {distance:.0f} km and ε {epsilon:+.1f}, which is how many standard "
        "deviations the level lies above the median.",
        magnitude=shares.magnitude,
        distance=shares.distance,
        epsilon=shares.epsilon,
    )
    show(plots.bins_figure(shares), message("Shares by magnitude and distance"), caption)
    show_table(shares.table(), message("Shares"))


def faults_near_by(hazard: Hazard) -> None:
    near = hazard.sources.near(hazard.site, years=hazard.years)
    headers = [message("Code"), message("Name"), message("Kind"), message("Distance (km)"), "Mw"]
    rows = [[*row[:-1], 100 * row[-1]] for row in near.itertuples(index=False)]
    table = table_of(rows, [*headers, message("Chance of breaking (%)")])
    show_table(
        table,
        message("Faults near by"),
        message("Within 100 km, in {years:g} years from the model's date.", years=hazard.years),
    )


def main() -> None:
    with st.sidebar:
        for_use = place_inputs.draw()
    views: Views = {}
    code = None
    with refusals(stop=False):
        asked, chance = place.asked(reader(), visit().ground_files), inputs.value(place.CHANCE) / 100
        measure = place.MEASURES[inputs.value(place.MEASURE)] or inputs.value(place.PERIOD)
        hazard = hazard_of(asked, measure)
        views = {  # these two stand even if the chance is beyond the curve
            message("Curve"): partial(curve, hazard, measure, chance),
            message("Faults near by"): partial(faults_near_by, hazard),
        }
        shares = remember(shares_at, hazard, chance, measure)
        caption = message(
            "Each source's share in the chance of exceeding {measure} {level}, by {name}. Click the map to move the "
            "site.",
            measure=measure_name(measure),
            level=quantity(shares.level, "" if measure == "intensity" else hazard.curve(measure, [1]).unit),
            name=asked.sources.name,
        )
        results.answer(
            remember(cards, asked, chance, shares),
            ranked(asked.cautions, shares.cautions),
            remember_figure(plots.share_map, shares),
            message("Faults by their share"),
            as_text(caption),
            partial(earthquakes.move, f"{place.SITE.key}_"),
        )
        with for_use:
            chosen = chosen_earthquake(shares)
        use_in(asked, chance, *chosen)
        views[message("Spectra")] = partial(spectra, asked, chance)
        views[message("Disaggregation")] = partial(disaggregation, shares)
        code = partial(code_tabs.hazard, hazard_of(asked, "intensity"), hazard_of(asked, "PGV"), chance, shares)
    tabs("place_view", views, code=code)


with frame("Place"):
    main()
