"""The response spectrum, PGA and duration that pulses of √G give on average, by random-vibration theory.

A pulse of finite length spreads its line's energy over the frequencies around it. What an oscillator takes from near
its own frequency builds up with the lag 1/(2hω), and the rest it follows at once. Its peak is distributed as Vanmarcke
(1975) has it, for crossings of a level that come in clumps.
"""

from dataclasses import dataclass

import numpy as np

from gmcore.emp.coefficients import Pulses
from gmcore.errors import Array

_DAMPING = 0.05
_TIMES = 100
_LAST = 7.0  # u at which the slowest pulse no longer matters
_LEVELS = np.linspace(0.2, 4.8, 12)  # of a peak, in units of the largest standard deviation
# In units of an oscillator's frequency: the half-width of its resonance, and where ripples stop counting as crossings.
# These two were chosen so that the estimates agree with simulated sets.
_RESONANCE, _RIPPLES = 0.3, 2.0


@dataclass(frozen=True, eq=False)
class Expected:
    """The geometric means over all phases of `pga` and the `spectrum` in gal, and the 5 to 95% `duration` in s."""

    pga: float
    spectrum: Array
    duration: float


class Vibration:
    """Estimates for pulses of given frequencies and shapes in time, whatever their amplitudes."""

    def __init__(self, pulses: Pulses, periods: Array) -> None:
        span = (pulses.ts + _LAST * pulses.tp).max() - pulses.ts.min()
        self._times = pulses.ts.min() + span * np.linspace(0, 1, _TIMES) ** 2  # close together where the rise is quick
        self._steps = np.gradient(self._times)
        lines, natural = 2 * np.pi * pulses.frequencies, 2 * np.pi / periods[:, None]
        unit = Pulses(pulses.frequencies, np.ones(lines.size), pulses.tp, pulses.ts)
        self._power = unit.amplitude(self._times) ** 2 * np.gradient(lines)[:, None]

        omega = np.concatenate([np.linspace(0.01, lines[0], 15, endpoint=False), lines])
        spread = sum(1 / (1 + ((omega[:, None] + sign * lines) * pulses.tp) ** 2) ** 2 for sign in (-1, 1))
        spread = spread * np.gradient(omega)[:, None]
        spread /= spread.sum(axis=0)
        ratio = omega / natural
        gain = 1 / ((1 - ratio**2) ** 2 + (2 * _DAMPING * ratio) ** 2)
        resonant = gain / (1 + ((ratio - 1) / _RESONANCE) ** 2)
        # Each oscillator's gains for each line. The ground itself stands below them, as a last row.
        self._lagging = resonant @ spread
        self._prompt = np.vstack([gain - resonant, np.ones(omega.size)]) @ spread
        counted = np.vstack([gain / (1 + (ratio / _RIPPLES) ** 4), np.ones(omega.size)])
        self._moments = np.array([(counted * omega**order) @ spread for order in range(3)]) * (
            self._power @ self._steps
        )
        self._decay = 2 * _DAMPING * natural * np.diff(self._times)

    def expected(self, alpha: Array) -> Expected:
        """For pulses with these peaks αm."""
        power = alpha[:, None] ** 2 * self._power
        variance = self._prompt @ power
        variance[:-1] += self._lagged(self._lagging @ power)
        m0, m1, m2 = self._moments @ alpha**2
        bandwidth = np.sqrt(np.maximum(1 - m1**2 / (m0 * m2), 1e-4))
        peaks = _mean_peak(variance, np.sqrt(m2 / m0) / np.pi, bandwidth, self._steps)
        energy = variance[-1] * self._steps
        begin, end = np.interp([0.05, 0.95], (np.cumsum(energy) - energy / 2) / energy.sum(), self._times)
        return Expected(float(peaks[-1]), peaks[:-1], float(end - begin))

    def _lagged(self, stationary: Array) -> Array:
        """The solution of dσ²/dt = 2hω·(stationary − σ²), with the stationary variance straight between the times."""
        left, share = np.exp(-self._decay), -np.expm1(-self._decay) / self._decay
        gained = stationary[:, 1:] * (1 - share) + stationary[:, :-1] * (share - left)
        span = 1
        while span < _TIMES:  # each pass doubles the stretch of time that a column sums up
            gained[:, span:] += left[:, span:] * gained[:, :-span]
            left[:, span:] *= left[:, :-span]
            span *= 2
        return np.pad(gained, ((0, 0), (1, 0)))


def _mean_peak(variance: Array, zero_crossings: Array, bandwidth: Array, steps: Array) -> Array:
    """The geometric mean of each row's peak. `zero_crossings` are per s, and `steps` the times' widths."""
    largest = variance.max(axis=1)
    ratio = np.sqrt(largest[:, None] / np.maximum(variance, 1e-4 * largest[:, None])).astype(np.float32)
    r = _LEVELS.astype(np.float32)[:, None, None] * ratio
    above = np.exp(-np.minimum(r * r / 2, 40))
    clumps = 1 - np.exp(r * (-np.sqrt(np.pi / 2) * bandwidth[:, None] ** 1.2).astype(np.float32))  # expm1 is far slower
    crossings = zero_crossings * ((above * clumps / (1 - above)) @ steps.astype(np.float32))
    below = -np.expm1(-(_LEVELS[:, None] ** 2) / 2) * np.exp(-crossings)
    # E[ln r] = ln(top) − ∫P(peak < r) d(ln r)
    mean_log = np.log(_LEVELS[-1]) - np.trapezoid(below / _LEVELS[:, None], _LEVELS, axis=0)
    return np.asarray(np.sqrt(largest) * np.exp(mean_log))
