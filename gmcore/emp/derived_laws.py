"""Attenuation laws regressed from simulations, as Goto et al. (1984), ch. 3, made AMPGM-B and AMRS-B."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.attenuation.laws.goto import PowerLaw, plateau_distance
from gmcore.attenuation.spectrum import DAMPINGS, PERIODS
from gmcore.emp.coefficients import PAPER, Coefficients
from gmcore.emp.spectrum import point_source
from gmcore.errors import Array
from gmcore.progress import Progress, tracked
from gmcore.signal.sets import peak_spreads, response_spread


@dataclass(frozen=True, eq=False)
class DerivedLaws:
    """`pga` and `pgv` as c·10^(bM)/(Δ + 30)^k, and `terms` (b0, b1, b2) of log Sa = b0 + b1·M − b2·log(Δ + 30).

    `terms` has the shape (dampings, 3, periods).
    """

    pga: PowerLaw
    pgv: PowerLaw
    terms: Array
    dampings: tuple[float, ...]
    periods: tuple[float, ...]
    coefficients: Coefficients
    count: int
    seed: int


def design_matrix(magnitudes: Array, distances: Array) -> Array:
    """The columns 1, M and −log(Δ + 30)."""
    return np.column_stack(
        [np.ones(magnitudes.size), magnitudes, -np.log10(plateau_distance(magnitudes, distances) + 30)]
    )


def derive_laws(
    coefficients: Coefficients = PAPER,
    dampings: Sequence[float] = (0.05,),
    count: int = 10,
    seed: int = 0,
    progress: Progress | None = None,
) -> DerivedLaws:
    """Simulate `count` motions for each of 56 pairs of M and Δ, and regress their peaks and spectra.

    The paper's own pairs are lost with its Fig. 9. These are 7 magnitudes over the coefficients' range, each at
    8 distances spaced evenly in log(Δ + 30) from the edge of the epicentral region.
    """
    magnitudes = np.repeat(np.linspace(*coefficients.magnitudes, 7), 8)
    farthest = coefficients.max_distance
    nearest = np.minimum(plateau_distance(magnitudes[::8], 10), farthest / 2)
    distances = np.minimum(np.geomspace(nearest + 30, farthest + 30, 8, axis=1).ravel() - 30, farthest)
    logs = []
    for index in tracked(range(magnitudes.size), progress):
        spectrum = point_source(magnitudes[index], distances[index], coefficients=coefficients)
        motions = spectrum.simulate(count, seed * magnitudes.size + index, at_rest=False)
        peaks = peak_spreads(motions)
        spectra = [response_spread(motions, damping, np.array(PERIODS)).values for damping in dampings]
        logs.append(np.log10(np.column_stack([peaks["PGA"].values, peaks["PGV"].values, *spectra])).mean(axis=0))
    fitted = np.linalg.lstsq(design_matrix(magnitudes, distances), np.array(logs))[0]
    pga, pgv = (PowerLaw(10 ** float(b0), float(b1), float(b2)) for b0, b1, b2 in fitted[:, :2].T)
    terms = fitted[:, 2:].reshape(3, len(dampings), -1).swapaxes(0, 1)
    return DerivedLaws(pga, pgv, terms, tuple(dampings), PERIODS, coefficients, count, seed)


def damping_table(progress: Progress | None = None) -> dict[str, object]:
    """The terms of log(Sa / Sa at 5%), which give AMRS-B its other dampings and leave 5% as printed."""
    terms = derive_laws(dampings=DAMPINGS, progress=progress).terms
    return {"dampings": DAMPINGS, "periods": PERIODS, "terms": (terms - terms[DAMPINGS.index(0.05)]).round(4).tolist()}
