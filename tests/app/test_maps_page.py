"""Any fault, by any law, corrected by any stations."""

import io
import json

import pandas as pd
import pytest

import gmcore as gm
from gmcore.examples.maps import CASES
from tests.support import cards_html, click, metrics, refused, said, upload

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
PAPERS, SMALL = "The 1982 paper's", {"cells": 10, "show": "PGA"}
SEGMENTS = (
    "Lat,Lon,Top (km),Strike,Dip,Length (km),Width (km),Start along (km),Start down (km)\n35,135,2,0,90,40,15,20,8\n"
)
LINE = {"type": "LineString", "coordinates": [[135, 35], [135, 35.2], [135, 35.36]]}
TRACE = json.dumps({"type": "Feature", "properties": {"magnitude": 7.2}, "geometry": LINE})
STATIONS = (
    "Station,Latitude,Longitude,PGA (gal),Sa (gal)\nA,35.4,139.6,500,300\nB,35.1,139.1,600,400\nC,35.6,139.2,300,200\n"
)


def gal(app, card):
    return float(metrics(app)[card].split()[0].replace(",", ""))


def test_a_bare_address_has_todays_law_and_an_old_one_the_papers(visit):
    assert (visit("Maps").selectbox("map_law").value, list(visit("Maps").warning)) == ("Morikawa-Fujiwara", [])
    kyoto = CASES["kyoto"]
    expected = gm.attenuation.Zoning(kyoto.sources, "PGV", borings=kyoto.borings).at(kyoto.site)
    assert gal(visit("Maps", show="PGV"), "PGV at the site") == pytest.approx(expected, rel=0.005)
    app = visit("Maps", map_laws="Today's", field="PGV", map_law="Si-Midorikawa", case="Sendai, 1978")
    assert [app.selectbox(key).value for key in ("map_law", "case", "show")] == [
        "Si-Midorikawa",
        "Mw and a fault",
        "PGV",
    ]


@pytest.mark.parametrize("file", [SEGMENTS, TRACE], ids=["segments", "trace"])
def test_either_kind_of_file_is_mapped_by_either_kind_of_law(visit, file):
    """Both are a vertical fault of 40 km along 135°E, and the site is 0.3° east of its middle."""
    site = {
        f"{key}_{name}": value for key in ("site3", "quake_site") for name, value in (("lat", 35.18), ("lon", 135.3))
    }
    mw, east = 0.78 * 7.2 + 1.08, gm.Point(35.18, 135).distance(gm.Point(35.18, 135.3))
    app = upload(visit("Maps", map_law="Zhao", mw=mw, **site, **SMALL), {"fault.txt": file}, "Load faults")
    law = gm.attenuation.predict(gm.attenuation.Earthquake(mw), (east**2 + 9) ** 0.5, 350, "PGA", "zhao")
    assert gal(app, "PGA at the site") == pytest.approx(float(law.median), rel=0.02)
    trace = gm.attenuation.Trace((gm.Point(35, 135), gm.Point(35.36, 135)), 7.2)
    app.selectbox("map_law").set_value(PAPERS).run()
    assert gal(app, "PGA at the site") == pytest.approx(
        gm.attenuation.Zoning((trace,)).at(gm.Point(35.18, 135.3)), rel=0.01
    )
    assert "their own fault" in said(visit("Maps", **app.query_params).error)


@pytest.mark.parametrize("law", ["Morikawa-Fujiwara", PAPERS])
def test_stations_correct_either_law_and_the_page_says_by_how_much(visit, downloads, law):
    app = visit("Maps", map_law=law, case="Mw and a fault", **SMALL)
    before = pd.read_csv(io.BytesIO(downloads["grid.csv"]())).iloc[0, 2]
    upload(app, {"s.csv": STATIONS}, "Or a table of their values")
    far_corner = pd.read_csv(io.BytesIO(downloads["grid.csv"]())).iloc[0, 2]
    assert far_corner / before == pytest.approx(gal(app, "The stations' bias"), rel=0.03)
    assert "has raised the whole map by a factor of" in said(app.caption)


def test_a_tables_sa_serves_one_period(visit):
    app = upload(
        visit("Maps", map_law="Zhao", show="Sa", period=0.5, cells=10),
        {"s.csv": STATIONS},
        "Or a table of their values",
    )
    assert "The stations' bias" in metrics(app)
    assert "The stations' bias" not in metrics(app.number_input("period").set_value(2.0).run())
    assert "Sa is for 0.5 s" in said(app.warning)


def test_a_table_adds_to_the_ticked_records(visit, records):
    files = {path.name: path.read_bytes() for path in (records / "knet-2021-fukushima-oki").glob("FKS00[46]*")}
    app = click(upload(visit("Maps", map_law="Zhao", **SMALL), files), "Use their earthquake")
    upload(app, {"s.csv": "Station,Latitude,Longitude,PGA (gal)\nX,38,140.9,300\n"}, "Or a table of their values")
    assert f"Stations: {len(files) // 3 + 1}" in cards_html(app)


def test_a_typed_site_outlasts_a_refusal(visit):
    app = visit("Maps", map_law="Zhao", quake_site_lat=35.5, quake_site_lon=139.5, **SMALL)
    before = metrics(app)
    assert "Load your Vs30" in refused(app.selectbox("vs30_from").set_value("Your table or grid").run())
    assert metrics(app.selectbox("vs30_from").set_value("One value").run()) == before


def test_a_table_turns_the_map_to_the_period_that_it_names(visit):
    table = "Latitude,Longitude,Sa 0.5 (gal)\n35.4,139.6,300\n"
    app = upload(visit("Maps", map_law="Morikawa-Fujiwara", cells=10), {"s.csv": table}, "Or a table of their values")
    assert (app.number_input("period").value, "The stations' bias" in metrics(app)) == (0.5, True)


def test_every_law_has_a_map_and_the_papers_kyoto_has_all_its_faults(visit):
    app = visit("Maps", map_law="Morikawa-Fujiwara", case="Kyoto, six faults", cells=10)
    for law in app.selectbox("map_law").options:
        assert (bool(metrics(app.selectbox("map_law").set_value(law).run())), refused(app)) == (True, ""), law
    assert app.selectbox("which_faults").value == "All of them"


def test_the_choice_among_example_faults_is_in_the_link_and_a_far_site_is_in_doubt(visit):
    app = visit("Maps", map_law="Zhao", case="Your faults", **SMALL)
    app.selectbox("which_fault").select_index(2).run()
    assert metrics(visit("Maps", **app.query_params)) == metrics(app)
    assert "off the map" in said(app.number_input("site3_lon").set_value(140.0).run().warning)
