"""Computed motions brought to rest, so that a program which integrates them plainly finds no drift."""

import numpy as np
from scipy import fft

from gmcore.errors import Array, number
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Record
from gmcore.signal.filters import LOW_CUT, butterworth, filtered, resting, ringing, running_integral

DRIFT_BELOW = 0.08  # Hz: clear of the periods that the models hold, which end at 7.7 s
_LONG_PERIOD_DRIFT = 0.062  # Hz: a motion that keeps this much is meant to hold 10 s, and its PGD has half the low cut
_LARGEST_SWING = 1.75  # times the PGD: this leaves room for the coarse grid and the soil, under a limit of 2
_FEWEST_SINES = 4
_MOST_SINES = 4  # times as many as at first
_POINTS_PER_SINE = 64
_AT_REST = 0.002  # share of its peak within which a final velocity or displacement needs no correction


def drift_step(below: float) -> str:
    """What the history of a motion says once it has been brought to rest."""
    return message("Drift below {below:.3g} Hz removed", below=below)


def without_drift(acc: Array, dt: float, below: float = DRIFT_BELOW) -> Array:
    """`acc` less the half-sines slower than `below` Hz that best cancel its displacement and leave it at rest.

    Where strong shaking begins at once, these leave too wide a swing, and quicker ones are added one by one.
    """
    duration = (acc.size - 1) * dt
    fewest = max(int(2 * duration * below), _FEWEST_SINES)
    velocity = running_integral(acc, dt)
    displacement = running_integral(velocity, dt)

    # Waves this slow are known well enough on a coarse grid.
    times, coarse = np.arange(acc.size) * dt, np.linspace(0, duration, _POINTS_PER_SINE * fewest + 1)
    line = displacement[-1] * coarse / duration
    series = fft.dst((np.interp(coarse, times, displacement) - line)[1:-1], 1) / (coarse.size - 1)
    omega = np.pi * np.arange(1, series.size + 1) / duration
    low_cut = LOW_CUT if below > _LONG_PERIOD_DRIFT else LOW_CUT / 2
    for count in range(fewest, _MOST_SINES * fewest):
        amplitudes = np.zeros(series.size)
        amplitudes[:count] = _cancelling(series[:count], omega[:count], displacement[-1] / duration, velocity[-1])
        if not _swings(_half_sines(series - amplitudes), coarse[1], low_cut):
            break
    correction = np.interp(times, coarse, _half_sines(-(omega**2) * amplitudes))
    return resting(acc - correction, times * (duration - times))


def _cancelling(series: Array, omega: Array, slope: float, final_velocity: float) -> Array:
    """The amplitudes b nearest to the displacement's own `series` that also cancel its slope and final velocity.

    An acceleration of −ω²b·sin ωt moves the ground from rest by b·(sin ωt − ωt).
    """
    signs = (-1.0) ** np.arange(1, omega.size + 1)
    effects = np.array([-omega, omega * (signs - 1)])
    missing = np.array([slope, final_velocity]) - effects @ series
    return np.asarray(series + effects.T @ np.linalg.solve(effects @ effects.T, missing))


def _half_sines(amplitudes: Array) -> Array:
    """The sum of half-sines on the coarse grid, both its ends included."""
    return np.concatenate([[0], fft.dst(amplitudes / 2, 1), [0]])


def _swings(displacement: Array, dt: float, low_cut: float) -> bool:
    """Whether a displacement peaks well above its part over the low cut, which is the motion's PGD."""
    quick = filtered(displacement, dt, lambda f: butterworth(f, low_cut, None), ringing(low_cut, None))
    return bool(np.abs(displacement).max() > _LARGEST_SWING * np.abs(quick).max())


@public
def remove_drift(record: Record, below: float = DRIFT_BELOW) -> Record:
    """Bring a computed motion to rest, as simulated and matched motions already are.

    The few half-sines that best cancel its displacement are subtracted. Integrated from zero by the trapezoid rule,
    its velocity and displacement then end at zero. A real record's permanent displacement would be lost.

    Args:
        record: The motion.
        below: The frequency in Hz of the quickest half-sine. Quicker ones are used only if the displacement would
            otherwise peak near twice the PGD.

    Returns:
        The corrected record. Its `at_rest_below` is set, and `gm.site.propagate` then keeps it at rest.
    """
    below = number("The frequency of the drift", below, 0.001, 1, hint=message("Give it in Hz."))
    return record.derive(without_drift(record.acc, record.dt, below), drift_step(below), at_rest_below=below)


def kept_at_rest(acc: Array, origin: Record) -> Array:
    """Samples computed from a record: brought to rest if that one was, and otherwise left as they are."""
    below = origin.at_rest_below
    if below is None:
        return acc
    velocity = running_integral(acc, origin.dt)
    displacement = running_integral(velocity, origin.dt)
    if all(abs(series[-1]) <= _AT_REST * np.abs(series).max() for series in (velocity, displacement)):
        return acc
    return without_drift(acc, origin.dt, below)
