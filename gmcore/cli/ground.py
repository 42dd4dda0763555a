"""The flags that give a command its ground: a profile, or a boring with its strata and its improvement."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from gmcore.cli import common
from gmcore.cli.laws import refuse_unused
from gmcore.errors import InputError, number
from gmcore.ground import Boring, read_borings
from gmcore.ground.boring import under_water
from gmcore.ground.layering import LAYERINGS, Layering
from gmcore.site import Profile, read_profile
from gmcore.site.estimation import BEDROCK
from gmcore.site.stresses import from_a_boring

_LAYERS = "strata, each with its strength; rows; or the depths at which strata part, such as 2,6.5 (default: strata)"


def add_arguments(parser: ArgumentParser, required: bool = True) -> None:
    ground = parser.add_mutually_exclusive_group(required=required)
    ground.add_argument("--profile", type=Path, metavar="FILE", help="the soil: a table, or a saved profile")
    ground.add_argument("--boring", type=Path, metavar="FILE", help="or a boring, to make the profile from")
    parser.add_argument("--bedrock-vs", type=float, help="under the boring, in m/s (default: by the motion)")
    parser.add_argument("--water-table", type=float, help="in m, in place of the boring's; or for --soil darendeli")
    add_strata(parser)


def add_strata(parser: ArgumentParser) -> None:
    parser.add_argument("--layers", default="strata", help=_LAYERS)
    parser.add_argument(
        "--improve", type=float, nargs=2, action="append", metavar=("TOP", "BOTTOM"), help="this ground, in m"
    )
    parser.add_argument("--new-n", type=float, help="of the improved ground")
    parser.add_argument("--new-vs", type=float, help="likewise, in m/s (default: from its N)")


def layering(options: Namespace) -> Layering:
    if options.layers in LAYERINGS:
        return str(options.layers)
    return tuple(number("--layers", depth, hint=f"Give {_LAYERS}.") for depth in options.layers.split(","))


def improved(boring: Boring, options: Namespace) -> Boring:
    if not options.improve:
        refuse_unused(options, "can be used only with --improve", new_n=None, new_vs=None)
    for top, bottom in options.improve or ():
        boring = boring.improved(top, bottom, options.new_n, options.new_vs)
    return boring


def profile(options: Namespace, usual_vs: float = BEDROCK.vs) -> Profile | None:
    """None if neither a profile nor a boring is given."""
    if not options.boring:
        refuse_unused(
            options,
            "can be used only with --boring",
            layers="strata",
            **dict.fromkeys(("bedrock_vs", "improve", "new_n", "new_vs")),
        )
        if getattr(options, "soil", None) != "darendeli":
            refuse_unused(options, "can be used only with --soil darendeli or --boring", water_table=None)
        curves = getattr(options, "curves", None)
        return (
            read_profile(common.table(options.profile, options), curves and common.table(curves, options))
            if options.profile
            else None
        )
    boring, *others = read_borings(common.table(options.boring, options))
    if others:
        raise InputError(f"{options.boring} holds {1 + len(others)} borings. Give one.")
    if options.water_table is not None:
        boring = under_water(boring, options.water_table)
    bedrock = replace(BEDROCK, vs=options.bedrock_vs or usual_vs)
    return from_a_boring(improved(boring, options), layering(options), bedrock=bedrock)
