"""The Design page's inputs, and the set of motions that they give."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from gmcore import highway
from gmcore.attenuation import law_target
from gmcore.design import Criteria, Target, spectra
from gmcore.design.matched_sets import USUAL_VERTICAL
from gmcore.design.targets import CODE_BEDROCK_VS
from gmcore.errors import InputError
from gmcore.language import message, term
from gmcore.project.cases import emp, ground, laws, records, soil
from gmcore.project.inputs import Choice, Input, Number, OptionalNumber, Several, Switch
from gmcore.project.settings import Reader
from gmcore.public import unusual
from gmcore.record import Record
from gmcore.scenario import DesignMotions, ScaledRecords, Scenario

NAME = message("Design motions")
MATCH, SUITE, TO_PGV = (
    message("Matched to a spectrum"),
    message("A suite scaled to a spectrum"),
    message("Records scaled to a PGV"),
)
JENNINGS, EARTHQUAKE, RECORDS = (
    message("Random, Jennings's envelope"),
    message("An earthquake"),
    message("Your records"),
)
OF_A_LAW, OWN_TABLE = message("A law's spectrum"), message("Your own table")
_STRONGER = message("The stronger")
_PLACES = {
    message("The bedrock"): None,
    **{message("The surface, Gs of type {kind}", kind=kind): kind for kind in (1, 2, 3)},
}
_MOTIONS = {
    message("Level 2, Type II (inland)"): message("type II"),
    message("Level 2, Type I (plate boundary)"): message("type I"),
    message("Level 1"): "level 1",
}
HIGHWAY_ZONE = Choice(message("Zone"), "highway_zone", highway.ZONES)


@dataclass(frozen=True)
class TargetKind:
    """`make` takes the values of the `inputs`, in their order, after the reader. It gives the target's call."""

    inputs: tuple[Input[Any], ...]
    make: Callable[..., partial[Target]]


def _of_a_law(
    read: Reader, distance: float, vs30: float, law: str, level: str, scatter: str, z1400: float | None
) -> partial[Target]:
    return partial(
        law_target,
        laws.earthquake(read),
        distance,
        vs30,
        laws.NAMES[law],
        float(level == "84%"),
        laws.SCATTERS[scatter],
        z1400,
    )


def _own(read: Reader, place: str, damping: float) -> partial[Target]:
    if (loaded := read.own("spectrum", read.study.target)) is None:
        raise InputError("Load your spectrum in the sidebar.")
    return partial(Target, **unusual(replace(loaded, place=place.lower(), damping=damping / 100)))


TARGETS = {
    message("Japan's building code"): TargetKind(
        (
            Switch(message("Level"), "code_level", [term(name).capitalize() for name in spectra.LEVELS]),
            Choice(
                message("Zone factor Z"),
                "code_zone",
                ["1.0", "0.9", "0.8", "0.7", "1.2"],
                message("1.2 is Shizuoka's."),
            ),
            Choice(
                message("At"),
                "code_place",
                _PLACES,
                message(
                    "The simplified Gs stands in for a site analysis. Type 1 is rock or hard gravel, and 3 is deep, "
                    "soft alluvium."
                ),
            ),
        ),
        lambda read, level, zone, place: partial(Target.building, level.lower(), float(zone), _PLACES[place]),
    ),
    message("Japan's highway bridges"): TargetKind(
        (
            Choice(message("Motion"), "highway_motion", _MOTIONS),
            Switch(
                message("Ground class"),
                "highway_ground",
                highway.CLASSES,
                message("By the ground period: I below 0.2 s, and III from 0.6 s."),
            ),
            HIGHWAY_ZONE,
        ),
        lambda read, motion, ground_class, zone: partial(Target.highway, _MOTIONS[motion], ground_class, zone),
    ),
    "Eurocode 8": TargetKind(
        (
            Number("ag (gal)", "ag", 300.0, 5.0, 3000.0, 10.0, message("On ground A, with the importance factor.")),
            Switch(message("Ground type"), "ec_ground", spectra.EUROCODE_GROUNDS),
            Switch(
                message("Spectrum's type"),
                "ec_type",
                ["1", "2"],
                message("Type 2 is for earthquakes of Ms 5.5 or less."),
            ),
        ),
        lambda read, ag, ground_type, kind: partial(Target.eurocode8, ag, ground_type, int(kind)),
    ),
    "ASCE 7": TargetKind(
        (
            Number("SDS (g)", "sds", 1.0, 0.01, 6.0, 0.1),
            Number("SD1 (g)", "sd1", 0.6, 0.01, 6.0, 0.1),
            Number("TL (s)", "tl", 8.0, 0.5, 30.0, 1.0),
            Switch(message("Spectrum"), "asce_level", ["MCE_R", message("Design level")]),
        ),
        lambda read, sds, sd1, tl, level: partial(Target.asce7, sds, sd1, tl, level == "MCE_R"),
    ),
    OF_A_LAW: TargetKind(
        (
            laws.DISTANCE,
            laws.ROCK_VS30,
            laws.LAW,
            replace(laws.LEVEL, label=message("Level")),
            laws.SCATTER,
            laws.Z1400,
        ),
        _of_a_law,
    ),
    OWN_TABLE: TargetKind(
        (
            Switch(message("It stands at the"), "own_place", [message("Bedrock"), message("Surface")]),
            Number(message("Its damping (%)"), "own_damping", 5.0, 0.5, 30.0, 1.0),
        ),
        _own,
    ),
}

MAKE = Choice(message("Make"), "make", [MATCH, SUITE, TO_PGV])
TARGET = Choice(message("Target"), "design_target", TARGETS)
COUNT = Number(message("Motions"), "design_count", 3, 1, 30, 1, message("Those beyond your records get random phases."))
COMPONENTS = Number(message("Components"), "design_components", 2, 1, 3, 1, message("The third is the vertical."))
PHASES = Choice(message("Phases from"), "phases", [JENNINGS, EARTHQUAKE, RECORDS])
LENGTH = OptionalNumber(message("Length (s)"), "length", 5.0, 600.0, 10.0, message("by the target or the record"))
TIME_STEP = OptionalNumber(
    message("Time step (s)"),
    "design_dt",
    0.002,
    0.05,
    0.005,
    message("by the target"),
    message("With fewer than four steps in the shortest period, other programs find a lower spectrum there."),
)
MATCH_FROM = OptionalNumber(message("Match from (s)"), "design_from", 0.01, 20.0, 0.1, message("the target's"))
MATCH_TO = OptionalNumber(message("Match to (s)"), "design_to", 0.02, 100.0, 1.0, message("the target's"))
VERTICAL = OptionalNumber(
    message("Vertical ratio"),
    "vertical",
    0.05,
    2.0,
    0.05,
    "2/3",
    message("Practice takes 1/2 to 2/3, which is unverified."),
)
_RANGE = message("Eurocode 8 takes 0.2 to 2 times the structure's period, and ASCE 7 from 0.2 to 1.5 times or more.")
SCALE_FROM = Number(message("Scale from (s)"), "suite_from", 0.2, 0.01, 20.0, 0.1, _RANGE)
SCALE_TO = Number(message("Scale to (s)"), "suite_to", 2.0, 0.02, 100.0, 0.5, _RANGE)
PGV = Number("PGV (cm/s)", "design_pgv", 50.0, 1.0, 500.0, 25.0, message("25 for level 1, and 50 for level 2."))
LEADING = Switch(
    message("Scale to"),
    "pgv_of",
    [_STRONGER, "NS", "EW"],
    message("The component that gets this PGV, above 0.1 Hz. The others of its sensor share its factor."),
)
RECORDS_KEY = "design_records"

# The inputs of the criteria, by the names of those.
_LIMITS: dict[str, OptionalNumber[Any]] = {
    "lowest": OptionalNumber(message("Lowest ratio"), "limit_lowest", 0.0, 0.99, 0.01, "0.85"),
    "mean_error": OptionalNumber(message("Error of the mean ratio"), "limit_mean_error", 0.001, 1.0, 0.01, "0.02"),
    "rms_error": OptionalNumber(message("Rms error"), "limit_rms_error", 0.001, 1.0, 0.01, "0.05"),
    "correlation": OptionalNumber(message("Correlation of components"), "limit_correlation", 0.01, 1.0, 0.01, "0.16"),
    "least_duration": OptionalNumber(
        message("Least length (s)"), "limit_least_duration", 0.0, 1000.0, 1.0, message("by the target")
    ),
    "matched_rotd100": OptionalNumber(
        message("Lowest mean RotD100, for ASCE 7"), "limit_matched_rotd100", 0.0, 2.0, 0.01, "1.1"
    ),
    "largest_factor": OptionalNumber(message("Largest factor"), "limit_largest_factor", 1.0, 1000.0, 1.0, "4"),
    "suite_lowest": OptionalNumber(message("Lowest ratio of the mean"), "limit_suite_lowest", 0.1, 2.0, 0.01, "0.9"),
    "least_count": OptionalNumber(message("Fewest motions"), "limit_least_count", 1, 100, 1, message("by the target")),
}
_CHECKED = {
    MATCH: ("lowest", "mean_error", "rms_error", "correlation", "least_duration", "matched_rotd100", "least_count"),
    SUITE: ("largest_factor", "suite_lowest", "least_count"),
    TO_PGV: ("largest_factor",),
}


def limits(way: str) -> dict[str, OptionalNumber[Any]]:
    """The inputs of the criteria that one way of making motions is checked by."""
    return {name: _LIMITS[name] for name in _CHECKED[way]}


def _criteria(read: Reader, way: str, usual: Criteria) -> Criteria:
    typed: dict[str, Any] = {name: read(entry) for name, entry in limits(way).items()}
    return replace(usual, **{name: value for name, value in typed.items() if value is not None})


def values_of(target: Target) -> dict[str, Any]:
    """The inputs' values, by key, that match motions to a target which the study holds."""
    kept = {MAKE.key: MATCH, TARGET.key: OWN_TABLE, MATCH_FROM.key: None, MATCH_TO.key: None}
    return kept | {"own_place": target.place.capitalize(), "own_damping": 100 * target.damping}


def target_call(read: Reader) -> partial[Target]:
    kind = TARGETS[read(TARGET)]
    return kind.make(read, *map(read, kind.inputs))


def sensors(read: Reader) -> Several:
    return Several(message("Records"), RECORDS_KEY, records.sensors(read), linked=False)


def _records(read: Reader) -> tuple[Record, ...]:
    """All components of the sensors that are picked."""
    labels = records.sensors(read)
    if picked := records.taken(read, (label for name in read(sensors(read)) for label in labels[name])):
        return picked
    raise InputError("Add records in the sidebar, and pick them there under Records.")


def matched(read: Reader) -> DesignMotions:
    wanted, shortest, longest = target_call(read)(), read(MATCH_FROM), read(MATCH_TO)
    if shortest or longest:
        wanted = wanted.over(shortest or wanted.span[0], longest or wanted.span[1])
    wanted = replace(wanted, criteria=_criteria(read, MATCH, wanted.criteria))
    further: dict[str, Any] = {"duration": read(LENGTH), "dt": read(TIME_STEP)}
    if read(COMPONENTS) == 3:
        further["vertical"] = read(VERTICAL) or USUAL_VERTICAL
    if read(PHASES) == EARTHQUAKE:
        further |= {"quake": laws.earthquake(read), "distance": read(laws.DISTANCE)}
    if read(PHASES) == RECORDS:
        further["records"] = _records(read)
    return DesignMotions(wanted, read(COUNT), read(COMPONENTS), read(emp.SEED), **further)


def _suite(read: Reader) -> ScaledRecords:
    wanted, span = target_call(read)(), (read(SCALE_FROM), read(SCALE_TO))
    return ScaledRecords(_records(read), target=wanted, span=span, criteria=_criteria(read, SUITE, wanted.criteria))


def _to_pgv(read: Reader) -> ScaledRecords:
    leading = None if read(LEADING) == _STRONGER else read(LEADING)
    return ScaledRecords(_records(read), read(PGV), component=leading, criteria=_criteria(read, TO_PGV, Criteria()))


def recipe(read: Reader) -> DesignMotions | ScaledRecords:
    """What the page's settings ask for, or a refusal."""
    ways: dict[str, Callable[[Reader], DesignMotions | ScaledRecords]] = {
        MATCH: matched,
        SUITE: _suite,
        TO_PGV: _to_pgv,
    }
    return ways[read(MAKE)](read)


def through_the_soil(read: Reader) -> Scenario | None:
    """The scenario that sends the matched motions through the chosen ground; None if there is none."""
    if read(MAKE) != MATCH or read(ground.DESIGN_GROUND) == ground.NO_SOIL:
        return None
    source = matched(read)
    profile = ground.profile(read, read(ground.DESIGN_GROUND), source.target.vs or CODE_BEDROCK_VS)
    return Scenario(source, soil.with_curves(read, profile), soil.method(read), NAME)
