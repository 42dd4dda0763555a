"""`gmcore map`: the shaking on a mesh, as CSV and as GeoJSON contours."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gmcore import attenuation
from gmcore.attenuation.zoning import COMBINATIONS, QUANTITIES
from gmcore.cli import common
from gmcore.examples.maps import CASES
from gmcore.geo import Point, Region
from gmcore.io.output import save, table_csv


def add_arguments(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--case", choices=list(CASES), help="a built-in case, without its synthetic borings")
    source.add_argument("--epicentre", type=float, nargs=3, metavar=("LAT", "LON", "M"))
    source.add_argument("--faults", type=Path, metavar="FILE", help="a table or GeoJSON")
    parser.add_argument("--quantity", choices=list(QUANTITIES), default="PGA", help="default: PGA")
    parser.add_argument("--ground", choices=["soil", "bedrock"], help="default: soil, but bedrock for Sa")
    parser.add_argument("--period", type=float, default=1.0, help="of Sa, in s (default: 1)")
    parser.add_argument("--damping", type=float, default=0.05, help="of Sa, as a fraction (default: 0.05)")
    parser.add_argument("--combine", choices=COMBINATIONS, default="mean", help="default: mean")
    parser.add_argument("--level", type=float, help="for exceedance, in the quantity's unit")
    parser.add_argument("--cov", type=float, help="for exceedance: a coefficient of variation in place of the law's")
    parser.add_argument(
        "--borings",
        type=Path,
        nargs="+",
        default=[],
        metavar="FILE",
        help="tables or boring XML, or folders and zips of them",
    )
    parser.add_argument("--reach", type=float, default=3.0, help="of a boring, in km (default: 3)")
    parser.add_argument("--epicentres", type=int, default=20, help="on each fault (default: 20)")
    parser.add_argument("--region", type=float, nargs=4, metavar=("SOUTH", "NORTH", "WEST", "EAST"))
    parser.add_argument("--cells", type=int, default=200, help="along each side (default: 200)")
    parser.add_argument("--contours", type=Path, metavar="PATH", help="write the contours to this GeoJSON file")
    common.add_rename(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the grid to this CSV file; with neither output, it is printed")


def run(options: Namespace) -> int:
    common.check_outputs(options, options.contours)
    region = Region(*options.region) if options.region else None
    if options.case:
        sources, region = CASES[options.case].sources, region or CASES[options.case].region
    elif options.faults:
        sources = tuple(attenuation.read_traces(common.table(options.faults, options)))
    else:
        lat, lon, magnitude = options.epicentre
        sources = (attenuation.Trace((Point(lat, lon),), magnitude),)
    same = ("quantity", "combine", "level", "cov", "period", "damping", "epicentres", "reach")
    shaking = attenuation.Zoning(
        sources,
        ground=options.ground or ("bedrock" if options.quantity == "Sa" else "soil"),
        borings=tuple(
            boring for path in options.borings for boring in attenuation.read_borings(common.table(path, options))
        ),
        **{name: getattr(options, name) for name in same},
    ).map(region, options.cells)
    files = {options.contours: attenuation.map_geojson(shaking).encode()} if options.contours else {}
    if options.output:
        files[options.output] = table_csv(attenuation.map_table(shaking))
    save(files, options.force)
    if not files:
        common.emit_table(attenuation.map_table(shaking), options)
    return common.conclude(shaking.cautions, options)
