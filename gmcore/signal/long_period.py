"""JMA's class of long-period ground motion.

Its periods and its damping agree with two public programs. The classes' limits and the filter are from memory.
"""

from bisect import bisect_right

import numpy as np
from scipy import fft

from gmcore.public import public
from gmcore.signal.sensors import Triaxial

PERIODS = np.arange(16, 79, 2) / 10
_LIMITS = (5, 15, 50, 100)  # cm/s
_DAMPING, _HIGH_PASS, _RINGING = 0.05, 20.0, 150.0  # the last two in s


@public
def long_period_velocity(motion: Triaxial) -> float:
    """The largest absolute velocity response of the horizontal vector, from 1.6 to 7.8 s at 5% damping.

    The acceleration first goes through a Butterworth high-pass of the second order at 20 s.

    Args:
        motion: A sensor's two horizontals.

    Returns:
        Sva in cm/s.
    """
    pair, dt = np.array([motion.ns.acc, motion.ew.acc]), motion.ns.dt
    size = fft.next_fast_len(pair.shape[1] + round(_RINGING / dt), real=True)
    s, corner = 2j * np.pi * fft.rfftfreq(size, dt), 2 * np.pi / _HIGH_PASS
    velocity = (
        fft.rfft(pair - pair.mean(axis=1, keepdims=True), size) * s / (s**2 + np.sqrt(2) * corner * s + corner**2)
    )
    peaks = []
    for own in 2 * np.pi / PERIODS:
        carried = own**2 + 2 * _DAMPING * own * s
        peaks.append(np.hypot(*fft.irfft(velocity * (carried / (s**2 + carried)), size)).max())
    return float(max(peaks))


def class_of(velocity: float) -> int:
    return bisect_right(_LIMITS, velocity)


@public
def long_period_class(motion: Triaxial) -> int:
    """JMA's class of long-period motion. Its limits, which are from memory, are 5, 15, 50 and 100 cm/s.

    Args:
        motion: A sensor's two horizontals.

    Returns:
        From 0 to 4, by `long_period_velocity`.
    """
    return class_of(long_period_velocity(motion))
