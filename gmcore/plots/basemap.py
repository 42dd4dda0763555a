"""Maps that need no network: coast, prefectures, cities, scale bar, and a degree of each axis at its true length."""

import csv
from collections.abc import Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

import numpy as np

from gmcore.errors import Array
from gmcore.geo import KM_PER_DEGREE, Point, Region
from gmcore.language import join, message, term
from gmcore.plots import style
from gmcore.plots.axes import Axis
from gmcore.plots.chart import Chart, Panel, Props

_GRAINS = 300  # the finest detail that is drawn, across a view
_INK = "#2A2F36"  # over a field of colour, which is light in both themes


@cache
def _lines(kind: str) -> tuple[list[Array], Array]:
    """The rings of "coast" or the lines of "border" as (lon, lat), and their bounding boxes."""
    with files("gmcore.data").joinpath("coastline.npz").open("rb") as stream, np.load(stream) as data:
        places = np.cumsum(data[f"{kind}_steps"].T, axis=0) * data["step"]
        lines = np.split(places, np.cumsum(data[f"{kind}_sizes"])[:-1])
    return lines, np.array([[line.min(axis=0), line.max(axis=0)] for line in lines])


@lru_cache(16)
def _in_view(kind: str, region: Region) -> Array:
    """The lines in and around a view, as finely as it shows them, pressed flat against a box some way outside it."""
    low, high = np.array([region.west, region.south]), np.array([region.east, region.north])
    grain = (high - low).max() / _GRAINS
    low, high = low - 0.3 * (high - low), high + 0.3 * (high - low)
    lines, boxes = _lines(kind)
    parts = [np.empty((0, 2))]
    for shift in np.array([[-360, 0], [0, 0], [360, 0]]):
        is_near = ((boxes[:, 0] + shift < high) & (boxes[:, 1] + shift > low)).all(axis=1)
        for index in np.flatnonzero(is_near & ((boxes[:, 1] - boxes[:, 0]).max(axis=1) > 2 * grain)):
            line = np.clip(lines[index] + shift, low, high)
            cells = np.floor(line / grain)
            line = np.vstack([line[:1], line[1:][(cells[1:] != cells[:-1]).any(axis=1)], line[-1:]])
            edge = (line == low) | (line == high)
            idle = (edge[1:-1] & (line[1:-1] == line[:-2]) & (line[1:-1] == line[2:])).any(axis=1)
            parts += [line[~np.pad(idle, 1)], np.full((1, 2), np.nan)]
    return np.concatenate(parts).astype(np.float32)


@cache
def cities() -> list[tuple[str, float, float]]:
    """The most prominent first."""
    rows = csv.DictReader(files("gmcore.data").joinpath("cities.csv").read_text(encoding="utf-8").splitlines())
    return [(term(row["name"]), float(row["lat"]), float(row["lon"])) for row in rows]


class Map:
    """A panel over `region`. Draw any field first, then call `ground`, then add markers."""

    def __init__(self, chart: Chart, region: Region, column: int = 0, title: str = "", rows: int = 1) -> None:
        self.region = region
        self._shrink = max(float(np.cos(np.radians(region.centre.lat))), 0.01)
        x = Axis(
            message("Longitude (°E)"),
            span=(region.west, region.east),
            digits=6,
            props={"constrain": "domain", "nticks": 7},
        )
        y = Axis(message("Latitude (°N)"), span=(region.south, region.north), digits=5)
        self.panel: Panel = chart.panel(x, y, 0, column, title, rows)
        y.props = {"scaleanchor": f"x{self.panel.suffix}", "scaleratio": 1 / self._shrink, "constrain": "domain"}

    def ground(self, over_field: bool = False) -> None:
        ink = _INK if over_field else style.NEUTRAL
        fill = {} if over_field else {"fill": "toself", "fillcolor": style.faded(style.NEUTRAL, 0.13)}
        lon, lat = _in_view("border", self.region).T
        border = {"color": style.faded(ink, 0.4), "width": 0.7}
        self.panel.trace("scatter", x=lon, y=lat, mode="lines", line=border, hoverinfo="skip")
        lon, lat = _in_view("coast", self.region).T
        self.panel.trace(
            "scatter", x=lon, y=lat, mode="lines", line={"color": ink, "width": 1}, hoverinfo="skip", **fill
        )
        self._draw_cities(ink)
        self._draw_scale(ink)
        self.panel.corner(message("JMA, Natural Earth"), y=0, yanchor="bottom", font={"size": 9, "color": ink})

    def markers(
        self, points: Sequence[Point], name: str, colour: str, symbol: str, size: float = 10, **props: Any
    ) -> Props:
        lons, lats = self.region.local([p.lon for p in points]), [p.lat for p in points]
        return self.panel.points(lons, lats, name, colour, symbol, size, **props)

    def path(self, points: Sequence[Point], name: str, colour: str, width: float = 3) -> Props:
        return self.panel.line(self.region.local([p.lon for p in points]), [p.lat for p in points], name, colour, width)

    def _draw_cities(self, ink: str) -> None:
        region = self.region
        names: list[str] = []
        places = np.empty((0, 4))
        for name, lat, lon in cities():
            lon = float(region.local(lon))
            x, y = (
                (lon - region.west) / (region.east - region.west),
                (lat - region.south) / (region.north - region.south),
            )
            crowded = (np.abs(places[:, :2] - (x, y)) < (0.15, 0.07)).all(axis=1).any()
            if 0.06 < x < 0.94 and 0.12 < y < 0.97 and not crowded and len(names) < 14:
                names.append(name)
                places = np.vstack([places, (x, y, lon, lat)])
        halo = (
            join(", ", (f"{x}px {y}px 1px #FFF7D1" for x in (-1, 1) for y in (-1, 1)))
            if ink == _INK
            else message("none")
        )
        font = {"size": 12, "color": ink, "shadow": halo}
        look = {"marker": {"size": 5, "symbol": "square", "color": ink}, "textfont": font}
        text = {"text": names, "textposition": "bottom center", "mode": "markers+text", "hoverinfo": "skip"}
        self.panel.trace("scatter", x=places[:, 2], y=places[:, 3], **text, **look)

    def _draw_scale(self, ink: str) -> None:
        region = self.region
        width, height = region.east - region.west, region.north - region.south
        quarter = width * self._shrink * KM_PER_DEGREE / 4
        power = 10.0 ** np.floor(np.log10(quarter))
        length = max(lead * power for lead in (1, 2, 5) if lead * power <= quarter * 1.001)
        left, level = region.west + 0.04 * width, region.south + 0.04 * height
        right = left + length / KM_PER_DEGREE / self._shrink
        bar = {"mode": "lines", "line": {"color": ink, "width": 3}, "hoverinfo": "skip"}
        self.panel.trace("scatter", x=[left, right], y=[level, level], **bar)
        self.panel.label((left + right) / 2, level, f"{length:g} km", yanchor="bottom", font={"size": 11, "color": ink})
