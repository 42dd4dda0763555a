"""A computed motion stands where its last step put it, in every format that has a header."""

import pytest

import gmcore as gm
from gmcore.design import Target
from gmcore.examples.ground import GROUNDS
from gmcore.io.writing import encode
from gmcore.site import outcrop, propagate, within
from gmcore.site.placement import BOREHOLE, OUTCROP, SURFACE
from tests.support import knet, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")
GROUND = GROUNDS["firm"]
(ROCK,) = gm.emp.point_source(6, 60).simulate()


def up(motion):
    return propagate(motion, GROUND, outcrop(), within(0)).motion


def counts_twice(motion):
    return any("counts twice" in each for each in gm.verdict(up(motion).cautions).not_valid)


@pytest.mark.parametrize("format", ["csv", "at2", "knet"])
def test_a_saved_motion_is_read_back_at_its_place(format):
    (recorded,) = gm.read(named(knet([round(100 * value) for value in ROCK.acc[:2000]], 20)))
    made = [
        (ROCK, OUTCROP),
        (up(ROCK), SURFACE),
        (propagate(ROCK, GROUND, outcrop(), within(3)).motion, BOREHOLE),
        (propagate(recorded, GROUND, within(0), outcrop()).motion, OUTCROP),
    ]
    for motion, place in made:
        (again,) = gm.read(named(encode(motion, format)))
        assert (again.place, counts_twice(again), again.history) == (place, place == SURFACE, motion.history)


def test_a_design_motion_stands_at_its_targets_place_wherever_its_phases_came_from():
    surface = up(ROCK)
    deconvolved = propagate(surface, GROUND, within(0), outcrop()).motion
    for phases, target, is_surface in (
        (deconvolved, Target.highway("level 1", "II"), True),
        (surface, Target.building("rare"), False),
    ):
        made = gm.design.motions([0.3, 0.5, 1], target, 1, 1, phases=[phases])
        assert counts_twice(made.records[0]) == is_surface


def test_a_lone_horizontal_is_refused_with_the_way_out():
    with pytest.raises(gm.InputError, match="ask for motions of one component"):
        gm.design.motions([0.3, 1], [300, 200], 1, 2, phases=[ROCK])
