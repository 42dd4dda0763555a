"""A source's patches cut into cells, and the lift that fills the sag of their sum. Lengths are in km."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np

from gmcore.errors import Array, LimitError, number
from gmcore.fault import Fault
from gmcore.language import message
from gmcore.recipe.scaling import KM, MPA, Medium
from gmcore.recipe.source import Patch, Source

MAX_CELLS = 20_000
COHERENT_TO = 3.0  # Hz
_DIRECTIONS, _LOWEST, _A_DECADE = 64, 0.0002, 20
_AT_ONCE = 1 << 17  # values, which stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Cells:
    """Those of one patch: their middles `along` and `down`, and their sides `length` and `width`."""

    patch: Patch
    fault: Fault
    medium: Medium
    along: Array
    down: Array
    length: Array
    width: Array

    @cached_property
    def shares(self) -> Array:
        return np.asarray(self.length * self.width / (self.length @ self.width))

    @cached_property
    def front(self) -> tuple[Array, Array, Array]:
        """When the rupture reaches each in s, and how that changes along strike and down dip in s/km."""
        x, y, slowness = (
            self.along - self.fault.start[0],
            self.down - self.fault.start[1],
            KM / self.medium.rupture_speed,
        )
        far = np.maximum(np.hypot(x, y), 1e-9)
        return self.fault.delay + far * slowness, x / far * slowness, y / far * slowness

    @property
    def corner(self) -> float:
        """The patch's corner frequency in Hz."""
        level = 4 * self.medium.speed**2 * self.patch.stress * MPA * math.sqrt(math.pi * self.patch.area) * KM
        return math.sqrt(level / self.patch.moment) / (2 * math.pi)

    @property
    def highest(self) -> float:
        """The frequency above which none of its motion is coherent."""
        return min(COHERENT_TO, 8 * self.corner)

    def spectrum(self, frequencies: Array) -> Array:
        """Its ω² spectrum, over its moment."""
        return np.asarray(1 / (1 + (frequencies / self.corner) ** 2))

    def chunks(self, values: int) -> list[slice]:
        """Runs of cells, for work that has so many values for each."""
        step = max(_AT_ONCE // max(values, 1), 1)
        return [slice(k, k + step) for k in range(0, self.along.size, step)]

    def phasors(self, part: slice, frequencies: Array, path: Array, ahead: Array, below: Array) -> tuple[Array, Array]:
        """The size and the angle of Ej, for some cells on the last axis but one, and the frequencies on the last.

        Their waves take `path` s to the site, and leave with the slownesses `ahead` along strike and `below` down dip.
        """
        reached, per_length, per_width = (each[part] for each in self.front)
        lines = frequencies.astype(np.float32)
        size = self.shares[part, None].astype(np.float32)
        for spread in ((per_length - ahead) * self.length[part], (per_width - below) * self.width[part]):
            angle = np.abs(np.pi * spread[..., None]).astype(np.float32) * lines + np.float32(1e-12)
            size = size * (np.sin(angle) / angle)
        return size, (-2 * np.pi * (reached + path)[..., None]).astype(np.float32) * lines

    @cached_property
    def _mean_power(self) -> tuple[Array, Array]:
        """Frequencies, and at each the mean of |ΣEj|² over directions that are spread evenly over a hemisphere."""
        decades = math.log10(max(self.highest / _LOWEST, 2))
        lines = _LOWEST * 10 ** (np.arange(math.ceil(decades * _A_DECADE) + 1) / _A_DECADE)
        k = np.arange(_DIRECTIONS)[:, None]
        in_plane = np.sqrt(1 - ((k + 0.5) / _DIRECTIONS) ** 2) * KM / self.medium.speed
        ahead, below = (in_plane * turn(k * math.pi * (3 - math.sqrt(5))) for turn in (np.cos, np.sin))
        total = np.zeros((_DIRECTIONS, lines.size), complex)
        for part in self.chunks(total.size):
            size, angle = self.phasors(part, lines, -ahead * self.along[part] - below * self.down[part], ahead, below)
            total += (size * np.cos(angle)).sum(axis=1) + 1j * (size * np.sin(angle)).sum(axis=1)
        return lines, (np.abs(total) ** 2).mean(axis=0)

    def slip_filter(self, frequencies: Array, lift: bool) -> Array:
        """K·h, where h is Irikura's filter of 1997 for small cells. With the `lift`, K brings the sum up to ω²."""
        z = 1 + 2j * np.pi * frequencies * self.patch.rise_time
        h = (1 - np.exp(-z)) / (z * (1 - 1 / math.e))
        if not lift:
            return np.asarray(h)
        lines, power = self._mean_power
        logs = np.log(np.maximum(frequencies, _LOWEST))
        return np.asarray(np.interp(logs, np.log(lines), self.spectrum(lines) / np.sqrt(power)) * h / np.abs(h))


def _steps(edges: list[float], cell: float) -> tuple[Array, Array]:
    """The middles and the sizes of even cells between each two edges."""
    spans = [(low, high) for low, high in pairwise(sorted(edges)) if high - low > 1e-9]
    cuts = [np.linspace(low, high, math.ceil((high - low) / cell - 1e-9) + 1) for low, high in spans]
    return np.concatenate([(each[1:] + each[:-1]) / 2 for each in cuts]), np.concatenate(list(map(np.diff, cuts)))


@lru_cache(maxsize=8)
def cut(source: Source, cell: float | None) -> tuple[Cells, ...]:
    """Each segment along its asperities' edges, and then evenly. They are kept, since no site enters the lift."""
    size = (
        math.sqrt(source._area) / 20
        if cell is None
        else number("The cell", cell, 0.001, hint=message("Give it in km."))
    )
    if (
        count := sum(math.ceil(each.length / size) * math.ceil(each.width / size) for each in source.faults)
    ) > MAX_CELLS:
        raise LimitError(
            "Cells of {size:g} km make {count:,}, past the limit of {most:,}. Take larger ones.",
            size=size,
            count=count,
            most=MAX_CELLS,
        )
    found = []
    for fault, patches in zip(source.faults, source._patches, strict=True):
        along, length = _steps([end for patch in patches for end in patch.along], size)
        down, width = _steps([end for patch in patches for end in patch.down], size)
        x, y, dx, dy = (each.ravel() for each in (*np.meshgrid(along, down), *np.meshgrid(length, width)))
        is_free = np.ones(x.size, bool)
        for patch in patches:  # the background comes last, and takes what is left
            own = is_free & (patch.along[0] < x) & (x < patch.along[1]) & (patch.down[0] < y) & (y < patch.down[1])
            found.append(Cells(patch, fault, source._medium, x[own], y[own], dx[own], dy[own]))
            is_free &= ~own
    return tuple(found)
