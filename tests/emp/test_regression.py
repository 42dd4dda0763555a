import json
from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.emp import PAPER, point_source, regress
from gmcore.emp.regression import FREQUENCIES, control_adjusted
from tests.stations import EVENTS, POSITIONS, earthquakes
from tests.support import ROOT, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")


def test_calibrating_on_the_models_own_motions_gives_its_coefficients_back():
    cases = [(m, d) for m in (5.5, 6, 6.5, 7, 7.5, 8) for d in (30, 70, 120, 250)]
    records = [motion for seed, case in enumerate(cases) for motion in point_source(*case).simulate(4, seed, 0.02)]
    band = np.geomspace(0.5, 8, 9)
    found, paper = regress(records, *np.repeat(cases, 4, axis=0).T).coefficients.at(band), PAPER.at(band)
    np.testing.assert_allclose(found["b1"], paper["b1"], atol=0.06)
    np.testing.assert_allclose(found["b2"], paper["b2"], atol=0.15)


def test_the_control_points_keep_two_values_and_scale_the_third():
    b0, b1, b2 = control_adjusted(np.zeros((3, FREQUENCIES.size)))[:, np.searchsorted(FREQUENCIES, [0.3, 1, 5])]
    factors = [10 ** (b0 + b1 * m - b2 * np.log10(d + 30)) for m, d in ((6.6, 96.3), (8, 61.5), (6, 0.01))]
    np.testing.assert_allclose(factors, [[1, 1, 1], [1, 1, 0.95], [1, 1.35, 1]])


@pytest.mark.parametrize(
    ("magnitudes", "distances", "cause"),
    [
        ([7] * 6, range(50, 350, 50), "one earthquake"),
        ([5, 6, 7] * 2, [90] * 6, "distances are all"),
        ([5, 7] * 3, [50, 200] * 3, "together"),
    ],
)
def test_a_set_that_cannot_separate_magnitude_from_distance_is_not_fitted(magnitudes, distances, cause):
    with pytest.raises(gm.InputError, match=f"cannot separate magnitude from distance.*{cause}"):
        regress(point_source(6, 50).simulate(6), magnitudes, list(distances))


def test_motions_like_a_record_have_its_power_and_duration():
    (record,) = point_source(7, 80).simulate()
    made = [gm.signal.measures(motion) for motion in gm.emp.fit_record(record).simulate(20)]
    own = gm.signal.measures(record)
    assert np.mean([each.arias for each in made]) == pytest.approx(own.arias, rel=0.05)
    assert np.median([each.significant_duration for each in made]) == pytest.approx(own.significant_duration, rel=0.25)


def test_ng_regressed_on_scaled_copies_has_their_exponent_and_a_beta_free_of_moment():
    (cell,) = point_source(6, 100).simulate()
    assert gm.emp.superposition_number(cell, 100) == pytest.approx(1, rel=0.3)
    moments = np.array([1e18, 1e19, 1e21])
    copies = [replace(cell, acc=cell.acc * (moment / 1e18) ** 0.4) for moment in moments]
    found = gm.emp.regress_superposition(copies, moments, [100] * 3).coefficients
    assert (found.ng[1], *found.beta1) == pytest.approx((0.4, 0, 0), abs=1e-4)


def test_real_records_with_a_table_of_their_earthquakes_give_a_model_that_can_be_saved_and_used(records, tmp_path):
    deep = [borehole for pairs in earthquakes(records, "FKSH11").values() for _, borehole in pairs]
    deep = [
        r
        for r in gm.io.annotate(deep, gm.io.read_events(named(EVENTS)), gm.io.read_stations(named(POSITIONS)))
        if r.event
    ]
    assert [record.event.magnitude for record in deep[::2]] == [5.3, 6.9, 5.9, 5.7, 6.6, 7.1]
    own = regress(deep).coefficients
    gm.emp.write_coefficients(own, tmp_path / "own.toml")
    assert gm.emp.read_coefficients(tmp_path / "own.toml") == own
    ratios = [point_source(r.event.magnitude, r.distance, coefficients=own).median_pga() / r.peak for r in deep]
    assert 1 / 1.5 < np.exp(np.mean(np.log(ratios))) < 1.5


def test_coefficients_saved_as_format_1_open():
    assert gm.emp.read_coefficients(ROOT / "tests/saved/coefficients-1.toml") == PAPER


def test_a_time_without_a_zone_is_not_guessed():
    with pytest.raises(gm.InputError, match=r"row 2.*no zone"):
        gm.io.read_events(named(EVENTS.replace(" (UTC)", "")))
    assert (
        gm.io.read_events(named(EVENTS.replace("UTC", "JST").replace("2004-01-23 09", "2004/1/23 9")))[0].time.hour == 0
    )


def test_the_command_derives_the_shipped_damping_table_again(command, tmp_path):
    assert command("derive-damping", "-o", tmp_path / "table.json")[0] == 0
    again, shipped = (
        json.loads(path.read_text())["terms"]
        for path in (tmp_path / "table.json", ROOT / "gmcore/data/amrs_damping.json")
    )
    np.testing.assert_allclose(again, shipped, atol=0.002)


def test_laws_regressed_from_simulations_average_within_12_percent_of_the_papers():
    laws = gm.emp.derive_laws(count=4)
    m, d = np.meshgrid([6, 7, 8], [30, 80, 200])
    for derived, printed in ((laws.pga, gm.attenuation.pga), (laws.pgv, gm.attenuation.pgv)):
        assert np.exp(np.log(derived(m, d) / printed(m, d)).mean()) == pytest.approx(1, abs=0.12)
