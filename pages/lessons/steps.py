"""What a lesson is made of."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from gmcore.plots.chart import Chart

HEIGHT = 510  # of a figure, in pixels


@dataclass(frozen=True)
class Step:
    """The `figure` is drawn for one of the `options` of the `control`, beginning with the first.

    Its scales are the same for all of them, so that a change shows in the curves and not in the axes.
    """

    instruction: str
    control: str
    options: Sequence[float] | Sequence[str]
    figure: Callable[[Any], Chart]
    question: str
    answer: str


@dataclass(frozen=True)
class Lesson:
    """`address` is its name in a link, and `page` the name of the page that does its work in full."""

    address: str
    title: str
    page: str
    steps: tuple[Step, ...]
