"""One series that runs along the rows: wrapped values, as SHAKE takes them, or pairs of time and value."""

from dataclasses import replace

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.io import sense
from gmcore.io.account import Ledger
from gmcore.io.choices import COLUMNS, PAIRS, WRAPPED
from gmcore.io.formats.plain.block import Block
from gmcore.io.formats.plain.times import noted_step, rises, time_step
from gmcore.io.tables.cells import Cells
from gmcore.io.tables.grids import tidy
from gmcore.language import message
from gmcore.record import Record

_ROWS_TRIED = 3000
_SMOOTHER = 0.8  # how much smaller one way's steps must be than the other's to settle the matter


def _values(cells: Cells) -> Array:
    """Every number, row by row."""
    width = max(len(row) for _, row in cells.rows)
    table = np.column_stack([cells.numbers(column, message("a sample")) for column in range(width)])
    present = np.arange(width) < np.array([len(row) for _, row in cells.rows])[:, None]
    if (holes := np.isnan(table) & present).any():
        raise InputError("a sample is missing.").at(
            message("row {rows}", rows=cells.rows[int(holes.any(axis=1).argmax())][0])
        )
    return np.asarray(table[present])


def layout_of(block: Block, is_headed: bool) -> str | None:
    """The layout that the numbers themselves show, or None if they show none. `is_headed` speaks for columns."""
    width, rows = block.width, block.rows
    full = [row for row in rows[:_ROWS_TRIED] if len(row[1]) == width]
    if width == 1 or block.stamp or len(full) < 2 or any(len(row) != width for _, row in rows[:-1]):
        return COLUMNS
    try:
        table = _values(Cells(full)).reshape(-1, width)
    except InputError:  # the columns' reader names the cell
        return COLUMNS
    times = table[:, ::2].ravel()
    if width >= 4 and width % 2 == 0 and rises(times) and np.diff(times).all() and not rises(table.ravel()):
        return PAIRS
    if is_headed or (rises(table[:, 0]) and np.ptp(np.diff(table[:, 0])) < 2 * np.diff(table[:, 0]).mean()):
        return COLUMNS

    count = width * (len(rows) - 1) + len(rows[-1][1])
    if any(count - width < stated.value <= count for stated in block.states.counts):
        return WRAPPED
    along = max(np.abs(np.diff(table, axis=1)).mean(), np.abs(table[1:, 0] - table[:-1, -1]).mean())
    down = np.abs(np.diff(table, axis=0)).mean()
    if table.size >= 40 and along < _SMOOTHER * down:
        return WRAPPED
    if width <= 3 or (table.size >= 40 and down < _SMOOTHER * along and len(rows[-1][1]) == width):
        return COLUMNS
    titled = [cell for _, row in block.above for cell in row if cell.isdecimal() and len(cell) < 10]
    is_counted = any(count - width < int(cell) <= count for cell in titled)
    return WRAPPED if is_counted or len(rows[-1][1]) < width else None


def without_row_marks(block: Block) -> Block | None:
    """A wrapped series without the card number that ends each row or the time that begins it, if it has either."""
    rows = block.rows
    if block.width < 4 or len(rows) < 6:
        return None
    for mark, rest in ((-1, slice(None, -1)), (0, slice(1, None))):
        try:
            marks = Cells([(number, [row[mark]]) for number, row in rows[:-1][:_ROWS_TRIED]]).numbers(0, "")
        except InputError:
            continue
        if rises(marks) and np.ptp(np.diff(marks)) < 0.1 * np.diff(marks).mean():
            inner = replace(block, rows=tidy((number, row[rest]) for number, row in rows))
            return inner if layout_of(inner, False) == WRAPPED else None
    return None


def wrapped(block: Block, ledger: Ledger) -> Record:
    """Several values to a row. Zeros that pad the last row past a stated count are dropped."""
    ledger.format = message("one series, {width} values to a row", width=block.width)
    values = _values(block.cells)
    _check_rows_are_full(block, ledger)
    for count in block.states.counts:
        if values.size - 2 * block.width < count.value and not values[int(count.value) :].any():
            values = values[: int(count.value)]
    block.check_count(values.size, ledger)
    ledger.require(bool(block.states.units or block.states.others), bool(block.states.steps))
    return _record(values, block.step(ledger), block, ledger)


def pairs(block: Block, ledger: Ledger) -> Record:
    """Several pairs of time and value to a row."""
    ledger.format = message("one series, in pairs of time and value")
    if odd := [number for number, row in block.rows if len(row) % 2]:
        raise InputError("it has an odd number of cells, so they are not pairs of time and value.").at(
            message("row {odd}", odd=odd[0])
        )
    times, values = _values(block.cells).reshape(-1, 2).T
    rows = [number for number, row in block.rows for _ in row[::2]]
    while times.size > 2 and times[-1] == 0 == values[-1]:  # padding
        times, values = times[:-1], values[:-1]
    block.check_count(values.size, ledger)
    dt = noted_step(time_step(times, rows), message("the pairs' times"), block, ledger)
    return _record(values, dt, block, ledger)


def _check_rows_are_full(block: Block, ledger: Ledger) -> None:
    if uneven := [number for number, row in block.rows[:-1] if len(row) != block.width]:
        ledger.warn(
            message(
                "Row {uneven} has not the {width} values of the first row. Check that it holds samples.",
                uneven=uneven[0],
                width=block.width,
            )
        )


def _record(values: Array, dt: float, block: Block, ledger: Ledger) -> Record:
    factor = block.gal_per(ledger)
    return sense.sensible(Record(values * factor, dt), factor, bool(block.states.units), ledger)
