"""What a log leaves open about liquefaction. Each assumption is tried with another likely value.

It is a doubt only if that changes the class of the result. Otherwise it is a note, with the way to replace it.
"""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from gmcore.cautions import as_caution, in_doubt, note
from gmcore.ground.boring import MADE_UP, Boring
from gmcore.ground.liquefaction.highway import COHESIVE, screened
from gmcore.ground.liquefaction.method import DEEPEST
from gmcore.ground.liquefaction.safety import fines_of, telling_depth, wet_part
from gmcore.ground.strata import Stratum, bedrock_index
from gmcore.ground.water import CHOSEN_LEVEL, LIKELY_WATER, NO_WATER_TABLE
from gmcore.language import message

_LEAST_CHANGE = 0.5  # of PL, or cm of Dcy: less is no change, though it crosses a bound
_MORE_FINES = {5.0: 15.0, 15.0: 35.0}  # per cent: for the least that a name allows, the most
_SILT = re.compile(r"シルト(?!質|混|まじ|交)|\bsilts?\b|\bml\b")


@dataclass(frozen=True)
class Index:
    """A result's one number: its `name`, its `unit`, the `bounds` of its classes, and how it is found `of`
    some rows.
    """

    name: str
    unit: str
    bounds: tuple[float, ...]
    of: Callable[[Sequence[Stratum], float], float]

    def grade(self, value: float) -> int:
        return int(np.searchsorted(self.bounds, value))


class _Trial(NamedTuple):
    """What is `assumed`; and the `rows` and the `water` table of another likely case, which `instead` describes."""

    code: str
    assumed: str
    instead: str
    rows: Sequence[Stratum]
    water: float
    share: float = math.inf  # of the index: a change that matters even within a class


def assumptions(boring: Boring, rows: Sequence[Stratum], water: float | None, index: Index, value: float) -> list[str]:
    """The cautions on a result whose index has that `value`. The `water` table is None if it is not known."""
    cautions = [MADE_UP] if boring.made_up else []
    for trial in (*_other_levels(boring, rows, water), *_trials(rows, water)):
        other = index.of(trial.rows, trial.water)
        change = abs(other - value)
        if change < _LEAST_CHANGE or (
            index.grade(other) == index.grade(value) and change / max(value, _LEAST_CHANGE) < trial.share
        ):
            cautions.append(note(trial.code, trial.assumed))
            continue
        said = {"assumed": trial.assumed, "instead": trial.instead, "name": index.name, "unit": index.unit}
        cautions.append(
            in_doubt(
                trial.code,
                "{assumed} {instead}, {name} would be {other:.1f}{unit}, and not {value:.1f}{unit}.",
                other=other,
                value=value,
                **said,
            )
        )
    return cautions + _untried(rows, water or 0.0)


def _changed(
    rows: Sequence[Stratum], some: Sequence[Stratum], change: Callable[[Stratum], dict[str, Any]]
) -> list[Stratum]:
    chosen = set(some)
    return [replace(row, sample=replace(row.sample, **change(row))) if row in chosen else row for row in rows]


def _thickness(rows: Sequence[Stratum], water: float) -> float:
    """How much the rows have between the water table and 20 m, in m."""
    return round(sum(part[1] - part[0] for row in rows if (part := wet_part(row, water))), 6)


def _with_the_reason(rows: Sequence[Stratum], water: float, reason: str) -> list[Stratum]:
    """Those that are not assessed for that reason; for none, those that are assessed."""
    return [row for row in rows if screened(row, telling_depth(row, water), water) == reason]


def _other_levels(boring: Boring, rows: Sequence[Stratum], water: float | None) -> Iterator[_Trial]:
    for remark in map(as_caution, boring.remarks):
        if remark.code == CHOSEN_LEVEL and water == boring.water_table and (other := remark.values.get("other")):
            yield _Trial(remark.code, remark.text, message("With water at {depth:g} m", depth=other), rows, other)


def _trials(rows: Sequence[Stratum], known: float | None) -> Iterator[_Trial]:
    water = known or 0.0
    assessed = _with_the_reason(rows, water, "")
    if known is None:
        instead = message("With water at {depth:g} m", depth=LIKELY_WATER)
        yield _Trial("assumed-water-table", NO_WATER_TABLE, instead, rows, LIKELY_WATER, 0.15)
    if guessed := [row for row in assessed if row.sample.fines is None]:
        text = message(
            "The fines content is not given for {guessed:.3g} m of the soil, so it is taken as the least that the "
            "names allow. Give the laboratory's in the log.",
            guessed=_thickness(guessed, water),
        )
        more = _changed(rows, guessed, lambda row: {"fines": _MORE_FINES.get(fines_of(row))})
        yield _Trial("assumed-fines", text, message("With the most"), more, water)
    if unnamed := [row for row in assessed if row.guessed]:
        text = message(
            "{unnamed:.3g} m of the soil is not named, so it is assessed as if it were sand. Name it in the log.",
            unnamed=_thickness(unnamed, water),
        )
        yield _Trial(
            "unnamed-soil",
            text,
            message("As clay"),
            _changed(rows, unnamed, lambda _: {"fines": 90, "plasticity": 30}),
            water,
        )
    if cohesive := _with_the_reason(rows, water, COHESIVE):
        text = message(
            "By its name, {cohesive:.3g} m of the soil is taken as plastic, and not assessed. Give its fines and its "
            "plasticity index in the log.",
            cohesive=_thickness(cohesive, water),
        )
        silts = _changed(rows, [row for row in cohesive if _SILT.search(row.name.lower())], lambda _: {"plasticity": 0})
        yield _Trial("assumed-plastic", text, message("If the silt is not plastic"), silts, water)
    if rows[-1].bottom < DEEPEST and bedrock_index(rows) is None:
        text = message(
            "The log ends at {bottom:g} m above firm ground, and nothing below is assessed. Add rows to it.",
            bottom=rows[-1].bottom,
        )
        yield _Trial(
            "lower-bound-pl",
            text,
            message("If its last soil goes on"),
            [*rows[:-1], replace(rows[-1], bottom=DEEPEST)],
            water,
        )


def _untried(rows: Sequence[Stratum], water: float) -> list[str]:
    assessed, notes = _with_the_reason(rows, water, ""), []
    if any(row.sample.unit_weight is None for row in rows if row.top < DEEPEST):
        notes.append(
            note(
                "assumed-unit-weight",
                "Unit weights are taken as 15.7 kN/m³ for clay, 17.7 for sand and 19.6 for gravel, unless you give "
                "them in the log.",
            )
        )
    if any(row.kind == "gravel" and row.sample.d50 is None for row in assessed):
        notes.append(
            note("assumed-grain-size", "Gravel is taken to have a D50 of 2 mm, unless you give it in the log.")
        )
    if any(row.sample.alluvial is None for row in assessed):
        notes.append(
            note(
                "assumed-age",
                "Soil is taken as alluvial, unless you give its age in the log. So is fill, which is unverified.",
            )
        )
    return notes
