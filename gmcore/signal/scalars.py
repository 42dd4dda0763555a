"""The single numbers by which a record is judged."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gmcore.errors import Array
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.signal.defects import record_cautions
from gmcore.signal.filters import LOW_CUT, LOW_CUT_COLUMN, integrate, running_integral
from gmcore.signal.response import Bank
from gmcore.tables import table_of
from gmcore.units import CM_PER_M, GAL_PER_G

if TYPE_CHECKING:
    import pandas as pd

SI_BANK = Bank(np.linspace(0.1, 2.5, 49), damping=0.2, order=1)


@public
@dataclass(frozen=True, repr=False)
class Measures(Result):
    """The single numbers by which one component is judged.

    Attributes:
        pga: Peak acceleration in gal.
        pgv: Peak velocity in cm/s.
        pgd: Peak displacement in cm.
        si: The SI value in cm/s: the mean relative velocity response over 0.1 to 2.5 s, at 20% damping.
        arias: Arias intensity, π/(2g)·∫a² dt, in m/s.
        cav: Cumulative absolute velocity, ∫|a| dt, in cm/s.
        significant_duration: The time in s from 5 to 95% of the energy.
        equivalent_duration: Td = 7.5·∫a² dt / peak², in s: Goto et al. (1984), eq. 1.
        low_cut: The corner in Hz below which motion was removed before integrating; None if none was.
        cautions: The record's own, and one on its offset if it has one.
    """

    pga: float
    pgv: float
    pgd: float
    si: float
    arias: float
    cav: float
    significant_duration: float
    equivalent_duration: float
    low_cut: float | None
    cautions: tuple[str, ...] = ()

    def _row(self) -> dict[str, float]:
        return {
            "PGA (gal)": self.pga,
            "PGV (cm/s)": self.pgv,
            "PGD (cm)": self.pgd,
            "SI (cm/s)": self.si,
            message("Arias (m/s)"): self.arias,
            "CAV (cm/s)": self.cav,
            "D5-95 (s)": self.significant_duration,
            "Td (s)": self.equivalent_duration,
        }

    def table(self) -> "pd.DataFrame":
        """The measures as one row."""
        return table_of([self._row() | {LOW_CUT_COLUMN: self.low_cut or 0.0}])

    def _headline(self) -> str:
        return ", ".join(f"{heading} {span(value)}" for heading, value in self._row().items())


@public
def husid(record: Record) -> Array:
    """The Husid curve: how a record's energy builds up.

    Args:
        record: The motion.

    Returns:
        The share of ∫a² dt reached at each sample, from 0 to 1. It stays 0 for a record of zeros.
    """
    energy = running_integral(record.acc**2, record.dt)
    return np.asarray(energy / (energy[-1] or 1))


def energy_window(record: Record, first: float = 0.05, last: float = 0.95) -> tuple[float, float]:
    """The times at which the given shares of ∫a² dt are reached."""
    begin, end = np.searchsorted(husid(record), [first, last]) * record.dt
    return float(begin), float(end)


def equivalent_duration(record: Record) -> float:
    """Td = 7.5·∫a² dt / peak², after Vanmarcke and Lai: Goto et al. (1984), eq. 1."""
    return float(7.5 * np.sum((record.acc / (record.peak or 1)) ** 2) * record.dt)


def spectrum_intensity(peaks: Array) -> Array:
    """SI in cm/s, from SI_BANK's peaks: the mean of the relative velocity over 0.1 to 2.5 s at 20% damping."""
    return np.asarray(np.trapezoid(peaks * SI_BANK.periods / (2 * np.pi), SI_BANK.periods) / 2.4)


@public
def measures(record: Record, low_cut: float | None = LOW_CUT) -> Measures:
    """Measure a record's peaks, SI value, Arias intensity, CAV and durations.

    Args:
        record: The motion.
        low_cut: Motion below this frequency in Hz is removed before integrating; None removes nothing. It affects only
            PGV and PGD.

    Returns:
        The measures, each in the unit that `Measures` gives.
    """
    velocity, displacement = integrate(record, low_cut)
    begin, end = energy_window(record)
    return Measures(
        pga=record.peak,
        pgv=float(np.abs(velocity).max()),
        pgd=float(np.abs(displacement).max()),
        si=float(spectrum_intensity(SI_BANK.of(record))),
        arias=float(np.pi / (2 * GAL_PER_G) * np.trapezoid(record.acc**2, dx=record.dt) / CM_PER_M),
        cav=float(np.trapezoid(np.abs(record.acc), dx=record.dt)),
        significant_duration=end - begin,
        equivalent_duration=equivalent_duration(record),
        low_cut=low_cut,
        cautions=record_cautions(record),
    )
