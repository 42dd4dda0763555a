"""Between horizontals (Boore and Kishida, 2017), dampings (Rezaeian et al., 2014) and periods."""

import math

import numpy as np

from gmcore.attenuation.laws.tables import Coefficients, Measure, evaluated
from gmcore.errors import Array

COMPONENTS = ("geomean", "rotd50", "larger", "vector")


def log_over_rotd50(component: str, magnitude: Array | float, distance: Array, measure: Measure) -> Array:
    """ln of a horizontal's value over RotD50. `distance` is in km, with a last axis of length 1."""
    if component == "rotd50":
        return np.zeros(1)
    n, far = magnitude - 5.5, np.log(np.clip(distance, 0.01, 400) / 50)

    def ratio(c: Coefficients) -> list[Array]:
        c0, r1, m1, m2 = (c[f"{component}_{name}"] for name in ("c0", "r1", "m1", "m2"))
        return [c0 + r1 * far + m1 * n + m2 * n**2]

    return evaluated("components", measure, ratio)[0]


def log_ratio(wanted: str, own: str, magnitude: Array | float, distance: Array, measure: Measure) -> Array:
    """ln of one horizontal's value over another's. "native" is the `own` one."""
    if wanted in ("native", own):
        return np.zeros(1)
    return np.asarray(
        log_over_rotd50(wanted, magnitude, distance, measure) - log_over_rotd50(own, magnitude, distance, measure)
    )


def correlation(period: float, others: Array) -> Array:
    """Between the residuals at a period and at others, from 0.01 to 10 s: Baker and Jayaram (2008)."""
    a, b = np.minimum(period, others), np.maximum(period, others)
    c1 = 1 - np.sin(0.366 * np.log(b / np.maximum(a, 0.109)))
    c2 = 1 - 0.105 * (b - a) / (b - 0.0099) / (1 + np.exp(5 - 100 * b))
    c4 = c1 + 0.5 * (np.sqrt(c1) - c1) * (1 + np.cos(np.pi * a / 0.109))
    return np.asarray(np.select([b < 0.109, a > 0.109, b < 0.2], [c2, c1, np.minimum(c2, c4)], c4))


def log_over_five_percent(damping: float, magnitude: float, distance: Array, periods: Array) -> Array:
    """ln of the pseudo-acceleration at a damping ratio over that at 0.05."""
    if damping == 0.05:
        return np.zeros(1)
    b = math.log(100 * damping)

    def factor(c: Coefficients) -> list[Array]:
        constant, per_magnitude, per_distance = (
            c[f"b{k}"] + c[f"b{k + 1}"] * b + c[f"b{k + 2}"] * b**2 for k in (0, 3, 6)
        )
        return [constant + per_magnitude * magnitude + per_distance * np.log(distance + 1)]

    return evaluated("damping", periods, factor)[0]
