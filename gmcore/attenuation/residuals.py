"""How well each law fits a set of records."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gmcore.attenuation.distances import own_distance, to_assumed_rupture
from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.law import Law
from gmcore.attenuation.laws.lists import LAWS, MODELS
from gmcore.attenuation.prediction import as_measure, predicted, sites_of
from gmcore.attenuation.vs30 import USUAL_VS30
from gmcore.errors import Array, InputError
from gmcore.record import Record
from gmcore.signal.defects import dead_channel
from gmcore.signal.intensity import jma_intensity
from gmcore.signal.sensors import by_sensor, combine
from gmcore.signal.sets import peak_spreads, response_spread


@dataclass(frozen=True, eq=False)
class Observation:
    """One sensor's earthquake (distances in km), and the `peaks` of its horizontal components by quantity."""

    label: str
    code: str
    magnitude: float
    distance: float
    depth: float
    peaks: dict[str, Array]
    record: Record
    sensor: tuple[Record, ...] = ()
    horizontals: tuple[Record, ...] = ()

    def value(self, measure: str | float) -> float | None:
        """The geometric mean of its horizontals' peaks or spectra, or its intensity if it has what that takes."""
        wanted = "PGD" if measure == "PGD" else as_measure(measure)
        if not isinstance(wanted, str):
            return float(np.exp(np.log(response_spread(self.horizontals, periods=wanted).values).mean()))
        if wanted != "intensity":
            return float(np.exp(np.log(self.peaks[wanted]).mean()))
        try:
            return jma_intensity(combine(self.sensor)) if len(self.horizontals) == 2 else None
        except InputError:
            return None

    def peak(self, law: Law) -> float:
        """As the law defines it: Si and Midorikawa take the larger horizontal, the others any one of them."""
        values = self.peaks[law.quantity]
        return float(values.max() if law.distance_measure == "fault" else np.exp(np.log(values).mean()))

    def residual(self, law: Law, kind: str = "crustal") -> float:
        """ln(observed / law). The header's magnitude and hypocentre stand in for Mw and the fault."""
        return float(np.log(self.peak(law) / law.at_site(self.magnitude, self.distance, self.depth, kind)))


def observe(sensor: Sequence[Record]) -> Observation | None:
    """None for a borehole sensor, and for one without a horizontal, a magnitude or a distance."""
    horizontals = [record for record in sensor if record.component != "UD" and np.ptp(record.acc) > 0]
    if dead_channel(horizontals):
        horizontals = [max(horizontals, key=lambda record: record.acc.std())]
    if not horizontals:
        return None
    first = horizontals[0]
    station, event, distance = first.station, first.event, first.distance
    if station is None or event is None or distance is None or first.within:
        return None
    if event.magnitude is None or event.magnitude <= 0:
        return None
    peaks = {name: spread.values for name, spread in peak_spreads(horizontals).items()}
    facts = first.sensor, station.code, event.magnitude, distance, event.depth or 0
    return Observation(*facts, peaks, first, tuple(sensor), tuple(horizontals))


@dataclass(frozen=True)
class Assumed:
    """What records' headers do not say: the `kind` of earthquake, the stations' `vs30`, and perhaps `mw`."""

    kind: str = "crustal"
    vs30: float = USUAL_VS30
    mw: float | None = None

    def earthquake(self, observation: Observation) -> Earthquake:
        """Without `mw`, a header's magnitude that is not Mw is converted as JMA's."""
        depth = max(observation.depth, 0.0)
        if self.mw is not None:
            return Earthquake(self.mw, self.kind, depth)
        is_mw = observation.record.event and observation.record.event.scale == "Mw"
        return (Earthquake if is_mw else Earthquake.from_jma)(observation.magnitude, self.kind, depth)


def model_residuals(
    observations: Sequence[Observation], values: Array, measure: str | float, law: str, assumed: Assumed
) -> Array:
    """ln(value / law), or their difference in intensity, with a rupture assumed around each hypocentre."""
    by_earthquake: dict[Earthquake, list[int]] = defaultdict(list)
    for index, each in enumerate(observations):
        by_earthquake[assumed.earthquake(each)].append(index)
    medians = np.empty(len(observations))
    for quake, indices in by_earthquake.items():
        distances = to_assumed_rupture(quake, [observations[index].distance for index in indices])
        medians[indices] = predicted(
            quake, sites_of(own_distance(distances, MODELS[law]), assumed.vs30), measure, law
        ).median
    return np.asarray(values - medians if measure == "intensity" else np.log(values / np.maximum(medians, 1e-300)))


def bias_table(observations: Sequence[Observation], assumed: Assumed, laws: Iterable[Law]) -> pd.DataFrame:
    """A row for each of `laws`, and then for each peak of today's laws that are for this kind of earthquake."""
    named = [(law.quantity, law.name, [each.residual(law, assumed.kind) for each in observations]) for law in laws]
    is_saturated = assumed.mw is None and any(
        each.magnitude > 8 and each.record.event and each.record.event.scale != "Mw" for each in observations
    )
    for peak in () if is_saturated else ("PGA", "PGV"):
        values = np.array([each.value(peak) for each in observations])
        for key, model in MODELS.items():
            if peak in model.peaks and assumed.kind in model.kinds:
                named.append((peak, model.name, model_residuals(observations, values, peak, key, assumed).tolist()))
    rows = []
    for peak, name, found in named:
        residuals = pd.Series(found, dtype=float)
        rows.append((peak, name, len(residuals), residuals.mean(), np.exp(residuals.mean()), residuals.std()))
    return pd.DataFrame(
        rows, columns=["Peak", "Law", "Sensors", "Bias (ln)", "Observed / law", "Standard deviation (ln)"]
    )


def biases(
    records: Iterable[Record], kind: str = "crustal", *, vs30: float = USUAL_VS30, mw: float | None = None
) -> pd.DataFrame:
    """Each law's bias and scatter on a set of records.

    Args:
        records: In any order. Only the surface sensors that know their earthquake are used.
        kind: "crustal", "interface" or "intraslab".
        vs30: The stations' Vs30 in m/s, for today's laws.
        mw: The earthquake's Mw, for today's laws. By default a header's JMA magnitude is converted, as in
            `Earthquake.from_jma`; where that is above 8, today's laws are left out.

    Returns:
        A row for each law: the number of sensors, the mean of ln(observed / law), that mean as a ratio, and the
        standard deviation in ln. Those of `LAWS` come first, and take the header's magnitude and hypocentre as they
        are. Today's follow, with a rupture assumed around the hypocentre.
    """
    found = [observe(sensor) for sensor in by_sensor(records)]
    observations = [each for each in found if each is not None]
    if not observations:
        raise InputError("None of the records is a horizontal one from the surface with a magnitude and a distance.")
    return bias_table(observations, Assumed(kind, vs30, mw), LAWS.values())
