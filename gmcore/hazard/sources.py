"""A model of where earthquakes happen, how large and how often."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from gmcore.attenuation.earthquake import Earthquake
from gmcore.errors import Array, number
from gmcore.fault import Fault
from gmcore.geo import Point, surface_distance
from gmcore.hazard.occurrence import Occurrence
from gmcore.hazard.shapes import Extent, Seen, Shape
from gmcore.language import message, term
from gmcore.public import public
from gmcore.results import Result
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

MAX_YEARS = 100_000
EVERYWHERE = 30_000.0  # km


class Setting(NamedTuple):
    """What the laws need to know of a source. The national chain's scatter and intensity go by whether it is
    `offshore`, and it corrects for a deep earthquake only in the plate that is `corrected`.
    """

    kind: str = "crustal"
    mechanism: str | None = None
    plate: str | None = None
    offshore: bool = False
    corrected: str | None = None

    def earthquake(self, magnitude: float, depth: float) -> Earthquake:
        return Earthquake(round(magnitude, 2), self.kind, round(max(depth, 0.0), 1), self.mechanism, self.plate)


class Patterns(NamedTuple):
    """The ways in which a source breaks: the `weights` of each, and how often it holds each rupture, a row each."""

    weights: Array
    counts: Array


@dataclass(frozen=True, eq=False)
class Source:
    """Without `patterns`, an earthquake is one of its ruptures, by their weights. A zone has no fault of its own."""

    code: str
    name: str
    setting: Setting
    occurrence: Occurrence
    shapes: tuple[Shape, ...]
    patterns: Patterns | None = None
    is_zone: bool = False
    cautions: tuple[str, ...] = ()

    def seen_from(self, site: Point, reach: float = EVERYWHERE) -> Seen:
        return Seen.joined([shape.seen_from(site, reach) for shape in self.shapes])

    def faults(self, site: Point, rupture: int) -> tuple[Fault, ...]:
        """The segments of one of the ruptures that `seen_from` gives, if it is made of rectangles."""
        for shape in self.shapes:
            count = shape.seen_from(site, EVERYWHERE).weight.size
            if rupture < count:
                return shape.faults(rupture)
            rupture -= count
        raise IndexError(rupture)


@public
@dataclass(frozen=True, eq=False, repr=False)
class Sources(Result):
    """A source model, as `read_sources` gives it.

    Attributes:
        name: That of its file, or of J-SHIS's edition.
        epoch: The year from which its probabilities count, or None if it does not say.
        cautions: What is missing from it, and what was assumed.
    """

    name: str
    epoch: float | None
    cautions: tuple[str, ...]
    _all: tuple[Source, ...] = field(kw_only=True)
    _unrated: tuple[Source, ...] = field(default=(), kw_only=True)  # faults that are left out for want of an activity
    _is_national: bool = field(default=False, kw_only=True)
    _covered: Array | None = field(default=None, kw_only=True)  # the places that its background covers, if it says

    _last: dict[tuple[Point, float], Any] = field(default_factory=dict, init=False)

    @cached_property
    def _circles(self) -> Array:
        return np.array([Extent(source.shapes).circle for source in self._all])

    def _around(self, site: Point, reach: float) -> list[Source]:
        """Those that may come within the reach, in km."""
        lats, lons, radii = self._circles.T
        return [self._all[k] for k in np.flatnonzero(surface_distance(site.lat, site.lon, lats, lons) <= reach + radii)]

    def near(self, site: Point, within: float = 100, years: float = 30) -> "pd.DataFrame":
        """List the faults near a site. Zones, whose earthquakes have no known fault, are left out.

        Args:
            site: The place.
            within: The greatest distance in km.
            years: The period from the epoch that the probabilities are for.

        Returns:
            A row for each, nearest first: `code`, `name`, `kind`, `distance` in km, the largest `magnitude` as Mw, and
            the `probability` of an earthquake.
        """
        number("The distance", within, above=0, hint=message("Give it in km."))
        number("The number of years", years, high=MAX_YEARS, above=0)
        rows = []
        for source in (each for each in self._around(site, within) if not each.is_zone):
            seen, chance = source.seen_from(site), source.occurrence.within(years, 0).of_any
            if seen.distance.min() <= within:
                kind = term(source.setting.kind)
                rows.append([source.code, source.name, kind, seen.distance.min(), seen.magnitude.max(), chance])
        rows.sort(key=lambda row: row[3])
        return table_of(rows, ["code", "name", "kind", "distance", "magnitude", "probability"])

    def table(self) -> "pd.DataFrame":
        """A row for each source, with the probability of an earthquake in 30 years."""
        rows = [
            [each.code, each.name, term(each.setting.kind), lat, lon, 100 * each.occurrence.within(30, 0).of_any]
            for each, (lat, lon, _) in zip(self._all, self._circles, strict=True)
        ]
        headers = [message("Code"), message("Name"), message("Kind"), message("Latitude (°)"), message("Longitude (°)")]
        return table_of(rows, [*headers, message("In 30 years (%)")])

    def _headline(self) -> str:
        zones = sum(each.is_zone for each in self._all)
        return f"{self.name}, with {len(self._all) - zones:,} faults and {zones:,} zones"
