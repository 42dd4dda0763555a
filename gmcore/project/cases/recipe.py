"""The Recipe page's inputs, and the cases that they give."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gmcore.attenuation import Earthquake
from gmcore.cautions import example, note, quietly
from gmcore.errors import InputError
from gmcore.fault import Fault, seismic_moment
from gmcore.geo import Point
from gmcore.language import message
from gmcore.project.cases import emp, laws
from gmcore.project.inputs import Choice, Number, OptionalNumber, Slide, Switch, Toggle
from gmcore.project.settings import Reader
from gmcore.recipe import Motions, Source, cases, characterize, deep_profile, simulate
from gmcore.recipe.deep import SPEEDS, USUAL_DEPTH, USUAL_VS
from gmcore.recipe.motions import largest, numbered
from gmcore.scenario import RecipeEarthquake
from gmcore.site import Profile

TYPED, SEGMENTS = message("One rectangle"), message("Your fault's segments")
BY_DEPTH, OWN_DEEP = message("From two numbers"), message("Your profile")
LARGEST = message("The largest")
_HEIGHTS = {message("Middle"): 0.5, message("Shallow"): 0.0}
_RAKES = {"strike-slip": 0.0, "reverse": 90.0, "normal": -90.0}
_MADE_UP = example(message("The fault is made up."))

FAULT = Choice(message("Fault"), "recipe_fault", [TYPED, SEGMENTS])
_CORNER = message("Where the top edge begins. The fault dips to the right of its strike.")
PLANE = (
    Number(message("Corner (°N)"), "recipe_lat", 34.55, -90.0, 90.0, 0.05, _CORNER),
    Number(message("Corner (°E)"), "recipe_lon", 134.95, -180.0, 180.0, 0.05),
    Number(message("Length (km)"), "recipe_length", 32.0, 2.0, 1000.0, 2.0),
    Number(message("Width (km)"), "recipe_width", 16.0, 2.0, 300.0, 2.0),
    Number(message("Strike (°)"), "recipe_strike", 55.0, 0.0, 360.0, 5.0),
    Number(message("Dip (°)"), "recipe_dip", 90.0, 5.0, 90.0, 5.0),
    Number(message("Top (km)"), "recipe_top", 2.0, 0.0, 300.0, 1.0),
)
RAKE = Number(
    message("Rake (°)"),
    "rake",
    0.0,
    -180.0,
    180.0,
    15.0,
    message("0 is left-lateral, 90 reverse, −90 normal."),
    Slide(-90, 90, 15),
)
KIND, PLATE = replace(laws.KIND, key="recipe_kind"), replace(laws.PLATE, key="recipe_plate", help=None)
MW = OptionalNumber("Mw", "recipe_mw", 5.0, 9.5, 0.1, message("from the area"))
SITE = laws.Site("recipe_site", Point(34.72, 135.3))
HEIGHT = Switch(message("Asperities"), "asperities", _HEIGHTS)
ASPERITIES = Choice(message("In a segment"), "asperity_shares", [message("By its length"), "1", "16:6", "2:1:1"])
LEVEL = Number(
    message("Short-period level"),
    "recipe_level",
    1.0,
    0.5,
    3.0,
    0.5,
    message("A factor on the usual one. Practice also runs 1.5, and the interface needs about 2."),
)
LIFT = Toggle(
    message("Lift the sag"),
    "lift",
    True,
    message("gmcore's own correction. Without it, the sum is Irikura's plain one."),
)
CASE = Choice(message("Case"), "recipe_case", [LARGEST, "1", "2", "3", "4"], message("The largest is that in PGV."))
COUNT = Number(message("Pairs"), "recipe_pairs", 3, 1, 20, 1)
DEEP = Choice(message("Deep ground"), "deep", [BY_DEPTH, OWN_DEEP])
VS = OptionalNumber(
    message("Bedrock's Vs (m/s)"),
    "deep_vs",
    *SPEEDS,
    50.0,
    f"{USUAL_VS:g}",
    message("Left empty, a scenario takes that of its soil's half-space."),
)


@dataclass(frozen=True)
class Asked:
    """`deep` is None where it is left to the scenario's soil."""

    source: Source
    site: Point
    deep: Profile | None
    z1400: float
    count: int
    seed: int
    lift: bool

    @cached_property
    def ground(self) -> Profile:
        return self.deep or deep_profile(USUAL_VS, self.z1400)

    def every_case(self) -> list[Motions]:
        given = self.site, self.ground, self.count, self.seed
        made = (quietly(simulate, case, *given, lift=self.lift) for case in cases(self.source))
        return [numbered(each.at_rest(), k) for k, each in enumerate(made, 1)]

    def earthquake(self, case: Source) -> RecipeEarthquake:
        z1400 = USUAL_DEPTH if self.deep else self.z1400
        return RecipeEarthquake(case, self.site, self.deep, self.count, self.seed, z1400=z1400, lift=self.lift)


def _faults(read: Reader) -> tuple[tuple[Fault, ...], tuple[str, ...]]:
    """With the cautions that came with them."""
    if read(FAULT) == TYPED:
        lat, lon, length, width, strike, dip, top = values = [read(entry) for entry in PLANE]
        is_usual = values[:2] == [entry.usual for entry in PLANE[:2]]
        return (Fault(Point(lat, lon, top), strike, dip, length, width, (0, 0)),), (_MADE_UP,) if is_usual else ()
    if not (segments := read.own("fault", read.study.segments)):
        raise InputError("Load your fault's segments on the Recipe page, or send a fault from Place or Maps.")
    given = read.study.law_fault
    named = (note("fault-name", "The fault is {name}.", name=name),) if (name := fault_name(read)) else ()
    return segments, (*named, *given.cautions_on(given.quake)) if given and given.segments == segments else ()


def fault_name(read: Reader) -> str:
    """That of the segments in use, if the Place page gave them."""
    given = read.study.law_fault
    return given.name if given and read(FAULT) == SEGMENTS and given.segments == read.study.segments else ""


def asked(read: Reader) -> Asked:
    """What the settings give, or a refusal."""
    (faults, remarks), kind, mw = _faults(read), read(KIND), read(MW)
    source = quietly(
        characterize,
        faults,
        kind,
        rake=read(RAKE),
        moment=None if mw is None else seismic_moment(mw),
        plate=None if kind == "crustal" else laws.PLATES[read(PLATE)],
        shares=None if read(ASPERITIES) == ASPERITIES.usual else [float(each) for each in read(ASPERITIES).split(":")],
        height=_HEIGHTS[read(HEIGHT)],
        level=read(LEVEL),
    )
    z1400 = USUAL_DEPTH
    if read(DEEP) == BY_DEPTH:
        typed, vs = read(laws.Z1400), read(VS)
        z1400 = USUAL_DEPTH if typed is None else typed
        deep = None if vs is None else deep_profile(vs, z1400)
    elif (deep := read.own("profile", read.study.deep_profile)) is None:
        raise InputError("Load your deep profile in the sidebar.")
    return Asked(
        replace(source, remarks=remarks), SITE.point(read), deep, z1400, read(COUNT), read(emp.SEED), read(LIFT)
    )


def chosen(read: Reader, every: Sequence[Motions]) -> int:
    """The index of the case that is shown, and that a scenario takes."""
    if read(CASE) == LARGEST:
        return largest(every)
    if int(read(CASE)) > len(every):
        raise InputError("This source has only {count} {count:case|cases}. Choose another.", count=len(every))
    return int(read(CASE)) - 1


def earthquake(read: Reader) -> RecipeEarthquake:
    """That of an opened file, or else of the page's settings."""
    if kept := read.own("scenario", read.study.recipe):
        return kept
    wanted = asked(read)
    every = wanted.every_case()
    return wanted.earthquake(every[chosen(read, every)].source)


def values_of(quake: Earthquake, faults: Sequence[Fault], site: Point) -> dict[str, Any]:
    """The inputs' values, by key, for segments that the study holds. An unknown rake is taken from the dip."""
    rake = _RAKES[quake.mechanism or ("strike-slip" if faults[0].dip >= 80 else "reverse")]
    plate = next(name for name, key in laws.PLATES.items() if key == quake.plate)
    values = {FAULT.key: SEGMENTS, KIND.key: quake.kind, PLATE.key: plate, MW.key: quake.magnitude, RAKE.key: rake}
    return values | SITE.values_of(site) | {CASE.key: LARGEST}
