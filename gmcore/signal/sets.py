"""The median and spread of a set of motions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, damping_ratio
from gmcore.record import Record, alike
from gmcore.signal.filters import LOW_CUT, check_band, integrated
from gmcore.signal.fourier import fourier_spectrum, konno_ohmachi_weights
from gmcore.signal.response import Bank, check_periods, peaks

PERIODS = np.geomspace(0.05, 10, 70)  # s: where spectra are drawn and tabulated


@dataclass(frozen=True, eq=False)
class Spread:
    """`values`, one row for each member of a set, with their `median` and 16th and 84th percentiles."""

    values: Array
    low: Array
    median: Array
    high: Array

    @classmethod
    def of(cls, values: ArrayLike) -> "Spread":
        members = np.asarray(values)
        low, median, high = np.percentile(members, [16, 50, 84], axis=0)
        return cls(members, low, median, high)

    def floats(self) -> tuple[float, float, float]:
        """The median, low and high of a set of single numbers."""
        return float(self.median), float(self.low), float(self.high)


def response_spread(records: Sequence[Record], damping: float = 0.05, periods: Array = PERIODS) -> Spread:
    """Pseudo-acceleration in gal."""
    return Spread.of(peaks(records, Bank(check_periods(periods), damping_ratio(damping)))[0])


def integrated_peaks(records: Sequence[Record], *times: int) -> Array:
    """For each number of `times`, each record's peak when integrated so often, above the usual low cut."""
    found = np.empty((len(times), len(records)))
    for rows in alike(records):
        dt = records[rows[0]].dt
        check_band(LOW_CUT, None, dt)
        acc = np.array([records[row].acc for row in rows])
        found[:, rows] = np.abs(integrated(acc, dt, LOW_CUT, None, times)).max(axis=-1)
    return found


def peak_spreads(records: Sequence[Record]) -> dict[str, Spread]:
    """PGA in gal, PGV in cm/s and PGD in cm."""
    pga = [record.peak for record in records]
    pgv, pgd = integrated_peaks(records, 1, 2)
    return {"PGA": Spread.of(pga), "PGV": Spread.of(pgv), "PGD": Spread.of(pgd)}


def fourier_spread(records: Sequence[Record], window: str, width: float) -> tuple[Array, Spread]:
    """Frequencies and smoothed Fourier amplitudes in cm/s of records that share a time step.

    `window` is "Parzen", `width` being its bandwidth in Hz, "Konno-Ohmachi", with its b, or "None".
    """
    longest = max(record.duration for record in records)
    spectra = [fourier_spectrum(record, longest) for record in records]
    lines = spectra[0].frequencies
    top = min(lines[-1], 30)
    centres = np.geomspace(min(0.1, top / 100), top, 250)
    if window == "Parzen":
        return centres, Spread.of([spectrum.parzen(width, centres).amplitude for spectrum in spectra])
    amplitudes = np.array([spectrum.amplitude for spectrum in spectra])
    if window == "Konno-Ohmachi":
        return centres, Spread.of(amplitudes @ konno_ohmachi_weights(lines, centres, width).T)
    shown = (lines >= min(centres[0], lines[-1])) & (lines <= top)
    return lines[shown], Spread.of(amplitudes[:, shown])
