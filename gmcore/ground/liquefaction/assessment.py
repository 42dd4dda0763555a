"""Liquefaction of a boring: the highway code's FL and Iwasaki's PL, with Boulanger and Idriss beside them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pandas as pd

from gmcore import highway
from gmcore.cautions import NOTE, in_doubt, level_of, not_valid, note, quietly, ranked, verdict, warn
from gmcore.errors import Array, InputError, located, number, one_of
from gmcore.ground.boring import MADE_UP, Boring
from gmcore.ground.liquefaction.highway import COHESIVE, screened
from gmcore.ground.liquefaction.method import DEEPEST, Load, Method
from gmcore.ground.liquefaction.safety import (
    METHODS,
    Safety,
    failing_spans,
    iwasaki_index,
    safety_curve,
    safety_of_rows,
    telling_depth,
    wet_part,
)
from gmcore.ground.strata import Stratum, bedrock_index, ground_period, strata
from gmcore.language import SOIL_HEADING, join, message, term
from gmcore.public import public
from gmcore.results import Result
from gmcore.tables import table_of
from gmcore.units import GAL_PER_G

HIGH_PL = 5.0
USUAL_MAGNITUDE = 7.5
# The seismic coefficient on ground of the classes I, II and III.
_COEFFICIENTS = {
    "level 1": (0.12, 0.15, 0.18),
    message("type I"): (0.50, 0.45, 0.40),
    message("type II"): (0.80, 0.70, 0.60),
}


@public
@dataclass(frozen=True, eq=False, repr=False)
class Liquefaction(Result):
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
    fs: Array
    pl_fs: float
    reasons: tuple[str, ...]
    coefficient: float
    load: str
    water_table: float
    boring: Boring
    cautions: tuple[str, ...]
    _rows: Safety
    _middles: Safety = field(kw_only=True)
    _curve: Safety = field(kw_only=True)
    _of_methods: tuple[str, ...] = field(kw_only=True)  # their own cautions
    ground_class: str | None = field(default=None, kw_only=True)
    magnitude: float = field(default=USUAL_MAGNITUDE, kw_only=True)

    @property
    def curve(self) -> pd.DataFrame:
        """FL and FS at every 5 cm from the water table to 20 m. They are NaN where the soil is not assessed."""
        return table_of({message("Depth (m)"): self._curve.soil.depths, **self._curve.factors})

    @property
    def risk(self) -> str:
        """PL's usual class, whose names are unverified: "very low" at 0, "low" to 5, "high" to 15, or "very high"."""
        return (message("very low"), message("low"), message("high"), message("very high"))[
            int(np.searchsorted([0, HIGH_PL, 15], self.pl))
        ]

    @property
    def liquefied(self) -> list[tuple[float, float]]:
        """The top and the bottom in m of each stretch where FL is 1 or less."""
        return failing_spans(self._curve.soil.depths, self._curve.factors["FL"])

    @property
    def where(self) -> str:
        """Those stretches in words."""
        return join(
            ", ", (message("{top:.3g} to {bottom:.3g} m", top=top, bottom=bottom) for top, bottom in self.liquefied)
        ) or message("no row")

    def table(self) -> pd.DataFrame:
        """Tabulate the rows.

        Returns:
            Each row's stresses, strength, load and factors of safety at its middle, or the reason why it is not
            assessed. A row that the water table or 20 m cuts is given at the middle of its part between them. One
            whose FL passes 1 within it "liquefies in part".
        """
        at, log = self._rows, strata(self.boring)
        columns = {
            message("From (m)"): [row.top for row in log],
            message("To (m)"): [row.bottom for row in log],
            SOIL_HEADING: [row.name or term(row.kind) for row in log],
            "N": [row.blows for row in log],
            **{symbol: np.where(np.isinf(factors), np.nan, factors) for symbol, factors in at.factors.items()},
            message("Result"): [self._result(k, row) for k, row in enumerate(log)],
            message("Fines (%)"): [self._fines(k, row) for k, row in enumerate(log)],
        }
        return table_of({**columns, "σ (kPa)": at.soil.total, "σ′ (kPa)": at.soil.effective, **at.steps})

    def _fines(self, k: int, row: Stratum) -> str | None:
        if math.isnan(self._rows.factors["FL"][k]):
            return None
        share = self._rows.soil.fines[k]
        return message("{share:g} (assumed)", share=share) if row.sample.fines is None else f"{share:g}"

    def _result(self, k: int, row: Stratum) -> str:
        fails = self._curve.factors["FL"][self._curve.rows == k] <= 1
        if reason := screened(row, self._rows.soil.depths[k], self.water_table):
            result = message("not assessed: {reason}", reason=reason)
        elif fails.any():
            result = message("liquefies") if fails.all() else message("liquefies in part")
        else:
            result = message("holds")
        dense = [
            message("too dense for {symbol}", symbol=symbol)
            for symbol, factors in self._rows.factors.items()
            if math.isinf(factors[k])
        ]
        return join("; ", [result, *dense])

    def _headline(self) -> str:
        return f"{self.boring.name} under {self.load}, PL {self.pl:.1f} ({self.risk}); FL ≤ 1 in {self.where}"


class Opinion(NamedTuple):
    """What one `method` finds: its factor of safety at the rows' `middles` and along the `curve`, and its `pl`."""

    method: Method
    middles: Array
    curve: Array
    pl: float


def opinions(result: Liquefaction) -> list[Opinion]:
    """One for each method. The first gives the verdict."""
    found, depths = [], result._curve.soil.depths
    for method in METHODS:
        curve = result._curve.factors[method.symbol]
        found.append(Opinion(method, result._middles.factors[method.symbol], curve, iwasaki_index(depths, curve)))
    return found


def _thickness(rows: Iterable[Stratum], water: float) -> float:
    """How much the rows have between the water table and 20 m, in m."""
    return round(sum(part[1] - part[0] for row in rows if (part := wet_part(row, water))), 6)


def _assumptions(boring: Boring, rows: Sequence[Stratum], water: float, lacks_water: bool) -> list[str]:
    reasons = {row: screened(row, telling_depth(row, water), water) for row in rows}
    assessed = [row for row in rows if not reasons[row]]
    cautions = [MADE_UP] if boring.made_up else []
    if lacks_water:
        cautions.append(
            in_doubt(
                "assumed-water-table",
                "The water table is not given, so it is assumed at the surface, which is the worst.",
            )
        )
    if guessed := _thickness((row for row in assessed if row.sample.fines is None), water):
        cautions.append(
            in_doubt(
                "assumed-fines",
                "The fines content is not given for {guessed:.3g} m of the soil. It is assumed as low as each soil's "
                "name allows: 50% in silt or clay, 15% if silty or clayey, and otherwise 5%. More fines would raise "
                "FL.",
                guessed=guessed,
            )
        )
    if unnamed := _thickness((row for row in assessed if row.guessed), water):
        cautions.append(
            in_doubt(
                "unnamed-soil",
                "{unnamed:.3g} m of the soil is not named, so it is assessed as if it were sand.",
                unnamed=unnamed,
            )
        )
    if cohesive := _thickness((row for row in rows if reasons[row] == COHESIVE), water):
        text = message("A silt of low plasticity can liquefy: give the fines and the plasticity index to settle it.")
        cautions.append(
            in_doubt(
                "assumed-plastic",
                "By its name, {cohesive:.3g} m of the soil is taken as plastic, and not assessed. {text}",
                cohesive=cohesive,
                text=text,
            )
        )
    if any(row.sample.unit_weight is None for row in rows if row.top < DEEPEST):
        cautions.append(
            note(
                "assumed-unit-weight",
                "Unit weights that the log lacks are assumed: 15.7 kN/m³ for clay, 17.7 for sand, 19.6 for gravel.",
            )
        )
    if any(row.kind == "gravel" and row.sample.d50 is None for row in assessed):
        cautions.append(note("assumed-grain-size", "Gravel without a grain size is assumed to have a D50 of 2 mm."))
    if any(row.sample.alluvial is None for row in assessed):
        cautions.append(
            note("assumed-age", "Soil of unknown age is assumed to be alluvial, and so is fill, which is unverified.")
        )
    if rows[-1].bottom < DEEPEST and bedrock_index(rows) is None:
        cautions.append(
            in_doubt(
                "lower-bound-pl",
                "The log ends at {bottom:g} m above firm ground, so PL is a lower bound.",
                bottom=rows[-1].bottom,
            )
        )
    return cautions


@public
def liquefaction(
    boring: Boring,
    water_table: float | None = None,
    pga: float | None = None,
    *,
    motion: str = message("type II"),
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

    Example:
        >>> boring = gm.ground.Boring((12, 20), (5, 50), soils=("sand", "gravel"), water_table=2.0)
        >>> result = gm.ground.liquefaction(boring, pga=250)
        >>> result.liquefied, result.risk
        ([(2.0, 12.0)], 'very high')
    """
    if not isinstance(boring, Boring):
        raise InputError("Give one gm.ground.Boring, such as one of those that read_borings gives.")
    rows, known = strata(boring), boring.water_table if water_table is None else water_table
    water = 0.0 if known is None else number("The water table", known, 0, 2000, hint=message("Give its depth in m."))
    ground = None
    if pga is None:
        ground = highway.ground_class(ground_period(rows, vs))
        usual = _COEFFICIENTS[one_of("The motion", motion, highway.MOTIONS)][highway.CLASSES.index(ground)]
        coefficient = highway.zone_factor(zone, motion) * usual
        load = message(
            "the code's coefficient {coefficient:.3g}: {motion}, ground {ground}, zone {zone}",
            coefficient=coefficient,
            motion=term(motion),
            ground=ground,
            zone=zone,
        )
    else:
        coefficient = number("The PGA", pga, 3, 10_000, hint=message("Give it in gal.")) / GAL_PER_G
        load = message("a PGA of {pga:.0f} gal", pga=pga)
    size, hammer = (
        number("Mw", magnitude, 4, 9.7),
        number("The energy ratio", energy, 20, 100, hint=message("Give it in %.")),
    )
    shaking = Load(coefficient, pga is None and motion == "type II", size, hammer)
    with located(boring.name):
        middles = safety_of_rows(rows, [row.middle for row in rows], water, shaking)
        telling = safety_of_rows(rows, [telling_depth(row, water) for row in rows], water, shaking)
        curve = safety_curve(rows, water, shaking)
    cautions = _assumptions(boring, rows, water, known is None)
    if pga is not None:
        cautions.append(
            note(
                "pga-as-coefficient",
                "A PGA stands for the code's coefficient, with cw = 1. That departs from the code.",
            )
        )
        if (motion, zone) != ("type II", "A2"):
            cautions.append(
                in_doubt("unused-zone", "The PGA is taken as it is given, so the code's motion and zone are not used.")
            )
    elif vs == "ohta-goto":
        cautions.append(
            note(
                "class-by-ohta-goto",
                "The class of ground is from Ohta and Goto's Vs. The code has its own rule for Vs.",
            )
        )
    of_methods = tuple(caution for method in METHODS for caution in method.cautions(shaking))
    result = Liquefaction(
        fl=middles.factors["FL"],
        pl=iwasaki_index(curve.soil.depths, curve.factors["FL"]),
        fs=middles.factors["FS"],
        pl_fs=iwasaki_index(curve.soil.depths, curve.factors["FS"]),
        reasons=tuple(screened(row, row.middle, water) for row in rows),
        coefficient=coefficient,
        load=load,
        water_table=water,
        boring=boring,
        cautions=ranked(cautions, boring.remarks, of_methods),
        ground_class=ground,
        magnitude=size,
        _rows=telling,
        _middles=middles,
        _curve=curve,
        _of_methods=of_methods,
    )
    warn(result.cautions)
    return result


@public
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
        row = {
            message("Boring"): each.boring.name,
            message("Latitude (°)"): where[0],
            message("Longitude (°)"): where[1],
            "PL": each.pl,
            message("Risk"): each.risk,
        }
        row |= {message("PL by {symbol}", symbol=other.method.symbol): other.pl for other in opinions(each)[1:]}
        row |= {
            message("Liquefies at"): each.where,
            message("Water table (m)"): each.water_table,
            message("Coefficient"): each.coefficient,
        }
        rows.append(
            row | {message("Verdict"): judged.level, message("Cautions"): join(" ", judged.not_valid + judged.in_doubt)}
        )
    return table_of(rows)


def under_pga(boring: Boring, pga: float, magnitude: float | None = None) -> Liquefaction:
    """Under a computed PGA in gal and an earthquake's Mw, each held within what the methods take."""
    size = USUAL_MAGNITUDE if magnitude is None else round(min(max(magnitude, 4), 9.7), 2)
    return quietly(liquefaction, boring, pga=min(max(pga, 3), 10_000), magnitude=size)


def response_cautions(result: Liquefaction | None) -> list[str]:
    """What a site response must say of what `under_pga` found: that the ground liquefies, and any method's doubts."""
    if result is None:
        return []
    doubts = [caution for caution in result._of_methods if level_of(caution) != NOTE]
    return (_liquefying(result) if result.liquefied else []) + doubts


def _liquefying(result: Liquefaction) -> list[str]:
    pga, lowest = result.coefficient * GAL_PER_G, np.nanmin(result._curve.factors["FL"])
    found = message(
        "at {where} under {pga:.0f} gal (lowest FL {lowest:.2f}, PL {pl:.1f})",
        where=result.where,
        pga=pga,
        lowest=lowest,
        pl=result.pl,
    )
    if result.boring.water_table is None:
        return [
            in_doubt(
                "liquefies",
                "With water up to the surface, the soil would liquefy {found}. Give the water table.",
                found=found,
            )
        ]
    if result.pl <= HIGH_PL:
        return [
            in_doubt("liquefies", "The soil liquefies {found}. No method here knows of pore pressure.", found=found)
        ]
    return [
        not_valid(
            "liquefies",
            "the soil liquefies {found}. Neither the equivalent-linear methods nor the nonlinear column hold there, "
            "since they know nothing of pore pressure. An effective-stress analysis is needed.",
            found=found,
        )
    ]
