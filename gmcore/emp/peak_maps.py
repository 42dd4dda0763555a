"""Median peaks around a fault, from the spectrum alone, without simulation."""

import math
from dataclasses import dataclass

import numpy as np

from gmcore.emp.coefficients import HIGHEST, LOWEST, PAPER_STEP, Pulses
from gmcore.emp.crossings import median_peak, moment_weights
from gmcore.emp.finite import Rupture
from gmcore.errors import Array, InputError, whole
from gmcore.geo import Region
from gmcore.threads import one_thread

MAX_WORK = 20_000_000  # sites × cells
_NODES = 7  # the spectrum is smooth in log f, so Gauss's rule needs few frequencies
_TIMES = 40


@dataclass(frozen=True, eq=False)
class PeakMap:
    """Median `pga` (gal) and `pgv` (cm/s) on the bedrock outcrop: rows by `lats`, columns by `lons`."""

    region: Region
    lats: Array
    lons: Array
    pga: Array
    pgv: Array
    rupture: Rupture


@one_thread()
def peak_map(rupture: Rupture, region: Region | None = None, cells: int = 60) -> PeakMap:
    """The peaks on a mesh of `cells` × `cells` sites over `region`: by default, to 100 km around the fault."""
    count = rupture.cells.times.size
    if whole("The number of cells", cells, 2, 1000) ** 2 * count > MAX_WORK:
        raise InputError(
            f"{cells} × {cells} sites and {count} cells of fault pass the limit of {MAX_WORK:,} sites × cells."
        )
    region = region or Region.around([corner for fault in rupture.faults for corner in fault.outline], 100)
    lats, lons = region.cells(cells, cells)
    nodes, shares = np.polynomial.legendre.leggauss(_NODES)
    low, high = np.log([LOWEST - PAPER_STEP / 2, HIGHEST + PAPER_STEP / 2])
    frequencies = np.exp((low + high + (high - low) * nodes) / 2)
    weights = moment_weights(frequencies, frequencies * shares * (high - low) / 2).astype(np.float32)
    sites = np.array_split(
        np.array([np.repeat(lats, cells), np.tile(lons, cells)]), 1 + cells**2 * count // 20_000, axis=1
    )
    pgv, pga = np.concatenate([_peaks(rupture.pulses(part[0], part[1], frequencies), weights) for part in sites]).T
    return PeakMap(region, lats, lons, pga.reshape(cells, cells), pgv.reshape(cells, cells), rupture)


def _peaks(pulses: Pulses, weights: Array) -> Array:
    """(PGV, PGA) at each site, from pulses of shape (sites, cells, frequencies)."""
    # Each site's own stretch of time: where its strong cells arrive, and the decay after them.
    strength = pulses.alpha[..., -2]
    strong = strength > 0.03 * strength.max(axis=1, keepdims=True)
    begin = np.where(strong, pulses.ts[..., -2], np.inf).min(axis=1)
    end = np.where(strong, (pulses.ts + 3 * pulses.tp)[..., -2], -np.inf).max(axis=1)
    step = (end - begin) / _TIMES
    # Sites last, so that every operation runs along a long, contiguous row.
    alpha, rate, onset = (
        np.ascontiguousarray(values.transpose(1, 2, 0), np.float32)
        for values in (
            math.e * pulses.alpha,
            step[:, None, None] / pulses.tp,
            (pulses.ts - begin[:, None, None]) / pulses.tp,
        )
    )
    root, u, decay = np.zeros((3, _TIMES, *alpha.shape[1:]), np.float32)
    times = np.arange(0.5, _TIMES, dtype=np.float32)[:, None, None]
    for cell in range(len(alpha)):
        np.subtract(onset[cell], np.multiply(times, rate[cell], out=u), out=u)
        u.clip(-30, 0, out=u)  # clear of the slow subnormal numbers
        u *= np.exp(u, out=decay)
        u *= alpha[cell]
        root -= u
    moments = np.ascontiguousarray((weights @ root**2).transpose(2, 1, 0))
    return median_peak(moments[:, :2], moments[:, 1:], step[:, None].astype(np.float32))
