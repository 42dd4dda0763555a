"""Figures of a fault's rupture: its map, its animation, and the uncertainty that it brings."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from gmcore.emp.finite import FiniteFault, Rupture
from gmcore.emp.variation import PSA, Uncertainty
from gmcore.errors import Array
from gmcore.fault import Fault
from gmcore.geo import Point, Region
from gmcore.language import message
from gmcore.maps.peaks import PeakMap, peak_layer
from gmcore.plots import style
from gmcore.plots.animation import Frame, animated
from gmcore.plots.axes import Axis, period_axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import MAIN_HEIGHT, Chart
from gmcore.plots.maps import draw_layer
from gmcore.plots.motions import draw_wave, strong_part
from gmcore.record import Record

_FRAMES = 50


def fault_region(faults: Sequence[Fault], *sites: Point, margin: float = 0.35, shape: float = 1.25) -> Region:
    """The faults and sites, with a margin in proportion to the longest fault, and `shape` times as wide as high."""
    corners = [corner for fault in faults for corner in fault.outline]
    return Region.around([*corners, *sites], margin * max(fault.length for fault in faults) + 5, shape)


def draw_faults(view: Map, rupture: Rupture, site: Point | None) -> None:
    for fault, (along, down) in zip(rupture.faults, rupture.divisions, strict=True):
        ends = [[(a, 0), (a, fault.width)] for a in np.linspace(0, fault.length, along + 1)]
        ends += [[(0, d), (fault.length, d)] for d in np.linspace(0, fault.width, down + 1)]
        lats, lons, _ = fault.place(
            *np.pad(np.array(ends), ((0, 0), (0, 1), (0, 0)), constant_values=np.nan).reshape(-1, 2).T
        )
        look = {"mode": "lines", "line": {"color": style.MODEL, "width": 0.8}, "hoverinfo": "skip"}
        view.panel.trace("scatter", x=view.region.local(lons), y=lats, **look)
        view.path(fault.outline[:2], message("Fault's top edge"), style.MODEL, 3.5)
    view.markers([fault.hypocentre for fault in rupture.faults], message("Start"), style.MODEL, "star", 17)
    if site:
        view.markers([site], message("Site"), style.OTHER, "x", 13)


def peak_chart(peaks: PeakMap, chart: Chart, quantity: str = "PGA", site: Point | None = None) -> Map:
    view = Map(chart, peaks.region)
    draw_layer(view, peak_layer(peaks, quantity))
    view.ground(over_field=True)
    draw_faults(view, peaks.rupture, site)
    return view


def overview(peaks: PeakMap, quantity: str, site: Point, wave: Record) -> Chart:
    """The map of a median peak with the fault on it, open to a click, beside the site's motion."""
    chart = Chart(1, (1.6, 1), MAIN_HEIGHT, (0.165, 0))
    view = peak_chart(peaks, chart, quantity, site)
    view.panel.clickable()
    panel = chart.panel(
        Axis(message("Time (s)"), span=strong_part(wave)), Axis(message("Acc. (gal)")), 0, 1, message("At the site")
    )
    draw_wave(panel, wave.times, wave.acc, message("Simulated"), style.MODEL, "gal")
    panel.mark()
    view.panel.marked.clear()  # its contours would hide the fault
    return chart


def _front(rupture: Rupture, region: Region, time: float) -> Array:
    """(lon, lat) of the rupture front on every segment, broken off where it has left the fault."""
    turn, parts = np.linspace(0, 2 * np.pi, 90), [np.full((2, 1), np.nan)]
    for fault in rupture.faults:
        radius = (time - fault.delay) * rupture.rupture_speed
        along = fault.start[0] + radius * np.cos(turn)
        down = fault.start[1] + radius * np.sin(turn) / max(np.cos(np.radians(fault.dip)), 0.02)
        lats, lons, _ = fault.place(along, down)
        inside = (radius > 0) & (along >= 0) & (along <= fault.length) & (down >= 0) & (down <= fault.width)
        parts += [np.where(inside, [region.local(lons), lats], np.nan), parts[0]]
    return np.concatenate(parts, axis=1)


def animation(spectrum: FiniteFault) -> Chart:
    """The front spreads over the fault, and each cell adds its part to the site's envelope as its waves arrive."""
    rupture, site, cells = spectrum.rupture, spectrum.site, spectrum.rupture.cells
    chart = Chart(1, (1, 1.15), 520)
    view = Map(chart, fault_region(rupture.faults, site, margin=0.15))
    view.ground()
    draw_faults(view, rupture, site)
    travel = rupture.epicentre.distance(site) / rupture.wave_speed
    delays = rupture.arrivals(site.lat, site.lon)[1] + travel
    times = np.linspace(0, delays.max() + 14, 200)
    lines = np.arange(0, spectrum.frequencies.size, max(1, spectrum.frequencies.size // 20))
    roots = rupture.pulses(site.lat, site.lon, spectrum.frequencies[lines]).amplitude(times - travel)

    def envelope(root: Array) -> Array:
        return np.asarray(np.sqrt((root**2).sum(axis=-2) * 2 * np.pi * spectrum.step * lines[1]))

    clock = Axis(message("Time since the rupture began (s)"), span=(times[0], times[-1]))
    panel = chart.panel(
        clock, Axis(message("Rms acceleration (gal)"), from_zero=True), 0, 1, message("The site's envelope")
    )
    whole = envelope(roots.sum(axis=0))
    panel.line(times, whole, message("All cells"), style.NEUTRAL, 1.5, "dash")
    lons = view.region.local(cells.lons)
    moving = [
        view.panel.points([], [], message("Broken, waves under way"), style.RECORD, size=9),
        view.panel.points([], [], message("Arrived at the site"), style.LAW, "square", 9),
        view.panel.line([], [], message("Rupture front"), style.RECORD, 3),
        panel.line(
            [], [], message("Arrived at the site"), style.LAW, fill="tozeroy", fillcolor=style.faded(style.LAW, 0.2)
        ),
        panel.line([], [], "", style.RECORD, 1.5),
    ]
    frames = []
    for time in np.linspace(0, delays.max() + 1, _FRAMES):
        arrived, broken = delays <= time, (cells.times <= time) & (delays > time)
        xy: list[Any] = [
            (lons[broken], cells.lats[broken]),
            (lons[arrived], cells.lats[arrived]),
            _front(rupture, view.region, time),
        ]
        xy += [(times, envelope(roots[arrived].sum(axis=0))), ([time, time], [0, 1.05 * whole.max()])]
        changes = [{"x": np.append(x, np.nan), "y": np.append(y, np.nan)} for x, y in xy]
        frames.append(Frame(message("Time: {time:.1f} s", time=time), changes))
    return animated(chart, moving, frames, 150, _FRAMES // 5)


def uncertainty_figure(result: Uncertainty) -> Chart:
    chart, spread = Chart(1, 2), result.spread
    periods = period_axis((result.periods[0], result.periods[-1]))
    panel = chart.panel(
        periods,
        Axis(message("Pseudo-acceleration (gal)"), True),
        title=message("Spread of the median spectrum, 5% damping"),
    )
    panel.band(result.periods, spread.low[PSA], spread.high[PSA], "16–84%", style.NEUTRAL)
    panel.line(result.periods, spread.median[PSA], message("Median"), style.NEUTRAL)
    shares = chart.panel(
        periods, Axis(message("Share of the variance (%)"), span=(0, 100)), 0, 1, message("Each cause's share")
    )
    for index, (cause, share) in enumerate(result.shares.items()):
        shares.line(result.periods, 100 * share[PSA], cause, style.cycled(index), dash=style.DASHES[index])
    return chart
