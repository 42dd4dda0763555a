"""The distances that today's laws take: to a fault, to a rupture assumed around a hypocentre, and to the volcanoes."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.model import RUPTURE, Model
from gmcore.attenuation.laws.tables import rows
from gmcore.cautions import in_doubt, note
from gmcore.errors import Array, InputError, LimitError, numbers
from gmcore.fault import Fault
from gmcore.geo import Point, project, unproject
from gmcore.language import message
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

Points = Point | Sequence[Point] | Array
MAX_SEGMENTS, MAX_WORK = 1000, 50_000_000  # the second is segments × places
_EPICENTRAL = np.concatenate([[0], np.geomspace(0.5, 10_000, 200)])  # km
_STRIKES = np.radians(np.arange(2.5, 360, 5))


@public
@dataclass(frozen=True, eq=False, repr=False)
class Distances(Result):
    """The shortest distances from some places to a rupture.

    Attributes:
        rupture: To the rupture itself, in km.
        projection: To its projection on the surface, in km. It is zero above the rupture.
    """

    rupture: Array
    projection: Array

    def table(self) -> "pd.DataFrame":
        """A row for each place."""
        columns = {message("To the rupture (km)"): self.rupture, message("To its projection (km)"): self.projection}
        return table_of({name: np.ravel(values) for name, values in columns.items()})

    def _headline(self) -> str:
        return f"{span(self.rupture, 'km')} to the rupture, {span(self.projection, 'km')} to its projection"


def own_distance(distances: Distances, model: Model) -> Array:
    """The one that a law takes."""
    return distances.rupture if model.distance_measure == RUPTURE else distances.projection


def coordinates(points: Points) -> tuple[Array, Array]:
    """The latitudes and longitudes of one Point, of several, or of an array of such pairs."""
    if isinstance(points, Point):
        return np.array(points.lat), np.array(points.lon)
    if len(points) and isinstance(points[0], Point):
        return np.array([point.lat for point in points]), np.array([point.lon for point in points])
    pairs = numbers("A position", np.asarray(points))
    if pairs.ndim < 1 or pairs.shape[-1] != 2 or not pairs.size:
        raise InputError("Give the places as gm.Point, or as pairs of latitude and longitude.")
    lats = numbers("Latitude", pairs[..., 0], -90, 90, hint=message("It comes before the longitude."))
    return lats, numbers("Longitude", pairs[..., 1], -720, 720)


@public
def fault_distances(faults: Fault | Sequence[Fault], points: Points) -> Distances:
    """The shortest distances from places on the surface to a fault.

    Args:
        faults: The fault, or its segments.
        points: One place, several, or an array of latitudes and longitudes in pairs.

    Returns:
        The distances to the nearest segment and to its projection on the surface, in km.
    """
    return to_faults([faults] if isinstance(faults, Fault) else faults, *coordinates(points))


def to_faults(faults: Sequence[Fault], lats: Array, lons: Array) -> Distances:
    if not faults or not all(isinstance(fault, Fault) for fault in faults):
        raise InputError("Give one gm.Fault, or a list of its segments.")
    if len(faults) > MAX_SEGMENTS or len(faults) * lats.size > MAX_WORK:
        raise LimitError(
            "{count:,} segments and {total:,} places pass the limit of {max_segments:,} segments and {max_work:,} "
            "segments × places.",
            count=len(faults),
            total=lats.size,
            max_segments=MAX_SEGMENTS,
            max_work=MAX_WORK,
        )
    to_rupture = to_projection = np.full(lats.shape, np.inf)
    for fault in faults:
        along, across = along_and_across(*project(fault.corner, lats, lons), fault.strike)
        one = to_rectangle(along, across, fault.corner.depth, fault.dip, fault.length, fault.width)
        to_rupture, to_projection = np.minimum(to_rupture, one.rupture), np.minimum(to_projection, one.projection)
    return Distances(to_rupture, to_projection)


def along_and_across(east: Array, north: Array, strike: ArrayLike) -> tuple[Array, Array]:
    """Offsets turned to run along a strike in degrees, and to the right of it."""
    sine, cosine = np.sin(np.radians(strike)), np.cos(np.radians(strike))
    return east * sine + north * cosine, east * cosine - north * sine


def to_rectangle(
    along: Array, across: Array, top: Array | float, dip: Array | float, length: Array | float, width: Array | float
) -> Distances:
    """From places that are measured from a rectangle's corner. All the arrays broadcast."""
    sine, cosine = np.sin(np.radians(dip)), np.cos(np.radians(dip))
    beyond = along - np.clip(along, 0, length)
    down = np.clip(across * cosine - top * sine, 0, width)
    aside, below = across - down * cosine, top + down * sine
    beside = across - np.clip(across, 0, width * cosine)
    return Distances(np.sqrt(beyond**2 + aside**2 + below**2), np.hypot(beyond, beside))


@lru_cache(maxsize=64)
def _assumed(quake: Earthquake) -> Distances:
    """The medians over all strikes at each of `_EPICENTRAL`. Neither falls as that grows."""
    origin = Point(0, 0)
    places = unproject(origin, np.outer(np.sin(_STRIKES), _EPICENTRAL), np.outer(np.cos(_STRIKES), _EPICENTRAL))
    every = to_faults([quake.fault(origin, 0)], *places)
    return Distances(*(np.maximum.accumulate(np.median(each, axis=0)) for each in (every.rupture, every.projection)))


def to_assumed_rupture(quake: Earthquake, epicentral: ArrayLike) -> Distances:
    """The distances to `quake.fault`, as medians over all strikes, from the distance in km to its epicentre."""
    table, far = _assumed(quake), np.asarray(epicentral, dtype=float)
    beyond = np.maximum(far - _EPICENTRAL[-1], 0)
    return Distances(*(np.interp(far, _EPICENTRAL, each) + beyond for each in (table.rupture, table.projection)))


def epicentral_distance(quake: Earthquake, rupture: float) -> float:
    """The epicentral distance in km at which the assumed rupture is so far away; zero if it is nowhere so near."""
    return float(np.interp(rupture, _assumed(quake).rupture + 1e-9 * _EPICENTRAL, _EPICENTRAL))


def from_rupture_distance(quake: Earthquake, rupture: float) -> Distances:
    """Both distances where only that to the rupture is known. Its nearest part is taken at the assumed one's top."""
    top = quake.fault(Point(0, 0), 0).corner.depth
    return Distances(np.array(rupture), np.sqrt(max(rupture**2 - top**2, 0.0)))


def assumed_rupture_note(quake: Earthquake) -> str:
    length, width = quake.size
    return note(
        "assumed-rupture",
        "The rupture is assumed: {length:.0f} × {width:.0f} km around the hypocentre, with each distance the median "
        "over all strikes. Near it, the real fault matters.",
        length=length,
        width=width,
    )


def from_volcanic_front(plate: str, lats: Array, lons: Array) -> Array:
    """The distance in km from a plate's volcanic front, positive on the trench's side."""
    line = [Point(float(row["lat"]), float(row["lon"])) for row in rows("volcanic_fronts") if row["plate"] == plate]
    return _from_line(line, lats, lons)


def from_trench(lats: Array, lons: Array) -> Array:
    """The distance in km from the Pacific plate's trench."""
    return np.abs(_from_line([Point(float(row["lat"]), float(row["lon"])) for row in rows("trench")], lats, lons))


def _from_line(line: Sequence[Point], lats: Array, lons: Array) -> Array:
    """Positive to the right of the line."""
    nearest, side = np.full(lats.shape, np.inf), np.zeros(lats.shape)
    for begin, end in pairwise(line):
        along, right = along_and_across(*project(begin, lats, lons), begin.azimuth(end))
        distance = np.hypot(along - np.clip(along, 0, begin.distance(end)), right)
        side = np.where(distance < nearest, np.sign(right), side)
        nearest = np.minimum(distance, nearest)
    return np.asarray(side * nearest)


def size_cautions(quake: Earthquake, faults: Sequence[Fault]) -> list[str]:
    """A caution if a fault is far from the size that its earthquake's magnitude suggests."""
    area, (length, width) = sum(fault.length * fault.width for fault in faults), quake.size
    if 1 / 5 <= area / (length * width) <= 5:
        return []
    return [
        in_doubt(
            "unusual-fault-size",
            "The fault has {area:,.0f} km², but Mw {magnitude:g} usually breaks {length:,.0f}.",
            area=area,
            magnitude=quake.magnitude,
            length=length * width,
        )
    ]
