"""The paper's study over many stations, and a test of its opening idea."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gmcore.attenuation.laws.goto import goto_law
from gmcore.axes.principal import NEARLY_EQUAL, SHORT_BAND, Band, principal_axes
from gmcore.cautions import in_doubt, warn
from gmcore.errors import InputError
from gmcore.language import join, message, wording
from gmcore.public import public
from gmcore.record import Event, Record, Station
from gmcore.results import Result
from gmcore.signal.defects import dead_channel
from gmcore.signal.sensors import by_sensor, combine
from gmcore.tables import table_of

Row = dict[str, object]
# What Yoshimi, Sasaki and Kuwabara found, for displacement.
PAPER = {
    message("Share with dip α ≤ 20° (%)"): 75.0,
    message("Middle variance / major"): 0.53,
    message("Minor variance / major"): 0.19,
    message("Peak along the major axis / largest component"): 1.04,
}
_MAY_BE_UNKNOWN = (
    message("Latitude (°)"),
    message("Longitude (°)"),
    message("Distance (km)"),
    "θ (°)",
)  # columns where None becomes NaN
_PEAKS = {"displacement": "PGD", "velocity": "PGV", "acceleration": "PGA"}


def station_row(
    records: Sequence[Record], motion: str = "displacement", band: Band = SHORT_BAND, window: Band | None = None
) -> Row:
    """One sensor's axes. Residuals are ln(peak / soil law), for a surface sensor that knows its earthquake."""
    axes = principal_axes(combine(records), motion, band, window)
    first = axes.triaxial.ns
    if first.station and (dead := dead_channel(records)):
        raise InputError(dead)
    station = first.station or Station("")
    event = first.event or Event()
    distance = first.distance
    law = np.nan
    if event.magnitude and event.magnitude > 0 and distance is not None and not first.within:
        law = float(goto_law(_PEAKS[motion], "soil").median(event.magnitude, distance))
    north, east, _ = axes.orbit
    along_major = axes.vectors[0] @ axes.orbit
    peaks = np.abs([along_major, north, east]).max(axis=1)
    major_residual, ns_residual, ew_residual = np.log(np.maximum(peaks, 1e-300) / law).tolist()
    major, middle, minor = axes.variances
    return {
        message("Sensor"): first.sensor,
        message("Latitude (°)"): station.lat,
        message("Longitude (°)"): station.lon,
        message("Distance (km)"): distance,
        message("Azimuth (°)"): axes.azimuth,
        message("Dip α (°)"): axes.dip,
        "θ (°)": axes.theta,
        message("Middle / major"): float(middle / major),
        message("Minor / major"): float(minor / major),
        message("Peak ratio"): axes.peak_ratio,
        message("Direction is clear"): bool(middle <= NEARLY_EQUAL * major),
        message("Residual, major"): major_residual,
        message("Residual, NS"): ns_residual,
        message("Residual, EW"): ew_residual,
        message("In a borehole"): bool(first.within),
        message("Earthquake"): f"{event.time:%Y-%m-%d %H:%M} UTC" if event.time else event.name,
    }


@public
@dataclass(frozen=True, eq=False, repr=False)
class Study(Result):
    """The principal axes at many stations, as Yoshimi, Sasaki and Kuwabara studied them.

    Attributes:
        stations: A row for each sensor and earthquake.
        left_out: Why each sensor that could not be used was left out.
    """

    stations: pd.DataFrame
    left_out: tuple[str, ...]

    @classmethod
    def of(cls, results: Sequence[Row | InputError]) -> "Study":
        """Gather the results of single sensors.

        Args:
            results: For each sensor, its row from `station_row`, or the InputError that refused it.

        Returns:
            The study. It is refused if no sensor can be used.
        """
        rows = [each for each in results if isinstance(each, dict)]
        faults = [wording(each) for each in results if isinstance(each, InputError)]
        if not rows:
            raise InputError("No sensor can be used. {listed}", listed=join(" ", faults[:3]))
        table = table_of(rows)
        return cls(table.astype(dict.fromkeys(_MAY_BE_UNKNOWN, float)), tuple(faults))

    @property
    def cautions(self) -> tuple[str, ...]:
        """What was left out, and what the statistics pool that the paper keeps apart."""
        cautions = [in_doubt("left-out", "Left out: {reason}", reason=reason) for reason in self.left_out]
        if self.stations["In a borehole"].nunique() > 1:
            cautions.append(
                in_doubt("pooled-sensors", "The study pools surface and borehole sensors. Give it one kind at a time.")
            )
        if (count := self.stations["Earthquake"].nunique()) > 1:
            cautions.append(
                in_doubt(
                    "pooled-earthquakes",
                    "The study pools {count} earthquakes, so its scatter holds their differences too.",
                    count=count,
                )
            )
        return tuple(cautions)

    def summary(self) -> pd.DataFrame:
        """The means beside the paper's.

        Returns:
            A row for each statistic, with its value here and, where it gives one, in the paper.
        """
        table = self.stations
        found = {
            message("Share with dip α ≤ 20° (%)"): 100 * (table["Dip α (°)"] <= 20).mean(),
            message("Middle variance / major"): table["Middle / major"].mean(),
            message("Minor variance / major"): table["Minor / major"].mean(),
            message("Peak along the major axis / largest component"): table["Peak ratio"].mean(),
            message("Share with θ ≥ 50° (%)"): 100 * (table["θ (°)"].dropna() >= 50).mean(),
        }
        rows = [(name, value, PAPER.get(name)) for name, value in found.items()]
        return table_of(rows, columns=[message("Quantity"), message("Here"), message("The paper")])

    def scatter(self) -> pd.DataFrame:
        """The standard deviation of ln(peak / soil law): is it less along the major axis than in a component?

        Returns:
            A row each for the major axis, a recorded horizontal and the larger horizontal.
        """
        major, both = self.stations["Residual, major"], self.stations[["Residual, NS", "Residual, EW"]]
        rows = [
            (message("Along the major axis"), major.std()),
            (message("A recorded horizontal"), pd.Series(both.to_numpy().ravel()).std()),
            (message("The larger horizontal"), both.max(axis=1).std()),
        ]
        return table_of(rows, columns=[message("Peak"), message("Standard deviation (ln)")]).assign(
            Sensors=major.count()
        )

    def table(self) -> pd.DataFrame:
        """A copy of `stations`."""
        return self.stations.copy()

    def _headline(self) -> str:
        means = self.stations[["Middle / major", "Minor / major"]].mean()
        return f"{len(self.stations)} sensors, mean variances 1 : {means.iloc[0]:.2f} : {means.iloc[1]:.2f}"


def try_station(records: Sequence[Record], motion: str, band: Band) -> Row | InputError:
    try:
        return station_row(records, motion, band)
    except InputError as refusal:
        return refusal.with_traceback(None)


@public
def study(records: Iterable[Record], motion: str = "displacement", band: Band = SHORT_BAND) -> Study:
    """The axes of every sensor among the records, after Yoshimi, Sasaki and Kuwabara.

    Args:
        records: The three components of each sensor, in any order.
        motion: "displacement", "velocity" or "acceleration".
        band: The pass band, (low, high) in Hz.

    Returns:
        The study. A sensor that cannot be used is left out with a warning.
    """
    result = Study.of([try_station(sensor, motion, band) for sensor in by_sensor(records)])
    warn(result.cautions)
    return result
