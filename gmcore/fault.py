"""A rectangular fault on the globe, and the size of its earthquake. Lengths are in km, moments in N·m."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, number, one_of, whole
from gmcore.geo import Point, near_longitude, project, unproject
from gmcore.language import message
from gmcore.public import public
from gmcore.units import DYNE_CM_PER_NM

MAX_CELLS = 2500
MOMENT_UNITS = ("Mw", "N·m", "dyn·cm")


def check_moment(moment: float) -> float:
    """A moment in N·m. One that is plainly in another unit is refused with the likely cause."""
    if number("The moment", moment) > 1e24:
        raise InputError(
            "The moment is {moment:g}, more than any earthquake's in N·m. If it is in dyn·cm, divide by 1e7.",
            moment=moment,
        )
    return number("The moment", moment, 1e9, hint=message("Give it in N·m; gm.seismic_moment converts Mw and dyn·cm."))


@public
def seismic_moment(value: float, unit: str = "Mw") -> float:
    """A seismic moment in N·m, from Mw or from another unit.

    Args:
        value: The earthquake's size, in `unit`.
        unit: "Mw" (log M0 = 1.5·Mw + 9.1), "N·m" or "dyn·cm".

    Returns:
        The moment in N·m.
    """
    if one_of("The moment's unit", unit, MOMENT_UNITS) == "Mw":
        return float(10 ** (1.5 * number("Mw", value, 0, 9.9, hint=message("For a moment, choose its unit.")) + 9.1))
    return check_moment(number("The moment", value) / (DYNE_CM_PER_NM if unit == "dyn·cm" else 1))


def moment_magnitude(moment: float) -> float:
    """Mw of a moment in N·m."""
    return float((np.log10(check_moment(moment)) - 9.1) / 1.5)


@public
@dataclass(frozen=True)
class Fault:
    """A rectangle whose top edge runs from `corner` along `strike`, and which dips to the right of that.

    Attributes:
        corner: Where the top edge begins, with its depth.
        strike: In degrees clockwise from north.
        dip: In degrees from the horizontal, 0 to 90.
        length: Along strike, in km.
        width: Down dip, in km.
        start: Where the rupture begins: (km along strike, km down dip).
        cells: The numbers of cells, (along, down), in place of the division that a model would choose.
        delay: How long after the earthquake's origin the rupture begins, in s.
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
        number("The strike", self.strike, -360, 360, hint=message("Give it in degrees."))
        number("The dip", self.dip, 0, 90, hint=message("For a fault that dips to the left, turn the strike by 180°."))
        number("The length", self.length, high=2000, above=0, hint=message("Give it in km."))
        number("The width", self.width, high=500, above=0, hint=message("Give it in km."))
        number("The delay", self.delay, 0, 1000, hint=message("Give it in s."))
        if np.shape(self.start) != (2,) or np.shape((1, 1) if self.cells is None else self.cells) != (2,):
            raise InputError("The start and the cells are each two numbers: along strike, and down dip.")
        along, down = (number("The start", value) for value in self.start)
        object.__setattr__(self, "start", (along, down))
        if not (0 <= along <= self.length and 0 <= down <= self.width):
            raise InputError(
                "The start, ({along:g}, {down:g}) km, lies outside the fault of {length:g} × {width:g} km.",
                along=along,
                down=down,
                length=self.length,
                width=self.width,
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
        """The fault whose rupture starts at a given hypocentre.

        Args:
            hypocentre: Where the rupture starts.
            strike: In degrees clockwise from north.
            dip: In degrees from the horizontal, 0 to 90.
            length: Along strike, in km.
            width: Down dip, in km.
            share: How far along its length and down its width the start lies, each from 0 to 1.

        Returns:
            The fault. If its top would stand above the ground, it is slid down its dip.
        """
        sine = max(float(np.sin(np.radians(dip))), 1e-9)
        along_share, down_share = share
        down_from_surface = hypocentre.depth / sine
        start = (along_share * length, max(min(down_share * width, down_from_surface), 0))
        fault = cls(hypocentre, strike, dip, length, width, start)
        for _ in range(4):  # meridians converge, so the way back from the hypocentre is not quite the reverse
            lat, lon, depth = (float(value) for value in fault.place(*start))
            at = fault.corner
            if abs(at.lat + hypocentre.lat - lat) > 90:
                raise InputError("The fault would reach over the pole. Check its latitude.")
            corner = Point(
                at.lat + hypocentre.lat - lat,
                at.lon + hypocentre.lon - lon,
                max(at.depth + hypocentre.depth - depth, 0),
            )
            fault = replace(fault, corner=corner)
        return fault

    @staticmethod
    def suggested_size(magnitude: float) -> tuple[float, float]:
        """A usual length and width: an area of 10^(M − 4) km², twice as long as wide.

        Args:
            magnitude: The earthquake's magnitude M.

        Returns:
            The length and the width in km.
        """
        width = float(np.sqrt(10 ** (number("Magnitude", magnitude, 0, 9.9) - 4) / 2))
        return 2 * width, width

    def place(self, along: ArrayLike, down: ArrayLike) -> tuple[Array, Array, Array]:
        """Where points of the fault lie on the globe. Arrays broadcast.

        Args:
            along: The distance along strike from the corner, in km.
            down: The distance down dip from the top edge, in km.

        Returns:
            Their latitudes and longitudes in degrees, and their depths in km.
        """
        strike, dip = np.radians([self.strike, self.dip])
        across = np.multiply(down, np.cos(dip))
        east = np.multiply(along, np.sin(strike)) + across * np.cos(strike)
        north = np.multiply(along, np.cos(strike)) - across * np.sin(strike)
        return *unproject(self.corner, east, north), self.corner.depth + np.multiply(down, np.sin(dip))

    def point(self, along: float, down: float) -> Point:
        """Where one point of the fault lies on the globe.

        Args:
            along: The distance along strike from the corner, in km.
            down: The distance down dip from the top edge, in km.

        Returns:
            The place with its depth, its longitude from −180 to 180°.
        """
        lat, lon, depth = self.place(along, down)
        return Point(float(lat), float(near_longitude(lon, 0)), float(depth))

    def nearest(self, point: Point) -> tuple[float, float]:
        """The place on the fault that lies under, or nearest to under, a point.

        Args:
            point: A place on the map. Its depth is not used.

        Returns:
            (km along strike, km down dip). From a dip of 85°, the second is the start's.
        """
        east, north = project(self.corner, point.lat, point.lon)
        strike, dip = np.radians([self.strike, self.dip])
        along = east * np.sin(strike) + north * np.cos(strike)
        across = east * np.cos(strike) - north * np.sin(strike)
        down = across / np.cos(dip) if self.dip < 85 else self.start[1]
        return float(np.clip(along, 0, self.length)), float(np.clip(down, 0, self.width))

    @property
    def hypocentre(self) -> Point:
        """Where the rupture starts."""
        return self.point(*self.start)

    @property
    def outline(self) -> list[Point]:
        """The four corners, top edge first, and the first again."""
        corners = [(0, 0), (self.length, 0), (self.length, self.width), (0, self.width), (0, 0)]
        return [self.point(along, down) for along, down in corners]

    def centres(self, cells: tuple[int, int]) -> tuple[Array, Array]:
        """The middle of each cell.

        Args:
            cells: The numbers of cells along strike and down dip.

        Returns:
            Their distances along strike and their distances down dip, in km, row by row from the top.
        """
        columns, rows = cells
        along = (np.arange(columns) + 0.5) * self.length / columns
        down = (np.arange(rows) + 0.5) * self.width / rows
        return np.tile(along, down.size), np.repeat(down, along.size)


def check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError("{count:,} cells are more than the limit of {max_cells:,}.", count=count, max_cells=MAX_CELLS)
