"""What gmcore writes of a record's origin: a line in another format's header, or the comment rows of its own CSV.

Those have one row for each fact, and one cell for each record.
"""

import re
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

from gmcore.cautions import joined, parted
from gmcore.errors import InputError
from gmcore.io.output import check_format, from_cell
from gmcore.record import Event, Record, Station

FORMAT = 2  # version 1 lacks the row of cautions
_MARK = "# gmcore records"


def _number(text: str) -> float:
    return float(text.replace(",", "."))


_FACTS: dict[str, Callable[[str], Any]] = {
    "cautions": parted,
    "name": str,
    "history": lambda text: tuple(text.split(" | ")),
    "dt": _number,
    "component": str,
    "azimuth": _number,
    "within": lambda text: text.lower() == "true",
    "start": datetime.fromisoformat,
    **dict.fromkeys(("station.code", "station.instrument"), str),
    **dict.fromkeys(("station.lat", "station.lon", "station.sensor_depth", "station.elevation"), _number),
    "event.time": datetime.fromisoformat,
    **dict.fromkeys(("event.lat", "event.lon", "event.depth", "event.magnitude"), _number),
    **dict.fromkeys(("event.scale", "event.name"), str),
}


def _fact(record: Record, key: str) -> object:
    owner, _, name = key.rpartition(".")
    value = getattr(getattr(record, owner) if owner else record, name, None)
    if isinstance(value, tuple):
        value = joined(value)
    if isinstance(value, str):
        return " ".join(value.split()) or None
    return value.isoformat() if isinstance(value, datetime) else value


def write(records: Sequence[Record]) -> list[list[object]]:
    rows = [[f"# {key}", *(_fact(record, key) for record in records)] for key in _FACTS]
    return [[_MARK, f"format {FORMAT}"], *(row for row in rows if any(cell is not None for cell in row[1:]))]


def parse(rows: list[list[str]]) -> list[dict[str, Any]]:
    """Each record's arguments for `Record`; none if the rows are not gmcore's."""
    mark = next((row for row in rows if row[0].lower() == _MARK), None)
    if mark is None:
        return []
    version = re.fullmatch(r"format (\d{1,6})", mark[-1].lower())
    check_format(int(version[1]) if version else None, FORMAT)
    facts = {key: row[1:] for row in rows if (key := row[0].lower().removeprefix("# ")) in _FACTS}
    origins = []
    for index in range(len(facts.get("dt", ()))):
        parts: dict[str, dict[str, Any]] = {"": {}, "station": {}, "event": {}}
        for key, cells in facts.items():
            if index < len(cells) and cells[index]:
                owner, _, name = key.rpartition(".")
                try:
                    parts[owner][name] = _FACTS[key](from_cell(cells[index]))
                except ValueError:
                    raise InputError(f"its row '# {key}' holds {cells[index][:40]!r}, which cannot be read.") from None
        station = Station(**{"code": "", **parts["station"]}) if parts["station"] else None
        origins.append({**parts[""], "station": station, "event": Event(**parts["event"]) if parts["event"] else None})
    return origins


def provenance(record: Record) -> str:
    """The record's cautions and then how it was made, on one line."""
    return joined([*record.cautions, "; ".join([record.name or record.label, *record.history])])


def from_provenance(line: str) -> dict[str, Any]:
    """The arguments for `Record` that such a line gives back: its cautions and its history."""
    _name, *history = line.rpartition(" | ")[2].strip().split("; ")
    return {"cautions": parted(line), "history": tuple(history)}
