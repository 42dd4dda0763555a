"""The factor FL of the code for Japan's highway bridges of 2017."""

import numpy as np

from gmcore.cautions import note
from gmcore.errors import Array
from gmcore.ground.liquefaction.method import DEEPEST, Balance, Load, Method, Soil
from gmcore.ground.strata import Stratum
from gmcore.language import message

DEEPEST_WATER = 10.0  # m
COHESIVE = message("cohesive by its name; its fines and plasticity are not given")


def is_named_clay(row: Stratum) -> bool:
    """A row without a name is taken as clay for its Vs if N is low, but it may as well be the loosest sand."""
    return row.kind == "clay" and not row.guessed


def screened(row: Stratum, depth: float, water: float) -> str:
    """Why the highway code does not assess a depth; empty if it does."""
    sample = row.sample
    is_clay = is_named_clay(row)
    is_fine = is_clay if sample.fines is None else sample.fines > 35
    is_plastic = is_clay if sample.plasticity is None else sample.plasticity > 15
    if depth <= water:
        return message("above the water table")
    if depth > DEEPEST:
        return message("deeper than 20 m")
    if water > DEEPEST_WATER:
        return message("the water table is deeper than 10 m")
    if row.kind == "rock":
        return "rock"
    if sample.alluvial is False:
        return message("older than alluvium")
    if is_fine and is_plastic and (sample.plasticity is None):
        return COHESIVE
    if is_fine and is_plastic:
        return message("plastic: fines over 35%, and a plasticity index over 15")
    if (sample.d50 or 0) > 10 or (sample.d10 or 0) > 1:
        return message("coarse: D50 over 10 mm, or D10 over 1 mm")
    return ""


def highway_strength(blows: Array, effective: Array, fines: Array, d50: Array) -> tuple[Array, Array]:
    """The corrected count Na and the cyclic strength RL of the highway bridges' code of 2017."""
    n1 = 170 * blows / (effective + 70)
    for_fines = np.where(fines < 40, np.maximum((fines + 20) / 30, 1.0), (fines - 16) / 12)
    na = np.where(d50 >= 2, (1 - 0.36 * np.log10(d50 / 2)) * n1, for_fines * (n1 + 2.47) - 2.47)
    loose = 0.0882 * np.sqrt((0.85 * na + 2.1) / 1.7)
    dense = 0.0882 * np.sqrt(np.maximum(na, 14) / 1.7) + 1.6e-6 * np.maximum(na - 14, 0) ** 4.5
    return na, np.where(na < 14, loose, dense)


def inland_factor(strength: Array) -> Array:
    """cw, by which the few cycles of a Type II motion raise the strength RL."""
    return np.select([strength <= 0.1, strength <= 0.4], [1.0, 3.3 * strength + 0.67], 2.0)


def reduction(factor: Array, strength: Array, depths: Array) -> Array:
    """DE, by which the code reduces the constants of soil that liquefies: from FL, R = cw·RL and the depth in m."""
    grade = np.searchsorted([1 / 3, 2 / 3, 1], factor)
    weak, strong, deep = np.array([[0, 2, 4, 6], [1, 4, 6, 6], [2, 4, 6, 6]])[:, grade] / 6
    return np.asarray(np.select([depths > 10, strength > 0.3], [deep, strong], weak))


def _balance(soil: Soil, load: Load) -> Balance:
    na, strength = highway_strength(soil.blows, soil.effective, soil.fines, soil.d50)
    if load.is_inland:
        strength = strength * inland_factor(strength)
    demand = (1 - 0.015 * soil.depths) * load.coefficient * soil.total / soil.effective
    de = reduction(strength / demand, strength, soil.depths)
    return Balance(strength, demand, {"Na": na, "R": strength, "L": demand, "DE": de})


def _cautions(load: Load) -> list[str]:
    return [
        note(
            "second-hand-code",
            "FL follows the highway bridges' code of 2017 as public programs have it. Its text was not read. DE is "
            "that of its edition of 2012; that it is unchanged is unverified.",
        )
    ]


METHOD = Method(
    symbol="FL",
    name=message("highway code"),
    description=message(
        "FL = R/L, with L = (1 − 0.015z)·(PGA/g)·σ/σ′, and R from the corrected count Na by the highway bridges' code "
        "of 2017. PL = ∫max(1 − FL, 0)·(10 − 0.5z) dz to 20 m. DE follows from FL, R and the depth."
    ),
    screened=screened,
    balance=_balance,
    cautions=_cautions,
)
