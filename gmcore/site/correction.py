"""Two real gains on a calibrated site's motion, between its two sensors. Phases and strains stay as they are.

The first fills the model's notches at the borehole, which real ground lacks and which going up are false
resonances. The
second is what the calibration's own records still had over the model, weighted toward those of like strength.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gmcore.errors import Array
from gmcore.language import message
from gmcore.record import Record
from gmcore.signal.drift import kept_at_rest
from gmcore.signal.filters import filtered
from gmcore.signal.fourier import fourier_spectrum
from gmcore.site.propagation import Response

LINES = np.geomspace(0.1, 12, 600)  # Hz
_LOGS = np.log(LINES)
_SMOOTHER = np.exp(-0.5 * ((_LOGS[:, None] - _LOGS) / 0.1) ** 2)
_SMOOTHER /= _SMOOTHER.sum(axis=1, keepdims=True)
_FADE = np.interp(_LOGS, np.log([0.15, 0.3]), [0, 1])
_PRIOR = 2.0  # records' worth of belief that the model needs no correction


@dataclass(frozen=True, eq=False)
class Remainder:
    """ln(recorded / computed) on LINES for one pair, with its input's `peak` in gal and its `component`."""

    logs: Array
    peak: float
    component: str | None


def smoothed(amplitudes: Array) -> Array:
    """The root of a Gaussian mean of the squares over ln f."""
    return np.asarray(np.sqrt(_SMOOTHER @ amplitudes**2))


def _amplitudes(record: Record) -> Array:
    """Smoothed. The power is first averaged between the lines, so that none of it is passed over."""
    spectrum = fourier_spectrum(record, 400)
    edges = np.append(LINES, LINES[-1] ** 2 / LINES[-2]) * np.sqrt(LINES[0] / LINES[1])
    energy = np.cumsum(spectrum.amplitude**2)
    return smoothed(
        np.sqrt(np.diff(np.interp(edges, spectrum.frequencies, energy)) / np.diff(edges) + 1e-14 * energy[-1])
    )


def _filling(run: Response) -> Array:
    """The first gain."""
    is_down = run.source.depth == 0
    ratio = np.abs(run.transfer(LINES))
    at_borehole = ratio if is_down else 1 / ratio
    gain = smoothed(at_borehole) / at_borehole
    return np.asarray(gain if is_down else 1 / gain)


def _gained(motion: Record, gain: Array, step: str) -> Record:
    acc = filtered(motion.acc, motion.dt, lambda frequencies: np.interp(frequencies, LINES, gain), 30)
    return motion.derive(kept_at_rest(acc, motion), step)


def remainder(run: Response, recorded: Record) -> Remainder:
    computed = _gained(run.motion, _filling(run), message("Notches filled"))
    return Remainder(
        np.log(_amplitudes(run.limited(recorded)) / _amplitudes(computed)), run.record.peak, run.record.component
    )


def corrected(run: Response, remainders: Sequence[Remainder]) -> Response:
    """The run with both gains on its motion."""
    total, logs = _PRIOR, np.zeros(LINES.size)
    for each in remainders:
        alike = (
            1.0
            if None in (each.component, run.record.component)
            else 1.7
            if each.component == run.record.component
            else 0.3
        )
        weight = alike * np.exp(-0.5 * (np.log(each.peak / run.record.peak) / 0.7) ** 2)
        total, logs = total + weight, logs + weight * each.logs
    step = message("Notches filled, and corrected by {count} {count:pair|pairs} of records", count=len(remainders))
    return replace(run, motion=_gained(run.motion, _filling(run) * np.exp(_FADE * logs / total), step))
