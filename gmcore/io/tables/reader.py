"""The one reader of users' tables: headers in English or Japanese, units in brackets, decimal commas."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, TypeVar

from gmcore.errors import InputError, LimitError, UnknownFormatError, located
from gmcore.io.account import Ledger, publish, rows_named
from gmcore.io.output import from_cell
from gmcore.io.sources import File, Readable, as_file, files_in
from gmcore.io.tables.cells import Cells, Heading
from gmcore.io.tables.columns import IMPERIAL, METRES, Column
from gmcore.io.tables.foreign import refuse_if_foreign
from gmcore.io.tables.grids import MAX_ROWS, Grid, is_comment, is_numeric, read_grids, tidy
from gmcore.io.tables.header import Header, MissingColumnError, Renaming, check_header, find_header
from gmcore.io.text import half_width
from gmcore.language import join, message, term, wording
from gmcore.units import plain_unit

if TYPE_CHECKING:
    import pandas as pd

Built = TypeVar("Built")
_FAULTS_LISTED = 30
_WITH_UNIT = re.compile(r"(.{0,40}?\d) ?([^\d\s.,+-].{0,10})")  # a cell such as 5% or 2.5 m
_NO_TEXT = {"n/a", "#n/a", "n.a.", "<na>", "null"}
_NO_NUMBER = {*_NO_TEXT, "na", "nan", "none", "nil", "n.d.", "nd", "-", "--", "–", "—"}
_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces"}
# Columns that only count or describe the rows.
_HARMLESS = {
    *("", "no", "number", "index", "unnamed0", "id", "layer", "layerno", "name", "note", "notes", "remark", "remarks"),
    *("comment", "comments", "description", "番号", "層", "層番号", "備考", "名前"),
}


@dataclass(frozen=True)
class Entry:
    """One row of a table. `entry[key]` is a column's value, or None where the cell or the column is absent.

    Attributes:
        values: By the columns' keys.
        texts: The cells as they are written, likewise.
        number: Its place among the rows of data, from 1.
        is_last: Whether it is the last of them.
        units: The unit that each column's header gives, or None.
        sheet: The workbook's sheet, if several are read.
    """

    values: dict[str, Any]
    texts: dict[str, str]
    number: int
    is_last: bool
    units: dict[str, str | None]
    sheet: str | None = None

    def __getitem__(self, key: str) -> Any:
        return self.values[key]


@dataclass(frozen=True)
class Table:
    """A table that is open, with its header found. `read_table` opens one and builds its rows in one call."""

    columns: Sequence[Column]
    sheets: dict[str | None, Header]
    ledger: Ledger

    def texts(self, key: str) -> list[str]:
        """A column's cells in the first sheet as they are written, which are empty if it is absent."""
        header = next(iter(self.sheets.values()))
        rows = _data_rows(header, self.ledger)
        return Cells(rows).text(header.places[key]) if key in header.places else [""] * len(rows)

    def build(self, build: Callable[[Entry], Built], item: str | None = None) -> list[Built]:
        """What `build` makes of each row. The faults of all the rows are refused together, naming each as an `item`."""
        built: list[Built] = []
        faults: list[InputError] = []
        for sheet, header in self.sheets.items():
            cells = Cells(_data_rows(header, self.ledger))
            units = {key: header.headings[at].unit for key, at in header.places.items()}
            for index, (number, row) in enumerate(cells.rows, 1):
                texts = {key: row[at] if at < len(row) else "" for key, at in header.places.items()}
                values, wrong = self._values(header, cells, texts)
                if len(row) > len(header.cells) and is_numeric(row[-1]):
                    wrong = [
                        message(
                            "it has {count} {count:cell|cells}, but the header has {total}.",
                            count=len(row),
                            total=len(header.cells),
                        )
                    ]
                if not wrong:
                    try:
                        built.append(build(Entry(values, texts, index, index == len(cells.rows), units, sheet)))
                    except LimitError:
                        with located(self.ledger.file):
                            raise
                    except InputError as error:
                        wrong = [wording(error)]
                faults += [_placed(fault, sheet, number, item, index) for fault in wrong]
        with located(self.ledger.file):
            _refuse(faults)
            if not built:
                raise InputError("the table has no rows.")
        publish(self.ledger.account())
        return built

    def _values(self, header: Header, cells: Cells, texts: dict[str, str]) -> tuple[dict[str, Any], list[str]]:
        """One row's values, and what is wrong with its cells."""
        values: dict[str, Any] = dict.fromkeys(column.key for column in self.columns)
        faults = []
        for column in self.columns:
            if column.key in texts:
                unit = header.headings[header.places[column.key]].unit
                try:
                    values[column.key] = _value(texts[column.key], unit, column, cells)
                except InputError as error:
                    faults.append(wording(error))
        return values, faults


def read_table(
    source: "Readable | pd.DataFrame", columns: Sequence[Column], build: Callable[[Entry], Built]
) -> list[Built]:
    """What `build` makes of each row of a text file, a workbook or a data frame."""
    return open_table(source, columns).build(build)


def open_table(
    source: "Readable | pd.DataFrame", columns: Sequence[Column], every_sheet: bool = False, max_rows: int = MAX_ROWS
) -> Table:
    """Find the header. Of a workbook, take the first sheet that has the required columns, or `every_sheet` that has."""
    if hasattr(source, "itertuples"):
        return _opened([_frame_grid(source)], columns, {}, Ledger("", format=message("data frame")), every_sheet)
    file = as_file(source)
    ledger = Ledger(file.name)
    members = files_in(file)
    with located(file.name):
        try:
            grids = _grids_of(members, ledger, max_rows)
            return _opened(grids, columns, file.headers, ledger, every_sheet)
        except (MissingColumnError, UnknownFormatError):
            for member in members[:1]:
                refuse_if_foreign(member.read())
            raise


def _grids_of(members: Sequence[File], ledger: Ledger, max_rows: int) -> list[Grid]:
    """Those of one file. The tables of an archive stand as the sheets of a workbook do."""
    if len(members) == 1:
        grids = read_grids(members[0].read(), ledger, max_rows)
        separator = _SEPARATORS.get(grids[0].delimiter, repr(grids[0].delimiter))
        ledger.format = (
            message("table in a workbook")
            if grids[0].sheet
            else message("table parted by {separator}", separator=term(separator))
        )
        return grids
    grids, ledger.format = [], message("tables in an archive")
    for member in members:
        try:
            found = read_grids(member.read(), ledger, max_rows)
        except LimitError:
            raise
        except InputError as refusal:
            ledger.pass_over(message("{name}, since {cause}", name=member.short_name, cause=refusal.cause))
        else:
            grids += [
                replace(grid, sheet=" ".join(filter(None, [member.name.removeprefix(f"{ledger.file}/"), grid.sheet])))
                for grid in found
            ]
    if not grids:
        raise InputError("the archive holds no table.")
    return grids


def _frame_grid(frame: Any) -> Grid:
    cells = frame.astype(object).where(frame.notna(), "").itertuples(index=False)
    rows = enumerate([frame.columns, *cells])
    return Grid(tidy((number, [half_width(str(cell)) for cell in row]) for number, row in rows))


def _opened(
    grids: list[Grid], columns: Sequence[Column], renaming: Renaming, ledger: Ledger, every_sheet: bool
) -> Table:
    headers = {grid.sheet: find_header(grid, columns, renaming) for grid in grids}
    fitting = [sheet for sheet, header in headers.items() if not header.missing(columns)] or [grids[0].sheet]
    used = fitting if every_sheet else fitting[:1]
    for sheet, header in headers.items():
        if sheet in used:
            ledger.question = header.question(columns)
            check_header(header, columns, renaming)
            _account_for(header, columns, renaming, ledger)
        else:
            ledger.leave_out(message("the sheet {sheet!r}", sheet=sheet))
    return Table(columns, {sheet if len(used) > 1 else None: headers[sheet] for sheet in used}, ledger)


def _unstated_units(header: Header, columns: Sequence[Column], ledger: Ledger) -> list[str]:
    """Keep the usual unit from being taken where the table's other columns are in feet or centimetres.

    A length without a unit is given that of the other lengths, aloud. For any other such column, a fault is returned.
    """
    present = [(column, header.places[column.key]) for column in columns if column.key in header.places]
    stated = [(column, unit) for column, at in present if column.units and (unit := header.headings[at].unit)]
    lengths = {unit for column, unit in stated if column.units == METRES and METRES.get(unit, 1) != 1}
    imperial = next((column for column, unit in stated if unit in IMPERIAL), None)
    faults = []
    for column, at in present:
        if header.headings[at].unit or not any(is_numeric(row[at]) for _, row in header.body if at < len(row)):
            continue
        if column.units == METRES and len(lengths) == 1:
            (unit,) = lengths
            header.headings[at] = Heading(header.headings[at].name, unit)
            ledger.warn(
                message(
                    "{label} has no unit, and is taken in {unit}, as the table's other lengths are.",
                    label=column.label,
                    unit=unit,
                )
            )
        elif imperial and IMPERIAL & column.factors.keys():
            faults.append(
                message(
                    "{label} has no unit, and {imperial_label} is not metric. Give its unit in brackets.",
                    label=column.label,
                    imperial_label=imperial.label,
                )
            )
    return faults


def _account_for(header: Header, columns: Sequence[Column], renaming: Renaming, ledger: Ledger) -> None:
    """Check the header's units, and note them and what is not used."""
    faults = _unstated_units(header, columns, ledger)
    for column in columns:
        if column.key not in header.places or not column.units:
            continue
        unit = header.headings[header.places[column.key]].unit
        if (unit is None and column.needs_unit) or not column.takes(unit):
            accepted = ", ".join(name for name in column.units if name.strip("-")) or message("none")
            problem = message("is in {unit!r}", unit=unit) if unit else message("has no unit in brackets")
            faults.append(
                message(
                    "{label} {problem}. The units accepted are: {accepted}.",
                    label=column.label,
                    problem=problem,
                    accepted=accepted,
                )
            )
        usual = next((name for name, factor in column.units.items() if factor == 1), "")
        if unit:
            ledger.units.append(message("{label} in {unit}, from its header", label=column.label, unit=unit))
        elif usual:
            ledger.units.append(
                message("{label} as a fraction, by default", label=column.label)
                if usual == "-"
                else message("{label} in {usual}, by default", label=column.label, usual=usual)
            )
    _refuse(list(map(InputError, faults)))

    if header.title:
        ledger.pass_over(
            message("{rows_named} above the table", rows_named=rows_named([number for number, _ in header.title]))
        )
    cells = Cells(header.body)
    for index in range(max([len(header.cells), *(len(row) for _, row in header.body)])):
        heading = header.headings[index] if index < len(header.headings) else Heading("")
        if index in header.places.values() or not any(cells.text(index)):
            continue
        cell = header.cells[index] if index < len(header.cells) else ""
        name = message("the column {cell!r}", cell=cell) if cell else message("column {index}", index=index + 1)
        is_a_label = heading.name or (
            index == 0 and not any(is_numeric(text) and "." in text for text in cells.text(0))
        )
        if (heading.key in _HARMLESS and is_a_label) or renaming.get(index + 1) == "":
            ledger.pass_over(name)
        else:
            ledger.leave_out(name, message("If it is meant, say which column it is."))


def _data_rows(header: Header, ledger: Ledger) -> list[tuple[int, list[str]]]:
    """The rows without comments, repeated headers and footnotes. A row such as `#2a, 5, 150` is no comment."""
    rows, skipped = [], []
    for number, row in header.body:
        if row == header.cells or (is_comment(row) and not (len(row) > 1 and any(map(is_numeric, row[1:])))):
            skipped.append(number)
        else:
            rows.append((number, row))
    if skipped:
        ledger.pass_over(message("comments or a repeated header in {rows_named}", rows_named=rows_named(skipped)))
    while len(rows) > 1 and len(rows[-1][1]) == 1 < len(header.places) and _is_sentence(rows[-1][1][0]):
        number, (footnote,) = rows.pop()
        ledger.leave_out(message("row {number} below the table, {footnote!r}", number=number, footnote=footnote[:40]))
    return rows


def _is_sentence(text: str) -> bool:
    return len(text.split()) > 2 or text.startswith(("*", "※", "注")) or ":" in text


def _value(text: str, unit: str | None, column: Column, cells: Cells) -> Any:
    if (column.blanks or not column.required) and text.lower() in (_NO_NUMBER if column.units else _NO_TEXT):
        text = ""
    if not text and column.required and not column.blanks:
        raise InputError("{label} is missing.", label=column.label)
    if column.with_unit:
        return text, unit
    if column.units is None or not text:
        return from_cell(text) or None
    if column.in_words and (value := column.in_words(from_cell(text))) is not None:
        return value
    own = _WITH_UNIT.fullmatch(text)
    if own and plain_unit(own[2]) in column.factors:
        text, unit = own[1], plain_unit(own[2])
    return cells.number(text, column.label) * (column.factors[unit] if unit else 1.0)


def _placed(fault: str, sheet: str | None, row: int, item: str | None, index: int) -> InputError:
    place = message("row {number}", number=row)
    if item:
        place = message("row {number} ({item} {index})", number=row, item=term(item), index=index)
    return InputError(fault).at(place).at(message("sheet {sheet}", sheet=sheet) if sheet else "")


def _refuse(faults: list[InputError]) -> None:
    if len(faults) == 1:
        raise faults[0]
    if faults:
        more = (
            [message("... and {count:,} more.", count=len(faults) - _FAULTS_LISTED)]
            if len(faults) > _FAULTS_LISTED
            else []
        )
        raise InputError(
            join(
                "\n",
                [message("it has {count:,} faults.", count=len(faults)), *map(wording, faults[:_FAULTS_LISTED]), *more],
            )
        )
