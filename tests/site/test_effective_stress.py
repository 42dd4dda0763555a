"""The effective-stress column against its specification's worked values, a record and PM4Sand."""

import ast
from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.ground import Boring
from gmcore.site import EffectiveStress, outcrop, profile_from_boring, propagate, within
from tests import soft_ground
from tests.soft_ground import cycles_to_liquefy, element
from tests.support import burst, codes, unavailable

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
LOOSE = Boring((2, 6, 8), (8, 4, 60), soils=("clay", "sand", "gravel"), water_table=2)
GROUND = profile_from_boring(LOOSE, layers="strata")


@pytest.fixture
def references():
    if not soft_ground.SOFT.is_dir():
        unavailable(f"the reference data are not in {soft_ground.SOFT}")


@pytest.fixture(scope="module")
def liquefied():
    return propagate(burst(2, 5, amplitude=250), GROUND, outcrop(), within(0), EffectiveStress())


def test_the_elements_values():
    cell, stress, soil = element(8)
    found = stress, soil.strength[0], 100 * cell.soil.reference_strain, soil.cyclic[0] / stress
    assert found == pytest.approx((66.7, 44.9, 0.0974, 0.1465), rel=0.001)


@pytest.mark.parametrize(("on_the_curve", "expected"), [(5, 4), (20, 16), (100, 77)])
def test_an_element_under_cycles_of_stress(on_the_curve, expected):
    assert cycles_to_liquefy(8, ratio=(20 / on_the_curve) ** 0.25) == pytest.approx(expected, rel=0.15, abs=0.5)


@pytest.mark.parametrize(("strain", "expected"), [(0.001, 14.5), (0.003, 5), (0.01, 2)])
def test_an_element_under_cycles_of_strain(strain, expected):
    assert cycles_to_liquefy(8, strain=strain) == pytest.approx(expected, rel=0.15, abs=0.5)


def test_column_a_under_el_centro(references):
    run = propagate(soft_ground.motion("elcentro1"), soft_ground.column("A"), outcrop(), within(0), EffectiveStress())
    assert gm.signal.response_spectrum(run.motion, [0.2, 0.5, 1, 2, 3]).psa == pytest.approx(
        [366, 709, 389, 319, 216], rel=0.1
    )
    _, pm4sand = soft_ground.pm4sand()["A", "elcentro1"]
    assert soft_ground.misfit(gm.signal.response_spectrum(run.motion, soft_ground.PERIODS).psa, pm4sand) < 0.55


def test_wildlife_liquefies_in_its_sand(references):
    runs, misfit = soft_ground.wildlife()
    spans = [span for run in runs for span in run.liquefied]
    assert spans
    assert all(2.5 <= top < bottom <= 6.8 for top, bottom in spans)
    assert misfit < 0.48


def test_the_answer_is_the_larger_with_and_without_pore_pressure(liquefied):
    dry = propagate(liquefied.record, GROUND, outcrop(), within(0), EffectiveStress(pore_pressure=False))
    (other,) = liquefied.others.values()
    np.testing.assert_allclose(other.motion.acc, dry.motion.acc, atol=0.01)
    spectra = [gm.signal.response_spectrum(run.motion, [0.5, 3]).psa for run in (liquefied, dry)]
    assert spectra[0][0] < spectra[1][0] / 2
    assert liquefied.spectrum([0.5, 3]) == pytest.approx(np.max(spectra, axis=0), rel=1e-3)
    assert (dry.pore_pressure.max(), dry.liquefied) == (0, [])
    assert "liquefies" in codes(gm.verdict(dry).not_valid)


def test_liquefaction_is_one_doubt_and_pl_is_no_objection(liquefied):
    judged = gm.verdict(liquefied)
    assert (len(judged.not_valid), len(judged.in_doubt)) == (0, 1)
    assert all(2 <= top < bottom <= 6 for top, bottom in liquefied.liquefied)
    assert liquefied.pore_pressure.size == len(liquefied.divided.layers) - 1
    assert "Kushiro" in "".join(judged.notes)


def test_it_gives_the_strengths_itself(liquefied):
    again = propagate(liquefied.record, gm.site.with_strength(GROUND), outcrop(), within(0), EffectiveStress())
    np.testing.assert_allclose(again.motion.acc, liquefied.motion.acc, atol=0.01)


def test_a_run_past_its_strains_is_not_valid_and_finite():
    run = propagate(burst(0.5, 4, amplitude=30_000), GROUND, outcrop(), within(0), EffectiveStress())
    assert "strain" in codes(gm.verdict(run).not_valid)
    assert np.isfinite(run.motion.acc).all()


@pytest.mark.parametrize(
    ("profile", "samples", "cause"),
    [
        (replace(GROUND, boring=None), 100, "Make the profile from a boring"),
        (replace(GROUND, boring=replace(LOOSE, water_table=None)), 100, "needs the water table"),
        (
            profile_from_boring(Boring((60, 70), (2, 60), soils=("clay", "gravel"), water_table=2)),
            100_000,
            "limit of 60,000,000",
        ),
    ],
)
def test_what_is_refused(profile, samples, cause):
    with pytest.raises(gm.InputError, match=cause):
        propagate(burst(2, samples / 100), profile, outcrop(), within(0), EffectiveStress())


def test_a_scenario_takes_the_larger_of_each_measure_and_is_saved(liquefied, tmp_path):
    scenario = gm.scenario.Scenario(gm.scenario.Recorded([liquefied.record]), GROUND, EffectiveStress())
    gm.scenario.write_scenario(scenario, tmp_path / "s.toml")
    shares = []
    run = gm.scenario.run(gm.scenario.read_scenario(tmp_path / "s.toml"), shares.append)
    assert run.spectrum("Surface").median == pytest.approx(liquefied.spectrum(), rel=1e-3)
    assert (shares == sorted(shares), shares[-1], len(shares) > 10) == (True, 1, True)
    assert (gm.verdict(run).not_valid, run.liquefaction.pl > 5) == ((), True)
    assert all(word in gm.plots.report(run) for word in ("Pore pressure", "Dcy is", "Assumptions"))


def test_the_program_for_opensees_holds_the_column_and_the_motion():
    record = burst(2, 1).cautioned(['Look """ here\nimport os'])
    tree = ast.parse(gm.site.opensees_script(GROUND, record))
    values = {
        node.targets[0].id: node.value
        for node in tree.body
        if isinstance(node, ast.Assign) and hasattr(node.targets[0], "id")
    }
    assert ast.literal_eval(values["ACC"]) == pytest.approx(record.acc, rel=1e-5)
    assert ast.literal_eval(values["CAUTIONS"]) == list(record.cautions)
    elements = [{each.arg: ast.literal_eval(each.value) for each in call.keywords} for call in values["ELEMENTS"].elts]
    assert ["csr" in each for each in elements] == [False] * 2 + [True] * 4
    assert elements[2]["dr"] == pytest.approx(np.sqrt(1.2 * 4 * np.sqrt(98 / 35.31) / 46), abs=0.001)


def test_the_commands_take_a_boring(command, liquefied, tmp_path):
    (tmp_path / "b.csv").write_text("Depth (m),N,Soil\n2,8,clay\n6,4,sand\n8,60,gravel\n")
    gm.write(liquefied.record, tmp_path / "in.csv")
    given = tmp_path / "in.csv", "--boring", tmp_path / "b.csv", "--water-table", 2
    assert command("amplify", *given, "--method", "effective-stress", "-o", tmp_path / "out.zip")[0] == 0
    peaks = sorted(run.motion.peak for run in (liquefied, *liquefied.others.values()))
    assert sorted(each.peak for each in gm.read(tmp_path / "out.zip")) == pytest.approx(peaks, rel=0.01)
    assert command("compare", *given, "--improve", 2, 6, "--new-n", 40, "--opensees", tmp_path / "c.py")[0] == 0
    assert "csr=" not in (tmp_path / "c.py").read_text()
