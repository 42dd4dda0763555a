"""Fourier amplitude spectra and their smoothing."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, sparse

from gmcore.errors import Array, number, numbers
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Record, check_length
from gmcore.results import Result, span
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd


@public
@dataclass(frozen=True, eq=False, repr=False)
class FourierSpectrum(Result):
    """A record's Fourier amplitude, raw or smoothed.

    Attributes:
        frequencies: In Hz.
        amplitude: In cm/s (gal·s), at each frequency.
        smoothing: The window that was applied; None if there was none.
        cautions: Those of the record.
    """

    frequencies: Array
    amplitude: Array
    smoothing: str | None = None
    cautions: tuple[str, ...] = ()

    def parzen(self, bandwidth: float = 0.2, frequencies: ArrayLike | None = None) -> "FourierSpectrum":
        """Smooth by the Parzen window (sin(πuf/2)/(πuf/2))⁴, with u = 280/(151·bandwidth).

        Args:
            bandwidth: In Hz.
            frequencies: Where to give the result, in Hz. By default, the spectrum's own.

        Returns:
            The smoothed spectrum, in cm/s.
        """
        u = 280 / (151 * number("The Parzen bandwidth", bandwidth, above=0, hint=message("Give it in Hz.")))
        step = self.frequencies[1] - self.frequencies[0]
        reach = int(min(2 / u / step, self.frequencies.size - 1))
        window = np.sinc(u * step * np.arange(-reach, reach + 1) / 2) ** 4
        # An amplitude spectrum is even about 0 Hz and about the Nyquist frequency.
        smooth = np.convolve(np.pad(self.amplitude, reach, "reflect"), window / window.sum(), "valid")
        centres = self._centres(frequencies, self.frequencies)
        smooth = np.interp(centres, self.frequencies, smooth)
        return replace(self, frequencies=centres, amplitude=smooth, smoothing=f"Parzen, {bandwidth:g} Hz")

    def konno_ohmachi(self, b: float = 40.0, frequencies: ArrayLike | None = None) -> "FourierSpectrum":
        """Smooth by the Konno-Ohmachi window (sin(b·log(f/fc))/(b·log(f/fc)))⁴.

        Args:
            b: The window's coefficient. A smaller one smooths more.
            frequencies: Where to give the result, in Hz. By default, 300 spaced evenly in log over the spectrum.

        Returns:
            The smoothed spectrum, in cm/s.
        """
        lowest = self.frequencies[self.frequencies > 0][0]
        centres = self._centres(frequencies, np.geomspace(lowest, self.frequencies[-1], 300))
        smooth = konno_ohmachi_weights(self.frequencies, centres, b) @ self.amplitude
        return replace(self, frequencies=centres, amplitude=smooth, smoothing=f"Konno-Ohmachi, b = {b:g}")

    def _centres(self, frequencies: ArrayLike | None, default: Array) -> Array:
        if frequencies is None:
            return default
        hint = message("The spectrum ends at the record's Nyquist frequency.")
        return np.atleast_1d(numbers("A frequency", frequencies, 0, self.frequencies[-1] * 1.001, hint=hint))

    def table(self) -> "pd.DataFrame":
        """A row for each frequency."""
        return table_of(
            {message("Frequency (Hz)"): self.frequencies, message("Fourier amplitude (cm/s)"): self.amplitude}
        )

    def _headline(self) -> str:
        peak = self.frequencies[self.amplitude.argmax()]
        return f"up to {span(self.amplitude.max(), 'cm/s')} at {span(peak, 'Hz')}; smoothing: {self.smoothing}"


def konno_ohmachi_weights(frequencies: Array, centres: Array, b: float) -> sparse.csr_array:
    """The smoothing as a matrix (centres × frequencies), over the window's main lobe. Rows add up to 1.

    Each row holds at least the line nearest to its centre, so a window finer than the lines never gives 0.
    """
    b = number("The Konno-Ohmachi coefficient b", b, 2, 1e6)
    logs, middles = np.log10(np.maximum(frequencies, 1e-30)), np.log10(np.maximum(centres, 1e-30))
    nearest = np.rint(np.interp(centres, frequencies, np.arange(frequencies.size))).astype(int)
    first = np.minimum(np.searchsorted(logs, middles - np.pi / b), nearest)
    counts = np.maximum(np.searchsorted(logs, middles + np.pi / b), nearest + 1) - first
    starts = np.concatenate([[0], np.cumsum(counts)])
    columns = np.arange(starts[-1]) + np.repeat(first - starts[:-1], counts)
    lobe = np.sinc(np.clip(b / np.pi * (logs[columns] - np.repeat(middles, counts)), -1, 1))
    weights = np.square(np.square(lobe)) + 1e-12
    weights /= np.repeat(np.add.reduceat(weights, starts[:-1]), counts)
    return sparse.csr_array((weights, columns, starts), shape=(centres.size, frequencies.size))


@public
def fourier_spectrum(record: Record, duration: float | None = None) -> FourierSpectrum:
    """The Fourier amplitude |∫a·exp(−iωt)dt|, which does not depend on the sampling rate.

    Args:
        record: The motion.
        duration: The record is padded with zeros to this length in s, if that is longer. It is never cut.

    Returns:
        The amplitude in cm/s, unsmoothed, from 0 Hz to the Nyquist frequency.
    """
    samples = 0.0 if duration is None else number("The duration", duration, 0) / record.dt
    check_length(samples)
    size = max(record.acc.size, round(samples))
    return FourierSpectrum(
        fft.rfftfreq(size, record.dt), np.abs(fft.rfft(record.acc, size)) * record.dt, cautions=record.cautions
    )
