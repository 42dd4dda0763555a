"""How a soil's stiffness and damping change with strain. Strain and damping are fractions."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, number, numbers
from gmcore.language import message
from gmcore.public import Options, public

MAX_REFERENCE_STRAIN = 0.025
MAX_DAMPING = 0.49  # the complex moduli lose their meaning at 0.5
_CURVATURE = 0.919  # of Darendeli's curve
_LOWEST_FREQUENCY = 0.3  # Hz, below which damping that falls with frequency grows no further


def _damping(name: str, value: float) -> float:
    return number(name, value, 0, MAX_DAMPING, hint=message("Give it as a fraction: 0.05 for 5%."))


def _check_order(wrong_steps: Array, rule: str) -> None:
    if wrong_steps.any():
        raise InputError(
            "The curves are out of order at point {argmax}: {rule}.", argmax=wrong_steps.argmax() + 2, rule=rule
        )


def _falling(damping: float, exponent: float, frequencies: ArrayLike) -> Array:
    """h·f^−p, with h the damping at 1 Hz."""
    if not exponent:
        return np.asarray(damping)
    return np.asarray(np.minimum(damping * np.maximum(frequencies, _LOWEST_FREQUENCY) ** -exponent, MAX_DAMPING))


@public
@dataclass(frozen=True, repr=False)
class Linear(Options):
    """A material whose stiffness and damping do not change with strain.

    Attributes:
        damping: The damping at 1 Hz, as a fraction.
        exponent: The exponent p, from 0 to 2: the damping at f Hz is `damping`·f^−p.
    """

    damping: float
    exponent: float = 0.0

    def __post_init__(self) -> None:
        _damping(message("Damping"), self.damping)
        number("The damping's exponent", self.exponent, 0, 2)

    def at(self, strain: ArrayLike, frequencies: ArrayLike = 1.0) -> tuple[Array, Array]:
        """The stiffness and the damping at a strain.

        Args:
            strain: Shear strain, as a fraction.
            frequencies: Frequencies in Hz, which broadcast against the strains.

        Returns:
            G/Gmax, and the damping as a fraction.
        """
        ones = np.ones(np.shape(strain))
        return ones, ones * _falling(self.damping, self.exponent, frequencies)


@public
@dataclass(frozen=True)
class HardinDrnevich:
    """G/Gmax = 1/(1 + γ/γr) and h = hmax·(1 − G/Gmax): Goto et al. (1984), eq. 2.

    Attributes:
        reference_strain: γr, the strain at which the stiffness has halved, as a fraction.
        max_damping: hmax, the damping approached at large strain, as a fraction.
        min_damping: The small-strain damping at 1 Hz, as a fraction.
        exponent: The exponent p, from 0 to 2: at f Hz, damping is never below `min_damping`·f^−p.
    """

    reference_strain: float
    max_damping: float
    min_damping: float = 0.02
    exponent: float = 0.0
    _kind: str = field(default="", repr=False, compare=False, kw_only=True)  # that of the preset that it was made from

    def __post_init__(self) -> None:
        number(
            "The reference strain",
            self.reference_strain,
            1e-6,
            MAX_REFERENCE_STRAIN,
            hint=message("Give it as a fraction: 0.001 for 0.1%."),
        )
        _damping(message("The largest damping"), self.max_damping)
        Linear(self.min_damping, self.exponent)

    def at(self, strain: ArrayLike, frequencies: ArrayLike = 1.0) -> tuple[Array, Array]:
        """The stiffness and the damping at a strain.

        Args:
            strain: Shear strain, as a fraction.
            frequencies: Frequencies in Hz, which broadcast against the strains.

        Returns:
            G/Gmax, and the damping as a fraction.
        """
        modulus = 1 / (1 + np.asarray(strain) / self.reference_strain)
        floor = _falling(self.min_damping, self.exponent, frequencies)
        return modulus, np.maximum(self.max_damping * (1 - modulus), floor)


@public
@dataclass(frozen=True)
class Curves:
    """A soil given by its curves, which are interpolated in log strain and held beyond their ends.

    Attributes:
        strains: Two or more increasing shear strains, as fractions.
        modulus: G/Gmax at each strain.
        damping: The damping at each strain, as a fraction.
        min_damping: The small-strain damping at 1 Hz, as a fraction.
        exponent: The exponent p, from 0 to 2: at f Hz, damping is never below `min_damping`·f^−p.
    """

    strains: tuple[float, ...]
    modulus: tuple[float, ...]
    damping: tuple[float, ...]
    min_damping: float = 0.0
    exponent: float = 0.0

    def __post_init__(self) -> None:
        fraction = message("Give it as a fraction, not in per cent.")
        strains = numbers("A strain", self.strains, high=0.5, above=0, hint=fraction)
        modulus = numbers("G/Gmax", self.modulus, high=1.001, above=0, hint=fraction)
        damping = numbers("Damping", self.damping, 0, MAX_DAMPING, hint=fraction)
        Linear(self.min_damping, self.exponent)
        if not (strains.ndim == 1 and strains.size > 1 and strains.shape == modulus.shape == damping.shape):
            raise InputError("Curves need at least two strains, with a G/Gmax and a damping for each.")
        _check_order(np.diff(strains) <= 0, message("strains must increase"))
        _check_order(np.diff(modulus) > 0.01, message("G/Gmax must fall"))
        for name, values in (("strains", strains), ("modulus", modulus), ("damping", damping)):
            object.__setattr__(self, name, tuple(values.tolist()))

    def at(self, strain: ArrayLike, frequencies: ArrayLike = 1.0) -> tuple[Array, Array]:
        """The stiffness and the damping at a strain.

        Args:
            strain: Shear strain, as a fraction.
            frequencies: Frequencies in Hz, which broadcast against the strains.

        Returns:
            G/Gmax, and the damping as a fraction.
        """
        x, points = np.log(np.maximum(strain, 1e-30)), np.log(self.strains)
        floor = _falling(self.min_damping, self.exponent, frequencies)
        return np.asarray(np.interp(x, points, self.modulus)), np.maximum(np.interp(x, points, self.damping), floor)


@public
@dataclass(frozen=True)
class Darendeli:
    """Darendeli's (2001) curves, for 10 cycles at 1 Hz. They stiffen with the confining stress and the plasticity.

    Given a strength, the curve is bent toward it at large strain, after Yee, Stewart and Tokimatsu (2013).

    Attributes:
        stress: The mean effective stress in kPa. Below 5 it counts as 5, since the damping has no bound at zero.
        plasticity: The plasticity index.
        ocr: The overconsolidation ratio.
        strength: The shear strength in kPa, or None to leave the curve as it is.
        gmax: The small-strain shear modulus in kPa, which a strength needs.
    """

    stress: float
    plasticity: float = 0
    ocr: float = 1
    strength: float | None = None
    gmax: float | None = None
    exponent: ClassVar[float] = 0.0  # its damping does not change with frequency

    def __post_init__(self) -> None:
        number("The mean effective stress", self.stress, high=50_000, above=0, hint=message("Give it in kPa."))
        number("The plasticity index", self.plasticity, 0, 1000)
        number("The overconsolidation ratio", self.ocr, 1, 100)
        if self.strength is not None:
            gmax = number("Gmax", self.gmax or 0, above=0, hint=message("A strength needs it, in kPa."))
            number("The strength", self.strength, high=0.1 * gmax, above=0, hint=message("Give it in kPa, as Gmax."))

    @property
    def _atmospheres(self) -> float:
        return max(self.stress / 101.325, 0.05)

    @property
    def reference_strain(self) -> float:
        """The strain at which the uncorrected stiffness has halved, as a fraction."""
        return float((0.0352 + 0.0010 * self.plasticity * self.ocr**0.3246) * self._atmospheres**0.3483 / 100)

    def _modulus(self, strain: Array | float) -> Array:
        return np.asarray(1 / (1 + (strain / self.reference_strain) ** _CURVATURE))

    @cached_property
    def _bend(self) -> tuple[float, float, float]:
        """Where the curve is left: the strain, and the stress and the tangent there over Gmax."""
        assert self.strength and self.gmax  # noqa: PT018
        strains = np.geomspace(1e-9, 0.001, 2000)
        strain = float(np.interp(0.3 * self.strength / self.gmax, strains * self._modulus(strains), strains))
        power = (strain / self.reference_strain) ** _CURVATURE
        return strain, strain / (1 + power), (1 + (1 - _CURVATURE) * power) / (1 + power) ** 2

    def at(self, strain: ArrayLike, frequencies: ArrayLike = 1.0) -> tuple[Array, Array]:
        """The stiffness and the damping at a strain.

        Args:
            strain: Shear strain, as a fraction.
            frequencies: They make no difference to this soil.

        Returns:
            G/Gmax, and the damping as a fraction.
        """
        strains = np.asarray(strain, dtype=float)
        x = np.clip(strains / self.reference_strain, 1e-12, 55)  # the damping is held at its peak
        exact = 100 / np.pi * (4 * (1 + x) * (x - np.log1p(x)) / x**2 - 2)
        masing = np.where(x < 0.001, 200 * x / (3 * np.pi), exact)
        masing = 1.02220 * masing - 0.00676184 * masing**2 + 0.0000615195 * masing**3
        least = (0.8005 + 0.0129 * self.plasticity * self.ocr**-0.1069) * self._atmospheres**-0.2889
        damping = least + (0.6329 - 0.00566 * np.log(10)) * (1 + x**_CURVATURE) ** -0.1 * masing
        modulus = self._modulus(strains)
        if self.strength and self.gmax:
            begin, stress, tangent = self._bend
            more = tangent * np.maximum(strains - begin, 0)
            bent = (stress + more / (1 + more / (self.strength / self.gmax - stress))) / np.maximum(strains, begin)
            modulus = np.where(strains > begin, bent, modulus)
        return modulus, np.asarray(np.minimum(damping / 100, MAX_DAMPING))

    def tabulated(self) -> Curves:
        """The soil as a table.

        Returns:
            Its curves at four strains in each decade from 0.0001 to 10%.
        """
        strains = np.geomspace(1e-6, 0.1, 21)
        modulus, damping = self.at(strains)
        return Curves(tuple(strains), tuple(modulus), tuple(damping))


Soil = Linear | HardinDrnevich | Curves | Darendeli

# Usual values in Japanese practice.
CLAY = HardinDrnevich(0.0018, 0.17, _kind="clay")
SAND = HardinDrnevich(0.0010, 0.21, _kind="sand")
GRAVEL = replace(SAND, _kind="gravel")
ROCK = Linear(0.02)
# The soil of Goto et al. (1984), section 2.2. The paper prints no reference strains, so these keep the usual ones.
PAPER_MAX_DAMPING = 0.30
CLAY_1984 = replace(CLAY, max_damping=PAPER_MAX_DAMPING)
SAND_1984 = replace(SAND, max_damping=PAPER_MAX_DAMPING)
PRESETS: dict[str, Soil] = {
    "clay": CLAY,
    "sand": SAND,
    "gravel": GRAVEL,
    "linear": ROCK,
    message("1984 clay"): CLAY_1984,
    message("1984 sand"): SAND_1984,
}


def preset_name(soil: Soil) -> str | None:
    """The preset that a soil is."""
    if kind_of(soil) == "gravel":
        return "gravel" if soil == GRAVEL else None
    return next((name for name, preset in PRESETS.items() if preset == soil), None)


def kind_of(soil: Soil) -> str:
    """Of Hardin and Drnevich's soil: "clay", "sand" or "gravel", by its preset or else its reference strain."""
    if not isinstance(soil, HardinDrnevich):
        return ""
    return soil._kind or (
        "clay" if 2 * soil.reference_strain > CLAY.reference_strain + SAND.reference_strain else "sand"
    )


def small_strain_damping(soil: Soil) -> float:
    """The damping at 1 Hz before the soil is strained, as a fraction."""
    _, damping = soil.at(0.0)
    return float(damping)
