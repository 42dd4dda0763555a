"""A fault for any law: a trace as the plane that today's laws take, and a plane as the trace that the paper's takes."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from gmcore.attenuation.earthquake import Earthquake, jma_equivalent
from gmcore.cautions import note
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.io.faults import read_faults
from gmcore.io.geojson import is_geojson
from gmcore.io.sources import File
from gmcore.io.tables.header import MissingColumnError
from gmcore.language import message
from gmcore.maps.traces import Trace, read_traces

_SHORTEST = 0.01  # km, of a piece of a trace
PLANE_NOTE = note(
    "plane-from-trace",
    "The fault's trace is taken as the top edge of a plane as wide as is usual for its magnitude, vertical unless a "
    "dip is given, and centred on the hypocentre's depth as far as the ground allows.",
)


def plane_of(trace: Trace, quake: Earthquake, dip: float | None = None) -> Point | tuple[Fault, ...]:
    """A segment under each straight piece of a trace. An epicentre stays one."""
    if len(trace.points) == 1:
        return trace.points[0]
    dip, width = 90.0 if dip is None else dip, quake.size[1]
    top = max(quake.depth - width / 2 * float(np.sin(np.radians(dip))), 0.0)
    pieces = [(first, second, first.distance(second)) for strand in trace.strands for first, second in pairwise(strand)]
    return tuple(
        Fault(Point(first.lat, first.lon, top), first.azimuth(second), dip, length, width, (length / 2, width / 2))
        for first, second, length in pieces
        if length > _SHORTEST or length == max(each[2] for each in pieces)
    )


def trace_of(quake: Earthquake, source: Point | Sequence[Fault]) -> Trace:
    """The line above the middle of each segment, or the epicentre, with JMA's magnitude."""
    if isinstance(source, Point):
        return Trace((Point(source.lat, source.lon),), jma_equivalent(quake), message("Epicentre"))
    ends = [fault.point(along, fault.width / 2) for fault in source for along in (0, fault.length)]
    points = tuple(Point(end.lat, end.lon) for end in ends)
    return Trace(points, jma_equivalent(quake), quake.name, tuple(range(2, len(points), 2)))


def trace_note(quake: Earthquake) -> str:
    return note(
        "trace-from-plane",
        "The paper's law takes {name} as JMA magnitude {magnitude:g}, and a fault as the line above its middle.",
        name=quake.name,
        magnitude=jma_equivalent(quake),
    )


def read_any(file: File) -> tuple[list[Fault], list[Trace]]:
    """A table with a strike gives one fault's segments. GeoJSON, or any other table, gives traces."""
    if not is_geojson(file):
        try:
            return read_faults(file), []
        except MissingColumnError as error:
            if error.question and "strike" in error.question.taken:
                raise
    return [], read_traces(file)
