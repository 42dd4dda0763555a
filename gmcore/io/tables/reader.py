"""The one reader of users' tables: headers in English or Japanese, units in brackets, decimal commas."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from gmcore.errors import InputError, located
from gmcore.io.output import from_cell
from gmcore.io.sources import Source, as_file
from gmcore.io.tables.cells import Cells, Heading, simplified, with_units
from gmcore.io.tables.columns import Column
from gmcore.io.tables.grids import Grid, is_comment, is_numeric, read_grids, tidy
from gmcore.io.text import half_width
from gmcore.units import plain_unit

if TYPE_CHECKING:
    import pandas as pd


Entry = tuple[str, dict[str, Any]]


def read_table(source: "Source | pd.DataFrame", columns: Sequence[Column]) -> list[Entry]:
    """Each row as its place ("file, row 4") and its values by column key, with None for what is absent.

    The source is a text file, a workbook (its first sheet with the required columns) or a data frame.
    """
    if hasattr(source, "itertuples"):
        return _entries(_frame_grid(source), columns, "")
    file = as_file(source)
    with located(file.name):
        grids = read_grids(file.read())
        grid = next((grid for grid in grids if _find_header(grid, columns) is not None), grids[0])
        return _entries(grid, columns, f"{file.name}, ")


def _frame_grid(frame: Any) -> Grid:
    cells = frame.astype(object).where(frame.notna(), "").itertuples(index=False)
    rows = enumerate([frame.columns, *cells])
    return Grid(tidy((number, [half_width(str(cell)) for cell in row]) for number, row in rows))


def _find_header(grid: Grid, columns: Sequence[Column]) -> int | None:
    for index, (_, cells) in enumerate(grid.rows[:100]):
        if not _missing(cells, columns):
            return index
    return None


def _missing(cells: list[str], columns: Sequence[Column]) -> list[Column]:
    headings = [Heading.of(cell) for cell in cells]
    return [column for column in columns if column.required and not any(map(column.answers_to, headings))]


def _entries(grid: Grid, columns: Sequence[Column], prefix: str) -> list[Entry]:
    top = _find_header(grid, columns)
    if top is None:
        absent = min((_missing(cells, columns) for _, cells in grid.rows[:100]), key=len, default=columns)
        wanted = ", ".join(column.header for column in columns if column.required)
        raise InputError(f"no column is headed {absent[0].label!r}. The header row needs: {wanted}.")
    header, rows = grid.rows[top][1], [row for row in grid.rows[top + 1 :] if not is_comment(row[1])]
    known = [plain_unit(unit) for column in columns for unit in column.units or ()]
    headings = with_units(header, rows[0][1], known) if rows else None
    cells = Cells([row for row in (rows[1:] if headings else rows) if row[1] != header])
    headings = headings or [Heading.of(cell) for cell in header]
    if not cells.rows:
        raise InputError("the table has no rows.")
    for number, row in cells.rows:
        if len(row) > len(header) and is_numeric(row[-1]):
            raise InputError(f"row {number}: it has {len(row)} cells, but the header has {len(header)}.")
    values = {column.key: _values(cells, headings, column) for column in columns}
    return [
        (f"{prefix}row {number}", {key: column[index] for key, column in values.items()})
        for index, (number, _) in enumerate(cells.rows)
    ]


def _values(cells: Cells, headings: list[Heading], column: Column) -> list[Any]:
    found = [index for index, heading in enumerate(headings) if column.answers_to(heading)]
    if len(found) > 1:
        names = " and ".join(repr(headings[index].name) for index in found)
        raise InputError(f"the columns {names} both give {column.label}. Keep one.")
    if not found:
        return [None] * len(cells.rows)
    text = cells.text(found[0])
    if column.required and not column.blanks and "" in text:
        raise InputError(f"row {cells.rows[text.index('')][0]}: {column.label} is missing.")
    if column.with_unit:
        return [(cell, headings[found[0]].unit) for cell in text]
    if column.units is None:
        return [from_cell(cell) or None for cell in text]
    unit = headings[found[0]].unit
    factors = {plain_unit(name): factor for name, factor in column.units.items()}
    if (unit is None and column.needs_unit) or (unit is not None and unit not in factors):
        accepted = ", ".join(name for name in column.units if name.strip("-")) or "none"
        problem = f"is in {unit!r}" if unit else "has no unit in brackets"
        raise InputError(f"{column.label} {problem}. The units accepted are: {accepted}.")
    words = [column.words.get(simplified(cell) or cell) for cell in text]
    percent = [cell.endswith("%") and "%" in factors for cell in text]
    spelled = [
        (number, ["" if word is not None else cell.rstrip("% ") if sign else cell, *row])
        for (number, row), cell, word, sign in zip(cells.rows, text, words, percent, strict=True)
    ]
    values = Cells(spelled).numbers(0, column.label) * np.where(percent, 0.01, factors[unit] if unit else 1.0)
    return [word if np.isnan(value) else float(value) for word, value in zip(words, values, strict=True)]
