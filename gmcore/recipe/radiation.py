"""What one patch sends to a site: a coherent wave at long periods, and two noises at short ones."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gmcore.attenuation.laws.tables import ramp
from gmcore.errors import Array
from gmcore.geo import Point, project
from gmcore.recipe.cells import COHERENT_TO, Cells
from gmcore.recipe.scaling import KM

_FLAT_FROM, _FLAT_TO = 1.0, 2.5  # s, of a cell's envelope: Satoh et al. (1994)
_ENVELOPE_STEP = 0.1  # s
_MEAN_SQUARE = 0.2  # of the pattern in each component, once it has faded


def _pattern_kept(frequencies: Array) -> Array:
    return ramp(frequencies, (1, COHERENT_TO), (1, 0))


@dataclass(frozen=True, eq=False)
class Rays:
    """From a patch's cells to a site. Vectors are toward north, east and up."""

    cells: Cells
    rake: float
    site: Point

    @cached_property
    def _axes(self) -> Array:
        """Along strike, down dip, and into the hanging wall."""
        strike, dip = np.radians([self.cells.fault.strike, self.cells.fault.dip])
        right, up = np.array([-np.sin(strike), np.cos(strike), 0]), np.array([0, 0, 1])
        along = np.array([np.cos(strike), np.sin(strike), 0])
        return np.array([along, right * np.cos(dip) - up * np.sin(dip), right * np.sin(dip) + up * np.cos(dip)])

    @cached_property
    def _ways(self) -> tuple[Array, Array]:
        """Each ray's length in km, and its direction. No cell counts as nearer than half its own size."""
        cells, corner = self.cells, self.cells.fault.corner
        east, north = project(corner, self.site.lat, self.site.lon)
        ways = np.array([north, east, corner.depth]) - np.column_stack([cells.along, cells.down]) @ self._axes[:2]
        lengths = np.maximum(np.linalg.norm(ways, axis=1), 1e-9)
        return np.maximum(lengths, np.sqrt(cells.length * cells.width) / 2), ways / lengths[:, None]

    @cached_property
    def arrivals(self) -> Array:
        return np.asarray(self.cells.front[0] + self._ways[0] * KM / self.cells.medium.speed)

    @property
    def _decay(self) -> Array:
        """The time in which each cell's envelope falls tenfold."""
        return np.asarray(0.457 * self._ways[0] ** 0.778)

    @property
    def end(self) -> float:
        """When the last envelope has fallen to 0.01."""
        return float((self.arrivals + _FLAT_TO + 2 * self._decay).max())

    @cached_property
    def _pattern(self) -> Array:
        """North and east of each cell's S wave, whose ray turns vertical beneath the site."""
        rays, rake, normal = self._ways[1], math.radians(self.rake), self._axes[2]
        slip = math.cos(rake) * self._axes[0] - math.sin(rake) * self._axes[1]
        q = np.outer(rays @ normal, slip) + np.outer(rays @ slip, normal)
        bearing = np.arctan2(rays[:, 1], rays[:, 0])
        radial = np.column_stack([np.cos(bearing), np.sin(bearing)])
        outward = (q[:, :2] * radial).sum(axis=1)
        turned = outward * rays[:, 2] - q[:, 2] * np.hypot(rays[:, 0], rays[:, 1])
        return np.asarray(q[:, :2] + (turned - outward)[:, None] * radial)

    def _spreading(self, frequencies: Array, part: slice = slice(None)) -> Array:
        """Gj in 1/m, a row for each cell."""
        metres = KM * self._ways[0][part, None]
        loss = np.pi * frequencies / (110 * np.maximum(frequencies, 1) ** 0.69 * self.cells.medium.speed)
        return np.asarray(np.exp(-loss * metres) / metres)

    def _coherence(self, frequencies: Array) -> Array:
        ends = math.log(2 * self.cells.corner), math.log(8 * self.cells.corner)
        return np.asarray(_pattern_kept(frequencies) * ramp(np.log(np.maximum(frequencies, 1e-9)), ends, (1, 0)))

    def coherent(self, frequencies: Array, begin: float, lift: bool) -> Array:
        """North and east, in N, for a record that begins at that time."""
        cells, found = self.cells, np.zeros((2, frequencies.size), complex)
        lines = frequencies[frequencies < cells.highest]
        lengths, rays = self._ways
        slowness = KM / cells.medium.speed
        for part in cells.chunks(lines.size):
            ahead, below = slowness * self._axes[:2] @ rays[part].T
            size, angle = cells.phasors(part, lines, slowness * lengths[part] - begin, ahead, below)
            size, pattern = size * self._spreading(lines, part), self._pattern[part].T
            found[:, : lines.size] += pattern @ (size * np.cos(angle)) + 1j * (pattern @ (size * np.sin(angle)))
        found[:, : lines.size] *= cells.patch.moment * self._coherence(lines) * cells.slip_filter(lines, lift)
        return found

    @cached_property
    def _weights(self) -> Array:
        weights = self.cells.shares * self._spreading(np.ones(1))[:, 0] ** 2
        return np.asarray(weights / weights.sum())

    def envelope(self, times: Array) -> Array:
        """That of the patch's noise, with a sum of squares of 1."""
        coarse = np.arange(self.arrivals.min(), times[-1] + _ENVELOPE_STEP, _ENVELOPE_STEP)
        power, fall = np.zeros(coarse.size), (-2 * math.log(10) / self._decay).astype(np.float32)
        for part in self.cells.chunks(coarse.size):
            since = (coarse - self.arrivals[part, None]).astype(np.float32)
            tail = np.exp(np.maximum(fall[part, None] * np.maximum(since - _FLAT_TO, 0), -40))
            power += self._weights[part] @ (np.square(np.square(np.clip(since, 0, _FLAT_FROM))) * tail)
        found = np.sqrt(np.interp(times, coarse, power))
        return np.asarray(found / np.linalg.norm(found))

    def random(self, frequencies: Array) -> tuple[Array, Array]:
        """The two axes of the noise, as columns of north and east; and its spectrum along each, in N."""
        cells, pattern = self.cells, self._pattern
        variances, axes = np.linalg.eigh(pattern.T @ (self._weights[:, None] * pattern))
        axes = axes * np.where(axes[0] < 0, -1, 1)  # so that a seed gives the same motion on any machine
        nodes = np.append(0, 10 ** np.linspace(-1.5, 1.75, 27))
        spreading = np.exp(np.interp(frequencies, nodes, np.log(cells.shares @ self._spreading(nodes) ** 2)) / 2)
        size = cells.patch.moment * cells.spectrum(frequencies) * np.sqrt(1 - self._coherence(frequencies) ** 2)
        kept = _pattern_kept(frequencies) ** 2
        return axes, size * spreading * np.sqrt(kept * np.maximum(variances, 0)[:, None] + _MEAN_SQUARE * (1 - kept))
