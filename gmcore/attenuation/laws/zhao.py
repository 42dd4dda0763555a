"""Zhao et al. (2006), whose site terms move in steps between classes of ground.

Their equation with its correction for magnitude squared. The paper's numbers for the equations are not known.

    ln Y = a·Mw + b·X − ln(X + c·exp(d·Mw)) + e·(H − 15) + the site's term + the source's,  with H from 15 to 125 km
"""

import numpy as np

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.model import Estimate, Model, Quakes, Sites
from gmcore.attenuation.laws.tables import Coefficients, Measure, evaluated, period_range
from gmcore.cautions import in_doubt, not_valid
from gmcore.errors import Array
from gmcore.language import message

_TABLE = "zhao"
_CLASSES = {"c4": 200, "c3": 300, "c2": 600, "c1": 1100}  # each site term, and the Vs30 in m/s up to which it holds
_NEAREST_INTRASLAB, _DEEPEST = 40.0, 125.0  # km


def _source_term(c: Coefficients, quake: Quakes, distance: Array) -> Array:
    if quake.kind == "intraslab":
        n = quake.magnitude - 6.5
        path = c["ss"] + c["ssl"] * np.log(np.maximum(distance, 0.1))
        return np.asarray(path + c["p_intraslab"] * n + c["q_intraslab"] * n**2 + c["w_intraslab"])
    term = c[f"q_{quake.kind}"] * (quake.magnitude - 6.3) ** 2 + c[f"w_{quake.kind}"]
    if quake.kind == "interface":
        return np.asarray(term + c["si"])
    return np.asarray(term + c["fr"] if quake.mechanism == "reverse" else term)


def _formula(quake: Quakes, sites: Sites, measure: Measure) -> Estimate:
    m, x = quake.magnitude, sites.distance

    def values(c: Coefficients) -> list[Array]:
        site = np.select([sites.vs30 <= top for top in _CLASSES.values()], [c[name] for name in _CLASSES], c["ch"])
        path = c["b"] * x - np.log(x + c["c"] * np.exp(c["d"] * m))
        mean = c["a"] * m + path + c["e"] * (np.clip(quake.depth, 15, _DEEPEST) - 15) + site + _source_term(c, quake, x)
        tau = c[f"tau_{quake.kind}"]
        return [mean, np.hypot(tau, c["phi"]), tau, c["phi"]]

    return Estimate(*evaluated(_TABLE, measure, values))


def _cautions(quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
    cautions = []
    if quake.kind == "intraslab" and sites.distance.min() < _NEAREST_INTRASLAB:
        text = message("Zhao's law runs away within 40 km of an intraslab earthquake. Use Morikawa-Fujiwara.")
        cautions.append(not_valid("near-intraslab", text))
    if quake.depth > _DEEPEST:
        cautions.append(
            in_doubt(
                "depth-range",
                "Zhao's law takes a depth of {depth:g} km as 125 km, where its own ends.",
                depth=quake.depth,
            )
        )
    return cautions


MODEL = Model(
    name="Zhao",
    source="Zhao et al. (2006)",
    peaks=("PGA",),
    periods=period_range(_TABLE),
    component="geomean",
    magnitudes=(5.0, 8.3),
    max_distance=300.0,
    formula=_formula,
    unverified=message("The range given for Zhao's law is unverified."),
    own_cautions=_cautions,
)
