"""Morikawa and Fujiwara (2013), with their site terms of 2014 and their plate term of 2015."""

import math

import numpy as np

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.model import Estimate, Model, Sites
from gmcore.attenuation.laws.tables import Coefficients, Measure, evaluated, period_range
from gmcore.cautions import in_doubt, not_valid, note
from gmcore.errors import Array

_TABLE = "morikawa_fujiwara"
_LARGEST_ANOMALY = 0.5  # in log10, beyond which the unbounded term is no longer to be trusted


def _anomaly(c: Coefficients, quake: Earthquake, sites: Sites) -> Array:
    """AI: a deep earthquake shakes the trench's side of the volcanic front harder than the far side."""
    if sites.front is not None and quake.kind != "crustal":
        if quake.plate == "pacific":
            return np.asarray(c["g_pacific"] * sites.front * max(quake.depth - 30, 0))
        if quake.plate == "philippine" and quake.depth >= 60:
            return np.asarray(c["g_philippine"] * np.minimum(sites.front, 75) * (quake.depth - 30))
    return np.zeros_like(c["a"])


def _log10(c: Coefficients, quake: Earthquake, sites: Sites) -> Array:
    m, x = min(quake.magnitude, 8.2), sites.distance
    y = c["a"] * (m - 16) ** 2 + c[f"b_{quake.kind}"] * x + c[f"c_{quake.kind}"] - np.log10(x + c["d"] * 10 ** (m / 2))
    y = y + c["ps"] * np.log10(np.minimum(sites.vs30, c["v_max"]) / 350) + _anomaly(c, quake, sites)
    if sites.z1400 is not None:
        y = y + c["pd"] * np.log10(np.maximum(sites.z1400, c["d_min"]) / 300)
    if quake.plate == "philippine" and quake.kind == "intraslab" and quake.depth < 80:
        y = y + c["ph"]
    return np.asarray(y)


def _formula(quake: Earthquake, sites: Sites, measure: Measure) -> Estimate:
    y, s = evaluated(_TABLE, measure, lambda c: [_log10(c, quake, sites), c["sigma_log10"]])
    scale = 2.0 if isinstance(measure, str) and measure == "intensity" else math.log(10)
    return Estimate(scale * y, scale * s)


def _cautions(quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
    if quake.kind == "crustal" or quake.depth <= 30:
        return []
    if quake.plate is None or sites.front is None:
        lacking = "its plate" if quake.plate is None else "the site's place"
        text = (
            f"A deep earthquake shakes the trench's side harder than the far side. Without {lacking}, that is left out."
        )
        return [in_doubt(text) if quake.depth > 100 else note(text)]
    (anomaly,) = evaluated(_TABLE, measure, lambda c: [_anomaly(c, quake, sites)])
    if anomaly.max() > 2:
        text = "the volcanic front's term raises the motion over 100 times. It holds only in Japan: name no plate."
        return [not_valid(text)]
    if (largest := np.abs(anomaly).max()) > _LARGEST_ANOMALY:
        return [
            in_doubt(
                f"The volcanic front's term, which has no bound, changes the motion up to {10**largest:.2g} times."
            )
        ]
    return []


MODEL = Model(
    name="Morikawa-Fujiwara",
    source="Morikawa and Fujiwara (2013)",
    peaks=("PGA", "PGV", "intensity"),
    periods=period_range(_TABLE),
    component="vector",
    magnitudes=(5.5, 9.0),
    max_distance=200.0,
    formula=_formula,
    own_cautions=_cautions,
)
