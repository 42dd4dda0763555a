"""How long real shaking lasts: Bahrampouri, Rodriguez-Marek and Green (2021), from KiK-net's records."""

import math

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.law import range_cautions
from gmcore.attenuation.laws.tables import ramp, row_where
from gmcore.attenuation.prediction import Prediction, check_quake, sites_of
from gmcore.cautions import note, ranked, warn
from gmcore.errors import one_of
from gmcore.language import message
from gmcore.public import public


@public
def duration(quake: Earthquake, distance: ArrayLike, vs30: ArrayLike, until: int = 95) -> Prediction:
    """The significant duration of real shaking in Japan: Bahrampouri, Rodriguez-Marek and Green (2021).

    Args:
        quake: The earthquake. An unknown mechanism is taken as reverse.
        distance: The shortest to the rupture, in km.
        vs30: In m/s. It broadcasts with the distance.
        until: 95 or 75: the duration runs from 5% of ∫a²dt to this percentage.

    Returns:
        The prediction in s, for the geometric mean of the two horizontals.
    """
    sites = sites_of(distance, vs30)
    check_quake(quake)
    one_of("The duration's end", str(until), ("95", "75"))
    c, m, x = (row_where("duration", case=f"{quake.kind} D5-{until}"), quake.magnitude, sites.distance)
    source = 10 ** (c["m1"] * (m - c["m2"])) + c[f"m3_{quake.mechanism or 'reverse'}"]
    path = np.minimum(x, c["x1"]) + ramp(m, (c["mw_low"], c["mw_high"]), (0, 1)) * np.maximum(x - c["x1"], 0)
    site = math.exp(c["s3"]) * (np.minimum(sites.vs30, 600) / 600) ** c["s1"]
    median = ((source + (c["r1"] + c["r2"] * (m - 4)) * path) * site)[..., 0]
    largest, farthest = (7.5, 200.0) if quake.kind == "crustal" else (9.0, 1000.0)
    cautions = range_cautions(m, x.max(), (4.0, largest), farthest, message("the duration's law"), "Mw")
    remark = note(
        "unverified-duration",
        "The duration's law was read in one program only, and the range given for it is unverified.",
    )
    sigma, tau, phi = (np.full(median.shape, c[name])[()] for name in ("sigma", "tau", "phi"))
    law = "Bahrampouri, Rodriguez-Marek and Green (2021)"
    at = {message("Distance (km)"): x[..., 0], "Vs30 (m/s)": sites.vs30[..., 0]}
    prediction = Prediction(
        median[()], sigma, tau, phi, "s", quake, law, ranked(cautions, quake.cautions, [remark]), _at=at
    )
    warn(prediction.cautions)
    return prediction
