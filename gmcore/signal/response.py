"""The response spectrum of one component."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, damping_ratio, numbers
from gmcore.record import Record
from gmcore.signal.oscillators import Drive, Response
from gmcore.threads import one_thread

MAX_PERIODS = 10_000


@dataclass(frozen=True, eq=False)
class ResponseSpectrum:
    """Peak responses at `periods` (s): `sd` in cm, `psv` and `sv` in cm/s, `psa` and `sa` in gal.

    The pseudo values are (2π/T)ⁿ·Sd. `sv` (relative) and `sa` (absolute) are computed on first use.
    """

    periods: Array
    damping: float
    psa: Array
    record: Record = field(repr=False)

    @property
    def psv(self) -> Array:
        return np.asarray(self.psa * self.periods / (2 * np.pi))

    @property
    def sd(self) -> Array:
        return np.asarray(self.psv * self.periods / (2 * np.pi))

    @cached_property
    def sv(self) -> Array:
        return np.asarray(peaks(self.record, self.periods, self.damping, 1) * self.periods / (2 * np.pi))

    @cached_property
    def sa(self) -> Array:
        return peaks(self.record, self.periods, self.damping, 2)


def check_periods(periods: ArrayLike) -> Array:
    """Periods in s as a flat array. Zero stands for the rigid oscillator."""
    checked = np.array(numbers("A period", periods, 0, 1000, hint="Give periods in s."), ndmin=1)
    if checked.ndim > 1 or not 0 < checked.size <= MAX_PERIODS:
        raise InputError(f"Give a flat list of 1 to {MAX_PERIODS:,} periods, not shape {checked.shape}.")
    return checked


def circular(periods: Array, dt: float) -> Array:
    """2π/T. An oscillator a hundred times quicker than the sampling is as good as rigid."""
    return np.asarray(2 * np.pi / np.maximum(periods, dt / 100))


@one_thread()
def peaks(record: Record, periods: Array, damping: float, order: int) -> Array:
    """Peak of ω²y, ωẏ or the absolute acceleration (`order` 0, 1, 2), in gal."""
    drive, omega = Drive.of(record), circular(periods, record.dt)
    parts = [Response(drive, omega[batch], damping, order).peaks() for batch in drive.batches(omega.size)]
    return np.asarray(np.concatenate(parts) * drive.scale)


def response_spectrum(record: Record, periods: ArrayLike, damping: float = 0.05) -> ResponseSpectrum:
    """The response to the band-limited signal, with free vibration after its end.

    Within 2% of the exact answer for periods of at least four time steps. `damping` is a fraction.
    """
    checked, damping = check_periods(periods), damping_ratio(damping)
    return ResponseSpectrum(checked, damping, peaks(record, checked, damping, 0), record)
