"""An edit keeps each doubt about a profile that it does not settle."""

from dataclasses import replace

import pytest

import gmcore as gm
from gmcore.site import Profile, profile_from_boring
from gmcore.site.edits import as_an_edit_of

SHORT = profile_from_boring(gm.ground.Boring((2, 6, 10), (4, 3, 2), soils=("sand", "clay", "clay")))


def with_thicknesses(profile, *thicknesses):
    return Profile([*(replace(profile.layers[0], thickness=each) for each in thicknesses), profile.layers[-1]])


@pytest.mark.parametrize(
    ("thicknesses", "is_short"),
    [
        ((2.1, 4, 4), True),
        ((9, 4, 4), True),
        ((2, 4, 4.5), True),
        ((1, 1, 4, 4), True),
        ((2, 4), True),
        ((2, 4, 12), False),
        ((2, 4, 4, 6), False),
    ],
)
def test_only_ground_added_at_the_bottom_lengthens_a_short_log(thicknesses, is_short):
    edited = as_an_edit_of(SHORT, with_thicknesses(SHORT, *thicknesses), True)
    assert (bool(gm.verdict(edited.cautions).not_valid), edited.reaches_bedrock) == (is_short, not is_short)


def test_a_doubt_about_the_log_stays_while_its_speeds_do(records):
    (boring,) = gm.ground.read_borings(records / "boring-xml/BED0400.XML")
    profile = profile_from_boring(boring)
    for thickness in (1.9, 2.0):
        top, *others = profile.layers
        profile = as_an_edit_of(profile, Profile([replace(top, thickness=thickness), *others]), True)
        (doubt,) = [each for each in gm.verdict(profile.cautions).in_doubt if "Both cannot be right" in each]
        assert doubt.count("before your edit") == 1
    measured = Profile([*(replace(layer, vs=layer.vs + 7) for layer in profile.layers[:-1]), profile.layers[-1]])
    assert as_an_edit_of(profile, measured, False).cautions == ()
