"""The hazard against other programs' answers: a trial's for a made-up model, and the USGS's for PEER's cases."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.attenuation.laws.conversions import correlation
from gmcore.hazard import Hazard, read_sources
from gmcore.hazard.occurrence import bpt
from gmcore.units import GAL_PER_G

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
SITES = [gm.Point(36.0511, 140.0515), gm.Point(36.4011, 139.6515), gm.Point(35.5511, 140.3015)]
VS30 = [180, 450, 280]
THREE = [0.2, 1, 3]


@pytest.fixture(scope="module")
def hazards(model):
    return [Hazard(model, site, vs30) for site, vs30 in zip(SITES, VS30, strict=True)]


def within(expected, share=0.01):
    return pytest.approx(expected, rel=share)


@pytest.mark.parametrize(
    ("changes", "level", "measure", "expected"),
    [
        ({}, 4.5, "intensity", [0.987, 0.7249, 0.9696]),
        ({}, 5.5, "intensity", [0.6612, 0.07889, 0.5446]),
        ({}, 6.0, "intensity", [0.1856, 0.03141, 0.1393]),
        ({}, 6.5, "intensity", [0.01686, 0.006385, 0.006146]),
        ({"years": 50}, 5.5, "intensity", [0.8675, 0.1301, 0.7905]),
        ({"years": 100}, 5.5, "intensity", [0.9772, 0.2384, 0.9547]),
        ({"start": 2119}, 5.5, "intensity", [0.77, 0.08239, 0.69]),
        ({"law": "morikawa-fujiwara"}, 5.5, "intensity", [0.4893, 0.06471, 0.4096]),
        ({}, 50, "PGV", [0.5508, 0.0489, 0.4502]),
        ({}, 400, "PGA", [0.4028, 0.06297, 0.4038]),
    ],
)
def test_probabilities_summed_directly_and_in_bins(hazards, changes, level, measure, expected):
    changed = [replace(each, **changes) for each in hazards]
    assert [each.probability(level, measure) for each in changed] == within(expected)
    assert [each.curve(measure, [level]).probabilities[0] for each in changed] == within(expected)


def test_the_maximum_case(folder):
    sources = read_sources(folder / "P-Y2099-PRM", "maximum")
    found = [Hazard(sources, *each).probability(5.5) for each in zip(SITES, VS30, strict=True)]
    assert found == within([0.7947, 0.1629, 0.7797])


def test_levels_and_spectra_at_three_percent(hazards):
    assert [each.level(0.03) for each in hazards] == pytest.approx([6.40, 6.02, 6.29], abs=0.02)
    uniform = [[2218, 852.8, 154.7], [1218, 869.3, 176.9], [2011, 812.8, 172.9]]
    assert np.array([each.spectrum(0.03, THREE) for each in hazards]) == within(np.array(uniform))
    conditional = [[1460, 852.8, 122.1], [1029, 869.3, 176.2], [1405, 812.8, 139.4]]
    assert np.array([each.conditional_spectrum(0.03, 1, THREE) for each in hazards]) == within(np.array(conditional))


@pytest.mark.parametrize(
    ("k", "means", "code", "share", "its"),
    [
        (0, (7.58, 72.5, -0.01), "ANNKI", 0.205, (8.0, 88.5, 22.0, 0.12)),
        (1, (6.85, 19.2, -0.31), "F090301", 0.635, (6.6, 2.1, 8.1, -1.09)),
        (2, (7.78, 53.6, -0.11), "ANNKI", 0.403, (8.0, 39.2, 22.0, -0.81)),
    ],
)
def test_disaggregation(hazards, k, means, code, share, its):
    found = hazards[k].disaggregate(5.5)
    assert (found.magnitude, found.distance, found.epsilon) == pytest.approx(means, rel=0.01, abs=0.01)
    assert (found.sources["code"][0], found.sources["share"][0]) == (code, within(share))
    quake = found.controlling
    assert (quake.mw, quake.distance, quake.quake.depth) == pytest.approx(its[:3], rel=0.01, abs=0.05)
    assert found.controlling_epsilon == pytest.approx(its[3], abs=0.01)
    assert [found.bins["share"].sum(), found.sources["share"].sum()] == pytest.approx([1, 1])
    assert bool(quake.faults) == (code == "F090301") != ("volcanic front" in " ".join(found.cautions))


@pytest.mark.parametrize("k", range(3))
def test_each_source(hazards, model, folder, k):
    expected = pd.read_csv(folder / "by-source.csv", index_col="source")
    own, far = expected["ABC"[k]], expected[f"{'ABC'[k]}_km"].dropna()
    found = hazards[k].disaggregate(5.0).sources.set_index("code")["probability"]
    assert found[own.index[own > 0.001]].to_dict() == within(own[own > 0.001].to_dict())
    assert model.near(SITES[k], 300).set_index("code")["distance"].to_dict() == within(far.to_dict())


def test_bins_keep_the_whole_curve(hazards):
    for measure in ("intensity", "PGA", 2.0):
        curve = hazards[0].curve(measure)
        direct = np.array([hazards[0].probability(level, measure) for level in curve.levels])
        assert hazards[0]._sum(measure)._is_binned.any()
        assert curve.probabilities[direct > 1e-5] == within(direct[direct > 1e-5])


@pytest.mark.parametrize(
    ("name", "chances", "spectrum", "shares"),
    [
        ("sources.csv", [0.4494, 0.1341], [1785, 805.5], {"Moa": 0.356, "Kiwi": 0.310, "Deep": 0.299, "Area": 0.036}),
        ("faults.geojson", [0.2661, 0.1109], [1544, 625.2], {"Trench": 0.508, "XX_2": 0.305, "Weka": 0.187}),
    ],
)
def test_sources_outside_japan(folder, name, chances, spectrum, shares):
    hazard = Hazard(read_sources(folder / name), gm.Point(-41.2, 174.8), 400, years=50)
    assert [hazard.probability(level, "PGA") for level in (200, 600)] == within(chances)
    assert hazard.spectrum(0.1, [0.2, 1]) == within(spectrum)
    found = hazard.disaggregate(600, "PGA").sources
    assert dict(zip(found["code"], found["share"], strict=True)) == pytest.approx(shares, rel=0.01, abs=0.001)


def test_gems_faults(folder):
    sources = read_sources(folder / "faults.geojson")
    near = sources.near(gm.Point(-41.2, 174.8))
    assert list(near["magnitude"]) == pytest.approx([6.855, 6.812, 8.336], abs=0.001)
    assert list(near["distance"]) == within([9.76, 20.08, 30.99])
    assert "1 fold, and 1 fault without a slip rate" in gm.verdict(sources).in_doubt[1]


@pytest.mark.parametrize(
    ("given", "expected"), [((2000, 2200, 0.24), 0.064702), ((110, 70, 0.22), 0.35631), ((1000, 10000, 0.05), 0.99738)]
)
def test_bpt(given, expected):
    assert bpt(*given, 30) == within(expected, 2e-5)


def test_the_correlation_between_periods(records):
    rows = pd.read_csv(records.parent / "laws/reference.csv").query("law == 'BJ08'")
    found = [correlation(float(row.measure), np.array(float(row.extra))) for row in rows.itertuples()]
    assert found == pytest.approx(list(rows["median"]), abs=1e-5)


def sadigh(seen, setting):
    """Sadigh et al. (1997), for PGA on rock."""
    m, x = seen.magnitude[:, None], seen.distance[:, None]
    small = -0.624 + m - 2.1 * np.log(x + np.exp(1.29649 + 0.25 * m))
    large = -1.274 + 1.1 * m - 2.1 * np.log(x + np.exp(-0.48451 + 0.524 * m))
    factor = GAL_PER_G * (1.2 if setting.mechanism == "reverse" else 1)
    return np.where(m <= 6.5, small, large) + math.log(factor), np.maximum(1.39 - 0.14 * m, 0.38)


FAULT = {"Latitude": 38.2248, "Longitude": -122, "Strike": 180, "Length (km)": 25, "Floats": "yes"}
ONE = FAULT | {"Top (km)": 0, "Dip": 90, "Width (km)": 12}
TWO = FAULT | {"Top (km)": 1, "Dip": 60, "Width (km)": 12.7017, "Mechanism": "reverse"}
RANGE = {"Magnitude": 6.5, "Least magnitude": 5}
AREA = RANGE | {"Latitude": 38, "Longitude": -122, "Radius (km)": 100}
SIX = ONE | {"Magnitude": 6, "Rate (1/yr)": 0.016042517}


@pytest.mark.parametrize(
    ("case", "rows", "truncation", "bar"),
    [
        ("1", [ONE | {"Magnitude": 6.5, "Rate (1/yr)": 0.0028528077}], 0, 0.001),
        ("2", [SIX], 0, 0.06),
        ("4", [TWO | {"Magnitude": 6, "Rate (1/yr)": 0.016980611}], 0, 0.06),
        ("5", [ONE | RANGE | {"Rate (1/yr)": 0.04068}], 0, 0.06),
        ("8a", [SIX], math.inf, 0.03),
        ("8b", [SIX], 2, 0.03),
        ("8c", [SIX], 3, 0.03),
        ("10", [AREA | {"Top (km)": 5, "Rate (1/yr)": 0.0395}], math.inf, 0.03),
        ("11", [AREA | {"Top (km)": top, "Rate (1/yr)": 0.0395 / 6} for top in range(5, 11)], math.inf, 0.05),
    ],
)
def test_peers_cases(folder, case, rows, truncation, bar):
    sources = read_sources(pd.DataFrame([{"Name": f"s{k}"} | row for k, row in enumerate(rows)]))
    table = pd.read_csv(folder / "peer-set1.csv", comment="#", dtype={"case": str}).query("case == @case")
    levels = GAL_PER_G * table.columns[4:].astype(float)
    assert len(table) >= 4
    for _, _, lat, lon, *values in table.itertuples(index=False):
        hazard = Hazard(sources, gm.Point(lat, lon), 760, years=1, truncation=truncation, _kernel=sadigh)
        found, expected = hazard.curve("PGA", levels).probabilities, np.array(values)
        if truncation:
            assert found[expected >= 1e-5] == within(expected[expected >= 1e-5], bar)
        else:
            assert found == pytest.approx(expected, abs=bar * expected[0])


@pytest.mark.parametrize(
    ("law", "kind"), [("morikawa-fujiwara", "interface"), ("zhao", "intraslab"), ("boore", "crustal")]
)
@pytest.mark.parametrize("scatter", ["total", "maps"])
def test_one_sure_earthquake_has_the_laws_own_percentiles(law, kind, scatter):
    row = {
        "Name": "a",
        "Latitude": 35,
        "Longitude": 135,
        "Top (km)": 30,
        "Magnitude": 7,
        "Kind": kind,
        "Rate (1/yr)": 1,
    }
    site, quake = gm.Point(35.4, 135), gm.attenuation.Earthquake(7, kind, 30)
    distance = site.distance(gm.Point(35, 135)) if law == "boore" else site.slant_distance(gm.Point(35, 135, 30))
    settings = {"law": law, "scatter": scatter, "component": "larger"}
    hazard = Hazard(read_sources(pd.DataFrame([row])), site, 400, years=1, truncation=math.inf, **settings)
    expected = gm.attenuation.predict(quake, distance, 400, THREE, **settings).at(1)
    assert hazard.spectrum(1 - math.exp(-0.158655), THREE) == within(expected)


def test_what_the_lesson_says_of_the_example():
    hazard = Hazard(gm.examples.source_model(), gm.Point(35.01, 135.77), 400)
    asked = [(0.3, "intensity"), (0.0001, "intensity"), (0.1, 0.1), (0.1, 5)]
    firsts = [hazard.disaggregate(hazard.level(*each), each[1]).sources["code"][0] for each in asked]
    assert (hazard.sources.near(hazard.site)["code"][0], firsts) == ("A", ["T", "A", "Z", "T"])
