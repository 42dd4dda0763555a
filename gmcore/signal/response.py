"""The response spectrum of one component."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, damping_ratio, numbers
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.signal.defects import record_cautions
from gmcore.signal.oscillators import Drive, Oscillation
from gmcore.tables import table_of
from gmcore.threads import one_thread

if TYPE_CHECKING:
    import pandas as pd

MAX_PERIODS = 10_000


class Bank(NamedTuple):
    """Oscillators, and what is read of them: ω²y, ωẏ or the absolute acceleration for `order` 0, 1, 2."""

    periods: Array
    damping: float
    order: int = 0

    def of(self, record: Record) -> Array:
        """The peaks in gal for one record."""
        (by_record,) = peaks([record], self)
        return np.asarray(by_record[0])


@public
@dataclass(frozen=True, eq=False, repr=False)
class ResponseSpectrum(Result):
    """The peak responses of damped oscillators to one record.

    The pseudo values are (2π/T)ⁿ·Sd. `sv` and `sa` are computed on first use.

    Attributes:
        periods: The oscillators' periods in s.
        damping: Their damping, as a fraction.
        psa: Pseudo-acceleration in gal, at each period.
        record: The motion that shook them.
    """

    periods: Array
    damping: float
    psa: Array
    record: Record

    @property
    def cautions(self) -> tuple[str, ...]:
        """The record's own, and one on its offset if it has one."""
        return record_cautions(self.record)

    @property
    def psv(self) -> Array:
        """Pseudo-velocity in cm/s."""
        return np.asarray(self.psa * self.periods / (2 * np.pi))

    @property
    def sd(self) -> Array:
        """Relative displacement in cm."""
        return np.asarray(self.psv * self.periods / (2 * np.pi))

    @cached_property
    def sv(self) -> Array:
        """Relative velocity in cm/s."""
        return np.asarray(Bank(self.periods, self.damping, order=1).of(self.record) * self.periods / (2 * np.pi))

    @cached_property
    def sa(self) -> Array:
        """Absolute acceleration in gal."""
        return Bank(self.periods, self.damping, order=2).of(self.record)

    def table(self) -> "pd.DataFrame":
        """A row for each period."""
        columns = {
            message("Period (s)"): self.periods,
            "PSA (gal)": self.psa,
            "PSV (cm/s)": self.psv,
            "Sd (cm)": self.sd,
        }
        return table_of({name: np.ravel(values) for name, values in columns.items()})

    def _headline(self) -> str:
        return (
            f"{self.record.label}, {100 * self.damping:g}% damping, PSA {span(self.psa, 'gal')} at "
            f"{span(self.periods, 's')}"
        )


def check_periods(periods: ArrayLike) -> Array:
    """Periods in s as a flat array. Zero stands for the rigid oscillator."""
    checked = np.array(numbers("A period", periods, 0, 1000, hint=message("Give periods in s.")), ndmin=1)
    if checked.ndim > 1 or not 0 < checked.size <= MAX_PERIODS:
        raise InputError(
            "Give a flat list of 1 to {max_periods:,} periods, not shape {shape}.",
            max_periods=MAX_PERIODS,
            shape=checked.shape,
        )
    return checked


def circular(periods: Array, dt: float) -> Array:
    """2π/T. An oscillator a hundred times quicker than the sampling is as good as rigid."""
    return np.asarray(2 * np.pi / np.maximum(periods, dt / 100))


@one_thread()
def peaks(records: Sequence[Record], *banks: Bank) -> list[Array]:
    """For each bank, the peaks in gal: (records, periods)."""
    results = [np.empty((len(records), bank.periods.size)) for bank in banks]
    for rows, drive in Drive.groups(records):
        for result, bank in zip(results, banks, strict=True):
            omega = circular(bank.periods, records[rows[0]].dt)
            for batch in drive.batches(omega.size):
                found = Oscillation(drive, omega[batch], bank.damping, bank.order).peaks()
                result[rows, batch] = found * drive.scale[:, None]
    return results


@public
def response_spectrum(record: Record, periods: ArrayLike, damping: float = 0.05) -> ResponseSpectrum:
    """The response to the band-limited signal, with free vibration after its end.

    It is within 2% of the exact answer for periods of at least four time steps.

    Args:
        record: The motion.
        periods: In s. Zero stands for the rigid oscillator.
        damping: As a fraction: 0.05 for 5%.

    Returns:
        The spectrum: `psa` and `sa` in gal, `psv` and `sv` in cm/s, and `sd` in cm.

    Example:
        >>> import numpy as np
        >>> sine = gm.Record(10 * np.sin(2 * np.pi * np.arange(0, 60, 0.01)), 0.01)
        >>> round(float(gm.signal.response_spectrum(sine, [1.0]).psa[0]))  # at resonance, 10 gal / (2 · 0.05)
        100
    """
    checked, damping = check_periods(periods), damping_ratio(damping)
    return ResponseSpectrum(checked, damping, Bank(checked, damping).of(record), record)
