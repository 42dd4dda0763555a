"""The same ground gives the same answer, however it is cut into rows."""

import math
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import gmcore as gm
from gmcore.ground import Boring, liquefaction
from gmcore.ground.files import free_name
from gmcore.ground.strata import boring_vs30
from gmcore.site import CLAY, Layer, Linear, Profile, outcrop, within
from gmcore.site.stepping import meshed
from tests.support import burst, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
ROCK = Layer(math.inf, 650, 2.1, Linear(0.02))
SHORT = gm.Record(burst(2, 3).acc + burst(7, 3).acc, 0.01)


def split(boring, shares):
    """Each row cut in two at a share of its thickness."""
    tops = (0, *boring.bottoms[:-1])
    cuts = [
        round(top + share * (bottom - top), 4) for top, bottom, share in zip(tops, boring.bottoms, shares, strict=False)
    ]

    def twice(values):
        return values and tuple(each for value in values for each in (value, value))

    bottoms = tuple(sorted([*cuts, *boring.bottoms]))
    rows = {name: twice(getattr(boring, name)) for name in ("blows", "soils", "samples", "tested")}
    return replace(boring, bottoms=bottoms, **rows)


@st.composite
def split_borings(draw):
    soils = st.sampled_from(["sand", "silty sand", "clay", "gravel", None])
    rows = draw(st.lists(st.tuples(st.integers(5, 90), st.integers(0, 35), soils), min_size=1, max_size=4))
    bottoms = np.cumsum([thickness for thickness, _, _ in rows] + [60]) / 10
    blows, names = [row[1] for row in rows] + [60], [row[2] for row in rows] + ["gravel"]
    whole = Boring(tuple(bottoms.tolist()), tuple(blows), soils=tuple(names), water_table=draw(st.integers(0, 60)) / 10)
    shares = st.lists(st.floats(0.05, 0.95), min_size=10, max_size=10)
    return whole, split(split(whole, draw(shares)), draw(shares))


@given(split_borings(), st.sampled_from(["measured", "ohta-goto"]), st.sampled_from([None, 150, 300]))
@settings(max_examples=60)
def test_what_a_boring_gives(pair, rule, pga):
    whole, cut = (liquefaction(each, pga=pga, vs=rule) for each in pair)
    assert (cut.pl, cut.pl_fs) == pytest.approx((whole.pl, whole.pl_fs), abs=0.02)
    np.testing.assert_allclose(cut.liquefied, whole.liquefied, atol=0.011)
    assert (cut.coefficient, cut.cautions) == (whole.coefficient, whole.cautions)
    whole, cut = pair
    assert (cut.softness, boring_vs30(cut)) == pytest.approx((whole.softness, boring_vs30(whole)))
    whole, cut = (gm.site.profile_from_boring(each, vs=rule) for each in pair)
    assert (cut.vs30, cut.period, cut.depth) == pytest.approx((whole.vs30, whole.period, whole.depth))
    assert gm.verdict(cut.cautions).level == gm.verdict(whole.cautions).level


METHODS = [gm.site.Goto(), gm.site.Shake(), gm.site.FrequencyDependent(), gm.site.Elastic(), gm.site.Nonlinear()]


@given(split_borings(), st.sampled_from(METHODS), st.booleans())
@settings(max_examples=30)
def test_what_a_profile_gives(pair, method, by_stress):
    profiles = [gm.site.profile_from_boring(each) for each in pair]
    if by_stress:
        profiles = [gm.site.with_darendeli(each) for each in profiles]
    if profiles[0].depth == 0:
        assert profiles[1].depth == 0
        return
    whole, cut = (gm.site.propagate(SHORT, each, outcrop(), within(0), method) for each in profiles)
    np.testing.assert_allclose(cut.motion.acc, whole.motion.acc, atol=1e-3 * whole.motion.peak)
    assert cut.max_strain == pytest.approx(whole.max_strain, rel=1e-3)
    assert gm.verdict(cut.cautions).level == gm.verdict(whole.cautions).level
    whole, cut = ([each.period for each in gm.site.random_profiles(profile, 5)] for profile in profiles)
    assert cut == pytest.approx(whole)


@pytest.mark.parametrize(("depth", "blows", "settings"), [(12, 22, {}), (20, 18, {"pga": 300})])
def test_pl_of_one_thick_row_is_the_sum_over_thin_ones(depth, blows, settings):
    thick = liquefaction(Boring((depth,), (blows,), soils=("sand",)), 1, **settings)
    middles = np.arange(0.005, depth, 0.01)
    thin = liquefaction(
        Boring(tuple(middles + 0.005), (blows,) * middles.size, soils=("sand",) * middles.size), 1, **settings
    )
    assert thick.pl == pytest.approx(0.01 * np.fmax(1 - thin.fl, 0) @ (10 - middles / 2), rel=0.002)
    assert thick.liquefied[0][0] == pytest.approx(middles[thin.fl <= 1][0], abs=0.02)
    assert thick.fl.shape == (1,)
    assert thick.table()["Result"][0].startswith("liquefies in part")


def test_the_real_logs_keep_their_pl_when_every_row_is_split_in_two(records):
    borings = gm.ground.read_borings(records / "fukui-borings/logs.zip")
    whole = [liquefaction(each).pl for each in borings]
    cut = [liquefaction(split(each, [0.5] * len(each.blows))).pl for each in borings]
    assert len(borings) == 150
    assert cut == pytest.approx(whole, rel=0.002, abs=0.01)


def test_the_real_logs_have_one_class_of_ground_by_ohta_and_goto(records):
    for boring in gm.ground.read_borings(records / "fukui-borings/logs.zip"):
        profile = gm.site.profile_from_boring(boring, vs="ohta-goto")
        assert liquefaction(boring, vs="ohta-goto").ground_class == profile.ground_class


def test_random_profiles_of_twenty_rows_are_those_of_one():
    one = Profile([Layer(20, 120, 1.6, CLAY), ROCK])
    twenty, nearly = (Profile([*(Layer(1, vs, 1.6, CLAY) for vs in (120, other) * 10), ROCK]) for other in (120, 121))
    whole, cut = (gm.site.amplification_band(SHORT, each, count=12).spread for each in (one, twenty))
    np.testing.assert_allclose(cut.values, whole.values, rtol=1e-6)
    whole, cut = ([each.period for each in gm.site.random_profiles(profile)] for profile in (one, nearly))
    assert cut == pytest.approx(whole, rel=0.005)


TWO_LAYERS = Profile([Layer(5, 150, 1.8, Linear(0.02)), Layer(10, 250, 1.8, Linear(0.02)), ROCK])


@pytest.mark.parametrize(("source", "target"), [(outcrop(), within(5.01)), (within(5.01), within(0))])
def test_a_depth_beside_an_interface_makes_no_sliver_of_a_cell(source, target):
    """The thinnest cell sets the column's time step. The answer is that of the transfer function."""
    assert min(cell.thickness for cell in meshed(TWO_LAYERS, source, target).layers) > 0.3
    stepped, exact = (
        gm.site.propagate(burst(2, 6), TWO_LAYERS, source, target, method).motion.acc
        for method in (gm.site.Nonlinear(), gm.site.Elastic())
    )
    np.testing.assert_allclose(stepped, exact, atol=0.03 * np.abs(exact).max())


def test_of_several_water_tables_the_shallowest_is_taken_aloud():
    (boring,) = gm.ground.read_borings(named("Depth (m),N,Soil,Water table (m)\n5,3,sand,1\n20,3,sand,12\n"))
    assert boring.water_table == 1
    assert "from 1 to 12 m" in gm.verdict(liquefaction(boring).cautions).in_doubt[-1]


def test_in_a_table_in_feet_no_column_falls_back_to_metres():
    with pytest.warns(gm.InputWarning, match="Water table has no unit, and is taken in ft"):
        (boring,) = gm.ground.read_borings(named("Depth (ft),N,Water table\n10,3,5\n20,3,\n"))
    assert boring.water_table == pytest.approx(1.524)
    with pytest.raises(gm.InputError, match="Vs has no unit, and Thickness is not metric"):
        gm.site.read_profile(named("Thickness (ft),Vs\n10,600\n,2500\n"))


def test_a_table_of_dampings_is_linear_aloud_and_its_strain_is_in_doubt():
    table = "Thickness (m),Vs (m/s),Density (t/m3),Damping (%)\n20,120,1.6,2\n,650,2.1,2\n"
    profile = gm.site.read_profile(named(table))
    assert "taken as linear" in gm.verdict(profile.cautions).in_doubt[0]
    for amplitude, count in ((100, 1), (1, 0)):
        run = gm.site.propagate(burst(1.5, amplitude=amplitude / 3), Profile(profile.layers), outcrop(), within(0))
        assert sum("Though it is linear" in each for each in run.cautions) == count


def test_borings_of_one_name_are_numbered_without_trying_a_number_twice():
    class Taken(set):
        asked = 0

        def __contains__(self, name):
            self.asked += 1
            return super().__contains__(name)

    taken, copies = Taken(), Counter()
    for _ in range(500):
        taken.add(free_name("B-1", taken, copies))
    assert "B-1 (500)" in taken
    assert taken.asked <= 1001
