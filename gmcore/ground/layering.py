"""A boring's rows joined into strata, the speeds of those, and their improvement."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

import numpy as np
import pandas as pd

from gmcore.cautions import note
from gmcore.errors import InputError, number, numbers, one_of
from gmcore.ground.boring import Boring, Sample
from gmcore.ground.strata import GRAVITY, SPEEDS, Stratum, bedrock_index, strata
from gmcore.language import SOIL_HEADING, join, message, term
from gmcore.tables import table_of

Layering = str | Sequence[float]  # one of LAYERINGS, or the depths in m at which the strata part
LAYERINGS = ("rows", "strata")
_SAME_DEPTH = 0.005  # m


def soil_of(rows: Sequence[Stratum]) -> Sequence[Stratum]:
    """The rows above the bedrock."""
    return rows[: bedrock_index(rows)]


def interfaces(rows: Sequence[Stratum]) -> list[float]:
    """The depths above the bedrock at which the name or the kind of the ground changes."""
    return [
        upper.bottom for upper, lower in pairwise(soil_of(rows)) if (upper.name, upper.kind) != (lower.name, lower.kind)
    ]


def layered(rows: Sequence[Stratum], layers: Layering) -> list[Stratum]:
    """The ground above the bedrock: its rows, or strata made of them.

    Improved ground is always a stratum of its own.
    """
    if isinstance(layers, str) and one_of("The layers", layers, LAYERINGS) == "rows":
        return list(soil_of(rows))
    depths = interfaces(rows) if isinstance(layers, str) else _row_ends(rows, layers)
    groups: list[list[Stratum]] = []
    for row in soil_of(rows):
        if not groups or row.top in depths or row.sample.improved != groups[-1][-1].sample.improved:
            groups.append([])
        groups[-1].append(row)
    return [_joined(group) for group in groups]


def _row_ends(rows: Sequence[Stratum], depths: Sequence[float]) -> list[float]:
    ends = []
    for depth in np.ravel(numbers("The depth of an interface", depths, above=0, hint=message("Give it in m."))):
        nearest = min((row.bottom for row in rows), key=lambda bottom: abs(bottom - depth))
        if abs(nearest - depth) > _SAME_DEPTH:
            raise InputError(
                "Strata part where rows do, and no row ends at {depth:g} m. The nearest ends at {nearest:g} m.",
                depth=depth,
                nearest=nearest,
            )
        ends.append(nearest)
    return ends


def _joined(rows: Sequence[Stratum]) -> Stratum:
    """N and the density are means by thickness. Measured speeds keep their travel time."""
    heights = [row.thickness for row in rows]
    main = max(rows, key=lambda one: sum(row.thickness for row in rows if row.kind == one.kind))
    blows, density = np.average([(row.counted_blows, row.density) for row in rows], axis=0, weights=heights).tolist()
    vs = sum(heights) / sum(row.thickness / row.vs for row in rows) if any(row.is_measured for row in rows) else None
    sample = replace(main.sample, unit_weight=GRAVITY * density, vs=vs)
    return replace(main, top=rows[0].top, bottom=rows[-1].bottom, blows=round(blows, 6), sample=sample)


def soil_speeds(rows: Sequence[Stratum], rule: str, layers: Layering = "rows") -> list[tuple[Stratum, float]]:
    """The layers above the bedrock, each with its Vs in m/s by a rule.

    Ohta and Goto's grows with depth. Under that rule, each stretch of like rows is cut anew into parts of 1 m or less.
    """
    soil = layered(rows, layers)
    if one_of("The rule for Vs", rule, SPEEDS) == "ohta-goto":
        soil = list(_recut(soil))
    return [(row, round(row.vs_by(rule), 1)) for row in soil]


def _recut(rows: Sequence[Stratum]) -> Iterator[Stratum]:
    for like, group in groupby(rows, lambda row: replace(row, top=0, bottom=0)):
        members = list(group)
        top, bottom = members[0].top, members[-1].bottom
        edges = np.linspace(top, bottom, 1 + max(math.ceil(bottom - top - 0.05), 1)).tolist()
        yield from (replace(like, top=upper, bottom=lower) for upper, lower in pairwise(edges))


def ground_period(rows: Sequence[Stratum], rule: str, layers: Layering) -> float:
    """4·ΣH/Vs in s, down to the bedrock or else to the log's end."""
    return 4 * sum(row.thickness / vs for row, vs in soil_speeds(rows, rule, layers))


def strata_table(boring: Boring, rule: str, layers: Layering) -> pd.DataFrame:
    cells = [
        (
            row.top,
            row.bottom,
            row.name or term(row.kind),
            row.blows,
            row.vs_by(rule),
            row.density,
            message("yes") if row.sample.improved else None,
        )
        for row in layered(strata(boring), layers)
    ]
    headings = [
        message("From (m)"),
        message("To (m)"),
        SOIL_HEADING,
        "N",
        "Vs (m/s)",
        message("Density (t/m³)"),
        message("Improved"),
    ]
    return table_of(cells, columns=headings).dropna(axis=1, how="all")


def improved(boring: Boring, top: float, bottom: float, blows: float | None, vs: float | None) -> Boring:
    """As `Boring.improved` describes it."""
    rows, hint = strata(boring), message("It must lie within the log, and above the bedrock.")
    soil = soil_of(rows)
    top = number("The top of the improvement", top, 0, hint=hint)
    bottom = number(
        "The bottom of the improvement", bottom, above=top, high=soil[-1].bottom + _SAME_DEPTH if soil else 0, hint=hint
    )
    if blows is None and vs is None:
        raise InputError("Give the improved ground a new N, a new Vs, or both.")
    least = 0.0 if blows is None else number("The new N", blows, 1, 300)
    cuts = [depth for depth in (top, bottom) if min(abs(depth - end) for end in (0, *boring.bottoms)) > _SAME_DEPTH]
    bottoms = sorted([*boring.bottoms, *cuts])
    owners = np.searchsorted(boring.bottoms, bottoms).tolist()
    counts: list[float] = []
    samples: list[Sample] = []
    for (upper, lower), row in zip(pairwise([0, *bottoms]), (rows[k] for k in owners), strict=True):
        is_improved = top < (upper + lower) / 2 < bottom
        counts.append(max(row.blows, least) if is_improved else row.blows)
        speed = vs or (row.sample.vs if row.blows >= least else None)
        samples.append(replace(row.sample, vs=speed, improved=True) if is_improved else row.sample)
    new = [message("N = {blows:g}", blows=blows)] if blows else []
    new += [message("Vs = {vs:g} m/s", vs=vs)] if vs else []
    said = note(
        "improved",
        "The ground from {top:g} to {bottom:g} m is taken as improved, to {new}. Liquefaction and strength follow "
        "from N alone.",
        top=top,
        bottom=bottom,
        new=join(" and ", new),
    )
    return replace(
        boring,
        bottoms=tuple(bottoms),
        blows=tuple(counts),
        soils=boring.soils and tuple(boring.soils[k] for k in owners),
        tested=boring.tested and tuple(boring.tested[k] for k in owners),
        samples=tuple(samples),
        remarks=(*boring.remarks, said),
    )
