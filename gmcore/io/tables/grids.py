"""Delimited text and workbooks as rows of text cells, however they were saved."""

import csv
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, time
from io import BytesIO
from typing import Any

from gmcore.errors import InputError, LimitError, UnknownFormatError
from gmcore.io.account import Ledger
from gmcore.io.sources import ARCHIVE_FAULTS, MAX_FILE_BYTES
from gmcore.io.text import half_width
from gmcore.language import message
from gmcore.record import MAX_SAMPLES

MAX_CELLS = 20_000_000
MAX_COLUMNS = 2000
MAX_ROWS = MAX_SAMPLES + 1000  # the longest record under a long header
_NUMERIC = re.compile(r"[-+]?(?:\d[\d.,' ]{0,40}|[.,]\d{1,40})(?:[eEdD][-+]?\d{1,3})?%?")
_COMMA_DECIMAL = re.compile(r"[-+]?\d{1,20},\d{1,30}(?:[eE][-+]?\d{1,3})?")
# Without a delimiter, quotes and brackets hold a cell together, and a unit stays with its name.
_SPACED_CELL = re.compile(r'"([^"]*)"|([(\[][^()\[\]]{0,40}[)\]]|[^\s(\[]+(?: ?[(\[][^()\[\]]{0,40}[)\]])?|\S+)')

ONLY_NUMBERS = re.compile(r"[-+ \d.eEdD]+")
_QUOTED_CELL = re.compile(r'(?<![^,;\t\n])"(?:[^"]|""){0,300}"(?![^,;\t\n])')

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, each with its number in the file. `sheet` names a workbook's sheet."""

    rows: list[Row]
    sheet: str | None = None
    delimiter: str = " "

    def line(self, cells: list[str]) -> str:
        """A row as one text again."""
        return self.delimiter.join(cells)


def is_numeric(cell: str) -> bool:
    """Whether a cell looks like a number in any of the usual spellings."""
    return _NUMERIC.fullmatch(cell) is not None


def is_comment(cells: list[str]) -> bool:
    """Whether a row begins with #, other than as a spreadsheet's error (#DIV/0!) or a number (#3) does."""
    return re.match(r"#(?![A-Z/0-9]+[!?]?$)", cells[0]) is not None


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK")


def read_grids(data: bytes, ledger: Ledger, max_rows: int = MAX_ROWS) -> list[Grid]:
    """The one grid of a text file, or those of a workbook's sheets."""
    if is_workbook(data):
        return _sheets(data, max_rows)
    check_extent(data, max_rows)
    return [text_grid(table_text(data, ledger))]


def table_text(data: bytes, ledger: Ledger) -> str:
    """The text of a file that is neither empty nor binary."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UnknownFormatError("it is an old Office file. Save it as xlsx or CSV.")
    text = ledger.text(data)
    if not text or text.isspace():
        raise InputError("the file is empty.")
    if "\x00" in text:
        raise UnknownFormatError("it is binary, and in none of the formats that gmcore reads.")
    return text


def line_end(data: bytes) -> bytes:
    return b"\n" if b"\n" in data[:100_000] else b"\r"


def filled_lines(data: bytes, start: int = 0) -> int:
    """The number of lines from `start` that are not empty, counted without a copy of the bytes."""
    end = line_end(data)
    empty = data.count(end + end, start) + data.count(b"\n\r\n", start)
    return data.count(end, start) - empty + int(not data.endswith(end))


def check_extent(data: bytes, max_rows: int = MAX_ROWS) -> None:
    """Refuse a text past a limit by its bytes, before the memory for its cells is spent."""
    if len(data) <= max_rows:
        return
    _check_rows(filled_lines(data), max_rows)
    if len(data) > MAX_CELLS:
        head = data[:100_000]
        if b"\n" not in head and b"\r" not in head:
            raise LimitError("it has more than the limit of {max_columns:,} columns.", max_columns=MAX_COLUMNS).at(
                message("row {number}", number=1)
            )
        delimiter = next((mark for mark in (b"\t", b";", b",") if mark in head[-5000:]), None)
        spaced = len(head.split()) * len(data) // len(head)
        _check_cells(data.count(delimiter) + filled_lines(data) if delimiter else spaced)


def _check_rows(count: int, max_rows: int) -> None:
    if count > max_rows:
        raise LimitError("it has more than the limit of {max_rows:,} rows.", max_rows=max_rows)


def text_grid(text: str, data_lines: slice | None = None, field_width: int | None = None) -> Grid:
    """The cells of a text. If only some of its lines hold data, those settle the delimiter.

    With a `field_width`, the lines that hold only numbers are cut into fields of so many characters.
    """
    lines = text.split("\n")
    if field_width:
        return Grid(tidy((number, _cut(line, field_width)) for number, line in enumerate(lines, 1)))
    if '"' in text and any(line.count('"') % 2 for line in lines):  # a cell with a line break, as a header may have
        lines = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), text).split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0], re.IGNORECASE):
        delimiter: str | None = declared[1]
        lines[0] = ""
    else:
        delimiter = _delimiter(lines[data_lines] if data_lines else lines)
    if delimiter is None:
        return Grid(tidy(enumerate(map(split_at_spaces, lines), 1)))
    rows = ((number, _split(line, delimiter, number)) for number, line in enumerate(lines, 1))
    return Grid(tidy(rows), delimiter=delimiter)


def _cut(line: str, width: int) -> list[str]:
    if ONLY_NUMBERS.fullmatch(line):
        fields = [line[first : first + width].strip() for first in range(0, len(line.rstrip()), width)]
        if not any(" " in field for field in fields):
            return fields
    return split_at_spaces(line)


def _check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise LimitError("the table has more than the limit of {max_cells:,} cells.", max_cells=MAX_CELLS)


def split_at_spaces(line: str) -> list[str]:
    if '"' in line or "(" in line or "[" in line:
        return [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
    return line.split()


def _split(line: str, delimiter: str, number: int) -> list[str]:
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except (csv.Error, ValueError) as error:
        raise InputError("{error}.", error=error).at(message("row {number}", number=number)) from None


def tidy(rows: Iterable[Row]) -> list[Row]:
    """Strip the cells, and drop empty rows, empty cells at a row's end, and empty columns at the left."""
    kept = []
    for number, raw in rows:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise LimitError("it has more than the limit of {max_columns:,} columns.", max_columns=MAX_COLUMNS).at(
                message("row {number}", number=number)
            )
        if cells:
            kept.append((number, cells))
    while kept and not any(cells[0] for _, cells in kept):
        kept = [(number, cells[1:]) for number, cells in kept]
    return kept


def _delimiter(lines: list[str]) -> str | None:
    """The delimiter of most rows of data, or None for spaces."""
    ends = lines if len(lines) < 400 else lines[:200] + lines[-200:]
    bare = [re.sub(r'"[^"]*"', "q", line[:5000]).strip(" ") for line in ends]
    filled = [line for line in bare if line.strip(",;\t ") and not line.startswith("#")]
    sample = [line for line in filled if re.search(r"\d|q", line)] or filled
    for delimiter in "\t;|":
        if any(2 * sum(delimiter in line.strip("\t") for line in part) > len(part) for part in (sample, filled)):
            return delimiter
    with_commas = [line for line in sample if "," in line]
    if 2 * len(with_commas) <= len(sample) and not any(line.endswith(",") for line in bare):
        return None if not with_commas or any(len(line.split()) > 1 for line in sample[-3:]) else _lone(filled)
    spaced = Counter(_spaced_decimals(line) for line in with_commas)
    return None if spaced[True] > spaced[False] else _lone(filled)


def _spaced_decimals(line: str) -> bool:
    """Whether a line such as `0,01 -1,5` is cells parted by spaces, with decimal commas."""
    cells = line.split()
    with_commas = [cell for cell in cells if "," in cell]
    return len(cells) > 1 and all(_COMMA_DECIMAL.fullmatch(cell) for cell in with_commas)


def _lone(lines: list[str]) -> str:
    """A comma, unless the lines are one column with decimal commas, for which a semicolon will do."""
    data = [line for line in lines if line[0] in "+-0123456789"]
    pairs = [line for line in data if "," in line]
    if not pairs or not all(_COMMA_DECIMAL.fullmatch(line) for line in pairs):
        return ","
    first = lines.index(data[0])
    if first and "," in lines[first - 1]:
        return ","
    if first or len(pairs) < len(data) or any(re.search(r"^-0,|,0\d", line) for line in pairs):
        return ";"
    raise InputError(
        "{pairs!r} may be one number with a decimal comma, or two columns. Add a header that names the columns.",
        pairs=pairs[0],
    )


def _shown(cell: Any) -> str:
    """A workbook's cell as text. One that is formatted as a percentage holds a hundredth of what it shows."""
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, int | float) and "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format or ""):
        return f"{100 * value:.12g}%"
    if isinstance(value, datetime) and value.time() == time.min and "h" not in cell.number_format.lower():
        return str(value.date())
    return half_width(str(value))


def _sheets(data: bytes, max_rows: int) -> list[Grid]:
    import openpyxl

    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(BytesIO(data)).infolist()) > MAX_FILE_BYTES:
            raise LimitError(
                "the workbook unpacks to more than the limit of {max_file_bytes:g} MB.",
                max_file_bytes=MAX_FILE_BYTES / 1000000.0,
            )
        grids, cells = [], 0
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which do not matter here
            for sheet in openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()
                rows = []
                for number, row in enumerate(sheet.iter_rows(), 1):
                    _check_cells(cells := cells + len(row) + 1)
                    if any(shown := list(map(_shown, row))):
                        rows.append((number, shown))
                        _check_rows(len(rows), max_rows)
                grids.append(Grid(tidy(rows), sheet.title))
    except InputError:
        raise
    except (*ARCHIVE_FAULTS, LookupError, SyntaxError, TypeError, AttributeError) as error:
        raise InputError("the workbook is cut short or damaged ({error}).", error=error) from None
    if not any(grid.rows for grid in grids):
        raise InputError("the workbook is empty.")
    return [grid for grid in grids if grid.rows]
