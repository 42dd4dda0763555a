"""The laws of Si and Midorikawa (1999), in Mw and the distance to the fault."""

from functools import partial

import numpy as np

from gmcore.attenuation.laws.law import Law
from gmcore.errors import Array

# The term d of each source type.
_PGA_TERMS = {"crustal": 0.0, "interface": 0.01, "intraslab": 0.22}
_PGV_TERMS = {"crustal": 0.0, "interface": -0.02, "intraslab": 0.12}


def _pga(mw: Array, distance: Array, depth: Array | float, kind: str) -> Array:
    source = 0.50 * mw + 0.0043 * depth + _PGA_TERMS[kind] + 0.61
    return np.asarray(10 ** (source - 0.003 * distance) / (distance + 0.0055 * 10 ** (0.5 * mw)))


def _rock_pga(mw: Array, distance: Array, depth: Array | float, kind: str) -> Array:
    return _pga(mw, distance, depth, kind) / 1.4


def _pgv(mw: Array, distance: Array, depth: Array | float, kind: str) -> Array:
    source = 0.58 * mw + 0.0038 * depth + _PGV_TERMS[kind] - 1.29
    return np.asarray(10 ** (source - 0.002 * distance) / (distance + 0.0028 * 10 ** (0.5 * mw)))


_law = partial(
    Law, source="Si and Midorikawa (1999)", distance_measure="fault", magnitude_scale="Mw", magnitudes=(5.8, 8.3)
)
LAWS = {
    "si-midorikawa-pga": _law("Si-Midorikawa, soil", "PGA", "soil", _pga),
    "si-midorikawa-rock-pga": _law("Si-Midorikawa, rock", "PGA", "rock", _rock_pga),
    "si-midorikawa-pgv": _law("Si-Midorikawa, Vs 600 m/s", "PGV", "bedrock", _pgv),
}
