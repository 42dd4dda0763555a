"""Undrained soil: the pore pressure that cycles of stress and strain raise, and the soil's stress under that.

The model is gmcore's own, and docs/soft-ground.md gives its equations. Its constants were chosen on the Wildlife
array's record of 1987 and on four runs of PM4Sand.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.errors import Array
from gmcore.site.hysteresis import YIELDS, Hysteresis
from gmcore.site.profile import Layer, Profile

LIQUEFIED = 0.95  # the ratio ru from which a cell has liquefied
HARDENING = 10.0  # all soil gains its strength again over a strain of one over this
_LEAST_STRENGTH = 0.03  # as a share of the soil's own
_HALF_CYCLES = 40  # in which the resistance liquefies the soil
_DILATING_STRAIN, _DAMAGING_STRAIN = 0.01, 0.1
_STIFFEST_DILATION = 0.5  # of the modulus. Only runaway strains reach it, and it keeps their steps stable


@dataclass(frozen=True, eq=False)
class Resistances:
    """For each cell in kPa: its `strength` τf, and the `cyclic` stress C·σ′ that liquefies it in 20 cycles.

    Rock has a strength of 0, and a cell that generates no pore pressure has an infinite cyclic one.
    """

    strength: Array
    cyclic: Array

    @property
    def generates(self) -> Array:
        return np.asarray(np.isfinite(self.cyclic))


def liquefied_spans(mesh: Profile, ratios: Array) -> list[tuple[float, float]]:
    """The top and the bottom in m of each stretch of cells that have liquefied."""
    edges = np.round(mesh.tops[np.flatnonzero(np.diff(ratios >= LIQUEFIED, prepend=False, append=False))], 2).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


class Undrained(Hysteresis):
    """Pore pressure rises only under the first `undrained` of the motions. The others are in total stress."""

    def __init__(self, cells: Sequence[Layer], motions: int, step: float, soil: Resistances, undrained: int) -> None:
        super().__init__(cells, motions, step)
        generating = np.flatnonzero(soil.generates)
        rows = slice(generating.min(), generating.max() + 1) if generating.size else slice(0)
        self._wet = rows, slice(undrained)
        cyclic = np.repeat((soil.cyclic[:, None] / self._modulus)[rows], undrained, axis=1)
        self._per_cyclic = 1 / cyclic
        self._dilation = np.where(np.isfinite(cyclic), cyclic / _DILATING_STRAIN, 0)
        self._most_dilated = _STIFFEST_DILATION / 2 / np.maximum(self._dilation, 1e-9)
        self._hardening = np.repeat(HARDENING * soil.strength[:, None] / self._modulus, motions, axis=1)
        self._yields = YIELDS[:, None, None].astype(np.float32)
        self._softening = np.ones_like(self.strain)
        self._ru, self._damage, self._start, self._most_stress, self._furthest = np.zeros((5, *cyclic.shape))
        self._strength, self._sign = np.ones((2, *cyclic.shape))

    def _elastic(self, change: Array) -> Array:
        wet, ru = self._wet, self._ru
        np.maximum(self.largest, np.abs(self.strain), out=self.largest)
        self._look_up(self.largest / self._softening)
        springs, hardening = self._stretched(change), self._hardening * self.strain
        loops = self._share * springs + self._secant * self.strain
        elastic = loops + hardening
        if ru.size:
            strain, narrow = self.strain[wet], loops[wet]
            dilation = self._dilation * strain * np.minimum(np.abs(strain), self._most_dilated)
            elastic[wet] = stress = (
                self._softening[wet] * (narrow + ru * (springs[wet] - narrow))
                + self._strength * hardening[wet]
                + ru * dilation
            )
            self._count_cycles(stress, strain)
        return np.asarray(elastic)

    def _count_cycles(self, stress: Array, strain: Array) -> None:
        """Add the damage of this half cycle's largest stress and furthest strain, as far as those have grown."""
        turned = stress * self._sign < 0
        if turned.any():
            self._sign[turned] *= -1
            self._start[turned] = strain[turned]
            self._most_stress[turned] = self._furthest[turned] = 0
        most = np.maximum(np.square(np.square(stress * self._per_cyclic)), self._most_stress)
        furthest = np.maximum(self._sign * (strain - self._start), self._furthest)
        self._damage += (most - self._most_stress) / _HALF_CYCLES
        self._damage += np.square(self._ru) * (furthest - self._furthest) / _DAMAGING_STRAIN
        self._most_stress, self._furthest = most, furthest
        self.pore_pressure[self._wet] = self._ru = 2 / np.pi * np.arcsin(np.minimum(self._damage, 1) ** (1 / 1.4))
        self._strength = np.maximum(1 - self._ru, _LEAST_STRENGTH)
        self._softening[self._wet] = softening = np.sqrt(self._strength)
        limits = self._yields * softening.astype(np.float32)
        self._highest[:, *self._wet] = limits
        np.negative(limits, out=self._lowest[:, *self._wet])
