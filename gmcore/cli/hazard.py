"""`gmcore hazard`: how likely the shaking is at one site or at a table of them."""

from argparse import ArgumentParser, Namespace
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from tqdm import tqdm

from gmcore.attenuation import MODELS
from gmcore.attenuation.laws.conversions import COMPONENTS
from gmcore.attenuation.prediction import SCATTERS, as_measure, has, measure_name, measure_title
from gmcore.batch import open_pool
from gmcore.cautions import NOTE, joined, level_of, quietly, ranked, verdict
from gmcore.cli import common, laws, many
from gmcore.errors import InputError
from gmcore.geo import Point
from gmcore.hazard import PERIODS, Disaggregation, Hazard, Sources, read_sources
from gmcore.hazard.analysis import SIX_LOWER
from gmcore.hazard.files import cell_of, vs30_among
from gmcore.hazard.jshis import CASES
from gmcore.io.jshis_ground import vs30_of
from gmcore.io.output import save
from gmcore.io.sources import as_file
from gmcore.io.tables.columns import LATITUDE, LONGITUDE, Column
from gmcore.io.tables.reader import read_table
from gmcore.scenario import Scenario
from gmcore.scenario.files import scenario_bytes

_SITES = (
    Column("name", "Name", ("site", "city", "station", "名前", "地点"), required=False),
    LATITUDE,
    LONGITUDE,
    Column("vs30", "Vs30", ("avs30", "avs"), {"m/s": 1.0}, required=False),
)
_SETTINGS = ("years", "start", "law", "scatter", "component", "truncation", "reach", "z1400")
_TO_A_TASK = 8  # sites, which share one copy of the model


@dataclass(frozen=True)
class _Site:
    name: str
    place: Point
    vs30: float | None


def _shares(hazard: Hazard, options: Namespace) -> Disaggregation:
    measure = options.measure or hazard._main_measure
    level = quietly(hazard.level, options.probability, measure) if options.level is None else options.level
    return quietly(hazard.disaggregate, level, measure)


def _summary(hazard: Hazard, options: Namespace) -> pd.DataFrame:
    shares, row = _shares(hazard, options), {}
    if hazard._main_measure == "intensity":
        row[f"Chance of 6-lower in {hazard.years:g} years (%)"] = 100 * hazard.probability(SIX_LOWER)
    if options.level is not None:
        row[f"Chance of {measure_name(shares.measure)} {options.level:g} (%)"] = 100 * shares.probability
    for measure in ("intensity", "PGV", "PGA", *(options.periods or ())):
        if has(MODELS[hazard._law(measure)], as_measure(measure)):
            title = f"{measure_title(measure)} at {100 * options.probability:g}%"
            row[title] = quietly(hazard.level, options.probability, measure)
    first, quake = shares.sources.iloc[0], shares.controlling
    of_it = {"Mw": quake.mw, "Distance (km)": quake.distance, "Epsilon": shares.controlling_epsilon}
    return pd.DataFrame([row | {"Controlling": first["name"], "Share (%)": 100 * first["share"]} | of_it])


def _spectra(hazard: Hazard, options: Namespace) -> pd.DataFrame:
    periods = options.periods or PERIODS
    columns = {"Period (s)": periods, "Uniform (gal)": quietly(hazard.spectrum, options.probability, periods)}
    if options.conditional is not None:
        given = options.probability, options.conditional, periods
        columns["Conditional (gal)"] = quietly(hazard.conditional_spectrum, *given)
    return pd.DataFrame(columns)


_TABLES: dict[str, Callable[[Hazard, Namespace], pd.DataFrame]] = {
    "summary": _summary,
    "curve": lambda hazard, options: hazard.curve(options.measure or hazard._main_measure).table(),
    "spectrum": _spectra,
    "shares": lambda hazard, options: _shares(hazard, options).table(),
    "bins": lambda hazard, options: _shares(hazard, options).bins,
    "near": lambda hazard, options: hazard.sources.near(hazard.site, years=hazard.years),
}


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("sources", type=Path, metavar="MODEL", help="J-SHIS's folder or archive, a table, or GeoJSON")
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--site", type=float, nargs=2, metavar=("LAT", "LON"))
    where.add_argument(
        "--sites", type=Path, metavar="FILE", help="a table of Latitude, Longitude, and any Name and Vs30"
    )
    ground = parser.add_mutually_exclusive_group()
    ground.add_argument("--vs30", type=float, help="in m/s, where the table gives none")
    ground.add_argument("--ground", type=Path, metavar="PATH", help="J-SHIS's ground, to look that up in")
    parser.add_argument("--table", choices=list(_TABLES), default="summary", help="what to give (default: summary)")
    parser.add_argument("--probability", type=float, default=0.03, help="of exceedance, as a fraction (default: 0.03)")
    parser.add_argument("--years", type=float, default=30, help="that it is for (default: 30)")
    parser.add_argument(
        "--measure", type=laws.measure, help="of the curve and the shares: PGA, PGV, intensity or a period"
    )
    parser.add_argument("--level", type=float, help="share out this level, and not the one at --probability")
    parser.add_argument("--periods", type=float, nargs="+", metavar="T", help="of the spectrum, or for the summary")
    parser.add_argument(
        "--conditional", type=float, metavar="T", help="add the mean spectrum conditional on this period"
    )
    parser.add_argument("--case", choices=list(CASES), default="average", help="J-SHIS's (default: average)")
    parser.add_argument("--start", type=float, metavar="YEAR", help="default: the model's epoch")
    parser.add_argument("--law", choices=list(MODELS), help="default: the national chain, or morikawa-fujiwara")
    parser.add_argument("--scatter", choices=SCATTERS, help="default: maps for J-SHIS's sources, or else total")
    parser.add_argument("--component", choices=[*COMPONENTS, "native"], default="geomean", help="default: geomean")
    parser.add_argument("--truncation", type=float, default=3, help="of the scatter, in sigmas (default: 3)")
    parser.add_argument("--reach", type=float, default=300, help="in km (default: 300)")
    laws.add_z1400(parser)
    common.add_written(parser, "--scenario", "with --site: save its controlling earthquake for `gmcore run`", ".toml")
    common.add_rename(parser)
    common.add_strict(parser)
    many.add_workers(parser)
    common.add_output(parser, "write the table to this .csv, .xlsx or .json file instead of printing it")


def _sites(options: Namespace) -> list[_Site]:
    if options.site:
        return [_Site("", Point(*options.site), options.vs30)]
    laws.refuse_unused(options, "can be used only with --site", scenario=None)
    return read_table(
        common.table(options.sites, options),
        _SITES,
        lambda row: _Site(
            row["name"] or f"Site {row.number}",
            Point(row["lat"], row["lon"]),
            options.vs30 if row["vs30"] is None else row["vs30"],
        ),
    )


def _hazard(sources: Sources, cells: dict[int, float], options: Namespace, site: _Site) -> Hazard:
    vs30 = vs30_among(cells, site.place, options.ground.name) if site.vs30 is None and options.ground else site.vs30
    if vs30 is None:
        raise InputError("Give the site's Vs30 with --vs30, or J-SHIS's ground with --ground.")
    return quietly(Hazard, sources, site.place, vs30, **{name: getattr(options, name) for name in _SETTINGS})


def _answer(
    make: Callable[[_Site], Hazard], options: Namespace, site: _Site
) -> tuple[pd.DataFrame, tuple[str, ...]] | InputError:
    try:
        hazard = make(site)
        table, cautions = _TABLES[options.table](hazard, options), hazard.cautions
        if options.table in ("summary", "shares", "bins"):
            cautions = ranked(cautions, _shares(hazard, options).cautions)
        if options.table == "curve":
            cautions = hazard.curve(options.measure or hazard._main_measure).cautions
        if options.table == "spectrum" or options.periods:
            cautions = ranked(cautions, hazard.target(options.probability).cautions)
    except InputError as error:
        return error.at(site.name)
    where: dict[str, Any] = {"Site": site.name} if site.name else {}
    where |= {"Latitude (°)": site.place.lat, "Longitude (°)": site.place.lon, "Vs30 (m/s)": hazard.vs30}
    grave = [each for each in cautions if level_of(each) != NOTE]
    said = {"Verdict": verdict(cautions).level, "Cautions": [joined(grave), *[""] * (len(table) - 1)][: len(table)]}
    return table.assign(**where, **said)[[*where, *table, *said]], cautions


def run(options: Namespace) -> int:
    common.check_outputs(options)
    if options.table != "spectrum":
        laws.refuse_unused(options, "can be used only with --table spectrum", conditional=None)
    if options.table == "near":
        laws.refuse_unused(options, "cannot be used with --table near, which counts from the model's date", start=None)
    sites = _sites(options)
    sources = quietly(read_sources, common.table(options.sources, options), options.case)
    cells = vs30_of(as_file(options.ground), [cell_of(each.place) for each in sites]) if options.ground else {}
    make = partial(_hazard, sources, cells, options)
    workers = 1 if options.workers is None and len(sites) < 4 * _TO_A_TASK else options.workers
    with open_pool(workers, options.scheduler) as pool:
        work = pool.map(partial(_answer, make, options), sites, _TO_A_TASK)
        answers = list(tqdm(work, "Working", len(sites), unit=" sites", disable=None, leave=False))
    faults = [each for each in answers if isinstance(each, InputError)]
    done = [each for each in answers if not isinstance(each, InputError)]
    if not done:
        raise faults[0]
    table = pd.concat([each[0] for each in done], ignore_index=True)
    if options.scenario:
        controlling = _shares(make(sites[0]), options).controlling
        save({options.scenario: scenario_bytes(Scenario(controlling))}, options.force)
    common.emit_table(table, options)
    common.report(*(f"Left out: {fault}" for fault in faults))
    return common.conclude(ranked(*(each[1] for each in done)), options, 1 if faults else 0)
