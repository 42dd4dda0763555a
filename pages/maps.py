"""Maps: any fault, by any law, corrected by any stations."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.cautions import in_doubt, ranked
from gmcore.geo import near_longitude
from gmcore.language import message, sentences
from gmcore.maps.learning import Learnt
from gmcore.plots import maps as plots
from gmcore.project.cases import laws, recipe
from gmcore.project.inputs import Choice
from gmcore.project.study import LawFault
from pages.panels import earthquakes, map_laws, map_sources, map_stations
from pages.panels.map_laws import MESH, MESHES, Answer, Asked
from pages.shell import ui
from pages.shell.frame import frame, refusals, toolbar
from pages.shell.navigation import PAGES
from pages.shell.visit import reader, study
from pages.widgets import inputs, results
from pages.widgets.results import Views, download, download_table, show, show_table, tabs

PAPERS = message("The 1982 paper's")
LAW = Choice(
    message("Law"),
    "map_law",
    [*laws.NAMES, PAPERS],
    message(
        "Today's laws take Mw, the distance to the fault and Vs30. The paper's is on average 3 to 6 times too high."
    ),
    formerly=PAPERS,
)
OLD_SWITCH = "map_laws"  # it chose between two pages, of which that of today's laws had its own key for the measure


def of_one_page(old: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that mean here what those of an address or a project with that switch meant."""
    if old[OLD_SWITCH] != "Today's":
        return {LAW.key: PAPERS}
    source = map_sources.SEGMENTS if study().segments else map_sources.TYPED
    return {LAW.key: old.get(LAW.key, LAW.usual), map_sources.KEY: source, "show": old.get("field", "Intensity")}


def take_old_settings() -> None:
    asked = {key: texts[-1] for key, texts in reader().address.asked.items()}
    for old in (study().settings, asked):
        if OLD_SWITCH in old:
            reader().set(of_one_page(old))
            for key in (OLD_SWITCH, "field"):
                study().settings.pop(key, None)
                reader().address.settle(key)


def usual_site(region: gm.Region, is_papers: bool) -> gm.Point:
    """North-east of the map's middle."""
    lats, lons = region.cells(*(4, 4) if is_papers else (5, 5))
    return gm.Point(round(lats[-2], 3), round(float(near_longitude(lons[-2], 0)), 3))


def off_the_map(site: gm.Point, region: gm.Region) -> list[str]:
    beyond = float(region.distance([site.lat], [site.lon]).min())
    text = message(
        "The site lies {beyond:.0f} km off the map, perhaps beyond the law's range. Check its place.", beyond=beyond
    )
    return [in_doubt("site-off-map", text)] if beyond > 1 else []


def stations(learnt: Learnt) -> None:
    show(plots.errors_chart(learnt), message("Errors"), message("A left-out error is a fair test of the map there."))
    show_table(learnt.table(), message("Stations"))


def views_of(answer: Answer) -> Views:
    views: Views = {}
    if learnt := answer.learnt:
        views[message("Stations")] = partial(stations, learnt)
    if spectrum := answer.spectrum:
        caption = message("The stations do not correct this spectrum, so it differs from the map.") if learnt else ""
        views[message("Spectrum at the site")] = lambda: show(spectrum(), message("Spectrum at the site"), caption)
    return views | answer.views


def downloads(answer: Answer) -> None:
    mapped = answer.mapped
    with toolbar():
        download_table(message("Grid (CSV)"), "grid", partial(gm.attenuation.map_table, mapped))
        download(message("Contours (GeoJSON)"), "contours.geojson", lambda: gm.attenuation.map_geojson(mapped).encode())
        if MESHES[inputs.value(MESH)]:
            download(message("Cells (GeoJSON)"), "cells.geojson", lambda: gm.attenuation.mesh_geojson(mapped).encode())


def use_in(source: map_sources.Source, site: gm.Point) -> None:
    """A fault with a plane can go on to the recipe."""
    if source.quake and isinstance(source.plane, tuple) and source.plane and results.page_menu([message("Recipe")]):
        study().segments = source.plane
        study().law_fault = LawFault(source.quake, source.plane, source.cautions)
        inputs.set_values(**recipe.values_of(source.quake, source.plane, site))
        st.switch_page(PAGES["Recipe"].script)


def main() -> None:
    take_old_settings()
    with st.sidebar:
        law = inputs.draw(LAW)
        is_papers = law == PAPERS
        kind, make_source = map_sources.choose(is_papers)
        for_the_site = st.container()
        way = map_laws.the_papers() if is_papers else map_laws.todays(laws.NAMES[law])
        observations = map_stations.draw(is_papers)
        with ui.expander(message("Mesh and extent"), bool(MESHES[inputs.value(MESH)])):
            margin = 0.0 if kind.case else inputs.number(message("Map out to (km)"), "margin", 100.0, 5.0, 1000.0, 10.0)
            mesh = MESHES[inputs.draw(MESH)]
            cells = mesh or inputs.whole(message("Cells along a side"), "cells", 120, 10, 1000, 20)
            zoom = inputs.draw(map_laws.TOWN)
        with ui.expander(message("A file of faults"), bool(kind.edit)):
            map_sources.uploader()

    def site_inputs(usual: gm.Point) -> tuple[gm.Point, str]:
        """The site, and the keys of what a click moves."""
        with for_the_site:
            site, keys = earthquakes.site(laws.Site(kind.site_key, usual)), f"{kind.site_key}_"
            if kind.clicking and inputs.draw(kind.clicking) != "Site":
                keys = kind.moved
        return site, keys

    views: Views = {}
    code = None
    with refusals(stop=False):
        source = make_source()
        learn_from, cautions = map_stations.to_learn_from(observations, way.measure, source)
        region = kind.case.region if kind.case else gm.Region.around(source.points, margin)
        usual = learn_from.points[0] if learn_from else kind.case.site if kind.case else usual_site(region, is_papers)
        site, keys = site_inputs(usual)
        region = gm.Region.around([site], zoom, 1.9) if zoom else region
        answer = way.answer(
            Asked(source, region, cells, site, learn_from, observations, kind.case.borings if kind.case else ())
        )
        cards = answer.cards + (map_laws.learnt_cards(answer.learnt) if answer.learnt else [])
        cautions = [*source.cautions, *cautions, *answer.cautions, *off_the_map(site, answer.mapped.layer.region)]
        caption = sentences(answer.learnt.effect if answer.learnt else "", answer.caption)
        every = ranked(cautions, answer.mapped.layer.cautions)
        results.answer(cards, every, answer.chart, message("Map"), caption, partial(earthquakes.move, keys))
        downloads(answer)
        use_in(source, site)
        views, code = views_of(answer), answer.code
    if kind.edit:
        views = {message("Your faults"): kind.edit} | views
    tabs("maps_view", views, formerly={"Uncertainty and stations": "Stations", "The map's data": "Method"}, code=code)


with frame("Maps"):
    main()
