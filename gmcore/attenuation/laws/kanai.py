"""Kanai's law of 1966 for hard rock, in the form in which it is commonly quoted."""

import numpy as np

from gmcore.attenuation.laws.law import Law
from gmcore.errors import Array
from gmcore.language import message


def _pgv(magnitude: Array, distance: Array, depth: Array | float, kind: str) -> Array:
    x = np.maximum(distance, 10)  # the law blows up nearer than that
    return np.asarray(10 ** (0.61 * magnitude - (1.66 + 3.60 / x) * np.log10(x) - 0.631 - 1.83 / x))


LAWS = {
    "kanai-pgv": Law(
        message("Kanai, hard rock"),
        "PGV",
        message("hard rock"),
        _pgv,
        source=message("Kanai (1966)"),
        distance_measure="hypocentral",
    )
}
