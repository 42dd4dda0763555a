"""Where a record stands, and whether it is used as such."""

from gmcore.cautions import in_doubt, not_valid, note
from gmcore.language import message, term
from gmcore.record import BOREHOLE, OUTCROP, SURFACE, Record
from gmcore.site.profile import Location, Profile

_FAR = 1.5  # times beyond either end
UNKNOWN_GROUND = in_doubt(
    "unknown-ground",
    "A record of unknown ground is taken as the motion on the bedrock outcrop. If it is from soil, that soil counts "
    "twice: deconvolve it first.",
)


def _taken_as(source: Location) -> str:
    if source.depth == 0:
        return SURFACE
    return BOREHOLE if source.within else OUTCROP


def placement_cautions(record: Record, source: Location) -> list[str]:
    """Where the record is known to be something other than the motion at `source`."""
    place, taken_as = record.place, _taken_as(source)
    cautions = []
    if record.component == "UD":
        cautions.append(
            not_valid("vertical-input", "the input is vertical, but the method is for horizontal shear waves.")
        )
    if place == BOREHOLE and taken_as != BOREHOLE:
        cautions.append(
            not_valid(
                "borehole-as-outcrop",
                "a record from a borehole is taken as the motion at {source}, where it would be up to twice as "
                "strong. Take it as the motion within, at its depth, or deconvolve it to the bedrock outcrop first.",
                source=source,
            )
        )
    elif place == BOREHOLE and record.station and record.station.sensor_depth is None:
        cautions.append(
            note(
                "unknown-sensor-depth",
                "The record does not give its sensor's depth. It is taken as the motion at {source}.",
                source=source,
            )
        )
    elif place == SURFACE and taken_as == OUTCROP:
        text = message(
            "motion from the ground's surface is taken as that at {source}, so any soil under it counts twice. Unless "
            "it is from rock, deconvolve it first.",
            source=source,
        )
        cautions.append(
            not_valid("soil-counts-twice", "a computed {text}", text=text)
            if record.computed
            else in_doubt("soil-counts-twice", "A recorded {text}", text=text)
        )
    elif place in (SURFACE, OUTCROP) and taken_as == BOREHOLE:
        cautions.append(
            in_doubt(
                "surface-as-within", "The input is from a free surface, but is taken as a motion within the ground."
            )
        )
    return cautions


def unknown_ground(record: Record, source: Location) -> list[str]:
    """A caution if a record of which nothing is known is taken as an outcrop's motion. A match gives it a ground."""
    if _taken_as(source) == OUTCROP and record.place is None and record.rock is None:
        return [UNKNOWN_GROUND]
    return []


def half_space_cautions(record: Record, profile: Profile, source: Location) -> list[str]:
    """A caution if a simulated or matched motion is put on a half-space unlike the rock that it is defined on."""
    if source.within or record.rock is None:
        return []
    low, high = record.rock
    vs = profile.layers[profile.index(source.depth_in(profile))].vs
    if source.depth == 0 or low / _FAR <= vs <= high * _FAR:
        return []
    effect, remedy = (
        ("low", message("Extend the profile down to")) if vs < low else ("high", message("End the profile on"))
    )
    speeds = f"{low:g}" if low == high else message("{low:g} to {high:g}", low=low, high=high)
    return [
        in_doubt(
            "unlike-half-space",
            "The motion is that of rock with a Vs of {speeds} m/s, but is put on a half-space of {vs:g} m/s, so the "
            "answer is likely too {effect}. {remedy} such rock.",
            speeds=speeds,
            vs=vs,
            effect=term(effect),
            remedy=remedy,
        )
    ]
