"""How well each law fits a set of records."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gmcore.attenuation.laws import LAWS
from gmcore.attenuation.laws.law import Law
from gmcore.errors import Array, InputError
from gmcore.record import Record
from gmcore.signal.defects import dead_channel
from gmcore.signal.sensors import by_sensor
from gmcore.signal.sets import peak_spreads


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
    return Observation(first.sensor, station.code, event.magnitude, distance, event.depth or 0, peaks, first)


def bias_table(observations: Sequence[Observation], kind: str = "crustal") -> pd.DataFrame:
    rows = []
    for law in LAWS.values():
        residuals = pd.Series([each.residual(law, kind) for each in observations], dtype=float)
        bias = residuals.mean()
        rows.append((law.quantity, law.name, len(residuals), bias, np.exp(bias), residuals.std()))
    return pd.DataFrame(
        rows, columns=["Peak", "Law", "Sensors", "Bias (ln)", "Observed / law", "Standard deviation (ln)"]
    )


def biases(records: Iterable[Record], kind: str = "crustal") -> pd.DataFrame:
    """Each law's bias and scatter on a set of records.

    Args:
        records: In any order. Only the surface sensors that know their earthquake are used.
        kind: Si and Midorikawa's source type: "crustal", "interface" or "intraslab".

    Returns:
        A row for each law: the number of sensors, the mean of ln(observed / law), that mean as a ratio, and the
        standard deviation in ln.
    """
    found = [observe(sensor) for sensor in by_sensor(records)]
    observations = [each for each in found if each is not None]
    if not observations:
        raise InputError("None of the records is a horizontal one from the surface with a magnitude and a distance.")
    return bias_table(observations, kind)
