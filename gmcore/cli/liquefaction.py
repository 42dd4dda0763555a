"""`gmcore liquefaction`: PL for many borings, or FL row by row."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import pandas as pd

from gmcore import highway
from gmcore.cautions import quietly, ranked
from gmcore.cli import common, ground
from gmcore.cli.laws import refuse_unused
from gmcore.errors import InputError
from gmcore.ground import liquefaction, liquefaction_table, read_borings
from gmcore.ground.liquefaction.assessment import Liquefaction, design_cautions
from gmcore.ground.strata import SPEEDS


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("paths", type=Path, nargs="+", metavar="PATH", help="borings, or folders and zips of them")
    load = parser.add_mutually_exclusive_group()
    load.add_argument("--motion", choices=highway.MOTIONS, default="type II", help="the code's (default: type II)")
    load.add_argument("--pga", type=float, help="at the surface, in gal, in place of the code's coefficient")
    parser.add_argument("--zone", choices=list(highway.ZONES), default="A2", help="the code's (default: A2)")
    parser.add_argument("--water-table", type=float, help="in m, for the logs that give none (default: the surface)")
    parser.add_argument("--mw", type=float, default=7.5, help="for FS, Dcy and β (default: 7.5)")
    parser.add_argument("--energy", type=float, default=72.0, help="the hammer's, in %% (default: 72)")
    parser.add_argument("--vs", choices=SPEEDS, default="measured", help="for the ground's class (default: measured)")
    ground.add_strata(parser)
    parser.add_argument("--rows", action="store_true", help="give each row's values, in place of each boring's")
    common.add_rename(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the table to this .csv, .xlsx or .json file instead of printing it")


def _rows(result: Liquefaction) -> pd.DataFrame:
    institute = result.building.table()[["FL (to 10)", "γcy (%)", "β"]].rename(
        columns={"FL (to 10)": "The Institute's FL (to 10)"}
    )
    return result.table().assign(Boring=result.boring.name).join(institute)


def run(options: Namespace) -> int:
    common.check_outputs(options)
    if options.pga is not None:
        refuse_unused(options, "cannot be used with --pga, which is taken as it is given", zone="A2", vs="measured")
    results, refusals = [], []
    for boring in (each for path in options.paths for each in read_borings(common.table(path, options))):
        water = options.water_table if boring.water_table is None else None
        try:
            results.append(
                quietly(
                    liquefaction,
                    ground.improved(boring, options),
                    water,
                    options.pga,
                    motion=options.motion,
                    zone=options.zone,
                    magnitude=options.mw,
                    energy=options.energy,
                    vs=options.vs,
                    layers=ground.layering(options),
                )
            )
        except InputError as refusal:
            refusals.append(refusal)
    if not results:
        raise refusals[0]
    common.report(*refusals)
    table = liquefaction_table(results)
    if options.rows:
        table = pd.concat([_rows(each) for each in results])
    common.emit_table(table, options)
    return common.conclude(ranked(*map(design_cautions, results)), options, int(bool(refusals)))
