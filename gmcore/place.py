"""Where a motion stands: on an outcrop of the bedrock, at the ground's surface, or in a borehole."""

import re

from gmcore.record import FOR_BEDROCK, FOR_SURFACE, PROPAGATED, SIMULATED, Record

OUTCROP, SURFACE, BOREHOLE, UNKNOWN = "outcrop", "surface", "borehole", "unknown"
# How the history of a simulated motion begins, by the place of the records behind its model.
SYNTHETIC = {
    OUTCROP: SIMULATED,
    SURFACE: "Synthetic motion on the ground's surface",
    BOREHOLE: "Synthetic motion in a borehole",
    UNKNOWN: "Synthetic motion on the same ground as its record",
}
_ARRIVAL = re.compile(rf"{PROPAGATED} .*? to (.*?) \(")


def place_of(record: Record) -> str | None:
    """OUTCROP, SURFACE or BOREHOLE; None where neither the record's history nor its header tells."""
    if record.within:
        return BOREHOLE
    step = placing_step(record)
    if arrival := _ARRIVAL.match(step):
        return SURFACE if arrival[1] == "the surface" else BOREHOLE if "within" in arrival[1] else OUTCROP
    if step:
        return SURFACE if step.startswith(FOR_SURFACE) else OUTCROP
    for place in (SURFACE, BOREHOLE):
        if any(step.startswith(SYNTHETIC[place]) for step in record.history):
            return place
    return SURFACE if record.station and record.within is False else None


def placing_step(record: Record) -> str:
    """The last step of the history that put the motion somewhere. It is empty if there is none."""
    kinds = (SIMULATED, PROPAGATED, FOR_BEDROCK, FOR_SURFACE)
    return next((step for step in reversed(record.history) if step.startswith(kinds)), "")
