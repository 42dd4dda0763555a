"""Every simulated or matched motion ends at rest, also after the soil. Real records stay as they are."""

import numpy as np
import pytest

import gmcore as gm
from gmcore.examples.faults import CASES
from gmcore.examples.ground import GROUNDS
from gmcore.site import outcrop, propagate, within
from tests.support import is_at_rest, rest

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")


def through_the_soil(motion, ground="soft"):
    return propagate(motion, GROUNDS[ground], outcrop(), within(0)).motion


@pytest.mark.parametrize("step", [0.06, 0.01])
@pytest.mark.parametrize(("magnitude", "distance"), [(5, 0), (6, 10), (7.2, 30), (8, 300)])
def test_simulated_motions_end_at_rest_on_the_bedrock_and_at_the_surface(magnitude, distance, step):
    motions = gm.emp.point_source(magnitude, distance, step).simulate(8)
    assert all(map(is_at_rest, motions))
    assert all(is_at_rest(through_the_soil(motion)) for motion in motions)


def test_the_correction_leaves_pga_and_the_spectrum_to_5_s():
    spectrum, periods = gm.emp.point_source(7.2, 30), np.geomspace(0.1, 5, 30)
    for motion, plain in zip(spectrum.simulate(10), spectrum.simulate(10, at_rest=False), strict=True):
        assert motion.peak == pytest.approx(plain.peak, rel=0.002)
        ours, theirs = (gm.signal.response_spectrum(each, periods).psa for each in (motion, plain))
        np.testing.assert_allclose(ours, theirs, rtol=0.05)
    assert max(rest(plain)[2] for plain in spectrum.simulate(10, at_rest=False)) > 10


def test_motions_from_a_fault_and_like_a_record_end_at_rest():
    case = CASES["Tokachi-oki 1968, Hachinohe"]
    motions = gm.emp.finite_fault(case.faults, case.moment, case.station).simulate(3)
    assert all(map(is_at_rest, motions + gm.emp.fit_record(motions[0]).simulate(3)))


@pytest.mark.parametrize(("longest", "low_cut"), [(2, 0.1), (5, 0.1), (10, 0.05)])
def test_matched_motions_end_at_rest_also_after_the_soil(records, longest, low_cut):
    periods = np.geomspace(0.1, longest, 100)
    for seed in [*gm.emp.point_source(7.2, 30).simulate(2), gm.read(records / "elcentro", unit="gal")[0]]:
        result = gm.emp.match(seed, periods, gm.emp.code_spectrum(periods))
        assert result.converged
        assert is_at_rest(result.motion, low_cut)
        assert is_at_rest(through_the_soil(result.motion), low_cut)


@pytest.mark.parametrize("format", ["csv", "at2", "knet"])
def test_a_motion_that_was_saved_is_still_kept_at_rest_by_the_soil(tmp_path, format):
    gm.write(gm.emp.point_source(7, 50).simulate(), tmp_path / "m", format)
    cut = gm.signal.trim(gm.read(tmp_path / "m")[0], 0, 25)
    assert not is_at_rest(cut)
    assert is_at_rest(through_the_soil(cut))


def test_a_real_record_keeps_its_permanent_displacement_through_the_soil():
    times = np.arange(4000) * 0.01
    fling = gm.Record(np.where((times > 10) & (times < 14), 10 * np.sin(np.pi / 2 * (times - 10)), 0), 0.01)
    _, displacement = gm.signal.integrate(through_the_soil(fling, "firm"), None)
    assert displacement[-1] == pytest.approx(10 * 4**2 / (2 * np.pi), rel=0.01)
