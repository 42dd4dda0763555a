"""Liquefaction of a boring: the highway code's FL and Iwasaki's PL, with Boulanger and Idriss beside them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from gmcore import highway
from gmcore.cautions import in_doubt, not_valid, note, ranked, verdict, warn
from gmcore.errors import Array, InputError, located, number, one_of
from gmcore.ground import triggering
from gmcore.ground.boring import MADE_UP, Boring
from gmcore.ground.soil_names import least_fines
from gmcore.ground.strata import WATER, Stratum, bedrock_index, ground_period, strata
from gmcore.units import GAL_PER_G

DEEPEST, DEEPEST_WATER = 20.0, 10.0  # m
HIGH_PL = 5.0
# The seismic coefficient on ground of the classes I, II and III.
_COEFFICIENTS = {"level 1": (0.12, 0.15, 0.18), "type I": (0.50, 0.45, 0.40), "type II": (0.80, 0.70, 0.60)}
_COHESIVE = "cohesive by its name; its fines and plasticity are not given"
_SECOND_HAND = note("FL follows the highway bridges' code of 2017 as public programs have it. Its text was not read.")


class Assessed(NamedTuple):
    """One depth. Where it is not assessed, `reason` says why, and what follows the stresses is NaN."""

    total: float
    effective: float
    reason: str = ""
    fines: float = math.nan
    na: float = math.nan
    strength: float = math.nan
    load: float = math.nan
    fl: float = math.nan
    fs: float = math.nan


@dataclass(frozen=True, eq=False)
class Liquefaction:
    """Whether a boring's soil liquefies, row by row and as a whole.

    Attributes:
        fl: The highway code's factor of safety at each row's middle. At 1 or less the soil liquefies. It is NaN where
            the row is not assessed.
        pl: Iwasaki's index, ∫max(1 − FL, 0)·(10 − 0.5z) dz over the top 20 m, from 0 to 100.
        fs: Boulanger and Idriss's factor of safety for the same rows. It is infinite in sand too dense to liquefy.
        pl_fs: The index from that.
        reasons: Why each row is not assessed; empty where it is.
        coefficient: The seismic coefficient, or the PGA in g.
        load: Where that comes from, in words.
        water_table: The depth in m that was used.
        boring: The log.
        cautions: What is assumed.
    """

    fl: Array
    pl: float
    fs: Array = field(repr=False)
    pl_fs: float
    reasons: tuple[str, ...] = field(repr=False)
    coefficient: float
    load: str
    water_table: float
    boring: Boring = field(repr=False)
    cautions: tuple[str, ...]
    _rows: tuple[Assessed, ...] = field(repr=False)

    @property
    def risk(self) -> str:
        """PL's usual class, whose names are unverified: "very low" at 0, "low" to 5, "high" to 15, or "very high"."""
        return ("very low", "low", "high", "very high")[int(np.searchsorted([0, HIGH_PL, 15], self.pl))]

    @property
    def liquefied(self) -> list[tuple[float, float]]:
        """The top and the bottom in m of each stretch of rows whose FL is 1 or less."""
        spans: list[tuple[float, float]] = []
        for top, bottom, row in zip([0.0, *self.boring.bottoms], self.boring.bottoms, self._rows, strict=False):
            if row.fl <= 1:
                begin = spans.pop()[0] if spans and spans[-1][1] == top else max(top, self.water_table)
                spans.append((begin, min(bottom, DEEPEST)))
        return spans

    @property
    def where(self) -> str:
        """Those stretches in words."""
        return ", ".join(f"{top:g} to {bottom:g} m" for top, bottom in self.liquefied) or "no row"

    def table(self) -> pd.DataFrame:
        """Tabulate the rows.

        Returns:
            Each row's stresses, strength, load and factors of safety, or the reason why it is not assessed. A row
            that the water table or 20 m cuts is given for its part between them, if only that part liquefies.
        """
        rows = []
        for row, each in zip(strata(self.boring), self._rows, strict=True):
            result = f"not assessed: {each.reason}" if each.reason else "liquefies" if each.fl <= 1 else "holds"
            if math.isinf(each.fs):
                result += "; too dense for FS"
            assumed = " (assumed)" if row.sample.fines is None else ""
            fines = None if each.reason else f"{each.fines:g}{assumed}"
            factors = each.fl, math.nan if math.isinf(each.fs) else each.fs
            steps = each.total, each.effective, each.na, each.strength, each.load
            rows.append((row.top, row.bottom, row.name or row.kind, row.blows, *factors, result, fines, *steps))
        columns = ["From (m)", "To (m)", "Soil", "N", "FL", "FS", "Result", "Fines (%)"]
        return pd.DataFrame(rows, columns=[*columns, "σ (kPa)", "σ′ (kPa)", "Na", "R", "L"])


@dataclass(frozen=True)
class _Shaking:
    coefficient: float
    is_inland: bool
    magnitude: float
    energy: float


def _is_named_clay(row: Stratum) -> bool:
    """A row without a name is taken as clay for its Vs if N is low, but it may as well be the loosest sand."""
    return row.kind == "clay" and not row.guessed


def _screened(row: Stratum, depth: float, water: float) -> str:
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
        _COHESIVE: is_fine and is_plastic and sample.plasticity is None,
        "plastic: fines over 35%, and a plasticity index over 15": is_fine and is_plastic,
        "coarse: D50 over 10 mm, or D10 over 1 mm": (sample.d50 or 0) > 10 or (sample.d10 or 0) > 1,
    }
    return next((reason for reason, holds in reasons.items() if holds), "")


def _assessed(row: Stratum, above: float, depth: float, water: float, shaking: _Shaking) -> Assessed:
    """At a depth within a row, on whose top the total stress is `above`."""
    total = above + row.unit_weight * (depth - row.top)
    effective = total - WATER * max(depth - water, 0)
    if effective <= 0:
        raise InputError(
            f"the effective stress at {depth:g} m is {effective:.3g} kPa. Check the unit weights above it."
        )
    if reason := _screened(row, depth, water):
        return Assessed(total, effective, reason)
    fines = row.sample.fines
    if fines is None:
        fines = 50.0 if _is_named_clay(row) else least_fines(row.name)
    d50 = row.sample.d50 or (2.0 if row.kind == "gravel" else 0.2)
    na, strength = triggering.highway_strength(row.blows, effective, fines, d50)
    strength *= triggering.inland_factor(strength) if shaking.is_inland else 1
    load = triggering.highway_load(shaking.coefficient, depth, total, effective)
    count = triggering.clean_sand_count(row.blows * shaking.energy / 60, effective, fines)
    fs = triggering.boulanger_idriss(count, shaking.coefficient, shaking.magnitude, depth, total, effective)
    return Assessed(total, effective, "", fines, na, strength, load, strength / load, fs)


def assess(
    boring: Boring,
    water_table: float | None = None,
    pga: float | None = None,
    motion: str = "type II",
    zone: str = "A2",
    magnitude: float = 7.5,
    energy: float = 72.0,
) -> Liquefaction:
    """As `liquefaction`, without the warnings."""
    if not isinstance(boring, Boring):
        raise InputError("Give one gm.ground.Boring, such as one of those that read_borings gives.")
    rows, known = strata(boring), boring.water_table if water_table is None else water_table
    water = 0.0 if known is None else number("The water table", known, 0, 2000, hint="Give its depth in m.")
    if pga is None:
        ground = highway.ground_class(ground_period(rows))
        usual = _COEFFICIENTS[one_of("The motion", motion, highway.MOTIONS)][highway.CLASSES.index(ground)]
        coefficient = highway.zone_factor(zone, motion) * usual
        load = f"the code's coefficient {coefficient:.3g}: {motion}, ground {ground}, zone {zone}"
    else:
        coefficient = number("The PGA", pga, 3, 10_000, hint="Give it in gal.") / GAL_PER_G
        load = f"a PGA of {pga:.0f} gal"
    size, hammer = number("Mw", magnitude, 4, 9.7), number("The energy ratio", energy, 20, 100, hint="Give it in %.")
    shaking = _Shaking(coefficient, pga is None and motion == "type II", size, hammer)

    middles, telling, index, above = [], [], np.zeros(2), 0.0
    for count, row in enumerate(rows, 1):
        with located(f"{boring.name}, row {count}"):
            middles.append(_assessed(row, above, row.middle, water, shaking))
            telling.append(middles[-1])
            top, bottom = max(row.top, water), min(row.bottom, DEEPEST)
            if top < bottom:  # the part that counts in PL, which may be less than the row
                part = _assessed(row, above, (top + bottom) / 2, water, shaking)
                index += np.fmax(1 - np.array([part.fl, part.fs]), 0) * (10 - (top + bottom) / 4) * (bottom - top)
                if middles[-1].reason or part.fl <= 1 < middles[-1].fl:
                    telling[-1] = part
        above += row.unit_weight * (row.bottom - row.top)
    cautions = _assumptions(boring, rows, telling, known is None)
    if pga is not None:
        cautions.append(note("A PGA stands for the code's coefficient, with cw = 1. That departs from the code."))
    cautions.append(note(f"Boulanger and Idriss's FS takes Mw {size:g} and a hammer of {hammer:g}% energy."))
    return Liquefaction(
        fl=np.array([each.fl for each in middles]),
        pl=float(index[0]),
        fs=np.array([each.fs for each in middles]),
        pl_fs=float(index[1]),
        reasons=tuple(each.reason for each in middles),
        coefficient=coefficient,
        load=load,
        water_table=water,
        boring=boring,
        cautions=ranked(cautions, boring.remarks, [_SECOND_HAND]),
        _rows=tuple(telling),
    )


def _assumptions(boring: Boring, rows: Sequence[Stratum], found: Sequence[Assessed], lacks_water: bool) -> list[str]:
    assessed = [row for row, each in zip(rows, found, strict=True) if not each.reason]
    cautions = [MADE_UP] if boring.made_up else []
    if lacks_water:
        cautions.append(in_doubt("The water table is not given, so it is assumed at the surface, which is the worst."))
    if guessed := sum(row.sample.fines is None for row in assessed):
        cautions.append(
            in_doubt(
                f"The fines content is not given for {guessed} of the rows. It is assumed as low as each soil's name "
                "allows: 50% in silt or clay, 15% if silty or clayey, and otherwise 5%. More fines would raise FL."
            )
        )
    if unnamed := sum(row.guessed for row in assessed):
        cautions.append(
            in_doubt(f"The soil of {unnamed} of the rows is not named, so it is assessed as if it were sand.")
        )
    if cohesive := sum(each.reason == _COHESIVE for each in found):
        text = "A silt of low plasticity can liquefy: give the fines and the plasticity index to settle it."
        cautions.append(
            in_doubt(f"By its name, the soil of {cohesive} of the rows is taken as plastic, and not assessed. {text}")
        )
    if any(row.sample.unit_weight is None for row in rows if row.top < DEEPEST):
        cautions.append(
            note("Unit weights that the log lacks are assumed: 15.7 kN/m³ for clay, 17.7 for sand, 19.6 for gravel.")
        )
    if any(row.kind == "gravel" and row.sample.d50 is None for row in assessed):
        cautions.append(note("Gravel without a grain size is assumed to have a D50 of 2 mm."))
    if any(row.sample.alluvial is None for row in assessed):
        cautions.append(note("Soil of unknown age is assumed to be alluvial, and so is fill, which is unverified."))
    if rows[-1].bottom < DEEPEST and bedrock_index(rows) is None:
        cautions.append(in_doubt(f"The log ends at {rows[-1].bottom:g} m above firm ground, so PL is a lower bound."))
    return cautions


def liquefaction(
    boring: Boring,
    water_table: float | None = None,
    pga: float | None = None,
    *,
    motion: str = "type II",
    zone: str = "A2",
    magnitude: float = 7.5,
    energy: float = 72.0,
) -> Liquefaction:
    """Assess liquefaction by the code for Japan's highway bridges of 2017, and by Boulanger and Idriss (2014).

    Whatever the log lacks is assumed, and said. Each caution but the notes is also issued as a warning.

    Args:
        boring: The log.
        water_table: Its depth in m. By default it is the log's, or else the surface.
        pga: The surface's in gal, which then stands for the code's coefficient, with cw = 1.
        motion: Without a PGA, the code's "level 1", "type I" or "type II", on the class of ground that the log gives.
        zone: Likewise its "A1", "A2", "B1", "B2" or "C".
        magnitude: Mw, for Boulanger and Idriss.
        energy: The hammer's energy ratio in per cent, likewise. Japan's is commonly taken as 72.

    Returns:
        FL at each row's middle, and PL.
    """
    result = assess(boring, water_table, pga, motion, zone, magnitude, energy)
    warn(result.cautions)
    return result


def liquefaction_table(results: Iterable[Liquefaction]) -> pd.DataFrame:
    """Tabulate many borings.

    Args:
        results: What `liquefaction` gave for each.

    Returns:
        A row for each, with its position, PL by both methods, where it liquefies, and what is in doubt.
    """
    rows = []
    for each in results:
        place, judged = each.boring.position, verdict(each.cautions)
        where = (place.lat, place.lon) if place else (math.nan, math.nan)
        found = each.pl, each.risk, each.pl_fs, each.where, each.water_table, each.coefficient
        rows.append((each.boring.name, *where, *found, judged.level, " ".join(judged.not_valid + judged.in_doubt)))
    columns = ["Boring", "Latitude (°)", "Longitude (°)", "PL", "Risk", "PL by FS", "Liquefies at", "Water table (m)"]
    return pd.DataFrame(rows, columns=[*columns, "Coefficient", "Verdict", "Cautions"])


def response_cautions(boring: Boring | None, pga: float) -> list[str]:
    """What a site response must say if its ground liquefies under a PGA in gal."""
    if boring is None or pga < 3:
        return []
    result = assess(boring, pga=min(pga, 10_000))
    if not result.liquefied:
        return []
    lowest = np.nanmin([row.fl for row in result._rows])
    found = f"at {result.where} under {pga:.0f} gal (lowest FL {lowest:.2f}, PL {result.pl:.1f})"
    if boring.water_table is None:
        return [in_doubt(f"With water up to the surface, the soil would liquefy {found}. Give the water table.")]
    if result.pl <= HIGH_PL:
        return [in_doubt(f"The soil liquefies {found}. No method here knows of pore pressure.")]
    return [
        not_valid(
            f"the soil liquefies {found}. Neither the equivalent-linear methods nor the nonlinear column hold there, "
            "since they know nothing of pore pressure. An effective-stress analysis is needed."
        )
    ]
