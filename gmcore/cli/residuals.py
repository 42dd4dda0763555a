"""`gmcore residuals`: what each sensor recorded, over what a law expects."""

from argparse import ArgumentParser, Namespace

import gmcore as gm
from gmcore.attenuation.laws.law import SOURCE_TYPES
from gmcore.attenuation.laws.lists import DEFAULT
from gmcore.attenuation.laws.model import USUAL_VS30
from gmcore.cli import common


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("records", nargs="+", help="files, folders or archives whose headers give the earthquake")
    parser.add_argument("--measure", default="PGA", help="PGA, PGV, PGD, intensity, or a period in s (default: PGA)")
    parser.add_argument("--law", choices=[*gm.attenuation.MODELS, *gm.attenuation.LAWS], default=DEFAULT)
    parser.add_argument("--kind", choices=SOURCE_TYPES, default="crustal", help="default: crustal, unless too deep")
    parser.add_argument("--vs30", type=float, default=USUAL_VS30, help="in m/s (default: %(default)g)")
    parser.add_argument("--mw", type=float, help="for one earthquake (default: converted from the header's)")
    common.add_output(parser, "write the table to this .csv, .xlsx or .json file instead of printing it")


def run(options: Namespace) -> int:
    common.check_outputs(options)
    measure = float(options.measure) if options.measure.replace(".", "", 1).isdecimal() else options.measure
    given = {"kind": options.kind, "vs30": options.vs30, "mw": options.mw}
    common.emit_table(gm.attenuation.residuals(gm.read(options.records), measure, options.law, **given), options)
    return 0
