"""Strata, the values that design needs, and which assumptions are doubts."""

from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.ground import Boring, Sample, building_liquefaction, liquefaction
from gmcore.site import profile_from_boring, with_strength
from tests.ground.test_liquefaction import BORING as REFERENCE
from tests.support import codes

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
ASSESSED = [1, 2, 3, 5, 6]
THICKNESSES = np.array([3, 3, 2, 2, 5])
LOG = Boring((1, 2, 4, 6, 12), (2, 80, 9, 4, 60), soils=("sand", "sand", "sand", "clay", "gravel"), water_table=1)


def test_the_institutes_values_on_the_reference_boring():
    found = building_liquefaction(REFERENCE, 2)
    assert found.fl[ASSESSED] == pytest.approx([0.507, 0.645, 0.485, 0.497, 1.380], abs=0.001)
    assert found.cyclic_strain[ASSESSED] == pytest.approx([0.02, 0.01, 0.02, 0.02, 0])
    assert found.beta[ASSESSED] == pytest.approx([0.137, 0.295, 0.189, 0.472, 1], abs=0.001)
    assert np.isnan(found.beta[[0, 4]]).all()
    assert (found.dcy, found.degree) == (pytest.approx(17, rel=0.15), "medium")  # 17 takes each row at its middle


def test_de_and_the_settlement_on_the_reference_boring():
    assert liquefaction(REFERENCE, 2).de[ASSESSED] == pytest.approx([0, 2 / 3, 2 / 3, 2 / 3, 2 / 3])
    assert liquefaction(REFERENCE, 2, motion="level 1").de[ASSESSED] == pytest.approx(1)
    found = liquefaction(REFERENCE, 2, 0.3 * 980.665, magnitude=7, energy=60)
    strains = found.table()["εv (%)"].to_numpy()[ASSESSED]
    assert strains == pytest.approx([3.91, 2.82, 3.79, 2.77, 1.55], abs=0.01)
    assert found.settlement == pytest.approx(strains @ THICKNESSES, rel=0.02)
    row = gm.ground.liquefaction_table([found]).iloc[0]
    assert row["Dcy (cm)"] == pytest.approx(building_liquefaction(REFERENCE, 2, 0.3 * 980.665, 7).dcy)


def test_a_stratum_has_the_mean_n_by_thickness_and_a_stone_counts_as_50():
    sand, clay, _ = profile_from_boring(LOG, layers="strata").layers
    assert (sand.thickness, sand.blows, clay.blows) == (4, (2 + 50 + 2 * 9) / 4, 4)
    assert sand.vs == pytest.approx(80 * 17.5 ** (1 / 3), abs=0.05)
    assert len(profile_from_boring(LOG).layers) == 5


def test_measured_speeds_keep_their_travel_time():
    measured = replace(LOG, samples=[Sample(vs=vs) for vs in (100, 250, 200, 120, None)])
    assert profile_from_boring(measured, layers="strata").layers[0].vs == pytest.approx(
        4 / (1 / 100 + 1 / 250 + 2 / 200), abs=0.05
    )


def test_strata_part_at_the_depths_that_are_given():
    assert [layer.thickness for layer in profile_from_boring(LOG, layers=[1]).layers[:-1]] == [1, 5]
    with pytest.raises(gm.InputError, match="no row ends at 3 m"):
        profile_from_boring(LOG, layers=[3])


def test_each_thin_layer_has_the_strength_of_its_depth():
    log = Boring((12, 20, 25), (8, 3, 60), soils=("sand", "clay", "gravel"), water_table=2)
    strong = with_strength(profile_from_boring(log, layers="strata"))
    for layer, top in zip(strong.layers[:-1], strong.tops, strict=False):
        z = top + layer.thickness / 2
        stress = 9.80665 * (1.8 * min(z, 12) + 1.6 * max(z - 12, 0)) - 9.8 * (z - 2) * (z > 2)
        friction = np.radians(np.clip(20 + np.sqrt(160 * np.sqrt(98 / stress)), 30, 40))
        gmax = layer.density * layer.vs**2
        expected = stress * np.tan(friction) if z < 12 else max(0.34 * stress, 0.0018 * gmax)
        assert layer.soil.reference_strain * gmax == pytest.approx(expected)
    assert with_strength(strong).layers == strong.layers
    with pytest.raises(gm.InputError, match="Make the profile from a boring"):
        with_strength(replace(strong, boring=None))


def test_improved_ground_is_a_stratum_of_its_own_and_never_the_bedrock():
    log = Boring((8, 14, 20), (4, 3, 60), soils=("sand", "clay", "gravel"), water_table=1)
    better = log.improved(0, 6.5, blows=50)
    profile = profile_from_boring(better, layers="strata")
    assert [(layer.thickness, layer.blows) for layer in profile.layers[:-1]] == [(6.5, 50), (1.5, 4), (6, 3)]
    assert liquefaction(better, pga=300).liquefied == [(6.5, 8)]
    assert profile_from_boring(log.improved(8, 14, vs=400), vs="highway").layers[1].vs == 400
    assert "improved" in codes(profile.cautions)
    with pytest.raises(gm.InputError, match="above the bedrock"):
        log.improved(10, 16, 30)


@pytest.mark.parametrize(
    ("changes", "pga", "doubts"),
    [
        ({}, 500, set()),  # it liquefies whatever the fines are
        ({}, 30, set()),
        ({}, 210, {"assumed-fines"}),  # PL lies on either side of 15
        ({"soils": ("silt", "gravel")}, 500, {"assumed-plastic"}),
        ({"soils": ("clay", "gravel")}, 500, set()),
        ({"water_table": None}, 30, set()),
        ({"water_table": None}, 140, {"assumed-water-table"}),
    ],
)
def test_an_assumption_is_a_doubt_only_if_another_value_changes_the_class(changes, pga, doubts):
    log = replace(Boring((10, 20), (6, 60), soils=("sand", "gravel"), water_table=2), **changes)
    judged = gm.verdict(liquefaction(log, pga=pga))
    assert set(codes(judged.in_doubt)) == doubts
    assert all("PL would be" in each for each in judged.in_doubt)
