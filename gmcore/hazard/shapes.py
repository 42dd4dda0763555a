"""The shapes of a source's earthquakes. Each gives its ruptures as a site sees them, and its outline for a map."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from gmcore.attenuation.distances import Distances, along_and_across, to_rectangle
from gmcore.errors import Array
from gmcore.fault import Fault
from gmcore.geo import Point, offsets, project, surface_distance, unproject

_AREA_STEPS = 100  # to an area's radius
_MOST_DRAWN = 4  # of a set of alternatives
_RING = 0.002  # an area's points whose distances differ by less than this share are taken together


class Seen(NamedTuple):
    """Ruptures from a site: Mw, the depth and the two distances in km, and each one's share of its source."""

    magnitude: Array
    depth: Array
    distance: Array
    projection: Array
    weight: Array

    @classmethod
    def of(cls, *fields: Array | float) -> "Seen":
        """From arrays that broadcast."""
        return cls(*(each.ravel() for each in np.broadcast_arrays(*fields)))

    @classmethod
    def joined(cls, parts: Sequence["Seen"]) -> "Seen":
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    def only(self, which: Array | slice) -> "Seen":
        return Seen(*(each[which] for each in self))


class Outline(NamedTuple):
    """Rows of latitude and longitude: closed `rings`, and `dots` that fill a rupture which has no edges."""

    rings: Sequence[Array] = ()
    dots: Sequence[Array] = ()


class Shape(Protocol):
    @property
    def outline(self) -> Outline:
        """What a map shows of it."""

    @property
    def places(self) -> tuple[Array, Array, float]:
        """Some latitudes and longitudes, and how far in km it reaches beyond them."""

    def seen_from(self, site: Point, reach: float) -> Seen:
        """Its ruptures. Those beyond the reach in km may be left out, where they have no `faults`."""

    def faults(self, rupture: int) -> tuple[Fault, ...]:
        """The segments of one of those ruptures, if it is made of rectangles."""


@dataclass(frozen=True, eq=False)
class Rectangles:
    """Each row has a corner's latitude, longitude and depth, the length, width, strike and dip, as in `Fault`."""

    rows: Array

    @classmethod
    def of(cls, rows: Sequence[Sequence[float]] | Array) -> "Rectangles":
        """One that dips by more than 90° is taken from the other end of its top edge."""
        table = np.array(rows, dtype=float)
        for row in np.flatnonzero(table[:, 6] > 90):
            lat, lon, top, length, width, strike, dip = table[row]
            end = Fault(Point(lat, lon), strike, 90, length, width, (0, 0)).point(length, 0)
            table[row] = end.lat, end.lon, top, length, width, (strike + 180) % 360, 180 - dip
        return cls(table)

    @property
    def areas(self) -> Array:
        return np.asarray(self.rows[:, 3] * self.rows[:, 4])

    @property
    def depths(self) -> Array:
        """Of their middles."""
        return np.asarray(self.rows[:, 2] + self.rows[:, 4] / 2 * np.sin(np.radians(self.rows[:, 6])))

    @property
    def places(self) -> tuple[Array, Array, float]:
        return self.rows[:, 0], self.rows[:, 1], float(np.hypot(self.rows[:, 3], self.rows[:, 4]).max())

    def rings(self, rows: Sequence[int]) -> list[Array]:
        return [np.array([(each.lat, each.lon) for each in self.fault(row).outline]) for row in rows]

    def distances(self, site: Point) -> Distances:
        lat, lon, top, length, width, strike, dip = self.rows.T
        return to_rectangle(*along_and_across(*offsets(lat, lon, site.lat, site.lon), strike), top, dip, length, width)

    def fault(self, row: int) -> Fault:
        """With its start in the middle."""
        lat, lon, top, length, width, strike, dip = (round(value, 5) for value in self.rows[row].tolist())
        return Fault(Point(lat, lon, top), strike, dip, length, width, (length / 2, width / 2))


@dataclass(frozen=True, eq=False)
class Segments:
    """Rectangles that break together, in earthquakes of some magnitudes."""

    rectangles: Rectangles
    magnitudes: Array
    weights: Array

    @property
    def places(self) -> tuple[Array, Array, float]:
        return self.rectangles.places

    @cached_property
    def outline(self) -> Outline:
        return Outline(self.rectangles.rings(range(len(self.rectangles.rows))))

    def seen_from(self, site: Point, reach: float) -> Seen:
        found, areas = self.rectangles.distances(site), self.rectangles.areas
        depth = self.rectangles.depths @ areas / areas.sum()
        return Seen.of(self.magnitudes, depth, found.rupture.min(), found.projection.min(), self.weights)

    def faults(self, rupture: int) -> tuple[Fault, ...]:
        return tuple(map(self.rectangles.fault, range(len(self.rectangles.rows))))


@dataclass(frozen=True, eq=False)
class Alternatives:
    """Rectangles of which any one breaks. Each magnitude's weight is divided equally among them."""

    rectangles: Rectangles
    magnitudes: Array
    weights: Array

    @property
    def places(self) -> tuple[Array, Array, float]:
        return self.rectangles.places

    @cached_property
    def outline(self) -> Outline:
        count = len(self.rectangles.rows)
        return Outline(self.rectangles.rings(np.linspace(0, count - 1, min(count, _MOST_DRAWN)).astype(int).tolist()))

    def seen_from(self, site: Point, reach: float) -> Seen:
        found, depths = self.rectangles.distances(site), self.rectangles.depths
        weights = self.weights[:, None] / depths.size
        return Seen.of(self.magnitudes[:, None], depths, found.rupture, found.projection, weights)

    def faults(self, rupture: int) -> tuple[Fault, ...]:
        return (self.rectangles.fault(rupture % len(self.rectangles.rows)),)


class _WithoutFaults:
    @property
    def outline(self) -> Outline:
        return Outline()

    def faults(self, rupture: int) -> tuple[Fault, ...]:
        return ()


@dataclass(frozen=True, eq=False)
class Surface(_WithoutFaults):
    """One rupture, given as rows of latitude, longitude and depth."""

    points: Array
    magnitude: float
    depth: float
    weight: float = 1.0

    @property
    def places(self) -> tuple[Array, Array, float]:
        return self.points[:, 0], self.points[:, 1], 0.0

    @property
    def outline(self) -> Outline:
        return Outline(dots=[self.points[:, :2]])

    def seen_from(self, site: Point, reach: float) -> Seen:
        across = surface_distance(site.lat, site.lon, self.points[:, 0], self.points[:, 1])
        nearest = np.hypot(across, self.points[:, 2]).min()
        return Seen.of(np.array([self.magnitude]), self.depth, nearest, across.min(), self.weight)


@dataclass(frozen=True, eq=False)
class Cells(_WithoutFaults):
    """Rows of latitude, longitude, depth, strike, dip and weight. Each has earthquakes of the same magnitudes, in
    the same `shares`, on discs of some `radii` in km.
    """

    cells: Array
    magnitudes: Array
    shares: Array
    radii: Array

    @property
    def places(self) -> tuple[Array, Array, float]:
        return self.cells[:, 0], self.cells[:, 1], 0.0

    def seen_from(self, site: Point, reach: float) -> Seen:
        away = surface_distance(site.lat, site.lon, self.cells[:, 0], self.cells[:, 1])
        is_near = np.hypot(away, self.cells[:, 2]) <= reach
        lat, lon, depth, strike, dip, weight = self.cells[is_near].T[..., None]
        along, across = along_and_across(*offsets(lat, lon, site.lat, site.lon), strike)
        sine, cosine = np.sin(np.radians(dip)), np.cos(np.radians(dip))
        in_plane, off_plane = np.hypot(along, across * cosine - depth * sine), across * sine + depth * cosine
        distance = np.hypot(np.maximum(in_plane - self.radii, 0), off_plane)
        projection = np.maximum(away[is_near, None] - self.radii, 0)
        return Seen.of(self.magnitudes, depth, distance, projection, weight * self.shares)


@dataclass(frozen=True, eq=False)
class Area(_WithoutFaults):
    """Points at the centre's depth, evenly over a disc of a `radius` in km, which may be 0."""

    centre: Point
    radius: float
    magnitudes: Array
    weights: Array

    @property
    def places(self) -> tuple[Array, Array, float]:
        return np.array([self.centre.lat]), np.array([self.centre.lon]), self.radius

    @property
    def outline(self) -> Outline:
        return Outline(dots=[np.array([[self.centre.lat, self.centre.lon]])])

    def seen_from(self, site: Point, reach: float) -> Seen:
        east, north = (np.mgrid[-_AREA_STEPS:_AREA_STEPS, -_AREA_STEPS:_AREA_STEPS] + 0.5) / _AREA_STEPS
        inside = east**2 + north**2 <= 1
        lats, lons = unproject(self.centre, self.radius * east[inside], self.radius * north[inside])
        away = surface_distance(site.lat, site.lon, lats, lons)
        _, ring, counts = np.unique(np.rint(np.log1p(away) / _RING), return_inverse=True, return_counts=True)
        across, shares = np.bincount(ring, away) / counts, counts / away.size
        magnitudes, weights, depth = self.magnitudes[:, None], self.weights[:, None], self.centre.depth
        return Seen.of(magnitudes, depth, np.hypot(across, depth), across, weights * shares)


@dataclass(frozen=True, eq=False)
class Extent:
    """Where some shapes lie."""

    shapes: Sequence[Shape]

    @cached_property
    def circle(self) -> tuple[float, float, float]:
        """The latitude and longitude of the centre of one that holds them all, and its radius in km."""
        places = [shape.places for shape in self.shapes]
        lats, lons = (np.concatenate([each[k] for each in places]) for k in (0, 1))
        first = Point(float(lats[0]), float(lons[0]))
        east, north = project(first, lats, lons)
        lat, lon = unproject(first, east.mean(), north.mean())
        return float(lat), float(lon), surface_distance(lat, lon, lats, lons).max() + max(each[2] for each in places)
