from datetime import UTC, datetime

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid

import gmcore as gm
from gmcore.signal.filters import split_bands
from tests.support import burst, noise


@pytest.mark.parametrize("rate", [100, 200])
def test_fourier_amplitude_of_a_sine_is_half_its_amplitude_times_its_length(rate):
    t = np.arange(10 * rate) / rate
    spectrum = gm.signal.fourier_spectrum(gm.Record(100 * np.sin(2 * np.pi * 2 * t), 1 / rate))
    assert np.interp(2, spectrum.frequencies, spectrum.amplitude) == pytest.approx(500)


def test_a_late_spike_has_a_flat_spectrum_however_it_is_smoothed():
    spectrum = gm.signal.fourier_spectrum(gm.Record(np.eye(1, 3000, 2500)[0], 0.01), duration=5)
    between = [0.0, 0.001, 0.05, 50]
    smoothed = [
        spectrum.parzen(0.001),
        spectrum.parzen(2),
        spectrum.konno_ohmachi(),
        spectrum.konno_ohmachi(5000, between),
    ]
    for each in (spectrum, *smoothed):
        np.testing.assert_allclose(each.amplitude, 0.01)


def test_smoothing_one_line_draws_the_published_windows():
    f = np.arange(2001) * 0.005
    line = gm.signal.FourierSpectrum(f, np.eye(1, f.size, 1000)[0])
    u = 280 / (151 * 0.4)
    near = np.abs(f - 5) < 0.4
    window = 0.75 * u * np.sinc(u * (f - 5) / 2) ** 4
    np.testing.assert_allclose(line.parzen(0.4).amplitude[near] / 0.005, window[near], rtol=0.005)
    x = 40 * np.log10(5 / 5.2)
    at_line, beside = line.konno_ohmachi(40, [5, 5.2]).amplitude
    assert beside / at_line == pytest.approx((np.sin(x) / x) ** 4 * 5 / 5.2, rel=1e-3)


def test_a_delayed_spike_does_not_wrap_around():
    later = gm.signal.delay(gm.Record(np.eye(1, 1024, 1000)[0], 0.01), 0.5)
    np.testing.assert_allclose(later.acc, np.eye(1, 1074, 1050)[0], atol=1e-9)


@pytest.mark.parametrize("dt", [0.01, 0.005])
@pytest.mark.parametrize("method", ["mean", "linear", "rest"])
def test_an_offset_is_corrected_so_that_the_ground_ends_at_rest(dt, method):
    record = gm.Record(burst(dt=dt, phase=np.pi / 2).acc + 1, dt)
    velocity, displacement = gm.signal.integrate(gm.signal.correct_baseline(record, method), low_cut=None)
    assert abs(velocity[-1]) < 0.01
    assert abs(displacement[-1]) < 0.01


def test_any_record_is_brought_exactly_to_rest():
    velocity = cumulative_trapezoid(gm.signal.correct_baseline(noise()).acc, dx=0.01, initial=0)
    assert [velocity[-1], np.trapezoid(velocity, dx=0.01)] == pytest.approx([0, 0], abs=1e-8)


def test_integration_recovers_a_known_displacement():
    t = np.arange(-10, 10, 0.01)
    z, rate = np.exp(-(t**2) / 4 + 6j * t), -t / 2 + 6j
    velocity, displacement = gm.signal.integrate(gm.Record((z * (rate**2 - 0.5)).real, 0.01))
    np.testing.assert_allclose([velocity, displacement], [(z * rate).real, z.real], atol=1e-4)


@pytest.mark.parametrize(("frequency", "gain"), [(0.25, 257**-0.5), (0.5, 0.5**0.5), (2, 1), (10, 0.5**0.5)])
def test_bandpass_has_butterworths_gain_and_no_phase(frequency, gain):
    record = burst(frequency, 400)
    np.testing.assert_allclose(gm.signal.bandpass(record, 0.5, 10).acc, gain * record.acc, atol=0.5)


def test_bands_add_up_to_the_record():
    record = burst(2)
    np.testing.assert_allclose(
        sum(band.acc for band in split_bands(record, [0.1, 1.9, 2.1, 20])), record.acc, atol=0.01
    )


@pytest.mark.parametrize(("low", "high", "message"), [(1, 60, "Nyquist"), (5, 1, "below"), (-1, 5, "at least")])
def test_a_bad_band_is_refused(low, high, message):
    with pytest.raises(gm.InputError, match=message):
        gm.signal.bandpass(noise(), low, high)


@pytest.mark.parametrize("dt", [0.005, 1 / 128, 0.025])
def test_resampling_keeps_the_signal(dt):
    np.testing.assert_allclose(gm.signal.resample(burst(3), dt).acc, burst(3, dt=dt).acc, atol=1e-3)


def test_trimming_moves_the_start_time():
    trimmed = gm.signal.trim(noise(start=datetime(2020, 1, 1, tzinfo=UTC)), 2, 3)
    assert (trimmed.start.second, trimmed.acc.size, trimmed.acc[0]) == (2, 101, noise().acc[200])


def test_the_evolutionary_spectrum_obeys_parseval():
    """An impulse of 1 cm/s has ∫a² dt = ∫dω/π, so ∫G dt must be 1/π at every frequency."""
    impulse = gm.Record(100 * np.eye(1, 3000, 102)[0], 0.01)
    spectrum = gm.signal.evolutionary_spectrum(impulse, [0.2, 0.5, 1])
    np.testing.assert_allclose(np.trapezoid(spectrum.power, spectrum.times), 1 / np.pi, rtol=0.02)


def test_the_evolutionary_spectrum_finds_a_burst():
    spectrum = gm.signal.evolutionary_spectrum(burst(2), np.arange(0.5, 5, 0.02))
    row, column = np.unravel_index(spectrum.power.argmax(), spectrum.power.shape)
    lag = 1 / (0.05 * 2 * np.pi * 2)
    assert (spectrum.frequencies[row], spectrum.times[column]) == pytest.approx((2, 10 + lag), rel=0.02)


def test_a_late_slow_wave_is_parted_from_an_early_one_and_from_a_quick_one():
    early, late = np.pad(burst(0.4).acc, (0, 4000)), np.pad(burst(0.4).acc, (3500, 500))
    quick = burst(4, 60).acc
    parts = gm.signal.separate_surface_waves(gm.Record(early + late + quick, 0.01), 1, 28)
    np.testing.assert_allclose([parts.surface.acc, parts.body.acc], [late, early + quick], atol=1)
