"""The design spectrum of Japan's building code."""

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, number, numbers, one_of
from gmcore.units import CM_PER_M

LEVELS = {"very rare": 1.0, "rare": 0.2}
CODE_NOTE = "The code spectrum (Notification 1461 of 2000) is provisional: it was not checked against the legal text."


def code_spectrum(periods: ArrayLike, level: str = "very rare", zone: float = 1.0) -> Array:
    """The design spectrum on the bedrock outcrop, at 5% damping: Japan's Notification 1461 of 2000.

    It is provisional: it was not checked against the legal text.

    Args:
        periods: In s.
        level: "very rare", or "rare", which is a fifth of that.
        zone: The zone factor Z, which multiplies the spectrum.

    Returns:
        Acceleration in gal at each period.
    """
    t = numbers("A period", periods, 0)
    factor = LEVELS[one_of("The level", level, LEVELS)] * number("The zone factor", zone, high=3, above=0)
    return np.asarray(CM_PER_M * factor * np.minimum(3.2 + 30 * t, 5.12 / np.maximum(t, 0.64)))
