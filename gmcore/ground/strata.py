"""A boring's rows as classed ground with a shear-wave speed, and the engineering bedrock among them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import takewhile

import pandas as pd

from gmcore.errors import one_of
from gmcore.ground.boring import Boring, Sample
from gmcore.ground.soil_names import main_soil, names_only_a_deposit, weathered_to
from gmcore.language import SOIL_HEADING, message, term
from gmcore.tables import table_of

SOILS = ("clay", "sand", "gravel")
BEDROCK_VS = 650.0  # m/s: the middle of the 1984 paper's 600 to 700
FIRM_THICKNESS = 5.0  # m of firm ground that counts as the bedrock, whatever lies below
_FIRM_CLAY, _FIRM_OTHER = 25, 50  # blow counts
_SOFT_CLAY, _DENSE_SAND = 5, 30  # the counts below which ground of no known name is taken as clay, and as sand
_MOST_IN_ROCK = 300
DENSITIES = {"clay": 1.6, "sand": 1.8, "gravel": 2.0, "rock": 2.1}  # t/m³: usual values, where a log gives none
GRAVITY, WATER = 9.80665, 9.8  # m/s², and the unit weight in kN/m³
SPEEDS = ("measured", "highway", "ohta-goto")
_FIRM_VS = 300.0  # m/s
# Ohta and Goto's factor for a kind of soil whose name has one of these words. The last that fits is taken.
_GRAINS = (
    ("clay", "", 1.0),
    ("sand", "", 1.066),
    ("sand", "細砂|fine", 1.086),
    ("sand", "粗砂|coarse", 1.135),
    ("gravel", "", 1.448),
    ("gravel", "砂|sand", 1.153),
)


@dataclass(frozen=True)
class Stratum:
    """One row of a log, between depths in m. `kind` is "clay", "sand", "gravel" or "rock".

    `assumed` is True where the name does not tell the kind, and `guessed` where only the blow count does.
    """

    top: float
    bottom: float
    blows: float
    kind: str
    assumed: bool
    guessed: bool = False
    name: str = ""
    sample: Sample = field(default_factory=Sample)

    @property
    def is_firm(self) -> bool:
        """Whether it may be bedrock by the highway code: N of 25 or more if cohesive, and otherwise 50."""
        return self.blows >= (_FIRM_CLAY if self.kind == "clay" else _FIRM_OTHER)

    @property
    def thickness(self) -> float:
        return self.bottom - self.top

    @property
    def counted_blows(self) -> float:
        """Its N as it counts in a mean: a test that met a stone must not stand for a whole stratum."""
        return min(self.blows, _MOST_IN_ROCK if self.kind == "rock" else _FIRM_OTHER)

    @property
    def middle(self) -> float:
        return (self.top + self.bottom) / 2

    @property
    def density(self) -> float:
        """In t/m³: from the log's unit weight, or else the usual one."""
        return round(self.sample.unit_weight / GRAVITY, 4) if self.sample.unit_weight else DENSITIES[self.kind]

    @property
    def unit_weight(self) -> float:
        """In kN/m³."""
        return self.sample.unit_weight or GRAVITY * DENSITIES[self.kind]

    @property
    def usual_d50(self) -> float:
        """In mm, for a row that gives none."""
        return 2.0 if self.kind == "gravel" else 0.2

    @property
    def contradicts(self) -> bool:
        """Whether the measured Vs is that of bedrock, where the blow count is that of very soft soil."""
        return (self.sample.vs or 0) >= _FIRM_VS and self.blows < _SOFT_CLAY and not self.sample.improved

    @property
    def is_measured(self) -> bool:
        return self.sample.vs is not None and not self.contradicts

    @property
    def vs(self) -> float:
        """In m/s: as measured, or else by the highway code."""
        return self.sample.vs if self.sample.vs and self.is_measured else self.highway_vs

    def vs_by(self, rule: str) -> float:
        """By one of SPEEDS."""
        if one_of("The rule for Vs", rule, SPEEDS) == "measured" or (self.sample.improved and self.sample.vs):
            return self.vs
        return self.highway_vs if rule == "highway" else self.ohta_goto_vs

    @property
    def ohta_goto_vs(self) -> float:
        """Ohta and Goto's 68.79·N^0.171·z^0.199, times the factors for age and soil. N counts as at least 1.

        It is the speed that gives the row its travel time, which so does not depend on how the log is cut.
        """
        if self.kind == "rock":
            return self.highway_vs
        *_, soil = (
            value for kind, words, value in _GRAINS if kind == self.kind and re.search(words, self.name.lower())
        )
        age = 1.303 if self.sample.alluvial is False else 1.0
        for_depth = 0.801 * (self.bottom - self.top) / (self.bottom**0.801 - self.top**0.801)  # 1 / mean of z^−0.199
        return float(68.79 * min(max(self.blows, 1), _MOST_IN_ROCK) ** 0.171 * for_depth * age * soil)

    @property
    def highway_vs(self) -> float:
        """In m/s. For soil, the highway code's 100·N^⅓ (clay, N to 25) or 80·N^⅓ (N to 50), and 50 below N = 1.

        Those stop short of 300 m/s, so rock takes Imai and Tonouchi's 97·N^0.314.
        """
        if self.kind == "rock":
            return float(97 * min(self.blows, _MOST_IN_ROCK) ** 0.314)
        if self.blows < 1:
            return 50.0
        if self.kind == "clay":
            return float(100 * min(self.blows, _FIRM_CLAY) ** (1 / 3))
        return float(80 * min(self.blows, _FIRM_OTHER) ** (1 / 3))


def strata(boring: Boring, unnamed: str | None = None) -> list[Stratum]:
    """The boring's rows. `unnamed` stands for soils whose name is missing or not recognised; else N tells."""
    found, top = [], 0.0
    for row, (bottom, blows) in enumerate(zip(boring.bottoms, boring.blows, strict=True)):
        name = boring.soils[row] if boring.soils else None
        kind = main_soil(name)
        assumed = kind in (None, "fill") or names_only_a_deposit(name)
        guessed = kind is None and not unnamed
        if kind == "fill":
            kind = "sand"
        elif kind == "rock" and blows < _FIRM_OTHER:
            kind = weathered_to(name)
        elif kind is None and unnamed:
            kind = one_of("The soil", unnamed, SOILS)
        elif kind is None:
            kind = _likely_soil(blows)
        found.append(
            Stratum(
                top,
                bottom,
                blows,
                kind,
                assumed,
                guessed,
                name or "",
                boring.samples[row] if boring.samples else Sample(),
            )
        )
        top = bottom
    return found


def _likely_soil(blows: float) -> str:
    if blows < _SOFT_CLAY:
        return message("clay")
    return message("sand") if blows < _DENSE_SAND else message("gravel")


def bedrock_index(rows: Sequence[Stratum]) -> int | None:
    """The shallowest row from which all are firm, for 5 m or to the log's end. A thin gravel is so passed over.

    Where the blow counts show none, a measured Vs of 300 m/s or more counts as firm too.
    """
    by_blows = _first_of_firm(rows, [row.is_firm for row in rows])
    if by_blows is not None:
        return by_blows
    return _first_of_firm(rows, [row.is_firm or (row.is_measured and row.vs >= _FIRM_VS) for row in rows])


def _first_of_firm(rows: Sequence[Stratum], are_firm: Sequence[bool]) -> int | None:
    first = None
    for index, row in enumerate(rows):
        if not are_firm[index] or row.sample.improved:
            first = None
            continue
        if first is None:
            first = index
        if row.bottom - rows[first].top >= FIRM_THICKNESS - 1e-6:
            break
    return first


def boring_vs30(boring: Boring) -> float:
    """Vs30 in m/s. Below the log lies the bedrock if the log reaches it, and otherwise more of its last soil."""
    rows = strata(boring)
    base = bedrock_index(rows)
    measured = list(takewhile(lambda row: row.is_measured, [] if base is None else rows[base:]))
    soil = [row for row in [*rows[:base], *measured] if row.top < 30]
    seconds = sum((min(row.bottom, 30) - row.top) / row.vs for row in soil)
    rest = max(30 - soil[-1].bottom, 0) if soil else 30
    return 30 / (seconds + rest / (rows[-1].vs if base is None else BEDROCK_VS))


def log_table(boring: Boring) -> pd.DataFrame:
    """Each row with what is derived from it. Whatever is assumed says so."""
    rows = []
    for row in strata(boring):
        measured = row.sample.vs and f"{row.sample.vs:g}" + (message(", set aside") if row.contradicts else "")
        density = f"{row.density:.2f}" + ("" if row.sample.unit_weight else message(", assumed"))
        kind = term(row.kind) + (message(", assumed") if row.assumed else "")
        rows.append(
            (row.top, row.bottom, row.name, row.blows, kind, density, measured, row.highway_vs, row.ohta_goto_vs)
        )
    speeds = [message("Vs, measured (m/s)"), message("Vs, highway code (m/s)"), message("Vs, Ohta-Goto (m/s)")]
    return table_of(
        rows,
        columns=[
            message("From (m)"),
            message("To (m)"),
            SOIL_HEADING,
            "N",
            message("Taken as"),
            message("Density (t/m³)"),
            *speeds,
        ],
    )
