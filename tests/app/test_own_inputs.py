"""An input belongs to what it describes, and an edit never replaces the original."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest

import gmcore as gm
from gmcore.io.writing import encode
from tests.ground.test_liquefaction import LOG
from tests.io import samples
from tests.site.test_calibration import PAIRS
from tests.support import (
    RECORDS,
    burst,
    cards_html,
    click,
    codes,
    knet,
    metrics,
    refused,
    said,
    state_of,
    type_into,
    unavailable,
    upload,
)

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
COUNTS = [round(400 * value) for value in burst(3).acc]


@pytest.fixture
def logger():
    folder = RECORDS.parent / "files" / "loggers"
    if not folder.exists():
        unavailable("the loggers' files are not at hand")
    return lambda *names: {name: (folder / name).read_bytes() for name in names}


def answer(app, unit, step=None, columns=None):
    app.selectbox("upload-unit").set_value(unit)
    if step:
        app.number_input("upload-dt").set_value(step)
    if columns:
        app.text_input("upload-columns").set_value(columns)
    return click(app.run(), "Read")


def peaks(app):
    return [(round(record.peak, 1), record.dt) for record in state_of(app).shelf.kept.values()]


def pga(app):
    return float(metrics(app)["PGA"].split()[0])


def test_each_file_is_asked_about_unless_all_are_said_to_be_alike(visit, logger):
    files = logger("one_g_50Hz.txt", "two_ms2_200Hz.txt")
    app = answer(upload(visit("Records"), files), "g", 0.02)
    assert (app.selectbox("upload-unit").value, app.number_input("upload-dt").value) == (None, None)
    assert peaks(answer(app, "m/s2", 0.005)) == [(341.7, 0.02), (156.7, 0.005)]
    app = upload(visit("Records"), files)
    app.toggle("upload-all").set_value(True)
    assert [step for _, step in peaks(answer(app, "g", 0.02))] == [0.02, 0.02]


@pytest.mark.parametrize(
    ("name", "said_of_it", "step", "count"),
    [
        ("logger_B.txt", ("g", 0.02, "3, 4, 5"), 0.02, 3),
        ("hms.txt", ("gal", None, "4 5 6"), 0.02, 3),
        ("clock.csv", ("gal",), 0.02, 3),
        ("ms.txt", ("gal", 0.0025), 0.0025, 1),
    ],
)
def test_what_is_typed_wins_over_a_guess(visit, logger, name, said_of_it, step, count):
    found = peaks(answer(upload(visit("Records"), logger(name)), *said_of_it))
    assert (found[0], len(found)) == ((341.7, step), count)


@pytest.mark.parametrize(("unit", "step", "right"), [("g", 0.01, (341.7, 0.01)), ("gal", 0.02, (0.3, 0.02))])
def test_a_file_that_is_read_again_takes_the_place_of_its_first_reading(visit, logger, unit, step, right):
    app = answer(upload(visit("Records"), logger("one_g_50Hz.txt")), "g", 0.02)
    answer(upload(app, logger("one_g_50Hz.txt")), unit, step)
    assert peaks(app) == [right]
    assert "take the place of an earlier reading" in said(app.warning)


def test_a_corrected_table_of_stations_or_earthquakes_corrects_the_records(visit):
    start = datetime(2020, 1, 1, tzinfo=UTC)
    app = upload(visit("Records"), {"a.csv": encode(burst(station=gm.Station("A"), start=start))})
    for lat, magnitude in ((35.0, 6.0), (36.0, 6.5)):
        upload(app, {"s.csv": f"Station,Latitude,Longitude\nA,{lat},139\n"}, "Stations")
        table = f"Time (UTC),Latitude,Longitude,Depth (km),Magnitude\n2020-01-01 00:00:00,35,139,10,{magnitude}\n"
        (record,) = state_of(upload(app, {"e.csv": table}, "Earthquakes")).shelf.kept.values()
        assert (record.station.lat, record.event.magnitude) == (lat, magnitude)


def test_a_filter_stays_with_its_record_and_a_kept_one_is_neither_filtered_again_nor_counted_twice(visit):
    app = upload(visit("Records"), {"a.NS": knet(COUNTS, 20, code="ONE")})
    first, whole = app.selectbox("opened").value, pga(app)
    filtered = pga(app.number_input("high").set_value(3.0).run())
    assert filtered < 0.8 * whole
    assert f"{first}, processed" in cards_html(app)
    click(app, "Keep the processed")
    assert pga(app.selectbox("opened").set_value(f"{first}, processed").run()) == filtered
    assert len(app.dataframe[0].value) == 1  # sensors
    assert pga(upload(app, {"b.NS": knet(COUNTS, 20, code="TWO")})) == whole
    assert pga(app.selectbox("opened").set_value(first).run()) == filtered


def test_axes_names_its_sensor_and_keeps_it_and_its_window(visit, records):
    files = {path.name: path.read_bytes() for path in sorted((records / "knet-2021-fukushima-oki").iterdir())[:9]}
    app = upload(visit("Axes"), files)
    first, second, third = app.selectbox("axes_sensor").options
    whole = metrics(app.selectbox("axes_sensor").set_value(second).run())
    app.selectbox("axes_sensor").set_value(third).run().number_input("axes_end").set_value(20.0).run()
    assert metrics(app.selectbox("axes_sensor").set_value(second).run()) == whole
    state_of(app).shelf.unticked = {label for label in state_of(app).shelf.kept if label.startswith(first)}
    assert metrics(app.run()) == whole
    assert second in cards_html(app)


@pytest.mark.parametrize("format", ["CSV", "PEER AT2", "K-NET"])
def test_site_takes_its_own_deconvolved_download_as_on_the_bedrock(visit, downloads, format):
    app = upload(visit("Site", format=format), {"a.NS": knet(COUNTS, 20)})
    made = next(make for name, make in downloads.items() if name.endswith("bedrock_outcrop.zip"))
    upload(app, {"down.zip": made()})
    assert (app.selectbox("from").value, app.selectbox("to").value) == ("Bedrock outcrop", "Surface")
    assert len(state_of(app).shelf.recordings()) == 1


def test_site_asks_for_the_depth_of_a_borehole(visit):
    app = upload(visit("Site", **{"from": "A depth, within"}), {"a.NS1": knet(COUNTS, 20, "1")})
    assert ("does not give its sensor's depth" in refused(app), metrics(app)) == (True, {})
    assert "PGA at the surface" in metrics(app.number_input("from_depth").set_value(100.0).run())


def test_a_calibration_for_another_depth_is_not_shown(visit):
    app = visit("Site", site_view="Calibration")
    for day, pair in enumerate(PAIRS[:2], 1):
        for record, depth in zip(pair, (0, 40), strict=True):
            origin = {"station": gm.Station("ABC", sensor_depth=depth), "start": datetime(2020, 1, day, tzinfo=UTC)}
            state_of(app).shelf.keep(gm.Record(record.acc, record.dt, "NS", **origin))
    click(click(app.run(), "Fit the profile to 2 pairs"), "Use the fitted profile")
    assert (app.selectbox("soil").value, "5. Use" in said(app.markdown)) == ("Your profile", True)
    assert "This calibration was made from another" not in said(app.warning)
    app.number_input("calibrated_sensor").set_value(60.0).run()
    assert ("took the sensor at 40 m" in said(app.warning), "5. Use" in said(app.markdown)) == (True, False)


def test_a_typed_water_table_stays_typed_and_with_its_boring(visit, downloads):
    app = visit("Boring")
    app.number_input("water_table").set_value(2.0).run()
    typed = metrics(upload(app, {"a.csv": LOG}, "Add borings"))
    assert typed["Liquefaction index PL"] == "40.4"  # GROUND.md's, for water at 2 m
    upload(app, {"b.xml": samples.boring_xml([(1.15, 3, 30), (3.15, 50, 10)])}, "Add borings")
    assert app.number_input("water_table").value is None
    assert metrics(app.selectbox("boring").set_value("a.csv").run()) == typed
    assert (app.number_input("water_table").value, state_of(app).borings["a.csv"].water_table) == (2, None)

    visit_state = app.session_state["_visit"]
    visit_state.mark_saved()
    assert not app.run().session_state["_visit"].has_unsaved_work
    assert app.number_input("water_table").set_value(3.0).run().session_state["_visit"].has_unsaved_work


def test_the_original_log_comes_back_with_its_file_and_clearing_leaves_none_in_use(visit):
    app = visit("Boring")
    example, original = metrics(app), metrics(upload(app, {"a.csv": LOG}, "Add borings"))
    assert metrics(type_into(app, "Blow", {0: 30.0, 1: 30.0})) != original
    assert "as you edited it" in said(app.caption)
    assert metrics(upload(app, {"a.csv": LOG}, "Add borings")) == original
    assert "without your edits" in said(app.warning)
    assert metrics(click(app, "Clear the borings")) == example


def test_own_coefficients_are_named_in_the_link_until_its_reader_loads_some(visit):
    own = replace(gm.emp.PAPER, name="Mine", b0=(0.5, *gm.emp.PAPER.b0[1:]))
    files = {"c.toml": gm.emp.files.coefficients_bytes(own)}
    sender = upload(visit("EMP-IB", count=1), files, "Load coefficients")
    reader = visit("EMP-IB", **sender.query_params)
    kinds = [each.type for each in reader.main if each.type == "error" or "<dl" in str(each.proto)[:40]]
    assert (kinds, "their own EMP coefficients" in said(reader.error)) == (["error", "html"], True)
    assert "their own" in said(reader.run().error)
    assert (metrics(upload(reader, files, "Load coefficients")), refused(reader)) == (metrics(sender), "")


def test_a_link_holds_settings_whose_inputs_are_not_drawn(visit):
    app = visit("EMP-IB", count=3, motion=3, ib_view="Fourier spectra")
    assert state_of(app).shelf.offers["EMP-IB"]["EMP-IB page: simulated motion"].name.endswith("no. 3")
    assert app.query_params["motion"] in ("3", ["3"])


def test_keep_stores_what_is_shown_after_a_corrected_step(visit, logger):
    app = visit("Records")
    for step in (0.01, 0.02):
        answer(upload(app, logger("one_g_50Hz.txt")), "g", step)
        click(app.selectbox("baseline").set_value("Remove the mean").run(), "Keep the processed")
    _, earlier, later = state_of(app).shelf.kept.values()
    assert (earlier.dt, codes(earlier.cautions), later.dt, later.cautions) == (0.01, {"earlier-reading"}, 0.02, ())


def test_a_filter_goes_with_its_cleared_record(visit):
    app = upload(visit("Records"), {"a.NS": knet(COUNTS, 20)})
    whole = pga(app)
    click(app.number_input("high").set_value(2.0).run(), "Clear the records")
    assert pga(upload(app, {"a.NS": knet(COUNTS, 20)})) == whole


def test_a_links_water_table_goes_to_the_first_boring_only(visit):
    app = upload(visit("Boring", water_table=2, needs=["boring", "pinned"]), {"a.csv": LOG}, "Add borings")
    assert app.number_input("water_table").value == 2
    upload(app, {"a.csv": "Depth (m),N,Soil\n5,10,sand\n12,55,gravel\n"}, "Add borings")
    assert (app.number_input("water_table").value, "stays with that one" in said(app.warning)) == (None, True)


def test_a_wave_at_two_levels_is_two_records(visit):
    wave = burst(name="wave")
    app = upload(visit("Records"), {"1.csv": encode(wave), "2.csv": encode(replace(wave, acc=2 * wave.acc))})
    upload(app, {"3.csv": encode(wave.derive(3 * wave.acc, "Scaled by 3"))})
    assert [round(peak / wave.peak) for peak, _ in peaks(app)] == [1, 2, 3]
