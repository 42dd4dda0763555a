"""Median peaks around a fault, from the spectrum alone, without simulation."""

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from gmcore.cautions import ranked
from gmcore.emp.coefficients import HIGHEST, LOWEST, PAPER_STEP, Pulses
from gmcore.emp.crossings import median_peak, moment_weights
from gmcore.emp.finite import Rupture
from gmcore.errors import Array, InputError, whole
from gmcore.geo import Region, surface_distance
from gmcore.language import message
from gmcore.maps.files import map_table
from gmcore.maps.layer import PEAK_SCALES, Layer
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.threads import one_thread

if TYPE_CHECKING:
    import pandas as pd

MAX_WORK = 20_000_000  # sites × cells
_NODES = 7  # the spectrum is smooth in log f, so Gauss's rule needs few frequencies
_TIMING_NODE = _NODES - 2  # the frequency, the second highest, whose pulses say when a site shakes
_TIMES = 40
_TITLES = {"PGA": message("Median PGA (gal)"), "PGV": message("Median PGV (cm/s)")}
_WORK_AT_ONCE = 20_000  # sites × cells


@public
@dataclass(frozen=True, eq=False, repr=False)
class PeakMap(Result):
    """Median peaks on the bedrock outcrop, on a mesh around a fault.

    Attributes:
        region: The mapped box.
        lats: The latitude of each row, in degrees north.
        lons: The longitude of each column, in degrees east.
        pga: Peak acceleration in gal, of shape (rows, columns).
        pgv: Peak velocity in cm/s, of the same shape.
        rupture: The earthquake.
    """

    region: Region
    lats: Array
    lons: Array
    pga: Array
    pgv: Array
    rupture: Rupture

    @property
    def cautions(self) -> tuple[str, ...]:
        """Those of the rupture and its coefficients, and one if the map reaches beyond the model's data."""
        start = self.rupture.epicentre
        distances = surface_distance(start.lat, start.lon, self.lats[:, None], self.lons)
        return ranked(self.rupture.cautions, self.rupture._range_cautions(distances))

    @property
    def layer(self) -> Layer:
        """The map of PGA as it is drawn and exported, with PGV beside it."""
        return replace(peak_layer(self, "PGA"), further={_TITLES["PGV"]: self.pgv}.copy)

    def table(self) -> "pd.DataFrame":
        """A row for each cell, as `gm.attenuation.map_table` gives it."""
        return map_table(self)

    def _headline(self) -> str:
        return f"PGA {span(self.pga, 'gal')}, PGV {span(self.pgv, 'cm/s')} in {self.lats.size} × {self.lons.size} cells"


def peak_layer(peaks: PeakMap, quantity: str) -> Layer:
    """That of "PGA" or of "PGV"."""
    values, title, scale = {"PGA": peaks.pga, "PGV": peaks.pgv}[quantity], _TITLES[quantity], PEAK_SCALES[quantity]
    return Layer(peaks.region, peaks.lats, peaks.lons, values, title, scale, "bedrock", peaks.cautions)


@public
@one_thread()
def peak_map(rupture: Rupture, region: Region | None = None, cells: int = 60) -> PeakMap:
    """Map EMP-IIB's median peaks from the rate of level crossings, without simulating.

    Args:
        rupture: The earthquake.
        region: The box to map. By default it reaches 100 km around the fault.
        cells: The number of rows of the mesh, and of its columns.

    Returns:
        Median PGA in gal and PGV in cm/s at each site.
    """
    count = rupture.cells.times.size
    if whole("The number of cells", cells, 2, 1000) ** 2 * count > MAX_WORK:
        raise InputError(
            "{cells} × {cells} sites and {count} {count:cell|cells} of fault pass the limit of {max_work:,} sites × "
            "cells.",
            cells=cells,
            count=count,
            max_work=MAX_WORK,
        )
    region = region or Region.around([corner for fault in rupture.faults for corner in fault.outline], 100)
    lats, lons = region.cells(cells, cells)
    nodes, shares = np.polynomial.legendre.leggauss(_NODES)
    low, high = np.log([LOWEST - PAPER_STEP / 2, HIGHEST + PAPER_STEP / 2])
    frequencies = np.exp((low + high + (high - low) * nodes) / 2)
    weights = moment_weights(frequencies, frequencies * shares * (high - low) / 2).astype(np.float32)
    sites = np.array([np.repeat(lats, cells), np.tile(lons, cells)])
    parts = np.array_split(sites, 1 + cells**2 * count // _WORK_AT_ONCE, axis=1)
    peaks = [_peaks(rupture.pulses(part_lats, part_lons, frequencies), weights) for part_lats, part_lons in parts]
    pgv, pga = np.concatenate(peaks).T
    return PeakMap(region, lats, lons, pga.reshape(cells, cells), pgv.reshape(cells, cells), rupture)


def _peaks(pulses: Pulses, weights: Array) -> Array:
    """(PGV, PGA) at each site, from pulses of shape (sites, cells, frequencies)."""
    # Each site's own stretch of time: where its strong cells arrive, and the decay after them.
    strength = pulses.alpha[..., _TIMING_NODE]
    strong = strength > 0.03 * strength.max(axis=1, keepdims=True)
    begin = np.where(strong, pulses.ts[..., _TIMING_NODE], np.inf).min(axis=1)
    end = np.where(strong, (pulses.ts + 3 * pulses.tp)[..., _TIMING_NODE], -np.inf).max(axis=1)
    step = (end - begin) / _TIMES
    alpha = _sites_last(math.e * pulses.alpha)
    rate = _sites_last(step[:, None, None] / pulses.tp)
    onset = _sites_last((pulses.ts - begin[:, None, None]) / pulses.tp)
    root, u, decay = np.zeros((3, _TIMES, *alpha.shape[1:]), np.float32)
    times = np.arange(0.5, _TIMES, dtype=np.float32)[:, None, None]
    for cell in range(len(alpha)):
        # As in Pulses.amplitude, but in place, and with the sign of u turned to save a pass.
        np.multiply(times, rate[cell], out=u)
        np.subtract(onset[cell], u, out=u)
        u.clip(-30, 0, out=u)  # clear of the slow subnormal numbers
        u *= np.exp(u, out=decay)
        u *= alpha[cell]
        root -= u
    moments = np.ascontiguousarray((weights @ root**2).transpose(2, 1, 0))
    # The moments are the variances of velocity, of acceleration and of its rate: each is the rate of the one before.
    variances, rate_variances = moments[:, :-1], moments[:, 1:]
    return median_peak(variances, rate_variances, step[:, None].astype(np.float32))


def _sites_last(values: Array) -> Array:
    """In single precision with the sites last, so that every operation runs along a long, contiguous row."""
    return np.ascontiguousarray(values.transpose(1, 2, 0), np.float32)
