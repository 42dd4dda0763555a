"""From a boring to a profile. The rules are the highway code's, and the speeds its formulas."""

import pytest

import gmcore as gm
from gmcore.ground import Boring
from gmcore.site import profile_from_boring


def log(*rows):
    """A boring with a row for each metre, from (metres, N, soil)."""
    cells = [(blows, soil) for metres, blows, soil in rows for _ in range(metres)]
    blows, soils = zip(*cells, strict=True)
    return Boring(tuple(range(1, len(cells) + 1)), blows, soils=soils)


def test_the_class_does_not_change_with_the_depth_drilled_into_rock():
    for drilled in (1, 5, 40):
        profile = profile_from_boring(log((6, 8, "sand with silt"), (drilled, 120, "泥岩")))
        assert (profile.depth, profile.period, profile.ground_class) == (6, pytest.approx(4 * 6 / 160), "I")
        assert gm.verdict(profile.cautions).level == "no objection"


def test_a_thin_gravel_or_a_slab_of_rock_is_passed_over():
    profile = profile_from_boring(
        log((2, 8, "clay"), (2, 60, "gravel"), (1, 100, "rock"), (3, 8, "clay"), (5, 25, "silt"))
    )
    assert profile.depth == 8
    assert [layer.vs for layer in profile.layers[1:6]] == pytest.approx([200, 294.7, 294.7, 411.9, 200], abs=0.05)


def test_weak_rock_is_taken_as_the_soil_that_it_weathers_to():
    profile = profile_from_boring(log((1, 8, "強風化花崗岩"), (1, 8, "風化泥岩"), (5, 50, "花崗岩")))
    assert [layer.vs for layer in profile.layers] == [160, 200, 650]


@pytest.mark.parametrize(("blows", "level"), [(2, "not valid"), (20, "in doubt")])
def test_a_log_that_ends_above_the_bedrock_says_so_and_scenario_passes_it_on(blows, level):
    profile = profile_from_boring(log((5, blows, "clay")))
    assert "class I or softer" in profile.summary
    run = gm.scenario.run(gm.scenario.Scenario(gm.scenario.PointEarthquake(5.5, 100, count=2), profile))
    assert "ends above the bedrock, at 5 m" in run.cautions[0]
    assert gm.verdict(run.cautions).level == level


def test_soft_ground_under_a_thick_firm_layer_is_not_dropped_in_silence():
    profile = profile_from_boring(log((2, 8, "clay"), (5, 50, "gravel"), (6, 3, "clay")))
    assert profile.depth == 2
    assert "N = 3 at 7 m" in gm.verdict(profile.cautions).in_doubt[0]


def test_fill_of_unknown_material_is_assumed_aloud_and_all_survives_saving(tmp_path):
    profile = profile_from_boring(log((2, 8, "盛土"), (2, 20, "粘土")))
    assert any("assumed to be sand" in caution for caution in profile.cautions)
    gm.site.write_profile(profile, tmp_path / "p.toml")
    again = gm.site.read_profile(tmp_path / "p.toml")
    assert (again, again.describe(0)) == (profile, "the sand at 0 to 1 m, N = 8")
