"""From a text or a workbook's sheets to records, in the layout that the user gives or that the numbers show."""

from dataclasses import replace

from gmcore.errors import InputError, NotARecordError, UnknownFormatError, located
from gmcore.io.account import Ledger, rows_named
from gmcore.io.choices import COLUMNS, PAIRS, WRAPPED
from gmcore.io.formats.plain import columns, headings, own, series
from gmcore.io.formats.plain.block import find_block, touching_width
from gmcore.io.output import VERDICT_SHEET
from gmcore.io.tables.grids import Grid, read_grids, text_grid
from gmcore.language import message
from gmcore.record import Record


def parse_text(text: str, ledger: Ledger) -> list[Record]:
    given = ledger.given
    data_lines = slice(given.first_line - 1, given.last_line) if given.first_line else None
    width = given.field_width or touching_width(text)
    records = _records(text_grid(text, data_lines, width), ledger)
    if width:
        ledger.format += message(", in fields {width} wide", width=width)
    return records


def parse_workbook(data: bytes, ledger: Ledger) -> list[Record]:
    """The records of every sheet that has some, each named after its sheet if there are several."""
    grids = read_grids(data, ledger)
    if grids and grids[0].sheet == VERDICT_SHEET:
        raise NotARecordError("it is {kind}, not a record.", kind=message("the tables of a report"))
    records: list[Record] = []
    refusals: list[InputError] = []
    for grid in grids:
        try:
            with located(message("sheet {sheet}", sheet=grid.sheet) if len(grids) > 1 else ""):
                found = _records(grid, ledger)
        except (UnknownFormatError, NotARecordError) as refusal:
            refusals.append(refusal)
            ledger.leave_out(
                message("the sheet {sheet!r}", sheet=grid.sheet), message("It holds no acceleration against time.")
            )
        else:
            records += [replace(record, name=grid.sheet) for record in found] if len(grids) > 1 else found
    if not records:
        raise refusals[0]
    ledger.format += message(", in a workbook")
    return records


def _records(grid: Grid, ledger: Ledger) -> list[Record]:
    block = find_block(grid, ledger)
    if own.recognises(block):
        return own.parse(block, ledger)
    header = headings.find(block.above, block.width, [row[0] for _, row in block.rows[:3]] == ["1", "2", "3"])
    if title := block.above[:-1] if header else block.above:
        ledger.pass_over(message("the text in {rows_named}", rows_named=rows_named([number for number, _ in title])))
    is_headed = bool(ledger.given.use_columns) or (header is not None and headings.is_telling(header))
    layout = ledger.given.layout or series.layout_of(block, is_headed)
    may_be_marked = not is_headed and layout != PAIRS and ledger.given.layout != COLUMNS
    if inner := series.without_row_marks(block) if may_be_marked else None:
        ledger.pass_over(message("the number or time that marks each row"))
        return [series.wrapped(inner, ledger)]
    if layout is None and header is None:
        raise InputError(
            "its {width} columns have no header, so they may be {width} channels or one series read along the rows. "
            "Give its layout: columns or wrapped.",
            width=block.width,
        )
    if layout == WRAPPED:
        return [series.wrapped(block, ledger)]
    if layout == PAIRS:
        return [series.pairs(block, ledger)]
    records = columns.parse(block, header, ledger)
    if header is None and len(records) > 3 and not ledger.given.describes_layout:
        ledger.warn(message("Its columns have no header, and were read as {count} channels.", count=len(records)))
    return records
