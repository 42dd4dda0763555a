"""Where a record's header and history say that it stands, and whether it is used as such."""

import re

from gmcore.cautions import in_doubt, not_valid, note
from gmcore.place import BOREHOLE, OUTCROP, SURFACE, place_of, placing_step
from gmcore.record import FOR_BEDROCK, MATCHED, PROPAGATED, SIMULATED, Record
from gmcore.site.profile import Location, Profile

# Vs in m/s of the rock on which a motion is defined: the 1984 paper's, and from the building code's to that.
_EMP_ROCK, _DESIGN_ROCK = (600.0, 700.0), (400.0, 700.0)
_OWN_ROCK = re.compile(rf"(?:{SIMULATED}|{FOR_BEDROCK}) of Vs30 ([\d.]+) m/s")
_FAR = 1.5  # times beyond either end
UNKNOWN_GROUND = in_doubt(
    "A record of unknown ground is taken as the motion on the bedrock outcrop. If it is from soil, that soil counts "
    "twice: deconvolve it first."
)


def _taken_as(source: Location) -> str:
    if source.depth == 0:
        return SURFACE
    return BOREHOLE if source.within else OUTCROP


def _went_through(record: Record, kind_of_step: str) -> bool:
    return any(step.startswith(kind_of_step) for step in record.history)


def placement_cautions(record: Record, source: Location) -> list[str]:
    """Where the record is known to be something other than the motion at `source`."""
    place, taken_as = place_of(record), _taken_as(source)
    cautions = []
    if record.component == "UD":
        cautions.append(not_valid("the input is vertical, but the method is for horizontal shear waves."))
    if place == BOREHOLE and taken_as != BOREHOLE:
        cautions.append(
            not_valid(
                f"a record from a borehole is taken as the motion at {source}, where it would be up to twice as "
                "strong. Take it as the motion within, at its depth, or deconvolve it to the bedrock outcrop first."
            )
        )
    elif place == BOREHOLE and record.station and record.station.sensor_depth is None:
        cautions.append(note(f"The record does not give its sensor's depth. It is taken as the motion at {source}."))
    elif place == SURFACE and taken_as == OUTCROP:
        text = (
            f"motion from the ground's surface is taken as that at {source}, so any soil under it counts twice. "
            "Unless it is from rock, deconvolve it first."
        )
        cautions.append(not_valid(f"a computed {text}") if placing_step(record) else in_doubt(f"A recorded {text}"))
    elif place in (SURFACE, OUTCROP) and taken_as == BOREHOLE:
        cautions.append(in_doubt("The input is from a free surface, but is taken as a motion within the ground."))
    return cautions


def unknown_ground(record: Record, source: Location) -> list[str]:
    """A caution if a record of which nothing is known is taken as an outcrop's motion. A match gives it a ground."""
    if _taken_as(source) == OUTCROP and place_of(record) is None and not _went_through(record, MATCHED):
        return [UNKNOWN_GROUND]
    return []


def half_space_cautions(record: Record, profile: Profile, source: Location) -> list[str]:
    """A caution if a simulated or matched motion is put on a half-space unlike the rock that it is defined on."""
    if source.within or placing_step(record).startswith(PROPAGATED):
        return []
    stated = _OWN_ROCK.findall(" ".join(record.history))
    if _went_through(record, MATCHED) and not (stated and _went_through(record, FOR_BEDROCK)):
        low, high = _DESIGN_ROCK
    elif stated:
        low = high = float(stated[-1])
    elif _went_through(record, SIMULATED):
        low, high = _EMP_ROCK
    else:
        return []
    vs = profile.layers[profile.index(source.depth_in(profile))].vs
    if source.depth == 0 or low / _FAR <= vs <= high * _FAR:
        return []
    effect, remedy = ("low", "Extend the profile down to") if vs < low else ("high", "End the profile on")
    speeds = f"{low:g}" if low == high else f"{low:g} to {high:g}"
    return [
        in_doubt(
            f"The motion is that of rock with a Vs of {speeds} m/s, but is put on a half-space of {vs:g} m/s, "
            f"so the answer is likely too {effect}. {remedy} such rock."
        )
    ]
