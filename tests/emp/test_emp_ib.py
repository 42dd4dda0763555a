import numpy as np
import pytest

import gmcore as gm
from gmcore.emp.fitting import fit_pulses
from gmcore.signal.sets import peak_spreads, response_spread


def test_parameters_have_their_reference_values():
    pulses = gm.emp.PAPER.pulses(7, 50, [0.13, 1, 10.03])
    expected = [(1.2843, 8.8396, 1.3278), (5.7654, 3.9415, 0.7030), (5.8159, 4.2487, -0.8431)]
    np.testing.assert_allclose(np.transpose([pulses.alpha, pulses.tp, pulses.ts]), expected, atol=6e-5)


def test_the_paper_has_166_lines():
    np.testing.assert_allclose(gm.emp.point_source(7, 50).frequencies, np.linspace(0.13, 10.03, 166))


def test_a_motion_is_the_papers_sum_of_cosines():
    spectrum = gm.emp.point_source(6, 30)
    (motion,), p = spectrum.simulate(seed=3, at_rest=False), spectrum.pulses
    phases = 2 * np.pi * np.random.default_rng(3).random(166)
    t = motion.times[:, None]
    u = np.maximum(t + spectrum.origin - p.ts, 0) / p.tp
    terms = np.sqrt(2 * 2 * np.pi * 0.06) * p.alpha * u * np.exp(1 - u) * np.cos(2 * np.pi * p.frequencies * t + phases)
    np.testing.assert_allclose(motion.acc, terms.sum(axis=1), atol=1e-5 * motion.peak)


def test_a_seed_fixes_the_motions_whatever_their_number():
    spectrum = gm.emp.point_source(7, 50)
    ten, again, five, one = (np.array([m.acc for m in spectrum.simulate(n, seed=4)]) for n in (10, 10, 5, 1))
    assert len({motion.tobytes() for motion in ten}) == 10
    assert np.array_equal(ten, again)
    assert np.array_equal(ten[:5], five)
    assert np.array_equal(ten[:1], one)


def test_simulated_peaks_and_spectra_follow_the_laws_that_the_paper_regressed_from_them():
    periods, ratios = np.array([0.2, 0.5, 1, 2]), []
    for seed, (m, d) in enumerate((m, d) for m in (6, 7, 8) for d in (30, 80, 200)):
        motions = gm.emp.point_source(m, d).simulate(16, seed)
        peaks, psa = peak_spreads(motions), response_spread(motions, periods=periods).median
        laws = [gm.attenuation.pga(m, d), gm.attenuation.pgv(m, d), *gm.attenuation.psa(m, d, periods)]
        ratios.append(np.array([peaks["PGA"].median, peaks["PGV"].median, *psa]) / laws)
    np.testing.assert_allclose(np.exp(np.log(ratios).mean(axis=0)), 1, atol=0.12)


@pytest.mark.parametrize("step", [0.06, 0.01])
def test_motions_carry_the_models_energy_and_are_cut_off_at_neither_end(step):
    spectrum = gm.emp.point_source(7.5, 150, step)
    motions, p = spectrum.simulate(32), spectrum.pulses
    energy = np.sum(p.alpha**2 * p.tp) * np.e**2 / 4 * 2 * np.pi * step
    assert np.mean([np.sum(m.acc**2) * m.dt for m in motions]) == pytest.approx(energy, rel=0.04)
    assert all(m.acc[0] == 0 and np.abs(m.acc[-100:]).max() < 0.01 * m.peak for m in motions)


def test_the_finer_step_does_not_repeat_after_16_7_s():
    def likeness(step):
        acc = gm.emp.point_source(8, 200, step).simulate()[0].acc
        lagged = np.correlate(acc[1600:], acc[:-1750], "valid")
        return np.abs(lagged).max() / np.sum(acc**2)

    assert likeness(0.06) > 0.4 > 0.15 > likeness(0.01)


def test_bands_add_up_to_their_motion():
    spectrum = gm.emp.point_source(6.5, 40)
    total = sum(band.acc for band in spectrum.bands([0.1, 1, 3, 11], seed=2, index=1))
    np.testing.assert_allclose(total, spectrum.simulate(2, seed=2)[1].acc, atol=1e-3)


def test_the_epicentral_region_is_a_plateau():
    assert gm.emp.point_source(8, 0).median_pga() == gm.emp.point_source(8, 60).median_pga()


def test_fitting_the_models_own_pulse_gives_what_its_definition_implies():
    times = np.arange(0, 80, 0.005)
    pulse = gm.emp.Pulses(*np.array([[1.0], [5.0], [4.0], [2.0]]))
    fitted = fit_pulses(gm.signal.EvolutionarySpectrum(times, pulse.frequencies, pulse.amplitude(times) ** 2))
    late = 0.1329  # u·exp(1 − u) = √0.1
    tp = 4 * (1.25 - late) / 1.25
    assert [fitted.ts[0], fitted.tp[0], fitted.alpha[0]] == pytest.approx(
        [2 + 4 * late, tp, 5 * (4 / tp) ** 0.25], rel=0.003
    )


@pytest.mark.parametrize(("magnitude", "distance"), [(-1, 50), (np.nan, 50), (7, -5), (7, np.inf), ("x", 1)])
def test_nonsense_is_refused(magnitude, distance):
    with pytest.raises(gm.InputError, match=r"Magnitude|Distance"):
        gm.emp.point_source(magnitude, distance)


@pytest.mark.parametrize(("magnitude", "distance"), [(4.5, 50), (8.5, 50), (7, 400)])
def test_outside_the_data_there_is_a_warning(magnitude, distance):
    with pytest.warns(gm.RangeWarning, match="outside the range"):
        assert gm.emp.point_source(magnitude, distance).cautions
