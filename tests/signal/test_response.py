import json

import numpy as np
import pytest
from scipy import fft

import gmcore as gm
from tests.support import G, burst, noise


def exact_response(record, period, damping):
    """Displacement, velocity and absolute acceleration by a long-padded, finely sampled Fourier solution."""
    size = 2 * fft.next_fast_len(record.acc.size + int(period / damping / record.dt) + 500)
    w, w0 = 2 * np.pi * fft.rfftfreq(size, record.dt), 2 * np.pi / period
    y = -fft.rfft(record.acc, size) / (w0**2 - w**2 + 2j * damping * w0 * w)
    y[-1] /= 2
    return [16 * fft.irfft(y * factor, 16 * size) for factor in (1, 1j * w, w0**2 + 2j * damping * w0 * w)]


@pytest.mark.parametrize("damping", [0.01, 0.05, 0.4])
@pytest.mark.parametrize(
    "record",
    [noise(), burst(25, phase=0.7), gm.Record(np.eye(1, 300, 299)[0], 0.01)],
    ids=["white noise", "sine at a quarter of the rate", "spike at the end"],
)
def test_spectra_are_within_2_percent_of_the_band_limited_truth(record, damping):
    periods = np.geomspace(4 * record.dt, 8, 9)
    truth = np.array([[np.abs(r).max() for r in exact_response(record, period, damping)] for period in periods]).T
    spectrum = gm.signal.response_spectrum(record, periods, damping)
    np.testing.assert_allclose([spectrum.sd, spectrum.sv, spectrum.sa], truth, rtol=0.02)
    np.testing.assert_allclose(spectrum.psa, truth[0] * (2 * np.pi / periods) ** 2, rtol=0.02)
    np.testing.assert_allclose(spectrum.psv, truth[0] * 2 * np.pi / periods, rtol=0.02)


def test_a_stiff_oscillator_follows_the_ground():
    record = burst(dt=0.05)
    np.testing.assert_allclose(gm.signal.response_spectrum(record, [0, 0.01]).psa, record.peak, rtol=0.002)


def test_appended_zeros_change_nothing_for_a_record_cut_off_in_strong_shaking():
    cut = gm.Record(burst(0.2).acc[:900], 0.01)
    longer = gm.Record(np.pad(cut.acc, (0, 6000)), 0.01)
    np.testing.assert_allclose(*(gm.signal.response_spectrum(r, [5]).psa for r in (cut, longer)), rtol=0.002)


def test_an_undamped_oscillator_keeps_the_velocity_of_an_impulse():
    spectrum = gm.signal.response_spectrum(gm.Record(np.eye(1, 100, 50)[0] * 100, 0.01), [0.5, 3, 20], damping=0)
    np.testing.assert_allclose(spectrum.psv, 1.0, rtol=0.005)


@pytest.mark.parametrize(
    ("periods", "damping", "message"),
    [([1], 5, "0.05 for 5%"), ([-1], 0.05, "period"), ([np.nan], 0.05, "finite"), ([], 0.05, "flat list")],
)
def test_nonsense_is_refused(periods, damping, message):
    with pytest.raises(gm.InputError, match=message):
        gm.signal.response_spectrum(noise(), periods, damping)


@pytest.mark.parametrize("percentile", [0, 50, 100])
def test_rotd_agrees_with_rotating_the_exact_response(percentile):
    first, second, periods = noise(600), noise(600, seed=1), [0.05, 0.3, 4]
    angles = np.radians(np.arange(180))[:, None]
    truth = []
    for period in periods:
        x, y = (exact_response(record, period, 0.2)[0] for record in (first, second))
        peaks = np.abs(np.cos(angles) * x + np.sin(angles) * y).max(axis=1)
        truth.append(np.percentile(peaks, percentile) * (2 * np.pi / period) ** 2)
    np.testing.assert_allclose(gm.signal.rotd(first, second, periods, 0.2, percentile), truth, rtol=0.02)


def test_rotd50_of_motion_along_one_line_is_cos_45_of_its_spectrum():
    record, still = burst(), gm.Record(np.zeros(2000), 0.01)
    expected = np.abs(exact_response(record, 1, 0.05)[0]).max() * (2 * np.pi) ** 2 * np.sqrt(0.5)
    assert gm.signal.rotd(record, still, [1])[0] == pytest.approx(expected, rel=0.01)


def test_spectra_agree_with_peers_table_for_rsn8883(records):
    table = json.loads((records / "peer/RSN8883_spectra.json").read_text())[0]
    h1, h2 = gm.read(*(records / "peer" / name for name in table["fnames"]))
    kept = np.array(table["period"]) >= 20 * h1.dt
    periods = np.array(table["period"])[kept]
    for row in table["spectra"]:
        computed = {"rotd50": gm.signal.rotd(h1, h2, periods, row["damping"])}
        computed |= {
            "h1": gm.signal.response_spectrum(h1, periods).psa,
            "h2": gm.signal.response_spectrum(h2, periods).psa,
        }
        for key in computed.keys() & row.keys():
            np.testing.assert_allclose(computed[key] / G, np.array(row[key])[kept], rtol=0.02)
