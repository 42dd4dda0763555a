"""`gmcore map`: the shaking on a mesh, as CSV and as GeoJSON contours."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from gmcore import attenuation, io
from gmcore.attenuation.laws.model import USUAL_VS30
from gmcore.cli import common, laws
from gmcore.errors import InputError
from gmcore.examples.maps import CASES
from gmcore.fault import Fault
from gmcore.geo import Point, Region
from gmcore.io.output import save, table_file
from gmcore.maps.zoning import COMBINATIONS, QUANTITIES


def add_arguments(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--case", choices=list(CASES), help="a built-in case, without its synthetic borings")
    source.add_argument("--epicentre", type=float, nargs=3, metavar=("LAT", "LON", "M"))
    source.add_argument("--faults", type=Path, metavar="FILE", help="a table or GeoJSON")
    source.add_argument("--hypocentre", type=float, nargs=2, metavar=("LAT", "LON"), help="with --mw and --depth")
    source.add_argument("--segments", type=Path, metavar="FILE", help="with --mw: a table of a fault's segments")
    parser.add_argument("--mw", type=float, help="moment magnitude: map by one of today's laws")
    parser.add_argument("--strike", type=float, help="with --hypocentre: put a fault of the usual size there")
    parser.add_argument("--dip", type=float, help="of that fault, in degrees (default: the usual one)")
    parser.add_argument(
        "--vs30", type=float, default=USUAL_VS30, help="with --mw, where nothing else gives it (default: 350)"
    )
    parser.add_argument("--vs30-map", type=Path, metavar="FILE", help="with --mw: a table or a grid of Vs30")
    given = parser.add_mutually_exclusive_group()
    given.add_argument("--records", type=Path, nargs="+", metavar="PATH", help="with --mw: records to learn from")
    given.add_argument(
        "--values", type=Path, metavar="FILE", help="with --mw: a table of stations' values to learn from"
    )
    common.add_written(parser, "--errors", "write each station's left-out error to this CSV file")
    laws.add_arguments(parser)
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
    common.add_written(parser, "--contours", "write the contours to this GeoJSON file", ".geojson", ".json")
    common.add_rename(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the grid to this .csv, .xlsx or .json file; with neither output, it is printed")


def _borings(options: Namespace) -> tuple[attenuation.Boring, ...]:
    return tuple(boring for path in options.borings for boring in attenuation.read_borings(common.table(path, options)))


def _by_the_paper(options: Namespace, region: Region | None) -> attenuation.ShakingMap:
    unused = dict.fromkeys(("hypocentre", "segments", "strike", "dip", "vs30_map", "records", "values", "errors"))
    laws.refuse_without_mw(options, vs30=USUAL_VS30, **unused)
    if options.case:
        sources, region = CASES[options.case].sources, region or CASES[options.case].region
    elif options.faults:
        sources = tuple(attenuation.read_traces(common.table(options.faults, options)))
    else:
        lat, lon, magnitude = options.epicentre
        sources = (attenuation.Trace((Point(lat, lon),), magnitude),)
    same = ("quantity", "combine", "level", "cov", "period", "damping", "epicentres", "reach")
    ground = options.ground or ("bedrock" if options.quantity == "Sa" else "soil")
    settings = {name: getattr(options, name) for name in same}
    return attenuation.Zoning(sources, ground=ground, borings=_borings(options), **settings).map(region, options.cells)


def _field(options: Namespace) -> attenuation.Shaking:
    unused = dict.fromkeys(("case", "epicentre", "faults", "ground", "level", "cov"))
    laws.refuse_unused(options, "cannot be used with --mw", combine="mean", damping=0.05, **unused)
    if options.borings and options.vs30_map:
        raise InputError("Give Vs30 by --borings or by --vs30-map, not by both.")
    if options.strike is None or options.segments:
        laws.refuse_unused(options, "can be used only with --hypocentre and --strike", strike=None, dip=None)
    quake, measure = laws.earthquake(options), options.period if options.quantity == "Sa" else options.quantity
    source: Point | list[Fault]
    if options.segments:
        source = io.read_faults(common.table(options.segments, options))
    elif options.strike is not None:
        source = [quake.fault(Point(*options.hypocentre), options.strike, options.dip)]
    else:
        source = Point(*options.hypocentre)
    vs30 = options.vs30
    if options.borings:
        vs30 = replace(attenuation.Vs30Map.of_borings(_borings(options), options.reach), elsewhere=vs30)
    elif options.vs30_map:
        vs30 = replace(attenuation.read_vs30(common.table(options.vs30_map, options)), elsewhere=vs30)
    field = attenuation.Shaking(quake, source, measure, options.law, vs30, scatter=options.scatter)
    if options.records:
        stations = attenuation.station_values(io.read(*options.records), field.measure)
    elif options.values:
        stations = attenuation.read_station_values(common.table(options.values, options), field.measure)
    else:
        return field
    return field.given(stations.points, stations.values, stations.vs30, stations.names)


def run(options: Namespace) -> int:
    common.check_outputs(options)
    region = Region(*options.region) if options.region else None
    field = None if options.mw is None else _field(options)
    shaking = field.map(region, options.cells) if field else _by_the_paper(options, region)
    files = {options.contours: attenuation.map_geojson(shaking).encode()} if options.contours else {}
    if options.output:
        files[options.output] = table_file(attenuation.map_table(shaking), options.output)
    if field and options.errors:
        files[options.errors] = table_file(field.stations(), options.errors)
    save(files, options.force)
    if not files:
        common.emit_table(attenuation.map_table(shaking), options)
    return common.conclude(shaking.cautions, options)
