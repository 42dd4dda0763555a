"""`gmcore measure`: one table of measures for any number of records."""

from argparse import ArgumentParser, Namespace
from functools import partial

import pandas as pd

import gmcore as gm
from gmcore.cautions import parted
from gmcore.cli import common, laws, many
from gmcore.io.output import save
from gmcore.record import Record
from gmcore.signal.filters import LOW_CUT, check_band
from gmcore.signal.response import check_periods
from gmcore.signal.summary import ROTD_PERIODS, sensor_rows


def add_arguments(parser: ArgumentParser) -> None:
    many.add_arguments(parser)
    parser.add_argument(
        "--periods",
        type=float,
        nargs="+",
        default=ROTD_PERIODS,
        metavar="T",
        help="RotD periods in s (default: 0.2 1 3)",
    )
    parser.add_argument(
        "--low-cut", type=float, default=LOW_CUT, metavar="HZ", help="for PGV and PGD; 0 for none (default: 0.1)"
    )
    parser.add_argument("--json", action="store_true", help="write JSON instead of CSV")
    common.add_report(parser)
    common.add_output(parser, "write the table to this .csv, .xlsx or .json file instead of printing it")


def run(options: Namespace) -> int:
    common.check_outputs(options)
    check_band(options.low_cut, None, 1e-6)
    if options.report:
        laws.refuse_unused(options, "cannot be used with --report, whose PGV is above 0.1 Hz", low_cut=LOW_CUT)
    periods = tuple(dict.fromkeys(check_periods(options.periods).tolist()))
    batch = many.run(partial(_compact_rows, periods, options.low_cut), options)
    rows = [(name, *row) for names, (_, rows) in batch.results for name, row in zip(names, rows, strict=True)]
    table = pd.DataFrame(rows, columns=["File", *(batch.results[0][1][0].split("\n") if rows else ())])
    if options.report and rows:
        records = [record for _, sensor in many.run(list, options).results for record in sensor]
        page = gm.plots.shaking_report(records, project=options.project, author=options.author, language=options.lang)
        save({options.report: page.encode(errors="replace")}, options.force)
    common.emit_table(table, options, options.json)
    cautions = [caution for cell in table.get("Cautions", ()) if isinstance(cell, str) for caution in parted(cell)]
    return common.conclude(cautions, options, many.finish(batch))


def _compact_rows(
    periods: tuple[float, ...], low_cut: float, records: list[Record]
) -> tuple[str, list[tuple[object, ...]]]:
    """The header and the rows' values, which take a third of the memory of as many dictionaries."""
    rows = sensor_rows(records, periods, low_cut)
    return "\n".join(rows[0]), [tuple(row.values()) for row in rows]
