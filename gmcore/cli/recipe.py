"""`gmcore recipe`: waves from a fault with asperities, in all of its usual cases."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore import recipe
from gmcore.attenuation.earthquake import PLATES
from gmcore.attenuation.laws.law import SOURCE_TYPES
from gmcore.cautions import ranked
from gmcore.cli import common, laws
from gmcore.fault import Fault, seismic_moment
from gmcore.geo import Point
from gmcore.io import read_faults
from gmcore.io.output import marked, save, table_file
from gmcore.io.writing import contents
from gmcore.progress import tracked
from gmcore.recipe.checking import at_the_site
from gmcore.recipe.deep import USUAL_DEPTH, USUAL_VS
from gmcore.recipe.motions import case_table, largest, numbered
from gmcore.scenario import RecipeEarthquake, Scenario
from gmcore.scenario.files import scenario_bytes
from gmcore.site import read_profile


def add_arguments(parser: ArgumentParser) -> None:
    fault = parser.add_mutually_exclusive_group(required=True)
    plane = ("LAT", "LON", "TOP", "STRIKE", "DIP", "LENGTH", "WIDTH")
    fault.add_argument(
        "--fault", type=float, nargs=7, metavar=plane, help="one rectangle, from its top edge's beginning"
    )
    fault.add_argument("--segments", type=Path, metavar="FILE", help="a table of a fault's segments")
    parser.add_argument("--site", type=float, nargs=2, metavar=("LAT", "LON"), required=True)
    parser.add_argument("--rake", type=float, required=True, help="in degrees: 0 is left-lateral, and 90 reverse")
    parser.add_argument("--kind", choices=SOURCE_TYPES, default="crustal", help="default: crustal")
    parser.add_argument("--plate", choices=PLATES, help="of an interface or intraslab earthquake")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--mw", type=float, help="default: from the area")
    size.add_argument("--moment", type=float, help="in N m")
    parser.add_argument(
        "--shares", type=float, nargs="+", help="of the asperities in each segment (default: by its length)"
    )
    parser.add_argument("--height", type=float, default=0.5, help="of the asperities, from 0 at the top (default: 0.5)")
    parser.add_argument("--level", type=float, default=1.0, help="a factor on the short-period level (default: 1)")
    parser.add_argument(
        "--deep", type=Path, metavar="FILE", help="a profile from the engineering to the seismic bedrock"
    )
    parser.add_argument("--vs", type=float, default=USUAL_VS, help="without it: the first's Vs in m/s (default: 600)")
    parser.add_argument(
        "--z1400", type=float, default=USUAL_DEPTH, help="and the depth in m to 1,400 m/s (default: 300)"
    )
    parser.add_argument("-n", "--count", type=int, default=3, help="pairs in each case (default: 3)")
    parser.add_argument("--seed", type=int, default=0, help="the same seed gives the same motions (default: 0)")
    parser.add_argument("--cell", type=float, help="a cell's longest side in km (default: by the area)")
    parser.add_argument("--plain", action="store_true", help="Irikura's plain sum, without gmcore's lift")
    common.add_written(parser, "--parameters", "write the largest case's source parameters to this table")
    common.add_written(parser, "--check", "write the ratios to the law to this table")
    common.add_written(parser, "--scenario", "save the largest case for `gmcore run`", ".toml")
    common.add_rename(parser)
    common.add_motion_format(parser)
    common.add_strict(parser)
    common.add_output(parser, "write every case's motions to this CSV file or zip", *common.MOTIONS)
    parser.epilog = "Each case's median peaks of the horizontal vector are printed as CSV."


def _source(options: Namespace) -> recipe.Source:
    if options.segments:
        faults = read_faults(common.table(options.segments, options))
    else:
        lat, lon, top, strike, dip, length, width = options.fault
        faults = [Fault(Point(lat, lon, top), strike, dip, length, width, (0, 0))]
    moment = options.moment if options.mw is None else seismic_moment(options.mw)
    settings = {name: getattr(options, name) for name in ("rake", "plate", "shares", "height", "level")}
    return recipe.characterize(faults, options.kind, moment=moment, **settings)


def run(options: Namespace) -> int:
    common.check_outputs(options)
    if options.deep:
        laws.refuse_unused(options, "cannot be used with --deep", vs=USUAL_VS, z1400=USUAL_DEPTH)
    if options.scenario:
        laws.refuse_unused(options, "cannot be saved in a scenario", cell=None)
    deep = (
        read_profile(common.table(options.deep, options))
        if options.deep
        else recipe.deep_profile(options.vs, options.z1400)
    )
    source, site, lift = _source(options), Point(*options.site), not options.plain
    with common.progress_bar("Working") as progress:
        every = [
            recipe.simulate(case, site, deep, options.count, options.seed, cell=options.cell, lift=lift).at_rest()
            for case in tracked(recipe.cases(source), progress)
        ]
    checked = recipe.check(source, min(every[0].distance, 1000), deep, lift=lift)
    every = [
        numbered(each._cautioned(ranked(checked.cautions, at_the_site(each)[1])), k) for k, each in enumerate(every, 1)
    ]
    most, files = every[largest(every)], {}
    if options.output:
        records = [each for motions in every for pair in motions.pairs for each in pair.components]
        files[options.output] = contents(records, options.output, options.format, options.column_unit)
    for path, result in ((options.parameters, most.source), (options.check, checked)):
        if path:
            files[path] = table_file(result.table(), path)
    if options.scenario:
        saved = RecipeEarthquake(most.source, site, deep, options.count, options.seed, lift=lift)
        files[options.scenario] = scenario_bytes(Scenario(saved))
    save(files, options.force)
    common.print_table(marked(case_table(every), most.cautions))
    return common.conclude(most.cautions, options)
