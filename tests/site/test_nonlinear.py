import math
from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.examples.ground import GROUNDS
from gmcore.site import (
    CLAY,
    SAND,
    Darendeli,
    Elastic,
    HardinDrnevich,
    Layer,
    Linear,
    Nonlinear,
    Profile,
    outcrop,
    within,
)
from gmcore.site.correction import LINES, smoothed
from gmcore.site.files import profile_bytes
from gmcore.site.variation import correlation
from tests.support import named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")
PERIODS = [0.1, 0.2, 0.5, 1, 2]
U = np.arange(0, 10.005, 0.01) - 3
PULSE = gm.Record(
    100 * np.exp(-((U / 1.2) ** 2)) * np.sin(2 * np.pi * np.outer(U, [1.1, 2.7, 6.3])).dot([1, 1, 0.5]), 0.01
)


def column(sand=SAND, clay=CLAY):
    rows = (6, 150, 1.8, sand), (14, 200, 1.7, clay), (10, 300, 1.9, sand), (math.inf, 650, 2.1, Linear(0))
    return Profile([Layer(*row) for row in rows])


def psa(record):
    return gm.signal.response_spectrum(record, PERIODS).psa


def up(record, profile, method):
    return gm.site.propagate(record, profile, outcrop(), within(0), method)


def test_the_column_meets_opensees():
    """A damping curve above Masing's leaves the loops whole, as OpenSees has them."""
    run = up(PULSE, column(HardinDrnevich(0.001, 0.49, 0), HardinDrnevich(0.0018, 0.49, 0)), Nonlinear())
    np.testing.assert_allclose(
        [*psa(run.motion), run.max_strain], [487.3, 479.3, 399.7, 664.1, 61.8, 0.00245], rtol=0.02
    )


def test_at_tiny_strain_the_column_is_linear():
    faint = replace(PULSE, acc=PULSE.acc * 1e-4)
    np.testing.assert_allclose(*(psa(up(faint, column(), each).motion) for each in (Nonlinear(), Elastic())), rtol=0.03)


def test_stress_stays_under_the_strength_and_motions_do_not_feel_each_other():
    strong = replace(PULSE, acc=3 * PULSE.acc)
    together = gm.site.propagate_all([PULSE, strong], column(), outcrop(), within(0), Nonlinear())
    np.testing.assert_allclose(together[0].motion.acc, up(PULSE, column(), Nonlinear()).motion.acc, atol=0.05)
    assert together[1].max_stress[:16].max() < 1.15 * 1.8 * 150**2 * 0.001  # the relaxing elements add a little
    assert gm.verdict(together[1].cautions).level != "no objection"


def test_the_column_does_not_go_down():
    with pytest.raises(gm.InputError, match="only upward"):
        gm.site.propagate(PULSE, column(), within(0), outcrop(), Nonlinear())


@pytest.mark.parametrize(
    ("soil", "modulus", "damping"),
    [  # as pystrata gives them
        (Darendeli(101.325), [1, 0.7607, 0.2770, 0.0441], [0.8005, 3.956, 13.793, 20.715]),
        (Darendeli(25, 15), [1, 0.7378, 0.2533, 0.0393], [1.4893, 5.008, 15.111, 21.516]),
        (Darendeli(400, 50, 2), [1, 0.9266, 0.6033, 0.1549], [0.9412, 1.754, 6.780, 17.394]),
    ],
)
def test_darendelis_curves(soil, modulus, damping):
    found = soil.at([0, 1e-4, 1e-3, 1e-2])
    np.testing.assert_allclose([*found[0], *100 * found[1]], [*modulus, *damping], rtol=1e-3)


@pytest.mark.parametrize(
    ("strength", "stresses"), [(None, [19.94, 31.77, 39.83]), (100, [19.94, 54.31, 91.37]), (30, [20.17, 28.59, 29.85])]
)
def test_the_correction_for_strength(strength, stresses):
    strains = np.array([0.001, 0.01, 0.1])
    modulus, _ = Darendeli(101.325, strength=strength, gmax=72_000).at(strains)
    np.testing.assert_allclose(72_000 * modulus * strains, stresses, rtol=1e-3)


def test_each_layer_gets_its_own_stress_and_is_saved_whole():
    profile = gm.site.with_darendeli(column(), water_table=3)
    vertical = 1.8 * 9.80665 * 4.5 - 9.8 * 1.5
    assert profile.layers[1].soil.stress == pytest.approx(2 / 3 * vertical)
    assert profile.layers[1].soil.strength == pytest.approx(vertical * math.tan(math.radians(33)))
    assert gm.site.read_profile(named(profile_bytes(profile))) == profile


@pytest.mark.parametrize(
    ("vs30", "expected"),
    [(800, [0.4785, 0.5192]), (500, [0.5112, 0.7531]), (250, [0.4745, 0.7159]), (150, [0.0321, 0.1783])],
)
def test_toros_correlation(vs30, expected):
    assert correlation(vs30, np.array(5.0), np.array([5.0, 50.0])) == pytest.approx(expected, abs=1e-4)


def test_random_profiles_have_toros_spread():
    logs = np.log([[layer.vs for layer in each.layers] for each in gm.site.random_profiles(column(), 1000)])
    assert logs.std(axis=0) == pytest.approx([0.96 * 0.31] * 3 + [0], abs=0.015)
    assert np.corrcoef(logs[:, :2].T)[0, 1] == pytest.approx(correlation(250, np.array(10), np.array(8)), abs=0.07)


def test_without_scatter_the_band_is_the_profiles_own_ratio():
    band = gm.site.amplification_band(PULSE, GROUNDS["firm"], count=2, sigma=0)
    np.testing.assert_allclose(band.spread.high, band.own, rtol=1e-4)


def test_smoothing_fills_a_layers_notches():
    notched = np.abs(np.cos(2 * np.pi * LINES * 30 / (200 * np.sqrt(1 + 0.04j))))
    assert np.interp([1, 5 / 3, 3, 5], LINES, smoothed(notched)) == pytest.approx(
        [0.587, 0.159, 0.923, 0.435], abs=0.002
    )
