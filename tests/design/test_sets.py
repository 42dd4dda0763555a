from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.design import Criteria, Target, motions, scale_suite, scale_to_pgv
from gmcore.examples.ground import GROUNDS
from gmcore.examples.records import earthquake
from tests.oscillator import exact_psa, meets
from tests.support import burst, is_at_rest

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")
TARGETS = {"building": Target.building(), "highway": Target.highway("type II", "II"), "ec8": Target.eurocode8(300, "C")}
NARROW = Target.building().over(0.1, 3)


@pytest.mark.parametrize("name", TARGETS)
def test_a_set_meets_its_checks_by_another_spectrum_too(name):
    target = TARGETS[name]
    made = motions(target.periods, target)
    assert made.met
    assert gm.verdict(made.cautions).level == "no objection"
    assert len(made.motions) == 3
    for motion in made.motions:
        assert abs(np.corrcoef(motion.ns.acc, motion.ew.acc)[0, 1]) <= 0.16
        assert all(meets(each, target.periods, target.values) and is_at_rest(each, 0.05) for each in motion.components)


def test_plain_numbers_give_a_minute_under_jenningss_envelope():
    (motion,) = motions(NARROW.periods, NARROW.values, count=1, components=1).motions
    rms = [motion.acc[round(a / motion.dt) : round(b / motion.dt)].std() for a, b in ((5, 25), (40, 45))]
    assert (motion.times[-1], rms[1] / rms[0]) == (pytest.approx(60), pytest.approx(0.316, rel=0.2))


def test_el_centro_as_phases_meets_the_building_code_down_to_its_shortest_period(records):
    target, given = TARGETS["building"], gm.read(records / "elcentro/EL-CENTRO.csv", unit="gal")
    made = motions(target.periods, target, 1, 3, phases=given, vertical=0.5, criteria=Criteria(least_duration=60))
    assert made.met
    for record, share in zip(made.records, (1, 1, 0.5), strict=True):
        assert meets(record, target.periods, share * np.array(target.values))
    assert np.corrcoef(made.records[0].acc, made.originals[0][0].acc)[0, 1] > 0.7


def test_a_simulators_phases_and_fewer_records_than_motions():
    spectrum = gm.emp.point_source(7, 50)
    assert "EMP-IB" in motions(NARROW.periods, NARROW, 1, phases=spectrum).measures()["Made from"][0]
    mixed = motions(NARROW.periods, NARROW, 2, phases=earthquake(1)[:3], duration=60).measures()
    assert list(mixed["Made from"].str.contains("random")) == [False, False, True, True]
    assert list(mixed["Length (s)"]) == pytest.approx([60] * 4)


def test_components_that_are_alike_are_parted():
    one, other = gm.emp.point_source(7.5, 60).simulate(2)
    pair = gm.Triaxial(one, replace(other, acc=0.6 * one.acc + 0.8 * other.acc))
    (motion,) = motions(NARROW.periods, NARROW, 1, phases=[pair]).motions
    assert abs(np.corrcoef(motion.ns.acc, motion.ew.acc)[0, 1]) <= 0.16


def test_a_target_that_cannot_be_met_says_so_with_the_worst_period():
    periods = np.geomspace(0.2, 2, 61)
    values = np.full(61, 500.0)
    values[30] = 2000
    made = motions(periods, values, 1, 1, duration=20)
    assert not made.met
    assert "at 0.632 s" in gm.verdict(made.records[0].cautions).not_valid[0]


def test_a_record_that_matching_distorts_is_said_to_be_so():
    made = motions(NARROW.periods, NARROW, 1, 1, phases=[burst(5)])
    assert any("beyond recognition" in each and "At 0.2 s it is lowered" in each for each in made.cautions)


def test_too_short_or_too_few_motions_miss_the_building_codes_checks():
    checks = motions(NARROW.periods, NARROW, 1, 1, duration=30).checks
    assert list(checks["Criterion"][~checks["Met"]]) == ["Length (s)", "Number of motions"]


def test_a_motion_for_the_surface_cannot_go_through_the_soil_again():
    for ground, level in ((2, 1), (None, 0)):
        target = Target.building("rare", ground=ground).over(0.1, 3)
        (motion,) = motions(target.periods, target, 1, 1).motions
        response = gm.site.propagate(motion, GROUNDS["firm"], gm.site.outcrop(), gm.site.within(0))
        assert sum("counts twice" in each for each in gm.verdict(response.cautions).not_valid) == level


def test_a_sine_is_scaled_to_its_peak_velocity():
    made = scale_to_pgv([burst(1, amplitude=100)], 25)
    assert made.factors[0] == pytest.approx(25 / (100 / (2 * np.pi)), rel=0.01)


def test_a_eurocode_suite_just_covers_its_target():
    target, suite = TARGETS["ec8"], gm.emp.point_source(7.2, 40).simulate(4)
    made = scale_suite(suite, target, 0.2, 2)
    mean = np.mean([exact_psa(each, made.periods) for each in made.records], axis=0) / target.at(made.periods)
    assert mean.min() == pytest.approx(0.9, abs=0.01)
    assert np.mean([each.peak for each in made.records]) >= 1.15 * 300


def test_an_asce_suite_is_judged_by_rotd100():
    """Two equal horizontals move along a line, and their RotD100 is √2 times either's spectrum."""
    (motion,), target = gm.emp.point_source(7.2, 40).simulate(), Target.asce7(0.5, 0.2, 8)
    made = scale_suite([gm.Triaxial(motion, motion)], target, 0.2, 1.5)
    ratios = np.sqrt(2) * exact_psa(made.records[0], made.periods) / target.at(made.periods)
    assert ratios.min() == pytest.approx(0.9, abs=0.01)
    assert "should be ≥ 11" in " ".join(made.cautions)
    with pytest.raises(gm.InputError, match="second horizontal"):
        scale_suite([motion], target, 0.2, 1.5)


def test_matched_pairs_are_raised_to_asce_7s_rotd100():
    target = Target.asce7(1, 0.6, 8).over(0.2, 2)
    made = motions(target.periods, target, 2, duration=20)
    largest = [gm.signal.rotd(each.ns, each.ew, target.periods, percentile=100) for each in made.motions]
    assert (np.mean(largest, axis=0) / target.values).min() == pytest.approx(1.1, abs=0.005)


def test_a_set_whose_match_leaves_the_pga_short_reaches_eurocodes_ag_times_s():
    target = TARGETS["ec8"]
    made = motions(target.periods, target, seed=15)
    assert np.mean([each.peak for each in made.records]) >= 300 * 1.15
    assert all(meets(each, target.periods, target.values) and is_at_rest(each, 0.05) for each in made.records)
