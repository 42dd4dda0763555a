from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.emp import PAPER, Rupture, finite_fault, peak_map, point_source
from gmcore.examples.faults import CASES
from gmcore.geo import KM_PER_DEGREE
from gmcore.signal.sets import peak_spreads

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")
HACHINOHE, AOMORI, SHIOGAMA = CASES.values()
NORTHWARD = gm.Fault(gm.Point(0, 0), 0, 90, 100, 20, (0, 10))


def north(km):
    return gm.Point(km / KM_PER_DEGREE, 0)


def test_a_fault_dips_to_the_right_of_its_strike():
    corner = gm.Fault(gm.Point(0, 0, 2), 90, 30, 50, 20, (0, 0)).outline[2]
    assert (corner.lat * KM_PER_DEGREE, corner.lon * KM_PER_DEGREE, corner.depth) == pytest.approx(
        (-17.32, 50, 12), abs=0.01
    )
    assert HACHINOHE.faults[0].hypocentre.distance(gm.Point(40.73, 143.58)) < 2
    assert SHIOGAMA.faults[0].hypocentre.distance(gm.Point(38.15, 142.17)) < 2


def test_a_fault_is_laid_around_its_hypocentre_and_a_click_finds_its_place():
    hypocentre = gm.Point(60, 179.9, 12)
    fault = gm.Fault.around(hypocentre, 226, 40, 80, 18, (0.8, 0.65))
    assert fault.hypocentre.slant_distance(hypocentre) < 0.001
    assert fault.nearest(hypocentre) == pytest.approx((64, 11.7), abs=0.001)


def test_moment_in_three_units():
    assert [gm.seismic_moment(7), gm.seismic_moment(2.8e28, "dyn·cm")] == pytest.approx([3.981e19, 2.8e21], rel=1e-3)


def test_ng_and_the_division_into_cells():
    assert [PAPER.superposition(case.moment) for case in (HACHINOHE, SHIOGAMA)] == pytest.approx(
        [47.7, 17.0], rel=0.015
    )
    assert Rupture([replace(HACHINOHE.faults[0], cells=None)], HACHINOHE.moment).divisions == ((8, 6),)


def test_two_cells_add_their_roots_with_their_delays():
    spectrum = finite_fault([replace(NORTHWARD, cells=(2, 1))], 1e20, north(200))
    times, log, total = spectrum.grid, np.log10(spectrum.frequencies)[:, None], 0
    for along in (25, 75):
        cell = point_source(6, 200 - along).pulses
        total += cell.amplitude(times + spectrum.origin - along / 3 + along / 4.5)
    scale = 2.317e-12 * 1e27**0.468 / 2 * 10 ** (0.948 - 4.60 * log) * 1e27 ** (-0.0388 + 0.178 * log)
    np.testing.assert_allclose(spectrum.amplitude(times), scale * total, atol=1e-4)


def test_a_later_segment_arrives_later_by_its_delay_from_the_first_starts_clock():
    second = gm.Fault(north(100), 0, 90, 20, 20, (10, 10), (1, 1), delay=11)
    delays = Rupture([replace(NORTHWARD, cells=(1, 1)), second], 1e20).arrivals(north(200).lat, 0)[1]
    assert delays == pytest.approx([50 / 3 - 50 / 4.5, 11 - 110 / 4.5])


@pytest.mark.parametrize("case", [HACHINOHE, AOMORI], ids=["Hachinohe", "Aomori"])
def test_tokachi_oki_is_within_15_percent_of_the_paper(case):
    assert finite_fault(case.faults, case.moment, case.site).median_pga() == pytest.approx(case.simulated[0], rel=0.15)


def test_ahead_of_the_rupture_shaking_is_harder_and_briefer_than_behind():
    ahead, behind = (finite_fault([NORTHWARD], 3e20, north(km)) for km in (150, -50))
    assert ahead.median_pga() > 1.3 * behind.median_pga()
    durations = [gm.signal.measures(each.simulate()[0]).significant_duration for each in (ahead, behind)]
    assert durations[0] < 0.7 * durations[1]


@pytest.mark.parametrize(
    ("case", "site"),
    [
        (HACHINOHE, gm.Point(40.73, 143.58)),
        (HACHINOHE, HACHINOHE.site),
        (SHIOGAMA, gm.Point(38.3, 141.8)),
        (SHIOGAMA, gm.Point(40, 141)),
    ],
)
def test_peaks_without_simulation_are_within_8_percent_of_200_simulations(case, site):
    spectrum = finite_fault(case.faults, case.moment, site)
    simulated = peak_spreads(spectrum.simulate(200))
    mapped = peak_map(spectrum.rupture, gm.Region.around([site], 1), 3)
    for computed in ([spectrum.median_pga(), spectrum.median_pgv()], [mapped.pga[1, 1], mapped.pgv[1, 1]]):
        assert computed == pytest.approx([simulated["PGA"].median, simulated["PGV"].median], rel=0.08)


def test_uncertainty_shares_follow_from_their_causes():
    point = Rupture([gm.Fault(gm.Point(0, 0), 0, 45, 0.01, 0.01, (0, 0), (1, 1))], 1e18)
    result = gm.emp.uncertainty(point, north(50))
    np.testing.assert_allclose(result.shares["NG"], 1, atol=1e-3)
    np.testing.assert_allclose(result.spread.high / result.spread.median, np.exp(0.3942), rtol=0.03)
    fixed = gm.emp.uncertainty(Rupture([NORTHWARD], 3e19), north(150), speeds=(3, 3), cov=0)
    np.testing.assert_allclose(fixed.shares["Rupture start"], 1, atol=1e-6)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: replace(NORTHWARD, start=(101, 0)), "outside the fault"),
        (lambda: replace(NORTHWARD, dip=95), "dip is 95"),
        (lambda: replace(NORTHWARD, cells=(100, 100)), "limit of 2,500"),
        (lambda: finite_fault([NORTHWARD], 2.8e28, north(9)), "dyn·cm"),
        (lambda: finite_fault([NORTHWARD], 7.9, north(9)), "converts Mw"),
    ],
)
def test_nonsense_is_refused_with_the_cause(make, message):
    with pytest.raises(gm.InputError, match=message):
        make()


def test_a_moment_outside_the_papers_data_is_flagged():
    with pytest.warns(gm.RangeWarning, match="outside the range"):
        finite_fault([NORTHWARD], 4e22, north(9))
