"""`gmcore map`: the shaking on a mesh, as CSV and as GeoJSON contours."""

from argparse import ArgumentParser, Namespace
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from gmcore import attenuation, io
from gmcore.attenuation.laws.lists import DEFAULT
from gmcore.attenuation.laws.model import USUAL_VS30
from gmcore.batch import open_pool
from gmcore.cautions import ranked
from gmcore.cli import common, laws, many
from gmcore.errors import InputError
from gmcore.examples.maps import CASES
from gmcore.fault import Fault
from gmcore.geo import Point, Region
from gmcore.io.output import save, table_file
from gmcore.maps.at_borings import cautions_of
from gmcore.maps.mesh import MESHES
from gmcore.maps.sources import plane_of, trace_of
from gmcore.maps.zoning import COMBINATIONS, QUANTITIES


def add_arguments(parser: ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("--case", choices=list(CASES), help="a built-in case, without its synthetic borings")
    source.add_argument("--epicentre", type=float, nargs=3, metavar=("LAT", "LON", "M"))
    source.add_argument("--faults", type=Path, metavar="FILE", help="a table or GeoJSON")
    source.add_argument("--hypocentre", type=float, nargs=2, metavar=("LAT", "LON"), help="with --mw and --depth")
    source.add_argument("--segments", type=Path, metavar="FILE", help="with --mw: a table of a fault's segments")
    parser.add_argument("--mw", type=float, help="moment magnitude: map by one of today's laws")
    parser.add_argument("--paper", action="store_true", help="with --mw: map that earthquake by the 1982 paper's law")
    parser.add_argument(
        "--fault", type=int, metavar="N", help="map only this one of --case or --faults, counted from 1"
    )
    parser.add_argument("--strike", type=float, help="with --hypocentre: put a fault of the usual size there")
    parser.add_argument("--dip", type=float, help="of that fault, or under a trace (default: the usual one, or 90)")
    parser.add_argument(
        "--vs30", type=float, default=USUAL_VS30, help="with --mw, where nothing else gives it (default: 350)"
    )
    parser.add_argument("--vs30-map", type=Path, metavar="FILE", help="with --mw: a table or a grid of Vs30")
    given = parser.add_mutually_exclusive_group()
    given.add_argument("--records", type=Path, nargs="+", metavar="PATH", help="records to learn from")
    given.add_argument("--values", type=Path, metavar="FILE", help="a table of stations' values to learn from")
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
    parser.add_argument("--mesh", choices=list(MESHES), help="Japan's standard mesh, in place of --cells")
    common.add_written(parser, "--polygons", "with --mesh: write its cells to this GeoJSON file", ".geojson", ".json")
    common.add_written(parser, "--at-borings", "with --mw: write the law's values and PL at each boring to this table")
    parser.add_argument("--soil", action="store_true", help="add the soil's own response to that table")
    many.add_workers(parser)
    common.add_rename(parser)
    common.add_strict(parser)
    common.add_output(parser, "write the grid to this .csv, .xlsx or .json file; with neither output, it is printed")


def _borings(options: Namespace) -> tuple[attenuation.Boring, ...]:
    return tuple(boring for path in options.borings for boring in attenuation.read_borings(common.table(path, options)))


def _traces(options: Namespace) -> tuple[attenuation.Trace, ...]:
    """Those of --case, --faults or --epicentre; none for the other sources."""
    traces: tuple[attenuation.Trace, ...] = ()
    if options.case:
        traces = CASES[options.case].sources
    elif options.faults:
        traces = tuple(attenuation.read_traces(common.table(options.faults, options)))
    elif options.epicentre:
        lat, lon, magnitude = options.epicentre
        traces = (attenuation.Trace((Point(lat, lon),), magnitude),)
    if options.fault is None:
        return traces
    if not 1 <= options.fault <= len(traces):
        raise InputError(f"--fault is {options.fault}, but there are {len(traces)} traces to choose from.")
    return (traces[options.fault - 1],)


def _plane(options: Namespace, quake: attenuation.Earthquake) -> Point | Sequence[Fault]:
    if traces := _traces(options):
        laws.refuse_unused(options, "can be used only with --hypocentre", strike=None)
        if len(traces) > 1:
            raise InputError(
                f"--mw is that of one earthquake, but there are {len(traces)} faults. Choose with --fault."
            )
        return plane_of(traces[0], quake, options.dip)
    if options.strike is None or options.segments:
        laws.refuse_unused(options, "can be used only with --hypocentre and --strike", strike=None, dip=None)
    if options.segments:
        return io.read_faults(common.table(options.segments, options))
    epicentre = Point(*options.hypocentre)
    return epicentre if options.strike is None else [quake.fault(epicentre, options.strike, options.dip)]


def _stations(options: Namespace) -> attenuation.StationValues | None:
    measure = options.period if options.quantity == "Sa" else options.quantity
    if options.records:
        return attenuation.station_values(io.read(*options.records), measure)
    return attenuation.read_station_values(common.table(options.values, options), measure) if options.values else None


def _zoning(options: Namespace) -> attenuation.Zoning:
    if options.mw is None:
        unused = dict.fromkeys(("hypocentre", "segments", "strike", "dip", "vs30_map"))
        laws.refuse_without_mw(options, vs30=USUAL_VS30, paper=False, **unused)
        sources = _traces(options)
    else:
        laws.refuse_unused(
            options, "cannot be used with --paper", vs30=USUAL_VS30, vs30_map=None, law=DEFAULT, z1400=None
        )
        quake = laws.earthquake(options)
        sources = (trace_of(quake, _plane(options, quake)),)
    same = ("quantity", "combine", "level", "cov", "period", "damping", "epicentres", "reach")
    ground = options.ground or ("bedrock" if options.quantity == "Sa" else "soil")
    settings = {name: getattr(options, name) for name in same}
    zoning = attenuation.Zoning(sources, ground=ground, borings=_borings(options), **settings)
    stations = _stations(options)
    return zoning.given(stations.points, stations.values, stations.names) if stations else zoning


def _field(options: Namespace, region: Region | None) -> attenuation.Shaking:
    laws.refuse_unused(
        options, "cannot be used with --mw", combine="mean", damping=0.05, ground=None, level=None, cov=None
    )
    quake, measure = laws.earthquake(options), options.period if options.quantity == "Sa" else options.quantity
    vs30 = options.vs30
    over = None
    if options.vs30_map:
        vs30 = over = replace(attenuation.read_vs30(common.table(options.vs30_map, options), region), elsewhere=vs30)
    if options.borings:
        vs30 = replace(
            attenuation.Vs30Map.of_borings(_borings(options), options.reach, over=over), elsewhere=options.vs30
        )
    field = attenuation.Shaking(
        quake, _plane(options, quake), measure, options.law, vs30, scatter=options.scatter, z1400=options.z1400
    )
    stations = _stations(options)
    return field.given(stations.points, stations.values, stations.vs30, stations.names) if stations else field


def _at_borings(options: Namespace, field: attenuation.Shaking) -> pd.DataFrame:
    with (
        open_pool(options.workers if options.soil else 1, options.scheduler) as pool,
        common.progress_bar("Working") as bar,
    ):
        return attenuation.at_borings(field, _borings(options), options.soil, bar, _map=pool.map)


def run(options: Namespace) -> int:
    common.check_outputs(options)
    region = Region(*options.region) if options.region else CASES[options.case].region if options.case else None
    if not options.at_borings:
        laws.refuse_unused(options, "can be used only with --at-borings", soil=False)
    elif options.mw is None or options.paper or not options.borings:
        raise InputError("--at-borings needs --mw and --borings, and cannot be used with --paper.")
    if options.mesh and not region:
        raise InputError("--mesh needs --region.")
    if options.mesh:
        laws.refuse_unused(options, "cannot be used with --mesh", cells=200)
    if not (options.records or options.values):
        laws.refuse_unused(options, "needs stations, from --records or --values", errors=None)
    shaken = None if options.mw is None or options.paper else _field(options, region)
    field = shaken or _zoning(options)
    shaking = (
        field.map(*attenuation.standard_mesh(region, options.mesh))
        if region and options.mesh
        else field.map(region, options.cells)
    )
    cautions = shaking.cautions
    files = {options.contours: attenuation.map_geojson(shaking).encode()} if options.contours else {}
    if options.polygons:
        files[options.polygons] = attenuation.mesh_geojson(shaking).encode()
    if shaken and options.at_borings:
        table = _at_borings(options, shaken)
        files[options.at_borings], cautions = (
            table_file(table, options.at_borings),
            ranked(cautions, cautions_of(table)),
        )
    if options.output:
        files[options.output] = table_file(attenuation.map_table(shaking), options.output)
    if options.errors:
        files[options.errors] = table_file(field.stations(), options.errors)
    save(files, options.force)
    if not files:
        common.emit_table(attenuation.map_table(shaking), options)
    return common.conclude(cautions, options)
