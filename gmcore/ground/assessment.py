"""Liquefaction of a boring: the highway code's FL and Iwasaki's PL, with Boulanger and Idriss beside them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from gmcore import highway
from gmcore.cautions import in_doubt, not_valid, note, ranked, verdict, warn
from gmcore.errors import Array, InputError, located, number, one_of
from gmcore.ground.boring import MADE_UP, Boring
from gmcore.ground.safety import (
    COHESIVE,
    DEEPEST,
    Load,
    Safety,
    failing_spans,
    iwasaki_index,
    safety_curve,
    safety_of_rows,
    screened,
    telling_depth,
    wet_part,
)
from gmcore.ground.strata import Stratum, bedrock_index, ground_period, strata
from gmcore.units import GAL_PER_G

HIGH_PL = 5.0
USUAL_MAGNITUDE = 7.5
# The seismic coefficient on ground of the classes I, II and III.
_COEFFICIENTS = {"level 1": (0.12, 0.15, 0.18), "type I": (0.50, 0.45, 0.40), "type II": (0.80, 0.70, 0.60)}
_SECOND_HAND = note("FL follows the highway bridges' code of 2017 as public programs have it. Its text was not read.")


@dataclass(frozen=True, eq=False)
class Liquefaction:
    """Whether a boring's soil liquefies, row by row and as a whole.

    Attributes:
        fl: The highway code's factor of safety at each row's middle. At 1 or less the soil liquefies. It is NaN where
            the row is not assessed.
        pl: Iwasaki's index, ∫max(1 − FL, 0)·(10 − 0.5z) dz over the top 20 m, from 0 to 100. It is the integral of
            `curve`, and so does not depend on how the log is cut into rows.
        fs: Boulanger and Idriss's factor of safety for the same rows. It is infinite in sand too dense to liquefy.
        pl_fs: The index from that.
        reasons: Why each row is not assessed; empty where it is.
        coefficient: The seismic coefficient, or the PGA in g.
        load: Where that comes from, in words.
        water_table: The depth in m that was used.
        boring: The log.
        cautions: What is assumed.
        ground_class: The class that the code's coefficient was taken for; None under a PGA.
        magnitude: The Mw that FS is for.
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
    _rows: Safety = field(repr=False)
    _curve: Safety = field(repr=False, kw_only=True)
    ground_class: str | None = field(default=None, kw_only=True)
    magnitude: float = field(default=USUAL_MAGNITUDE, kw_only=True)

    @property
    def curve(self) -> pd.DataFrame:
        """FL and FS at every 5 cm from the water table to 20 m. They are NaN where the soil is not assessed."""
        return pd.DataFrame({"Depth (m)": self._curve.depths, "FL": self._curve.fl, "FS": self._curve.fs})

    @property
    def risk(self) -> str:
        """PL's usual class, whose names are unverified: "very low" at 0, "low" to 5, "high" to 15, or "very high"."""
        return ("very low", "low", "high", "very high")[int(np.searchsorted([0, HIGH_PL, 15], self.pl))]

    @property
    def liquefied(self) -> list[tuple[float, float]]:
        """The top and the bottom in m of each stretch where FL is 1 or less."""
        return failing_spans(self._curve.depths, self._curve.fl)

    @property
    def where(self) -> str:
        """Those stretches in words."""
        return ", ".join(f"{top:.3g} to {bottom:.3g} m" for top, bottom in self.liquefied) or "no row"

    def table(self) -> pd.DataFrame:
        """Tabulate the rows.

        Returns:
            Each row's stresses, strength, load and factors of safety at its middle, or the reason why it is not
            assessed. A row that the water table or 20 m cuts is given at the middle of its part between them. One
            whose FL passes 1 within it "liquefies in part".
        """
        rows, at = [], self._rows
        for k, row in enumerate(strata(self.boring)):
            fails = self._curve.fl[self._curve.rows == k] <= 1
            if reason := screened(row, at.depths[k], self.water_table):
                result = f"not assessed: {reason}"
            elif fails.any():
                result = "liquefies" if fails.all() else "liquefies in part"
            else:
                result = "holds"
            if math.isinf(at.fs[k]):
                result += "; too dense for FS"
            assumed = " (assumed)" if row.sample.fines is None else ""
            fines = None if reason else f"{at.fines[k]:g}{assumed}"
            factors = at.fl[k], math.nan if math.isinf(at.fs[k]) else at.fs[k]
            steps = at.total[k], at.effective[k], at.na[k], at.strength[k], at.load[k]
            rows.append((row.top, row.bottom, row.name or row.kind, row.blows, *factors, result, fines, *steps))
        columns = ["From (m)", "To (m)", "Soil", "N", "FL", "FS", "Result", "Fines (%)"]
        return pd.DataFrame(rows, columns=[*columns, "σ (kPa)", "σ′ (kPa)", "Na", "R", "L"])


def assess(
    boring: Boring,
    water_table: float | None = None,
    pga: float | None = None,
    motion: str = "type II",
    zone: str = "A2",
    magnitude: float = 7.5,
    energy: float = 72.0,
    vs: str = "measured",
) -> Liquefaction:
    """As `liquefaction`, without the warnings."""
    if not isinstance(boring, Boring):
        raise InputError("Give one gm.ground.Boring, such as one of those that read_borings gives.")
    rows, known = strata(boring), boring.water_table if water_table is None else water_table
    water = 0.0 if known is None else number("The water table", known, 0, 2000, hint="Give its depth in m.")
    ground = None
    if pga is None:
        ground = highway.ground_class(ground_period(rows, vs))
        usual = _COEFFICIENTS[one_of("The motion", motion, highway.MOTIONS)][highway.CLASSES.index(ground)]
        coefficient = highway.zone_factor(zone, motion) * usual
        load = f"the code's coefficient {coefficient:.3g}: {motion}, ground {ground}, zone {zone}"
    else:
        coefficient = number("The PGA", pga, 3, 10_000, hint="Give it in gal.") / GAL_PER_G
        load = f"a PGA of {pga:.0f} gal"
    size, hammer = number("Mw", magnitude, 4, 9.7), number("The energy ratio", energy, 20, 100, hint="Give it in %.")
    shaking = Load(coefficient, pga is None and motion == "type II", size, hammer)
    with located(boring.name):
        middles = safety_of_rows(rows, [row.middle for row in rows], water, shaking)
        telling = safety_of_rows(rows, [telling_depth(row, water) for row in rows], water, shaking)
        curve = safety_curve(rows, water, shaking)
    cautions = _assumptions(boring, rows, water, known is None)
    if pga is not None:
        cautions.append(note("A PGA stands for the code's coefficient, with cw = 1. That departs from the code."))
        if (motion, zone) != ("type II", "A2"):
            cautions.append(in_doubt("The PGA is taken as it is given, so the code's motion and zone are not used."))
    elif vs == "ohta-goto":
        cautions.append(note("The class of ground is from Ohta and Goto's Vs. The code has its own rule for Vs."))
    cautions.append(note(f"Boulanger and Idriss's FS takes Mw {size:g} and a hammer of {hammer:g}% energy."))
    return Liquefaction(
        fl=middles.fl,
        pl=iwasaki_index(curve.depths, curve.fl),
        fs=middles.fs,
        pl_fs=iwasaki_index(curve.depths, curve.fs),
        reasons=tuple(screened(row, row.middle, water) for row in rows),
        coefficient=coefficient,
        load=load,
        water_table=water,
        boring=boring,
        cautions=ranked(cautions, boring.remarks, [_SECOND_HAND]),
        ground_class=ground,
        magnitude=size,
        _rows=telling,
        _curve=curve,
    )


def _thickness(rows: Iterable[Stratum], water: float) -> float:
    """How much the rows have between the water table and 20 m, in m."""
    return round(sum(part[1] - part[0] for row in rows if (part := wet_part(row, water))), 6)


def _assumptions(boring: Boring, rows: Sequence[Stratum], water: float, lacks_water: bool) -> list[str]:
    reasons = {row: screened(row, telling_depth(row, water), water) for row in rows}
    assessed = [row for row in rows if not reasons[row]]
    cautions = [MADE_UP] if boring.made_up else []
    if lacks_water:
        cautions.append(in_doubt("The water table is not given, so it is assumed at the surface, which is the worst."))
    if guessed := _thickness((row for row in assessed if row.sample.fines is None), water):
        cautions.append(
            in_doubt(
                f"The fines content is not given for {guessed:.3g} m of the soil. It is assumed as low as each soil's "
                "name allows: 50% in silt or clay, 15% if silty or clayey, and otherwise 5%. More fines would raise FL."
            )
        )
    if unnamed := _thickness((row for row in assessed if row.guessed), water):
        cautions.append(in_doubt(f"{unnamed:.3g} m of the soil is not named, so it is assessed as if it were sand."))
    if cohesive := _thickness((row for row in rows if reasons[row] == COHESIVE), water):
        text = "A silt of low plasticity can liquefy: give the fines and the plasticity index to settle it."
        cautions.append(
            in_doubt(f"By its name, {cohesive:.3g} m of the soil is taken as plastic, and not assessed. {text}")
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
    vs: str = "measured",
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
        vs: The rule for the speeds that give the class of ground, as in `gm.site.profile_from_boring`.

    Returns:
        FL at each row's middle and against depth, and PL.
    """
    result = assess(boring, water_table, pga, motion, zone, magnitude, energy, vs)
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


def under_pga(boring: Boring, pga: float, magnitude: float | None = None) -> Liquefaction:
    """Under a computed PGA in gal and an earthquake's Mw, each held within what the methods take."""
    size = USUAL_MAGNITUDE if magnitude is None else round(min(max(magnitude, 4), 9.7), 2)
    return assess(boring, pga=min(max(pga, 3), 10_000), magnitude=size)


def response_cautions(result: Liquefaction | None) -> list[str]:
    """What a site response must say if its ground liquefies, as `under_pga` found."""
    if result is None or not result.liquefied:
        return []
    pga, lowest = result.coefficient * GAL_PER_G, np.nanmin(result._curve.fl)
    found = f"at {result.where} under {pga:.0f} gal (lowest FL {lowest:.2f}, PL {result.pl:.1f})"
    if result.boring.water_table is None:
        return [in_doubt(f"With water up to the surface, the soil would liquefy {found}. Give the water table.")]
    if result.pl <= HIGH_PL:
        return [in_doubt(f"The soil liquefies {found}. No method here knows of pore pressure.")]
    return [
        not_valid(
            f"the soil liquefies {found}. Neither the equivalent-linear methods nor the nonlinear column hold there, "
            "since they know nothing of pore pressure. An effective-stress analysis is needed."
        )
    ]
