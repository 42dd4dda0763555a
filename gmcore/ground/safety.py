"""A boring's factors of safety against liquefaction at any depths, and their integrals over depth."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.ground import triggering
from gmcore.ground.soil_names import least_fines
from gmcore.ground.strata import WATER, Stratum

DEEPEST, DEEPEST_WATER = 20.0, 10.0  # m
COHESIVE = "cohesive by its name; its fines and plasticity are not given"
_SLICE = 0.05  # m
_JUST_BELOW = 1e-6  # m: at the surface itself there is no stress to take a ratio of


@dataclass(frozen=True)
class Load:
    """The seismic `coefficient`, whether the motion `is_inland`, Mw, and the hammer's `energy` in per cent."""

    coefficient: float
    is_inland: bool
    magnitude: float
    energy: float


@dataclass(frozen=True, eq=False)
class Safety:
    """The values at some `depths`, each in one of a log's `rows`. Where the code does not assess, those after the
    stresses are NaN.
    """

    rows: Array
    depths: Array
    total: Array
    effective: Array
    fines: Array
    na: Array
    strength: Array
    load: Array
    fl: Array
    fs: Array


def _is_named_clay(row: Stratum) -> bool:
    """A row without a name is taken as clay for its Vs if N is low, but it may as well be the loosest sand."""
    return row.kind == "clay" and not row.guessed


def screened(row: Stratum, depth: float, water: float) -> str:
    """Why the highway code does not assess a depth; empty if it does."""
    sample = row.sample
    is_clay = _is_named_clay(row)
    is_fine = is_clay if sample.fines is None else sample.fines > 35
    is_plastic = is_clay if sample.plasticity is None else sample.plasticity > 15
    reasons = {
        "above the water table": depth <= water,
        "deeper than 20 m": depth > DEEPEST,
        "the water table is deeper than 10 m": water > DEEPEST_WATER,
        "rock": row.kind == "rock",
        "older than alluvium": sample.alluvial is False,
        COHESIVE: is_fine and is_plastic and sample.plasticity is None,
        "plastic: fines over 35%, and a plasticity index over 15": is_fine and is_plastic,
        "coarse: D50 over 10 mm, or D10 over 1 mm": (sample.d50 or 0) > 10 or (sample.d10 or 0) > 1,
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def wet_part(row: Stratum, water: float) -> tuple[float, float] | None:
    """The top and the bottom of what a row has between the water table and 20 m."""
    top, bottom = max(row.top, water), min(row.bottom, DEEPEST)
    return (top, bottom) if bottom - top > 2 * _JUST_BELOW else None


def telling_depth(row: Stratum, water: float) -> float:
    """The middle of a row's wet part, or else of the row."""
    part = wet_part(row, water)
    return sum(part) / 2 if part else row.middle


def _fines(row: Stratum) -> float:
    if row.sample.fines is not None:
        return row.sample.fines
    return 50.0 if _is_named_clay(row) else least_fines(row.name)


def safety_at(log: Sequence[Stratum], rows: Array, depths: Array, assessed: Array, water: float, load: Load) -> Safety:
    """At depths within the given rows of a log. Only those that are `assessed` get more than their stresses."""
    tops, bottoms, weights, blows, fines, d50 = np.array(
        [(row.top, row.bottom, row.unit_weight, row.blows, _fines(row), row.sample.d50 or row.usual_d50) for row in log]
    ).T
    on_tops = np.cumsum(weights * (bottoms - tops)) - weights * (bottoms - tops)
    total = on_tops[rows] + weights[rows] * (depths - tops[rows])
    effective = total - WATER * np.maximum(depths - water, 0)
    if (effective <= 0).any():
        k = int((effective <= 0).argmax())
        raise InputError(
            f"row {rows[k] + 1}: the effective stress at {depths[k]:g} m is {effective[k]:.3g} kPa. Check the unit "
            "weights above it."
        )
    own, stresses = rows[assessed], (depths[assessed], total[assessed], effective[assessed])
    na, strength = triggering.highway_strength(blows[own], effective[assessed], fines[own], d50[own])
    if load.is_inland:
        strength = strength * triggering.inland_factor(strength)
    demand = triggering.highway_load(load.coefficient, *stresses)
    count = triggering.clean_sand_count(blows[own] * load.energy / 60, effective[assessed], fines[own])
    fs = triggering.boulanger_idriss(count, load.coefficient, load.magnitude, *stresses)
    values = np.full((6, depths.size), np.nan)
    values[:, assessed] = fines[own], na, strength, demand, strength / demand, fs
    return Safety(rows, depths, total, effective, *values)


def safety_of_rows(log: Sequence[Stratum], depths: Sequence[float], water: float, load: Load) -> Safety:
    """At one depth in each row."""
    assessed = np.array([not screened(row, depth, water) for row, depth in zip(log, depths, strict=True)])
    return safety_at(log, np.arange(len(log)), np.array(depths), assessed, water, load)


def safety_curve(log: Sequence[Stratum], water: float, load: Load) -> Safety:
    """At every 5 cm between the water table and 20 m, and on both sides of each boundary between rows."""
    grid = _SLICE * np.arange(round(DEEPEST / _SLICE))
    rows: list[int] = []
    depths: list[float] = []
    assessed: list[bool] = []
    for index, row in enumerate(log):
        if part := wet_part(row, water):
            top, bottom = max(part[0], _JUST_BELOW), part[1]
            own = [top, *grid[(grid > top + _JUST_BELOW) & (grid < bottom - _JUST_BELOW)], bottom]
            rows += [index] * len(own)
            depths += own
            assessed += [not screened(row, bottom, water)] * len(own)
    return safety_at(log, np.array(rows, int), np.array(depths), np.array(assessed, bool), water, load)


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
