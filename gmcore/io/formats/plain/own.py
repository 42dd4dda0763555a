"""gmcore's own CSV: the time and a column in gal for each record, under comment rows that give their origins."""

from collections.abc import Sequence
from itertools import zip_longest

from gmcore.errors import InputError
from gmcore.io.account import Ledger
from gmcore.io.formats import origin
from gmcore.io.formats.plain.block import Block
from gmcore.io.formats.plain.columns import check_widths, column_samples
from gmcore.io.formats.plain.times import time_step
from gmcore.io.output import csv_text
from gmcore.io.tables.cells import Heading
from gmcore.language import message
from gmcore.record import Record
from gmcore.units import GAL_PER


def recognises(block: Block) -> bool:
    return bool(origin.parse([row for _, row in block.above]))


def parse(block: Block, ledger: Ledger) -> list[Record]:
    """Columns that were added to the file since are read too."""
    ledger.format = message("gmcore's CSV")
    origins = origin.parse([row for _, row in block.above])
    clock, *headings = map(Heading.of, block.above[-1][1])
    check_widths(block, len(headings) + 1)
    dt = time_step(column_samples(block, 0, clock), [number for number, _ in block.rows])
    if len(headings) < len(origins):
        raise InputError(
            "its comment rows describe {count} {count:record|records}, but its header names {total}.",
            count=len(origins),
            total=len(headings),
        )
    records = []
    for column, (heading, known) in enumerate(zip_longest(headings, origins), 1):
        if heading.unit not in GAL_PER:
            ledger.leave_out(
                message("the column {heading!r}", heading=str(heading)), message("It has no unit of acceleration.")
            )
            continue
        acc = column_samples(block, column, heading, ragged=True) * ledger.gal_per(
            heading.unit, message("the column's header")
        )
        records.append(Record(acc, **{"dt": dt, **(known or {"component": heading.name})}))
    if not records:
        raise InputError("none of its columns has a unit of acceleration.")
    return records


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
