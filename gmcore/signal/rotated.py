"""Response spectra of two horizontal components over all directions (RotD)."""

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, damping_ratio, number
from gmcore.public import public
from gmcore.record import Record
from gmcore.signal.oscillators import Drive, Oscillation, plan
from gmcore.signal.response import check_periods, circular
from gmcore.signal.sensors import align
from gmcore.threads import one_thread

_ANGLES = np.radians(np.arange(180))
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)]).astype(np.float32)


@public
@one_thread()
def rotd(first: Record, second: Record, periods: ArrayLike, damping: float = 0.05, percentile: float = 50) -> Array:
    """The RotD spectrum: a percentile, over horizontal directions 1° apart, of the peak response.

    Args:
        first: One horizontal component.
        second: The other, at right angles to it.
        periods: In s. Zero stands for the rigid oscillator.
        damping: As a fraction: 0.05 for 5%.
        percentile: From 0 to 100. 50 gives RotD50, and 100 gives RotD100.

    Returns:
        Pseudo-acceleration in gal at each period.
    """
    checked, damping = check_periods(periods), damping_ratio(damping)
    percentile = number("The percentile", percentile, 0, 100)
    if "UD" in (first.component, second.component):
        raise InputError("RotD takes two horizontal components, but one of these is vertical.")
    if first.azimuth is not None and second.azimuth is not None:
        apart = (first.azimuth - second.azimuth) % 180
        if first is not second and abs(apart - 90) > 5:
            raise InputError(
                "RotD takes components at right angles, not {low:g}° and {high:g}°.",
                low=first.azimuth,
                high=second.azimuth,
            )
    pair = align([first, second])
    drive, omega = Drive.of(pair), circular(checked, pair[0].dt)
    parts = [_percentile(Oscillation(drive, omega[batch], damping), percentile) for batch in drive.batches(omega.size)]
    return np.asarray(np.concatenate(parts) * drive.scale[0])


def _percentile(pair: Oscillation, percentile: float) -> Array:
    """Only points of the orbit that lie beyond a known floor of the answer can change it."""
    peaks = pair.free_peak(_DIRECTIONS @ pair.final_state).T
    peaks = np.maximum(peaks, _extremes(*pair.at_block_starts().transpose(0, 2, 1)))
    floor = _floor(peaks, percentile)
    strides, bounds = pair.strides(floor, np.hypot(*pair.curvature())), np.hypot(*pair.bounds())
    for group, stride, (zeros, blocks) in plan(strides[None], bounds[None] >= floor):
        east, north = (pair.inside(group, stride, (zeros + k, blocks)).reshape(group.size, -1) for k in (0, 1))
        peaks[group] = np.maximum(peaks[group], _extremes(east, north))
        beyond = east * east + north * north > (_floor(peaks[group], percentile) ** 2).astype(np.float32)[:, None]
        for row, oscillator in enumerate(group):
            points = np.array([east[row, beyond[row]], north[row, beyond[row]]])
            for first in range(0, points.shape[1], 4096):
                reach = np.abs(_DIRECTIONS @ points[:, first : first + 4096]).max(axis=1)
                peaks[oscillator] = np.maximum(peaks[oscillator], reach)
    return np.asarray(np.percentile(peaks, percentile, axis=1))


def _floor(peaks: Array, percentile: float) -> Array:
    return np.asarray(np.sort(peaks, axis=1)[:, int(percentile / 100 * (_ANGLES.size - 1))])


def _extremes(x: Array, y: Array) -> Array:
    """A lower bound on each orbit's reach in every direction, from its extreme points in four."""
    picks = np.column_stack([np.abs(along).argmax(axis=1) for along in (x, y, x + y, x - y)])
    points = np.stack([np.take_along_axis(x, picks, 1), np.take_along_axis(y, picks, 1)], axis=2)
    return np.asarray(np.abs(points @ _DIRECTIONS.T).max(axis=1))
