"""Places on a spherical Earth. Distances are in km, azimuths in degrees clockwise from north."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, number

EARTH_RADIUS = 6371.0


def check_position(lat: float, lon: float) -> None:
    """Refuse a position that is not on the globe, saying so when the two look swapped."""
    lat, lon = number("Latitude", lat), number("Longitude", lon, -360, 360)
    if abs(lat) > 90:
        cause = "Latitude and longitude look swapped." if abs(lon) <= 90 else "Give it in degrees."
        raise InputError(f"Latitude is {lat:g}, but must be from -90 to 90. {cause}")


@dataclass(frozen=True)
class Point:
    """A place: degrees north, degrees east, and km below the surface."""

    lat: float
    lon: float
    depth: float = 0.0

    def __post_init__(self) -> None:
        check_position(self.lat, self.lon)
        number("Depth", self.depth, -10, 800, hint="Give it in km.")

    def distance(self, other: "Point") -> float:
        """Great-circle distance along the surface, in km."""
        return float(surface_distance(self.lat, self.lon, other.lat, other.lon))

    def slant_distance(self, other: "Point") -> float:
        """Distance in km with the difference in depth: from a hypocentre, the hypocentral distance."""
        return float(np.hypot(self.distance(other), self.depth - other.depth))

    def azimuth(self, other: "Point") -> float:
        """The direction in which `other` lies, from 0 to 360°."""
        east, north = project(self, other.lat, other.lon)
        return float(np.degrees(np.arctan2(east, north)) % 360)


def surface_distance(lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike) -> Array:
    """Great-circle distance by the haversine formula; arrays broadcast."""
    phi1, phi2 = np.radians(lat1), np.radians(lat2)
    across = np.sin(np.radians(np.subtract(lon2, lon1)) / 2) ** 2
    haversine = np.sin((phi2 - phi1) / 2) ** 2 + np.cos(phi1) * np.cos(phi2) * across
    return np.asarray(2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def project(origin: Point, lat: ArrayLike, lon: ArrayLike) -> tuple[Array, Array]:
    """Km east and north of `origin`, true in distance and direction from it (azimuthal equidistant)."""
    phi0, phi, turn = np.radians(origin.lat), np.radians(lat), np.radians(np.subtract(lon, origin.lon))
    bearing = np.arctan2(
        np.sin(turn) * np.cos(phi), np.cos(phi0) * np.sin(phi) - np.sin(phi0) * np.cos(phi) * np.cos(turn)
    )
    distance = surface_distance(origin.lat, origin.lon, lat, lon)
    return distance * np.sin(bearing), distance * np.cos(bearing)


def unproject(origin: Point, east: ArrayLike, north: ArrayLike) -> tuple[Array, Array]:
    """Latitude and longitude of points given by `project`. Longitudes run on past ±180° without a jump."""
    phi0, arc, bearing = np.radians(origin.lat), np.hypot(east, north) / EARTH_RADIUS, np.arctan2(east, north)
    sine = np.sin(phi0) * np.cos(arc) + np.cos(phi0) * np.sin(arc) * np.cos(bearing)
    turn = np.arctan2(
        np.sin(bearing) * np.sin(arc), np.cos(phi0) * np.cos(arc) - np.sin(phi0) * np.sin(arc) * np.cos(bearing)
    )
    return np.degrees(np.arcsin(np.clip(sine, -1, 1))), origin.lon + np.degrees(turn)


KM_PER_DEGREE = EARTH_RADIUS * np.pi / 180


def near_longitude(lon: ArrayLike, reference: float) -> Array:
    """Longitudes moved by whole turns to within 180° of `reference`, so that maps cross the date line."""
    return np.asarray(lon - 360 * np.rint((np.asarray(lon) - reference) / 360))


@dataclass(frozen=True)
class Region:
    """A box in degrees. Across the date line, `east` runs on past 180."""

    south: float
    north: float
    west: float
    east: float

    def __post_init__(self) -> None:
        for lat, lon in ((self.south, self.west), (self.north, self.east)):
            check_position(lat, near_longitude(number("Longitude", lon, -720, 720), 0).item())
        if self.south >= self.north or not 0 < self.east - self.west <= 360:
            raise InputError("A region needs south below north, and west below east (past 180 across the date line).")

    @classmethod
    def around(cls, points: Sequence[Point], margin: float = 20.0, aspect: float = 1.0) -> "Region":
        """The box, `aspect` times as wide as high, that holds the points with `margin` km to spare."""
        lats, lons = [p.lat for p in points], near_longitude([p.lon for p in points], points[0].lon)
        lat, lon = (min(lats) + max(lats)) / 2, float(lons.min() + lons.max()) / 2
        shrink = max(float(np.cos(np.radians(lat))), 0.01)
        spare = number("The margin", margin, above=0, hint="Give it in km.") / KM_PER_DEGREE
        half = max((max(lats) - min(lats)) / 2 + spare, (float(np.ptp(lons)) / 2 * shrink + spare) / aspect)
        across = min(half * aspect / shrink, 180)
        return cls(max(lat - half, -90), min(lat + half, 90), lon - across, lon + across)

    @property
    def centre(self) -> Point:
        return Point((self.south + self.north) / 2, near_longitude((self.west + self.east) / 2, 0).item())

    def cells(self, rows: int, columns: int) -> tuple[Array, Array]:
        """The latitudes and longitudes of the centres of a mesh."""
        lats = np.linspace(self.south, self.north, 2 * rows + 1)[1::2]
        return lats, np.linspace(self.west, self.east, 2 * columns + 1)[1::2]

    def distance(self, lats: ArrayLike, lons: ArrayLike) -> Array:
        """How far places lie outside the box, in km; 0 for those inside."""
        inside = np.clip(lats, self.south, self.north), np.clip(self.local(lons), self.west, self.east)
        return surface_distance(lats, lons, *inside)

    def local(self, lon: ArrayLike) -> Array:
        """Longitudes as this region counts them."""
        return near_longitude(lon, (self.west + self.east) / 2)
