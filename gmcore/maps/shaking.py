"""One earthquake's shaking at any place, by one of today's laws, and corrected by what stations recorded."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gmcore.attenuation import distances
from gmcore.attenuation.distances import Distances, Points, coordinates
from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.laws.model import USUAL_VS30
from gmcore.attenuation.prediction import (
    Prediction,
    as_measure,
    check_quake,
    measure_title,
    model_for,
    places_of,
    predict,
    shifted,
    unit_of,
)
from gmcore.cautions import as_caution, code_of, in_doubt, note, quietly, ranked, warn
from gmcore.errors import Array, number, one_of
from gmcore.fault import Fault
from gmcore.geo import Point, Region, surface_distance
from gmcore.language import message
from gmcore.maps.files import map_table
from gmcore.maps.layer import INTENSITY, PEAK_SCALES, SPECTRAL, Layer
from gmcore.maps.learning import Learnt, Stations, learnt_by, one_for_each
from gmcore.maps.mesh import mesh_size
from gmcore.maps.vs30 import Vs30Map
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.tables import table_of


@public
@dataclass(frozen=True, eq=False, repr=False)
class Shaken(Result):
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

    lats: Array
    lons: Array
    vs30: Array
    median: Array
    law: Prediction
    shaking: "Shaking"
    cautions: tuple[str, ...]

    @cached_property
    def sigma(self) -> Array:
        """The standard deviation of ln(value), or of intensity, that is left after what the stations tell."""
        recorded = self.shaking._recorded
        return self.law.sigma if recorded is None else recorded.kriging.sigma(self.lats, self.lons)[()]

    def table(self) -> pd.DataFrame:
        """A row for each place, with the median and the range of real shaking."""
        unit = self.shaking.unit
        columns = {
            message("Latitude (°)"): self.lats,
            message("Longitude (°)"): self.lons,
            "Vs30 (m/s)": self.vs30,
            self.shaking.title: self.median,
            f"16% ({unit})": shifted(self.median, -self.sigma, unit),
            f"84% ({unit})": shifted(self.median, self.sigma, unit),
        }
        return table_of({name: np.ravel(values) for name, values in columns.items()})

    def _headline(self) -> str:
        return f"{self.shaking.title} {span(self.median)} at Vs30 {span(self.vs30, 'm/s')}"


@public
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
        z1400: The depth in m to Vs = 1,400 m/s, for Morikawa and Fujiwara's basin term. It holds for all places.
    """

    quake: Earthquake
    source: Point | Fault | Sequence[Fault]
    measure: str | float = "PGA"
    law: str = DEFAULT
    vs30: float | Vs30Map = USUAL_VS30
    _: KW_ONLY
    component: str = "geomean"
    scatter: str = "total"
    z1400: float | None = None
    _recorded: Learnt | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        check_quake(self.quake)
        wanted = as_measure(self.measure)
        model_for(one_of("The law", self.law, MODELS), wanted)
        object.__setattr__(self, "measure", wanted if isinstance(wanted, str) else number("The period", self.measure))
        if not isinstance(self.vs30, Vs30Map):
            number("Vs30", self.vs30, 30, 5000, hint=message("Give it in m/s."))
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
        return measure_title(self.measure)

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
            given = one_for_each("Vs30", vs30, lats, may_be_one=True)
            speeds = np.where(np.isnan(given), speeds, given)
        distance = distances.own_distance(self._distances(lats, lons), MODELS[self.law])
        epicentre = self.source if isinstance(self.source, Point) else self.faults[0].hypocentre
        asked = self.quake, distance, speeds, measure, self.law, self.component, self.z1400
        places = places_of(self.quake, epicentre, lats, lons)
        return quietly(predict, *asked, scatter=self.scatter, _places=places), speeds

    def _at(self, lats: Array, lons: Array, vs30: ArrayLike | None = None) -> Shaken:
        law, speeds = self._by_law(lats, lons, vs30, self.measure)
        median = law.median
        if self._recorded:
            median = self._recorded.corrected(median, lats, lons)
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
        stations = Stations.of(points, values, names, lambda lats, lons: self._distances(lats, lons).rupture)
        reach = MODELS[self.law].max_distance
        near = stations.within(reach)
        if vs30 is not None:
            vs30 = np.broadcast_to(one_for_each("Vs30", vs30, stations.lats, may_be_one=True), near.shape)[near]
        law, speeds = self._by_law(stations.lats[near], stations.lons[near], vs30, self.measure)
        sigma, tau = float(np.mean(law.sigma)), None if law.tau is None else float(np.mean(law.tau))
        return replace(self, _recorded=Learnt.of(stations, reach, law.median, self.unit, sigma, tau, speeds))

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
        return learnt_by(self._recorded).table()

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
                in_doubt(
                    "vs30-off-map", "No place with a Vs30 of its own is on the map, which so takes one value for all."
                )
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
                text = message(
                    "The hypocentre is {given:g} km deep, but the earthquake's depth, {used:g} km, is the one that is "
                    "used.",
                    given=self.source.depth,
                    used=self.quake.depth,
                )
                cautions.append(in_doubt("two-depths", text))
        else:
            cautions += distances.size_cautions(self.quake, self.faults)
        if isinstance(self.vs30, Vs30Map):
            cautions += self.vs30.cautions
        elif takes_own_vs30:
            cautions.append(
                note(
                    "uniform-vs30",
                    "Vs30 is taken as {vs30:g} m/s everywhere. Softer ground shakes harder.",
                    vs30=self.vs30,
                )
            )
        return cautions + (self._recorded.cautions if self._recorded else [])


def _of_a_map(caution: str) -> str:
    """A caution on the farthest or the softest cell, worded so that it is not taken for the whole map's."""
    if code_of(caution) in ("distance-range", "vs30-range"):
        return as_caution(caution).adding(message("That is only on a part of the map."))
    return caution


@public
@dataclass(frozen=True, eq=False, repr=False)
class FieldMap(Result):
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

    @property
    def unit(self) -> str:
        """That of its values, or "JMA" for intensity."""
        return self.layer.scale.unit

    @property
    def layer(self) -> Layer:
        """The map as it is drawn and exported."""
        measure = self.cells.shaking.measure
        scale = {**PEAK_SCALES, "intensity": INTENSITY}[measure] if isinstance(measure, str) else SPECTRAL
        scatter = message("Standard deviation") if scale.by_class else message("Standard deviation (ln)")

        def further() -> dict[str, Array]:
            return {scatter: self.cells.sigma, "Vs30 (m/s)": self.cells.vs30}

        return Layer(
            self.region, self.lats, self.lons, self.values, self.title, scale, "surface", self.cautions, further
        )

    def table(self) -> pd.DataFrame:
        """A row for each cell, as `gm.attenuation.map_table` gives it."""
        return map_table(self)

    def _headline(self) -> str:
        return f"{self.title} {span(self.values)} in {self.lats.size} × {self.lons.size} cells"
