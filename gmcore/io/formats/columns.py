"""Records as plain columns in CSV, text or a workbook, and gmcore's own CSV, which adds their origin."""

import re
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from itertools import zip_longest

import numpy as np

from gmcore.errors import Array, InputError, MissingScaleError, NotARecordError, UnknownFormatError, located
from gmcore.io.formats import origin
from gmcore.io.formats.channels import direction, polarity
from gmcore.io.output import csv_text
from gmcore.io.tables.cells import Cells, Heading, with_units
from gmcore.io.tables.grids import MAX_COLUMNS, Grid, Row, is_comment, is_numeric, read_grids, tidy
from gmcore.io.text import promised
from gmcore.record import Record
from gmcore.units import GAL_PER, gal_per, plain_unit

_SECONDS_PER = {"s": 1.0, "ms": 0.001}
_TIME = re.compile(r"t|times?(s|sec)?|secs?|seconds?|elapsed(time)?|(経過)?時間|時刻|秒")
_CLOCK = re.compile(rf"(?:{_TIME.pattern})$")
_NO_NUMBER = re.compile(r"[-+]?(nan|inf|infinity|n/?a|null|#[\w/]+[!?]?|)", re.IGNORECASE)
_INDEX = re.compile(r"no|n|i|index|sample|step|番号")
_ACCELERATION = re.compile(r"acc(el(eration)?)?|加速度", re.IGNORECASE)
_OTHER = re.compile(r"vel|disp|freq|period|strain|stress|fourier|psa|速度|変位|周期|振動数|周波数")


def parse(data: bytes, unit: str | None, dt: float | None) -> list[Record]:
    records: list[Record] = []
    refusals: list[InputError] = []
    grids = read_grids(data)
    for grid in grids:
        try:
            with located(f"sheet {grid.sheet}") if len(grids) > 1 else nullcontext():
                found = _records(grid, unit, dt)
        except (UnknownFormatError, NotARecordError) as refusal:
            refusals.append(refusal)
        else:
            records += [replace(record, name=grid.sheet) for record in found] if len(grids) > 1 else found
    if not records:
        raise refusals[0]
    return records


def _is_data(cells: list[str]) -> bool:
    return is_numeric(cells[0]) or 2 * sum(map(is_numeric, cells)) > len(cells) > 2 > len(cells[0])


def _is_spoilt(cells: list[str], width: int) -> bool:
    """Whether a row just above the data is data with a bad cell, which must not pass for a title."""
    if len(cells) != width or _TIME.fullmatch(Heading.of(cells[0]).key) or cells[0].startswith("# "):
        return False
    return all(is_numeric(cell) or _NO_NUMBER.fullmatch(cell) for cell in cells) or (
        width > 1 and all(map(is_numeric, cells[1:]))
    )


def _without_gaps(above: list[Row], rows: list[Row]) -> tuple[list[Row], list[Row]]:
    """Drop the columns that are empty, and any further table that stands to the right of one."""
    header = above[-1][1] if above else []
    gaps = [
        k
        for k, cell in enumerate(header)
        if not cell and not any(row[k : k + 1] != [""] and row[k:] for _, row in rows)
    ]
    if not gaps:
        return above, rows
    starts = [k for k in gaps if k and any(word.match(Heading.of(header[k + 1]).key) for word in (_OTHER, _CLOCK))]
    kept = [k for k in range(min(starts, default=MAX_COLUMNS)) if k not in gaps]
    above, rows = (
        tidy((number, [row[k] for k in kept[: len(row)] if k < len(row)]) for number, row in part)
        for part in (above, rows)
    )
    return above, rows


def _split(grid: Grid) -> tuple[list[Row], list[Row]]:
    """The rows above the data, and the data. A title may begin with a number, so data is two such rows."""
    rows = grid.rows
    for first in range(min(len(rows) - 1, 1000)):
        here, below = rows[first][1], rows[first + 1][1]
        if _is_data(here) and _is_data(below) and sum(map(is_numeric, here)) >= min(2, sum(map(is_numeric, below))):
            while first and _is_spoilt(rows[first - 1][1], len(here)):
                first -= 1
            data = [row for row in rows[first:] if not is_comment(row[1])]
            if sum(_is_data(cells) for _, cells in data[:100]) > 0.6 * len(data[:100]):
                return rows[:first], data
            break
    header = [Heading.of(cell) for cell in rows[0][1]] if rows else []
    if (
        len(header) > 2
        and len(rows) > 1
        and any(map(is_numeric, rows[1][1]))
        and not any(_TIME.fullmatch(h.key) or h.key in ("ns", "ew") for h in header)
    ):
        raise NotARecordError("it is a table, but not one of acceleration against time.")
    raise UnknownFormatError("it is in none of the formats that are known.")


def _headings(above: list[Row], width: int) -> list[Heading] | None:
    """The header: the last row above the data, or the last two if the second holds the units."""
    lines = [cells[1:] if cells[0] == "#" else cells for _, cells in above[-2:]]
    if (
        len(lines) == 2
        and len(lines[0]) >= width
        and (both := with_units(lines[0], lines[1], [*GAL_PER, *_SECONDS_PER]))
    ):
        return both
    if not lines or any("=" in cell for cell in lines[-1]):
        return None
    cells = [" ".join(lines[-1])] if width == 1 else lines[-1]
    headings = [_unit_from_name(Heading.of(cell)) for cell in cells]
    telling = any(_TIME.fullmatch(heading.key) or heading.unit in GAL_PER for heading in headings)
    return headings if len(cells) == width or (telling and len(cells) > 1) else None


def _unit_from_name(heading: Heading) -> Heading:
    """Accept `acc_gal` and `time s` as well as a unit in brackets."""
    parts = re.fullmatch(r"(?:(.*)[_ ])?(\S+?)", heading.name[:200])
    if heading.unit is None and parts:
        unit = plain_unit(parts[2])
        if unit in GAL_PER or (unit in _SECONDS_PER and _TIME.fullmatch((parts[1] or "").lower())):
            return Heading(parts[1] or "", unit)
    return heading


def _records(grid: Grid, unit: str | None, dt: float | None) -> list[Record]:
    above, rows = _without_gaps(*_split(grid))
    cells, width = Cells(rows), len(rows[0][1])
    headings = _headings(above, width)
    for number, row in rows:
        if len(row) > max(width, len(headings or ())):
            raise InputError(f"row {number}: it has {len(row)} cells, but the rows above have {width}.")
    origins = origin.parse([row for _, row in above])

    if headings is None:
        has_time = width > 1 and bool((np.diff(cells.numbers(0, "column 1")) >= 0).mean() > 0.98)
        if width > 3 and not has_time:
            return [_wrapped(cells, above, width, unit, dt)]
        headings = [Heading("time" if has_time and index == 0 else "") for index in range(width)]
    clock = next((index for index, heading in enumerate(headings) if _TIME.fullmatch(heading.key)), None)
    if clock is None and width > 1 and headings[0].unit in _SECONDS_PER and not _OTHER.search(headings[0].key):
        clock = 0
    chosen = _motion_columns(headings, clock)
    columns = [_samples(cells, index, headings[index], ragged=bool(origins)) for index in chosen]
    step = dt if clock is None else _time_step(cells, clock, headings[clock])
    units = [headings[index].unit or unit for index in chosen]
    _require(all(units), step)
    records = []
    for place, (index, acc, its_unit) in enumerate(zip(chosen, columns, units, strict=True)):
        name = _ACCELERATION.sub("", headings[index].name).strip(" _-") or ("" if len(chosen) == 1 else f"#{place + 1}")
        known = origins[place] if place < len(origins) else direction(name)
        records.append(Record(acc * gal_per(its_unit or "") * polarity(name), **{"dt": step, **known}))
    return records


def _require(has_unit: bool, dt: float | None) -> None:
    wanted = [what for what, known in (("unit (gal, g or m/s2)", has_unit), ("time step in s", dt)) if not known]
    if wanted:
        raise MissingScaleError(f"it does not state its {' or its '.join(wanted)}. Give that, and read it again.")


def _motion_columns(headings: list[Heading], clock: int | None) -> list[int]:
    rest = [index for index, heading in enumerate(headings) if index != clock and not _INDEX.fullmatch(heading.key)]
    spectrum = clock is None and _OTHER.search(_ACCELERATION.sub("", headings[0].key))
    motions = [index for index in rest if not _OTHER.search(_ACCELERATION.sub("", headings[index].key))]
    stated = [index for index in motions if headings[index].unit in GAL_PER]
    chosen = [index for index in motions if headings[index].unit is None]
    if stated:
        chosen = sorted(
            stated + [index for index in chosen if len(direction(headings[index].name)["component"] or "") == 2]
        )
    if spectrum or not chosen:
        found = ", ".join(f"{h.name} ({h.unit})" if h.unit else h.name for h in headings[:6])
        raise NotARecordError(f"none of its columns is acceleration against time. They are: {found[:200]}.")
    return chosen


def _samples(cells: Cells, column: int, heading: Heading, ragged: bool = False) -> Array:
    """A column without holes. In gmcore's own CSV, a shorter record ends in empty cells."""
    name = heading.name or f"column {column + 1}"
    values = cells.numbers(column, name)
    empty = np.isnan(values)
    if not empty.any():
        return values
    first = int(empty.argmax())
    if not ragged or not empty[first:].all():
        raise InputError(f"row {cells.rows[first][0]}: {name} is missing.")
    return values[:first]


def _time_step(cells: Cells, column: int, heading: Heading) -> float:
    """The step from the whole span, so that rounded times do not bias it. A gap is refused."""
    if heading.unit not in (None, *_SECONDS_PER):
        raise InputError(f"the time column is in {heading.unit!r}. Give it in s or ms.")
    times = _samples(cells, column, heading)
    steps, dt = np.diff(times), (times[-1] - times[0]) / (times.size - 1)
    if dt <= 0:
        raise InputError("the time column does not increase.")
    # Rounding moves a time by up to half of its last digit, and a step by up to a whole one.
    grain = next((10.0**-d for d in range(9) if np.allclose(times, times.round(d), rtol=0, atol=1e-10)), 0.0)
    usual = np.median(steps)
    rounded = min(grain, 2 * dt) if np.mean(np.abs(steps - usual) > 0.01 * dt) > 0.02 else 0.0
    allowed = 1.01 * rounded + 0.2 * dt
    jumps, drift = (np.abs(steps - (dt if rounded else usual)), np.abs(times - times[0] - dt * np.arange(times.size)))
    if max(jumps.max(), drift.max()) > allowed:
        row = int((jumps > allowed).argmax()) + 1 if jumps.max() > allowed else int(drift.argmax())
        raise InputError(
            f"row {cells.rows[row][0]}: time goes from {times[row - 1]:g} to {times[row]:g}, but the step is "
            f"{usual:g}. Samples must be evenly spaced, without a gap."
        )
    return float(f"{dt * _SECONDS_PER[heading.unit or 's']:.10g}")


def _wrapped(cells: Cells, above: list[Row], width: int, unit: str | None, dt: float | None) -> Record:
    """One series written several values to a line, as SHAKE takes it."""
    values = np.column_stack([cells.numbers(column, "a sample") for column in range(width)]).ravel()
    count = int(np.isfinite(values).sum())
    title = " ".join(cell for _, row in above for cell in row)
    stated = [int(found) for found in re.findall(r"\b\d{2,8}\b", title) if count - width <= int(found) <= count]
    if np.isnan(values[:count]).any() or not (stated or count < values.size):
        raise InputError(
            f"its {width} columns have no header, so they may be {width} channels or one series read along the "
            f"rows. Add a header that names the channels, or a title line with the number of samples ({count})."
        )
    _require(bool(unit), dt)
    return Record(promised(values[:count], max(stated, default=count)) * gal_per(unit or ""), dt or 0)


def write(records: Sequence[Record]) -> str:
    """Records of one time step side by side, under comment rows that say where each came from."""
    if any(abs(record.dt / records[0].dt - 1) > 1e-9 for record in records):
        raise InputError("Records with different time steps cannot share one CSV file. Write them as a zip.")
    longest = max(records, key=lambda record: record.acc.size)
    header = ["Time (s)", *(f"{record.component or 'Acceleration'} (gal)" for record in records)]
    columns = [[f"{time:.10g}" for time in longest.times.tolist()]]
    columns += [[f"{value:.9g}" for value in record.acc.tolist()] for record in records]
    lines = map(",".join, zip_longest(*columns, fillvalue=""))
    return csv_text([*origin.write(records), header]) + "\n".join([*lines, ""])
