"""`gmcore axes`: the principal axes of every sensor, as one table."""

from argparse import ArgumentParser, Namespace
from functools import partial

from gmcore.axes.principal import MOTIONS, SHORT_BAND
from gmcore.axes.stations import Study, station_row
from gmcore.cli import common, many


def add_arguments(parser: ArgumentParser) -> None:
    many.add_arguments(parser)
    parser.add_argument("--motion", choices=list(MOTIONS), default="displacement", help="default: displacement")
    parser.add_argument(
        "--band", type=float, nargs=2, default=SHORT_BAND, metavar=("LOW", "HIGH"), help="in Hz (default: 0.333 12)"
    )
    parser.add_argument(
        "--window", type=float, nargs=2, metavar=("BEGIN", "END"), help="in s (default: the whole record)"
    )
    common.add_output(parser, "write the table to this .csv, .xlsx or .json file instead of printing it")


def run(options: Namespace) -> int:
    common.check_outputs(options)
    batch = many.run(partial(station_row, motion=options.motion, band=options.band, window=options.window), options)
    cautions: tuple[str, ...] = ()
    if batch.results:
        study = Study.of([row for _, row in batch.results])
        cautions = study.cautions
        common.emit_table(study.stations, options)
        common.report(study.summary().to_string(index=False, float_format="{:.3g}".format, na_rep=""))
    return common.conclude(cautions, options, many.finish(batch))
