"""Delimited text and workbooks as rows of text cells, however they were saved."""

import csv
import re
import warnings
import zipfile
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from io import BytesIO

from gmcore.errors import InputError, UnknownFormatError
from gmcore.io.sources import ARCHIVE_FAULTS, MAX_FILE_BYTES
from gmcore.io.text import decode, half_width
from gmcore.record import check_length

MAX_CELLS = 20_000_000
MAX_COLUMNS = 2000
_NUMERIC = re.compile(r"[-+]?(?:\d[\d.,' ]{0,40}|[.,]\d{1,40})(?:[eEdD][-+]?\d{1,3})?%?")
_COMMA_DECIMAL = re.compile(r"[-+]?\d{1,20},\d{1,30}(?:[eE][-+]?\d{1,3})?")
# Without a delimiter, quotes and brackets hold a cell together, and a unit stays with its name.
_SPACED_CELL = re.compile(r'"([^"]*)"|([(\[][^()\[\]]{0,40}[)\]]|[^\s(\[]+(?: ?[(\[][^()\[\]]{0,40}[)\]])?|\S+)')

_QUOTED_CELL = re.compile(r'(?<![^,;\t\n])"(?:[^"]|""){0,300}"(?![^,;\t\n])')

Row = tuple[int, list[str]]


@dataclass(frozen=True)
class Grid:
    """The rows that are not empty, each with its number in the file. `sheet` names a workbook's sheet."""

    rows: list[Row]
    sheet: str | None = None


def is_numeric(cell: str) -> bool:
    """Whether a cell looks like a number in any of the usual spellings."""
    return _NUMERIC.fullmatch(cell) is not None


def is_comment(cells: list[str]) -> bool:
    """Whether a row begins with #, other than as a spreadsheet's error (#DIV/0!) or a number (#3) does."""
    return re.match(r"#(?![A-Z/0-9]+[!?]?$)", cells[0]) is not None


def read_grids(data: bytes) -> list[Grid]:
    """The one grid of a text file, or those of a workbook's sheets."""
    if data.startswith(b"PK"):
        return _sheets(data)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise UnknownFormatError("it is an old Office file. Save it as xlsx or CSV.")
    text = decode(data)
    if not text.strip():
        raise InputError("the file is empty.")
    if "\x00" in text:
        raise UnknownFormatError("it is binary, and in none of the formats that gmcore reads.")
    return [text_grid(text)]


def text_grid(text: str) -> Grid:
    check_length(text.count("\n") - 1000)
    lines = text.split("\n")
    if '"' in text and any(line.count('"') % 2 for line in lines):  # a cell with a line break, as a header may have
        lines = _QUOTED_CELL.sub(lambda cell: cell[0].replace("\n", " "), text).split("\n")
    if declared := re.fullmatch(r'"?sep=(.)"?[,;\s]*', lines[0]):
        delimiter: str | None = declared[1]
        lines[0] = ""
    else:
        delimiter = _delimiter(lines)
    _check_cells(text.count(delimiter) if delimiter else len(text) // 8)
    if delimiter is None:
        return Grid(tidy(enumerate(map(_split_at_spaces, lines), 1)))
    return Grid(tidy((number, _split(line, delimiter, number)) for number, line in enumerate(lines, 1)))


def _check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise InputError(f"the table has more than the limit of {MAX_CELLS:,} cells.")


def _split_at_spaces(line: str) -> list[str]:
    if '"' in line or "(" in line or "[" in line:
        return [quoted or bare for quoted, bare in _SPACED_CELL.findall(line)]
    return line.split()


def _split(line: str, delimiter: str, number: int) -> list[str]:
    if '"' not in line:
        return line.split(delimiter)
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except (csv.Error, ValueError) as error:
        raise InputError(f"row {number}: {error}.") from None


def tidy(rows: Iterable[Row]) -> list[Row]:
    """Strip the cells, and drop empty rows, empty cells at a row's end, and empty columns at the left."""
    kept = []
    for number, raw in rows:
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"row {number}: it has more than the limit of {MAX_COLUMNS:,} columns.")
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
        f"{pairs[0]!r} may be one number with a decimal comma, or two columns. Add a header that names the columns."
    )


def _sheets(data: bytes) -> list[Grid]:
    import openpyxl

    try:
        if sum(entry.file_size for entry in zipfile.ZipFile(BytesIO(data)).infolist()) > MAX_FILE_BYTES:
            raise InputError(f"the workbook unpacks to more than the limit of {MAX_FILE_BYTES / 1e6:g} MB.")
        grids, cells = [], 0
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which do not matter here
            for sheet in openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()
                rows = []
                for number, row in enumerate(sheet.iter_rows(values_only=True), 1):
                    _check_cells(cells := cells + len(row) + 1)
                    rows.append((number, ["" if cell is None else half_width(str(cell)) for cell in row]))
                grids.append(Grid(tidy(rows), sheet.title))
    except InputError:
        raise
    except (*ARCHIVE_FAULTS, LookupError, SyntaxError, TypeError, AttributeError) as error:
        raise InputError(f"the workbook is cut short or damaged ({error}).") from None
    if not any(grid.rows for grid in grids):
        raise InputError("the workbook is empty.")
    return [grid for grid in grids if grid.rows]
