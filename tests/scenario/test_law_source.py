from dataclasses import replace

import pytest

import gmcore as gm
from gmcore.attenuation import Earthquake, predict
from gmcore.examples.ground import GROUNDS
from gmcore.scenario import LawEarthquake, PointEarthquake, Scenario, run

QUAKE = Earthquake(7)
SOURCE = LawEarthquake(QUAKE, 15, count=4)


@pytest.fixture(scope="module")
def on_soft_ground():
    return run(Scenario(SOURCE, GROUNDS["soft"]))


def test_the_bedrocks_band_is_the_laws_at_the_half_spaces_vs(on_soft_ground):
    law = predict(QUAKE, 15, GROUNDS["soft"].layers[-1].vs, "PGA")
    assert on_soft_ground.band("Bedrock", "PGA") == pytest.approx((law.at(-1), law.at(1)))


def test_softening_soil_narrows_the_band(on_soft_ground):
    (low, high), (rock_low, rock_high) = (on_soft_ground.band(level, "PGA") for level in ("Surface", "Bedrock"))
    assert 1 < high / low < 0.8 * rock_high / rock_low


def test_linear_soil_keeps_the_bands_width():
    result = run(Scenario(SOURCE, GROUNDS["firm"], gm.site.Elastic()))
    (low, high), (rock_low, rock_high) = (result.band(level, 1.0) for level in ("Surface", "Bedrock"))
    assert high / low == pytest.approx(rock_high / rock_low, rel=0.05)


def test_motions_at_the_84_percent_level_give_the_top_of_the_band():
    source = replace(SOURCE, distance=40, count=12)
    median, high = (run(Scenario(replace(source, level=level), GROUNDS["firm"])) for level in ("median", "84%"))
    assert high.measure("Surface", "SI").median == pytest.approx(median.band("Surface", "SI")[1], rel=0.1)
    assert high.median("Surface", "SI") == pytest.approx(median.median("Surface", "SI"))


def test_a_skin_of_soil_leaves_the_laws_band_as_it_is():
    skin = gm.site.Profile([gm.site.Layer(0.1, 500, 2, gm.site.Linear(0.02)), GROUNDS["firm"].layers[-1]])
    result = run(Scenario(SOURCE, skin))
    assert result.band("Surface", "PGA") == pytest.approx(result.band("Bedrock", "PGA"), rel=0.01)


def test_the_other_laws_stand_beside_it(on_soft_ground):
    by = " ".join(on_soft_ground.laws()["By"])
    assert all(name in by for name in ("This answer", "Zhao", "Si-Midorikawa", "Boore"))


def test_the_report_gives_the_range_and_the_law(on_soft_ground):
    report = gm.plots.report(on_soft_ground)
    assert "Morikawa and Fujiwara (2013)" in report
    assert "real shaking" in report


def test_another_source_has_no_band():
    with pytest.raises(gm.InputError, match="LawEarthquake"):
        run(Scenario(PointEarthquake(7, 50, count=1))).band("Bedrock", "PGA")


def test_a_distance_that_is_not_the_faults_is_refused():
    placed = LawEarthquake.at(QUAKE, QUAKE.fault(gm.Point(35, 135), 0), gm.Point(35, 134.7))
    with pytest.raises(gm.InputError, match="km from the fault"):
        replace(placed, distance=3)
