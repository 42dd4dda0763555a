"""A rectangular fault on the globe, and the size of its earthquake. Lengths are in km, moments in N·m."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, number, one_of, whole
from gmcore.geo import Point, near_longitude, project, unproject
from gmcore.units import DYNE_CM_PER_NM

MAX_CELLS = 2500
MOMENT_UNITS = ("Mw", "N·m", "dyn·cm")


def check_moment(moment: float) -> float:
    """A moment in N·m. One that is plainly in another unit is refused with the likely cause."""
    if number("The moment", moment) > 1e24:
        raise InputError(
            f"The moment is {moment:g}, more than any earthquake's in N·m. If it is in dyn·cm, divide by 1e7."
        )
    return number("The moment", moment, 1e9, hint="Give it in N·m; gm.seismic_moment converts Mw and dyn·cm.")


def seismic_moment(value: float, unit: str = "Mw") -> float:
    """The moment in N·m from a `value` in "Mw" (log M0 = 1.5·Mw + 9.1), "N·m" or "dyn·cm"."""
    if one_of("The moment's unit", unit, MOMENT_UNITS) == "Mw":
        return float(10 ** (1.5 * number("Mw", value, 0, 9.9, hint="For a moment, choose its unit.") + 9.1))
    return check_moment(number("The moment", value) / (DYNE_CM_PER_NM if unit == "dyn·cm" else 1))


def moment_magnitude(moment: float) -> float:
    """Mw of a moment in N·m."""
    return float((np.log10(check_moment(moment)) - 9.1) / 1.5)


@dataclass(frozen=True)
class Fault:
    """A rectangle whose top edge runs from `corner` along `strike`, and which dips to the right of that.

    The rupture begins at `start`, (km along strike, km down dip), `delay` s after the earthquake's origin.
    `cells`, (along, down), overrides the division that a model would choose.
    """

    corner: Point
    strike: float
    dip: float
    length: float
    width: float
    start: tuple[float, float]
    cells: tuple[int, int] | None = None
    delay: float = 0.0

    def __post_init__(self) -> None:
        number("The strike", self.strike, -360, 360, hint="Give it in degrees.")
        number("The dip", self.dip, 0, 90, hint="For a fault that dips to the left, turn the strike by 180°.")
        number("The length", self.length, high=2000, above=0, hint="Give it in km.")
        number("The width", self.width, high=500, above=0, hint="Give it in km.")
        number("The delay", self.delay, 0, 1000, hint="Give it in s.")
        if np.shape(self.start) != (2,) or np.shape((1, 1) if self.cells is None else self.cells) != (2,):
            raise InputError("The start and the cells are each two numbers: along strike, and down dip.")
        along, down = (number("The start", value) for value in self.start)
        object.__setattr__(self, "start", (along, down))
        if not (0 <= along <= self.length and 0 <= down <= self.width):
            raise InputError(
                f"The start, ({along:g}, {down:g}) km, lies outside the fault of {self.length:g} × {self.width:g} km."
            )
        if self.cells is not None:
            along, down = (whole("The number of cells", count, 1, MAX_CELLS) for count in self.cells)
            object.__setattr__(self, "cells", (along, down))
            check_cells(along * down)

    @classmethod
    def around(
        cls,
        hypocentre: Point,
        strike: float,
        dip: float,
        length: float,
        width: float,
        share: tuple[float, float] = (0.5, 0.5),
    ) -> "Fault":
        """The fault whose rupture starts at `hypocentre`, at the given `share` of its length and width.

        If its top would stand above the ground, the fault is slid down its dip.
        """
        sine = max(float(np.sin(np.radians(dip))), 1e-9)
        start = share[0] * length, max(min(share[1] * width, hypocentre.depth / sine), 0)
        fault = cls(hypocentre, strike, dip, length, width, start)
        for _ in range(4):  # meridians converge, so the way back from the hypocentre is not quite the reverse
            lat, lon, depth = (float(value) for value in fault.place(*start))
            at = fault.corner
            corner = Point(
                at.lat + hypocentre.lat - lat,
                at.lon + hypocentre.lon - lon,
                max(at.depth + hypocentre.depth - depth, 0),
            )
            fault = replace(fault, corner=corner)
        return fault

    @staticmethod
    def suggested_size(magnitude: float) -> tuple[float, float]:
        """A usual length and width: an area of 10^(M − 4) km², twice as long as wide."""
        width = float(np.sqrt(10 ** (number("Magnitude", magnitude, 0, 9.9) - 4) / 2))
        return 2 * width, width

    def place(self, along: ArrayLike, down: ArrayLike) -> tuple[Array, Array, Array]:
        """Latitude, longitude and depth of points on the fault."""
        strike, dip = np.radians([self.strike, self.dip])
        across = np.multiply(down, np.cos(dip))
        east = np.multiply(along, np.sin(strike)) + across * np.cos(strike)
        north = np.multiply(along, np.cos(strike)) - across * np.sin(strike)
        return *unproject(self.corner, east, north), self.corner.depth + np.multiply(down, np.sin(dip))

    def point(self, along: float, down: float) -> Point:
        lat, lon, depth = self.place(along, down)
        return Point(float(lat), float(near_longitude(lon, 0)), float(depth))

    def nearest(self, point: Point) -> tuple[float, float]:
        """The (along, down) of the place on the fault that lies under, or nearest to under, a point."""
        east, north = project(self.corner, point.lat, point.lon)
        strike, dip = np.radians([self.strike, self.dip])
        along, across = east * np.sin(strike) + north * np.cos(strike), east * np.cos(strike) - north * np.sin(strike)
        down = across / np.cos(dip) if self.dip < 85 else self.start[1]
        return float(np.clip(along, 0, self.length)), float(np.clip(down, 0, self.width))

    @property
    def hypocentre(self) -> Point:
        return self.point(*self.start)

    @property
    def outline(self) -> list[Point]:
        """The four corners, top edge first, and the first again."""
        return [self.point(a * self.length, d * self.width) for a, d in ((0, 0), (1, 0), (1, 1), (0, 1), (0, 0))]

    def centres(self, cells: tuple[int, int]) -> tuple[Array, Array]:
        """The (along, down) of the middle of each cell."""
        along, down = (
            (np.arange(n) + 0.5) * size / n for n, size in zip(cells, (self.length, self.width), strict=True)
        )
        return np.tile(along, down.size), np.repeat(down, along.size)


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"{count:,} cells are more than the limit of {MAX_CELLS:,}.")
