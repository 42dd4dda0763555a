"""What the 1984 paper left undone: the spread from uncertain NG, rupture start and rupture speed."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import ndtri

from gmcore.attenuation.laws.law import log_sigma
from gmcore.emp.finite import FiniteFault, Rupture
from gmcore.errors import Array, InputError
from gmcore.geo import Point
from gmcore.language import message
from gmcore.progress import Progress, tracked
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.signal.sets import Spread, response_spread
from gmcore.tables import table_of

_PERIODS = np.geomspace(0.1, 7, 25)
_QUANTITIES = 2 + _PERIODS.size  # the two peaks and the spectrum
_STARTS = (5, 3)  # along, down
_SPEEDS = 3
_MOTIONS = 4
CAUSES = ("NG", message("Rupture start"), message("Rupture speed"), message("Start and speed together"))
# The columns of `Uncertainty.spread` and of its shares.
PGA, PGV, PSA = 0, 1, slice(2, None)


@public
@dataclass(frozen=True, eq=False, repr=False)
class Uncertainty(Result):
    """The spread of a site's median motion, and its causes.

    Attributes:
        periods: The periods of the spectrum in s.
        spread: The spread of median PGA (gal), PGV (cm/s) and then 5%-damped PSA (gal) at each of `periods`.
        shares: For each cause, its share from 0 to 1 of the variance in log, in the same order of quantities.
        speeds: The slowest and the fastest rupture speed in km/s.
        cov: The coefficient of variation of NG.
        cautions: Those of the spectrum at the site.
    """

    periods: Array
    spread: Spread
    shares: dict[str, Array]
    speeds: tuple[float, float]
    cov: float
    cautions: tuple[str, ...] = ()

    def table(self) -> pd.DataFrame:
        """The spread and its causes as a table.

        Returns:
            A row for each quantity: its 16th, 50th and 84th percentiles, and each cause's share in percent.
        """
        names = [
            "PGA (gal)",
            "PGV (cm/s)",
            *(message("PSA at {period:.2g} s (gal)", period=period) for period in self.periods),
        ]
        columns = {
            message("Quantity"): names,
            "16%": self.spread.low,
            message("Median"): self.spread.median,
            "84%": self.spread.high,
        }
        return table_of(
            columns | {message("{cause} (%)", cause=cause): 100 * share for cause, share in self.shares.items()}
        )

    def _headline(self) -> str:
        low, median, high = (span(each[0]) for each in (self.spread.low, self.spread.median, self.spread.high))
        return f"median PGA {median} gal, 16–84%: {low} to {high}"


@public
def uncertainty(
    rupture: Rupture,
    site: Point,
    speeds: tuple[float, float] = (2.4, 3.6),
    cov: float | None = None,
    progress: Progress | None = None,
) -> Uncertainty:
    """Vary NG, the rupture's start and its speed, which Goto et al. (1984) left as future work.

    Every case has the same random phases, so they add no spread.

    Args:
        rupture: The earthquake. Its earliest segment's start is varied over all of that segment.
        site: Where the motion is wanted.
        speeds: The slowest and the fastest rupture speed in km/s, between which it is varied evenly.
        cov: The coefficient of variation of NG, which is lognormal. By default it is that of its regression.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The spread of PGA, PGV and the response spectrum on the bedrock outcrop, and each cause's share of it.
    """
    if speeds[0] > speeds[1]:
        raise InputError("The slowest rupture speed, {speeds:g} km/s, is above the fastest.", speeds=speeds[0])
    cov = rupture.coefficients.ng_cov if cov is None else cov
    first, *others = sorted(rupture.faults, key=lambda fault: fault.delay)
    middles = np.linspace(*speeds, 2 * _SPEEDS + 1)[1::2]
    starts = list(zip(*first.centres(_STARTS), strict=True))
    cases = list(product(starts, middles))
    logs = np.empty((len(cases), _QUANTITIES))
    for row, (start, speed) in enumerate(tracked(cases, progress)):
        varied = replace(rupture, faults=(replace(first, start=start), *others), rupture_speed=speed)
        logs[row] = _log_medians(varied.at(site))
    # NG only scales the motion, so its part needs no simulation: each case is taken at 50 of its quantiles.
    sigma = log_sigma(cov)
    log_factors = sigma * ndtri(np.linspace(0, 1, 101)[1::2])
    samples = np.exp(logs + log_factors[:, None, None]).reshape(-1, _QUANTITIES)
    shares = _shares(logs.reshape(len(starts), _SPEEDS, _QUANTITIES), sigma)
    return Uncertainty(_PERIODS, Spread.of(samples), shares, speeds, cov, rupture.at(site).cautions)


def _log_medians(spectrum: FiniteFault) -> Array:
    """ln of one case's median PGA, PGV and PSA."""
    motions = spectrum.simulate(_MOTIONS, dt=0.02, at_rest=False)
    logs = np.empty(_QUANTITIES)
    logs[PGA] = np.log(spectrum.median_pga())
    logs[PGV] = np.log(spectrum.median_pgv())
    logs[PSA] = np.log(response_spread(motions, periods=_PERIODS).values).mean(axis=0)
    return logs


def _shares(logs: Array, sigma: float) -> dict[str, Array]:
    """Each cause's share of the variance, from `logs` of shape (starts, speeds, quantities) and the σ of ln NG."""
    by_ng = np.full(_QUANTITIES, sigma**2)
    by_start = logs.mean(axis=1).var(axis=0)
    by_speed = logs.mean(axis=0).var(axis=0)
    together = logs.var(axis=(0, 1)) - by_start - by_speed
    variances = np.array([by_ng, by_start, by_speed, together])
    shares = np.maximum(variances, 0) / np.maximum(variances.sum(axis=0), 1e-30)
    return dict(zip(CAUSES, shares, strict=True))
