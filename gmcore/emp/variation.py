"""What the 1984 paper left undone: the spread from uncertain NG, rupture start and rupture speed."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import pandas as pd
from scipy.special import ndtri

from gmcore.attenuation.laws.law import log_sigma
from gmcore.emp.finite import Rupture
from gmcore.errors import Array, InputError
from gmcore.geo import Point
from gmcore.progress import Progress, tracked
from gmcore.signal.sets import Spread, response_spread

_PERIODS = np.geomspace(0.1, 7, 25)
_STARTS = (5, 3)  # along, down
_SPEEDS = 3
_MOTIONS = 4
CAUSES = ("NG", "Rupture start", "Rupture speed", "Start and speed together")


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The `spread` of median PGA, PGV and then PSA at `periods`, and the `shares` of its variance in log, by cause."""

    periods: Array
    spread: Spread
    shares: dict[str, Array]
    speeds: tuple[float, float]
    cov: float

    def table(self) -> pd.DataFrame:
        names = ["PGA (gal)", "PGV (cm/s)", *(f"PSA at {period:.2g} s (gal)" for period in self.periods)]
        columns = {"Quantity": names, "16%": self.spread.low, "Median": self.spread.median, "84%": self.spread.high}
        return pd.DataFrame(columns | {f"{cause} (%)": 100 * share for cause, share in self.shares.items()})


def uncertainty(
    rupture: Rupture,
    site: Point,
    speeds: tuple[float, float] = (2.4, 3.6),
    cov: float | None = None,
    progress: Progress | None = None,
) -> Uncertainty:
    """Vary NG lognormally by `cov` (by default its regression's), the first segment's start over all of it, and the
    rupture speed evenly between `speeds` in km/s. Every case has the same random phases, so they add no spread.
    """
    if speeds[0] > speeds[1]:
        raise InputError(f"The slowest rupture speed, {speeds[0]:g} km/s, is above the fastest.")
    cov = rupture.coefficients.ng_cov if cov is None else cov
    first, *others = sorted(rupture.faults, key=lambda fault: fault.delay)
    middles = np.linspace(*speeds, 2 * _SPEEDS + 1)[1::2]
    logs = []
    for start, speed in tracked(list(product(zip(*first.centres(_STARTS), strict=True), middles)), progress):
        spectrum = replace(rupture, faults=(replace(first, start=start), *others), rupture_speed=speed).at(site)
        psa = response_spread(spectrum.simulate(_MOTIONS, dt=0.02, at_rest=False), periods=_PERIODS).values
        logs.append([*np.log([spectrum.median_pga(), spectrum.median_pgv()]), *np.log(psa).mean(axis=0)])
    grid = np.reshape(logs, (-1, _SPEEDS, _PERIODS.size + 2))
    # NG only scales the motion, so its part needs no simulation.
    sigma = log_sigma(cov)
    by_start, by_speed = grid.mean(axis=1).var(axis=0), grid.mean(axis=0).var(axis=0)
    parts = np.array(
        [np.full(by_start.size, sigma**2), by_start, by_speed, grid.var(axis=(0, 1)) - by_start - by_speed]
    )
    samples = np.exp(np.array(logs) + sigma * ndtri(np.linspace(0, 1, 101)[1::2])[:, None, None])
    shares = dict(zip(CAUSES, np.maximum(parts, 0) / np.maximum(parts.sum(axis=0), 1e-30), strict=True))
    return Uncertainty(_PERIODS, Spread.of(samples.reshape(-1, by_start.size)), shares, speeds, cov)
