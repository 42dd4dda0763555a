"""A grid of panels that becomes a Plotly figure.

Figures are assembled as plain dictionaries, since Plotly's validation costs more than the models do. The
tests validate every figure instead.
"""

from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from gmcore.errors import Array
from gmcore.language import join, message
from gmcore.language.markup import for_plotly, translated_figure
from gmcore.plots import style
from gmcore.plots.axes import Axis, decimate
from gmcore.series import Series
from gmcore.signal.sets import Spread

Props = dict[str, Any]
MAIN_HEIGHT = 500  # pixels, as much as a first screen leaves for a page's main figure


@dataclass
class Panel:
    """One pair of axes. Its methods add traces, and return them for further properties."""

    chart: "Chart"
    suffix: str
    x: Axis
    y: Axis
    domain: tuple[list[float], list[float]]
    title: str = ""
    drawn: list[Series] = field(default_factory=list)
    has_bar: bool = False
    marked: list[Series] = field(default_factory=list)  # those of `drawn` by which one case is compared with another

    @property
    def share(self) -> float:
        """Of the figure's width."""
        return self.domain[0][1] - self.domain[0][0]

    def trace(self, kind: str, **props: Any) -> Props:
        """Any trace on these axes, without a legend entry unless it asks for one."""
        trace = {"type": kind, "xaxis": f"x{self.suffix}", "yaxis": f"y{self.suffix}", "showlegend": False, **props}
        self.chart.traces.append(trace)
        return trace

    def keep(self, name: str, x: ArrayLike, y: ArrayLike, z: Array | None = None) -> Series:
        """Count these numbers in the axes' ranges and in the figure's download."""
        label = join(": ", dict.fromkeys(filter(None, (self.title, name))))
        self.drawn.append(Series(label, self.x.title, self.y.title, np.atleast_1d(x), np.atleast_1d(y), z))
        return self.drawn[-1]

    def mark(self, name: str = "") -> None:
        """Take what was drawn last as an answer. Its `name` tells it from others on the panel."""
        self.marked.append(replace(self.drawn[-1], name=name))

    def _scatter(self, x: Array, y: Array, name: str, legend: bool, **props: Any) -> Props:
        hover = f"{self.x.hover('x')}<br>{self.y.hover('y')}<extra>{for_plotly(name)}</extra>"
        first = legend and bool(name) and name not in self.chart.named
        self.chart.named += [name] if first else []
        common = {
            "name": for_plotly(name),
            "legendgroup": for_plotly(name),
            "showlegend": first,
            "hovertemplate": hover,
        }
        return self.trace("scatter", x=x, y=y, **{**common, **props})

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        name: str = "",
        colour: str = style.MODEL,
        width: float = 2,
        dash: str = "solid",
        legend: bool = True,
        **props: Any,
    ) -> Props:
        series = self.keep(name, x, y)
        line = {"color": colour, "width": width, "dash": dash}
        drawn = decimate(series.x, series.y, self.x.span, self.share)
        return self._scatter(*drawn, name, legend, mode="lines", line=line, **props)

    def points(
        self,
        x: ArrayLike,
        y: ArrayLike,
        name: str = "",
        colour: str = style.RECORD,
        symbol: str = "circle",
        size: float = 8,
        labels: list[str] | None = None,
        legend: bool = True,
        **props: Any,
    ) -> Props:
        """Markers; `labels` are shown on hover."""
        series = self.keep(name, x, y)
        marker = {"color": colour, "symbol": symbol, "size": size, "line": {"width": 0.8, "color": "#F4F5F7"}}
        trace = self._scatter(series.x, series.y, name, legend, **{"mode": "markers", "marker": marker, **props})
        if labels:
            trace.update(
                text=[for_plotly(label) for label in labels], hovertemplate="%{text}<br>" + trace["hovertemplate"]
            )
        return trace

    def band(
        self,
        x: ArrayLike,
        low: ArrayLike,
        high: ArrayLike,
        name: str,
        colour: str,
        legend: bool = True,
        opacity: float = 0.2,
    ) -> None:
        lower, upper = (
            self.keep(message("{name}, lower", name=name), x, low),
            self.keep(message("{name}, upper", name=name), x, high),
        )
        outline = np.concatenate([lower.x, lower.x[::-1]]), np.concatenate([lower.y, upper.y[::-1]])
        look = {"mode": "lines", "line": {"width": 0}, "fill": "toself", "fillcolor": style.faded(colour, opacity)}
        self._scatter(outline[0], outline[1], name, legend, hoverinfo="skip", **look).pop("hovertemplate")

    def spread(
        self, x: Array, spread: Spread, name: str, colour: str, scale: Array | float = 1.0, dash: str = "solid"
    ) -> None:
        """A set's median, in a band from its 16th to its 84th percentile; a single member as a line.

        A spread without members is a law's, and its name says what the band is.
        """
        count = len(spread.values)
        if count != 1:
            name = message("{name}, median of {count} (16–84%)", name=name, count=count) if count else name
            self.band(x, spread.low * scale, spread.high * scale, name, colour, legend=False)
        self.line(x, spread.median * scale, name, colour, dash=dash)

    def field(self, x: Array, y: Array, z: Array, title: str, kind: str = "heatmap", **props: Any) -> Props:
        """Values over a grid, with a colour bar to the panel's right."""
        self.keep(title, x, y, z)
        bar = self.colour_bar(title)
        hover = f"{self.x.hover('x')}<br>{self.y.hover('y')}<br>{for_plotly(title)}: %{{z:.3~r}}<extra></extra>"
        look = {"colorscale": style.SEQUENTIAL, "colorbar": bar, "hovertemplate": hover}
        return self.trace(kind, x=x, y=y, z=z.astype(np.float32), **{**look, **props})

    def contour_lines(self, series: Series, name: str, colour: str) -> None:
        """A field as labelled lines, which leave another in view under them."""
        assert series.z is not None
        z = series.z.reshape(series.y.size, series.x.size)
        self.keep(name, series.x, series.y, z)
        look = {"colorscale": [[0, colour], [1, colour]], "line": {"width": 1.5, "dash": "dot"}, "ncontours": 8}
        lines = {"coloring": "lines", "showlabels": True, "labelfont": {"size": 12, "color": colour}}
        self.trace("contour", x=series.x, y=series.y, z=z, contours=lines, showscale=False, hoverinfo="skip", **look)
        self.line([np.nan], [np.nan], name, colour, dash="dot")
        self.drawn.pop()

    def clickable(self) -> None:
        """Make this the panel whose clicks the dashboard reports."""
        self.chart.layout["meta"] = {"clickable": self.suffix}

    def colour_bar(self, title: str) -> Props:
        (_, right), (bottom, top) = self.domain
        self.has_bar = True
        self.chart.right = 86 if right > 0.99 else self.chart.right
        place = {"x": right, "xanchor": "left", "y": bottom, "yanchor": "bottom", "len": top - bottom, "ypad": 0}
        return {
            "title": {"text": title, "side": "right", "font": {"size": 13}},
            "thickness": 12,
            "outlinewidth": 0,
            **place,
        }

    def rule(
        self, x: float | None = None, y: float | None = None, colour: str = style.NEUTRAL, dash: str = "dot"
    ) -> None:
        """A line right across the panel, at `x` or at `y`."""
        shape: Props = {"type": "line", "line": {"color": colour, "width": 1.3, "dash": dash}}
        for axis, value in (("x", x), ("y", y)):
            ends, where = ((0, 1), " domain") if value is None else ((value, value), "")
            shape |= {f"{axis}ref": f"{axis}{self.suffix}{where}", f"{axis}0": ends[0], f"{axis}1": ends[1]}
        self.chart.shapes.append(shape)

    def level(self, y: float) -> None:
        """A level line that the axis's range must take in."""
        self.rule(y=y)
        self.y.include = y

    def label(self, x: float, y: float, text: str, **props: Any) -> Props:
        """Text at a point of the data."""
        place = {"x": self.x.place(x), "y": self.y.place(y), "xref": f"x{self.suffix}", "yref": f"y{self.suffix}"}
        self.chart.notes.append({"text": for_plotly(text), "showarrow": False, "font": {"size": 12}, **place, **props})
        return self.chart.notes[-1]

    def corner(self, text: str, **props: Any) -> None:
        """Text in the top right corner."""
        place = {"xref": f"x{self.suffix} domain", "yref": f"y{self.suffix} domain", "x": 1, "y": 1}
        note = {
            "text": for_plotly(text),
            "showarrow": False,
            "xanchor": "right",
            "yanchor": "top",
            "font": {"size": 12},
        }
        self.chart.notes.append({**note, **place, **props})


class Chart:
    """`rows` × `columns` panels, `height` pixels high in all. A tuple gives their relative sizes.

    `gap` is the space between columns, as a share of the width, and between rows, in pixels.
    """

    def __init__(
        self,
        rows: int | tuple[float, ...] = 1,
        columns: int | tuple[float, ...] = 1,
        height: int = 420,
        gap: tuple[float, float] = (0.09, 80),
    ) -> None:
        self.traces: list[Props] = []
        self.shapes: list[Props] = []
        self.notes: list[Props] = []
        self.frames: list[Props] = []
        self.named: list[str] = []
        self.panels: list[Panel] = []
        self.layout: Props = {"height": height}
        self.extra: list[Series] = []  # numbers for the download that no panel holds
        self.bottom, self.right = 54, 20  # margins in pixels
        self.top = 0  # pixels above the legend
        self._columns = _spans(columns, gap[0])
        self._rows = [[1 - end, 1 - begin] for begin, end in _spans(rows, gap[1] / (height - 100))]

    def panel(
        self, x: Axis, y: Axis, row: int = 0, column: int = 0, title: str = "", rows: int = 1, columns: int = 1
    ) -> Panel:
        """A panel in the grid, `rows` tall and `columns` wide."""
        domain = (
            [self._columns[column][0], self._columns[column + columns - 1][1]],
            [max(self._rows[row + rows - 1][0], 0), self._rows[row][1]],
        )
        panel = Panel(self, str(len(self.panels) + 1) if self.panels else "", x, y, domain, title)
        self.panels.append(panel)
        if title:
            panel.corner(title, x=0, xanchor="left", yanchor="bottom", font={"size": 13, "weight": 600})
        return panel

    @property
    def series(self) -> list[Series]:
        return [series for panel in self.panels for series in panel.drawn] + self.extra

    @property
    def answers(self) -> list[Series]:
        return [series for panel in self.panels for series in panel.marked]

    def beside(self, answers: Iterable[Series], label: str, colour: str, dash: str) -> "Chart":
        """A copy with another case's answers, on the panels that have answers in the same quantities."""
        chart = copy(self)
        chart.traces, chart.named = list(self.traces), list(self.named)
        chart.panels = [replace(panel, chart=chart, drawn=list(panel.drawn)) for panel in self.panels]
        for series in answers:
            name = message("{label}: {name}", label=label, name=series.name) if series.name else label
            for panel in chart.panels:
                if not (panel.marked and (panel.x.title, panel.y.title) == (series.x_title, series.y_title)):
                    continue
                if series.z is None:
                    panel.line(series.x, series.y, name, colour, 1 if series.x.size > 500 else 2, dash)
                else:
                    panel.contour_lines(series, name, colour)
        return chart

    def figure(self) -> go.Figure:
        figure = go.Figure(translated_figure(self.spec()), _validate=False)
        figure._series = self.series
        return figure

    def spec(self) -> Props:
        lift = 24 if any(panel.title for panel in self.panels) else 6
        layout: Props = {
            "template": {"layout": {"colorway": style.CYCLE, "font": {"size": 13}}},
            # Plotly draws everything again if it has to widen a margin.
            "margin": {
                "l": 78,
                "r": self.right,
                "t": self.top + lift + (44 if self.named else 14),
                "b": self.bottom,
                "pad": 0,
            },
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1 + lift / (self.layout["height"] - 70 - self.top - self.bottom),
                "yanchor": "bottom",
            },
            "paper_bgcolor": style.CLEAR,
            "plot_bgcolor": style.CLEAR,
            "hovermode": "closest",
            "hoverlabel": {"namelength": -1},
            "showlegend": bool(self.named),
            "shapes": self.shapes,
            "annotations": self.notes,
        }
        for panel in self.panels:
            for name, other, axis, domain in (
                ("x", "y", panel.x, panel.domain[0]),
                ("y", "x", panel.y, panel.domain[1]),
            ):
                # Panels that were given the same Axis share its range, and zoom together.
                sharing = [each for each in self.panels if getattr(each, name) is axis]
                values = [getattr(series, name) for each in sharing for series in each.drawn]
                props = axis.layout(values) | {"domain": domain, "anchor": other + panel.suffix}
                if panel is not sharing[0]:
                    props["matches"] = name + sharing[0].suffix
                if any(_labels_for(each, panel, name) for each in sharing):
                    props |= {"showticklabels": False, "title": {"text": ""}}
                layout[f"{name}axis{panel.suffix}"] = props
        return {"data": self.traces, "layout": layout | self.layout, "frames": self.frames}


def _labels_for(other: Panel, panel: Panel, name: str) -> bool:
    """Whether `other`, below or to the left, carries the labels of an axis that the two share."""
    along, across = (0, 1) if name == "x" else (1, 0)
    return other.domain[along] == panel.domain[along] and other.domain[across][0] < panel.domain[across][0]


def _spans(sizes: int | tuple[float, ...], gap: float) -> list[list[float]]:
    shares = np.ones(sizes) if isinstance(sizes, int) else np.array(sizes, dtype=float)
    shares *= (1 - gap * (shares.size - 1)) / shares.sum()
    ends = np.minimum(np.cumsum(shares + gap) - gap, 1)
    return [[max(float(end - share), 0), float(end)] for end, share in zip(ends, shares, strict=True)]
