import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import gmcore as gm
from gmcore.emp import code_spectrum, match
from tests.support import burst

PERIODS = np.geomspace(0.1, 5, 100)


def test_the_code_spectrum():
    np.testing.assert_allclose(code_spectrum([0, 0.1, 0.16, 0.64, 2]), [320, 620, 800, 800, 256])
    assert code_spectrum(0.3, "rare", 0.8) == pytest.approx(128)


def test_at_least_19_of_20_seeds_match_keep_their_shape_and_end_at_rest():
    met = 0
    for motion in gm.emp.point_source(7.5, 60).simulate(20):
        result = match(motion, PERIODS, code_spectrum(PERIODS))
        ratios = gm.signal.response_spectrum(result.motion, PERIODS).psa / code_spectrum(PERIODS)
        good = ratios.min() >= 0.85 and abs(ratios.mean() - 1) <= 0.02 and np.sqrt(np.mean((ratios - 1) ** 2)) <= 0.05
        assert result.converged == good
        met += good
        velocity = cumulative_trapezoid(result.motion.acc, dx=0.01, initial=0)
        assert [velocity[-1], np.trapezoid(velocity, dx=0.01), result.motion.acc[-1]] == pytest.approx(
            [0, 0, 0], abs=1e-6
        )
        assert np.abs(gm.signal.husid(result.motion) - gm.signal.husid(motion)).max() < 0.25
    assert met >= 19


def test_a_match_that_cannot_be_made_says_so_and_names_the_motions_band():
    periods = np.geomspace(0.02, 5, 60)
    result = match(burst(2), periods, np.where(np.arange(60) % 2, 100, 900))
    assert not result.converged
    assert "falls short" in result.cautions[0]
    assert "next to nothing outside" in result.cautions[1]
