"""The unknowns of a fit, and their places in the vector that the least-squares steps work on.

The vector holds ln τ, ln κ, ln Vs, ln Vr, ln of the scale, and then each station's shift in s.
"""

from collections.abc import Mapping
from dataclasses import astuple, dataclass

import numpy as np

from gmcore.egf.synthesis import Source
from gmcore.errors import Array, InputError, one_of
from gmcore.language import message, term

SYMBOLS = {"rise_time": "τ", "kappa": "κ", "vs": "Vs", "vr": "Vr"}
LABELS = {"rise_time": "τ (s)", "kappa": "κ (–)", "vs": "Vs (km/s)", "vr": "Vr (km/s)"}
BOUNDS = {"rise_time": (0.05, 10.0), "kappa": (0.05, 20.0), "vs": (1.5, 8.0), "vr": (1.0, 8.0)}
MAX_SHIFT = 10.0  # s from where the envelopes agree
TINY = 1e-9  # stands in for 0, which has no logarithm
_SCALE_BOUNDS = (1e-3, 1e3)

RISE_TIME, KAPPA, VS, VR, SCALE, FIRST_SHIFT = range(6)
SOURCE = slice(RISE_TIME, VR + 1)
SPEEDS = slice(VS, VR + 1)
SHIFTS = slice(FIRST_SHIFT, None)


@dataclass(frozen=True)
class Unknowns:
    """A source, the factor on its synthesis, and each station's shift in s."""

    source: Source
    scale: float
    shifts: tuple[float, ...]

    @classmethod
    def from_vector(cls, x: Array) -> "Unknowns":
        source = Source(*np.exp(x[SOURCE]).tolist())
        return cls(source, float(np.exp(x[SCALE])), tuple(x[SHIFTS].tolist()))

    def to_vector(self) -> Array:
        logarithms = np.log([*astuple(self.source), self.scale])
        return np.array([*logarithms, *self.shifts])

    def by_name(self) -> dict[str, float]:
        """Each value under its name, in the vector's order."""
        values = {name: getattr(self.source, name) for name in LABELS}
        values["scale"] = self.scale
        for station, shift in enumerate(self.shifts, 1):
            values[message("shift {station} (s)", station=station)] = shift
        return values


def symbol(name: str) -> str:
    """An unknown's label without its unit."""
    return SYMBOLS.get(name) or term(name)


def limits(x: Array, free: Array, bounds: Mapping[str, tuple[float, float]]) -> tuple[Array, Array]:
    """The lowest and the highest vector. An unknown that is not `free` is held at its value in the start, `x`."""
    if not free.any():
        raise InputError("Nothing is free to be fitted. Choose at least one parameter.")
    ends = BOUNDS | {one_of("A bounded parameter", name, LABELS): pair for name, pair in bounds.items()}
    for corner in zip(*ends.values(), strict=True):
        Source(*corner)  # refuses bounds that no source can have
    log_low, log_high = np.log(np.maximum([*ends.values(), _SCALE_BOUNDS], TINY)).T
    low = np.concatenate([log_low, x[SHIFTS] - MAX_SHIFT])
    high = np.concatenate([log_high, x[SHIFTS] + MAX_SHIFT])
    for index, (name, (least, most)) in enumerate(ends.items()):
        if free[index] and not low[index] <= x[index] <= high[index]:
            raise InputError(
                "The start's {name} is {value:g}, outside its bounds of {least:g} to {most:g}.",
                name=name,
                value=np.exp(x[index]),
                least=least,
                most=most,
            )
    return np.where(free, low, x), np.where(free, high, x)
