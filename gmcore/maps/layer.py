"""One kind of map, whatever fills it: what drawing and export need to know."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Protocol

import numpy as np

from gmcore.errors import Array
from gmcore.geo import Region


@dataclass(frozen=True)
class Scale:
    """How values are shown. A colour stands for one value on all maps of a scale, so weaker shaking is always paler.

    Attributes:
        unit: That of the values.
        darkest: The value of the darkest colour.
        by_class: Whether the contours are the limits of JMA's classes of intensity, in its own colours.
    """

    unit: str
    darkest: float
    by_class: bool = False


PEAK_SCALES = {"PGA": Scale("gal", 1200), "PGV": Scale("cm/s", 120), "PGD": Scale("cm", 40)}
SPECTRAL, CHANCE, INTENSITY = Scale("gal", 2400), Scale("%", 100), Scale("JMA", 7, by_class=True)


@dataclass(frozen=True, eq=False)
class Layer:
    """One value in each cell of a mesh.

    Attributes:
        region: The mapped box.
        lats: The latitude of each row, in degrees north.
        lons: The longitude of each column, in degrees east.
        values: Of shape (rows, columns).
        title: Their name, with their unit.
        scale: How they are shown.
        ground: Where they stand, such as "bedrock" or "surface".
        cautions: What to know before using them.
        further: Gives what else is known of each cell, such as its uncertainty, by its heading. That may take a while.
    """

    region: Region
    lats: Array
    lons: Array
    values: Array
    title: str
    scale: Scale
    ground: str
    cautions: tuple[str, ...]
    further: Callable[[], Mapping[str, Array]] = field(default=dict, repr=False)

    @property
    def round_levels(self) -> tuple[float, float, float]:
        """The first contour, the last, and the round step between them: about ten within the values' range."""
        low, high = float(self.values.min()), float(self.values.max())
        rough = max(high - low, 0.01 * abs(high), 1e-9) / 12
        power = 10.0 ** np.floor(np.log10(rough))
        step = float(min(lead * power for lead in (1, 2, 2.5, 5, 10) if lead * power >= rough))
        first = float(np.ceil(low / step) * step)
        return first, max(float(np.floor(high / step) * step), first + step), step


class Mapped(Protocol):
    """Any map."""

    @property
    def layer(self) -> Layer: ...
