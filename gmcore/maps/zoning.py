"""Microzonation: the shaking in each cell of a mesh from a set of sources, after Goto et al. (1982)."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.special import ndtr

from gmcore.attenuation.distances import Points
from gmcore.attenuation.laws.goto import SOIL_BIAS, PowerLaw, epicentral_radius, goto_law, plateau_cautions
from gmcore.attenuation.laws.law import UNITS, log_sigma, range_cautions
from gmcore.attenuation.peaks import SOFTNESS_NOTE, softness_factor
from gmcore.attenuation.prediction import PEAKS
from gmcore.attenuation.spectrum import DAMPING_NOTE, period_cautions, psa, spectrum_terms
from gmcore.cautions import in_doubt, note, quietly, ranked
from gmcore.errors import Array, InputError, number, one_of, whole
from gmcore.geo import Point, Region, surface_distance
from gmcore.ground.boring import Boring
from gmcore.language import message
from gmcore.maps.files import map_table
from gmcore.maps.layer import CHANCE, INTENSITY, PEAK_SCALES, SPECTRAL, Layer
from gmcore.maps.learning import Learnt, Stations, learnt_by
from gmcore.maps.mesh import distance_terms, mesh_size, pieces
from gmcore.maps.traces import Trace
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.signal.intensity import intensity_from_pgv, pgv_for_intensity

QUANTITIES = {**UNITS, "Sa": "gal", message("Intensity"): message("JMA, estimated")}
_SCALES = {**PEAK_SCALES, "Sa": SPECTRAL, message("Intensity"): INTENSITY}
COMBINATIONS = ("mean", "max", "exceedance")
_RANGE = 300.0  # km, that of the laws' data
ESTIMATED_INTENSITY = message(
    "Intensity is estimated from the PGV of one horizontal component. On simulated motions, that reads about 0.3 "
    "below the intensity measured from two."
)
_MEAN_OVER_FAULTS = in_doubt(
    "mean-over-faults",
    "This is a mean over faults, so it falls when a distant fault is added. For the worst of them, choose the maximum.",
)


@public
@dataclass(frozen=True)
class Zoning:
    """What a map shows, and from which sources: the microzonation of Goto et al. (1982).

    Attributes:
        sources: The faults and epicentres.
        quantity: "PGA" (gal), "PGV" (cm/s), "PGD" (cm), "Sa" (gal) or "Intensity" (JMA, estimated from PGV).
        ground: "soil" or "bedrock".
        combine: The paper's "mean" over each fault's epicentres and then over the faults, their "max", or "exceedance":
            the chance of passing `level` if one of the faults breaks.
        level: The value to be exceeded, in the quantity's unit.
        cov: A coefficient of variation for "exceedance", in place of the law's own.
        period: The period of Sa in s.
        damping: The damping ratio of Sa.
        epicentres: How many epicentres each fault is divided into.
        borings: On soil, those within `reach` of a place give it its softness index Sn.
        reach: How far a boring counts, in km.
    """

    sources: tuple[Trace, ...]
    quantity: str = "PGA"
    ground: str = "soil"
    combine: str = "mean"
    level: float | None = None
    cov: float | None = None
    period: float = 1.0
    damping: float = 0.05
    epicentres: int = 20
    borings: tuple[Boring, ...] = ()
    reach: float = 3.0
    _recorded: Learnt | None = field(default=None, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "sources", tuple(self.sources))
        object.__setattr__(self, "borings", tuple(self.borings))
        one_of("The quantity", self.quantity, QUANTITIES)
        one_of("The combination", self.combine, COMBINATIONS)
        whole("The number of epicentres", self.epicentres, 1, 1000)
        number("The borings' reach", self.reach, above=0, hint=message("Give it in km."))
        if not self.sources:
            raise InputError("A map needs at least one source.")
        if nowhere := [boring.name for boring in self.borings if boring.position is None]:
            raise InputError(
                "{nowhere} has no latitude and longitude, which a boring on a map needs.", nowhere=nowhere[0]
            )
        _, cov = self._law()
        if cov is None and self.combine == "exceedance":
            raise InputError("The paper gives no scatter for this law. Give a coefficient of variation of your own.")
        if self.combine == "exceedance":
            if self.level is None:
                raise InputError("The chance of exceeding needs a level.")
            number("The level", self.level, high=7.5 if self.quantity == "Intensity" else np.inf, above=0)

    @property
    def title(self) -> str:
        """The mapped value's name, with its unit."""
        name = message("Sa at {period:g} s", period=self.period) if self.quantity == "Sa" else self.quantity
        if self.combine == "exceedance":
            unit = "" if self.quantity == "Intensity" else f" {QUANTITIES[self.quantity]}"
            return message("Chance of {name} above {level:g}{unit} (%)", name=name, level=self.level, unit=unit)
        return message("{name} ({quantities})", name=name, quantities=QUANTITIES[self.quantity])

    @property
    def uses_borings(self) -> bool:
        """Whether borings bear on the map: they do on soil, for all but PGD."""
        return bool(self.borings) and self.ground == "soil" and self.quantity != "PGD"

    def _law(self) -> tuple[PowerLaw, float | None]:
        """The law, which for Sa at one period has the peaks' form too, and its coefficient of variation."""
        if self.quantity == "Sa":
            if self.ground != "bedrock":
                raise InputError("The spectrum's law, AMRS-B, is for bedrock only. Choose bedrock.")
            b0, b1, b2 = spectrum_terms(number("The period", self.period), self.damping).tolist()
            return PowerLaw(10**b0, b1, b2), self.cov
        law = goto_law(self._peak, self.ground)
        assert isinstance(law.formula, PowerLaw)
        return law.formula, law.cov if self.cov is None else self.cov

    @property
    def _peak(self) -> str:
        return "PGV" if self.quantity == "Intensity" else self.quantity

    def softness(self, lats: Array, lons: Array) -> Array:
        """Sn on a mesh, from the borings weighted by 1/distance² and fading to nothing at `reach`.

        Args:
            lats: The latitude of each row, in degrees north.
            lons: The longitude of each column, in degrees east.

        Returns:
            Sn of shape (rows, columns), which is NaN beyond every boring.
        """
        total, weights = np.zeros((2, lats.size, lons.size))
        places = np.array([(b.position.lat, b.position.lon) for b in self.borings if b.position]).reshape(-1, 2)
        # Only the rows within reach to the north or south of a boring can take anything from it.
        boring_lats, boring_lons = places.T
        near = surface_distance(boring_lats[:, None], 0, lats, 0) < self.reach
        for index in np.flatnonzero(near.any(axis=1)):
            lat, lon = boring_lats[index], boring_lons[index]
            rows = np.flatnonzero(near[index])
            distance = np.maximum(surface_distance(lat, lon, lats[rows, None], lons), 1e-6)
            weight = np.maximum(1 / distance - 1 / self.reach, 0) ** 2
            total[rows] += weight * self.borings[index].softness
            weights[rows] += weight
        return np.asarray(np.divide(total, weights, out=np.full(total.shape, np.nan), where=weights > 0))

    def at(self, point: Point) -> float:
        """The map's value at one place.

        Args:
            point: The place.

        Returns:
            The value, in the unit that `title` names.
        """
        values, _ = self._mesh(np.array([point.lat]), np.array([point.lon]))
        return float(values.item())

    def given(self, points: Points, values: ArrayLike, names: Sequence[str] | None = None) -> "Zoning":
        """The map of one source on soil, corrected by what stations recorded of it, as by `Shaking.given`.

        Args:
            points: The stations' places. They replace any that it was given.
            values: What each recorded of the `quantity`, in its unit.
            names: What to call them in `stations`.

        Returns:
            The corrected zoning.
        """
        if len(self.sources) > 1:
            raise InputError(
                "Stations record one earthquake, but this map is of {count} faults. Choose one.",
                count=len(self.sources),
            )
        if self.ground != "soil" or self.combine == "exceedance":
            raise InputError("Stations can correct only the shaking on soil: not that on bedrock, nor a chance.")
        plain, (from_lats, from_lons) = replace(self, _recorded=None), self.sources[0].epicentres(self.epicentres)

        def nearest(lats: Array, lons: Array) -> Array:
            return np.asarray(surface_distance(from_lats[:, None], from_lons[:, None], lats, lons).min(axis=0))

        stations = Stations.of(points, values, names, nearest)
        near = stations.within(_RANGE)
        medians = np.array(
            [plain.at(Point(*place)) for place in zip(stations.lats[near], stations.lons[near], strict=True)]
        )
        # A unit of intensity is a factor of about e in PGV, so the one has the scatter that the other's logarithm has.
        unit = PEAKS["intensity"] if self.quantity == "Intensity" else QUANTITIES[self.quantity]
        return replace(self, _recorded=Learnt.of(stations, _RANGE, medians, unit, log_sigma(self._law()[1] or 0)))

    @property
    def bias(self) -> float | None:
        """The stations' common ln(recorded / law), or their difference in intensity; None without stations."""
        return self._recorded.kriging.bias if self._recorded else None

    def stations(self) -> pd.DataFrame:
        """Tabulate the stations that it was given.

        Returns:
            The rows of `Shaking.stations`, without Vs30.
        """
        return learnt_by(self._recorded).table()

    def map(self, region: Region | None = None, cells: int | tuple[int, int] = 200) -> "ShakingMap":
        """The values on a mesh.

        Args:
            region: The box to map. By default it reaches 40 km around the sources.
            cells: The numbers of rows and columns, or one number for both.

        Returns:
            The map, in the unit that `title` names.
        """
        count = sum(self.epicentres if len(source.points) > 1 else 1 for source in self.sources)
        rows, columns = mesh_size(cells, count, "epicentres")
        region = region or Region.around([point for source in self.sources for point in source.points], 40)
        lats, lons = region.cells(rows, columns)
        values, softness = self._mesh(lats, lons)
        return ShakingMap(region, lats, lons, values, softness, self, self._cautions(region, lats, lons))

    def _mesh(self, lats: Array, lons: Array) -> tuple[Array, Array | None]:
        softness = self.softness(lats, lons) if self.uses_borings else None
        factor = np.ones((lats.size, 1)) if softness is None else softness_factor(self._peak, np.nan_to_num(softness))
        epicentres = [source.epicentres(self.epicentres) for source in self.sources]
        values = np.empty((lats.size, lons.size))
        for rows in pieces(lats.size, lons.size):
            values[rows] = self._combined(epicentres, lats[rows], lons, factor[rows])
        if self.quantity == "Intensity" and self.combine != "exceedance":
            values = intensity_from_pgv(values)
        if self._recorded:
            values = self._recorded.corrected(values, *np.meshgrid(lats, lons, indexing="ij"))
        return values, softness

    def _combined(self, epicentres: list[tuple[Array, Array]], lats: Array, lons: Array, factor: Array) -> Array:
        law, cov = self._law()
        total = np.zeros((lats.size, lons.size))
        for source, (from_lats, from_lons) in zip(self.sources, epicentres, strict=True):
            strength = law.c * 10 ** (law.b * source.magnitude) * factor
            falls = distance_terms(from_lats, from_lons, lats, lons, float(epicentral_radius(source.magnitude)), law.k)
            if self.combine == "max":
                np.maximum(total, strength * reduce(np.maximum, falls), out=total)
            elif self.combine == "mean":
                total += strength * sum(falls) / (from_lats.size * len(self.sources))
            else:
                assert self.level
                level = float(pgv_for_intensity(self.level)) if self.quantity == "Intensity" else self.level
                sigma = max(log_sigma(cov or 0), 1e-9)
                chances = (ndtr(np.log(fall * (strength / level)) / sigma) for fall in falls)
                total += 100 * sum(chances) / (from_lats.size * len(self.sources))
        return total

    def _cautions(self, region: Region, lats: Array, lons: Array) -> tuple[str, ...]:
        corners = lats[[0, 0, -1, -1]], lons[[0, -1, 0, -1]]
        magnitudes = [source.magnitude for source in self.sources]
        farthest = [surface_distance(s.points[0].lat, s.points[0].lon, *corners).max() for s in self.sources]
        nearest = [region.distance(*source.epicentres(self.epicentres)).min() for source in self.sources]
        cautions = [
            *range_cautions(magnitudes, farthest),
            *plateau_cautions(magnitudes, nearest, message("Part of the map")),
        ]
        if self.combine != "max" and len(self.sources) > 1:
            cautions.append(_MEAN_OVER_FAULTS)
        if self._recorded:
            cautions += self._recorded.cautions
        if self.ground == "soil":
            cautions.append(in_doubt("biased-law", SOIL_BIAS))
        if self.quantity == "Sa":
            cautions += period_cautions(self.period)
            if self.damping != 0.05:
                cautions.append(note("derived-damping", DAMPING_NOTE))
        elif provisional := goto_law(self._peak, self.ground).provisional:
            cautions.append(note("provisional-law", provisional))
        if self.quantity == "Intensity":
            cautions.append(in_doubt("estimated-intensity", ESTIMATED_INTENSITY))
        if self.uses_borings:
            cautions.append(note("provisional-softness", SOFTNESS_NOTE))
            cautions += ranked(*(boring.cautions for boring in self.borings))[:3]
        return ranked(cautions)

    def spectrum(self, point: Point, periods: Array) -> Array:
        """AMRS-B at a place: the mean over the sources, or the largest where the map shows that.

        Args:
            point: The place.
            periods: In s.

        Returns:
            Pseudo-acceleration on bedrock in gal at each period, for the map's `damping`.
        """
        combined = np.max if self.combine == "max" else np.mean
        spectra = []
        for source in self.sources:
            distances = surface_distance(*source.epicentres(self.epicentres), point.lat, point.lon)[:, None]
            spectra.append(combined(quietly(psa, source.magnitude, distances, periods, self.damping), axis=0))
        return np.asarray(combined(spectra, axis=0))


@public
@dataclass(frozen=True, eq=False, repr=False)
class ShakingMap(Result):
    """The shaking in each cell of a mesh.

    Attributes:
        region: The mapped box.
        lats: The latitude of each row, in degrees north.
        lons: The longitude of each column, in degrees east.
        values: Of shape (rows, columns), in the unit of `zoning.title`.
        softness: Each cell's Sn where borings were used, and otherwise None. It is NaN in cells far from any boring,
            whose values are those of average soil.
        zoning: What is mapped, and from which sources.
        cautions: What to know before using the map.
    """

    region: Region
    lats: Array
    lons: Array
    values: Array
    softness: Array | None
    zoning: Zoning
    cautions: tuple[str, ...]

    @property
    def title(self) -> str:
        """The mapped value's name, with its unit."""
        return self.zoning.title

    @property
    def unit(self) -> str:
        """That of its values, or "JMA" for intensity."""
        return self.layer.scale.unit

    @property
    def layer(self) -> Layer:
        """The map as it is drawn and exported."""
        zoning, softness = self.zoning, self.softness
        scale = CHANCE if zoning.combine == "exceedance" else _SCALES[zoning.quantity]
        further = {} if softness is None else {"Sn": softness, message("Far from any boring"): np.isnan(softness)}
        return Layer(
            self.region,
            self.lats,
            self.lons,
            self.values,
            self.title,
            scale,
            zoning.ground,
            self.cautions,
            further.copy,
        )

    def table(self) -> pd.DataFrame:
        """A row for each cell, as `gm.attenuation.map_table` gives it."""
        return map_table(self)

    def _headline(self) -> str:
        return f"{self.title} {span(self.values)} in {self.lats.size} × {self.lons.size} cells"


def site_numbers(zoning: Zoning, site: Point) -> dict[str, float]:
    """PGA, PGV and intensity at a place on the map's ground, and its Sn if a boring is within reach."""
    plain = replace(zoning, _recorded=None, combine="max" if zoning.combine == "max" else message("mean"))
    numbers = {name: replace(plain, quantity=name).at(site) for name in ("PGA", "PGV")}
    numbers[message("Intensity")] = float(intensity_from_pgv(numbers["PGV"]))
    softness = zoning.softness(np.array([site.lat]), np.array([site.lon])).item()
    if zoning.ground == "soil" and not np.isnan(softness):
        numbers["Sn"] = softness
    return numbers
