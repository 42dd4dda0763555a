"""Liquefaction by the Architectural Institute of Japan (2019): FL, the cyclic strain, Dcy, and β for piles."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gmcore.cautions import note, once, warn
from gmcore.errors import Array, located, number
from gmcore.ground.boring import Boring
from gmcore.ground.liquefaction import highway
from gmcore.ground.liquefaction.assumptions import Index, assumptions
from gmcore.ground.liquefaction.method import Balance, Load, Method, Soil
from gmcore.ground.liquefaction.safety import Safety, safety_curve, safety_of_rows, telling_depth, water_under
from gmcore.ground.strata import Stratum, strata
from gmcore.language import SOIL_HEADING, message, term
from gmcore.public import public
from gmcore.results import Result
from gmcore.tables import table_of
from gmcore.units import GAL_PER_G

USUAL_PGA = 350.0  # gal
_STRAIN = "γcy (%)"
_CLASS_BOUNDS = (0.0, 5.0, 10.0, 20.0, 40.0)  # cm
_CLASSES = (
    message("none"),
    message("slight"),
    message("small"),
    message("medium"),
    message("large"),
    message("very large"),
)
# Figure 3.2.6: for each cyclic strain in per cent, the Na below which it is reached under each load.
_LOADS = (0.05, 0.08, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6)
_BOUNDS = {
    8.0: (0, 3.2, 4.5, 5.85, 6.5, 6.55, 6.25, 6, 5.7),
    4.0: (0, 4.25, 5.75, 8.5, 10, 11.05, 11.2, 11.1, 10.75),
    2.0: (0, 4.75, 6.95, 11.25, 13.85, 16.5, 17.25, 17.5, 17),
    1.0: (0, 5.25, 7.7, 13, 16.6, 20.75, 22.25, 22.75, 22.5),
    0.5: (0, 5.75, 8.45, 15.75, 20.35, 25, 27.25, 28, 28),
}
# Figure 3.2.13: the Na at which β is 0, 0.1 … 1, above 10 m and from there down.
_SHALLOW = (0, 10, 15.7, 19, 21, 22.4, 23.4, 24, 24.5, 24.8, 25)
_DEEP = (0, 6, 10, 12.5, 14.5, 16, 17.3, 18.3, 19, 19.6, 20)


def _balance(soil: Soil, load: Load) -> Balance:
    na = soil.blows * np.sqrt(100 / soil.effective) + np.interp(soil.fines, (5, 10, 20, 50), (0, 6, 8, 11))
    density = 16 * np.sqrt(np.minimum(na, 300))
    strength = 0.45 * 0.57 * (density / 100 + (density / 80) ** 14)
    demand = 0.1 * (load.magnitude - 1) * load.coefficient * soil.total / soil.effective * (1 - 0.015 * soil.depths)
    strain = np.select([na < np.interp(demand, _LOADS, bound) for bound in _BOUNDS.values()], list(_BOUNDS), 0.0)
    shallow, deep = (np.interp(na, counts, np.linspace(0, 1, 11)) for counts in (_SHALLOW, _DEEP))
    holds = strength > demand
    beta = np.select([holds, soil.depths < 10], [1.0, shallow], deep)
    return Balance(strength, demand, {_STRAIN: np.where(holds, 0, strain), "β": beta, "Na": na, "L": demand})


def _cautions(load: Load) -> list[str]:
    return [
        note(
            "second-hand-institute",
            "The Architectural Institute's values are approximate: its text was not read, and its charts came "
            "through public programs. That γcy is 0 and β is 1 where FL is over 1, that Dcy serves as the "
            "settlement, and that fines count up to 50%, are unverified.",
        )
    ]


METHOD = Method(
    symbol="FL",
    name=message("Architectural Institute"),
    description=message(
        "The Architectural Institute (2019) has L = 0.1·(M − 1)·(PGA/g)·(σ/σ′)·(1 − 0.015z). Where its FL is 1 or "
        "less, its charts give the cyclic strain γcy from Na and L, and β, which reduces a pile's subgrade reaction, "
        "from Na. Dcy = ∫γcy dz."
    ),
    screened=highway.screened,
    balance=_balance,
    cautions=_cautions,
)


@public
@dataclass(frozen=True, eq=False, repr=False)
class BuildingLiquefaction(Result):
    """The values that a building's foundation needs.

    The arrays are for each row's middle, and NaN if it is not assessed.

    Attributes:
        fl: The Architectural Institute's factor of safety.
        cyclic_strain: γcy, as a fraction.
        beta: β, from 0 to 1, by which a pile's subgrade reaction is multiplied.
        dcy: The surface's cyclic displacement in cm, which is γcy integrated over depth. It serves as the settlement
            too.
        pga: The surface's, in gal.
        magnitude: The earthquake's.
        water_table: The depth in m that was used.
        boring: The log.
        cautions: What is assumed.
    """

    fl: Array
    cyclic_strain: Array
    beta: Array
    dcy: float
    pga: float
    magnitude: float
    water_table: float
    boring: Boring
    cautions: tuple[str, ...]
    _rows: Safety
    _curve: Safety

    @property
    def degree(self) -> str:
        """Dcy's class: "none" at 0, "slight" to 5 cm, "small" to 10, "medium" to 20, "large" to 40, or "very large"."""
        return _CLASSES[int(np.searchsorted(_CLASS_BOUNDS, self.dcy))]

    @property
    def least_beta(self) -> float:
        """The least β in the table; 1 if no row is assessed."""
        return float(np.fmin.reduce(self._rows.steps["β"], initial=1.0))

    @property
    def load(self) -> str:
        """The shaking in words."""
        return message("{pga:.0f} gal and M {magnitude:.3g}", pga=self.pga, magnitude=self.magnitude)

    def table(self) -> pd.DataFrame:
        """Each row's values at its middle, or at that of its part between the water table and 20 m."""
        log = strata(self.boring)
        columns = {
            message("From (m)"): [row.top for row in log],
            message("To (m)"): [row.bottom for row in log],
            SOIL_HEADING: [row.name or term(row.kind) for row in log],
            "N": [row.blows for row in log],
            message("FL (to 10)"): np.minimum(self._rows.factors["FL"], 10),
        }
        return table_of(columns | self._rows.steps)

    def _headline(self) -> str:
        values = f"Dcy {self.dcy:.1f} cm ({self.degree}), least β {self.least_beta:.2f}"
        return f"{self.boring.name} under {self.load}, {values}"


@public
def building_liquefaction(
    boring: Boring, water_table: float | None = None, pga: float = USUAL_PGA, magnitude: float = 7.5
) -> BuildingLiquefaction:
    """Assess liquefaction by the Architectural Institute of Japan (2019), where the highway code does.

    Each caution but the notes is also issued as a warning.

    Args:
        boring: The log.
        water_table: Its depth in m. By default it is the log's, or else the surface.
        pga: The surface's, in gal. Practice takes 350 for the ultimate limit, and 150 to 200 for that of damage.
        magnitude: The earthquake's.

    Returns:
        FL, the cyclic strain and β for each row, and Dcy.
    """
    known, rows = water_under(boring, water_table), strata(boring)
    pga, magnitude = (
        number("The PGA", pga, 3, 10_000, hint=message("Give it in gal.")),
        number("The magnitude", magnitude, 4, 9.7),
    )
    water, load = known or 0.0, Load(pga / GAL_PER_G, False, magnitude, 0)

    def dcy_of(log: Sequence[Stratum], depth: float) -> float:
        return safety_curve(log, depth, load, [METHOD]).summed(_STRAIN)

    with located(boring.name):
        middles = safety_of_rows(rows, [row.middle for row in rows], water, load, [METHOD])
        telling = safety_of_rows(rows, [telling_depth(row, water) for row in rows], water, load, [METHOD])
        curve = safety_curve(rows, water, load, [METHOD])
    dcy = curve.summed(_STRAIN)
    assumed = assumptions(boring, rows, known, Index("Dcy", " cm", _CLASS_BOUNDS, dcy_of), dcy)
    cautions = once(assumed, boring.remarks, METHOD.cautions(load))
    warn(cautions)
    values = middles.factors["FL"], middles.steps[_STRAIN] / 100, middles.steps["β"], dcy
    return BuildingLiquefaction(*values, pga, magnitude, water, boring, cautions, telling, curve)
