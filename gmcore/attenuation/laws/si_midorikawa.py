"""Si and Midorikawa (1999), with Fujimoto and Midorikawa's amplification (2006) and intensity (2005).

Their laws in the distance to the fault, as the national maps take them. The paper's numbers for them are not known.

    log PGA = 0.50·m + 0.0043·H + d + 0.61 − log(X + 0.0055·10^(m/2)) − 0.003·X,  with m = min(Mw, 8.3)
    log PGV = 0.58·m + 0.0038·H + d − 1.29 − log(X + 0.0028·10^(m/2)) − 0.002·X + 2.367 − 0.852·log Vs30
"""

import math
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws import deep
from gmcore.attenuation.laws.law import Law
from gmcore.attenuation.laws.model import Estimate, Model, Quakes, Sites
from gmcore.attenuation.laws.tables import Measure, ramp
from gmcore.cautions import in_doubt, note
from gmcore.errors import Array
from gmcore.language import message
from gmcore.signal.intensity import intensity_from_pgv

# The term d of each source type.
_PGA_TERMS = {"crustal": 0.0, "interface": 0.01, "intraslab": 0.22}
_PGV_TERMS = {"crustal": 0.0, "interface": -0.02, "intraslab": 0.12}
_PGA_SCATTER, PGV_SCATTER = 0.27, 0.23  # in log10
_SATURATED = 8.3  # Mw, beyond which the national maps let the motion grow no further


def _pga(mw: Array, distance: Array, depth: Array | float, kind: str) -> Array:
    mw = np.minimum(mw, _SATURATED)
    source = 0.50 * mw + 0.0043 * depth + _PGA_TERMS[kind] + 0.61
    return np.asarray(10 ** (source - 0.003 * distance) / (distance + 0.0055 * 10 ** (0.5 * mw)))


def _rock_pga(mw: Array, distance: Array, depth: Array | float, kind: str) -> Array:
    return _pga(mw, distance, depth, kind) / 1.4


def _pgv(mw: Array, distance: Array, depth: Array | float, kind: str) -> Array:
    mw = np.minimum(mw, _SATURATED)
    source = 0.58 * mw + 0.0038 * depth + _PGV_TERMS[kind] - 1.29
    return np.asarray(10 ** (source - 0.002 * distance) / (distance + 0.0028 * 10 ** (0.5 * mw)))


def _arguments(quake: Quakes, distance: Array) -> tuple[Array, Array, Array | float, str]:
    return np.asarray(quake.magnitude), distance, quake.depth, quake.kind


def pacific_term(trench: Array | float, depth: Array | float) -> Array:
    """What the national maps add to log10 PGV of an earthquake in the Pacific plate, by the distance to the trench."""
    return np.asarray((9.905e-3 - 4.021e-5 * trench) * (depth - 30))


def philippine_term(front: Array | float, depth: Array | float, slope: float = 4.28e-5) -> Array:
    """Likewise in the Philippine Sea plate, by the distance to the volcanic front."""
    return np.asarray(slope * np.minimum(front, 75) * (depth - 30))


def _deep_term(quake: Quakes, sites: Sites, measure: Measure) -> Array:
    """What the national maps add to log10 of a deep earthquake's PGA, or of its PGV."""
    places, depth = sites.places, quake.depth
    if places is None:
        return np.zeros(1)
    if quake.plate == "pacific":
        far = np.log10(np.maximum(places.hypocentral, 1) / 300)
        if measure == "PGA":
            term = np.maximum(0.13 + 3.2 * far, 0) + (2.0e-2 - 8.1e-5 * places.trench) * (depth - 30)
        else:
            term = np.maximum(-0.012 + 2.064 * far, 0) + pacific_term(places.trench, depth)
        return np.asarray(deep.is_deep(quake) * term)
    term = philippine_term(places.front, depth, 7.06e-5) if measure == "PGA" else philippine_term(places.front, depth)
    return np.asarray(deep.has_philippine_term(quake) * term)


def stiff_pgv(quake: Quakes, distance: Array) -> Array:
    """In cm/s, where Vs is 600 m/s."""
    return _pgv(*_arguments(quake, distance))


def amplification(vs30: Array | float) -> Array:
    """PGV at the surface over `stiff_pgv`."""
    return np.asarray(10 ** (2.367 - 0.852 * np.log10(vs30)))


def scatter_by_distance(distance: Array) -> Array:
    return ramp(np.log(np.maximum(distance, 1)), (math.log(20), math.log(30)), (0.23, 0.20))


def scatter_by_pgv(stiff: Array) -> Array:
    return ramp(stiff, (25, 50), (0.20, 0.15))


def maps_scatter(quake: Quakes, distance: Array) -> Array:
    """The smaller standard deviation, in log10, that Japan's national hazard maps take for one site."""
    return scatter_by_distance(distance) if quake.kind == "crustal" else scatter_by_pgv(stiff_pgv(quake, distance))


def _formula(quake: Quakes, sites: Sites, measure: Measure) -> Estimate:
    for_depth = 10 ** np.clip(_deep_term(quake, sites, measure), -30, 30)
    if measure == "PGA":
        pga = for_depth * _pga(*_arguments(quake, sites.distance))
        return Estimate(np.log(pga), np.array([_PGA_SCATTER * math.log(10)]))
    pgv = for_depth * stiff_pgv(quake, sites.distance) * amplification(sites.vs30)
    if measure == "PGV":
        return Estimate(np.log(pgv), np.array([PGV_SCATTER * math.log(10)]))
    pgv = np.clip(pgv, 1e-30, 1e4)
    low, middle, high = (intensity_from_pgv(pgv * 10 ** (k * PGV_SCATTER)) for k in (-1, 0, 1))
    return Estimate(middle, (high - low) / 2)


def _saturation(magnitude: ArrayLike, distance: ArrayLike) -> tuple[str, ...]:
    text = message("As in the national maps, Si and Midorikawa's law grows no further beyond Mw 8.3.")
    return (note("saturated-law", text),) if np.max(magnitude) > _SATURATED else ()


def _cautions(quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
    cautions = list(_saturation(quake.magnitude, sites.distance))
    if deep.is_deep(quake) and sites.places:
        cautions += deep.term_cautions(quake, sites, _deep_term(quake, sites, measure))
    elif deep.is_deep(quake):
        cautions.append(deep.left_out(quake))
    reach = 100 if quake.magnitude < 6.3 else 200
    if quake.magnitude <= 7 and reach < sites.distance.max() <= MODEL.max_distance:
        cautions.append(
            in_doubt(
                "reach-of-data",
                "At Mw {magnitude:g}, Si and Midorikawa's data reach only {reach} km.",
                magnitude=quake.magnitude,
                reach=reach,
            )
        )
    if quake.depth > 120:
        cautions.append(
            in_doubt(
                "depth-range",
                "A depth of {depth:g} km is outside Si and Midorikawa's data, to 120 km.",
                depth=quake.depth,
            )
        )
    if measure == "PGA":
        cautions.append(
            note(
                "ordinary-soil",
                "Si and Midorikawa's PGA is for ordinary soil, whatever Vs30 is. On rock, divide it by 1.4.",
            )
        )
    return cautions


MODEL = Model(
    name=message("Si-Midorikawa"),
    source=message("Si and Midorikawa (1999)"),
    peaks=("PGA", "PGV", "intensity"),
    periods=None,
    component="larger",
    magnitudes=(5.8, 8.3),
    max_distance=300.0,
    formula=_formula,
    vs30=(100.0, 1500.0),
    unverified=message("The scatter of Si and Midorikawa's PGV, and the range of Vs30 given for it, are unverified."),
    own_cautions=_cautions,
)

_law = partial(
    Law,
    source=message("Si and Midorikawa (1999)"),
    distance_measure="fault",
    magnitude_scale="Mw",
    magnitudes=(5.8, 8.3),
    near_source=_saturation,
)
LAWS = {
    "si-midorikawa-pga": _law(message("Si-Midorikawa, soil"), "PGA", "soil", _pga),
    "si-midorikawa-rock-pga": _law(message("Si-Midorikawa, rock"), "PGA", "rock", _rock_pga),
    "si-midorikawa-pgv": _law(message("Si-Midorikawa, Vs 600 m/s"), "PGV", "bedrock", _pgv),
}
