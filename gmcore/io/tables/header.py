"""Finding a table's header, and which of its cells is which column."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gmcore.errors import InputError
from gmcore.io.choices import Question
from gmcore.io.tables.cells import Heading, simplified, with_units
from gmcore.io.tables.columns import Column
from gmcore.io.tables.grids import Grid, Row, is_comment, is_numeric, split_at_spaces
from gmcore.language import join, message

_ROWS_SEARCHED = 100
_COMMENT_MARKS = ("#", "##", "%", "//", "!", ";")
Renaming = Mapping[str | int, str]


class MissingColumnError(InputError):
    """A table that lacks a required column, which the user may then point out."""

    def __init__(self, message: str, question: Question | None = None) -> None:
        super().__init__(message)
        self.question = question


@dataclass(frozen=True)
class Header:
    """A table split at its header.

    Attributes:
        title: The rows above the header.
        cells: The header as the file has it, or the columns' numbers where it has none.
        headings: Each column's name and unit.
        places: For the key of each column that is present, its index in `headings`.
        body: The rows below the header.
    """

    title: list[Row]
    cells: list[str]
    headings: list[Heading]
    places: dict[str, int]
    body: list[Row]

    def missing(self, columns: Sequence[Column]) -> list[Column]:
        return [column for column in columns if column.required and column.key not in self.places]

    def question(self, columns: Sequence[Column]) -> Question:
        names = (cell or message("column {index}", index=index) for index, cell in enumerate(self.cells, 1))
        needed = tuple(column.key for column in columns if column.required)
        return Question({column.key: column.header for column in columns}, needed, tuple(names), self.places)


def find_header(grid: Grid, columns: Sequence[Column], renaming: Renaming) -> Header:
    """The first row that names all the required columns, or else the row that is likeliest to be the header."""
    first_data = next((index for index, (_, cells) in enumerate(grid.rows) if _is_data(cells)), len(grid.rows))
    if any(isinstance(name, int) for name in renaming):  # numbers would make a header of any row
        return _likeliest(grid, first_data, columns, renaming)
    best = None
    for index in range(min(len(grid.rows), _ROWS_SEARCHED)):
        header = _header_at(grid, index, columns, renaming)
        if not header.missing(columns):
            return header
        if header.places and index < first_data and (best is None or len(header.places) > len(best.places)):
            best = header
    return best or _likeliest(grid, first_data, columns, renaming)


def _is_data(cells: list[str]) -> bool:
    return 2 * sum(map(is_numeric, cells)) >= max(len(cells), 2)


def _likeliest(grid: Grid, first_data: int, columns: Sequence[Column], renaming: Renaming) -> Header:
    """The row above the data, or above their units, as the header. Where there is none, the columns have numbers."""
    rows = grid.rows
    first_data = first_data if first_data < len(rows) else min(1, len(rows))
    width = max((len(cells) for _, cells in rows[first_data : first_data + 20]), default=0)
    for index in (first_data - 2, first_data - 1):
        if index >= 0:
            header = _header_at(grid, index, columns, renaming)
            if len(header.cells) >= width and len(header.body) == len(rows) - first_data:
                return header
    headings, places = _matched([""] * width, [Heading("")] * width, columns, renaming)
    return Header(rows[:first_data], [""] * width, headings, places, rows[first_data:])


def _only_marks_a_comment(cells: list[str], body: list[Row], delimiter: str) -> bool:
    """Whether a header's first cell, such as "#", heads no column. It does head one of row numbers."""
    if len(cells) < 2 or cells[0] not in _COMMENT_MARKS:
        return False
    rows = [row for _, row in body[:_ROWS_SEARCHED] if not is_comment(row) and row[0] not in _COMMENT_MARKS]
    if not rows or max(map(len, rows)) >= len(cells):
        return False
    counts_rows = [row[0] for row in rows] in ([str(k + first) for k in range(len(rows))] for first in (0, 1))
    return delimiter == " " or not counts_rows  # a row that is not parted by spaces may end in empty cells


def _header_at(grid: Grid, index: int, columns: Sequence[Column], renaming: Renaming) -> Header:
    cells, body = grid.rows[index][1], grid.rows[index + 1 :]
    if len(cells) == 1 and body and len(body[0][1]) > 1:  # a header parted by spaces, over rows that are not
        cells = split_at_spaces(cells[0])
    if _only_marks_a_comment(cells, body, grid.delimiter):
        cells = cells[1:]
        body = [
            (number, row[1:] if k == 0 and row[0] in _COMMENT_MARKS else row) for k, (number, row) in enumerate(body)
        ]
    known = [unit for column in columns for unit in column.factors]
    headings = with_units(cells, body[0][1], known) if body else None
    if headings:
        body = body[1:]
    headings, places = _matched(cells, headings or [Heading.of(cell) for cell in cells], columns, renaming)
    return Header(grid.rows[:index], cells, headings, places, body)


def _matched(
    cells: list[str], headings: list[Heading], columns: Sequence[Column], renaming: Renaming
) -> tuple[list[Heading], dict[str, int]]:
    """The headings as the columns read them, and each column's place. What the user has named comes first."""
    new_names = {name if isinstance(name, int) else simplified(name): new for name, new in renaming.items()}
    headings, named = list(headings), set()
    for index, (cell, own) in enumerate(zip(cells, headings, strict=True)):
        for name in (index + 1, simplified(cell), own.key):
            if name in new_names:
                new = Heading.of(new_names[name])
                headings[index] = Heading(new.name, own.unit or new.unit)
                named.add(index)
                break

    answering = {}
    for index, heading in enumerate(headings):
        readings = [(column, each) for column in columns if (each := column.reading_of(heading))]
        if readings:
            answering[index] = [(column, each) for column, each in readings if column.takes(each.unit)] or readings

    # A header that could be either of two columns, such as h, takes whichever the others leave.
    places: dict[str, int] = {}
    for index in sorted(answering, key=lambda index: (index not in named, len(answering[index]))):
        free = [(column, each) for column, each in answering[index] if column.key not in places]
        if free:
            column, headings[index] = free[0]
            places[column.key] = index
    return headings, places


def check_header(header: Header, columns: Sequence[Column], renaming: Renaming) -> None:
    """Refuse a header that lacks a required column, or that gives one twice without the user's word on it."""
    if absent := header.missing(columns):
        names = join(" or ", (repr(column.label) for column in absent))
        wanted = ", ".join(column.header for column in columns if column.required)
        found = ", ".join(filter(None, header.cells))[:200] or message("no header")
        raise MissingColumnError(
            message(
                "no column is headed {names}. The header row needs: {wanted}. It has: {found}. Say which column is "
                "which.",
                names=names,
                wanted=wanted,
                found=found,
            ),
            header.question(columns),
        )
    for index, heading in enumerate(header.headings):
        rival = next((column for column in columns if column.reading_of(heading)), None)
        if rival and index not in header.places.values() and not renaming:
            first = header.headings[header.places[rival.key]].name
            raise MissingColumnError(
                message(
                    "the columns {first!r} and {name!r} both give {label}. Keep one, or say which it is.",
                    first=first,
                    name=heading.name,
                    label=rival.label,
                ),
                header.question(columns),
            )
