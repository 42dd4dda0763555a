"""Vertical SH waves in linear layers, at all frequencies at once.

In a layer, u = E·exp(ikz) + F·exp(−ikz) with z downward, E rising and F sinking. Going down, E grows without
bound in damped soil, so the recursion carries E and F with the travel from the surface, exp(iωτ), divided
out. That factor is put back only between the two depths asked about.
"""

from collections import defaultdict
from dataclasses import dataclass
from math import isqrt

import numpy as np

from gmcore.errors import Array
from gmcore.site.profile import Profile
from gmcore.site.soil import Linear, Soil

# G*/G as each program has it, by its formula.
SHAKE = "1 + 2ih"
SHAKE91 = "1 - 2h² + 2ih√(1 - h²)"
PYSTRATA = "√(1 - 4h²) + 2ih"
MODULI = {
    SHAKE: lambda h: 1 + 2j * h,
    SHAKE91: lambda h: 1 - 2 * h**2 + 2j * h * np.sqrt(1 - h**2),
    PYSTRATA: lambda h: np.sqrt(1 - 4 * h**2) + 2j * h,
}


@dataclass(frozen=True)
class Place:
    """The top of a `layer`, counted from 0, `within` the ground or as an outcrop."""

    layer: int
    within: bool

    @property
    def rows(self) -> slice:
        """The one row of a column's arrays that belongs to it."""
        return slice(self.layer, self.layer + 1)


class Column:
    """A profile as arrays, a row for each layer."""

    def __init__(self, profile: Profile, modulus: str) -> None:
        layers = profile.layers
        self.thickness = np.array([[layer.thickness] for layer in layers[:-1]]).reshape(-1, 1)
        self.vs = np.array([[layer.vs] for layer in layers], dtype=float)
        self.density = np.array([[layer.density] for layer in layers], dtype=float)
        self.nonlinear = np.flatnonzero([not isinstance(layer.soil, Linear) for layer in layers[:-1]])
        self._modulus = MODULI[modulus]
        self._rows: dict[Soil, list[int]] = defaultdict(list)
        for row, layer in enumerate(layers):
            self._rows[layer.soil].append(row)

    def properties(self, strains: Array, frequencies: Array | float = 1.0) -> tuple[Array, Array]:
        """G/Gmax and damping at `strains` (layers, 1 or frequencies). They have one column where that will do."""
        width = strains.shape[1]
        if any(soil.exponent for soil in self._rows):  # then damping depends on frequency
            width = max(width, np.size(frequencies))
        modulus, damping = np.empty(strains.shape), np.empty((len(strains), width))
        for soil, rows in self._rows.items():
            modulus[rows], damping[rows] = soil.at(strains[rows], frequencies)
        return modulus, damping

    def speeds(self, strains: Array, frequencies: Array) -> Array:
        """The complex shear-wave speeds."""
        modulus, damping = self.properties(strains, frequencies)
        ratio = self._modulus(damping)  # type: ignore[no-untyped-call]
        # The square root in real arithmetic, which is several times as quick.
        real = np.sqrt((np.sqrt(ratio.real**2 + ratio.imag**2) + ratio.real) / 2)
        return np.asarray(self.vs * np.sqrt(modulus) * (real + 1j * (ratio.imag / (2 * real))))


@dataclass(frozen=True)
class Lines:
    """Frequencies in Hz, and the precision to work in. `even` ones are 0, 1, 2, ... times a step."""

    frequencies: Array
    dtype: type = np.complex128
    even: bool = False

    def delays(self, times: Array) -> Array:
        """exp(−iωτ) for complex travel times τ: (rows, frequencies)."""
        size = self.frequencies.size
        if not self.even or times.shape[1] > 1 or size < 64:
            return self._exp(times * self.frequencies)
        # On even lines, exp(a + b) = exp(a)·exp(b) needs only 2√n exponentials a row.
        width = isqrt(size) + 1
        both = self._exp(times * np.concatenate([self.frequencies[:width], self.frequencies[::width]]))
        fine, coarse = both[:, :width], both[:, width:]
        products = coarse[:, :, None] * fine[:, None, :]
        return np.asarray(products.reshape(len(times), coarse.shape[1] * width)[:, :size])

    def _exp(self, turns: Array) -> Array:
        result: Array = np.empty(turns.shape, self.dtype)
        angle = (-2 * np.pi * turns.real).astype(result.real.dtype)
        size = np.exp(np.maximum(2 * np.pi * turns.imag, -30).astype(angle.dtype))  # clear of subnormal numbers
        result.real, result.imag = size * np.cos(angle), size * np.sin(angle)
        return result


class Waves:
    """The waves in a column at given strains, for a unit motion at `source`."""

    def __init__(self, column: Column, strains: Array, lines: Lines, source: Place) -> None:
        self._lines, self._speeds = lines, column.speeds(strains, lines.frequencies)
        self._crossing = column.thickness / self._speeds[:-1]
        from_surface = np.concatenate([np.zeros_like(self._speeds[:1]), np.cumsum(self._crossing, axis=0)])
        self._travel = from_surface[source.layer] - from_surface
        impedance = column.density * self._speeds
        contrast: Array = ((1 - impedance[:-1] / impedance[1:]) / 2).astype(lines.dtype)
        through = lines.delays(self._crossing)
        self._rising: Array = np.ones((len(self._speeds), lines.frequencies.size), lines.dtype)
        self._sinking, self._middle = np.ones_like(self._rising), np.empty_like(through)
        for m, (delay, share) in enumerate(zip(through, contrast, strict=True)):
            rising, sinking = self._rising[m], self._sinking[m] * delay
            np.subtract(rising, sinking, out=self._middle[m])
            sinking *= delay
            exchange = rising - sinking
            exchange *= share
            np.subtract(rising, exchange, out=self._rising[m + 1])
            np.add(sinking, exchange, out=self._sinking[m + 1])
        self._scale = 1 / self._sum(source.rows, source.within)

    def _sum(self, rows: slice, within: bool) -> Array:
        """E + F within the ground, and 2E at an outcrop."""
        other = self._sinking if within else self._rising
        return np.asarray(self._rising[rows] + other[rows])

    def motion(self, place: Place) -> Array:
        """The transfer function to the top of a layer."""
        return np.asarray(self.motions(place.rows, place.within)[0])

    def motions(self, rows: slice = slice(None), within: bool = True) -> Array:
        """The transfer functions to the tops of several layers, a row for each."""
        return np.asarray(self._sum(rows, within) * self._lines.delays(self._travel[rows]) * self._scale)

    def strains(self, rows: Array, acceleration: Array) -> Array:
        """The spectra of strain at the middle of layers, for the source's spectrum of acceleration in m/s²."""
        omega = 2 * np.pi * self._lines.frequencies
        velocity = -1j * acceleration * np.divide(1, omega, out=np.zeros_like(omega), where=omega > 0)
        strains = self._middle[rows]
        strains *= self._lines.delays(self._travel[rows] - self._crossing[rows] / 2)
        strains *= (self._scale * velocity).astype(strains.dtype)
        strains *= (1 / self._speeds[rows]).astype(strains.dtype)
        return np.asarray(strains)
