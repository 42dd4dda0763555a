"""From one horizontal to another, by Boore and Kishida (2017), and between dampings, by Rezaeian et al. (2014)."""

import math

import numpy as np

from gmcore.attenuation.laws.tables import Coefficients, Measure, evaluated
from gmcore.errors import Array

COMPONENTS = ("geomean", "rotd50", "larger", "vector")


def log_over_rotd50(component: str, magnitude: float, distance: Array, measure: Measure) -> Array:
    """ln of a horizontal's value over RotD50. `distance` is in km, with a last axis of length 1."""
    if component == "rotd50":
        return np.zeros(1)
    n, far = magnitude - 5.5, np.log(np.clip(distance, 0.01, 400) / 50)

    def ratio(c: Coefficients) -> list[Array]:
        c0, r1, m1, m2 = (c[f"{component}_{name}"] for name in ("c0", "r1", "m1", "m2"))
        return [c0 + r1 * far + m1 * n + m2 * n**2]

    return evaluated("components", measure, ratio)[0]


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
