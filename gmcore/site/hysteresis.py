"""A soil's stress from its history of strain, for many cells and motions at once.

Springs in parallel, each of which yields at its own strain, follow the soil's curve and give Masing's loops. Those are
too fat, so they are blended with the secant until they have the soil's damping. Four relaxing elements add the damping
at small strain, nearly the same at all frequencies.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy.optimize import nnls

from gmcore.errors import Array
from gmcore.site.profile import Layer
from gmcore.site.soil import Soil, small_strain_damping

YIELDS = np.geomspace(3e-6, 0.1, 40)
_TABLE = np.geomspace(3e-6, 3, 4096)  # the largest strains so far, at which the blend is known
_PER_LOG = 1 / np.log(_TABLE[1] / _TABLE[0])
_FIRST_PLACE = 0.5 - np.log(_TABLE[0]) * _PER_LOG  # the half rounds to the nearest
_RELAXING = np.array([0.2, 1, 5, 25])  # Hz
_FITTED = np.geomspace(0.3, 20, 40)  # Hz


@lru_cache(maxsize=256)
def _springs(soil: Soil) -> tuple[Array, Array, Array]:
    """The springs' stiffnesses over Gmax; and for each strain of the table, their share and the secant's stiffness."""
    slopes = np.diff(YIELDS * soil.at(YIELDS)[0]) / np.diff(YIELDS)
    stiffness = -np.diff(np.maximum(np.minimum.accumulate([1.0, *slopes, 0.0]), 0))
    secant = np.minimum(_TABLE[:, None], YIELDS) @ stiffness / _TABLE
    masing = 2 / np.pi * np.maximum(_TABLE[:, None] - YIELDS, 0) @ (stiffness * YIELDS) / (secant * _TABLE**2)
    wanted = soil.at(_TABLE)[1] - small_strain_damping(soil)
    share = np.clip(np.divide(wanted, masing, out=np.ones(_TABLE.size), where=masing > 0), 0, 1)
    return stiffness, share, (1 - share) * secant


def _relaxed(frequencies: Array | float) -> Array:
    """What each element adds to the complex modulus."""
    lines = 1j * np.atleast_1d(frequencies)[:, None]
    return np.asarray(lines / (_RELAXING + lines))


@lru_cache(maxsize=256)
def _elements(soil: Soil) -> Array:
    """The elements' stiffnesses over Gmax, fitted to the soil's damping at small strain."""
    damping = np.broadcast_to(soil.at(0.0, _FITTED)[1], _FITTED.shape)[:, None]
    if not damping.any():
        return np.zeros(_RELAXING.size)
    parts = _relaxed(_FITTED)
    return np.asarray(nnls(parts.imag / (2 * damping) - parts.real, np.ones(_FITTED.size))[0])


def moduli(cells: Sequence[Layer]) -> tuple[Array, Array]:
    """Each cell's relaxed and unrelaxed modulus in kPa, such that it has Gmax at twice the column's own frequency."""
    elements = np.array([_elements(cell.soil) for cell in cells])
    at = 1 / (2 * sum(cell.thickness / cell.vs for cell in cells))
    relaxed = np.array([cell.density * cell.vs**2 for cell in cells]) / (1 + elements @ _relaxed(at)[0].real)
    return relaxed, relaxed * (1 + elements.sum(axis=1))


class Hysteresis:
    """The state of each cell under each motion. Arrays are (cells, motions), with any further axis before those.

    `pore_pressure` is each one's ratio ru, which stays 0 here.
    """

    def __init__(self, cells: Sequence[Layer], motions: int, step: float) -> None:
        shape, self.step = (len(cells), motions), step
        stiffness, self._shares, self._secants = map(
            np.array, zip(*(_springs(cell.soil) for cell in cells), strict=True)
        )
        self._stiffness = np.repeat(stiffness.T[..., None], motions, axis=2).astype(np.float32)
        self._highest = np.broadcast_to(YIELDS[:, None, None], self._stiffness.shape).astype(np.float32)
        self._lowest, self._stretch = -self._highest, np.zeros_like(self._stiffness)
        half = np.pi * _RELAXING[:, None, None] * step  # the trapezoidal rule
        self._decay = (1 - half) / (1 + half)
        self._gain = np.array([_elements(cell.soil) for cell in cells]).T[..., None] / (1 + half)
        self._memory = np.zeros((_RELAXING.size, *shape))
        self._modulus, self._rows = moduli(cells)[0][:, None], _TABLE.size * np.arange(len(cells))[:, None]
        self.strain, self.largest, self._before, self.pore_pressure = np.zeros((4, *shape))
        self._share, self._secant = np.ones(shape), np.zeros(shape)

    def stress(self, change: Array) -> Array:
        """Advance the strain by one step's `change`, and give the stress in kPa."""
        self.strain += change
        elastic = self._elastic(change)
        self._memory *= self._decay
        self._memory += self._gain * (elastic - self._before)
        self._before = elastic
        return np.asarray(self._modulus * (elastic + self._memory.sum(axis=0)))

    def _elastic(self, change: Array) -> Array:
        """The stress over the modulus, before the damping at small strain."""
        size = np.abs(self.strain)
        if (size > self.largest).any():
            self._look_up(np.maximum(self.largest, size, out=self.largest))
        return np.asarray(self._share * self._stretched(change) + self._secant * self.strain)

    def _look_up(self, strain: Array) -> None:
        """Take the springs' share and the secant's stiffness at a largest strain."""
        place = np.log(np.minimum(np.maximum(strain, _TABLE[0]), _TABLE[-1]))
        index = (place * _PER_LOG + _FIRST_PLACE).astype(int) + self._rows
        self._share, self._secant = self._shares.take(index), self._secants.take(index)

    def _stretched(self, change: Array) -> Array:
        """Stretch the springs, each within its limits, and give their force."""
        stretch = self._stretch
        stretch += change.astype(np.float32)
        np.minimum(stretch, self._highest, out=stretch)
        np.maximum(stretch, self._lowest, out=stretch)
        return np.asarray(np.einsum("jcm,jcm->cm", self._stiffness, stretch))
