"""`gmcore calibrate`: a profile fitted to a station's surface and borehole records."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore import io, site
from gmcore.cli import common
from gmcore.errors import InputError
from gmcore.io.output import save, table_csv, zipped
from gmcore.io.writing import as_files
from gmcore.site.files import profile_bytes
from gmcore.site.misfit import borehole_pairs


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("paths", type=Path, nargs="+", metavar="PATH", help="one station's records, from both sensors")
    parser.add_argument("--unit", help="gal, g or m/s2, for files that do not state their unit")
    parser.add_argument("--profile", type=Path, required=True, metavar="FILE", help="the logged profile")
    parser.add_argument("--depth", type=float, required=True, help="of the borehole's sensor, in m")
    parser.add_argument("--folds", type=int, default=3, help="fits that each leave earthquakes out (default: 3)")
    parser.add_argument("--convert", type=Path, nargs="+", metavar="PATH", help="records to take to the other sensor")
    common.add_rename(parser)
    common.add_motion_format(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the fitted profile, its table and the converted motions to this zip", ".zip")


def run(options: Namespace) -> int:
    common.check_outputs(options)
    if options.convert and not options.output:
        raise InputError("--convert needs -o, for the zip of its motions.")
    pairs = borehole_pairs(io.read(*options.paths, unit=options.unit))
    if len(codes := {surface.station.code for surface, _ in pairs if surface.station}) > 1:
        raise InputError(f"The records are of {len(codes)} stations. Give one's.")
    given = io.read(*options.convert, unit=options.unit) if options.convert else []
    logged = site.read_profile(common.table(options.profile, options))
    with common.progress_bar("Fitting") as progress:
        result = site.calibrate(logged, pairs, options.depth, folds=options.folds, progress=progress)
    motions = [(result.up if each.within else result.down)(each).motion for each in given if each.component != "UD"]
    table = result.table().assign(Floor=result.floor)
    if options.output:
        files = as_files(motions, options.format or "csv", options.column_unit) if motions else {}
        files |= {"profile.toml": profile_bytes(result.profile), "calibration.csv": table_csv(table)}
        save({options.output: zipped(files)}, options.force)
    common.print_table(table)
    return common.conclude([*result.cautions, *(each for motion in motions for each in motion.cautions)], options)
