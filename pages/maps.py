"""Maps: the shaking around an epicentre or a set of faults, cell by cell."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.attenuation import ShakingMap, Trace, Zoning
from gmcore.attenuation.residuals import Observation
from gmcore.cautions import in_doubt, ranked
from gmcore.examples.maps import MapCase
from gmcore.geo import near_longitude
from gmcore.language import message, term
from gmcore.maps.zoning import QUANTITIES, site_numbers
from gmcore.plots.maps import map_and_site
from pages.panels import borings, earthquakes, law_maps, map_sources, observed, shelf
from pages.panels.map_sources import BUILT_IN, EPICENTRE, OWN
from pages.shell import ui
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.cards import Card, quantity, stage
from pages.widgets.results import show, tabs

SOURCES = [*BUILT_IN, EPICENTRE, OWN]
COMBINATIONS = {
    message("Mean, as in the paper"): "mean",
    message("Maximum"): "max",
    message("Chance of exceeding"): "exceedance",
}
LEVELS = {"PGA": 300.0, "PGV": 30.0, "PGD": 8.0, "Sa": 200.0, message("Intensity"): 5.5}
ONLY_GROUND = {"Sa": "bedrock", "PGD": "soil"}  # for quantities that have one law


@dataclass(frozen=True)
class Form:
    """What the sidebar holds. `settings` are arguments of `Zoning`."""

    name: str
    epicentre: Trace | None
    moves_source: bool
    margin: float
    settings: dict[str, Any]
    use_borings: bool
    zoom: bool
    cells: int
    observations: list[Observation]

    @property
    def site_key(self) -> str:
        return f"site{SOURCES.index(self.name)}"


def what_is_mapped() -> dict[str, Any]:
    shown = inputs.choice(message("Show"), "show", list(QUANTITIES), message("Intensity is JMA's, estimated from PGV."))
    settings: dict[str, Any] = {"quantity": shown}
    settings["ground"] = (
        ONLY_GROUND.get(shown)
        or inputs.switch(message("Ground"), "ground", [message("Soil"), message("Bedrock")]).lower()
    )
    if shown == "Sa":
        settings["period"] = inputs.number(message("Period (s)"), "period", 1.0, 0.1, 7.0, 0.1)
    how = inputs.choice(
        message("Combine by"), "combine", list(COMBINATIONS), message("Over a fault's epicentres, and over faults.")
    )
    settings["combine"] = COMBINATIONS[how]
    if settings["combine"] == "exceedance":
        label, why = message("Level ({quantities})", quantities=QUANTITIES[shown]), message("Bedrock laws give none.")
        settings["level"] = inputs.number(label, f"level_{shown}", LEVELS[shown], 0.1, 5000.0, 1.0)
        settings["cov"] = inputs.optional(
            message("Coefficient of variation"), "cov", 0.01, 2.0, 0.05, message("the law's"), why
        )
    return settings


def sidebar() -> Form:
    name = inputs.choice(message("Sources"), "case", SOURCES, tables=[OWN])
    epicentre, moves_source = None, False
    if name == OWN:
        map_sources.uploader()
    if name == EPICENTRE:
        epicentre = map_sources.epicentre_inputs()
        moves_source = (
            inputs.switch(message("A click moves the"), "click", [message("Epicentre"), message("Site")]) == "Epicentre"
        )
    margin = 0.0 if name in BUILT_IN else inputs.number(message("Map out to (km)"), "margin", 100.0, 5.0, 1000.0, 10.0)
    settings = what_is_mapped()
    with ui.expander(message("Borings and mesh")):
        borings.uploader()
        which = message("Yours, or else the built-in case's synthetic ones.")
        use_borings = inputs.toggle(message("Use borings"), "use_borings", True, which)
        settings["reach"] = inputs.number(message("A boring's reach (km)"), "reach", 3.0, 0.1, 100.0, 0.5)
        zoom = inputs.toggle(message("Zoom to the borings"), "zoom")
        cells = inputs.number(message("Cells along a side"), "cells", 120, 10, 1000, 20)
        settings["epicentres"] = inputs.number(message("Epicentres on a fault"), "epicentres", 20, 1, 100, 1)
    with ui.expander(message("Your records"), bool(shelf.kept())):
        observations = observed.observations()
        if observations:
            map_sources.epicentre_from(observations)
    return Form(name, epicentre, moves_source, margin, settings, use_borings, zoom, cells, observations)


def compute(form: Form, case: MapCase) -> ShakingMap:
    own = tuple(boring for boring in visit().borings.values() if boring.position)
    zoning = Zoning(case.sources, borings=(own or case.borings) if form.use_borings else (), **form.settings)
    region = case.region
    if form.zoom and zoning.borings:
        region = gm.Region.around([boring.position for boring in zoning.borings if boring.position], 2 * zoning.reach)
    shaking = remember(Zoning.map, zoning, region, form.cells)
    cautions = list(map_sources.stamp()) if form.name == OWN else []
    if unplaced := len(visit().borings) - len(own):
        cautions.append(
            in_doubt(
                "unplaced-borings",
                "Borings without a position are not on the map: {unplaced} of yours.",
                unplaced=unplaced,
            )
        )
    return replace(shaking, cautions=ranked(cautions, shaking.cautions))


def cards(shaking: ShakingMap, site: gm.Point) -> list[Card]:
    zoning = shaking.zoning
    numbers = site_numbers(zoning, site)
    ground = message("Average soil") if zoning.ground == "soil" else message("Bedrock")
    if "Sn" in numbers:
        ground = message("Sn {sn:.2f} from borings", sn=numbers["Sn"])
    intensity = numbers["Intensity"]
    remark = message("Class {jma_class}. From PGV, so about 0.3 low", jma_class=gm.signal.jma_class(intensity))
    found = [
        Card(message("Largest on the map"), quantity(shaking.values.max()), zoning.title),
        Card(message("PGA at the site"), quantity(numbers["PGA"], "gal"), f"{site.lat:g}°N, {site.lon:g}°E"),
        Card(message("PGV at the site"), quantity(numbers["PGV"], "cm/s"), ground),
        Card(message("JMA intensity, estimated"), f"{gm.signal.jma_reported(intensity):.1f}", remark),
    ]
    if zoning.quantity in ONLY_GROUND or zoning.level:
        found.append(Card(message("The map at the site"), quantity(zoning.at(site)), zoning.title))
    return found


def move(form: Form, lon: float, lat: float) -> None:
    """Put the epicentre, or the site, where the map was clicked."""
    prefix = "" if form.moves_source else f"{form.site_key}_"
    inputs.set_values(**{f"{prefix}lat": round(lat, 3), f"{prefix}lon": round(float(near_longitude(lon, 0)), 3)})


def by_the_paper() -> None:
    with st.sidebar:
        form = sidebar()
    top = st.container()
    if form.name == OWN:
        map_sources.edit_faults()
    with top, refusals():
        case = BUILT_IN.get(form.name) or map_sources.own_case(form.epicentre, form.margin)
        shaking = compute(form, case)
        with st.sidebar:
            site = inputs.site(form.site_key, case.site)
        caption = message("The map is for {ground}. Click it to choose a place.", ground=term(shaking.zoning.ground))
        if gm.verdict(shaking.cautions).from_example and form.name != OWN:
            caption = message(
                "The borings are synthetic, so the detail around them is only an illustration. {caption}",
                caption=caption,
            )
        sliders = earthquakes.sliders(form.epicentre.magnitude, 0)[:1] if form.epicentre else []
        with stage(cards(shaking, site), shaking.cautions, sliders):
            show(map_and_site(shaking, site, form.observations), message("Map"), caption, partial(move, form))
    law_maps.downloads(shaking)
    tabs("maps_view", {message("The map's data"): law_maps.credits})


def main() -> None:
    frame("Maps")
    with st.sidebar:
        why = message(
            "Today's laws take Mw, the distance to the fault and Vs30, and can learn from an earthquake's records."
        )
        is_papers = (
            inputs.switch(message("Laws"), "map_laws", [message("The 1982 paper's"), message("Today's")], why)
            != "Today's"
        )
    if is_papers:
        by_the_paper()
    else:
        law_maps.page()


main()
