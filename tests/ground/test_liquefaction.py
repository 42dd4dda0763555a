from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.ground import liquefaction, read_borings
from gmcore.ground.liquefaction.in_response import response_cautions
from gmcore.ground.strata import strata
from tests.support import G, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")
LOG = """Depth (m),Soil,Unit weight (kN/m3),N,Fines (%),Plasticity index,D50 (mm),D10 (mm)
2,盛土,18,5,20,0,0.3,0.02
5,細砂,19,6,8,NP,0.2,0.08
8,シルト質砂,18,9,25,0,0.12,0.01
10,砂質シルト,17.5,4,55,10,0.05,0.003
13,粘土,16,3,90,35,0.005,0.001
15,砂礫,21,18,5,0,4,0.3
20,中砂,20,24,12,0,0.35,0.06
"""
(BORING,) = read_borings(named(LOG))
NAN = np.nan


@pytest.mark.parametrize(
    ("settings", "fl", "pl"),
    [  # FL as the program w-geo gives it, and PL as a second program integrates that over depth
        ({"motion": "level 1"}, [NAN, 1.123, 1.303, 1.330, NAN, 1.115, 1.387], 0.03),
        ({"motion": "type I"}, [NAN, 0.374, 0.434, 0.443, NAN, 0.372, 0.462], 39.74),
        ({"pga": 0.45 * G}, [NAN, 0.374, 0.434, 0.443, NAN, 0.372, 0.462], 39.74),
        ({}, [NAN, 0.325, 0.444, 0.469, NAN, 0.356, 0.484], 40.37),
    ],
)
def test_the_highway_codes_fl_and_pl(settings, fl, pl):
    result = liquefaction(BORING, 2, **settings)
    np.testing.assert_allclose(result.fl, fl, rtol=0.005)
    assert result.pl == pytest.approx(pl, abs=0.01)
    assert (result.reasons[0], result.reasons[4][:7]) == ("above the water table", "plastic")


def test_boulanger_and_idriss_as_liquepy_gives_them():
    result = liquefaction(BORING, 2, 0.3 * G, magnitude=7, energy=60)
    np.testing.assert_allclose(
        [*result.fs, result.pl_fs], [NAN, 0.506, 0.613, 0.410, NAN, 0.577, 0.843, 29.14], rtol=0.005
    )


def test_pl_counts_only_what_lies_between_the_water_and_20_m():
    """Under a huge load FL is all but zero, and PL is the integral of the weight from 4 to 20 m."""
    assert liquefaction(gm.ground.Boring((6, 30), (0, 0), soils=("sand", "sand")), 4, 10_000).pl == pytest.approx(
        64, rel=0.01
    )


def test_what_is_missing_is_assumed_aloud():
    doubts = " ".join(gm.verdict(liquefaction(replace(BORING, samples=None)).cautions).in_doubt)
    assert "water table is not given" in doubts
    weaker = liquefaction(replace(BORING, samples=None), 2, pga=200)  # where more fines would change PL's class
    assert "fines content is not given" in " ".join(gm.verdict(weaker.cautions).in_doubt)


def test_soil_lighter_than_water_is_refused_by_its_row():
    (boring,) = read_borings(named("Depth (m),N,Soil,Unit weight (kN/m3)\n3,5,sand,8\n"))
    with pytest.raises(gm.InputError, match="row 1: the effective stress"):
        liquefaction(boring, 0)
    with pytest.raises(gm.InputError, match="layer 1: the effective stress"):
        gm.site.with_darendeli(gm.site.profile_from_boring(boring), 0)


def test_a_run_through_ground_that_liquefies_is_not_valid():
    profile = gm.site.profile_from_boring(replace(BORING, water_table=2))
    for magnitude, distance, count in ((7.5, 45, 1), (5.5, 100, 0)):
        (motion,) = gm.emp.point_source(magnitude, distance).simulate()
        run = gm.site.propagate(motion, profile, gm.site.outcrop(), gm.site.within(0))
        assert sum("effective-stress" in each for each in gm.verdict(run.motion.cautions).not_valid) == count


def test_ohta_and_gotos_speed():
    assert strata(gm.ground.Boring((4.95, 5.05), (10, 10), soils=("細砂",) * 2))[1].ohta_goto_vs == pytest.approx(
        152.6, abs=0.05
    )


def test_a_measured_speed_is_used_unless_the_blow_count_contradicts_it(records):
    (boring,) = read_borings(records / "boring-xml/BED0400.XML")
    profile = gm.site.profile_from_boring(boring)
    assert [profile.layers[profile.index(depth)].vs for depth in (1, 3.3, 6.3, 8.3)] == [50, 500, 50, 300]
    assert any("Both cannot be right" in each for each in profile.cautions)


def test_the_command_tabulates_many_borings(command, tmp_path):
    for name in "ab":
        (tmp_path / f"{name}.csv").write_text(LOG, encoding="utf-8")
    status, output, _ = command("liquefaction", tmp_path, "--water-table", 2, "--motion", "type I")
    assert (status, output.count("very high")) == (0, 2)


def test_a_thick_row_that_the_water_table_cuts_still_liquefies():
    boring = gm.ground.Boring((10, 30), (2, 50), soils=("sand", "gravel"), water_table=5.5)
    result = liquefaction(boring)
    assert np.isnan(result.fl[0])
    assert result.where == "5.5 to 10 m"
    assert "liquefies at 5.5 to 10 m" in response_cautions(liquefaction(boring, pga=400))[0]


def test_a_loose_row_without_a_name_is_assessed_as_sand():
    unnamed, sand = (
        liquefaction(gm.ground.Boring((10, 20), (3, 50), soils=soils), 1) for soils in (None, ("sand", "gravel"))
    )
    assert unnamed.fl[0] == pytest.approx(sand.fl[0], rel=0.1)
    assert "as if it were sand" in " ".join(unnamed.cautions)


def test_a_measured_vs_of_300_is_bedrock_where_the_counts_show_none():
    samples = tuple(gm.ground.Sample(vs=vs) for vs in (150, 400, 450, 500))
    profile = gm.site.profile_from_boring(gm.ground.Boring((5, 10, 20, 30), (10, 20, 30, 35), samples=samples))
    assert (profile.depth, profile.ground_class) == (5, "I")
    assert "measures 400 m/s" in " ".join(profile.cautions)
