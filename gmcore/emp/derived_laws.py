"""Attenuation laws regressed from simulations, as Goto et al. (1984), ch. 3, made AMPGM-B and AMRS-B."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gmcore.attenuation.laws.goto import PowerLaw, plateau_distance
from gmcore.attenuation.spectrum import DAMPINGS, PERIODS
from gmcore.emp.coefficients import PAPER, Coefficients, cautions_of
from gmcore.emp.spectrum import point_source
from gmcore.errors import Array
from gmcore.language import message
from gmcore.progress import Progress, tracked
from gmcore.public import public
from gmcore.results import Result
from gmcore.signal.sets import peak_spreads, response_spread
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd


@public
@dataclass(frozen=True, eq=False, repr=False)
class DerivedLaws(Result):
    """Attenuation laws on the bedrock outcrop, regressed from a model's simulated motions.

    Attributes:
        pga: Peak acceleration in gal, as c·10^(bM)/(Δ + 30)^k.
        pgv: Peak velocity in cm/s, in the same form.
        terms: (b0, b1, b2) of log Sa = b0 + b1·M − b2·log(Δ + 30), Sa in gal. The shape is (dampings, 3, periods).
        dampings: The spectra's damping ratios.
        periods: Their periods in s.
        coefficients: The model that was simulated.
        count: The number of motions for each pair of M and Δ.
        seed: The seed of their phases.
    """

    pga: PowerLaw
    pgv: PowerLaw
    terms: Array
    dampings: tuple[float, ...]
    periods: tuple[float, ...]
    coefficients: Coefficients
    count: int
    seed: int

    @property
    def cautions(self) -> tuple[str, ...]:
        """Those of the coefficients."""
        return cautions_of(self.coefficients)

    def table(self) -> "pd.DataFrame":
        """The terms of log Sa, with Sa in gal, for each damping and period."""
        dampings, periods = np.meshgrid(self.dampings, self.periods, indexing="ij")
        terms = {f"b{k} (–)": self.terms[:, k].ravel() for k in range(3)}
        return table_of(
            {message("Damping (%)"): 100 * dampings.ravel(), message("Period (s)"): periods.ravel(), **terms}
        )

    def _headline(self) -> str:
        return f"PGA {self.pga}, PGV {self.pgv}"


def design_matrix(magnitudes: Array, distances: Array) -> Array:
    """The columns 1, M and −log(Δ + 30)."""
    return np.column_stack(
        [np.ones(magnitudes.size), magnitudes, -np.log10(plateau_distance(magnitudes, distances) + 30)]
    )


def _pairs(coefficients: Coefficients) -> tuple[Array, Array]:
    """The magnitudes and the distances in km of the 56 simulated earthquakes."""
    magnitudes = np.linspace(*coefficients.magnitudes, 7)
    farthest = coefficients.max_distance
    nearest = np.minimum(plateau_distance(magnitudes, 10), farthest / 2)
    distances = np.geomspace(nearest + 30, farthest + 30, 8, axis=1) - 30
    return np.repeat(magnitudes, 8), np.minimum(distances.ravel(), farthest)


def _power_law(design: Array, log_peaks: Sequence[float]) -> PowerLaw:
    log_c, b, k = np.linalg.lstsq(design, np.array(log_peaks))[0].tolist()
    return PowerLaw(10**log_c, b, k)


@public
def derive_laws(
    coefficients: Coefficients = PAPER,
    dampings: Sequence[float] = (0.05,),
    count: int = 10,
    seed: int = 0,
    progress: Progress | None = None,
) -> DerivedLaws:
    """Simulate motions for 56 pairs of M and Δ, and regress their peaks and spectra: Goto et al. (1984), ch. 3.

    The paper's own pairs are lost with its Fig. 9. These are 7 magnitudes over the coefficients' range, each at
    8 distances spaced evenly in log(Δ + 30) from the edge of the epicentral region.

    Args:
        coefficients: The model's coefficients, by default the paper's.
        dampings: The spectra's damping ratios, such as 0.05 for 5%.
        count: How many motions for each pair.
        seed: The same seed gives the same laws.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The laws for PGA in gal, PGV in cm/s and pseudo-acceleration in gal.
    """
    magnitudes, distances = _pairs(coefficients)
    log_pga, log_pgv, log_spectra = [], [], []
    for index in tracked(range(magnitudes.size), progress):
        spectrum = point_source(magnitudes[index], distances[index], coefficients=coefficients)
        motions = spectrum.simulate(count, seed * magnitudes.size + index, at_rest=False)
        peaks = peak_spreads(motions)
        spectra = [response_spread(motions, damping, np.array(PERIODS)).values for damping in dampings]
        log_pga.append(np.log10(peaks["PGA"].values).mean())
        log_pgv.append(np.log10(peaks["PGV"].values).mean())
        log_spectra.append(np.log10(np.column_stack(spectra)).mean(axis=0))
    design = design_matrix(magnitudes, distances)
    pga, pgv = _power_law(design, log_pga), _power_law(design, log_pgv)
    fitted = np.linalg.lstsq(design, np.array(log_spectra))[0]
    terms = fitted.reshape(3, len(dampings), len(PERIODS)).swapaxes(0, 1)
    return DerivedLaws(pga, pgv, terms, tuple(dampings), PERIODS, coefficients, count, seed)


def damping_table(progress: Progress | None = None) -> dict[str, object]:
    """The terms of log(Sa / Sa at 5%), which give AMRS-B its other dampings and leave 5% as printed."""
    terms = derive_laws(dampings=DAMPINGS, progress=progress).terms
    relative = terms - terms[DAMPINGS.index(0.05)]
    return {"dampings": DAMPINGS, "periods": PERIODS, "terms": relative.round(4).tolist()}
