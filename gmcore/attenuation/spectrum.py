"""AMRS-B, the response spectrum on bedrock: Goto et al. (1984), eq. 16 and Fig. 10."""

import json
from functools import cache
from importlib.resources import files

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.laws.goto import goto_cautions, plateau_distance
from gmcore.attenuation.laws.law import check_earthquake
from gmcore.cautions import in_doubt, warn
from gmcore.errors import Array, InputError, damping_ratio, numbers
from gmcore.language import message
from gmcore.public import public

# The periods and dampings that the paper regressed.
PERIODS = (0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 7.0)
DAMPINGS = (0.02, 0.05, 0.1, 0.2, 0.4)
DAMPING_NOTE = message(
    "The paper prints AMRS-B for 5% damping only; other dampings are derived from EMP-IB by its method."
)


def spectrum_terms(periods: ArrayLike, damping: float = 0.05) -> Array:
    """(b0, b1, b2) of log Sa = b0 + b1·M − b2·log(Δ + 30)."""
    x = np.log10(numbers("A period", periods, high=100, above=0, hint=message("Give periods in s.")))
    terms = np.array([1.015 - 2.29 * x - 0.644 * x**2, np.full(x.shape, 0.547), 1.469 - 0.492 * x])
    if damping_ratio(damping) == 0.05:
        return terms
    if not DAMPINGS[0] <= damping <= DAMPINGS[-1]:
        raise InputError(
            "AMRS-B holds for damping from {low} to {high}, not {damping:g}.",
            low=DAMPINGS[0],
            high=DAMPINGS[-1],
            damping=damping,
        )
    # Each tabulated damping's weight in an interpolation that is linear in the log of damping.
    shares = [np.interp(np.log(damping), np.log(DAMPINGS), row) for row in np.eye(len(DAMPINGS))]
    ratio = np.tensordot(shares, _damping_terms(), 1)
    return np.asarray(terms + [np.interp(x, np.log10(PERIODS), term) for term in ratio])


@cache
def _damping_terms() -> Array:
    """The terms of log(Sa / Sa at 5%): (dampings, 3, periods), as `gmcore derive-damping` writes them."""
    return np.array(json.loads(files("gmcore.data").joinpath("amrs_damping.json").read_bytes())["terms"])


def period_cautions(periods: ArrayLike) -> tuple[str, ...]:
    too_short = np.min(periods, initial=1) < min(PERIODS) * 0.999
    too_long = np.max(periods, initial=1) > max(PERIODS) * 1.001
    if too_short or too_long:
        return (in_doubt("period-range", "A period is outside the range of AMRS-B, 0.1 to 7 s."),)
    return ()


@public
def psa(magnitude: ArrayLike, distance: ArrayLike, periods: ArrayLike, damping: float = 0.05) -> Array:
    """The response spectrum on the bedrock outcrop, AMRS-B: Goto et al. (1984), eq. 16.

    Args:
        magnitude: JMA magnitude, 5 to 8.
        distance: Epicentral distance in km. Within the epicentral region the value no longer grows.
        periods: In s, from 0.1 to 7.
        damping: The damping ratio, from 0.02 to 0.4. At 0.05 this is the printed law; otherwise it is that times a
            ratio derived from EMP-IB.

    Returns:
        Pseudo-acceleration in gal, in the broadcast shape of the arguments.
    """
    m, d = check_earthquake(magnitude, distance)
    b0, b1, b2 = spectrum_terms(periods, damping)
    try:
        spectrum = np.asarray(10 ** (b0 + b1 * m - b2 * np.log10(plateau_distance(m, d) + 30)))[()]
    except ValueError:
        raise InputError(
            "Periods of shape {shape} do not broadcast with the magnitudes and distances. Give those a last axis of "
            "length 1.",
            shape=b0.shape,
        ) from None
    warn(goto_cautions(magnitude, distance) + period_cautions(periods))
    return spectrum
