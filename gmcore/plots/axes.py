"""Axes that always carry a title and a unit, and read well on a log scale."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from gmcore.errors import Array
from gmcore.language import message, translate
from gmcore.plots import style

_MAX_POINTS = 3000


@dataclass(eq=False)
class Axis:
    """`title` ends with the unit in brackets. Without a `span`, the axis takes in all that is drawn."""

    title: str
    log: bool = False
    span: tuple[float, float] | None = None
    decades: float = 4  # the most that a log axis shows below its largest value
    from_zero: bool = False
    include: float = np.nan
    digits: int = 4  # under the pointer
    props: dict[str, Any] = field(default_factory=dict)

    @property
    def heading(self) -> dict[str, Any]:
        return {"text": self.title, "standoff": 8, "font": {"size": 13}}

    def place(self, value: float) -> float:
        """A value as Plotly wants it in ranges and annotations."""
        return float(np.log10(value) if self.log else value)

    def hover(self, name: str) -> str:
        return f"{translate(self.title).replace('<br>', ' ')}: %{{{name}:.{self.digits}~r}}"

    def layout(self, values: list[Array]) -> dict[str, Any]:
        props: dict[str, Any] = {
            "title": self.heading,
            "tickfont": {"size": 12},
            "ticks": "outside",
            "ticklen": 3,
            "tickcolor": style.FRAME,
            "showgrid": True,
            "gridcolor": style.GRID,
            "zeroline": False,
            "showline": True,
            "linecolor": style.FRAME,
            "mirror": True,
            "automargin": True,
            "ticklabeloverflow": "allow",
            "exponentformat": "power",
            "minexponent": 5,
        }
        span = self.span or self._span(values)
        props["range"] = [self.place(end) for end in span]
        if self.log:
            ticks = log_ticks(*span)
            props |= {"type": "log", "tickvals": ticks, "ticktext": [f"{tick:g}" for tick in ticks]}
        return props | self.props

    def _span(self, values: list[Array]) -> tuple[float, float]:
        drawn = np.concatenate([np.array([self.include]), *map(np.ravel, values)]).astype(float)
        drawn = drawn[np.isfinite(drawn) & (drawn > (0 if self.log else -np.inf))]
        if not drawn.size:
            return 0.1, 10
        if not self.log:
            low, high = drawn.min(), drawn.max()
            low = min(low, 0) if self.from_zero else low
            pad = 0.07 * (high - low) or 0.1 * abs(high) or 1
            return low - pad * (low < 0 or not self.from_zero), high + pad
        low, high = max(drawn.min(), drawn.max() / 10**self.decades), drawn.max()
        pad = max((high / low) ** 0.04, np.sqrt(4 * low / high))
        return low / pad, high * pad


def log_ticks(low: float, high: float) -> list[float]:
    """1, 2 and 5 in each decade, or only the decades when there are many."""
    first, last = int(np.floor(np.log10(low))), int(np.ceil(np.log10(high)))
    decades = np.log10(high / low)
    leads = (1, 1.5, 2, 3, 5, 7) if decades < 1 else (1, 2, 5) if decades < 3.6 else (1,)
    return [float(f"{lead}e{power}") for power in range(first - 1, last + 2, 1 + int(decades // 9)) for lead in leads]


def decimate(x: Array, y: Array, span: tuple[float, float] | None, share: float) -> tuple[Array, Array]:
    """A long line cut down to what draws the same in a panel that shows `span` on a `share` of the figure's width."""
    limit = _MAX_POINTS * max(share, 0.5)
    if y.size > limit and (x[1:] > x[:-1]).all():
        first, last = np.searchsorted(x, sorted(span)) if span else (0, y.size)
        parts = (0, first, limit / 5), (first, last, limit), (last, y.size, limit / 5)
        kept = np.concatenate([begin + _extremes(y[begin:end], most) for begin, end, most in parts])
        x, y = x[kept], y[kept]
    return x.astype(np.float32), y.astype(np.float32)


def _extremes(y: Array, most: float) -> Array:
    """Where the lowest and the highest point of each short stretch are."""
    if y.size <= most:
        return np.arange(y.size)
    width = int(np.ceil(2 * y.size / most))
    stretches = np.pad(y, (0, -y.size % width), "edge").reshape(-1, width)
    picks = np.sort([stretches.argmin(axis=1), stretches.argmax(axis=1)], axis=0) + np.arange(0, y.size, width)
    return np.asarray(np.minimum(picks.T.ravel(), y.size - 1))


def time_axis(span: tuple[float, float] | None = None) -> Axis:
    return Axis(message("Time (s)"), span=span, from_zero=True)


def frequency_axis(span: tuple[float, float] | None = None) -> Axis:
    return Axis(message("Frequency (Hz)"), True, span)


def period_axis(span: tuple[float, float] | None = (0.05, 10)) -> Axis:
    return Axis(message("Period (s)"), True, span)
