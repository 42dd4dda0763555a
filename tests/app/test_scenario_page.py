import io

import pandas as pd
import pytest

import gmcore as gm
from gmcore.scenario.files import scenario_bytes
from tests.scenario.test_scenario import SAVED, SOURCES
from tests.support import cards_html, click, metrics, named, refused, said, upload


def test_the_saved_scenario_gives_the_pages_numbers(visit, downloads):
    visit("Scenario", M=7.2, distance=30, count=3, name="=1+1 <b>")
    shown = pd.read_csv(io.BytesIO(downloads["Summary.csv"]()))
    again = gm.scenario.run(gm.scenario.read_scenario(named(downloads["1_1_b_.toml"]())))
    pd.testing.assert_frame_equal(shown, again.summary(), rtol=1e-8)


@pytest.mark.parametrize("kind", ["saved", *SOURCES])
def test_an_opened_file_gives_its_numbers_and_keeps_them_in_the_inputs(visit, kind):
    data = SAVED.read_bytes() if kind == "saved" else scenario_bytes(gm.scenario.Scenario(SOURCES[kind]))
    run = gm.scenario.run(gm.scenario.read_scenario(named(data)))
    app = upload(visit("Scenario", count=1), {"s.toml": data}, "Scenario file")
    opened = metrics(app)
    shown = float(opened[f"{run.levels[-1]} PGA"].removesuffix(" gal").replace(",", ""))
    median = run.median(run.site_level, "PGA") if run.has_band else run.measure(run.site_level, "PGA").median
    assert shown == pytest.approx(median, rel=0.005)
    assert metrics(click(app, "Change it here")) == opened
    assert not refused(app)


def test_an_opened_file_goes_into_the_address_and_a_link_says_that_it_lacks_the_tables(visit):
    app = click(upload(visit("Scenario", count=1), {"s.toml": SAVED.read_bytes()}, "Scenario file"), "Change it here")
    address = {key: value if isinstance(value, str) else value[0] for key, value in app.query_params.items()}
    assert (address["zone"], address["scenario_ground"]) == ("0.9", "Your profile")
    assert "their own soil profile" in said(visit("Scenario", **address).error)


def test_a_pinned_case_stands_beside_the_next(visit, downloads):
    app = click(visit("Scenario", count=2, scenario_ground="Bedrock outcrop", M=6), "Pin to compare")
    app.number_input("M").set_value(7.0).run()
    assert pd.read_csv(io.BytesIO(downloads["Summary.csv"]()))["Median / pinned"][0] == pytest.approx(
        10**0.534, rel=0.25
    )


def test_the_page_opens_on_todays_laws_and_an_old_link_on_emp_ib(visit):
    new, old = visit("Scenario"), visit("Scenario", count=1)
    assert new.query_params["source"] in ("Mw and distance to the fault", ["Mw and distance to the fault"])
    assert (new.selectbox("source").value, old.selectbox("source").value) == (
        "Mw and distance to the fault",
        "Magnitude and distance",
    )


def test_on_rock_the_headline_is_the_laws_median_and_range(visit):
    address = {"mw": 7.2, "fault_distance": 15, "scenario_ground": "Bedrock outcrop", "count": 2}
    app = visit("Scenario", source="Mw and distance to the fault", **address)
    law = gm.attenuation.predict(gm.attenuation.Earthquake(7.2), 15, 600, "PGA")
    assert metrics(app)["Bedrock PGA"] == f"{law.median:.0f} gal"
    assert f"{law.at(-1):.0f}\u00a0to\u00a0{law.at(1):.0f}" in cards_html(app)
