"""JMA seismic intensity: measured from three components, or estimated from peak velocity."""

import math
from bisect import bisect_right
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, number, numbers
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Record
from gmcore.signal.filters import filtered
from gmcore.signal.sensors import Triaxial

CLASS_LIMITS = (0.5, 1.5, 2.5, 3.5, 4.5, 5.0, 5.5, 6.0, 6.5)
CLASSES = ("0", "1", "2", "3", "4", message("5 lower"), message("5 upper"), message("6 lower"), message("6 upper"), "7")
_HIGH_CUT = (1, 0.694, 0.241, 0.0557, 0.009664, 0.00134, 0.000155)
_HELD_FOR = 0.3  # s


def _gain(frequencies: Array) -> Array:
    f = np.maximum(frequencies, 1e-9)
    high_cut = np.polynomial.polynomial.polyval((f / 10) ** 2, _HIGH_CUT)
    return np.asarray(np.sqrt(-np.expm1(-((f / 0.5) ** 3)) / f / high_cut))


@public
def jma_intensity(triaxial: Triaxial) -> float:
    """Measure the JMA seismic intensity, I = 2·log a + 0.94.

    Here a is the level in gal that the vector sum of the filtered components exceeds for 0.3 s in all.

    Args:
        triaxial: One sensor's three components. The vertical is needed.

    Returns:
        The intensity, unrounded.
    """
    return intensity_of(triaxial.require_vertical(message("JMA intensity")))


def intensity_of(components: Sequence[Record]) -> float:
    """As `jma_intensity`, of one to three components on one time axis. Those that are missing count as at rest."""
    acc, first = np.array([record.acc for record in components]), components[0]
    count = max(1, round(_HELD_FOR / first.dt))
    if acc.shape[1] < count:
        raise InputError(
            "{sensor} is shorter than the {held_for} s that JMA intensity needs.",
            sensor=first.sensor,
            held_for=_HELD_FOR,
        )
    size = np.linalg.norm(filtered(acc - acc.mean(axis=1, keepdims=True), first.dt, _gain, 20), axis=0)
    level = np.partition(size, -count)[-count]
    if level == 0:
        raise InputError("{sensor} holds no motion, so it has no JMA intensity.", sensor=first.sensor)
    return 2 * math.log10(level) + 0.94


@public
def jma_reported(intensity: float) -> float:
    """Round an intensity as JMA reports it.

    Args:
        intensity: An unrounded JMA intensity.

    Returns:
        The intensity rounded to two decimals, then cut to one.
    """
    hundredths = math.floor(number("The intensity", intensity, -1e6, 99) * 100 + 0.5 + 1e-9)
    return math.trunc(hundredths / 10) / 10


@public
def jma_class(intensity: float) -> str:
    """Name an intensity's class on the JMA scale.

    Args:
        intensity: An unrounded JMA intensity.

    Returns:
        The class, from "0" by way of "5 lower" and "5 upper" to "7".
    """
    return CLASSES[bisect_right(CLASS_LIMITS, jma_reported(intensity))]


@public
def intensity_from_pgv(pgv: ArrayLike) -> Array:
    """Estimate the JMA intensity from peak velocity: Fujimoto and Midorikawa (2005).

    With v = log PGV, I = 2.165 + 2.262v where that is below 4, and otherwise 2.002 + 2.603v − 0.213v².

    Args:
        pgv: Peak ground velocity in cm/s.

    Returns:
        The intensity, unrounded, in the shape of `pgv`.
    """
    v = np.log10(numbers("PGV", pgv, above=0))
    weak = 2.165 + 2.262 * v
    return np.where(weak < 4, weak, 2.002 + 2.603 * v - 0.213 * v**2)[()]


def pgv_for_intensity(intensity: ArrayLike) -> Array:
    """The peak velocity in cm/s at which `intensity_from_pgv` reaches an intensity."""
    logs = np.linspace(-3, 4, 7001)
    return np.asarray(10 ** np.interp(np.asarray(intensity), np.maximum.accumulate(intensity_from_pgv(10**logs)), logs))
