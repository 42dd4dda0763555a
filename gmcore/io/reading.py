"""`read`: from any source to records, with each format recognised by its content."""

import re
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from gmcore.errors import InputError, InputWarning, NotARecordError, UnknownFormatError, located, number
from gmcore.io.formats import READABLE, TEXT_FORMATS, columns, seismic
from gmcore.io.sources import File, Source, walk
from gmcore.io.text import decode
from gmcore.record import Record
from gmcore.units import gal_per

_COMPANIONS = {
    "a plot or a document": re.compile(
        rb"%!PS|%PDF|\x89PNG|GIF8|\xff\xd8\xff|gmcore motions|Verdict: |#[^\n]*\ngmcore = "
    ),
    "XML, HTML or JSON": re.compile(rb'(\xef\xbb\xbf)?\s*(<[?!a-zA-Z]|\{\s*"|\[\s*[\[{"])'),
}
_RECORD_SUFFIX = re.compile(r"\.((ns|ew|ud)[12]?|at2|asc|v2|smc|mseed|sac)$", re.IGNORECASE)


@dataclass(frozen=True)
class Outcome:
    """What came of one file: its records, or the refusal."""

    file: File
    records: list[Record]
    error: InputError | None = None

    @property
    def is_companion(self) -> bool:
        """A plot or a velocity file that came in a folder or an archive with the records: no fault."""
        return isinstance(self.error, NotARecordError) and not self.file.chosen


def check_scale(unit: str | None, dt: float | None) -> None:
    if unit is not None:
        gal_per(unit)
    if dt is not None:
        number("The time step", dt, 1e-6, 10, hint="Give it in s.")


def parse(file: File, unit: str | None = None, dt: float | None = None) -> Outcome:
    """Read one file that is not an archive. This returns a refusal instead of raising it."""
    name = re.split(r"[/\\]", file.name)[-1]
    try:
        with located(file.name):
            records = _parse(file.read(), name, unit, dt)
    except InputError as error:
        return Outcome(file, [], error.with_traceback(None))
    return Outcome(file, [replace(record, name=record.name or name) for record in records])


def _parse(data: bytes, name: str, unit: str | None, dt: float | None) -> list[Record]:
    if kind := seismic.recognise(data):
        return seismic.parse(data, kind, name, unit)
    head = decode(data[:4096]).lstrip("\n")
    for text_format in TEXT_FORMATS:
        if text_format.recognises(head):
            records: list[Record] = text_format.parse(decode(data).lstrip("\n"))
            return records
    for kind, mark in _COMPANIONS.items():
        if mark.match(data[:4096]):
            raise NotARecordError(f"it is {kind}, not a record.")
    try:
        return columns.parse(data, unit, dt)
    except UnknownFormatError as error:
        raise UnknownFormatError(f"{error} These are the formats that gmcore reads: {READABLE}.") from None


def scan(sources: Iterable[Source], unit: str | None = None, dt: float | None = None) -> Iterator[Outcome]:
    """The outcome of each file in the sources, one at a time."""
    check_scale(unit, dt)
    return (parse(file, unit, dt) for file in walk(sources))


def read(*sources: Source, unit: str | None = None, dt: float | None = None) -> list[Record]:
    """Read the records in files, folders, archives and open files. Each format is recognised by its content.

    In a folder or an archive, plots and velocity files are passed over, and a file of an unknown kind gives an
    InputWarning. Any other fault raises InputError.

    Args:
        sources: Paths or open files. A folder is walked, and a zip, tar or gz archive is opened in memory.
        unit: "gal", "g", "m/s2" or the like, only for files that do not state their own.
        dt: The time step in s, only for files that do not state their own.

    Returns:
        A record for each channel, in gal.
    """
    records: list[Record] = []
    passed: list[Outcome] = []
    for outcome in scan(sources, unit, dt):
        file, error = outcome.file, outcome.error
        stranger = isinstance(error, UnknownFormatError) and not file.chosen and not _RECORD_SUFFIX.search(file.name)
        if error and not (stranger or outcome.is_companion):
            raise error
        records += outcome.records
        passed += [replace(outcome, file=File(file.name, b"", False))] if error else []
    if not records:
        names = ", ".join(str(getattr(source, "name", source)) for source in sources) or "nothing"
        raise InputError(f"No record was found in {names}. {passed[0].error if passed else ''}".strip())
    for outcome in passed:
        if not outcome.is_companion:
            warnings.warn(f"Left out {outcome.error}", InputWarning, stacklevel=2)
    return with_sensor_depths(records)


def with_sensor_depths(records: list[Record]) -> list[Record]:
    """Give borehole sensors their depth. KiK-net states only heights, so it takes the surface's file too."""
    stations = [record.station for record in records if record.station and record.within is False]
    ground = {station.code: station.elevation for station in stations if station.elevation is not None}

    def completed(record: Record) -> Record:
        station = record.station
        if station is None or station.sensor_depth is not None or station.elevation is None:
            return record
        depth = round(ground.get(station.code, station.elevation) - station.elevation, 3)
        return replace(record, station=replace(station, sensor_depth=depth)) if depth > 0 else record

    return [completed(record) if record.within else record for record in records]
