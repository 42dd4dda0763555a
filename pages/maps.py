"""Maps: the shaking around an epicentre or a set of faults, cell by cell."""

import streamlit as st

import gmcore as gm
from gmcore.attenuation.zoning import QUANTITIES, site_numbers
from gmcore.geo import near_longitude
from gmcore.io.output import table_csv
from gmcore.plots.maps import map_and_site
from pages.panels import borings, map_sources, observed, shelf
from pages.panels.map_sources import BUILT_IN, EPICENTRE, OWN
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.results import cautions, download, headline, quantity, show, tabs

frame("Maps")
COMBINATIONS = {"Mean, as in the paper": "mean", "Maximum": "max", "Chance of exceeding": "exceedance"}
LEVELS = {"PGA": 300.0, "PGV": 30.0, "PGD": 8.0, "Sa": 200.0, "Intensity": 5.5}

with st.sidebar:
    name = inputs.choice("Sources", "case", [*BUILT_IN, EPICENTRE, OWN], tables=[OWN])
    epicentre = map_sources.epicentre_inputs() if name == EPICENTRE else None
    moves_source = epicentre and inputs.switch("A click moves the", "click", ["Epicentre", "Site"]) == "Epicentre"
    margin = 0.0 if name in BUILT_IN else inputs.number("Map out to (km)", "margin", 100.0, 5.0, 1000.0, 10.0)
    shown = inputs.choice("Show", "show", list(QUANTITIES), "Intensity is JMA's, estimated from PGV.")
    fixed = {"Sa": "bedrock", "PGD": "soil"}.get(shown)
    ground = fixed or inputs.switch("Ground", "ground", ["Soil", "Bedrock"]).lower()
    period = inputs.number("Period (s)", "period", 1.0, 0.1, 7.0, 0.1) if shown == "Sa" else 1.0
    combine = COMBINATIONS[
        inputs.choice("Combine by", "combine", list(COMBINATIONS), "Over a fault's epicentres, and over faults.")
    ]
    level = cov = None
    if combine == "exceedance":
        level = inputs.number(f"Level ({QUANTITIES[shown]})", f"level_{shown}", LEVELS[shown], 0.1, 5000.0, 1.0)
        cov = inputs.optional(
            "Coefficient of variation", "cov", 0.01, 2.0, 0.05, "the law's", "Bedrock laws give none."
        )
    with st.expander("Borings and mesh"):
        borings.uploader()
        use_borings = inputs.toggle(
            "Use borings", "use_borings", True, "Yours, or else the built-in case's synthetic ones."
        )
        reach = inputs.number("A boring's reach (km)", "reach", 3.0, 0.1, 100.0, 0.5)
        zoom = inputs.toggle("Zoom to the borings", "zoom")
        cells = inputs.number("Cells along a side", "cells", 120, 10, 1000, 20)
        epicentres = inputs.number("Epicentres on a fault", "epicentres", 20, 1, 100, 1)
    with st.expander("Your records", bool(shelf.shelf().kept)):
        observations = observed.observations()
        if observations:
            map_sources.epicentre_from(observations)

answer = st.container()
if name == OWN:
    map_sources.edit_faults()

with answer, refusals():
    case = BUILT_IN.get(name) or map_sources.own_case(epicentre, margin)
    own = tuple(boring for boring in borings.uploaded().values() if boring.position)
    logs = (own or case.borings) if use_borings else ()
    region = gm.Region.around([b.position for b in logs if b.position], 2 * reach) if zoom and logs else case.region
    zoning = gm.attenuation.Zoning(
        case.sources, shown, ground, combine, level, cov, period, epicentres=epicentres, borings=logs, reach=reach
    )
    shaking = remember(gm.attenuation.Zoning.map, zoning, region, cells)
    site_key = f"site{[*BUILT_IN, EPICENTRE, OWN].index(name)}"
    with st.sidebar:
        site = inputs.site(site_key, case.site)

    def clicked(lon: float, lat: float) -> None:
        prefix = "" if moves_source else f"{site_key}_"
        inputs.set_values(**{f"{prefix}lat": round(lat, 3), f"{prefix}lon": round(float(near_longitude(lon, 0)), 3)})

    numbers = site_numbers(zoning, site)
    soft = (
        f"Sn {numbers['Sn']:.2f} from borings" if "Sn" in numbers else "Average soil" if ground == "soil" else "Bedrock"
    )
    headline(
        ("Largest on the map", quantity(shaking.values.max()), zoning.title),
        ("PGA at the site", quantity(numbers["PGA"], "gal"), f"{site.lat:g}°N, {site.lon:g}°E"),
        ("PGV at the site", quantity(numbers["PGV"], "cm/s"), soft),
        (
            "JMA intensity, estimated",
            f"{gm.signal.jma_reported(numbers['Intensity']):.1f}",
            f"Class {gm.signal.jma_class(numbers['Intensity'])}",
        ),
        *[("The map at the site", quantity(zoning.at(site)), zoning.title)] * bool(fixed or level),
    )
    synthetic = (
        "The borings are synthetic, so the detail around them is only an illustration. "
        if zoning.uses_borings and not own
        else ""
    )
    show(
        map_and_site(shaking, site, observations),
        "Map",
        f"{synthetic}The map is for {ground}. Click it to choose a place.",
        clicked,
    )
    cautions(
        shaking.cautions + ("Borings without a position are not on the map.",) * (len(own) < len(borings.uploaded()))
    )


def downloads() -> None:
    with st.container(horizontal=True):
        download("Grid (CSV)", "grid.csv", lambda: table_csv(gm.attenuation.map_table(shaking)), "secondary")
        download(
            "Contours (GeoJSON)", "contours.geojson", lambda: gm.attenuation.map_geojson(shaking).encode(), "secondary"
        )


tabs("maps_view", {"Download": downloads})
