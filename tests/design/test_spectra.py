import numpy as np
import pytest

import gmcore as gm
from gmcore.design import Target, asce7, building, eurocode8, highway
from tests.support import named

PERIODS = [0.05, 0.1, 0.2, 0.5, 1, 2, 4]
# Values that other public programs give too, in gal.
VALUES = [
    (building, (), [470, 620, 800, 800, 512, 256, 128]),
    (building, ("very rare", 1, 1), [705, 930, 1200, 1200, 691.2, 345.6, 172.8]),
    (building, ("very rare", 1, 2), [705, 930, 1200, 1200, 1036.8, 518.4, 259.2]),
    (building, ("very rare", 1, 3), [705, 930, 1200, 1200, 1200, 691.2, 345.6]),
    (highway, ("level 1", "I"), [160, 200, 200, 200, 200, 110, 55]),
    (highway, ("level 1", "II"), [200, 200, 250, 250, 250, 162.5, 81.2]),
    (highway, ("level 1", "III"), [240, 240, 251.5, 300, 300, 225, 112.5]),
    (highway, ("type I", "I"), [950.1, 1197.1, 1400, 1400, 840, 420, 210]),
    (highway, ("type I", "II"), [793.2, 999.3, 1259.1, 1300, 1170, 585, 292.5]),
    (highway, ("type I", "III"), [633.3, 797.9, 1005.3, 1200, 1200, 840, 420]),
    (highway, ("type II", "I"), [605.7, 961.5, 1526.3, 2000, 1104, 347.7, 109.5]),
    (highway, ("type II", "II"), [437.6, 694.6, 1102.6, 1750, 1750, 746.8, 235.2]),
    (highway, ("type II", "III"), [323.2, 513, 814.3, 1500, 1500, 928.6, 292.5]),
    (eurocode8, (300, "C"), [474.4, 603.8, 862.5, 862.5, 517.5, 258.8, 64.7]),
    (eurocode8, (300, "D", 2, 0.1), [821.1, 1102.3, 1102.3, 661.4, 330.7, 99.2, 24.8]),
    (asce7, (1, 0.6, 3), [637.4, 882.6, 980.7, 980.7, 588.4, 294.2, 110.3]),
]


@pytest.mark.parametrize(("spectrum", "arguments", "expected"), VALUES)
def test_the_codes_spectra(spectrum, arguments, expected):
    np.testing.assert_allclose(spectrum(PERIODS, *arguments), expected, atol=0.051)


def test_the_highways_zones_and_damping():
    assert highway(0.5, "type I", "I", "A1") == pytest.approx(1.2 * 1400)
    assert highway(0.5, "type II", "I", "C", 0.1) == pytest.approx(0.7 * 0.8 * 2000)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: eurocode8(1, 0.3, "C"), "in gal"),
        (lambda: eurocode8(5, 300, "C"), "no further"),
        (lambda: asce7(1, 980, 600, 8), "in g"),
        (lambda: building(1, ground="II"), "1, 2, 3"),
        (lambda: highway(1, "level 2", "II"), "type I"),
    ],
)
def test_a_wrong_unit_or_name_is_refused(call, words):
    with pytest.raises(gm.InputError, match=words):
        call()


def test_each_target_knows_its_range_and_its_place():
    quake = gm.attenuation.Earthquake(7)
    targets = {
        Target.building(): ((0.02, 10), "bedrock"),
        Target.building(ground=2): ((0.02, 10), "surface"),
        Target.highway("type II", "II"): ((0.1, 10), "surface"),
        Target.eurocode8(300, "C"): ((0.02, 4), "surface"),
        Target.asce7(1, 0.6, 8): ((0.02, 10), "surface"),
        gm.attenuation.law_target(quake, 20, 600): ((0.05, 10), "bedrock"),
        gm.attenuation.law_target(quake, 20, 200, "zhao"): ((0.05, 5), "surface"),
    }
    assert {target: (target.span, target.place) for target in targets} == targets


def test_a_table_runs_plainly_straight_from_zero():
    target = Target.read(named("Period (s),PSA (gal)\n0,320\n0.16,800\n0.64,800\n10,51.2\n"), "bedrock")
    assert target.at([0.02, 0.05, 0.1, 2]) == pytest.approx([380, 470, 620, 256], rel=1e-3)


def test_ones_own_table_runs_straight_in_log():
    target = Target.read(named("Period (s),PSA (m/s2)\n0.1,8\n1,8\n4,2\n", "mine.csv"), "surface")
    assert target.at([0.5, 2]) == pytest.approx([800, 400])
    with pytest.raises(gm.InputError, match="covers only"):
        target.at(5)
