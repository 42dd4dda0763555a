"""Boore, Stewart, Seyhan and Atkinson (2014), for crustal earthquakes, with Japan's terms or the global ones.

The paper's numbers for the equations are not known.

    ln Y = FE + FP + FS,  with R = √(Rjb² + h²)
    FE = e0 to e3 + e4·(Mw − Mh) + e5·(Mw − Mh)² up to Mh, and + e6·(Mw − Mh) beyond
    FP = (c1 + c2·(Mw − 4.5))·ln R + (c3 + Δc3)·(R − 1)
    FS = c·ln(min(Vs30, Vc) / 760) + f2·ln(1 + PGAr / 0.1) + the basin's term
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.model import PROJECTION, Estimate, Model, Quakes, Sites
from gmcore.attenuation.laws.tables import Coefficients, Measure, evaluated, named_row, period_range, ramp
from gmcore.cautions import in_doubt, note
from gmcore.errors import Array
from gmcore.language import message
from gmcore.units import GAL_PER_G

_TABLE = "boore"
_CONSTANTS = {None: "e0", "strike-slip": "e1", "normal": "e2", "reverse": "e3"}


def _on_rock(c: Coefficients, quake: Quakes, sites: Sites, in_japan: bool) -> Array:
    """ln Y at Vs30 = 760 m/s: the earthquake's term and the path's."""
    n, r = quake.magnitude - c["mh"], np.hypot(sites.distance, c["h"])
    event = c[_CONSTANTS[quake.mechanism]] + np.where(n <= 0, c["e4"] * n + c["e5"] * n**2, c["e6"] * n)
    damping = c["c3"] + c["dc3_japan"] if in_japan else c["c3"]
    return np.asarray(event + (c["c1"] + c["c2"] * (quake.magnitude - 4.5)) * np.log(r) + damping * (r - 1))


def _site(c: Coefficients, vs30: Array, rock_pga: Array) -> Array:
    softening = c["f4"] * (np.exp(c["f5"] * (np.minimum(vs30, 760) - 360)) - np.exp(400 * c["f5"]))
    return np.asarray(c["c"] * np.log(np.minimum(vs30, c["vc"]) / 760) + softening * np.log1p(rock_pga / 0.1))


def _basin(c: Coefficients, sites: Sites, in_japan: bool) -> Array | float:
    if sites.z1000 is None:
        return 0.0
    power, speed, fall = (2, 412.39, 5.23) if in_japan else (4, 570.94, 7.15)
    usual = ((sites.vs30**power + speed**power) / (1360.0**power + speed**power)) ** (-fall / power)
    return np.where(c["period"] >= 0.65, np.minimum(c["f6"] * (sites.z1000 - usual) / 1000, c["f7"]), 0)


def _formula(quake: Quakes, sites: Sites, measure: Measure, in_japan: bool) -> Estimate:
    rock_pga = np.exp(_on_rock(named_row(_TABLE, "PGA"), quake, sites, in_japan))
    to_gal = 0.0 if isinstance(measure, str) and measure == "PGV" else math.log(GAL_PER_G)

    def values(c: Coefficients) -> list[Array]:
        mean = (
            _on_rock(c, quake, sites, in_japan) + _site(c, sites.vs30, rock_pga) + _basin(c, sites, in_japan) + to_gal
        )
        tau = ramp(quake.magnitude, (4.5, 5.5), (c["tau1"], c["tau2"]))
        phi = (
            ramp(quake.magnitude, (4.5, 5.5), (c["phi1"], c["phi2"]))
            + ramp(np.log(np.maximum(sites.distance, 1)), (np.log(c["r1"]), np.log(c["r2"])), (0, c["dphi_r"]))
            - ramp(np.log(sites.vs30), (math.log(225), math.log(300)), (c["dphi_v"], 0))
        )
        return [mean, np.hypot(tau, phi), tau, phi]

    return Estimate(*evaluated(_TABLE, measure, values))


def _cautions(quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
    if quake.mechanism == "normal" and quake.magnitude > 7:
        return [in_doubt("normal-fault-range", "Boore's law holds for normal faults only up to Mw 7.")]
    return []


def _cautions_in_japan(quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
    text = message(
        "Boore's law is taken with its terms for Japan, where shaking falls faster. Elsewhere, take its global ones."
    )
    return [*_cautions(quake, sites, measure), note("japan-terms", text)]


MODEL = Model(
    name="Boore",
    source="Boore, Stewart, Seyhan and Atkinson (2014)",
    peaks=("PGA", "PGV"),
    periods=period_range(_TABLE),
    component="rotd50",
    magnitudes=(3.0, 8.5),
    max_distance=400.0,
    formula=partial(_formula, in_japan=True),
    distance_measure=PROJECTION,
    kinds=("crustal",),
    vs30=(150.0, 1500.0),
    unverified=message("The range given for Boore's law is unverified."),
    own_cautions=_cautions_in_japan,
    basin="z1000",
    elsewhere="boore-global",
)
GLOBAL = replace(
    MODEL,
    name=message("Boore (global)"),
    source=message("{source}, with their global terms", source=MODEL.source),
    formula=partial(_formula, in_japan=False),
    own_cautions=_cautions,
    elsewhere=None,
)
