"""The one reader of users' tables: headers in English or Japanese, units in brackets, decimal commas."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from gmcore.errors import Array, InputError, located
from gmcore.io.grids import Grid, Row, is_comment, is_numeric, read_grids, tidy
from gmcore.io.output import from_cell
from gmcore.io.sources import Source, as_file
from gmcore.io.text import half_width, to_number
from gmcore.units import plain_unit

if TYPE_CHECKING:
    import pandas as pd

_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:[.,' ]\d{3})+")


@dataclass(frozen=True)
class Heading:
    """A header cell, split into its name and the unit in its brackets."""

    name: str
    unit: str | None = None

    @classmethod
    def of(cls, cell: str) -> "Heading":
        units = _BRACKETS.findall(cell)
        name = _BRACKETS.sub(" ", cell).lstrip("#'").strip()
        return cls(name, plain_unit(units[-1]) or None if units else None)

    @property
    def key(self) -> str:
        return simplified(self.name)


def simplified(name: str) -> str:
    """A name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", half_width(name).lower())


@dataclass(frozen=True)
class Cells:
    """The rows of data under a header, and how their numbers are spelled."""

    rows: Sequence[Row]

    def text(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def numbers(self, column: int, name: str) -> Array:
        """A column as floats, with NaN for its empty cells."""
        cells = self.text(column)
        if self._decimal_mark != ",":
            try:
                values = np.array(cells, dtype=float)
                if (np.abs(values) < 1e60).all():
                    return values
            except ValueError:
                pass
        rows = zip(self.rows, cells, strict=True)
        return np.array([self._number(cell, f"row {row}: {name}") if cell else np.nan for (row, _), cell in rows])

    @cached_property
    def _decimal_mark(self) -> str | None:
        """The mark that most numbers show to be decimal. `1,234` and `1.234` show nothing."""
        step = max(1, len(self.rows) // 2000)
        cells = [cell for _, row in self.rows[::step] for cell in row[:50] if is_numeric(cell)]
        marks = [re.sub(r"[^.,]", "", cell)[-1:] for cell in cells if not _GROUPED.fullmatch(cell)]
        points, commas = marks.count("."), marks.count(",")
        return "," if commas > points else "." if points else None

    def _number(self, cell: str, name: str) -> float:
        mark = self._decimal_mark or "."
        other = "," if mark == "." else "."
        whole, _, rest = cell.partition(mark)
        if self._decimal_mark is None and "," in whole and _GROUPED.fullmatch(cell):
            raise InputError(f"{name} is {cell!r}: its comma may mark decimals or thousands. Write it without one.")
        if _GROUPED.fullmatch(whole):
            whole = re.sub(r"[.,' ]", "", whole)
        elif other in cell and is_numeric(cell):
            raise InputError(f"{name} is {cell!r}, but the rest of the table marks decimals with {mark!r}.")
        return to_number(f"{whole}.{rest}" if mark in cell else whole, name)


@dataclass(frozen=True)
class Column:
    """A column that a table may have. `label` and `names` are the headers that it answers to.

    `units` gives the factor from each accepted unit to the package's own, which is meant where the header
    names none, unless the column `needs_unit`. A column without `units` holds text.
    """

    key: str
    label: str
    names: tuple[str, ...] = ()
    units: Mapping[str, float] | None = None
    required: bool = True
    blanks: bool = False
    needs_unit: bool = False
    with_unit: bool = False  # for text: give each cell together with what its header has in brackets
    words: Mapping[str, float] = field(default_factory=dict)

    @property
    def header(self) -> str:
        """The header that gmcore itself writes."""
        unit = next(iter(self.units or ()), "")
        return f"{self.label} ({unit})" if unit else self.label

    def answers_to(self, heading: Heading) -> bool:
        return heading.key in {simplified(name) for name in (self.key, self.label, *self.names)}


PLAIN = {"": 1.0, "-": 1.0}
FRACTION = {**PLAIN, "%": 0.01}
METRES = {"m": 1.0, "cm": 0.01, "ft": 0.3048, "gl-m": 1.0}
KILOMETRES = {"km": 1.0, "m": 0.001}
DEGREES = dict.fromkeys(("°", "deg", "degree", "degrees", "度", "°n", "°e"), 1.0)
LATITUDE = Column("lat", "Latitude", ("緯度", "北緯"), DEGREES)
LONGITUDE = Column("lon", "Longitude", ("long", "lng", "経度", "東経"), DEGREES)
MAGNITUDE = Column("m", "Magnitude", ("mag", "mj", "mjma", "マグニチュード", "規模"), {**PLAIN, "jma": 1.0})
STATION = Column("station", "Station", ("code", "station code", "site", "観測点", "観測点コード"))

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


def with_units(cells: list[str], below: list[str], known: Sequence[str]) -> list[Heading] | None:
    """The headings, if the row `below` them holds only units: in brackets, or among the `known`."""
    units = [Heading.of(cell).unit if _BRACKETS.fullmatch(cell) else plain_unit(cell) for cell in below]
    if not all(unit in ("", "-", *known) or _BRACKETS.fullmatch(cell) for unit, cell in zip(units, below, strict=True)):
        return None
    units += [None] * len(cells)
    return [
        Heading(h.name, h.unit if unit in (None, "", "-") else unit)
        for h, unit in zip(map(Heading.of, cells), units, strict=False)
    ]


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
