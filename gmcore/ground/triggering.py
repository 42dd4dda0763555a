"""The formulas for the onset of liquefaction, at many depths at once. Stresses are in kPa, depths in m, fines in %."""

import numpy as np

from gmcore.errors import Array

ATMOSPHERE = 101.325  # kPa
TOO_DENSE = 37.5  # (N1)60cs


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


def highway_load(coefficient: float, depth: Array, total: Array, effective: Array) -> Array:
    return np.asarray((1 - 0.015 * depth) * coefficient * total / effective)


def fines_increment(fines: Array) -> Array:
    """What Boulanger and Idriss (2014) add to (N1)60 for the fines."""
    return np.asarray(np.exp(1.63 + 9.7 / (fines + 0.01) - (15.7 / (fines + 0.01)) ** 2))


def clean_sand_count(n60: Array, effective: Array, fines: Array) -> Array:
    """Their (N1)60cs."""
    count, added = n60, fines_increment(fines)
    for _ in range(20):
        exponent = 0.784 - 0.0768 * np.sqrt(np.minimum(count, 46))
        count = np.minimum((ATMOSPHERE / effective) ** exponent, 1.7) * n60 + added
    return count


def boulanger_idriss(count: Array, pga: float, magnitude: float, depth: Array, total: Array, effective: Array) -> Array:
    """Their factor of safety from (N1)60cs and the PGA in g. It is infinite in sand too dense to liquefy."""
    n = np.minimum(count, TOO_DENSE)
    alpha, beta = -1.012 - 1.126 * np.sin(depth / 11.73 + 5.133), 0.106 + 0.118 * np.sin(depth / 11.28 + 5.142)
    load = 0.65 * pga * total / effective * np.exp(alpha + beta * magnitude)
    strength = np.exp(n / 14.1 + (n / 126) ** 2 - (n / 23.6) ** 3 + (n / 25.4) ** 4 - 2.8)
    for_magnitude = 1 + (np.minimum(2.2, 1.09 + (n / 31.5) ** 2) - 1) * (8.64 * np.exp(-magnitude / 4) - 1.325)
    for_stress = np.minimum(1 - np.minimum(1 / (18.9 - 2.55 * np.sqrt(n)), 0.3) * np.log(effective / ATMOSPHERE), 1.1)
    return np.where(count >= TOO_DENSE, np.inf, strength * for_magnitude * for_stress / load)
