"""The recipe's scaling laws, in SI units. Its text was not read: they came through public programs and reports."""

import math
from typing import NamedTuple

from gmcore.errors import InputError
from gmcore.units import DYNE_CM_PER_NM

KM, MPA = 1e3, 1e6
RUPTURE_SHARE = 0.72  # of the shear-wave speed
_LONG_FAULT, _LARGEST_SHARE = 1.8e20, 0.4  # N·m, and of the area in asperities
_LONG_SHARE, _LONG_STRESS = 0.22, 3.1 * MPA


class Medium(NamedTuple):
    """Around the source: the shear-wave `speed`, the `density`, and `fmax` in Hz."""

    speed: float
    density: float
    fmax: float

    @property
    def rigidity(self) -> float:
        return self.density * self.speed**2

    @property
    def rupture_speed(self) -> float:
        return RUPTURE_SHARE * self.speed


_IN_A_PLATE = Medium(3930, 3030, 13.5)
MEDIA = {"crustal": Medium(3400, 2700, 6), "interface": _IN_A_PLATE, "intraslab": _IN_A_PLATE}


class Asperities(NamedTuple):
    """All of them together: their `area`, their `stress` drop, and the short-period `level`."""

    area: float
    stress: float
    level: float
    is_long: bool = False


def _usual_level(moment: float, kind: str, plate: str | None) -> float:
    factor = 1 if kind != "intraslab" else 2 if plate == "philippine" else 4
    return float(factor * 2.46e10 * (moment * DYNE_CM_PER_NM) ** (1 / 3))


def moment_of(area: float, kind: str, plate: str | None) -> float:
    square_km = area / KM**2
    if kind == "interface":
        return float(16 / 7 * 3 * MPA * (area / math.pi) ** 1.5)
    if kind == "intraslab":  # its area goes as the moment to the power 2/3, so one moment gives the constant
        some = 1e20
        asperities = 1.25e-16 * (some * DYNE_CM_PER_NM) ** (2 / 3) * KM**2
        its = (7 * math.pi**2 * _IN_A_PLATE.speed**2 * some / (4 * _usual_level(some, kind, None))) ** 2 / asperities
        return float(some * (area / (its * (2 if plate == "philippine" else 1))) ** 1.5)
    if square_km <= 400:
        return float((square_km / 2.23e-15) ** 1.5 / DYNE_CM_PER_NM)
    return (square_km / 4.24e-11) ** 2 / DYNE_CM_PER_NM if square_km <= 1800 else 1e17 * square_km


def asperities_of(area: float, moment: float, kind: str, plate: str | None, level: float) -> Asperities:
    speed, whole, short = MEDIA[kind].speed, math.sqrt(area / math.pi), level * _usual_level(moment, kind, plate)
    radius = 7 * math.pi * moment * speed**2 / (4 * short * whole)
    share = (radius / whole) ** 2
    if kind == "crustal" and (moment > _LONG_FAULT or share > _LARGEST_SHARE):
        stress = level * _LONG_STRESS / _LONG_SHARE
        short = 4 * math.pi * math.sqrt(_LONG_SHARE) * whole * stress * speed**2
        return Asperities(_LONG_SHARE * area, stress, short, is_long=True)
    if share > _LARGEST_SHARE:
        raise InputError(
            "The asperities do not fit: they would take {share:.0%} of the fault, and may take 40%. Give a larger "
            "fault, a smaller moment or a higher level. Without a given Mw, the moment follows from the area.",
            share=share,
        )
    return Asperities(share * area, 7 * moment / (16 * radius**2 * whole), short)
