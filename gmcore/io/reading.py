"""`read`: from any files, folders and archives to their records."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from gmcore.errors import InputError, MissingScaleError, UnknownFormatError, tell
from gmcore.io.account import publish
from gmcore.io.choices import Choices
from gmcore.io.in_memory import taken
from gmcore.io.parsing import Outcome, parse
from gmcore.io.sources import walk
from gmcore.language import join, message, sentences, wording
from gmcore.public import public
from gmcore.record import Record
from gmcore.signal.collection import Records

_RECORD_SUFFIX = re.compile(r"\.((ns|ew|ud)[12]?|at2|asc|v2[ac]?|smc|mseed|sac)$", re.IGNORECASE)
_UNCLEAR = (UnknownFormatError, MissingScaleError)
_SAME_START = 120.0  # s


def scan(sources: Iterable[Any], given: Choices) -> Iterator[Outcome]:
    """The outcome of each file in the sources, one at a time."""
    for source in sources:
        if outcome := taken(source, given):
            yield outcome
        elif isinstance(source, list | tuple | set | Iterator) and not hasattr(source, "read"):
            yield from scan(sorted(source) if isinstance(source, set) else source, given)
        else:
            yield from (parse(file, given) for file in walk([source]))


@public
def read(
    *sources: Any,
    unit: str | None = None,
    dt: float | None = None,
    layout: str | None = None,
    first_line: int | None = None,
    last_line: int | None = None,
    field_width: int | None = None,
    use_columns: Sequence[int] | None = None,
) -> Records:
    """Read the records in files, folders, archives and open files. Each format is recognised by its content.

    Whatever is left unused or assumed and could matter gives an InputWarning, and `gm.io.accounts` tells the rest. In a
    folder or an archive, plots, spectra and velocity files are passed over, and so is an uncorrected record beside its
    corrected one; a file of an unknown kind is left out with a warning. Any other fault raises InputError.

    Args:
        sources: Paths, patterns such as "data/*.NS", open files, ObsPy's Streams or Traces, DataFrames, or lists of
            those. A folder is walked, and a zip, tar or gz archive is opened in memory. A DataFrame is read as its CSV
            file would be, with its index if that is more than a count.
        unit: "gal", "g", "m/s2" or the like, only for files that do not state their own.
        dt: The time step in s, only for files that do not state their own.
        layout: For text in none of the known formats: "columns" for a channel in each column, "wrapped" for one series
            that runs along the rows, or "pairs" for pairs of time and value. By default the numbers tell.
        first_line: The line, counted from 1, on which the samples of such a text begin.
        last_line: The line on which they end.
        field_width: The characters in each of its numbers, for fields that may touch: 7 for Fortran's 10F7.2.
        use_columns: The numbers, from 1, of its columns that hold acceleration.

    Returns:
        A list with a record for each channel, in gal. Its `table()` gives their peaks.
    """
    columns = () if use_columns is None else tuple(np.ravel(use_columns).tolist())
    given = Choices(unit, dt, layout, first_line, last_line, field_width, columns or None)
    outcomes: list[Outcome] = []
    for outcome in scan(sources, given):
        file, error = outcome.file, outcome.error
        stranger = isinstance(error, _UNCLEAR) and not file.chosen and not _RECORD_SUFFIX.search(file.name)
        if error and not (stranger or outcome.is_companion):
            raise error
        outcomes.append(replace(outcome, file=replace(file, content=b"")))
    outcomes = without_uncorrected_twins(outcomes)
    records = [record for outcome in outcomes for record in outcome.records]
    unscaled = [outcome.error for outcome in outcomes if isinstance(outcome.error, MissingScaleError)]
    if unscaled and all(outcome.is_plain for outcome in outcomes if outcome.records):
        raise unscaled[0]  # only beside an agency's files is it likelier to be a list of stations than a record
    if not records:
        names = join(", ", (str(getattr(source, "name", source))[:200] for source in sources)) or message("nothing")
        cause = wording(outcomes[0].error) if outcomes else ""
        raise InputError(sentences(message("No record was found in {names}.", names=names), cause))
    for outcome in outcomes:
        publish(outcome.account)
        if outcome.error and not outcome.is_companion:
            tell(message("Left out {error}", error=outcome.error))
    return Records(with_sensor_depths(records))


@dataclass(frozen=True, slots=True)
class Channel:
    """What tells whether two records are one channel's, before and after correction."""

    name: tuple[str, str | None]
    start: float | None
    is_uncorrected: bool

    @classmethod
    def of(cls, record: Record) -> "Channel":
        name = record.station.code if record.station else "", record.component
        return cls(name, record.start.timestamp() if record.start else None, record.uncorrected)

    def began_with(self, other: "Channel") -> bool:
        return self.start is None or other.start is None or abs(self.start - other.start) < _SAME_START


def uncorrected_twins(files: Sequence[Sequence[Channel]]) -> set[int]:
    """The indices of the files whose channels are all uncorrected, and all there corrected too."""
    raw = [index for index, channels in enumerate(files) if channels and all(each.is_uncorrected for each in channels)]
    corrected = defaultdict(list)
    for channels in files if raw else ():
        for each in channels:
            if not each.is_uncorrected:
                corrected[each.name].append(each)
    return {index for index in raw if all(any(map(each.began_with, corrected[each.name])) for each in files[index])}


def without_uncorrected_twins(outcomes: list[Outcome]) -> list[Outcome]:
    """The outcomes, without the records of such files where they only lay in a folder or an archive."""
    twins = uncorrected_twins([list(map(Channel.of, outcome.records)) for outcome in outcomes])
    kept = list(outcomes)
    for index in twins:
        outcome = outcomes[index]
        if not outcome.file.chosen:
            unused = (message("all of it: the same channels are there corrected"),)
            kept[index] = replace(outcome, records=[], account=replace(outcome.account, unused=unused))
    return kept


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
