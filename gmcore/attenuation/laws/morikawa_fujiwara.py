"""Morikawa and Fujiwara (2013), with their site terms of 2014 and their plate term of 2015.

Their model with a quadratic in magnitude, as NIED's J-SHIS gives it. Its equations' numbers are unknown.

    log Y = a·(m − 16)² + b·X + c − log(X + d·10^(m/2)) + Gs + Gd + AI + PH,  with m = min(Mw, 8.2)
    Gs = ps·log(min(Vs30, Vmax) / 350),  Gd = pd·log(max(z1400, Dmin) / 300),  AI = g·Xvf·(H − 30)

For intensity, log Y is half of it.
"""

import math

import numpy as np

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws import deep
from gmcore.attenuation.laws.conversions import log_over_rotd50
from gmcore.attenuation.laws.model import Estimate, Model, Quakes, Sites
from gmcore.attenuation.laws.tables import Coefficients, Measure, evaluated, period_range, ramp
from gmcore.cautions import in_doubt
from gmcore.errors import Array
from gmcore.language import message

_TABLE = "morikawa_fujiwara"
_SOFT, _STRONG = 300.0, 300.0  # a Vs30 in m/s, and a PGA in gal. docs/accuracy.md has the records behind them


def _anomaly(c: Coefficients, quake: Quakes, sites: Sites) -> Array:
    """AI. NIED lets the Pacific plate's fade out south of 36.5°N, and ends the Philippine Sea's at 136.9°E."""
    places, below = sites.places, quake.depth - 30
    if sites.front is None or quake.plate is None:
        return np.zeros_like(c["a"])
    if quake.plate == "pacific":
        share = ramp(places.lats, (35.5, 36.5), (0, 1)) if places else 1
        return np.asarray(deep.is_deep(quake) * share * c["g_pacific"] * sites.front * below)
    holds = deep.has_philippine_term(quake) & (places.lons < 136.9 if places else True)
    return np.asarray(holds * c["g_philippine"] * np.minimum(sites.front, 75) * below)


def _log10(c: Coefficients, quake: Quakes, sites: Sites) -> Array:
    m, x = np.minimum(quake.magnitude, 8.2), sites.distance
    y = c["a"] * (m - 16) ** 2 + c[f"b_{quake.kind}"] * x + c[f"c_{quake.kind}"] - np.log10(x + c["d"] * 10 ** (m / 2))
    y = y + c["ps"] * np.log10(np.minimum(sites.vs30, c["v_max"]) / 350) + _anomaly(c, quake, sites)
    if sites.z1400 is not None:
        y = y + c["pd"] * np.log10(np.maximum(sites.z1400, c["d_min"]) / 300)
    if quake.plate == "philippine" and quake.kind == "intraslab":
        y = y + c["ph"] * (quake.depth < 80)
    return np.asarray(y)


def _formula(quake: Quakes, sites: Sites, measure: Measure) -> Estimate:
    y, s = evaluated(_TABLE, measure, lambda c: [_log10(c, quake, sites), c["sigma_log10"]])
    scale = 2.0 if isinstance(measure, str) and measure == "intensity" else math.log(10)
    return Estimate(scale * y, scale * s)


def _deep_cautions(quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
    if quake.plate is None or sites.front is None:
        return [deep.left_out(quake)]
    (anomaly,) = evaluated(_TABLE, measure, lambda c: [_anomaly(c, quake, sites)])
    cautions = deep.term_cautions(quake, sites, anomaly)
    if sites.places is None and anomaly.any():
        text = message(
            "NIED takes the Pacific plate's term in full only north of 36.5°N, and the Philippine Sea's only west of "
            "136.9°E. Without the site's place, those limits are not applied."
        )
        cautions.append(in_doubt("deep-term-unlimited", text))
    return cautions


def _soft_ground_cautions(quake: Earthquake, sites: Sites) -> list[str]:
    if sites.vs30.min() >= _SOFT:
        return []
    vector, mean = (log_over_rotd50(each, quake.magnitude, sites.distance, "PGA") for each in ("vector", "geomean"))
    pga = np.exp(_formula(quake, sites, "PGA").mean - vector + mean)
    if not ((sites.vs30 < _SOFT) & (pga > _STRONG)).any():
        return []
    text = message(
        "The soil of Morikawa and Fujiwara's law never softens. Where it gives over 300 gal on a Vs30 below 300 m/s, "
        "recorded PGA has been about half of that. Send a bedrock motion through the soil instead."
    )
    return [in_doubt("law-on-soft-ground", text)]


def _cautions(quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
    of_depth = _deep_cautions(quake, sites, measure) if deep.is_deep(quake) else []
    return of_depth + _soft_ground_cautions(quake, sites)


MODEL = Model(
    name=message("Morikawa-Fujiwara"),
    source=message("Morikawa and Fujiwara (2013)"),
    peaks=("PGA", "PGV", "intensity"),
    periods=period_range(_TABLE),
    component="vector",
    magnitudes=(5.5, 9.0),
    max_distance=200.0,
    formula=_formula,
    own_cautions=_cautions,
    basin="z1400",
)
