"""Where today's laws stop holding, and what they take of each earthquake."""

from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.attenuation import LAWS, Earthquake, Shaking, biases, predict
from gmcore.attenuation.distances import from_trench, from_volcanic_front
from tests import real_records

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
DEEP = Earthquake(7.3, "intraslab", 100, plate="pacific")
UNDER_KYUSHU = Earthquake(7.0, "intraslab", 100, plate="philippine")
YOKOHAMA, MITO, SENDAI = gm.Point(35.45, 139.64), gm.Point(36.0, 140.4), gm.Point(38.26, 140.87)


def doubts(result):
    return " ".join(gm.verdict(result.cautions).in_doubt)


def deep_term(quake, epicentre, site, law="morikawa-fujiwara", measure="PGA"):
    """log10 of the value with the plate over that without it."""
    named, unnamed = (Shaking(each, epicentre, measure, law).at(site) for each in (quake, replace(quake, plate=None)))
    return float(np.log10(named.median / unnamed.median))


def front(plate, site):
    return float(from_volcanic_front(plate, np.array(site.lat), np.array(site.lon)))


@pytest.mark.parametrize(("measure", "key"), [("PGA", "si-midorikawa-pga"), ("PGV", "si-midorikawa-pgv")])
def test_si_and_midorikawas_law_has_one_value_for_mw_9(measure, key):
    todays = predict(Earthquake(9, "interface", 24), 50, 600, measure, "si-midorikawa", "native")
    assert LAWS[key].median(9, 50, 24, "interface") == pytest.approx(todays.median, rel=0.001)
    assert any("no further beyond Mw 8.3" in each for each in LAWS[key].cautions(9, 50))


@pytest.mark.parametrize(("site", "share"), [(YOKOHAMA, 0), (MITO, 0.5), (SENDAI, 1)])
def test_the_pacific_plates_term_fades_out_to_the_south(site, share):
    expected = share * 7.602e-5 * front("pacific", site) * 70
    assert deep_term(DEEP, gm.Point(36, 140), site) == pytest.approx(expected, rel=0.01, abs=1e-9)


def test_the_philippine_sea_plates_term_ends_at_136_9_east():
    assert deep_term(UNDER_KYUSHU, gm.Point(33, 131.5), gm.Point(32.5, 131.6)) > 0.1
    assert deep_term(UNDER_KYUSHU, gm.Point(35.6, 139.8), YOKOHAMA) == 0
    assert "north of 33.2°N" in " ".join(Shaking(UNDER_KYUSHU, gm.Point(34, 132.5)).at(gm.Point(33.8, 132.8)).cautions)


def test_without_the_sites_place_those_limits_are_said_to_be_missing():
    assert "limits are not applied" in doubts(predict(DEEP, 120, 400, "PGA", front=40))


def test_si_and_midorikawas_deep_terms_are_the_national_maps():
    trench = float(from_trench(np.array(SENDAI.lat), np.array(SENDAI.lon)))
    assert trench == pytest.approx(264, abs=3)  # square to the line from 37.7°N 143.8°E to 39.2°N 144.2°E
    epicentre = gm.Point(38, 141.5)
    assert deep_term(DEEP, epicentre, SENDAI, "si-midorikawa", "PGV") == pytest.approx(
        (9.905e-3 - 4.021e-5 * trench) * 70
    )
    assert deep_term(DEEP, epicentre, SENDAI, "si-midorikawa") == pytest.approx((2e-2 - 8.1e-5 * trench) * 70)
    site = gm.Point(32.5, 131.6)
    expected = 4.28e-5 * min(front("philippine", site), 75) * 70
    assert deep_term(UNDER_KYUSHU, gm.Point(33, 131.5), site, "si-midorikawa", "PGV") == pytest.approx(expected)
    assert "that is left out" in " ".join(predict(DEEP, 120, 400, "PGV", "si-midorikawa").cautions)


@pytest.mark.parametrize(("depth", "is_doubted"), [(120, False), (130, True)])
def test_zhaos_law_ends_at_a_depth_of_125_km(depth, is_doubted):
    assert ("125 km" in doubts(predict(Earthquake(7, "intraslab", depth), 150, 400, "PGA", "zhao"))) == is_doubted


@pytest.mark.parametrize(("distance", "vs30", "is_doubted"), [(1, 120, True), (1, 600, False), (80, 120, False)])
@pytest.mark.parametrize("measure", ["PGA", "intensity", 1.0])
def test_strong_shaking_on_soft_ground_is_in_doubt_by_morikawa_and_fujiwara(distance, vs30, is_doubted, measure):
    assert ("never softens" in doubts(predict(Earthquake(7), distance, vs30, measure))) == is_doubted


def test_boores_region_is_said_and_can_be_chosen(command):
    in_japan, anywhere = (predict(Earthquake(7), 150, 400, "PGA", "boore", region=each) for each in ("japan", "global"))
    assert "terms for Japan" in " ".join(in_japan.cautions)
    assert "terms for Japan" not in " ".join(anywhere.cautions)
    for flags in (["--law", "boore", "--region", "global"], ["--law", "boore-global"]):
        _, output, _ = command("predict", "--mw", 7, "-d", 150, "--vs30", 400, "--measures", "PGA", *flags)
        assert float(output.splitlines()[1].split(",")[3]) == pytest.approx(anywhere.median)


@pytest.fixture(scope="module")
def off_fukushima(records):
    return gm.read(records / "knet-2021-fukushima-oki")


def test_an_earthquake_too_deep_to_be_crustal_is_not_taken_as_that(off_fukushima):
    found = biases(off_fukushima)
    assert found.equals(biases(off_fukushima, "intraslab"))
    assert found["Earthquakes"].str.contains("intraslab").all()


def test_each_earthquake_has_its_own_mw(off_fukushima, records):
    every = off_fukushima + gm.read(records / "kik-2024-noto")
    with pytest.raises(gm.InputError, match="2 earthquakes, which cannot share one Mw"):
        biases(every, mw=7.1)
    table = biases(every, quakes={off_fukushima[0].event: Earthquake(7.1, "intraslab", 55)}).set_index(["Peak", "Law"])
    assert table["Earthquakes"]["PGA", "Morikawa-Fujiwara"].startswith("Mw 7.1 intraslab, 55 km deep; Mw 7.01 crustal")
    assert "intraslab" not in table["Earthquakes"]["PGA", "Boore"]


def test_on_real_records_that_law_is_about_twice_too_high_where_it_says_so(observed):
    ratios = []
    for name in real_records.FILES:
        for (_, component), rows in real_records.judged(observed, name).groupby(["event", "component"]):
            first = rows.iloc[0]
            quake = Earthquake(first["mw"], real_records.KINDS[first["type"]], max(first["depth_km"], 0))
            site = quake, real_records._distances(quake, rows)[0], rows["vs30"], "PGA"
            is_doubted = (predict(*site).median > 300) & (rows["vs30"] < 300)
            ratios += list((predict(*site, component=component).median / rows["pga_gal"])[is_doubted].dropna())
    assert 1.5 < np.exp(np.log(ratios).mean()) < 2.5
