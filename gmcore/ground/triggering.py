"""The formulas for the onset of liquefaction at one depth. Stresses are in kPa, depths in m, and fines in per cent."""

import math

ATMOSPHERE = 101.325  # kPa
TOO_DENSE = 37.5  # (N1)60cs


def highway_strength(blows: float, effective: float, fines: float, d50: float) -> tuple[float, float]:
    """The corrected count Na and the cyclic strength RL of the highway bridges' code of 2017."""
    n1 = 170 * blows / (effective + 70)
    if d50 >= 2:
        na = (1 - 0.36 * math.log10(d50 / 2)) * n1
    else:
        factor = max((fines + 20) / 30, 1.0) if fines < 40 else (fines - 16) / 12
        na = factor * (n1 + 2.47) - 2.47
    if na < 14:
        return na, 0.0882 * math.sqrt((0.85 * na + 2.1) / 1.7)
    return na, 0.0882 * math.sqrt(na / 1.7) + 1.6e-6 * (na - 14) ** 4.5


def inland_factor(strength: float) -> float:
    """cw, by which the few cycles of a Type II motion raise the strength RL."""
    return 1.0 if strength <= 0.1 else 3.3 * strength + 0.67 if strength <= 0.4 else 2.0


def highway_load(coefficient: float, depth: float, total: float, effective: float) -> float:
    return (1 - 0.015 * depth) * coefficient * total / effective


def fines_increment(fines: float) -> float:
    """What Boulanger and Idriss (2014) add to (N1)60 for the fines."""
    return math.exp(1.63 + 9.7 / (fines + 0.01) - (15.7 / (fines + 0.01)) ** 2)


def clean_sand_count(n60: float, effective: float, fines: float) -> float:
    """Their (N1)60cs."""
    count = n60
    for _ in range(20):
        exponent = 0.784 - 0.0768 * math.sqrt(min(count, 46))
        count = min((ATMOSPHERE / effective) ** exponent, 1.7) * n60 + fines_increment(fines)
    return count


def boulanger_idriss(count: float, pga: float, magnitude: float, depth: float, total: float, effective: float) -> float:
    """Their factor of safety from (N1)60cs and the PGA in g. It is infinite in sand too dense to liquefy."""
    if count >= TOO_DENSE:
        return math.inf
    alpha, beta = -1.012 - 1.126 * math.sin(depth / 11.73 + 5.133), 0.106 + 0.118 * math.sin(depth / 11.28 + 5.142)
    load = 0.65 * pga * total / effective * math.exp(alpha + beta * magnitude)
    strength = math.exp(count / 14.1 + (count / 126) ** 2 - (count / 23.6) ** 3 + (count / 25.4) ** 4 - 2.8)
    for_magnitude = 1 + (min(2.2, 1.09 + (count / 31.5) ** 2) - 1) * (8.64 * math.exp(-magnitude / 4) - 1.325)
    for_stress = min(1 - min(1 / (18.9 - 2.55 * math.sqrt(count)), 0.3) * math.log(effective / ATMOSPHERE), 1.1)
    return strength * for_magnitude * for_stress / load
