from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from scipy.signal import lsim

import gmcore as gm
from tests.support import G, burst, noise

START = datetime(2020, 1, 1, tzinfo=UTC)


def channel(component, seconds=0.0, code="A", dt=0.01, **origin):
    """A burst that peaks 10 s after START, in a record that begins `seconds` after it."""
    acc = burst(dt=dt).acc[round(seconds / dt) :]
    return gm.Record(acc, dt, component, gm.Station(code), start=START + timedelta(seconds=seconds), **origin)


def test_measures_of_a_steady_sine_have_closed_forms():
    t = np.arange(2001) * 0.005
    measured = gm.signal.measures(gm.Record(100 * np.sin(2 * np.pi * 2 * t), 0.005))
    assert measured.pga == pytest.approx(100)
    assert measured.arias == pytest.approx(np.pi / (2 * G / 100) * 1**2 / 2 * 10)
    assert measured.cav == pytest.approx(100 * 2 / np.pi * 10, rel=1e-3)
    assert measured.significant_duration == pytest.approx(9, abs=0.1)
    assert measured.equivalent_duration == pytest.approx(7.5 * 10 / 2)


def test_si_of_an_impulse_is_its_velocity_step():
    t = np.arange(-0.1, 3, 0.0001)
    impulse = gm.Record(10 * np.exp(-((t / 0.0003) ** 2)) / (0.0003 * np.sqrt(np.pi)), 0.0001)
    assert gm.signal.measures(impulse).si == pytest.approx(10, rel=0.01)


@pytest.mark.parametrize(("frequency", "gain"), [(0.3, 0.8047), (1, 0.9964), (10, 0.2235)])
def test_jma_intensity_of_circular_motion_follows_the_filters_gain(frequency, gain):
    motion = gm.Triaxial(
        burst(frequency, 200), burst(frequency, 200, phase=np.pi / 2), gm.Record(np.zeros(20000), 0.01)
    )
    assert gm.signal.jma_intensity(motion) == pytest.approx(2 * np.log10(100 * gain) + 0.94, abs=0.002)


@pytest.mark.parametrize(
    ("intensity", "reported", "name"),
    [(0.2, 0.2, "0"), (4.494, 4.4, "4"), (4.495, 4.5, "5 lower"), (5.154, 5.1, "5 upper"), (6.5, 6.5, "7")],
)
def test_jma_rounds_to_two_decimals_and_then_cuts(intensity, reported, name):
    assert (gm.signal.jma_reported(intensity), gm.signal.jma_class(intensity)) == (reported, name)


def test_each_class_begins_at_its_limit():
    limits = [0.5, 1.5, 2.5, 3.5, 4.5, 5.0, 5.5, 6.0, 6.5]
    names = ["0", "1", "2", "3", "4", "5 lower", "5 upper", "6 lower", "6 upper", "7"]
    assert [gm.signal.jma_class(limit - 0.01) for limit in limits] == names[:-1]
    assert [gm.signal.jma_class(limit) for limit in limits] == names[1:]


def test_jma_intensity_takes_the_level_held_for_three_tenths_of_a_second():
    """Circular motion at 20 Hz under a Gaussian of 1 s: that level is the envelope's at 0.15 s from its peak.

    The vertical's offset must not count.
    """
    t, y = np.arange(-5, 5, 0.001), 2.0
    high_cut = 1 + 0.694 * y**2 + 0.241 * y**4 + 0.0557 * y**6 + 0.009664 * y**8 + 0.00134 * y**10 + 0.000155 * y**12
    wave = 100 * np.exp(-(t**2) + 2j * np.pi * 20 * t)
    motion = gm.Triaxial(*(gm.Record(acc, 0.001) for acc in (wave.real, wave.imag, 0 * t + 50)))
    level = 100 * np.exp(-(0.15**2)) / np.sqrt(20 * high_cut)
    assert gm.signal.jma_intensity(motion) == pytest.approx(2 * np.log10(level) + 0.94, abs=0.001)


def test_si_is_the_mean_of_the_velocity_response_by_another_solver():
    record, periods = burst(9, 4, 0.001), np.linspace(0.1, 2.5, 49)
    systems = [([1, 0], [1, 0.4 * omega, omega**2]) for omega in 2 * np.pi / periods]
    peaks = [np.abs(lsim(system, record.acc, record.times)[1]).max() for system in systems]
    assert gm.signal.measures(record).si == pytest.approx(np.trapezoid(peaks, periods) / 2.4, rel=0.003)


def test_intensity_from_pgv_follows_both_branches():
    np.testing.assert_allclose(gm.signal.intensity_from_pgv([0.1, 1, 10, 100]), [-0.097, 2.165, 4.392, 6.356])


def test_intensity_says_when_the_vertical_is_missing():
    with pytest.raises(gm.InputError, match="no vertical"):
        gm.signal.jma_intensity(gm.Triaxial(burst(), burst()))


def test_components_are_aligned_by_time_not_by_index():
    (motion,) = gm.triaxial([channel("UD", 0.4), channel("EW", 1.7), channel("NS")])
    np.testing.assert_array_equal(motion.ew.acc[170:], motion.ns.acc[170:])
    assert {record.start for record in motion.components} == {START}


def test_rounded_rates_are_accepted_and_different_ones_resampled_openly():
    nearly = gm.Triaxial(channel("NS"), replace(channel("EW"), dt=1 / 99.999992))
    assert (nearly.ew.dt, nearly.ew.history) == (0.01, ())
    mixed = gm.Triaxial(channel("NS"), channel("EW", dt=0.005))
    np.testing.assert_allclose(mixed.ns.acc, mixed.ew.acc, atol=1e-3)
    assert mixed.ns.history == ("Resampled from 100 to 200 Hz",)


@pytest.mark.parametrize("azimuths", [(30, 120), (270, 360), (200, 110)])
def test_a_turned_sensor_is_turned_back(azimuths):
    north, east = noise().acc, noise(seed=1).acc
    turned = [
        gm.Record(north * np.cos(np.radians(a)) + east * np.sin(np.radians(a)), 0.01, str(a), azimuth=a)
        for a in azimuths
    ]
    (motion,) = gm.triaxial(turned)
    np.testing.assert_allclose([motion.ns.acc, motion.ew.acc], [north, east], atol=1e-9)


def test_records_are_grouped_by_station_sensor_and_earthquake():
    pair = [channel("NS"), channel("EW")]
    others = [
        replace(r, **change) for r in pair for change in ({"within": True}, {"start": START + timedelta(hours=1)})
    ]
    with pytest.warns(gm.InputWarning, match="B .* needs two horizontal"):
        sets = gm.triaxial([*others, channel("NS", code="B"), *pair])
    assert [(bool(s.ew.within), s.ew.start.hour) for s in sets] == [(True, 0), (False, 1), (False, 0)]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: gm.Record([0, 1, np.nan], 0.01), "Sample 2"),
        (lambda: gm.Record([0, 1], 0), "time step"),
        (lambda: gm.Record([[0, 1]], 0.01), "one row"),
        (lambda: gm.Record([0, 1], 0.01, start=START.replace(tzinfo=None)), "time zone"),
        (lambda: gm.Point(135.7, 35.0), "swapped"),
    ],
)
def test_nonsense_is_refused(make, message):
    with pytest.raises(gm.InputError, match=message):
        make()
