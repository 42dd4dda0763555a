"""What gmcore writes of a record's origin: a line in another format's header, or the comment rows of its own CSV.

Those have one row for each fact, and one cell for each record.
"""

import json
import re
from collections.abc import Callable, Sequence
from datetime import datetime
from typing import Any

from gmcore.cautions import joined, parted
from gmcore.errors import InputError
from gmcore.io.output import check_format, from_cell
from gmcore.io.released import coded, told_by
from gmcore.io.saved_text import as_data, from_data
from gmcore.language import Message, message
from gmcore.record import Event, Record, Station

FORMAT = 3  # version 2 tells a record's place only in its history, and version 1 also lacks the row of cautions
_MARK = "# gmcore records"
_LONGEST_CELL = 32_000  # characters that a spreadsheet keeps


def _number(text: str) -> float:
    return float(text.replace(",", "."))


def _pair(text: str) -> tuple[float, float]:
    low, high = map(_number, text.split(" to "))
    return low, high


def _messages(text: str) -> dict[str, str]:
    """The messages among a record's cautions, name and history, by their English."""
    saved = json.loads(text)
    if not (isinstance(saved, list) and all(isinstance(each, dict) for each in saved)):
        raise ValueError
    return {each: each for each in map(from_data, saved)}


_FACTS: dict[str, Callable[[str], Any]] = {
    "cautions": lambda text: coded(parted(text)),
    "name": str,
    "history": lambda text: tuple(text.split(" | ")),
    "dt": _number,
    "component": str,
    "azimuth": _number,
    **dict.fromkeys(("within", "computed", "uncorrected", "stands_in"), lambda text: text.lower() == "true"),
    "place": str,
    "rock": _pair,
    "at_rest_below": _number,
    "start": datetime.fromisoformat,
    **dict.fromkeys(("station.code", "station.instrument"), str),
    **dict.fromkeys(("station.lat", "station.lon", "station.sensor_depth", "station.elevation"), _number),
    "event.time": datetime.fromisoformat,
    **dict.fromkeys(("event.lat", "event.lon", "event.depth", "event.magnitude"), _number),
    **dict.fromkeys(("event.scale", "event.name"), str),
    "messages": _messages,
}


def _fact(record: Record, key: str) -> object:
    if key == "messages":
        saved = [
            as_data(each) for each in (*record.cautions, record.name, *record.history) if isinstance(each, Message)
        ]
        text = json.dumps(saved, separators=(",", ":"))
        return text if saved and len(text) < _LONGEST_CELL else None
    if key == "rock":
        return record.rock and "{!r} to {!r}".format(*map(float, record.rock))
    if key in ("computed", "uncorrected", "stands_in"):
        return getattr(record, key) or None
    owner, _, name = key.rpartition(".")
    value = getattr(getattr(record, owner) if owner else record, name, None)
    if isinstance(value, tuple):
        value = joined(value)
    if isinstance(value, str):
        return " ".join(value.split()) or None
    return value.isoformat() if isinstance(value, datetime) else value


def write(records: Sequence[Record]) -> list[list[object]]:
    rows = [[f"# {key}", *(_fact(record, key) for record in records)] for key in _FACTS]
    return [
        [_MARK, message("format {format}", format=FORMAT)],
        *(row for row in rows if any(cell is not None for cell in row[1:])),
    ]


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
                except (ValueError, RecursionError):
                    raise InputError(
                        "its row '# {key}' holds {cells!r}, which cannot be read.", key=key, cells=cells[index][:40]
                    ) from None
        station = Station(**{"code": "", **parts["station"]}) if parts["station"] else None
        own = _with_messages(parts[""])
        if version and int(version[1]) < 3:
            own |= told_by(own.get("history", ()))
        origins.append({**own, "station": station, "event": Event(**parts["event"]) if parts["event"] else None})
    return origins


def _with_messages(own: dict[str, Any]) -> dict[str, Any]:
    known = own.pop("messages", {})
    for key in own.keys() & {"cautions", "history"}:
        own[key] = tuple(known.get(text, text) for text in own[key])
    return own | {"name": known[own["name"]]} if own.get("name") in known else own


def provenance(record: Record) -> str:
    """The record's cautions and then how it was made, on one line."""
    return joined([*record.cautions, "; ".join([record.name or record.label, *record.history])])


def from_provenance(line: str) -> dict[str, Any]:
    """The arguments for `Record` that such a line gives back: its cautions, its history, and what that tells."""
    _name, *history = line.rpartition(" | ")[2].strip().split("; ")
    return {"cautions": coded(parted(line)), "history": tuple(history), **told_by(history)}
