"""What stations recorded of one earthquake, for a map to learn from: from their records, or from a table."""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np

from gmcore.attenuation.prediction import as_measure, measure_name, measure_title
from gmcore.attenuation.residuals import Observation, observe
from gmcore.errors import Array, InputError, number, tell
from gmcore.geo import Point
from gmcore.io.sources import File, Readable
from gmcore.io.tables.cells import simplified
from gmcore.io.tables.columns import LATITUDE, LONGITUDE, PLAIN, STATION, Column
from gmcore.io.tables.header import MissingColumnError
from gmcore.io.tables.reader import Entry, open_table, read_table
from gmcore.language import message
from gmcore.maps.vs30 import VS30
from gmcore.public import public
from gmcore.record import Event, Record
from gmcore.results import Result, span
from gmcore.signal.sensors import by_sensor, earthquakes
from gmcore.tables import table_of
from gmcore.units import GAL_PER

if TYPE_CHECKING:
    import pandas as pd

ANY_SA = "any Sa"
# The middles of the classes that are written with a word or a sign.
_CLASSES = {"5-": 4.75, "5+": 5.25, "6-": 5.75, "6+": 6.25}
_WORDS = {"弱": "-", "lower": "-", "強": "+", "upper": "+"}


@public
@dataclass(frozen=True, eq=False, repr=False)
class StationValues(Result):
    """One measure at the stations of one earthquake, in the form that `Shaking.given` takes.

    Attributes:
        points: The stations' places.
        values: What each recorded: PGA and spectra in gal, PGV in cm/s, or JMA intensity.
        vs30: Each one's Vs30 in m/s, or NaN.
        names: Their codes.
        event: The earthquake, if their records name it.
    """

    points: tuple[Point, ...]
    values: Array
    vs30: Array
    names: tuple[str, ...]
    event: Event | None = None
    _title: str = field(default=message("Recorded"), kw_only=True)  # the measure, with its unit

    def table(self) -> "pd.DataFrame":
        """A row for each station."""
        places = {
            message("Latitude (°)"): [each.lat for each in self.points],
            message("Longitude (°)"): [each.lon for each in self.points],
        }
        return table_of({message("Station"): self.names, **places, self._title: self.values, "Vs30 (m/s)": self.vs30})

    def _headline(self) -> str:
        return f"{len(self.names)} stations, {self._title} {span(self.values)}"


@public
def station_values(records: Iterable[Record], measure: str | float = "PGA") -> StationValues:
    """Measure the surface sensors of one earthquake. Peaks and spectra are the geometric mean of the horizontals.

    Args:
        records: Such as those in an earthquake's K-NET archive. Sensors that cannot be used are left out with an
            InputWarning, and those in boreholes without one.
        measure: "PGA", "PGV", "intensity", or a period in s.

    Returns:
        The stations' places and values.
    """
    sensors = [sensor for sensor in by_sensor(records) if not sensor[0].within]
    observations = [each for each in map(observe, sensors) if each]
    found = observed_values(observations, [each.value(measure) for each in observations], measure)
    if left_out := len(sensors) - len(found.names):
        lacking = message(
            "a position, an earthquake, or the components for {measure_name}", measure_name=measure_name(measure)
        )
        tell(
            message(
                "Left out {left_out} of {count} {count:sensor|sensors}, which lack {lacking}.",
                left_out=left_out,
                count=len(sensors),
                lacking=lacking,
            )
        )
    return found


def observed_values(
    observations: Sequence[Observation], values: Sequence[float | None], measure: str | float
) -> StationValues:
    """The sensors that have a value, refused unless they are of one earthquake."""
    usable = [(each, value) for each, value in zip(observations, values, strict=True) if value is not None]
    if not usable:
        raise InputError(
            "None of the records is from a surface sensor with a position that gives {measure_name}.",
            measure_name=measure_name(measure),
        )
    records = [each.record for each, _ in usable]
    if (count := len(earthquakes(records))) > 1:
        raise InputError("The records are of {count} earthquakes. A map can learn from only one.", count=count)
    points = tuple(record.station.point for record in records if record.station and record.station.point)
    names = tuple(each.code for each, _ in usable)
    return StationValues(
        points,
        np.array([value for _, value in usable]),
        np.full(len(names), np.nan),
        names,
        records[0].event,
        _title=measure_title(measure),
    )


def _class_middle(text: str) -> float | None:
    for word, sign in _WORDS.items():
        text = text.lower().replace(word, sign)
    return _CLASSES.get(text.replace(" ", ""))


def _value_column(measure: str | float) -> Column:
    wanted = as_measure(measure)
    if not isinstance(wanted, str):
        names = tuple(simplified(f"{name} {measure:g}{unit}") for name in ("sa", "psa") for unit in ("", "s"))
        return Column("value", "Sa", ("psa", *names), GAL_PER, needs_unit=True)
    if wanted == "intensity":
        return Column(
            "value",
            message("Intensity"),
            ("jma intensity", "震度", "計測震度"),
            {**PLAIN, "jma": 1},
            in_words=_class_middle,
        )
    if wanted == "PGA":
        return Column("value", "PGA", ("最大加速度",), GAL_PER, needs_unit=True)
    return Column("value", "PGV", ("最大速度",), {"cm/s": 1.0, "kine": 1.0, "m/s": 100.0}, needs_unit=True)


def measures_in(file: File, period: float) -> list[str]:
    """Which of "intensity", "PGA", "PGV" and "Sa" at the period a table has. An Sa that names none is ANY_SA."""
    columns = {name: _value_column(name) for name in ("intensity", "PGA", "PGV")}
    columns |= {ANY_SA: replace(_value_column(period), names=("psa",)), "Sa": _value_column(period)}
    found = []
    for name, column in columns.items():
        with suppress(MissingColumnError):
            open_table(file, (LATITUDE, LONGITUDE, column))
            found.append(name)
    return found


def period_in(file: File) -> float | None:
    """That of the first column of a table that is headed as `Sa 0.5 (gal)` is."""
    try:
        open_table(file, (LATITUDE, LONGITUDE, Column("none", "no such column")))
    except MissingColumnError as error:
        named = (
            re.search(r"\bp?sa[ _]?(\d+\.?\d*)", name, re.IGNORECASE)
            for name in (error.question.found if error.question else ())
        )
        return next((float(found[1]) for found in named if found), None)
    return None


def joined(first: StationValues, second: StationValues) -> StationValues:
    """The stations of both. One that both name is taken from the first."""
    new = [k for k, name in enumerate(second.names) if name not in first.names]
    return StationValues(
        (*first.points, *(second.points[k] for k in new)),
        np.concatenate([first.values, second.values[new]]),
        np.concatenate([first.vs30, second.vs30[new]]),
        (*first.names, *(second.names[k] for k in new)),
        first.event,
    )


@public
def read_station_values(source: "Readable | pd.DataFrame", measure: str | float = "PGA") -> StationValues:
    """Read what stations recorded from a table.

    Args:
        source: A table with `Latitude`, `Longitude`, and one of `PGA (gal)`, `PGV (cm/s)`, `Sa (gal)` or `Intensity`.
            `Station` and `Vs30 (m/s)` are optional. An intensity may be a class such as 5弱 or 6+.
        measure: "PGA", "PGV", "intensity", or the period in s of `Sa`. It says which column is read.

    Returns:
        The stations' places and values.
    """
    value = _value_column(measure)
    columns = (LATITUDE, LONGITUDE, value, replace(STATION, required=False), replace(VS30, required=False))

    def station(row: Entry) -> tuple[Point, float, float, str]:
        if value.label == "Intensity":
            number("The intensity", row["value"], -3, 8)
        else:
            number(value.label, row["value"], above=0)
        vs30 = np.nan if row["vs30"] is None else number("Vs30", row["vs30"], 30, 5000, hint=message("Give it in m/s."))
        return (
            Point(row["lat"], row["lon"]),
            row["value"],
            vs30,
            row["station"] or message("Station {number}", number=row.number),
        )

    points, values, speeds, names = zip(*read_table(source, columns, station), strict=True)
    return StationValues(points, np.array(values), np.array(speeds), names, _title=measure_title(measure))
