"""The time step from a column of times."""

from collections.abc import Sequence

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.io.account import Ledger, agree
from gmcore.io.formats.plain.block import Block
from gmcore.language import message


def rises(values: Array) -> bool:
    """Whether values may be times: they end above their start, and hardly ever fall."""
    return bool(values.size > 1 and values[-1] > values[0] and (np.diff(values) >= 0).mean() > 0.98)


def counts_rows(values: Array) -> bool:
    """Whether values are whole numbers that rise by one, as an index does."""
    return bool(values.size > 1 and values[0] % 1 == 0 and (np.diff(values) == 1).all())


def time_step(times: Array, rows: Sequence[int]) -> float:
    """The step from the whole span, so that rounded times do not bias it. A gap is refused by its row."""
    steps, dt = np.diff(times), (times[-1] - times[0]) / max(times.size - 1, 1)
    if dt <= 0:
        raise InputError("the time column does not increase.")
    # Rounding moves a time by up to half of its last digit, and a step by up to a whole one.
    grain = next((10.0**-d for d in range(9) if np.allclose(times, times.round(d), rtol=0, atol=1e-10)), 0.0)
    usual = np.median(steps)
    rounded = min(grain, 2 * dt) if np.mean(np.abs(steps - usual) > 0.01 * dt) > 0.02 else 0.0
    allowed = 1.01 * rounded + 0.2 * dt
    jumps = np.abs(steps - (dt if rounded else usual))
    drift = np.abs(times - times[0] - dt * np.arange(times.size))
    if max(jumps.max(), drift.max()) > allowed:
        at = int((jumps > allowed).argmax()) + 1 if jumps.max() > allowed else int(drift.argmax())
        raise InputError(
            "time goes from {low:g} to {high:g}, but the step is {usual:g}. Samples must be evenly spaced, without a "
            "gap.",
            low=times[at - 1],
            high=times[at],
            usual=usual,
        ).at(message("row {rows}", rows=rows[at]))
    return float(f"{dt:.10g}")


def noted_step(dt: float, where: str, block: Block, ledger: Ledger) -> float:
    """A step that the times give, noted, with a warning where the file states another."""
    for stated in block.states.steps:
        if not agree(stated.value, dt):
            ledger.warn(
                message(
                    "It states a step of {text} in {where}, but its times give {dt:g} s.",
                    text=stated.text,
                    where=stated.where,
                    dt=dt,
                )
            )
    return ledger.step(dt, where)
