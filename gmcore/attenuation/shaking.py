"""One earthquake's shaking at any place, by one of today's laws, and corrected by what stations recorded."""

import math
import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gmcore.attenuation import distances
from gmcore.attenuation.distances import Distances, Points, coordinates
from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.kriging import Kriging
from gmcore.attenuation.laws.law import FAR_OUTSIDE
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.mesh import mesh_size
from gmcore.attenuation.prediction import (
    PEAKS,
    Prediction,
    as_measure,
    check_quake,
    measure_name,
    model_for,
    predicted,
    shifted,
    sites_at,
    unit_of,
)
from gmcore.attenuation.vs30 import USUAL_VS30, Vs30Map
from gmcore.cautions import in_doubt, not_valid, note, ranked, warn
from gmcore.errors import Array, InputError, number, numbers, whole
from gmcore.fault import Fault
from gmcore.geo import Point, Region, surface_distance

MAX_STATIONS = 5000
_BETWEEN = 0.5  # τ/σ, for a law that gives only its total. The two laws that give τ have about that.
_SURPRISE = 4.0  # standard deviations


@dataclass(frozen=True, eq=False)
class Recorded:
    """What the stations gave: their `names`, the `values`, the `law`'s medians there, and the residuals' `kriging`."""

    names: tuple[str, ...]
    values: Array
    law: Prediction
    vs30: Array
    kriging: Kriging
    too_far: tuple[str, ...]  # the stations that were left out


@dataclass(frozen=True, eq=False)
class Shaken:
    """The shaking at some places.

    Attributes:
        lats: The places' latitudes in degrees north.
        lons: Their longitudes in degrees east.
        vs30: Their Vs30 in m/s.
        median: In the field's unit, corrected by its stations if it has any.
        law: What the law alone predicts there.
        shaking: The field.
        cautions: What to know before using the values.
    """

    lats: Array = field(repr=False)
    lons: Array = field(repr=False)
    vs30: Array = field(repr=False)
    median: Array
    law: Prediction = field(repr=False)
    shaking: "Shaking" = field(repr=False)
    cautions: tuple[str, ...]

    @cached_property
    def sigma(self) -> Array:
        """The standard deviation of ln(value), or of intensity, that is left after what the stations tell."""
        recorded = self.shaking._recorded
        return self.law.sigma if recorded is None else recorded.kriging.sigma(self.lats, self.lons)[()]


@dataclass(frozen=True, eq=False)
class Shaking:
    """The shaking of one earthquake, as a field over the ground.

    Attributes:
        quake: The earthquake.
        source: Its fault's segments, or its hypocentre. A rupture of the usual size is then assumed around that. A
            Point without a depth is an epicentre.
        measure: "PGA" (gal), "PGV" (cm/s), "intensity" (JMA's), or the period in s of the spectrum (gal).
        law: One of `MODELS`.
        vs30: One value in m/s for all places, or a `Vs30Map`.
        component: The horizontal, as in `predict`.
        scatter: The law's "total", or the national "maps".
    """

    quake: Earthquake
    source: Point | Fault | Sequence[Fault]
    measure: str | float = "PGA"
    law: str = DEFAULT
    vs30: float | Vs30Map = USUAL_VS30
    _: KW_ONLY
    component: str = "geomean"
    scatter: str = "total"
    _recorded: Recorded | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        check_quake(self.quake)
        wanted = as_measure(self.measure)
        model_for(self.law, wanted)
        object.__setattr__(self, "measure", wanted if isinstance(wanted, str) else number("The period", self.measure))
        if not isinstance(self.vs30, Vs30Map):
            number("Vs30", self.vs30, 30, 5000, hint="Give it in m/s.")
        if not isinstance(self.source, Point):
            distances.to_faults(self.faults, np.zeros(1), np.zeros(1))

    @property
    def faults(self) -> tuple[Fault, ...]:
        """The fault's segments. There are none where only the hypocentre is known."""
        if isinstance(self.source, Point):
            return ()
        return tuple(self.source) if isinstance(self.source, Sequence) else (self.source,)

    @property
    def unit(self) -> str:
        """That of its values: "gal", "cm/s", or "JMA" for intensity."""
        return unit_of(self.measure)

    @property
    def title(self) -> str:
        """The measure's name, with its unit."""
        name = measure_name(self.measure)
        return name if self.measure == "intensity" else f"{name} ({self.unit})"

    def _distances(self, lats: Array, lons: Array) -> Distances:
        if isinstance(self.source, Point):
            return distances.to_assumed_rupture(
                self.quake, surface_distance(self.source.lat, self.source.lon, lats, lons)
            )
        return distances.to_faults(self.faults, lats, lons)

    def _by_law(
        self, lats: Array, lons: Array, vs30: ArrayLike | None, measure: str | ArrayLike
    ) -> tuple[Prediction, Array]:
        """The law's own values, and the Vs30 that they are for. A NaN in `vs30` takes the field's."""
        speeds = self.vs30.at(lats, lons) if isinstance(self.vs30, Vs30Map) else np.full(lats.shape, self.vs30)
        if vs30 is not None:
            given = _one_for_each("Vs30", vs30, lats, may_be_one=True)
            speeds = np.where(np.isnan(given), speeds, given)
        distance = distances.own_distance(self._distances(lats, lons), MODELS[self.law])
        epicentre = self.source if isinstance(self.source, Point) else self.faults[0].hypocentre
        sites = sites_at(self.quake, epicentre, lats, lons, distance, speeds)
        return predicted(self.quake, sites, measure, self.law, self.component, self.scatter), speeds

    def _at(self, lats: Array, lons: Array, vs30: ArrayLike | None = None) -> Shaken:
        law, speeds = self._by_law(lats, lons, vs30, self.measure)
        median = law.median
        if self._recorded:
            median = shifted(median, self._recorded.kriging.mean(lats, lons), self.unit)
        return Shaken(lats, lons, speeds, median, law, self, ranked(self._cautions(vs30 is None), law.cautions))

    def at(self, points: Points, vs30: ArrayLike | None = None) -> Shaken:
        """The shaking at some places. Each caution but the notes is also issued as a warning.

        Args:
            points: One Point, several, or an array of latitudes and longitudes in pairs.
            vs30: Their Vs30 in m/s, one for all or one for each. By default it is the field's.

        Returns:
            Their `median` in the field's unit, and their `sigma`, which is computed on first use.
        """
        shaken = self._at(*coordinates(points), vs30)
        warn(shaken.cautions)
        return shaken

    def spectrum(self, point: Point, periods: ArrayLike) -> Prediction:
        """The law's response spectrum at one place, which no station corrects.

        Args:
            point: The place.
            periods: In s.

        Returns:
            The prediction in gal, at 5% damping.
        """
        return self._by_law(*coordinates(point), None, periods)[0]

    def given(
        self, points: Points, values: ArrayLike, vs30: ArrayLike | None = None, names: Sequence[str] | None = None
    ) -> "Shaking":
        """The field corrected by what stations recorded: by their common bias, and by kriging what is left.

        The correlation falls as exp(−d / 30 km), and 30% of the variance within the earthquake is local. So the map
        passes near a station's value, not through it.

        Args:
            points: The stations' places. They replace any that this field was given. Those beyond four times the law's
                range are left out, with a caution.
            values: What each recorded, in the field's unit and horizontal.
            vs30: Their Vs30 in m/s. By default, and where it is NaN, it is the field's.
            names: What to call them in `stations`.

        Returns:
            The corrected field.
        """
        lats, lons = (np.ravel(each) for each in coordinates(points))
        whole("The number of stations", lats.size, 1, MAX_STATIONS)
        recorded = _one_for_each("values", values, lats)
        if names is not None and len(names) != lats.size:
            raise InputError(f"There are {len(names)} names for {lats.size} stations.")
        called = np.array(
            [f"Station {k}" for k in range(1, lats.size + 1)] if names is None else list(names), dtype=object
        )
        far = self._distances(lats, lons).rupture
        near = far <= FAR_OUTSIDE * MODELS[self.law].max_distance
        if not near.any():
            raise InputError(
                f"The nearest station is {far.min():.0f} km from the earthquake. Give the one that they recorded."
            )
        if vs30 is not None:
            vs30 = np.broadcast_to(_one_for_each("Vs30", vs30, lats, may_be_one=True), lats.shape)[near]
        lats, lons, recorded = lats[near], lons[near], recorded[near]
        law, speeds = self._by_law(lats, lons, vs30, self.measure)
        if self.measure == "intensity":
            residuals = numbers("An intensity", recorded, -3, 8, hint="Give JMA's instrumental intensity.") - law.median
        else:
            residuals = np.log(numbers("A station's value", recorded, above=0) / np.maximum(law.median, 1e-300))
        sigma = float(np.mean(law.sigma))
        tau = _BETWEEN * sigma if law.tau is None else float(np.mean(law.tau))
        kriging = Kriging(lats, lons, residuals, tau, math.sqrt(sigma**2 - tau**2))
        return replace(
            self, _recorded=Recorded(tuple(called[near]), recorded, law, speeds, kriging, tuple(called[~near]))
        )

    @property
    def bias(self) -> float | None:
        """The stations' common ln(recorded / law), or their difference in intensity; None without stations."""
        return self._recorded.kriging.bias if self._recorded else None

    def stations(self) -> pd.DataFrame:
        """Tabulate the stations that the field was given.

        Returns:
            For each, what it recorded, what the law gives, what the map gives when that station is left out, and the
            errors of those two: ln(recorded / predicted), or the difference in intensity.
        """
        if self._recorded is None:
            raise InputError("This field has no stations. Give it some with `given`.")
        recorded, unit = self._recorded, "" if self.measure == "intensity" else f" ({self.unit})"
        kriging, errors = recorded.kriging, "" if self.measure == "intensity" else " (ln)"
        columns = {
            "Station": recorded.names,
            "Latitude (°)": kriging.lats,
            "Longitude (°)": kriging.lons,
            "Distance to the fault (km)": self._distances(kriging.lats, kriging.lons).rupture,
            "Vs30 (m/s)": recorded.vs30,
            f"Recorded{unit}": recorded.values,
            f"Law{unit}": recorded.law.median,
            f"Map without it{unit}": shifted(recorded.values, -kriging.left_out, self.unit),
            f"Law's error{errors}": kriging.residuals,
            f"Left-out error{errors}": kriging.left_out,
        }
        return pd.DataFrame(columns)

    def map(self, region: Region | None = None, cells: int | tuple[int, int] = 200) -> "FieldMap":
        """The medians on a mesh.

        Args:
            region: The box to map. By default it reaches 100 km around the source.
            cells: The numbers of rows and columns, or one number for both.

        Returns:
            The map, in the unit that `title` names.
        """
        rows, columns = mesh_size(cells, len(self._recorded.names) if self._recorded else 1, "stations")
        region = region or Region.around(self.outline, 100)
        lats, lons = region.cells(rows, columns)
        shaken = self._at(*np.meshgrid(lats, lons, indexing="ij"))
        cautions = list(map(_of_a_map, shaken.cautions))
        if isinstance(self.vs30, Vs30Map) and (shaken.vs30 == self.vs30.elsewhere).all():
            cautions.append(
                in_doubt("No place with a Vs30 of its own is on the map, which so takes one value for all.")
            )
        return FieldMap(region, lats, lons, shaken.median, shaken, ranked(cautions))

    @property
    def outline(self) -> list[Point]:
        """The hypocentre, or the corners of the fault's segments."""
        return [self.source] if isinstance(self.source, Point) else [each for f in self.faults for each in f.outline]

    def _cautions(self, takes_own_vs30: bool) -> list[str]:
        cautions = []
        if isinstance(self.source, Point):
            cautions.append(distances.assumed_rupture_note(self.quake))
            if self.source.depth and abs(self.source.depth - self.quake.depth) > 1:
                depths = f"{self.source.depth:g} km deep, but the earthquake's depth, {self.quake.depth:g} km,"
                cautions.append(in_doubt(f"The hypocentre is {depths} is the one that is used."))
        else:
            cautions += distances.size_cautions(self.quake, self.faults)
        if isinstance(self.vs30, Vs30Map):
            cautions += self.vs30.cautions
        elif takes_own_vs30:
            cautions.append(note(f"Vs30 is taken as {self.vs30:g} m/s everywhere. Softer ground shakes harder."))
        return cautions + (self._station_cautions(self._recorded) if self._recorded else [])

    def _station_cautions(self, recorded: Recorded) -> list[str]:
        cautions, kriging = [], recorded.kriging
        mean = kriging.residuals.mean()
        if (deviations := abs(mean) / math.hypot(kriging.tau, kriging.phi)) > 2:
            apart = f"{mean:+.1f} from" if self.unit == PEAKS["intensity"] else f"{math.exp(min(mean, 99)):.2g} times"
            text = f"stations lie {apart} the law. Check their unit, and the earthquake."
            cautions.append(not_valid(f"the {text}") if deviations > 3 else in_doubt(f"The {text}"))
        if odd := [name for name, size in zip(recorded.names, kriging.surprises, strict=True) if abs(size) > _SURPRISE]:
            cautions.append(
                in_doubt(f"These stations differ far from their neighbours, and bend the map: {_some(odd)}.")
            )
        if recorded.too_far:
            cautions.append(
                in_doubt(f"These stations are too far for the law, and are left out: {_some(recorded.too_far)}.")
            )
        reach = MODELS[self.law].max_distance
        if beyond := int((self._distances(kriging.lats, kriging.lons).rupture > reach).sum()):
            cautions.append(in_doubt(f"{beyond} stations lie beyond the law's {reach:g} km, and may pull the bias."))
        return cautions


def _some(names: Sequence[str]) -> str:
    return ", ".join(names[:5]) + (" and others" if len(names) > 5 else "")


def _of_a_map(caution: str) -> str:
    """A caution on the farthest or the softest cell, worded so that it is not taken for the whole map's."""
    return re.sub(r"\b(\d+ km|A Vs30 of \d+ m/s) is outside", r"\1, on a part of the map, is outside", caution)


def _one_for_each(name: str, values: ArrayLike, lats: Array, may_be_one: bool = False) -> Array:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"The {name} must be numbers.") from None
    if array.size != lats.size and not (may_be_one and array.size == 1):
        raise InputError(f"There are {array.size} {name} for {lats.size} places.")
    return array.reshape(lats.shape) if array.size == lats.size else array.reshape(())


@dataclass(frozen=True, eq=False)
class FieldMap:
    """A `Shaking` in each cell of a mesh.

    Attributes:
        region: The mapped box.
        lats: The latitude of each row, in degrees north.
        lons: The longitude of each column, in degrees east.
        values: The medians, of shape (rows, columns), in the unit that `title` names.
        cells: The cells' `sigma` and `vs30` in that shape, and the field as `shaking`.
        cautions: What to know before using the map.
    """

    region: Region
    lats: Array
    lons: Array
    values: Array
    cells: Shaken
    cautions: tuple[str, ...]

    @property
    def title(self) -> str:
        """The mapped value's name, with its unit."""
        return self.cells.shaking.title
