"""Maps that need no network: coastline, cities, scale bar, and a degree of each axis at its true length."""

import csv
from collections.abc import Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from gmcore.errors import Array
from gmcore.geo import KM_PER_DEGREE, Point, Region
from gmcore.plots import style
from gmcore.plots.axes import Axis
from gmcore.plots.chart import Chart, Panel, Props

_INK = "#2A2F36"  # over a field of colour, which is light in both themes


@cache
def _coasts() -> tuple[list[Array], Array]:
    """Rings of (lon, lat), and their bounding boxes."""
    with files("gmcore.data").joinpath("coastline.npz").open("rb") as stream, np.load(stream) as data:
        rings = np.split(np.cumsum(data["steps"].T, axis=0) * data["step"], np.cumsum(data["sizes"])[:-1])
    return rings, np.array([[ring.min(axis=0), ring.max(axis=0)] for ring in rings])


@cache
def _cities() -> list[tuple[str, float, float]]:
    """The most prominent first."""
    rows = csv.DictReader(files("gmcore.data").joinpath("cities.csv").read_text(encoding="utf-8").splitlines())
    return [(row["name"], float(row["lat"]), float(row["lon"])) for row in rows]


class Map:
    """A panel over `region`. Draw any field first, then call `ground`, then add markers."""

    def __init__(self, chart: Chart, region: Region, column: int = 0, title: str = "", rows: int = 1) -> None:
        self.region = region
        self._shrink = max(float(np.cos(np.radians(region.centre.lat))), 0.01)
        x = Axis(
            "Longitude (°E)", span=(region.west, region.east), digits=6, props={"constrain": "domain", "nticks": 7}
        )
        y = Axis("Latitude (°N)", span=(region.south, region.north), digits=5)
        self.panel: Panel = chart.panel(x, y, 0, column, title, rows)
        y.props = {"scaleanchor": f"x{self.panel.suffix}", "scaleratio": 1 / self._shrink, "constrain": "domain"}

    def ground(self, over_field: bool = False) -> None:
        ink = _INK if over_field else style.NEUTRAL
        fill = {} if over_field else {"fill": "toself", "fillcolor": style.faded(style.NEUTRAL, 0.13)}
        lon, lat = self._coastline().T
        self.panel.trace(
            "scatter", x=lon, y=lat, mode="lines", line={"color": ink, "width": 1}, hoverinfo="skip", **fill
        )
        self._draw_cities(ink)
        self._draw_scale(ink)

    def markers(
        self, points: Sequence[Point], name: str, colour: str, symbol: str, size: float = 10, **props: Any
    ) -> Props:
        lons, lats = self.region.local([p.lon for p in points]), [p.lat for p in points]
        return self.panel.points(lons, lats, name, colour, symbol, size, **props)

    def path(self, points: Sequence[Point], name: str, colour: str, width: float = 3) -> Props:
        return self.panel.line(self.region.local([p.lon for p in points]), [p.lat for p in points], name, colour, width)

    def _coastline(self) -> Array:
        """The rings in and around the view, pressed flat against a box some way outside it."""
        region = self.region
        low, high = np.array([region.west, region.south]), np.array([region.east, region.north])
        low, high = low - 0.3 * (high - low), high + 0.3 * (high - low)
        rings, boxes = _coasts()
        parts = [np.empty((0, 2))]
        for shift in np.array([[-360, 0], [0, 0], [360, 0]]):
            for index in np.flatnonzero(((boxes[:, 0] + shift < high) & (boxes[:, 1] + shift > low)).all(axis=1)):
                ring = np.clip(rings[index] + shift, low, high)
                ring = ring[(ring != np.roll(ring, 1, 0)).any(axis=1)]  # so that a corner of the box is not idle
                edge = (ring == low) | (ring == high)
                idle = (edge & (ring == np.roll(ring, 1, 0)) & (ring == np.roll(ring, -1, 0))).any(axis=1)
                parts += [ring[~idle], ring[~idle][:1], np.full((1, 2), np.nan)]
        return np.concatenate(parts).astype(np.float32)

    def _draw_cities(self, ink: str) -> None:
        region = self.region
        names: list[str] = []
        places = np.empty((0, 4))
        for name, lat, lon in _cities():
            lon = float(region.local(lon))
            x, y = (
                (lon - region.west) / (region.east - region.west),
                (lat - region.south) / (region.north - region.south),
            )
            crowded = (np.abs(places[:, :2] - (x, y)) < (0.15, 0.07)).all(axis=1).any()
            if 0.06 < x < 0.94 and 0.12 < y < 0.97 and not crowded and len(names) < 14:
                names.append(name)
                places = np.vstack([places, (x, y, lon, lat)])
        halo = ", ".join(f"{x}px {y}px 1px #FFF7D1" for x in (-1, 1) for y in (-1, 1)) if ink == _INK else "none"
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
