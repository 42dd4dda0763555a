"""The staged fit: damped steps in a band that widens from the low frequencies, so that no cycle is skipped."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.egf.descent import Descent
from gmcore.egf.judging import POOR_WAVEFORM
from gmcore.egf.misfits import Band, Channel, Misfit
from gmcore.egf.synthesis import Source
from gmcore.egf.unknowns import SPEEDS
from gmcore.errors import Array

_WIDENING = 2.0
# Where the fit begins again after a poor result: shares of the way, in log, across the bounds of Vs and Vr.
_RESTARTS = ((0.5, 0.5), (0.7, 0.65), (0.35, 0.35), (0.4, 0.7), (0.7, 0.35))


@dataclass(frozen=True, eq=False)
class _Attempt:
    """Where one pass through the stages ended, and why it failed, if it did."""

    x: Array
    misfit: float
    failure: str | None


def stage_tops(paired: Sequence[Channel], start: Source, band: Band, window: Band | None) -> list[float]:
    """The upper ends in Hz of the stages before the last. The first has a period near the rupture's length in time."""
    lasting = min(channel.observed.duration for channel in paired)
    if window:
        begin, end = window
        lasting = min(lasting - begin, abs(end - begin))
    spread = max(np.ptp(channel.setup.delays(start)) for channel in paired)
    low, high = band
    top = max(1 / max(spread, 1), 1.5 * low, low + 8 / max(lasting, 1))
    tops = []
    while top < high / 1.3:
        tops.append(float(top))
        top *= _WIDENING
    return tops


def staged(descent: Descent, stages: Sequence[Misfit], start: Array, limit: int) -> tuple[Array, str | None]:
    """Widen the band in stages. After a poor result, begin again from other speeds, and end on the best."""
    attempts = [_attempt(descent, stages, start, limit)]
    restarts = _RESTARTS if descent.free[SPEEDS].any() else ()
    for shares in restarts:
        if _settled(attempts):
            break
        x = start.copy()
        x[SPEEDS] = descent.low[SPEEDS] + np.array(shares) * (descent.high[SPEEDS] - descent.low[SPEEDS])
        descent.visit(x, stages[0])
        attempts.append(_attempt(descent, stages, x, limit))
    best = min(attempts, key=lambda attempt: attempt.misfit)
    if best is not attempts[-1]:
        descent.visit(best.x, stages[-1])
    return best.x, best.failure


def _attempt(descent: Descent, stages: Sequence[Misfit], x: Array, limit: int) -> _Attempt:
    *narrow_bands, whole_band = stages
    for stage in narrow_bands:
        x, _ = descent.damped(stage, x, limit=8, tolerance=0.01)
    x, failure = descent.damped(whole_band, x, limit)
    return _Attempt(x, whole_band(x), failure)


def _settled(attempts: Sequence[_Attempt]) -> bool:
    """Whether the last attempt is good enough, or the best minimum has been found twice over."""
    if attempts[-1].misfit < POOR_WAVEFORM / 2:
        return True
    if len(attempts) < 2:
        return False
    best, second_best, *_ = sorted(attempt.misfit for attempt in attempts)
    return second_best - best < 1e-4
