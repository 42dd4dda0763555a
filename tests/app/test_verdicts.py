"""A page gives its verdict before its numbers, and nothing of an earlier input passes to the next unseen."""

import io
import re
import zipfile
from dataclasses import replace

import pandas as pd
import pytest

import gmcore as gm
from gmcore.examples import egf
from gmcore.examples.ground import GROUNDS
from gmcore.io.writing import encode
from gmcore.scenario import FaultEarthquake, PointEarthquake, Scenario
from gmcore.scenario.files import scenario_bytes
from pages.panels import shelf
from tests.app.test_design_page import QUICK
from tests.support import (
    ROOT,
    burst,
    cards_html,
    click,
    knet,
    metrics,
    named,
    open_tab,
    said,
    state_of,
    type_into,
    upload,
)

BORING = {"scenario_ground": "From your boring", "count": 2}
WEAK = BORING | {"M": 5.5}  # too weak to liquefy the example
STAMP = '<dd class="stamp">Example</dd>'


def test_the_sample_boring_under_the_code_spectrum_is_red_greyed_and_marked_everywhere(visit, downloads, records):
    app = visit("Scenario", **BORING, design="Code, very rare", match="true", scenario_view="Download")
    upload(app, {"BED0400.XML": (records / "boring-xml/BED0400.XML").read_bytes()}, "Add borings")
    assert said(app.error).startswith("Not valid for design: the soil liquefies at 5.05 to 10.8 m")
    kinds = [element.type for element in app.main if element.type == "error" or "<dl" in str(element.proto)[:40]]
    assert kinds == ["error", "html"]
    assert 'class="headline not-valid"' in cards_html(app)
    assert "legal text" not in said(app.warning)
    assert "legal text" in said(app.main.markdown)
    assert b"Verdict: not valid" in downloads["Scenario.html"]()
    assert b"Not valid for design" in downloads["Answer.csv"]()
    archive = zipfile.ZipFile(io.BytesIO(downloads["Scenario.zip"]()))
    assert b"liquefies" in archive.read("VERDICT.txt")
    assert gm.scenario.read_scenario(named(archive.read("scenario.toml"))).profile.layers[-1].vs == 400

    app.switch_page("pages/records.py").run()
    assert app.selectbox("opened").options[1].startswith("NOT VALID: EMP-IB M 7 at 50 km")
    assert "liquefies" in said(app.selectbox("opened").set_value("Scenario page: surface motion").run().error)


@pytest.mark.parametrize(
    ("name", "address"),
    [
        ("Scenario", BORING),
        ("Scenario", {"scenario_ground": "Your profile", "count": 1}),
        ("Scenario", {"source": "A fault", "fault": "Your fault", "count": 1}),
        ("Scenario", {"source": "The EGF page's synthesis"}),
        ("Site", {"soil": "From your boring"}),
        ("EMP-IIB", {"fault": "Your fault", "count": 1}),
        ("Maps", {"case": "Your faults"}),
        ("Ratios", {"known": "From a soil profile", "soil": "Your profile"}),
    ],
)
def test_an_example_in_the_place_of_ones_own_input_is_stamped(visit, downloads, name, address):
    app = visit(name, **address)
    assert "an example stands in for your input" in said(app.error)
    assert STAMP in cards_html(app)
    if name == "Scenario":
        assert b"an example stands in" in downloads["Scenario.html"]()
        assert "Tokachi" not in said(app.caption)


def test_the_stamp_goes_as_the_example_is_replaced(visit):
    app = visit("Scenario", **WEAK, scenario_view="Fault and soil")
    type_into(app, "Blow count", {0: 8.0})
    assert "still mostly the example's" in said(app.warning)
    assert STAMP in cards_html(app)
    type_into(app, "Blow count", {1: 12.0, 2: 35.0})
    type_into(app, "Down to", {0: 2.0, 1: 7.0, 2: 19.0})
    assert "the example's still make up 1" in said(app.warning)
    assert STAMP not in cards_html(app)
    upload(app, {"b.csv": "Depth (m),N,Soil\n5,20,clay\n12,60,gravel\n"}, "Add borings")
    assert "boring log" not in said([*app.error, *app.warning])


def edit_cell(app, column, row, value):
    return type_into(app, column, {row: value})


@pytest.mark.parametrize(
    ("address", "cell"),
    [
        (WEAK, ("Blow count", 0, 7.0)),
        ({"source": "A fault", "fault": "Your fault", "scenario_ground": "Bedrock outcrop"}, ("Dip", 0, 21.0)),
    ],
)
def test_an_example_stays_one_through_saving_opening_and_a_small_edit(visit, downloads, address, cell):
    visit("Scenario", **address | {"count": 1})
    saved = downloads["Scenario.toml"]()
    app = upload(visit("Scenario", count=1), {"s.toml": saved}, "Scenario file")
    assert "an example stands in" in said(click(app, "Change it here").error)
    assert STAMP in cards_html(edit_cell(open_tab(app, "scenario_view", "Fault and soil"), *cell))
    assert b"still mostly the example" in downloads["Scenario.html"]()


def test_a_short_log_stays_short_until_ground_is_added_at_its_bottom(visit):
    app = visit("Site", soil="From your boring")
    upload(app, {"b.csv": "Depth (m),N,Soil\n2,4,sand\n6,3,clay\n10,2,clay\n"}, "Add borings")
    click(app, "Edit a copy")
    assert "ends above the bedrock" in said(edit_cell(app, "Thickness", 0, 4.0).error)
    assert "ends above the bedrock" not in said(edit_cell(app, "Thickness", 4, 7.0).error)


def test_results_that_are_not_valid_reach_design_marked_and_leave_its_cards_in_sight(visit, monkeypatch):
    reasons = [f"Not valid for design: reason {k}." for k in range(5)]
    app = upload(visit("Records"), {"a.csv": encode(replace(burst(3), name="own", component="NS", cautions=reasons))})
    state_of(app).settings.update(QUICK)
    monkeypatch.setattr(shelf, "page_menu", lambda names: "Design" if "Design" in names else None)
    app.run()
    assert app.multiselect("design_records").value == ["own"]
    assert app.multiselect("design_records").options[0] == "NOT VALID: own"
    assert metrics(app)
    assert app.error[0].value.count("Not valid") == 3
    assert "reason 4" in said(app.error)


def test_change_it_here_keeps_sn_and_every_setting(visit, downloads):
    fault = gm.Fault(gm.Point(35, 135, 3), 45, 80, 30, 14, (10, 10))
    source = FaultEarthquake((fault,), 3e19, gm.Point(35.1, 135.6), 2.8, 4.0, count=1)
    method = gm.site.Shake(0.5, 20, tolerance=0.002, resolution=15, modulus="1 + 2ih")
    scenario = Scenario(source, gm.site.Profile(GROUNDS["medium"].layers), method, softness=0.24)
    app = upload(visit("Scenario", count=1), {"s.toml": scenario_bytes(scenario)}, "Scenario file")
    click(app, "Change it here")
    assert gm.scenario.read_scenario(named(downloads["Scenario.toml"]())) == scenario


def test_change_it_here_says_what_it_cannot_keep_and_leaves_an_example_an_example(visit):
    scenario = Scenario(PointEarthquake(7, 50, count=1, step=0.03), GROUNDS["firm"])
    app = click(upload(visit("Scenario", count=1), {"s.toml": scenario_bytes(scenario)}, "Scenario file"), "Change it")
    assert "step of 0.03 Hz is not on offer" in said(app.warning)
    assert app.selectbox("scenario_ground").value == "Firm ground (class I)"


def test_site_takes_a_record_as_what_its_header_says(visit):
    counts = [round(100 * value) for value in burst(3).acc]
    app = upload(visit("Site"), {"a.NS": knet(counts, 20)})
    assert (app.selectbox("from").value, app.selectbox("to").value) == ("Surface", "Bedrock outcrop")
    assert "deconvolve it first" in said(app.selectbox("from").set_value("Bedrock outcrop").run().warning)
    upload(app, {"a.NS1": knet(counts, 20, "1")})
    assert (app.selectbox("from").value, app.selectbox("to").value) == ("A depth, within", "Surface")


@pytest.fixture
def egf_page(visit):
    """The EGF page with a small earthquake, another, and a large one far stronger than the first explains."""
    setup = egf.egf_setup(large=True)
    at, origin = setup.small_hypocentre, {"station": gm.Station("A", setup.site.lat, setup.site.lon), "cautions": ()}
    small = replace(setup.small, event=gm.Event(None, at.lat, at.lon, at.depth, 5.0), **origin)
    made = gm.egf.synthesize_all(setup, egf.TRUTH, scale=52)[0]
    large = replace(made, event=replace(small.event, magnitude=6.556), **origin)
    records = {"small": small, "other": replace(small, event=gm.Event(None, 35.2, 135.3, 9, 4.5)), "large": large}
    files = {
        name: encode(replace(record, station=replace(record.station, instrument=name)))
        for name, record in records.items()
    }
    app = upload(visit("EGF", egf_case="Your records", egf_strike=45, egf_dip=80), files)
    app.selectbox("small").set_value("A small")
    return app.selectbox("large").set_value("A large").run()


def test_a_fits_cards_show_its_scale_and_scenario_uses_it(egf_page, downloads):
    shown = metrics(egf_page)
    assert shown["Fit"] != "Converged"
    assert float(shown["Scale (–)"].replace(",", "")) > 20
    (synthesis,) = state_of(egf_page).shelf.offers["EGF"].values()
    egf_page.switch_page("pages/scenario.py").run()
    egf_page.selectbox("source").set_value("The EGF page's synthesis")
    egf_page.selectbox("scenario_ground").set_value("Bedrock outcrop").run()
    si = gm.signal.measures(synthesis).si  # not PGA, which moves with the fit's shift between two samples
    assert pd.read_csv(io.BytesIO(downloads["Summary.csv"]()))["Median"][2] == pytest.approx(si, rel=0.01)
    assert "had to be scaled by" in said(egf_page.error)


def test_what_was_typed_for_one_earthquake_stays_with_it(egf_page):
    egf_page.number_input("egf_small_magnitude").set_value(5.2).run()
    assert egf_page.selectbox("small").set_value("A other").run().number_input("egf_small_magnitude").value is None
    assert egf_page.selectbox("small").set_value("A small").run().number_input("egf_small_magnitude").value == 5.2
    assert egf_page.number_input("egf_strike").value == 45


def test_axes_studies_one_earthquake_at_one_level(visit, records):
    files = {path.name: path.read_bytes() for path in (records / "knet-2021-fukushima-oki").glob("FKS00[46]*")}
    files["noto.tar"] = (records / "kik-2024-noto/example_kik.tar").read_bytes()
    app = upload(visit("Axes", axes_view="All stations"), files)
    sensors = len(files) // 3
    assert f"{sensors} of {sensors + 6} sensors, all at the surface" in said(app.caption)
    app.button_group("axes_study").set_value("All earthquakes").run()
    assert "pools 2 earthquakes" in said(app.warning)


def test_emp_iib_opens_at_the_real_station(visit):
    assert re.search("Δ 17[78] km", cards_html(visit("EMP-IIB", count=1)))


def test_only_the_visit_and_the_input_widgets_touch_streamlits_state():
    touching = {
        path.name for path in ROOT.glob("pages/**/*.py") if "st.session_state" in path.read_text(encoding="utf-8")
    }
    assert touching == {"visit.py", "inputs.py", "tables.py"}
