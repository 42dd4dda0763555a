"""The paper's study over many stations, and a test of its opening idea."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gmcore.attenuation.laws.goto import goto_law
from gmcore.axes.principal import NEARLY_EQUAL, SHORT_BAND, Band, principal_axes
from gmcore.cautions import in_doubt, warn
from gmcore.errors import InputError
from gmcore.record import Event, Record, Station
from gmcore.signal.defects import dead_channel
from gmcore.signal.sensors import by_sensor, combine

Row = dict[str, object]
# What Yoshimi, Sasaki and Kuwabara found, for displacement.
PAPER = {
    "Share with dip α ≤ 20° (%)": 75.0,
    "Middle variance / major": 0.53,
    "Minor variance / major": 0.19,
    "Peak along the major axis / largest component": 1.04,
}
_PEAKS = {"displacement": "PGD", "velocity": "PGV", "acceleration": "PGA"}


def station_row(
    records: Sequence[Record], motion: str = "displacement", band: Band = SHORT_BAND, window: Band | None = None
) -> Row:
    """One sensor's axes. Residuals are ln(peak / soil law), for a surface sensor that knows its earthquake."""
    axes = principal_axes(combine(records), motion, band, window)
    first = axes.triaxial.ns
    if first.station and (dead := dead_channel(records)):
        raise InputError(dead)
    station, event, distance = first.station or Station(""), first.event or Event(), first.distance
    law = np.nan
    if event.magnitude and event.magnitude > 0 and distance is not None and not first.within:
        law = float(goto_law(_PEAKS[motion], "soil").median(event.magnitude, distance))
    peaks = np.abs([axes.vectors[0] @ axes.orbit, *axes.orbit[:2]]).max(axis=1)
    residuals = np.log(np.maximum(peaks, 1e-300) / law).tolist()
    return {
        "Sensor": first.sensor,
        "Latitude (°)": station.lat,
        "Longitude (°)": station.lon,
        "Distance (km)": distance,
        "Azimuth (°)": axes.azimuth,
        "Dip α (°)": axes.dip,
        "θ (°)": axes.theta,
        "Middle / major": float(axes.variances[1] / axes.variances[0]),
        "Minor / major": float(axes.variances[2] / axes.variances[0]),
        "Peak ratio": axes.peak_ratio,
        "Direction is clear": bool(axes.variances[1] <= NEARLY_EQUAL * axes.variances[0]),
        **dict(zip(("Residual, major", "Residual, NS", "Residual, EW"), residuals, strict=True)),
        "In a borehole": bool(first.within),
        "Earthquake": f"{event.time:%Y-%m-%d %H:%M} UTC" if event.time else event.name,
    }


@dataclass(frozen=True, eq=False)
class Study:
    """A row of `stations` for each sensor and earthquake, and why any were `left_out`."""

    stations: pd.DataFrame
    left_out: tuple[str, ...]

    @classmethod
    def of(cls, results: Sequence[Row | InputError]) -> "Study":
        rows = [each for each in results if isinstance(each, dict)]
        faults = [str(each) for each in results if isinstance(each, InputError)]
        if not rows:
            raise InputError(f"No sensor can be used. {' '.join(faults[:3])}")
        table = pd.DataFrame(rows)
        return cls(table.astype(dict.fromkeys([*table.columns[1:4], "θ (°)"], float)), tuple(faults))

    @property
    def cautions(self) -> tuple[str, ...]:
        """What was left out, and what the statistics pool that the paper keeps apart."""
        cautions = [in_doubt(f"Left out: {reason}") for reason in self.left_out]
        if self.stations["In a borehole"].nunique() > 1:
            cautions.append(in_doubt("The study pools surface and borehole sensors. Give it one kind at a time."))
        if (count := self.stations["Earthquake"].nunique()) > 1:
            cautions.append(
                in_doubt(f"The study pools {count} earthquakes, so its scatter holds their differences too.")
            )
        return tuple(cautions)

    def summary(self) -> pd.DataFrame:
        """The means beside the paper's."""
        table = self.stations
        found = [
            100 * (table["Dip α (°)"] <= 20).mean(),
            *(table[name].mean() for name in ("Middle / major", "Minor / major", "Peak ratio")),
        ]
        rows = [
            *zip(PAPER, found, PAPER.values(), strict=True),
            ("Share with θ ≥ 50° (%)", 100 * (table["θ (°)"].dropna() >= 50).mean(), None),
        ]
        return pd.DataFrame(rows, columns=["Quantity", "Here", "The paper"])

    def scatter(self) -> pd.DataFrame:
        """The standard deviation of ln(peak / soil law): is it less along the major axis than in a component?"""
        major, both = self.stations["Residual, major"], self.stations[["Residual, NS", "Residual, EW"]]
        rows = [
            ("Along the major axis", major.std()),
            ("A recorded horizontal", pd.Series(both.to_numpy().ravel()).std()),
            ("The larger horizontal", both.max(axis=1).std()),
        ]
        return pd.DataFrame(rows, columns=["Peak", "Standard deviation (ln)"]).assign(Sensors=major.count())


def try_station(records: Sequence[Record], motion: str, band: Band) -> Row | InputError:
    try:
        return station_row(records, motion, band)
    except InputError as refusal:
        return refusal.with_traceback(None)


def study(records: Iterable[Record], motion: str = "displacement", band: Band = SHORT_BAND) -> Study:
    """The axes of every sensor among the records. One that cannot be used is left out with an InputWarning."""
    result = Study.of([try_station(sensor, motion, band) for sensor in by_sensor(records)])
    warn(result.cautions)
    return result
