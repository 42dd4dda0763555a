"""Places on a spherical Earth. Distances are in km, azimuths in degrees clockwise from north."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, number
from gmcore.language import message
from gmcore.public import public

Degrees = TypeVar("Degrees", float, Array)
EARTH_RADIUS = 6371.0


def check_position(lat: float, lon: float) -> None:
    """Refuse a position that is not on the globe, saying so when the two look swapped."""
    lat, lon = number("Latitude", lat), number("Longitude", lon, -360, 360)
    if abs(lat) > 90:
        cause = message("Latitude and longitude look swapped.") if abs(lon) <= 90 else message("Give it in degrees.")
        raise InputError("Latitude is {lat:g}, but must be from -90 to 90. {cause}", lat=lat, cause=cause)


@public
@dataclass(frozen=True)
class Point:
    """A place on the globe, or below it.

    Attributes:
        lat: Latitude in degrees north.
        lon: Longitude in degrees east.
        depth: In km below the surface.
    """

    lat: float
    lon: float
    depth: float = 0.0

    def __post_init__(self) -> None:
        check_position(self.lat, self.lon)
        number("Depth", self.depth, -10, 800, hint=message("Give it in km."))

    @classmethod
    def _from(cls, place: object) -> "Point | None":
        """(lat, lon) or (lat, lon, depth)."""
        is_place = isinstance(place, tuple) and len(place) in (2, 3) and all(isinstance(x, int | float) for x in place)
        return cls(*place) if is_place else None  # type: ignore[misc]

    def distance(self, other: "Point") -> float:
        """The great-circle distance along the surface, whatever the depths.

        Args:
            other: The other place.

        Returns:
            The distance in km.
        """
        return float(surface_distance(self.lat, self.lon, other.lat, other.lon))

    def slant_distance(self, other: "Point") -> float:
        """The distance with the difference in depth: from a hypocentre, the hypocentral distance.

        Args:
            other: The other place.

        Returns:
            The distance in km.
        """
        return float(np.hypot(self.distance(other), self.depth - other.depth))

    def azimuth(self, other: "Point") -> float:
        """The direction in which another place lies.

        Args:
            other: The other place.

        Returns:
            Degrees clockwise from north, from 0 to 360.
        """
        east, north = project(self, other.lat, other.lon)
        return float(np.degrees(np.arctan2(east, north)) % 360)


def surface_distance(lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike) -> Array:
    """Great-circle distance by the haversine formula; arrays broadcast."""
    phi1, phi2 = np.radians(lat1), np.radians(lat2)
    across = np.sin(np.radians(np.subtract(lon2, lon1)) / 2) ** 2
    haversine = np.sin((phi2 - phi1) / 2) ** 2 + np.cos(phi1) * np.cos(phi2) * across
    return np.asarray(2 * EARTH_RADIUS * np.arcsin(np.sqrt(np.minimum(haversine, 1))))


def in_space(lats: ArrayLike, lons: ArrayLike) -> Array:
    """Places as rows of x, y and z in km from the Earth's centre. Near ones are as far apart as along the surface."""
    phi, lam = np.radians(np.ravel(lats)), np.radians(np.ravel(lons))
    directions: Array = np.column_stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)])
    return EARTH_RADIUS * directions


def project(origin: Point, lat: ArrayLike, lon: ArrayLike) -> tuple[Array, Array]:
    """Km east and north of `origin`, true in distance and direction from it (azimuthal equidistant)."""
    return offsets(origin.lat, origin.lon, lat, lon)


def offsets(lat0: ArrayLike, lon0: ArrayLike, lat: ArrayLike, lon: ArrayLike) -> tuple[Array, Array]:
    """As `project`, from any number of origins."""
    phi0, phi = np.radians(lat0), np.radians(lat)
    turn = np.radians(np.subtract(lon, lon0))
    bearing = np.arctan2(
        np.sin(turn) * np.cos(phi), np.cos(phi0) * np.sin(phi) - np.sin(phi0) * np.cos(phi) * np.cos(turn)
    )
    distance = surface_distance(lat0, lon0, lat, lon)
    return distance * np.sin(bearing), distance * np.cos(bearing)


def unproject(origin: Point, east: ArrayLike, north: ArrayLike) -> tuple[Array, Array]:
    """Latitude and longitude of points given by `project`. Longitudes run on past ±180° without a jump."""
    phi0 = np.radians(origin.lat)
    arc = np.hypot(east, north) / EARTH_RADIUS
    bearing = np.arctan2(east, north)
    sine = np.sin(phi0) * np.cos(arc) + np.cos(phi0) * np.sin(arc) * np.cos(bearing)
    turn = np.arctan2(
        np.sin(bearing) * np.sin(arc), np.cos(phi0) * np.cos(arc) - np.sin(phi0) * np.sin(arc) * np.cos(bearing)
    )
    return np.degrees(np.arcsin(np.clip(sine, -1, 1))), origin.lon + np.degrees(turn)


KM_PER_DEGREE = EARTH_RADIUS * np.pi / 180


def near_longitude(lon: ArrayLike, reference: float) -> Array:
    """Longitudes moved by whole turns to within 180° of `reference`, so that maps cross the date line."""
    return np.asarray(lon - 360 * np.rint((np.asarray(lon) - reference) / 360))


@public
@dataclass(frozen=True)
class Region:
    """A box of latitude and longitude.

    Attributes:
        south: Its southern edge, in degrees north.
        north: Its northern edge, in degrees north.
        west: Its western edge, in degrees east.
        east: Its eastern edge, in degrees east. Across the date line it runs on past 180.
    """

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
        """The box that holds some places with room to spare.

        Args:
            points: The places.
            margin: The least room around them, in km.
            aspect: How many times as wide as high the box is on the ground.

        Returns:
            The box, centred on the places.
        """
        lats, lons = [p.lat for p in points], near_longitude([p.lon for p in points], points[0].lon)
        lat, lon = (min(lats) + max(lats)) / 2, float(lons.min() + lons.max()) / 2
        shrink = max(float(np.cos(np.radians(lat))), 0.01)
        spare = number("The margin", margin, above=0, hint=message("Give it in km.")) / KM_PER_DEGREE
        # Both are in degrees of latitude.
        half_height = (max(lats) - min(lats)) / 2 + spare
        half_width = float(np.ptp(lons)) / 2 * shrink + spare
        half = max(half_height, half_width / aspect)
        across = min(half * aspect / shrink, 180)
        return cls(max(lat - half, -90), min(lat + half, 90), lon - across, lon + across)

    @property
    def centre(self) -> Point:
        """The middle of the box."""
        return Point((self.south + self.north) / 2, near_longitude((self.west + self.east) / 2, 0).item())

    def cells(self, rows: int, columns: int) -> tuple[Array, Array]:
        """The centres of the cells of a mesh over the box.

        Args:
            rows: The number of cells from south to north.
            columns: The number from west to east.

        Returns:
            The latitude of each row and the longitude of each column, in degrees.
        """
        lats = np.linspace(self.south, self.north, 2 * rows + 1)[1::2]
        return lats, np.linspace(self.west, self.east, 2 * columns + 1)[1::2]

    def distance(self, lats: ArrayLike, lons: ArrayLike) -> Array:
        """How far places lie outside the box.

        Args:
            lats: Their latitudes in degrees north.
            lons: Their longitudes in degrees east.

        Returns:
            The distances in km, which are 0 for those inside.
        """
        inside = np.clip(lats, self.south, self.north), np.clip(self.local(lons), self.west, self.east)
        return surface_distance(lats, lons, *inside)

    def local(self, lon: ArrayLike) -> Array:
        """Longitudes as this region counts them.

        Args:
            lon: Longitudes in degrees east.

        Returns:
            The same, moved by whole turns to within 180° of the region's middle.
        """
        return near_longitude(lon, (self.west + self.east) / 2)


def from_tokyo_datum(lat: Degrees, lon: Degrees) -> tuple[Degrees, Degrees]:
    """The usual linear conversion to the world datum, good to some 10 m. The two are about 450 m apart."""
    return (
        lat - 0.00010695 * lat + 0.000017464 * lon + 0.0046017,
        lon - 0.000046038 * lat - 0.000083043 * lon + 0.010040,
    )
