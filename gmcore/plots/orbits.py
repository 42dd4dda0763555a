"""Figures of a motion's orbit and its principal axes."""

import numpy as np

from gmcore.axes import Axes, MovingAxes, Study
from gmcore.axes.principal import MOTIONS, NEARLY_EQUAL, to_epicentre
from gmcore.errors import Array
from gmcore.geo import Point, Region, unproject
from gmcore.language import message, term
from gmcore.plots import style
from gmcore.plots.animation import Frame, animated
from gmcore.plots.axes import Axis, time_axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import MAIN_HEIGHT, Chart, Panel
from gmcore.series import Series

_NAMES = (message("North"), message("East"), message("Up"))
_AXES = (
    (message("Major axis"), style.RECORD, "solid"),
    (message("Middle axis"), style.OTHER, "dash"),
    (message("Minor axis"), style.NEUTRAL, "dot"),
)
_TIME = [[k / 4, colour] for k, colour in enumerate(("#6A4FB3", "#2B8AD6", "#0FA37F", "#8DBB2B", "#E0B400"))]


def _strong(axes: Axes) -> tuple[Array, Array]:
    """The times and points of the orbit's strong part, thinned to what a screen shows."""
    energy = np.cumsum((axes.orbit**2).sum(axis=0))
    first, last = np.searchsorted(energy, np.array([0.002, 0.98]) * energy[-1])
    part = slice(first, max(last, first + 2), 1 + (last - first) // 3000)
    return axes.times[part], axes.orbit[:, part]


def plane(chart: Chart, axes: Axes, across: int, up: int, title: str, **place: int) -> Panel:
    """On one scale in both directions. The range across widens to fill the panel."""
    reach, unit = 1.1 * float(np.abs(axes.orbit).max()), MOTIONS[axes.motion]
    x, y = (Axis(message("{names} ({unit})", names=_NAMES[k], unit=unit), span=(-reach, reach)) for k in (across, up))
    panel = chart.panel(x, y, title=title, **place)
    x.props["scaleanchor"] = f"y{panel.suffix}"
    return panel


def _draw_bearing(plan: Panel, axes: Axes, reach: float) -> None:
    if (bearing := to_epicentre(axes.triaxial)) is not None:
        x, y = reach * np.outer([np.sin(np.radians(bearing)), np.cos(np.radians(bearing))], [0, 1])
        arrow = {"symbol": "arrow", "angleref": "previous", "size": [0, 15], "color": style.NEUTRAL}
        plan.line(x, y, message("Toward the epicentre"), style.NEUTRAL, 2).update(mode="lines+markers", marker=arrow)


def _ends(vectors: Array, variances: Array, reach: float) -> Array:
    """Each axis as a line through the origin, as long as its standard deviation is: (axes, 3, 2)."""
    return np.asarray((vectors * reach * np.sqrt(variances / max(variances[0], 1e-300))[:, None])[..., None] * [-1, 1])


def orbit_figure(axes: Axes) -> Chart:
    """The orbit in plan, and smaller in both sections, coloured by time, under its axes."""
    chart = Chart(2, (2.3, 1), MAIN_HEIGHT + 20, (0.08, 70))
    (times, points), reach = _strong(axes), float(np.abs(axes.orbit).max())
    for title, across, up, place in (
        (message("Plan"), 1, 0, {"rows": 2}),
        (message("East-west section"), 1, 2, {"column": 1}),
        (message("North-south section"), 0, 2, {"column": 1, "row": 1}),
    ):
        panel = plane(chart, axes, across, up, title, **place)
        panel.keep(message("Orbit"), points[across], points[up])
        for (_, colour), piece in zip(_TIME, np.array_split(np.arange(times.size), len(_TIME)), strict=True):
            joined = np.minimum(np.append(piece, piece[-1:] + 1), times.size - 1)
            x, y = points[[across, up]][:, joined].astype(np.float32)
            panel.trace("scatter", x=x, y=y, mode="lines", line={"color": colour, "width": 1}, hoverinfo="skip")
        for ends, (name, colour, dash) in zip(_ends(axes.vectors, axes.variances, reach), _AXES, strict=True):
            panel.line(ends[across], ends[up], name, colour, 2.5, dash)
            if name == "Major axis":
                panel.mark(name)
    _draw_bearing(chart.panels[0], axes, reach)
    bands = [[(k + edge) / len(_TIME), colour] for k, (_, colour) in enumerate(_TIME) for edge in (0, 1)]
    bar = {
        "color": times[[0, -1]],
        "colorscale": bands,
        "colorbar": panel.colour_bar(message("Time (s)")) | {"len": 1},
        "opacity": 0,
    }
    panel.trace("scatter", x=[0, 0], y=[0, 0], mode="markers", marker=bar, hoverinfo="skip")
    return chart


def ellipsoid_figure(axes: Axes) -> Chart:
    """The orbit in space, in the ellipsoid of its variances, scaled to reach its peak."""
    chart, (times, points), unit = Chart(height=600), _strong(axes), MOTIONS[axes.motion]
    reach = float(np.abs(axes.vectors[0] @ axes.orbit).max())
    ends = _ends(axes.vectors, axes.variances, reach)
    turn, tilt = np.meshgrid(np.linspace(0, 2 * np.pi, 33), np.linspace(0, np.pi, 17))
    shell = np.einsum(
        "ak,aij->kij", ends[..., 1], [np.cos(tilt), np.sin(tilt) * np.cos(turn), np.sin(tilt) * np.sin(turn)]
    )

    def spatial(kind: str, north_east_up: Array, **props: object) -> None:
        chart.traces.append(
            {"type": kind, **dict(zip("yxz", north_east_up, strict=True)), "hoverinfo": "skip", **props}
        )

    line = {
        "color": times,
        "colorscale": _TIME,
        "width": 3,
        "colorbar": {"title": {"text": message("Time (s)")}, "thickness": 12},
    }
    spatial("scatter3d", points, mode="lines", line=line, showlegend=False)
    spatial("surface", shell, opacity=0.15, showscale=False, colorscale=[[0, style.NEUTRAL], [1, style.NEUTRAL]])
    for each, (name, colour, _) in zip(ends, _AXES, strict=True):
        spatial("scatter3d", each, mode="lines", name=name, line={"color": colour, "width": 7})
        chart.named.append(name)
    look = {
        "range": [-1.1 * reach, 1.1 * reach],
        "color": style.NEUTRAL,
        "gridcolor": style.FRAME,
        "showbackground": False,
    }
    chart.layout["scene"] = {"aspectmode": "cube", "camera": {"eye": {"x": 1.3, "y": -1.75, "z": 0.9}}} | {
        f"{k}axis": {"title": {"text": message("{name} ({unit})", name=name, unit=unit)}, **look}
        for k, name in zip("yxz", _NAMES, strict=True)
    }
    chart.extra = [
        Series(
            name, message("Time (s)"), message("{motion} ({unit})", motion=term(axes.motion), unit=unit), times, values
        )
        for name, values in zip(_NAMES, points, strict=True)
    ]
    return chart


def orbit_animation(axes: Axes, moving: MovingAxes) -> Chart:
    """The orbit traced in plan, while the axes of the moving window turn."""
    chart, (times, points), reach = Chart(1, (1.3, 1), 560), _strong(axes), float(np.abs(axes.orbit).max())
    plan = plane(chart, axes, 1, 0, message("Plan"))
    _draw_bearing(plan, axes, 1.05 * float(np.abs(axes.orbit).max()))
    plan.line(points[1], points[0], message("Whole orbit"), style.faded(style.NEUTRAL, 0.25), 1)
    whole = _ends(axes.vectors, axes.variances, reach)[0]
    plan.line(whole[1], whole[0], message("Major axis of the whole"), style.LAW, 1.5, "dash")
    wave = chart.panel(
        time_axis((times[0], times[-1])),
        Axis(message("Along the major axis ({motions})", motions=MOTIONS[axes.motion])),
        0,
        1,
    )
    along = axes.vectors[0] @ points
    wave.line(times, along, "", style.NEUTRAL, 1)
    traces = [
        plan.line([], [], message("In the window"), style.MODEL, 1.6),
        wave.line([], [], message("In the window"), style.MODEL, 1.6),
    ]
    traces += [plan.line([], [], name, colour, 3, dash) for name, colour, dash in _AXES[:2]]
    frames = []
    for time in np.linspace(times[0], times[-1], 50):
        k = int(np.abs(moving.times - time).argmin())
        inside = np.flatnonzero(np.abs(times - moving.times[k]) <= moving.length / 2)
        inside = inside[:: 1 + inside.size // 500]
        ends = _ends(moving.vectors[k], moving.variances[k], reach)
        xy = [
            (points[1, inside], points[0, inside]),
            (times[inside], along[inside]),
            *((each[1], each[0]) for each in ends[:2]),
        ]
        label = message(
            "At {time:.1f} s: major axis N{azimuth:.0f}°E, dip {dip:.0f}°",
            time=time,
            azimuth=moving.azimuth[k],
            dip=moving.dip[k],
        )
        frames.append(Frame(label, [{"x": np.float32(x), "y": np.float32(y)} for x, y in xy]))
    return animated(chart, traces, frames, 250)


def moving_figure(axes: Axes, moving: MovingAxes, height: int = 520) -> Chart:
    """Azimuth, dip and the ratios of variance against time. Unclear directions are grey."""
    chart, times = Chart(3, 1, height, (0, 14)), _strong(axes)[0]
    time = time_axis((max(times[0] - moving.length, 0), times[-1] + moving.length))
    ratios = moving.variances[:, 1:] / np.maximum(moving.variances[:, :1], 1e-300)
    unclear = ratios[:, 0] > NEARLY_EQUAL
    for row, (title, values, top, whole) in enumerate(
        ((message("Azimuth (°)"), moving.azimuth, 180, axes.azimuth), (message("Dip (°)"), moving.dip, 90, axes.dip))
    ):
        panel = chart.panel(time, Axis(title, span=(-4, top + 4), props={"dtick": top // 3}), row)
        # Lines, broken where the axis flips over, are drawn far sooner than as many markers.
        flips = np.flatnonzero(np.abs(np.diff(values)) > top / 3) + 1
        x = np.insert(moving.times, flips, moving.times[flips])
        for name, colour, y in (
            (message("Variances nearly equal"), style.NEUTRAL, np.where(unclear, values, np.nan)),
            (message("Major axis"), style.RECORD, np.where(unclear, np.nan, values)),
        ):
            panel.line(x, np.insert(y, flips, np.nan), name, colour, 2.5)
        panel.line(time.span or (), [whole, whole], message("Of the whole"), style.LAW, 1.5, "dash")
    panel = chart.panel(time, Axis(message("Variance / major (–)"), span=(0, 1.03)), 2)
    for values, (name, colour, dash) in zip(ratios.T, _AXES[1:], strict=True):
        panel.line(moving.times, values, name, colour, dash=dash)
    return chart


def study_figure(study: Study, epicentres: list[Point]) -> Chart:
    """The major axes on a map, α and θ against distance, and θ in bins of 10°: Fig. 2 to 4 of the paper."""
    chart, table = (
        Chart(3, (1.3, 1), 660, (0.1, 60)),
        study.stations.dropna(subset=[message("Latitude (°)"), message("Longitude (°)")]),
    )
    places = [Point(lat, lon) for lat, lon in zip(table["Latitude (°)"], table["Longitude (°)"], strict=True)]
    if places:
        view = Map(chart, Region.around([*places, *epicentres], 25, 0.8), rows=3)
        view.ground()
        half, ends = (view.region.north - view.region.south) * 3.5, []
        for place, azimuth in zip(places, np.radians(table["Azimuth (°)"]), strict=True):
            steps = half * np.array([-1, 1, np.nan])
            ends.append(unproject(place, steps * np.sin(azimuth), steps * np.cos(azimuth)))
        lats, lons = np.concatenate(ends, axis=1)
        view.panel.line(view.region.local(lons), lats, message("Major axis"), style.RECORD, 2.5)
        view.markers(places, message("Stations"), style.MODEL, "circle", 6, labels=list(table["Sensor"]))
        if epicentres:
            view.markers(epicentres, message("Epicentre"), style.MODEL, "star", 18)
    for row, name in enumerate((message("Dip α (°)"), "θ (°)")):
        panel = chart.panel(
            Axis(message("Epicentral distance (km)")), Axis(name, span=(-4, 94), props={"dtick": 30}), row, 1
        )
        panel.points(
            table["Distance (km)"], table[name], message("Stations"), style.MODEL, labels=list(table["Sensor"])
        )
        panel.rule(y=(20, 50)[row])
    counts, edges = np.histogram(study.stations["θ (°)"].dropna(), np.arange(0, 91, 10))
    bins = chart.panel(
        Axis(message("θ, from the direction of the epicentre (°)"), span=(0, 90), props={"dtick": 10}),
        Axis(message("Stations (no.)"), from_zero=True),
        2,
        1,
    )
    bins.keep(message("Stations"), edges[:-1] + 5, counts)
    bins.trace("bar", x=edges[:-1] + 5, y=counts, width=9.5, marker={"color": style.MODEL})
    return chart
