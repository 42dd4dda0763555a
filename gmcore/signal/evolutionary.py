"""The evolutionary power spectrum of a record, by Kameda's multifilter."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, damping_ratio, number, numbers
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.signal.oscillators import FINER, Drive, Oscillation
from gmcore.tables import table_of
from gmcore.threads import one_thread

if TYPE_CHECKING:
    import pandas as pd

_TIME_STEP = 0.05
_MAX_TIMES = 20_000
_MAX_TAIL = 60.0


@public
@dataclass(frozen=True, eq=False, repr=False)
class EvolutionarySpectrum(Result):
    """How a motion's power is spread over time and frequency.

    Attributes:
        times: In s from the first sample.
        frequencies: In Hz.
        power: G(t, ω) in gal²·s/rad, with a row for each frequency and a column for each time.
        damping: That of the oscillators that measured it, as a fraction; None if it was not measured.
        cautions: Those of the record, or of the model.
    """

    times: Array
    frequencies: Array
    power: Array
    damping: float | None = None
    cautions: tuple[str, ...] = ()

    def table(self) -> "pd.DataFrame":
        """A row for each frequency and time."""
        times, frequencies = map(np.ravel, np.meshgrid(self.times, self.frequencies))
        return table_of(
            {message("Frequency (Hz)"): frequencies, message("Time (s)"): times, "G (gal²·s/rad)": self.power.ravel()}
        )

    def _headline(self) -> str:
        return (
            f"G up to {span(self.power.max(), 'gal²·s/rad')}, over {span(self.times, 's')} and "
            f"{span(self.frequencies, 'Hz')}"
        )


@public
@one_thread()
def evolutionary_spectrum(
    record: Record, frequencies: ArrayLike | None = None, damping: float = 0.05
) -> EvolutionarySpectrum:
    """The evolutionary power spectrum by Kameda's multifilter, as in Goto et al. (1984), chapter 4.

    G(t, ω) = (2hω³/π)·(y² + ẏ²/ω²), y being the displacement of an oscillator of damping h. ∫∫G dω dt comes to the
    record's ∫a² dt.

    Args:
        record: The motion.
        frequencies: In Hz. By default, 80 from 0.13 to 10.03 Hz, spaced evenly in log.
        damping: h, as a fraction.

    Returns:
        G in gal²·s/rad. Its times run past the record's end while the slowest oscillator dies out.
    """
    damping = number("The filter's damping", damping_ratio(damping), 0.001)
    nyquist = 0.5 / record.dt
    if frequencies is None:
        frequencies = np.geomspace(min(0.13, nyquist / 10), min(10.03, nyquist), 80)
    hint = message("A record holds nothing above its Nyquist frequency.")
    checked = np.ravel(numbers("A frequency", frequencies, high=nyquist * 1.001, above=0, hint=hint))
    if not 0 < checked.size <= 2000:
        raise InputError("Give 1 to 2,000 frequencies, not {count:,}.", count=checked.size)
    omega = 2 * np.pi * checked
    tail = min(2 / (damping * omega.min()), _MAX_TAIL, 1e5 * record.dt)
    samples = max(1, round(_TIME_STEP / record.dt), record.acc.size // _MAX_TIMES)
    drive = Drive.of([record], block=FINER * min(samples, 1000), tail=tail)
    displacement, velocity = Oscillation(drive, omega, damping).with_rate()
    squares = displacement[0] ** 2 + velocity[0] ** 2  # of the only record
    power = (np.asarray(squares, dtype=float) * (2 * damping / (np.pi * omega) * drive.scale[0] ** 2)).T
    _, blocks, block_size = drive.blocks.shape
    times = np.arange(blocks) * block_size * drive.step - drive.lead
    return EvolutionarySpectrum(times[times >= 0], checked, power[:, times >= 0], damping, record.cautions)
