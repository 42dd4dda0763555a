import numpy as np
import pytest

import gmcore as gm
from gmcore.attenuation import Earthquake, duration, predict
from gmcore.signal.scalars import energy_window
from gmcore.signal.sets import response_spread
from tests.support import is_at_rest

PERIODS = np.geomspace(0.05, 5, 25)


def geometric_mean(values):
    return np.exp(np.log(values).mean(axis=0))


@pytest.mark.parametrize(
    ("quake", "distance", "vs30", "law"),
    [
        (Earthquake(6), 10, 600, "morikawa-fujiwara"),
        (Earthquake(7), 15, 250, "zhao"),
        (Earthquake(7, "intraslab", 60), 70, 1000, "morikawa-fujiwara"),
        (Earthquake(9, "interface", 25), 100, 600, "morikawa-fujiwara"),
    ],
)
def test_many_motions_have_the_laws_spectrum_peak_and_duration(quake, distance, vs30, law):
    motions = gm.emp.from_law(quake, distance, vs30, law).simulate(256, 1)
    spectrum = geometric_mean(response_spread(motions, 0.05, PERIODS).values)
    np.testing.assert_allclose(spectrum, predict(quake, distance, vs30, PERIODS, law).median, rtol=0.1)
    pga = geometric_mean([motion.peak for motion in motions])
    assert pga == pytest.approx(predict(quake, distance, vs30, "PGA", law).median, rel=0.2)
    lasting = geometric_mean([np.ptp(energy_window(motion)) for motion in motions])
    assert lasting == pytest.approx(duration(quake, distance, vs30).median, rel=0.1)
    assert all(is_at_rest(motion) for motion in motions[:16])


def test_the_84_percent_level_is_one_standard_deviation_up():
    quake = Earthquake(7)
    median, high = (gm.emp.from_law(quake, 20, 600, deviations=k).simulate(8) for k in (0, 1))
    rise = geometric_mean(response_spread(high, 0.05, PERIODS).values / response_spread(median, 0.05, PERIODS).values)
    np.testing.assert_allclose(rise, np.exp(predict(quake, 20, 600, PERIODS).sigma), rtol=0.06)


def test_a_law_without_spectra_is_refused():
    with pytest.raises(gm.InputError, match=r"no spectra.*morikawa-fujiwara"):
        gm.emp.from_law(Earthquake(7), 20, 600, "si-midorikawa")
