"""The two ways to fill a map: by one of today's laws over Vs30, and by the 1982 paper's over the borings' softness.

Each draws its own inputs, and then gives an `Answer` for any source and any stations.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np

import gmcore as gm
from gmcore.attenuation import FieldMap, Shaking, ShakingMap, StationValues, Vs30Map, Zoning
from gmcore.attenuation.distances import coordinates
from gmcore.attenuation.prediction import measure_name, shifted
from gmcore.attenuation.residuals import Observation
from gmcore.cautions import in_doubt
from gmcore.errors import LimitError
from gmcore.geo import near_longitude
from gmcore.hazard.files import cell_of
from gmcore.io.sources import File
from gmcore.language import join, message, term, wording
from gmcore.maps.at_borings import cautions_of, liquefying
from gmcore.maps.layer import Mapped
from gmcore.maps.learning import Learnt
from gmcore.maps.mesh import widened
from gmcore.maps.vs30 import positions
from gmcore.maps.zoning import QUANTITIES, site_numbers
from gmcore.plots import maps as plots
from gmcore.plots.chart import Chart
from gmcore.plots.ground import pl_map
from gmcore.project.cases import borings as boring_case
from gmcore.project.cases import laws
from gmcore.project.inputs import Choice, Number, OptionalNumber, Toggle
from pages.panels import borings, code_tabs, map_sources
from pages.panels.map_sources import Source
from pages.panels.map_stations import MEASURES, PERIOD_KEY, SHOWN_KEY
from pages.shell import ui
from pages.shell.memory import on_button, remember
from pages.shell.visit import reader, study, visit
from pages.widgets import inputs
from pages.widgets.cards import Card, quantity, show_cautions
from pages.widgets.programs import Program
from pages.widgets.results import Views, show, show_table
from pages.widgets.uploads import take_files

ONE_VALUE, BORINGS, TABLE = message("One value"), message("From your borings"), message("Your table or grid")
COMBINATIONS = {
    message("Mean, as in the paper"): "mean",
    message("Maximum"): "max",
    message("Chance of exceeding"): "exceedance",
}
_LEVELS = {"PGA": 300.0, "PGV": 30.0, "PGD": 8.0, "Sa": 200.0, message("Intensity"): 5.5}
_ONLY_GROUND = {"Sa": "bedrock", "PGD": "soil"}  # for quantities that have one law
_PERIOD = Number(message("Period (s)"), PERIOD_KEY, 1.0, 0.05, 10.0, 0.1)
_MOST_CELLS = 1_000_000
MESHES = {message("Even cells"): None, message("Standard, 1 km"): "1km", message("Standard, 250 m"): "250m"}
MESH = Choice(message("Mesh"), "mesh", MESHES, message("Japan's standard mesh has codes, and downloads as polygons."))
TOWN = OptionalNumber(message("Zoom to the site (km)"), "town", 1.0, 500.0, 5.0, message("no"))
VS30_FROM = Choice(message("Vs30 from"), "vs30_from", [ONE_VALUE, BORINGS, TABLE])
_CORRECT = Toggle(message("Correct it by your borings"), "correct_vs30")
_SHAPE = 1.9  # of the figure's room: how many times as wide as high


@dataclass(frozen=True)
class Asked:
    """What a map is made from, whichever its law."""

    source: Source
    region: gm.Region
    cells: int | str  # along a side, or the size of a standard mesh
    site: gm.Point
    stations: StationValues | None
    observations: Sequence[Observation]
    example_borings: tuple[gm.ground.Boring, ...]


@dataclass(frozen=True)
class Answer:
    """`learnt` is what the stations told, if any did."""

    mapped: Mapped
    cards: list[Card]
    chart: Chart
    caption: str
    spectrum: Callable[[], Chart] | None
    learnt: Learnt | None
    code: Callable[[], Program]
    cautions: list[str] = field(default_factory=list)
    views: Views = field(default_factory=dict)


@dataclass(frozen=True)
class Way:
    """`measure` is what stations must have recorded."""

    measure: str | float
    answer: Callable[[Asked], Answer]


def _mesh(region: gm.Region, cells: int | str) -> tuple[gm.Region, tuple[int, int]]:
    if isinstance(cells, int):
        return widened(region, cells, _SHAPE)
    snapped, shape = gm.attenuation.standard_mesh(region, cells)
    if shape[0] * shape[1] > _MOST_CELLS:
        raise LimitError(
            "This mesh has {count:,} cells, and the page takes {most:,}. Zoom to the site, or use gmcore map.",
            count=shape[0] * shape[1],
            most=_MOST_CELLS,
        )
    return snapped, shape


def _placed_borings() -> tuple[tuple[gm.ground.Boring, ...], list[str]]:
    """The visitor's borings that have a position, and what to say of the others."""
    every = boring_case.every(reader())
    placed = tuple(boring for boring in every if boring.position)
    text = message(
        "Borings without a position are not on the map: {unplaced} of yours.", unplaced=len(every) - len(placed)
    )
    return placed, [in_doubt("unplaced-borings", text)] if len(placed) < len(every) else []


def _take_vs30(file: File) -> None:
    try:
        study().vs30_map = gm.attenuation.read_vs30(file)
    except LimitError:
        study().vs30_map = gm.attenuation.read_vs30(file, visit().map_region)


def _of_borings(placed: tuple[gm.ground.Boring, ...], over: Vs30Map | None, elsewhere: float) -> Vs30Map:
    return replace(Vs30Map.of_borings(placed, over=over), elsewhere=elsewhere)


def _vs30(ground: str, elsewhere: float) -> tuple[float | Vs30Map, list[str]]:
    if ground == ONE_VALUE:
        return elsewhere, []
    over = None
    if ground == TABLE:
        if not (loaded := reader().own("vs30", study().vs30_map)):
            raise gm.InputError("Load your Vs30 in the sidebar.")
        over = loaded if loaded.elsewhere == elsewhere else remember(replace, loaded, elsewhere=elsewhere)
        if not inputs.value(_CORRECT):
            return over, []
    placed, cautions = _placed_borings()
    if not placed:
        raise gm.InputError("Add borings with their positions in the sidebar.")
    return remember(_of_borings, placed, over, elsewhere), cautions


def _at_the_borings(shaking: Shaking, region: gm.Region) -> None:
    """Those on the map, if it holds any."""
    every, _ = _placed_borings()
    placed = (
        tuple(each for each, far in zip(every, region.distance(*coordinates(positions(every))), strict=True) if not far)
        or every
    )
    caption = message(
        "Each of these {count} is under the law's median PGA at its own place and Vs30.", count=len(placed)
    )
    show(pl_map(remember(liquefying, shaking, placed)), message("PL under this earthquake"), caption)
    table = on_button(message("Run the soil at each boring"), gm.attenuation.at_borings, shaking, placed, True)
    table = remember(gm.attenuation.at_borings, shaking, placed) if table is None else table
    show_cautions(cautions_of(table))
    show_table(table, message("At the borings"))


def _field(
    source: Source, settings: dict[str, Any], stations: StationValues | None, region: gm.Region, cells: int | str
) -> FieldMap:
    assert source.quake
    shaking = Shaking(source.quake, source.plane, **settings)
    if stations:
        shaking = shaking.given(stations.points, stations.values, stations.vs30, stations.names)
    return shaking.map(*_mesh(region, cells))


def _field_cards(mapped: FieldMap, site: gm.Point) -> list[Card]:
    shaking = mapped.cells.shaking
    here, is_intensity = shaking.at(site), shaking.measure == "intensity"

    def text(value: float, unit: str = "") -> str:
        return f"{gm.signal.jma_reported(value):.1f}" if is_intensity else quantity(value, unit)

    low, high = (float(shifted(here.median, k * here.sigma, shaking.unit)) for k in (-1, 1))
    remark = message(
        "16–84%: {low} to {high}\n{lat:g}°N, {lon:g}°E, Vs30 {vs30:.0f} m/s",
        low=text(low),
        high=text(high),
        lat=site.lat,
        lon=site.lon,
        vs30=here.vs30,
    )
    name, largest = (
        message("{measure_name} at the site", measure_name=measure_name(shaking.measure)),
        float(mapped.values.max()),
    )
    in_class = message("Class {jma_class}", jma_class=gm.signal.jma_class(largest)) if is_intensity else ""
    return [
        Card(name, text(float(here.median), shaking.unit), remark),
        Card(message("Largest median on the map"), text(largest, shaking.unit), in_class),
    ]


def _by_todays_law(settings: dict[str, Any], ground: str, elsewhere: float, asked: Asked) -> Answer:
    visit().map_region = _mesh(asked.region, asked.cells)[0]
    vs30, cautions = _vs30(ground, elsewhere)
    mapped = remember(_field, asked.source, settings | {"vs30": vs30}, asked.stations, asked.region, asked.cells)
    shaking, views = mapped.cells.shaking, {}
    model = gm.attenuation.MODELS[shaking.law]
    has_borings = ground == BORINGS or (ground == TABLE and inputs.value(_CORRECT))
    if shaking._recorded:
        caption = message("The uncertainty is least near the stations.")
        views[message("Uncertainty")] = partial(
            _show, partial(plots.uncertainty_chart, mapped), message("Uncertainty"), caption
        )
    if ground != ONE_VALUE:
        views["Vs30"] = partial(
            _show, partial(plots.vs30_chart, mapped), "Vs30", message("The ground that each cell was given.")
        )
    if any(boring.position for boring in study().borings.values()):
        views[message("At the borings")] = partial(_at_the_borings, shaking, mapped.region)
    return Answer(
        mapped,
        _field_cards(mapped, asked.site),
        plots.field_and_site(mapped, asked.site, _placed_borings()[0] if has_borings else ()),
        message("{source}, {name}. Click the map to choose a place.", source=model.source, name=shaking.quake.name),
        partial(plots.law_spectrum, shaking, asked.site) if model.periods else None,
        shaking._recorded,
        partial(code_tabs.todays_map, mapped, asked.stations, asked.site),
        cautions,
        dict(views),
    )


def _show(chart: Callable[[], Chart], name: str, caption: str) -> None:
    show(chart(), name, caption)


def todays(law: str) -> Way:
    model = gm.attenuation.MODELS[law]
    offered = [name for name, measure in MEASURES.items() if (measure in model.peaks if measure else model.periods)]
    shown = inputs.draw(Choice(message("Show"), SHOWN_KEY, offered, formerly=offered[0]))
    measure: str | float = MEASURES[shown] or inputs.draw(_PERIOD)
    ground = inputs.draw(VS30_FROM)
    if ground == BORINGS:
        borings.take_in()
    elif ground == TABLE:
        why = message(
            "A table with Vs30 and Latitude and Longitude or Mesh code, as J-SHIS gives it; or an Esri ASCII grid. "
            "Zip the nation's table, of which the map's region is read."
        )
        take_files(message("Load Vs30"), "vs30", _take_vs30, why)
        if inputs.draw(_CORRECT):
            borings.take_in()
    elsewhere = inputs.draw(laws.VS30)
    with ui.expander(message("Mechanism, scatter, basin")):
        inputs.draw_all(laws.MECHANISM, laws.PLATE)
        settings: dict[str, Any] = {"measure": measure, "law": law, "scatter": laws.SCATTERS[inputs.draw(laws.SCATTER)]}
        settings["z1400"] = inputs.draw(laws.Z1400)
    return Way(measure, partial(_by_todays_law, settings, ground, elsewhere))


def _corrected(zoning: Zoning, stations: StationValues) -> Zoning:
    return zoning.given(stations.points, stations.values, stations.names)


def _zoning_cards(mapped: ShakingMap, site: gm.Point) -> list[Card]:
    zoning, place = mapped.zoning, f"{site.lat:g}°N, {site.lon:g}°E"
    largest = Card(message("Largest on the map"), quantity(mapped.values.max()), zoning.title)
    here = Card(message("The map at the site"), quantity(zoning.at(site)), zoning.title)
    if zoning.bias is not None:  # the stations correct only what is mapped
        return [largest, here._replace(remark=join("\n", [zoning.title, place]))]
    numbers = site_numbers(zoning, site)
    ground = message("Average soil") if zoning.ground == "soil" else message("Bedrock")
    if "Sn" in numbers:
        ground = message("Sn {sn:.2f} from borings", sn=numbers["Sn"])
    intensity = numbers["Intensity"]
    remark = message("Class {jma_class}. From PGV, so about 0.3 low", jma_class=gm.signal.jma_class(intensity))
    found = [
        largest,
        Card(message("PGA at the site"), quantity(numbers["PGA"], "gal"), place),
        Card(message("PGV at the site"), quantity(numbers["PGV"], "cm/s"), ground),
        Card(message("JMA intensity, estimated"), f"{gm.signal.jma_reported(intensity):.1f}", remark),
    ]
    return [*found, here] if zoning.quantity in _ONLY_GROUND or zoning.level else found


def _by_the_paper(settings: dict[str, Any], use_borings: bool, zoom: bool, asked: Asked) -> Answer:
    own, cautions = _placed_borings() if use_borings else ((), [])
    zoning = Zoning(asked.source.traces, borings=(own or asked.example_borings) if use_borings else (), **settings)
    region = asked.region
    if zoom and zoning.borings:
        region = gm.Region.around([boring.position for boring in zoning.borings if boring.position], 2 * zoning.reach)
    if asked.stations:
        try:
            zoning = remember(_corrected, zoning, asked.stations)
        except gm.InputError as error:
            cautions.append(
                in_doubt("unused-stations", "The stations do not correct this map. {error}", error=wording(error))
            )
    mapped = remember(Zoning.map, zoning, *_mesh(region, asked.cells))
    caption = message("The map is for {ground}. Click it to choose a place.", ground=term(zoning.ground))
    if zoning.uses_borings and not own:
        caption = message(
            "The borings are synthetic, so the detail around them is only an illustration. {caption}", caption=caption
        )
    chart, spectrum = (
        plots.map_and_site(mapped, asked.site, asked.observations),
        partial(plots.bedrock_spectrum, zoning, asked.site),
    )
    code = partial(code_tabs.papers_map, mapped, asked.stations, asked.site)
    return Answer(mapped, _zoning_cards(mapped, asked.site), chart, caption, spectrum, zoning._recorded, code, cautions)


def the_papers() -> Way:
    why = message("Intensity is JMA's, estimated from PGV.")
    shown = inputs.draw(Choice(message("Show"), SHOWN_KEY, QUANTITIES, why, formerly="PGA"))
    ground = _ONLY_GROUND.get(shown) or inputs.switch(
        message("Ground"), "ground", [message("Soil"), message("Bedrock")]
    )
    settings: dict[str, Any] = {"quantity": shown, "ground": ground.lower()}
    if shown == "Sa":
        settings["period"] = inputs.draw(replace(_PERIOD, low=0.1, high=7.0))
    how = inputs.choice(
        message("Combine by"), "combine", COMBINATIONS, message("Over a fault's epicentres, and over faults.")
    )
    settings["combine"] = COMBINATIONS[how]
    if settings["combine"] == "exceedance":
        label, why = message("Level ({quantities})", quantities=QUANTITIES[shown]), message("Bedrock laws give none.")
        settings["level"] = inputs.number(label, f"level_{shown}", _LEVELS[shown], 0.1, 5000.0, 1.0)
        settings["cov"] = inputs.optional(
            message("Coefficient of variation"), "cov", 0.01, 2.0, 0.05, message("the law's"), why
        )
    with ui.expander(message("Borings and epicentres")):
        borings.take_in()
        which = message("Yours, or else the built-in case's synthetic ones.")
        use_borings = inputs.toggle(message("Use borings"), "use_borings", True, which)
        settings["reach"] = inputs.number(message("A boring's reach (km)"), "reach", 3.0, 0.1, 100.0, 0.5)
        zoom = inputs.toggle(message("Zoom to the borings"), "zoom")
        settings["epicentres"] = inputs.whole(message("Epicentres on a fault"), "epicentres", 20, 1, 100, 1)
    measure = settings.get("period") or MEASURES.get(shown, shown)
    return Way(measure, partial(_by_the_paper, settings, use_borings, zoom))


def learnt_cards(learnt: Learnt) -> list[Card]:
    kriging = learnt.kriging
    bias = f"{kriging.bias:+.2f}" if learnt.is_intensity else message("{bias:.2f} times", bias=np.exp(kriging.bias))
    moved = message("It raises the whole map") if kriging.bias > 0 else message("It lowers the whole map")
    scale = "" if learnt.is_intensity else message(", in ln")
    alone = message("Rms{scale}. The law alone: {rms:.2f}", scale=scale, rms=np.sqrt(np.mean(kriging.residuals**2)))
    return [
        Card(
            message("The stations' bias"),
            bias,
            message("{moved}\nStations: {count}", moved=moved, count=len(learnt.names)),
        ),
        Card(message("Error at a left-out station"), f"{np.sqrt(np.mean(kriging.left_out**2)):.2f}", alone),
    ]


def values_of_a_town(placed: Sequence[gm.ground.Boring]) -> dict[str, object]:
    """The page's inputs for a map of the ground around some borings, with a first earthquake right beneath them."""
    region = gm.Region.around(positions(placed), 3, _SHAPE)
    middle = gm.Point(round(region.centre.lat, 3), round(float(near_longitude(region.centre.lon, 0)), 3))
    reach = min(round(middle.distance(gm.Point(region.north, middle.lon))), 500)
    mesh = list(MESHES)[(2 if reach <= 30 else 1) if cell_of(middle) and reach <= 100 else 0]
    values: dict[str, object] = {VS30_FROM.key: BORINGS, TOWN.key: float(reach), MESH.key: mesh}
    return values | map_sources.values_beneath(middle) | {"map_law": laws.LAW.usual}
