"""The ways to choose each layer's strain, and with it its stiffness and damping."""

from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

import numpy as np

from gmcore.errors import Array, InputError, number, one_of, whole
from gmcore.record import Record
from gmcore.signal.scalars import equivalent_duration
from gmcore.signal.surface_waves import BAND

# G*/G as each program has it, by its formula.
MODULI = {
    "1 + 2ih": lambda h: 1 + 2j * h,
    "1 - 2h² + 2ih√(1 - h²)": lambda h: 1 - 2 * h**2 + 2j * h * np.sqrt(1 - h**2),
    "√(1 - 4h²) + 2ih": lambda h: np.sqrt(1 - 4 * h**2) + 2j * h,
}
SHAKE, SHAKE91, PYSTRATA = MODULI


@dataclass(frozen=True, kw_only=True)
class Method:
    """What all methods share.

    `band` (low, high) in Hz limits the motion. By default there is no limit on the way up, and the paper's
    0.15 to 10 Hz on the way down, where undoing the damping makes high frequencies grow. The iteration ends
    when no layer's strain changes by more than `tolerance`. Layers are divided to a fifth of a wavelength at
    `resolution` Hz. `modulus` names the complex modulus.
    """

    band: tuple[float, float] | None = None
    tolerance: float = 0.05
    max_iterations: int = 30
    resolution: float = 10.0
    modulus: str = SHAKE
    name: ClassVar[str]

    def __post_init__(self) -> None:
        number("The tolerance", self.tolerance, 1e-5, 0.5, hint="Give it as a fraction: 0.05 for 5%.")
        whole("The number of iterations", self.max_iterations, 1, 500)
        number("The resolution", self.resolution, 0, 100, hint="Give it in Hz.")
        one_of("The complex modulus", self.modulus, MODULI)
        if self.band is not None:
            low, high = (number("The band's corner", corner, 0) for corner in self.band)
            object.__setattr__(self, "band", (low, high))
            if low >= high:
                raise InputError(f"The band's low corner ({low:g} Hz) must lie below its high one ({high:g} Hz).")

    def band_for(self, downward: bool) -> tuple[float, float] | None:
        return self.band or (BAND if downward else None)

    def window(self, frequencies: Array, band: tuple[float, float]) -> Array:
        """1 throughout the band, so that limiting twice changes nothing in it, and tapered just outside."""
        low, high = band
        rise = np.clip(3 * frequencies / low - 2, 0, 1) if low else 1
        return np.asarray(np.sin(np.pi / 2 * rise * np.clip(11 - 10 * frequencies / high, 0, 1)) ** 2)

    def effective_ratio(self, record: Record) -> float:
        """The effective strain over the peak strain."""
        return 0.0

    def first_acceleration(self, record: Record) -> float:
        """The steady acceleration in gal that gives the first strains."""
        return 0.0


@dataclass(frozen=True)
class Elastic(Method):
    """Linear: every layer keeps its small-strain stiffness and damping."""

    name: ClassVar[str] = "Linear"


@dataclass(frozen=True)
class Goto(Method):
    """Equivalent-linear as in Goto et al. (1984), section 2.2: the effective strain grows with the duration Td."""

    name: ClassVar[str] = "Goto et al. (1984)"

    def effective_ratio(self, record: Record) -> float:
        return self.ratio_for(equivalent_duration(record))

    @staticmethod
    def ratio_for(duration: float) -> float:
        """The effective strain over the peak strain for a duration Td in s (eq. 4 and 5)."""
        return float(0.6 * (duration / 6.9) ** 0.1)

    def first_acceleration(self, record: Record) -> float:
        """The rms over Td about the peak."""
        peak, half = int(np.abs(record.acc).argmax()), int(equivalent_duration(record) / record.dt / 2)
        return float(np.sqrt(np.mean(record.acc[max(peak - half, 0) : peak + half + 1] ** 2)))


@dataclass(frozen=True)
class Shake(Method):
    """Equivalent-linear as in SHAKE91: a fixed `strain_ratio`, its complex modulus, and nothing above `cutoff` Hz."""

    strain_ratio: float = 0.65
    cutoff: float = 25.0
    _: KW_ONLY
    tolerance: float = 0.01
    modulus: str = SHAKE91
    name: ClassVar[str] = "SHAKE91"

    def __post_init__(self) -> None:
        super().__post_init__()
        number("The strain ratio", self.strain_ratio, high=1, above=0)
        number("The cut-off", self.cutoff, above=0, hint="Give it in Hz.")

    def band_for(self, downward: bool) -> tuple[float, float]:
        return self.band or (0.0, self.cutoff)

    def window(self, frequencies: Array, band: tuple[float, float]) -> Array:
        return (
            super().window(frequencies, band) if self.band else np.asarray(frequencies <= self.cutoff * 1.000001, float)
        )

    def effective_ratio(self, record: Record) -> float:
        return self.strain_ratio


@dataclass(frozen=True)
class FrequencyDependent(Method):
    """Sugito et al. (1994), FDEL: γe(f) = 0.65·γmax·F(f)/Fmax, F being the smoothed strain spectrum."""

    name: ClassVar[str] = "Frequency-dependent"

    def effective_ratio(self, record: Record) -> float:
        return 0.65


METHODS: dict[str, type[Method]] = {
    "goto": Goto,
    "shake": Shake,
    "frequency-dependent": FrequencyDependent,
    "linear": Elastic,
}
