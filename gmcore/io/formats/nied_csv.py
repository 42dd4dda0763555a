"""NIED's CSV download of K-NET and KiK-net: `#` lines with values below their names, then the time and the channels."""

from itertools import pairwise, takewhile

from gmcore.errors import InputError, NotARecordError, number
from gmcore.io.account import Ledger
from gmcore.io.formats.channels import direction
from gmcore.io.formats.knet import KIK_CHANNELS
from gmcore.io.formats.plain.times import time_step
from gmcore.io.tables.cells import Cells, Heading
from gmcore.io.tables.grids import text_grid
from gmcore.io.text import optional_number, to_time
from gmcore.language import message
from gmcore.record import Event, Record, Station, check_length
from gmcore.units import JST

NAME = "NIED's CSV"


def recognises(head: str) -> bool:
    return head[:20].lstrip('"').upper().startswith(("#K-NET CSV", "#KIK-NET CSV"))


def parse(text: str, ledger: Ledger) -> list[Record]:
    rows = text_grid(text).rows
    marked = [cells for _, cells in takewhile(lambda row: row[1][0].startswith("#"), rows)]
    header = [[cells[0][1:], *cells[1:]] if len(cells) > 1 else cells[0][1:].split(",") for cells in marked]
    facts = {Heading.of(names[0]).key: values for names, values in pairwise(header)}
    body = Cells(rows[len(header) :])
    headings = [Heading.of(cell) for cell in header[-1]] if header else []
    if len(body.rows) < 2 or len(headings) < 3 or not {"code", "samplingfrequency", "durationtime"} <= facts.keys():
        raise InputError("the file is cut short, or its header lacks the station, the sampling rate or the duration.")
    for row, cells in body.rows:
        if len(cells) != len(headings) or "" in cells:
            raise InputError("it has not a value for each of the header's {count} columns.", count=len(headings)).at(
                message("row {row}", row=row)
            )

    rate = number("The sampling rate", _numbers(facts["samplingfrequency"], 1)[0] or 0, above=0)
    promised = rate * (_numbers(facts["durationtime"], 1)[0] or 0)
    check_length(promised)
    if len(body.rows) < promised - 0.5:
        raise InputError(
            "the file is cut short: its header promises {promised:.0f} samples, but {count} follow.",
            promised=promised,
            count=len(body.rows),
        )
    time_step(body.numbers(1, "RelativeTime"), [row for row, _ in body.rows])  # refuses a gap

    first = body.rows[0][1][0].replace(",", ".")
    start = None
    if first.count(":") == 2 and "/" in first:
        start = to_time(first if "." in first else f"{first}.0", "%Y/%m/%d %H:%M:%S.%f", JST, message("The first time"))
    else:  # a spreadsheet has cut it short
        ledger.leave_out(message("the first time, {first!r}, which lacks its date or its seconds", first=first[:30]))
    channels = headings[2:]
    offsets = _numbers(facts.get(channels[0].key, []), len(channels))
    records = []
    for column, (heading, offset) in enumerate(zip(channels, offsets, strict=True), 2):
        if heading.unit is None:
            raise NotARecordError("its column {name!r} has no unit.", name=heading.name)
        values = body.numbers(column, heading.name)
        acc = (values - (values.mean() if offset is None else offset)) * ledger.gal_per(heading.unit)
        name, within = heading.name, heading.name in ("1", "2", "3")
        if name in tuple("123456"):
            name = KIK_CHANNELS[(int(name) - 1) % 3]
        station, event = _station(facts["code"], within), _event(facts.get("origintime"))
        records.append(
            Record(acc, 1 / rate, station=station, event=event, start=start, within=within, **direction(name))
        )
    return records


def _numbers(cells: list[str], count: int) -> list[float | None]:
    """The first `count` of a header line's values, with None for those that it lacks."""
    padded = [*cells, *[""] * count][:count]
    return [optional_number(cell.replace(",", "."), message("A value in the header")) for cell in padded]


def _station(cells: list[str], within: bool) -> Station:
    """KiK-net's files give two heights: the borehole sensor's, then the surface's."""
    lat, lon, lower, upper = _numbers(cells[1:], 4)
    if not within:
        return Station(cells[0], lat, lon, 0.0, lower if upper is None else upper)
    depth = round(upper - lower, 3) if lower is not None and upper is not None and upper > lower else None
    return Station(cells[0], lat, lon, depth, lower)


def _event(cells: list[str] | None) -> Event | None:
    if not cells or not cells[0][:4].isdecimal():
        return None
    lat, lon, depth, magnitude = _numbers(cells[1:], 4)
    pattern = "%Y/%m/%d %H:%M:%S" if cells[0].count(":") == 2 else "%Y/%m/%d %H:%M"
    return Event(
        to_time(cells[0], pattern, JST, "OriginTime"), lat, lon, depth, magnitude, "JMA" if magnitude else None
    )
