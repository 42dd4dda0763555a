"""Liquefaction of a boring: the highway code's FL and Iwasaki's PL, with Boulanger and Idriss beside them."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from gmcore import highway
from gmcore.cautions import in_doubt, note, once, quietly, verdict, warn
from gmcore.errors import Array, located, number, one_of
from gmcore.ground.boring import Boring
from gmcore.ground.layering import Layering, ground_period
from gmcore.ground.liquefaction.assumptions import Index, assumptions
from gmcore.ground.liquefaction.boulanger_idriss import VOLUME_STRAIN
from gmcore.ground.liquefaction.building import USUAL_PGA, BuildingLiquefaction, building_liquefaction
from gmcore.ground.liquefaction.highway import screened
from gmcore.ground.liquefaction.method import Load, Method
from gmcore.ground.liquefaction.safety import (
    METHODS,
    Safety,
    failing_spans,
    iwasaki_index,
    safety_curve,
    safety_of_rows,
    spans_in_words,
    telling_depth,
    water_under,
)
from gmcore.ground.strata import Stratum, strata
from gmcore.language import SOIL_HEADING, join, message, term
from gmcore.public import public
from gmcore.results import Result
from gmcore.tables import table_of
from gmcore.units import GAL_PER_G

HIGH_PL = 5.0
_PL_BOUNDS = (0.0, HIGH_PL, 15.0)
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
    _knows_water: bool = field(kw_only=True)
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
            int(np.searchsorted(_PL_BOUNDS, self.pl))
        ]

    @property
    def liquefied(self) -> list[tuple[float, float]]:
        """The top and the bottom in m of each stretch where FL is 1 or less."""
        return failing_spans(self._curve.soil.depths, self._curve.factors["FL"])

    @property
    def where(self) -> str:
        """Those stretches in words."""
        return spans_in_words(self.liquefied) or message("no row")

    @property
    def de(self) -> Array:
        """The highway code's DE at each row's middle, by which the soil's constants are multiplied. NaN as in `fl`."""
        return self._middles.steps["DE"]

    @property
    def settlement(self) -> float:
        """Of the surface in cm, as the soil drains: from Boulanger and Idriss's FS, after Ishihara and Yoshimine."""
        return self._curve.summed(VOLUME_STRAIN)

    @cached_property
    def building(self) -> BuildingLiquefaction:
        """The Architectural Institute's values for the same magnitude and PGA; under the code's coefficient,
        for 350 gal.
        """
        pga = USUAL_PGA if self.ground_class else round(self.coefficient * GAL_PER_G, 6)
        water = self.water_table if self._knows_water else None
        return quietly(building_liquefaction, self.boring, water, pga, self.magnitude)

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


def least_de(result: Liquefaction) -> float:
    """The least in its table; 1 if no row is assessed."""
    return float(np.fmin.reduce(result._rows.steps["DE"], initial=1.0))


def design_cautions(result: Liquefaction) -> tuple[str, ...]:
    """Its own cautions and those of the Institute's values, with each assumption once."""
    return once(result.cautions, result.building.cautions)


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
    layers: Layering = "rows",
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
        layers: Likewise the layers that give that class. FL is always by row.

    Returns:
        FL at each row's middle and against depth, and PL.

    Example:
        >>> boring = gm.ground.Boring((12, 20), (5, 50), soils=("sand", "gravel"), water_table=2.0)
        >>> result = gm.ground.liquefaction(boring, pga=250)
        >>> result.liquefied, result.risk
        ([(2.0, 12.0)], 'very high')
    """
    known, rows = water_under(boring, water_table), strata(boring)
    water, ground = known or 0.0, None
    if pga is None:
        ground = highway.ground_class(ground_period(rows, vs, layers))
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
        middles = safety_of_rows(rows, [row.middle for row in rows], water, shaking, METHODS)
        telling = safety_of_rows(rows, [telling_depth(row, water) for row in rows], water, shaking, METHODS)
        curve = safety_curve(rows, water, shaking, METHODS)

    def pl_of(log: Sequence[Stratum], depth: float) -> float:
        other = safety_curve(log, depth, shaking, METHODS[:1])
        return iwasaki_index(other.soil.depths, other.factors["FL"])

    pl = iwasaki_index(curve.soil.depths, curve.factors["FL"])
    cautions = assumptions(boring, rows, known, Index("PL", "", _PL_BOUNDS, pl_of), pl)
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
        pl=pl,
        fs=middles.factors["FS"],
        pl_fs=iwasaki_index(curve.soil.depths, curve.factors["FS"]),
        reasons=tuple(screened(row, row.middle, water) for row in rows),
        coefficient=coefficient,
        load=load,
        water_table=water,
        boring=boring,
        cautions=once(cautions, boring.remarks, of_methods),
        ground_class=ground,
        magnitude=size,
        _rows=telling,
        _middles=middles,
        _curve=curve,
        _of_methods=of_methods,
        _knows_water=known is not None,
    )
    warn(result.cautions)
    return result


@public
def liquefaction_table(results: Iterable[Liquefaction]) -> pd.DataFrame:
    """Tabulate many borings.

    Args:
        results: What `liquefaction` gave for each.

    Returns:
        A row for each, with its position, PL by both methods, where it liquefies, the design values, and what is in
        doubt.
    """
    rows = []
    for each in results:
        place, judged = each.boring.position, verdict(design_cautions(each))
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
            message("Least DE"): least_de(each),
            message("Settlement (cm)"): each.settlement,
            "Dcy (cm)": each.building.dcy,
            message("Least β"): each.building.least_beta,
            message("PGA for Dcy and β (gal)"): each.building.pga,
        }
        rows.append(
            row | {message("Verdict"): judged.level, message("Cautions"): join(" ", judged.not_valid + judged.in_doubt)}
        )
    return table_of(rows)
