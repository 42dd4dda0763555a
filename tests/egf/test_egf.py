from dataclasses import astuple, replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.egf import Setup, Source, fit, slip_filter, synthesize, synthesize_all
from gmcore.egf.misfits import Misfit, channels
from gmcore.examples.egf import START, TRUTH, egf_setup, observed
from gmcore.geo import KM_PER_DEGREE
from tests.stations import KUMAMOTO_LARGE, KUMAMOTO_SMALL, kumamoto_fit
from tests.support import noise

SPIKE = gm.Record(np.eye(1, 2000, 1500)[0], 0.01)
SITE = gm.Point(0, 300 / KM_PER_DEGREE)
FAULT = gm.Fault(gm.Point(0, 0, 1), 0, 90, 12, 6, (1, 1))


def test_the_filter_runs_from_n_to_kappa_and_is_the_papers_equation_4():
    w, n, tau = np.array([0.3, 2, 40]), 6, TRUTH.rise_time
    printed = (w**2 + (n / tau) ** 2) / (w**2 + tau**-2) * (1j * w - 1 / tau) / (1j * w - n / tau)
    printed *= (1 + 3.7 * (w * tau / 2) ** 2) / (1 + (w * tau / 2) ** 2)
    np.testing.assert_allclose(slip_filter([0, *w / (2 * np.pi), 1e9], n, TRUTH), [6, *printed, 3.7], rtol=1e-6)


@pytest.mark.parametrize("changes", [{}, {"stress_ratio": 3}, {"jitter": 1}, {"fault": replace(FAULT, cells=(7, 2))}])
def test_the_low_frequency_ratio_is_the_moment_ratio_times_the_distance_ratio(changes):
    made = replace(Setup(SPIKE, gm.Point(0, 150 / KM_PER_DEGREE, 0), FAULT, SITE, 100), **changes)
    assert synthesize(made, TRUTH).acc.sum() == pytest.approx(100 * 150 / 300, rel=0.001)


def test_an_offset_that_the_sum_would_multiply_gets_a_warning():
    shifted = replace(
        egf_setup(large=True).small, acc=egf_setup(large=True).small.acc + 0.03 * egf_setup(large=True).small.peak
    )
    with pytest.warns(gm.RangeWarning, match="has an offset"):
        synthesize(replace(egf_setup(large=True), small=shifted), TRUTH)
    assert gm.verdict(egf_setup(large=True).cautions).level == "no objection"


def test_each_cell_arrives_with_its_delay_and_nothing_wraps_around():
    site = gm.Point(100 / KM_PER_DEGREE, 0)
    fault = gm.Fault(gm.Point(0, 0), 0, 90, 48, 0.001, (0, 0), (2, 1))
    acc = synthesize(Setup(SPIKE, gm.Point(0, 0), fault, site, 1), Source(0.1, 1, 4, 2)).acc
    assert list(np.flatnonzero(np.abs(acc) > 1e-3)) == [1500 + 300, 1500 + 900]
    assert acc[[1800, 2400]] == pytest.approx([50 / 88, 50 / 64], rel=1e-4)


def test_a_buried_site_is_nearer_and_a_shift_makes_room_for_itself():
    fault = gm.Fault(gm.Point(0, 0, 9), 0, 90, 0.002, 2, (0.001, 1), (1, 1))
    acc = synthesize_all(Setup(SPIKE, gm.Point(0, 0, 20), fault, gm.Point(0, 0, 2), 1), Source(0.1, 1, 4, 2), 30)[0].acc
    assert (acc.argmax(), acc.max()) == (1500 + 3000, pytest.approx(18 / 8, rel=1e-4))


def test_the_jitter_fills_a_cell_and_no_more():
    fault = gm.Fault(gm.Point(0, 0, 1), 0, 90, 2000, 1e-6, (0, 0), (2000, 1))
    offsets = Setup(SPIKE, fault.hypocentre, fault, SITE, 8, jitter=1).terms[1] - np.arange(2000)
    assert [offsets.min(), offsets.max()] == pytest.approx([0, 1], abs=0.005)


def test_three_components_are_summed_alike_and_the_jitter_is_seeded():
    three = Setup(gm.Triaxial(noise(), noise(seed=1), noise(seed=2)), FAULT.hypocentre, FAULT, SITE, 27, jitter=1)
    alone = replace(three, small=noise(seed=2))
    np.testing.assert_allclose(synthesize_all(three, TRUTH)[2].acc, synthesize(alone, TRUTH).acc)
    assert not np.allclose(alone.delays(TRUTH), replace(alone, seed=1).delays(TRUTH))


@pytest.mark.parametrize("amplitude", [False, True])
def test_the_derivatives_agree_with_finite_differences(amplitude):
    misfit = Misfit(
        channels([egf_setup(large=True)], [observed(egf_setup(large=True))])[0], (0.2, 8), (5, 25), 30, amplitude
    )
    x = np.array([*np.log(astuple(START)), 0.1, 0.3])
    numeric = [(misfit.linearised(x + h)[0] - misfit.linearised(x - h)[0]) / 2e-6 for h in 1e-6 * np.eye(6)]
    np.testing.assert_allclose(misfit.linearised(x)[1], np.transpose(numeric), atol=1e-6)


def test_the_damped_fit_repeats_the_papers_experiment():
    result = fit(egf_setup(large=True), observed(egf_setup(large=True)), START, method="damped")
    assert astuple(result.source) == pytest.approx(astuple(TRUTH), rel=0.001)
    assert result.converged
    assert len(result.steps) <= 10
    assert astuple(result.steps[0].source) == pytest.approx(astuple(START))


def test_plain_gauss_newton_converges_from_nearby_and_from_afar_fails_and_keeps_its_steps():
    near, far = (
        fit(egf_setup(large=True), observed(egf_setup(large=True)), start, method="gauss-newton")
        for start in (Source(1.4, 3.5, 4.02, 3.51), Source(3, 1, 3, 2))
    )
    assert astuple(near.source) == pytest.approx(astuple(TRUTH), rel=0.001)
    assert not far.converged
    assert "failed" in far.cautions[0]
    assert len(far.steps) > 1


def test_the_default_finds_the_truth_from_45_of_50_wide_starts():
    starts = np.random.default_rng(0).uniform([0.5, 1, 3, 2], [3, 6, 5, 4], (50, 4))
    found = [
        astuple(fit(egf_setup(large=True), observed(egf_setup(large=True)), Source(*start)).source) for start in starts
    ]
    assert np.isclose(found, astuple(TRUTH), rtol=0.001).all(axis=1).sum() >= 45


def test_with_noise_the_fit_is_within_2_percent_and_its_intervals_hold_the_truth():
    results = [fit(egf_setup(large=True), observed(egf_setup(large=True), 0.1, seed), START) for seed in range(40)]
    within = np.isclose([astuple(result.source) for result in results], astuple(TRUTH), rtol=0.02).all(axis=1)
    assert within.mean() >= 0.95  # 2% is some 2.5 standard errors of τ, so the odd draw lies beyond it
    for name, true in vars(TRUTH).items():
        assert np.mean([result.intervals[name][0] <= true <= result.intervals[name][1] for result in results]) >= 0.85


@pytest.mark.parametrize(("level", "tolerance"), [(0, 0.001), (0.1, 0.02)])
def test_the_default_finds_the_truth_with_a_real_small_earthquake(records, level, tolerance):
    real = replace(egf_setup(large=True), small=gm.read(records / "kik-kmmh14/KMMH141604142329.EW1.MSEED", unit="g")[0])
    made = synthesize(real, TRUTH)
    noisy = replace(made, acc=made.acc + level * made.acc.std() * np.random.default_rng(0).normal(size=made.acc.size))
    assert astuple(fit(real, noisy, START).source) == pytest.approx(astuple(TRUTH), rel=tolerance)


def test_two_stations_with_their_own_shifts_a_scale_and_another_rate():
    setups = [egf_setup(large=True), replace(egf_setup(large=True), site=gm.Point(35.3, 135.1))]
    seen = [
        gm.signal.resample(synthesize_all(each, TRUTH, shift, 0.5)[0], 0.005)
        for each, shift in zip(setups, (1.234, -2), strict=True)
    ]
    result = fit(setups, seen, START, shift=True, scale=True)
    assert (*astuple(result.source), result.scale, *result.shifts) == pytest.approx(
        (*astuple(TRUTH), 0.5, 1.234, -2), rel=0.002
    )
    assert "resampled from 100 to 200 Hz" in result.cautions[0]


def test_a_bound_and_an_undetermined_parameter_are_said_plainly():
    bounded = fit(
        egf_setup(large=True),
        observed(egf_setup(large=True)),
        replace(TRUTH, kappa=2),
        free=["kappa"],
        bounds={"kappa": (1, 3)},
    )
    assert (bounded.source.kappa, bounded.source.vs) == pytest.approx((3, 4))
    assert "κ has run to its bound" in " ".join(bounded.cautions)
    one_cell = replace(
        egf_setup(large=True), fault=replace(egf_setup(large=True).fault, cells=(1, 1), start=(7.5, 4.5))
    )
    assert "do not determine Vr" in " ".join(fit(one_cell, synthesize(one_cell, TRUTH), START).cautions)


@pytest.mark.parametrize("large", KUMAMOTO_LARGE)
def test_the_kumamoto_earthquakes_are_fitted_from_a_small_one(records, large):
    assert min(kumamoto_fit(records, large, small).misfit for small in KUMAMOTO_SMALL) <= 0.45


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: replace(egf_setup(large=True), moment_ratio=0.5), "moment ratio is 0.5"),
        (lambda: replace(egf_setup(large=True), small=gm.Record(np.zeros(99), 0.01)), "zeros"),
        (lambda: fit(egf_setup(large=True), observed(egf_setup(large=True)), START, band=(1, 60)), "Nyquist"),
        (
            lambda: fit(replace(egf_setup(large=True), small=noise(component="NS")), noise(component="EW"), START),
            "different components",
        ),
        (
            lambda: fit(
                replace(egf_setup(large=True), small=noise(station=gm.Station("A"))),
                noise(station=gm.Station("B")),
                START,
            ),
            "different stations",
        ),
    ],
)
def test_bad_input_is_refused_with_the_cause(make, message):
    with pytest.raises(gm.InputError, match=message):
        make()


def test_the_command_fits_and_writes_a_standalone_animation(command, tmp_path):
    gm.write(egf_setup(large=True).small, tmp_path / "small.csv")
    gm.write(observed(egf_setup(large=True)), tmp_path / "large.csv")
    (tmp_path / "fault.csv").write_text(
        "Lat,Lon,Top,Strike,Dip,Length,Width,Start along,Start down\n35,135,4,45,80,15,9,3,6\n"
    )
    given = [
        "--fault",
        tmp_path / "fault.csv",
        "--moment-ratio",
        216,
        "--source",
        *astuple(START),
        "--site",
        *astuple(egf_setup(large=True).site)[:2],
    ]
    given += ["--hypocentre", *astuple(egf_setup(large=True).small_hypocentre), "--animation", tmp_path / "fit.html"]
    status, table, _ = command("egf", tmp_path / "small.csv", "--observed", tmp_path / "large.csv", *given)
    assert (status, float(table.splitlines()[1].split(",")[1])) == (0, pytest.approx(1.3, rel=0.001))
    assert "<script src" not in (tmp_path / "fit.html").read_text(encoding="utf-8")
