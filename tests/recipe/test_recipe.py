"""The recipe against its worked values, a closed form, and the bands that were set around a trial program."""

import math
from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.geo import unproject
from gmcore.recipe import cases, characterize, check, deep_profile, simulate
from gmcore.scenario.files import scenario_bytes
from gmcore.site import Layer, Linear, Profile
from tests.support import codes, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
ORIGIN = gm.Point(35, 135)
ROCK = Profile([Layer(1, 3400, 2.7, Linear(0)), Layer(math.inf, 3400, 2.7, Linear(0))])


def at(east, north, depth=0):
    return gm.Point(*map(float, unproject(ORIGIN, east, north)), depth)


def fault(length, width, dip=90, top=2, north=0):
    """It runs north."""
    return gm.Fault(at(0, north, top), 0, dip, length, width, (length / 2, width / 2))


def vector_peaks(sources, sites, **settings):
    """The geometric means of PGA, PGV and Sa at 3 s."""
    found = []
    for made in (simulate(source, site, count=3, **settings) for source in sources for site in sites):
        slow = [gm.signal.rotd(pair.ns, pair.ew, [3], percentile=100)[0] for pair in made.pairs]
        found.append(np.column_stack([made.table().iloc[:, 1:], slow]))
    return np.exp(np.log(np.concatenate(found)).mean(axis=0))


def level(made, low, high):
    """The rms Fourier amplitude of the horizontal vector in a band, in m/s, with the band's frequencies."""
    lines = np.fft.rfftfreq(made.pairs[0].ns.acc.size, 0.01)
    inside = (lines >= low) & (lines <= high)
    power = [sum(abs(np.fft.rfft(each.acc)[inside] * 1e-4) ** 2 for each in pair.components) for pair in made.pairs]
    return np.sqrt(np.mean(power, axis=0)), lines[inside]


@pytest.mark.parametrize(
    ("size", "kind", "shares", "expected"),
    [
        ((28, 18), "crustal", [1], (1.413e19, 1.281e19, 96.2, 1.796, 15.94, 3.318)),
        ((140, 16), "crustal", None, (2.240e20, 2.564e19, 246.4, 7.507, 14.09, 4.236)),
        ((560, 180), "interface", None, (3.941e22, 1.804e20, 16850, 19.58, 8.971, 1.374)),
        ((18, 18), "intraslab", None, (4.091e19, 7.305e19, 68.88, 5.396, 80.37, 13.53)),
    ],
)
def test_worked_values(size, kind, shares, expected):
    source = characterize(fault(*size, 15), kind, rake=90, shares=shares)
    first = source.asperities[0]
    found = source.moment, source.short_period_level, first.area, first.slip, first.stress, source.backgrounds[0].stress
    assert found == pytest.approx(expected, rel=0.01)
    assert sum(patch.moment for patch in source.asperities + source.backgrounds) == pytest.approx(source.moment)
    assert ("recipe-intraslab" in codes(gm.verdict(source).in_doubt)) == (kind == "intraslab")


@pytest.mark.parametrize("distance", [5, 30])
def test_mw_7_follows_the_law(distance):
    ratios = check(characterize(fault(53, 16), rake=0), distance).ratios
    assert 0.7 <= min(ratios.values()) <= max(ratios.values()) <= 2.7


def test_mw_9_has_its_long_periods_and_a_low_pga():
    found = check(characterize(fault(560, 180, 15, 10), "interface", rake=90), 60)
    assert 0.25 <= found.ratios["PGA"] <= 2
    assert 0.8 <= found.ratios[5.0] <= 2
    assert bool(gm.verdict(found).in_doubt) == any(abs(np.log(found.ratios[k])) > found.sigmas[k] for k in found.ratios)


@pytest.fixture(scope="module")
def toward_and_away():
    every = cases(characterize(fault(32, 16), rake=0))
    return [[case for case in every if (case.faults[0].start[0] < 16) == is_south] for is_south in (True, False)]


def test_directivity(toward_and_away):
    forward, backward = (vector_peaks(each, [at(2, 36)]) for each in toward_and_away)
    assert 1.5 <= forward[1] / backward[1] <= 3
    assert 2 <= forward[2] / backward[2] <= 4


def test_the_pulse_is_normal_to_the_fault_and_alike_in_every_seed(toward_and_away):
    ratios, correlations = [], []
    for case in toward_and_away[0]:
        north, east = np.transpose(
            [[gm.signal.integrate(each)[0] for each in pair.components] for pair in simulate(case, at(2, 36)).pairs],
            (1, 0, 2),
        )
        ratios += list(abs(east).max(axis=1) / abs(north).max(axis=1))
        correlations += list(np.corrcoef(east)[np.triu_indices(10, 1)])
    assert 2.3 <= np.exp(np.log(ratios).mean()) <= 5
    assert 0.6 <= np.mean(correlations) <= 0.95


@pytest.mark.parametrize("lift", [True, False])
def test_the_lowest_frequencies_have_the_closed_form(lift):
    """Square to a vertical strike-slip fault, SH has the pattern's full size, less the ray's rise."""
    source = characterize(fault(10, 10), rake=0, moment=gm.seismic_moment(6))
    found, lines = level(simulate(source, at(100, 5), ROCK, 1, lift=lift), 0.03, 0.05)
    r = math.hypot(100e3, 7e3)
    closed = (
        2 * source.moment * (100e3 / r) * np.exp(-np.pi * lines * r / (110 * 3400)) / (4 * np.pi * 2700 * 3400**3 * r)
    )
    assert 0.94 <= (found / (2 * np.pi * lines) ** 2 / closed).mean() <= 1.03


def test_high_frequencies_have_the_short_period_level():
    source, r = characterize(fault(10, 10), rake=0, moment=gm.seismic_moment(6)), math.hypot(100e3, 7e3)
    found, lines = level(simulate(source, at(100, 5), ROCK, 20), 3, 6)
    path = np.exp(-np.pi * lines**0.31 * r / (110 * 3400)) / r / np.sqrt(1 + (lines / 6) ** 4)
    closed = 2 * source.short_period_level * math.sqrt(0.4) * path / (4 * np.pi * 2700 * 3400**3)
    assert 0.9 <= np.sqrt(((found / closed) ** 2).mean()) <= 1.25


AROUND = [at(5, 16), at(2, 36), at(-15, 0), at(25, 25)]


def test_the_size_of_the_cells_hardly_matters(toward_and_away):
    coarse, fine = (vector_peaks(toward_and_away[0][:1], AROUND, cell=cell) for cell in (2, 0.5))
    assert coarse / fine == pytest.approx(1.025, abs=0.225)


def test_two_segments_in_line_are_as_one():
    one, two = (characterize(each, rake=0) for each in (fault(48, 16), [fault(24, 16), fault(24, 16, north=24)]))
    assert (two.moment, two.short_period_level) == pytest.approx((one.moment, one.short_period_level), rel=0.01)
    assert vector_peaks(cases(two), AROUND) / vector_peaks(cases(one), AROUND) == pytest.approx(1.025, abs=0.225)
    first, second = cases(two)[0].faults
    assert second.delay == pytest.approx(24 / (0.72 * 3.4), rel=0.01)  # its asperity is the first's, 24 km on
    assert (first.delay, second.start) == (0, pytest.approx(first.start))


def test_shallow_asperities_shake_the_ground_above_them_harder():
    middle, shallow = (characterize(fault(24, 16), rake=0, height=height) for height in (0.5, 0))
    assert (shallow.asperities[0].down[0], shallow.moment) == (0, middle.moment)
    near, far = (
        vector_peaks(cases(shallow), [site]) / vector_peaks(cases(middle), [site]) for site in (at(1, 12), at(80, 12))
    )
    assert near[0] > 1.2
    assert far[0] == pytest.approx(1, abs=0.1)


def test_a_layered_deep_ground_has_the_closed_form_of_one_layer():
    source, site = characterize(fault(24, 16), rake=0), at(20, 30)
    layered = Profile([Layer(250, 1000, 2.1, Linear(0)), ROCK.layers[-1]])
    (through, lines), (bare, _) = (level(simulate(source, site, deep, 1), 0.1, 5) for deep in (layered, ROCK))
    turn, contrast = 2 * np.pi * lines * 0.25, 2.1 * 1000 / (2.7 * 3400)
    assert through / bare == pytest.approx(1 / np.hypot(np.cos(turn), contrast * np.sin(turn)), rel=0.001)


def test_the_usual_deep_ground():
    deep = deep_profile(600, 400)
    assert (len(deep.layers), deep.layers[-1].vs, deep.depth) == (21, 3100, pytest.approx(400 * 2500 / 800))
    assert deep.layers[deep.index(400)].vs == pytest.approx(1400, rel=0.05)


@pytest.mark.parametrize(("length", "rake", "count"), [(20, 0, 2), (20, 90, 1), (40, 0, 4), (40, 90, 4)])
def test_cases_have_no_repeats(length, rake, count):
    assert len(cases(characterize(fault(length, 16), rake=rake))) == count


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: characterize(fault(20, 10, top=-1), rake=0), "above the ground"),
        (lambda: characterize(fault(50, 50), "interface", rake=90, moment=1e21), "do not fit"),
        (lambda: characterize(fault(20, 10), rake=0, moment=1e26), "dyn·cm"),
        (lambda: characterize(fault(20, 10), rake=0, shares=[1, 0]), "greater than 0"),
        (lambda: simulate(characterize(fault(20, 10), rake=0), ORIGIN, cell=0.01), "limit of 20,000"),
        (lambda: characterize(fault(3, 3), rake=0, moment=1e23), "dyn·cm"),
        (lambda: characterize(fault(20, 10), rake=0, shares=[1, 1e-20]), "at least 1%"),
        (lambda: characterize([fault(20, 10)] * 2, rake=0), "Segments 1 and 2 are the same"),
        (
            lambda: simulate(
                characterize([fault(20, 10), replace(fault(20, 10, north=20), delay=1000)], rake=0), at(2000, 0)
            ),
            "limit of 1,200 s",
        ),
    ],
)
def test_bad_input_is_refused_by_its_cause(make, cause):
    with pytest.raises(gm.InputError, match=cause):
        make()


def test_a_scenario_keeps_its_pairs_through_the_soil_its_file_and_its_downloads(tmp_path):
    source = gm.scenario.RecipeEarthquake(
        cases(characterize(fault(24, 16), rake=0))[1], at(30, 5), deep_profile(900), 2
    )
    soil = Profile([Layer(10, 250, 1.8, Linear(0.03)), Layer(math.inf, 500, 2, Linear(0.01))])
    scenario = gm.scenario.read_scenario(named(scenario_bytes(gm.scenario.Scenario(source, soil))))
    assert scenario.source == source
    run = gm.scenario.run(scenario)
    assert "deep-ground-step" in codes(gm.verdict(run).in_doubt)
    gm.write([each.surface for each in run.outcomes], tmp_path / "a.zip")
    pairs = gm.triaxial(gm.read(tmp_path / "a.zip"))
    assert np.ravel([[pair.ns.peak, pair.ew.peak] for pair in pairs]) == pytest.approx(
        [each.surface.peak for each in run.outcomes], rel=1e-4
    )


@pytest.mark.parametrize(("north", "doubts"), [(24, set()), (60, {"segments-apart"})])
def test_segments_far_apart_are_in_doubt(north, doubts):
    assert codes(gm.verdict(characterize([fault(20, 14), fault(20, 14, north=north)], rake=0)).in_doubt) == doubts


def test_a_report_keeps_the_cases_numbers_in_japanese_and_says_when_it_runs_none_of_them():
    source, site = characterize(replace(fault(32, 16), start=(0, 0)), rake=0), at(4.5, 11)
    assert cases(cases(source)[3]) == cases(source)
    report = gm.plots.report(
        gm.scenario.submit({"r": gm.scenario.RecipeEarthquake(source, site, count=1)}), language="ja"
    )
    assert "The whole fault" not in report
    assert "not-a-usual-case" in codes(gm.scenario.RecipeEarthquake(source, site, count=1).bedrock().cautions)
