"""A hazard curve, and the shares that the sources have in one of its points."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from gmcore.attenuation.prediction import measure_name, measure_title
from gmcore.errors import Array, InputError
from gmcore.hazard.shapes import Seen
from gmcore.hazard.summation import Nearby
from gmcore.language import message
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.scenario.sources.law import LawEarthquake
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

    from gmcore.hazard.analysis import Hazard

MAGNITUDE_BIN = 0.5
DISTANCE_BINS = (0, 10, 20, 30, 50, 75, 100, 150, 200, 300)  # km, at which each begins


@public
@dataclass(frozen=True, eq=False, repr=False)
class Curve(Result):
    """How likely each level of shaking is to be exceeded at a site.

    Attributes:
        levels: In `unit`.
        probabilities: Of exceeding each at least once in `years`.
        unit: "gal", "cm/s", or "JMA" for intensity.
        measure: "intensity", "PGA", "PGV", or a period in s.
        years: The period of time.
        cautions: Those of the hazard.
    """

    levels: Array
    probabilities: Array
    unit: str
    measure: str | float
    years: float
    cautions: tuple[str, ...]

    def table(self) -> "pd.DataFrame":
        """A row for each level."""
        return table_of({measure_title(self.measure): self.levels, chance_title(self.years): 100 * self.probabilities})

    def _headline(self) -> str:
        levels, chances = span(self.levels, self.unit), span(100 * self.probabilities, "%")
        return f"{measure_name(self.measure)} of {levels}, exceeded with {chances} in {self.years:g} years"


def chance_title(years: float) -> str:
    return message("Chance in {years:g} years (%)", years=years)


@public
@dataclass(frozen=True, eq=False, repr=False)
class Disaggregation(Result):
    """Which earthquakes make up the chance of exceeding one level.

    Attributes:
        level: In the measure's unit.
        measure: "intensity", "PGA", "PGV", or a period in s.
        probability: Of exceeding the level.
        sources: A row for each source that can exceed it, the largest share first: `code`, `name`, `share`, its own
            `probability` of exceeding the level, and its means of `magnitude`, `distance`, `depth` and `epsilon`.
        bins: A row for each bin: the `magnitude` and the `distance` in km at which it begins, and its `share`.
        magnitude: The mean Mw, by the shares.
        distance: The mean distance to the rupture in km.
        epsilon: The mean number of standard deviations by which the level lies above the median.
        controlling: The likeliest cause, as a scenario's source: the rupture with the largest share in the source
            with the largest, or a zone's mean earthquake. Its motions have the median strength, and not the level.
        controlling_epsilon: The ε of that earthquake.
        cautions: Those of the hazard, with the law's for each source that has over 5%.
    """

    level: float
    measure: str | float
    probability: float
    sources: "pd.DataFrame"
    bins: "pd.DataFrame"
    magnitude: float
    distance: float
    epsilon: float
    controlling: LawEarthquake
    controlling_epsilon: float
    cautions: tuple[str, ...]
    _earthquakes: dict[str, "Likeliest"] = field(
        kw_only=True
    )  # by code: those of `sources`, and then the other faults'
    _hazard: "Hazard" = field(kw_only=True)

    def earthquake(self, code: str) -> LawEarthquake:
        """Any source's earthquake, as `controlling` is the first one's. A fault without a share gives its strongest.

        Args:
            code: The source's, as `sources` or `Sources.near` has it.

        Returns:
            The source of a scenario.
        """
        if code not in self._earthquakes:
            raise InputError("No source in reach has the code {code!r:.40}.", code=code)
        return self._hazard._scenario(self._earthquakes[code], self.level, self.measure)

    def table(self) -> "pd.DataFrame":
        """A row for each source."""
        rows = self.sources
        return table_of(
            {
                message("Code"): list(rows["code"]),
                message("Name"): list(rows["name"]),
                message("Share (%)"): 100 * rows["share"],
                message("Its own chance (%)"): 100 * rows["probability"],
                "Mw": rows["magnitude"],
                message("Distance (km)"): rows["distance"],
                message("Depth (km)"): rows["depth"],
                "ε": rows["epsilon"],
            }
        )

    def _headline(self) -> str:
        first = self.sources.iloc[0]
        return (
            f"{measure_name(self.measure)} {self.level:.4g}, {first['share']:.0%} of it from {first['name']}; "
            f"mean Mw {self.magnitude:.2f} at {self.distance:.3g} km"
        )


@dataclass(frozen=True)
class Likeliest:
    """A source's earthquake that has the most of its share. It is the `rupture` of that number, but for a zone."""

    owner: int
    rupture: int | None
    magnitude: float
    distance: float
    depth: float
    epsilon: float


def by_source(around: Nearby, h: Array, parts: Array, epsilon: Array) -> tuple["pd.DataFrame", dict[str, Likeliest]]:
    """The table of a Disaggregation's `sources` from each one's h and its ruptures' parts, and their earthquakes."""
    seen, rows, earthquakes = around.ruptures, [], {}
    values = np.array([seen.magnitude, seen.distance, seen.depth, epsilon])
    sums = np.add.reduceat(values * parts, around.starts[:-1], axis=1)
    for k in np.argsort(-h, kind="stable").tolist():
        source, own = around.sources[k], slice(*around.starts[k : k + 2])
        if h[k] > 0:
            means = (sums[:, k] / h[k]).tolist()
            rows.append([source.code, source.name, h[k] / h.sum(), -np.expm1(-h[k]), *means])
        if not source.is_zone:
            most = own.start + np.argmax(parts[own] if h[k] > 0 else -epsilon[own])
            earthquakes[source.code] = Likeliest(k, int(around.number[most]), *values[:, most].tolist())
        elif h[k] > 0:
            earthquakes[source.code] = Likeliest(k, None, *means)
    names = ["code", "name", "share", "probability", "magnitude", "distance", "depth", "epsilon"]
    return table_of(rows, names), earthquakes


def by_bin(seen: Seen, shares: Array) -> "pd.DataFrame":
    rows = np.floor(seen.magnitude / MAGNITUDE_BIN + 1e-9).astype(int)
    binned = np.bincount(rows * len(DISTANCE_BINS) + np.searchsorted(DISTANCE_BINS, seen.distance, "right") - 1, shares)
    rows, columns = np.divmod(np.flatnonzero(binned), len(DISTANCE_BINS))
    distances = np.array(DISTANCE_BINS, dtype=float)[columns]
    return table_of({"magnitude": rows * MAGNITUDE_BIN, "distance": distances, "share": binned[binned != 0]})
