"""What a map learns from stations, whichever law it is by: their residuals, their table and their cautions."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gmcore.attenuation.distances import Points, coordinates
from gmcore.attenuation.laws.law import FAR_OUTSIDE
from gmcore.attenuation.prediction import PEAKS, shifted
from gmcore.cautions import in_doubt, not_valid, note
from gmcore.errors import Array, InputError, numbers, whole
from gmcore.language import join, message
from gmcore.maps.kriging import Kriging
from gmcore.tables import table_of

MAX_STATIONS = 5000
_BETWEEN = 0.5  # τ/σ, for a law that gives only its total. The two laws that give τ have about that.
_SURPRISE = 4.0  # standard deviations


def one_for_each(name: str, values: ArrayLike, lats: Array, may_be_one: bool = False) -> Array:
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError("The {name} must be numbers.", name=name) from None
    if array.size != lats.size and not (may_be_one and array.size == 1):
        raise InputError(
            "There are {count} {name} for {total} {total:place|places}.", count=array.size, name=name, total=lats.size
        )
    return array.reshape(lats.shape) if array.size == lats.size else array.reshape(())


@dataclass(frozen=True, eq=False)
class Stations:
    """Their places, names and recorded `values`, and their `distances` in km from the source."""

    lats: Array
    lons: Array
    names: Array
    values: Array
    distances: Array

    @classmethod
    def of(
        cls, points: Points, values: ArrayLike, names: Sequence[str] | None, distance: Callable[[Array, Array], Array]
    ) -> "Stations":
        lats, lons = (np.ravel(each) for each in coordinates(points))
        whole("The number of stations", lats.size, 1, MAX_STATIONS)
        recorded = one_for_each("values", values, lats)
        if names is not None and len(names) != lats.size:
            raise InputError(
                "There are {count} {count:name|names} for {total} {total:station|stations}.",
                count=len(names),
                total=lats.size,
            )
        called = [message("Station {k}", k=k) for k in range(1, lats.size + 1)] if names is None else list(names)
        return cls(lats, lons, np.array(called, dtype=object), recorded, distance(lats, lons))

    def within(self, reach: float) -> Array:
        """Which of them a law that holds up to `reach` km can still be held against."""
        near = self.distances <= FAR_OUTSIDE * reach
        if not near.any():
            raise InputError(
                "The nearest station is {least:.0f} km from the earthquake. Give the one that they recorded.",
                least=self.distances.min(),
            )
        return near


@dataclass(frozen=True, eq=False)
class Learnt:
    """The `stations` that are `used`, the law's `medians` at those, and the `kriging` of their residuals."""

    stations: Stations
    used: Array
    reach: float
    medians: Array
    unit: str
    kriging: Kriging
    vs30: Array | None

    @classmethod
    def of(
        cls,
        stations: Stations,
        reach: float,
        medians: Array,
        unit: str,
        sigma: float,
        tau: float | None = None,
        vs30: Array | None = None,
    ) -> "Learnt":
        """`medians` and `vs30` are those of the stations `within` the law's `reach`."""
        used = stations.within(reach)
        if unit == PEAKS["intensity"]:
            hint = message("Give JMA's instrumental intensity.")
            residuals = numbers("An intensity", stations.values[used], -3, 8, hint=hint) - medians
        else:
            residuals = np.log(
                numbers("A station's value", stations.values[used], above=0) / np.maximum(medians, 1e-300)
            )
        tau = _BETWEEN * sigma if tau is None else tau
        kriging = Kriging(stations.lats[used], stations.lons[used], residuals, tau, math.sqrt(sigma**2 - tau**2))
        return cls(stations, used, reach, medians, unit, kriging, vs30)

    @property
    def is_intensity(self) -> bool:
        return self.unit == PEAKS["intensity"]

    @property
    def names(self) -> list[str]:
        return list(self.stations.names[self.used])

    @property
    def values(self) -> Array:
        return np.asarray(self.stations.values[self.used])

    @property
    def distances(self) -> Array:
        return np.asarray(self.stations.distances[self.used])

    def corrected(self, medians: Array, lats: Array, lons: Array) -> Array:
        """The law's values at some places, as the stations correct them."""
        return shifted(medians, self.kriging.mean(lats, lons), self.unit)

    def table(self) -> pd.DataFrame:
        kriging = self.kriging
        unit, errors = ("", "") if self.is_intensity else (f" ({self.unit})", " (ln)")
        columns = {
            message("Station"): self.names,
            message("Latitude (°)"): kriging.lats,
            message("Longitude (°)"): kriging.lons,
            message("Distance to the fault (km)"): self.distances,
            "Vs30 (m/s)": self.vs30,
            message("Recorded{unit}", unit=unit): self.values,
            message("Law{unit}", unit=unit): self.medians,
            message("Map without it{unit}", unit=unit): shifted(self.values, -kriging.left_out, self.unit),
            message("Law's error{errors}", errors=errors): kriging.residuals,
            message("Left-out error{errors}", errors=errors): kriging.left_out,
        }
        return table_of({name: values for name, values in columns.items() if values is not None})

    @property
    def effect(self) -> str:
        """What the common bias does to the map."""
        bias = self.kriging.bias
        by = (
            f"{abs(bias):.2f}" if self.is_intensity else message("a factor of {factor:.2f}", factor=math.exp(abs(bias)))
        )
        if bias > 0:
            return message("The stations' common bias has raised the whole map by {by}, also far from them.", by=by)
        return message("The stations' common bias has lowered the whole map by {by}, also far from them.", by=by)

    @property
    def cautions(self) -> list[str]:
        cautions, kriging = [note("learnt-bias", self.effect)], self.kriging
        mean = kriging.residuals.mean()
        if (deviations := abs(mean) / math.hypot(kriging.tau, kriging.phi)) > 2:
            times = message("{min:.2g} times", min=math.exp(min(mean, 99)))
            apart = message("{mean:+.1f} from", mean=mean) if self.is_intensity else times
            text = message("stations lie {apart} the law. Check their unit, and the earthquake.", apart=apart)
            cautions.append(
                not_valid("station-bias", "the {text}", text=text)
                if deviations > 3
                else in_doubt("station-bias", "The {text}", text=text)
            )
        if odd := [name for name, size in zip(self.names, kriging.surprises, strict=True) if abs(size) > _SURPRISE]:
            text = message(
                "These stations differ far from their neighbours, and bend the map: {some}.", some=_some(odd)
            )
            cautions.append(in_doubt("odd-stations", text))
        if too_far := list(self.stations.names[~self.used]):
            text = message("These stations are too far for the law, and are left out: {some}.", some=_some(too_far))
            cautions.append(in_doubt("far-stations", text))
        if beyond := int((self.distances > self.reach).sum()):
            text = message(
                "Stations beyond the law's {reach:g} km, which may pull the bias: {beyond}.",
                beyond=beyond,
                reach=self.reach,
            )
            cautions.append(in_doubt("stations-beyond-law", text))
        return cautions


def _some(names: Sequence[str]) -> str:
    return join(", ", names[:5]) + (message(" and others") if len(names) > 5 else "")


def learnt_by(learnt: Learnt | None) -> Learnt:
    if learnt is None:
        raise InputError("This field has no stations. Give it some with `given`.")
    return learnt
