"""Figures of the recipe: the fault's plane and its map, the pulse, the cases' spectra and the check."""

from collections.abc import Sequence

import numpy as np

from gmcore.attenuation.prediction import measure_name
from gmcore.errors import Array
from gmcore.geo import Region
from gmcore.language import message, translate
from gmcore.plots import style
from gmcore.plots.axes import Axis, time_axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import MAIN_HEIGHT, Chart, Panel
from gmcore.recipe import Check, Motions, Source
from gmcore.recipe.scaling import KM
from gmcore.signal.sets import response_spread

_PERIODS = np.geomspace(0.1, 10, 41)
_FRONTS = 8  # about so many are drawn
_ASPERITY, _START = message("Asperity"), message("Start")


def _ring(along: tuple[float, float], down: tuple[float, float]) -> tuple[Array, Array]:
    return np.array(along)[[0, 1, 1, 0, 0]], np.array(down)[[0, 0, 1, 1, 0]]


def _gapped(lines: Sequence[Array]) -> Array:
    return np.concatenate([np.append(each, np.nan) for each in lines])


def _fill(panel: Panel, rings: Sequence[Sequence[Array]], name: str, colour: str, opacity: float) -> None:
    x, y = (_gapped([ring[k] for ring in rings]) for k in (0, 1))
    panel.line(x, y, name, colour, 1.5, fill="toself", fillcolor=style.faded(colour, opacity))


def draw_plane(chart: Chart, source: Source, row: int = 0) -> None:
    """The segments side by side, with the rupture's front at even times."""
    ends = np.cumsum([0, *(each.length for each in source.faults)])
    speed, widest = source._medium.rupture_speed / KM, max(each.width for each in source.faults)
    down = Axis(message("Down dip (km)"), span=(1.03 * widest, -0.03 * widest))
    panel = chart.panel(Axis(message("Along strike (km)"), span=(-0.01 * ends[-1], 1.01 * ends[-1])), down, row)
    for patches, name, colour, opacity in (
        (source.backgrounds, "", style.NEUTRAL, 0.1),
        (source.asperities, _ASPERITY, style.RECORD, 0.45),
    ):
        rings = [(x + ends[each.segment], y) for each in patches for x, y in [_ring(each.along, each.down)]]
        _fill(panel, rings, name, colour, opacity)
    step, turns, fronts = float(f"{ends[-1] / speed / _FRONTS:.1g}"), np.linspace(0, 2 * np.pi, 241), []
    for begin, fault in zip(ends, source.faults, strict=False):
        times = step * np.arange(1, (fault.delay + np.hypot(fault.length, fault.width) / speed) / step)
        for radius in speed * (times[times > fault.delay] - fault.delay):
            x, y = fault.start[0] + radius * np.cos(turns), fault.start[1] + radius * np.sin(turns)
            inside = (x >= 0) & (x <= fault.length) & (y >= 0) & (y <= fault.width)
            fronts.append((np.where(inside, begin + x, np.nan), y))
    if fronts:
        name = message("Front, every {step:g} s", step=step)
        x, y = (_gapped(each) for each in zip(*fronts, strict=True))
        panel.line(x, y, name, style.NEUTRAL, 1, "dot")
        panel.drawn.pop()
    first = source._first
    panel.points(
        [ends[first] + source.faults[first].start[0]], [source.faults[first].start[1]], _START, style.GOLD, "star", 15
    )


def plane_figure(source: Source) -> Chart:
    draw_plane(chart := Chart(), source)
    return chart


def draw_map(chart: Chart, motions: Motions, region: Region | None = None, shape: float = 1.7) -> None:
    source = motions.source
    corners = [point for fault in source.faults for point in fault.outline]
    usual = Region.around(corners, 0.35 * sum(each.length for each in source.faults) ** 0.9 + 8, shape)
    is_inside = usual.distance(motions.site.lat, motions.site.lon) == 0
    view = Map(chart, region or (usual if is_inside else Region.around([*corners, motions.site], 12, shape)))
    view.ground()
    for patches, name, colour in (
        (source.backgrounds, "", style.NEUTRAL),
        (source.asperities, _ASPERITY, style.RECORD),
    ):
        places = [source.faults[each.segment].place(*_ring(each.along, each.down)) for each in patches]
        _fill(view.panel, [(view.region.local(lons), lats) for lats, lons, _ in places], name, colour, 0.3)
    tops = [fault.place([0, fault.length], 0) for fault in source.faults]
    lons, lats = _gapped([view.region.local(each[1]) for each in tops]), _gapped([each[0] for each in tops])
    view.panel.line(lons, lats, message("Top edge"), style.OTHER, 2.5)
    view.markers([source.faults[source._first].hypocentre], _START, style.GOLD, "star", 15)
    view.markers([motions.site], message("Site"), style.MODEL, "triangle-up", 14)
    view.panel.clickable()


def draw_velocity(
    chart: Chart, motions: Motions, column: int = 1, reach: float | None = None, span: tuple[float, float] | None = None
) -> None:
    """The first pair, turned to the strike of the segment that breaks first, around its strong part."""
    (north, east), times = motions._velocities[0], motions.pairs[0].ns.times
    strike = np.radians(motions.source.faults[motions.source._first].strike)
    normal, parallel = east * np.cos(strike) - north * np.sin(strike), north * np.cos(strike) + east * np.sin(strike)
    energy = np.cumsum(north**2 + east**2)
    begin, end = times[np.searchsorted(energy, np.array([0.005, 0.99]) * energy[-1])]
    reach = reach or 1.08 * np.abs([normal, parallel]).max()
    time = time_axis(span or (max(begin - 3, 0), max(end + 3, begin + 20)))
    panel = chart.panel(time, Axis(message("Velocity (cm/s)"), span=(-reach, reach)), 0, column)
    panel.line(times, parallel, message("Fault-parallel"), style.LAW, 1.2)
    panel.line(times, normal, message("Fault-normal"), style.MODEL, 1.6)
    panel.mark(message("Fault-normal"))


def overview(every: Sequence[Motions], shown: int = 0) -> Chart:
    """One case's map, plane and velocity, and the pSv of all: the larger horizontal of each one's first pair."""
    chart = Chart((1.45, 1), 2, MAIN_HEIGHT, (0.09, 62))
    draw_map(chart, every[shown])
    draw_velocity(chart, every[shown])
    draw_plane(chart, every[shown].source, 1)
    panel = chart.panel(Axis(message("Period (s)"), True), Axis(message("pSv (cm/s)"), True, decades=2), 1, 1)
    spectra = response_spread(
        [each for motions in every for each in motions.pairs[0].components], 0.05, _PERIODS
    ).values
    for k, values in enumerate(spectra.reshape(len(every), 2, -1).max(axis=1) * _PERIODS / (2 * np.pi)):
        colour, width = (style.MODEL, 2.5) if k == shown else (style.NEUTRAL, 1.2)
        panel.line(
            _PERIODS, values, message("Case {number}", number=k + 1), colour, width, style.DASHES[k], len(every) > 1
        )
    return chart


def check_figure(checked: Check) -> Chart:
    chart, places = Chart(height=360), np.arange(len(checked.ratios))
    ticks = {"tickvals": places.tolist(), "ticktext": [translate(measure_name(each)) for each in checked.ratios]}
    across = Axis(message("Measure (–)"), span=(-0.5, places.size - 0.5), props=ticks)
    panel = chart.panel(across, Axis(message("Motions over the law (–)"), True))
    factors = np.exp(list(checked.sigmas.values()))
    panel.band(places, 1 / factors, factors, message("The law's ±1σ"), style.LAW)
    panel.level(1)
    panel.points(places, list(checked.ratios.values()), message("Morikawa-Fujiwara"), style.MODEL, size=12)
    panel.points([1], [checked.si_midorikawa], message("Si-Midorikawa"), style.OTHER, "diamond", 11)
    return chart
