"""A boring's factors of safety against liquefaction at any depths, and their integrals over depth."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.errors import Array, InputError, number
from gmcore.ground.boring import Boring
from gmcore.ground.liquefaction import boulanger_idriss, highway
from gmcore.ground.liquefaction.method import DEEPEST, Load, Method, Soil
from gmcore.ground.soil_names import least_fines
from gmcore.ground.strata import WATER, Stratum
from gmcore.language import join, message

METHODS = [highway.METHOD, boulanger_idriss.METHOD]  # the first gives the verdict
_SLICE = 0.05  # m
_JUST_BELOW = 1e-6  # m: at the surface itself there is no stress to take a ratio of


@dataclass(frozen=True, eq=False)
class Safety:
    """The `soil` at some depths, each in one of a log's `rows`.

    Each method's `factors` are under its symbol. They and the methods' `steps` are NaN where soil is not assessed.
    """

    rows: Array
    soil: Soil
    factors: dict[str, Array]
    steps: dict[str, Array]

    def summed(self, heading: str) -> float:
        """A strain in per cent, integrated over the depths of a curve, in cm."""
        return float(np.trapezoid(np.nan_to_num(self.steps[heading]), self.soil.depths))


def wet_part(row: Stratum, water: float) -> tuple[float, float] | None:
    """The top and the bottom of what a row has between the water table and 20 m."""
    top, bottom = max(row.top, water), min(row.bottom, DEEPEST)
    return (top, bottom) if bottom - top > 2 * _JUST_BELOW else None


def telling_depth(row: Stratum, water: float) -> float:
    """The middle of a row's wet part, or else of the row."""
    part = wet_part(row, water)
    return sum(part) / 2 if part else row.middle


def fines_of(row: Stratum) -> float:
    """In per cent: the log's, or else the least that the soil's name allows."""
    if row.sample.fines is not None:
        return row.sample.fines
    return 50.0 if highway.is_named_clay(row) else least_fines(row.name)


def _soil_at(log: Sequence[Stratum], rows: Array, depths: Array, water: float) -> Soil:
    tops, bottoms, weights, blows, fines, d50 = np.array(
        [
            (row.top, row.bottom, row.unit_weight, row.blows, fines_of(row), row.sample.d50 or row.usual_d50)
            for row in log
        ]
    ).T
    on_tops = np.cumsum(weights * (bottoms - tops)) - weights * (bottoms - tops)
    total = on_tops[rows] + weights[rows] * (depths - tops[rows])
    effective = total - WATER * np.maximum(depths - water, 0)
    if (effective <= 0).any():
        k = int((effective <= 0).argmax())
        raise InputError(
            "the effective stress at {depths:g} m is {effective:.3g} kPa. Check the unit weights above it.",
            depths=depths[k],
            effective=effective[k],
        ).at(message("row {rows}", rows=rows[k] + 1))
    return Soil(depths, total, effective, blows[rows], fines[rows], d50[rows])


def _safety(
    rows: Array, soil: Soil, load: Load, methods: Sequence[Method], assesses: Callable[[Method], Array]
) -> Safety:
    factors: dict[str, Array] = {}
    steps: dict[str, Array] = {}
    for method in methods:
        assessed = assesses(method)
        found = method.balance(Soil(*(values[assessed] for values in vars(soil).values())), load)
        factors[method.symbol] = _spread(found.resistance / found.load, assessed)
        steps |= {heading: _spread(values, assessed) for heading, values in found.steps.items()}
    return Safety(rows, soil, factors, steps)


def _spread(values: Array, assessed: Array) -> Array:
    every = np.full(assessed.size, np.nan)
    every[assessed] = values
    return every


def safety_of_rows(
    log: Sequence[Stratum], depths: Sequence[float], water: float, load: Load, methods: Sequence[Method]
) -> Safety:
    """At one depth in each row."""

    def assesses(method: Method) -> Array:
        return np.array([not method.screened(row, depth, water) for row, depth in zip(log, depths, strict=True)])

    rows = np.arange(len(log))
    return _safety(rows, _soil_at(log, rows, np.array(depths), water), load, methods, assesses)


def safety_curve(log: Sequence[Stratum], water: float, load: Load, methods: Sequence[Method]) -> Safety:
    """At every 5 cm between the water table and 20 m, and on both sides of each boundary between rows."""
    grid = _SLICE * np.arange(round(DEEPEST / _SLICE))
    owners: list[int] = []
    depths: list[float] = []
    for index, row in enumerate(log):
        if part := wet_part(row, water):
            top, bottom = max(part[0], _JUST_BELOW), part[1]
            own = [top, *grid[(grid > top + _JUST_BELOW) & (grid < bottom - _JUST_BELOW)], bottom]
            owners += [index] * len(own)
            depths += own
    rows = np.array(owners, int)

    def assesses(method: Method) -> Array:
        return np.take([not method.screened(row, telling_depth(row, water), water) for row in log], rows)

    return _safety(rows, _soil_at(log, rows, np.array(depths), water), load, methods, assesses)


def iwasaki_index(depths: Array, factors: Array) -> float:
    """∫max(1 − F, 0)·(10 − 0.5z) dz. A depth that is not assessed adds nothing."""
    return float(np.trapezoid(np.fmax(1 - factors, 0) * (10 - depths / 2), depths))


def failing_spans(depths: Array, factors: Array) -> list[tuple[float, float]]:
    """The top and the bottom, to the centimetre, of each stretch where a factor of safety is 1 or less."""

    def edge(inside: int, outside: int) -> float:
        if not 0 <= outside < depths.size or np.isnan(factors[outside]):
            return round(float(depths[inside]), 2)
        return round(float(np.interp(1, factors[[inside, outside]], depths[[inside, outside]])), 2)

    changes = np.flatnonzero(np.diff(factors <= 1, prepend=False, append=False)).tolist()
    return [
        (edge(first, first - 1), edge(end - 1, end)) for first, end in zip(changes[::2], changes[1::2], strict=True)
    ]


def spans_in_words(spans: Sequence[tuple[float, float]]) -> str:
    return join(", ", (message("{top:.3g} to {bottom:.3g} m", top=top, bottom=bottom) for top, bottom in spans))


def water_under(boring: Boring, given: float | None) -> float | None:
    """The water table that is given, or else the log's; None if neither is known."""
    if not isinstance(boring, Boring):
        raise InputError("Give one gm.ground.Boring, such as one of those that read_borings gives.")
    known = boring.water_table if given is None else given
    return None if known is None else number("The water table", known, 0, 2000, hint=message("Give its depth in m."))
