"""`gmcore compare`: one motion by every method, through random profiles, or as a program for OpenSees."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore import io, site
from gmcore.cli import common, ground, laws
from gmcore.errors import InputError
from gmcore.io.output import save


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("record", type=Path, metavar="FILE", help="one horizontal motion on the bedrock outcrop")
    parser.add_argument("--unit", help="gal, g or m/s2, if the file does not state it")
    ground.add_arguments(parser)
    common.add_written(parser, "--opensees", "only write the column and the motion as a program for OpenSeesPy", ".py")
    parser.add_argument("--random", type=int, metavar="N", help="give the amplification of N random profiles instead")
    parser.add_argument("--sigma", type=float, help="their scatter of ln Vs (default: Toro's)")
    parser.add_argument("--seed", type=int, default=0, help="theirs (default: 0)")
    common.add_rename(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the table to this .csv, .xlsx or .json file instead of printing it")


def run(options: Namespace) -> int:
    common.check_outputs(options)
    record, *others = io.read(options.record, unit=options.unit)
    if others:
        raise InputError(f"{options.record} holds {1 + len(others)} records. Give one.")
    profile = ground.profile(options)
    assert profile
    if options.opensees:
        laws.refuse_unused(options, "cannot be used with --opensees", random=None, output=None)
        save({options.opensees: site.opensees_script(profile, record).encode()}, options.force)
        return common.conclude(profile.cautions, options)
    if options.random is not None:
        band = site.amplification_band(record, profile, count=options.random, seed=options.seed, sigma=options.sigma)
        common.emit_table(band.table(), options)
        return common.conclude(band.cautions, options)
    laws.refuse_unused(options, "can be used only with --random", sigma=None, seed=0)
    found = site.compare_methods(record, profile, site.outcrop(), site.within(0))
    common.emit_table(found.table(), options)
    common.report(found.advice)
    return common.conclude(next(iter(found.responses.values()), found).cautions, options)
