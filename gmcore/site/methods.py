"""The soil methods. Each declares how it runs and where it holds; a new one is a class and an entry in lists.py."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

import numpy as np

from gmcore.errors import Array, InputError, number, one_of, whole
from gmcore.language import message, sentences
from gmcore.progress import Progress, tracked
from gmcore.public import Options, public
from gmcore.record import Record
from gmcore.signal.scalars import equivalent_duration
from gmcore.signal.surface_waves import BAND
from gmcore.site.equivalent_linear import iterated
from gmcore.site.nonlinear import stepped_through
from gmcore.site.profile import Location, Profile
from gmcore.site.solution import Solution
from gmcore.site.waves import MODULI, SHAKE, SHAKE91


@dataclass(frozen=True)
class Traits:
    """What the code that uses a method needs to know of it.

    Attributes:
        softens: Whether the soil softens with its strain.
        by_frequency: Whether the effective strain depends on frequency.
        iterates: Whether it makes passes until the strains settle. Otherwise it steps through time, and only upward.
        at_once: How many motions it likes to be given together; None if that makes no difference.
    """

    softens: bool = True
    by_frequency: bool = False
    iterates: bool = True
    at_once: int | None = None


@public
@dataclass(frozen=True, kw_only=True, repr=False)
class Method(Options):
    """What all methods share. Use one of Goto, Shake, FrequencyDependent, Elastic, Nonlinear and EffectiveStress.

    Attributes:
        band: The (low, high) in Hz that the motion is limited to. By default there is no limit on the way up, and the
            paper's 0.15 to 10 Hz on the way down, where undoing the damping makes high frequencies grow.
        tolerance: The iteration ends when no layer's strain changes by more than this fraction.
        max_iterations: The most passes that are made.
        resolution: Like layers are joined, and then divided to a fifth of a wavelength at this frequency in Hz.
            With 0 they stay as they are given.
        modulus: The complex modulus G*/G: "1 + 2ih" (SHAKE), "1 - 2h² + 2ih√(1 - h²)" (SHAKE91) or "√(1 - 4h²) + 2ih"
            (pystrata).
    """

    band: tuple[float, float] | None = None
    tolerance: float = 0.05
    max_iterations: int = 30
    resolution: float = 10.0
    modulus: str = SHAKE
    name: ClassVar[str]
    traits: ClassVar[Traits] = Traits()

    def __post_init__(self) -> None:
        number("The tolerance", self.tolerance, 1e-5, 0.5, hint=message("Give it as a fraction: 0.05 for 5%."))
        whole("The number of iterations", self.max_iterations, 1, 500)
        number("The resolution", self.resolution, 0, 100, hint=message("Give it in Hz."))
        one_of("The complex modulus", self.modulus, MODULI)
        if self.band is not None:
            low, high = (number("The band's corner", corner, 0) for corner in self.band)
            object.__setattr__(self, "band", (low, high))
            if low >= high:
                raise InputError(
                    "The band's low corner ({low:g} Hz) must lie below its high one ({high:g} Hz).", low=low, high=high
                )

    def solve(
        self,
        records: Sequence[Record],
        profile: Profile,
        source: Location,
        target: Location,
        progress: Progress | None = None,
    ) -> list[Solution]:
        """The method's part of `propagate_all`, which is the one to call.

        Args:
            records: The horizontal motions at `source`.
            profile: The ground.
            source: Where they are from.
            target: Where the motions are wanted.
            progress: Called with the share of the work that is done, from 0 to 1.

        Returns:
            What the method finds for each, with its own cautions.
        """
        return [iterated(record, profile, source, target, self) for record in tracked(records, progress)]

    @property
    def _has_pore_pressure(self) -> bool:
        """Whether it follows liquefaction itself, so that PL is no objection to its answer."""
        return False

    @property
    def _remark(self) -> str:
        """What a motion's history says after the method's name."""
        return ""

    def _can_run_on(self, profile: Profile) -> bool:
        return True

    @property
    def description(self) -> tuple[str, ...]:
        """How it works, with its settings, in paragraphs for a report."""
        band = message("The band is {low:g} to {high:g} Hz.", low=self.band[0], high=self.band[1]) if self.band else ""
        waves = message(
            "Vertical shear waves, u = E·exp(ikz) + F·exp(−ikz) with k = ω·√(ρ/G*), go through horizontal layers by "
            "the method {name}, with G* = G({modulus}), until no strain changes by {tolerance:g}%, in at most "
            "{max_iterations} passes.",
            name=self.name,
            modulus=self.modulus,
            tolerance=100 * self.tolerance,
            max_iterations=self.max_iterations,
        )
        return tuple(filter(None, [sentences(waves, band), self._strain_rule()]))

    def _strain_rule(self) -> str:
        return ""

    def band_for(self, downward: bool) -> tuple[float, float] | None:
        """Choose the band that a run is limited to.

        Args:
            downward: Whether the target lies below the source.

        Returns:
            The (low, high) in Hz, or None for no limit.
        """
        return self.band or (BAND if downward else None)

    def window(self, frequencies: Array, band: tuple[float, float]) -> Array:
        """The gain that limits a motion to a band.

        It is 1 throughout the band, so that limiting twice changes nothing in it, and is tapered just outside.

        Args:
            frequencies: In Hz.
            band: The (low, high) in Hz.

        Returns:
            The gain at each frequency, from 0 to 1.
        """
        low, high = band
        rise = np.clip(3 * frequencies / low - 2, 0, 1) if low else 1
        fall = np.clip(11 - 10 * frequencies / high, 0, 1)
        return np.asarray(np.sin(np.pi / 2 * rise * fall) ** 2)

    def effective_ratio(self, record: Record) -> float:
        """The share of its peak strain that sets the stiffness and damping of a layer.

        Args:
            record: The input motion.

        Returns:
            The effective strain over the peak strain.
        """
        return 0.0

    def first_acceleration(self, record: Record) -> float:
        """The steady acceleration that gives the first strains.

        Args:
            record: The input motion.

        Returns:
            Acceleration in gal. With 0, the iteration starts from unstrained soil.
        """
        return 0.0


@public
@dataclass(frozen=True, repr=False)
class Elastic(Method):
    """Linear: every layer keeps its small-strain stiffness and damping.

    Attributes:
        band: The (low, high) in Hz that the motion is limited to, as `Method` explains.
        tolerance: The iteration ends when no layer's strain changes by more than this fraction.
        max_iterations: The most passes that are made.
        resolution: Layers are divided to a fifth of a wavelength at this frequency in Hz.
        modulus: The form of the complex modulus, one of those that `Method` lists.
    """

    name: ClassVar[str] = message("Linear")
    traits: ClassVar[Traits] = Traits(softens=False)


@public
@dataclass(frozen=True, repr=False)
class Goto(Method):
    """Equivalent-linear as in Goto et al. (1984), section 2.2: the effective strain grows with the duration Td.

    Attributes:
        band: The (low, high) in Hz that the motion is limited to, as `Method` explains.
        tolerance: The iteration ends when no layer's strain changes by more than this fraction.
        max_iterations: The most passes that are made.
        resolution: Layers are divided to a fifth of a wavelength at this frequency in Hz.
        modulus: The form of the complex modulus, one of those that `Method` lists.
    """

    name: ClassVar[str] = message("Goto et al. (1984)")

    def _strain_rule(self) -> str:
        return message("The effective strain is 0.6·(Td/6.9)^0.1 times the peak strain, with Td = 7.5·∫a² dt / PGA².")

    def effective_ratio(self, record: Record) -> float:
        return self.ratio_for(equivalent_duration(record))

    @staticmethod
    def ratio_for(duration: float) -> float:
        """0.6·(Td/6.9)^0.1: Goto et al. (1984), eq. 4 and 5.

        Args:
            duration: The equivalent duration Td in s.

        Returns:
            The effective strain over the peak strain.
        """
        return float(0.6 * (duration / 6.9) ** 0.1)

    def first_acceleration(self, record: Record) -> float:
        """The steady acceleration that gives the first strains: the rms over Td about the peak.

        Args:
            record: The input motion.

        Returns:
            Acceleration in gal.
        """
        peak = int(np.abs(record.acc).argmax())
        half = int(equivalent_duration(record) / record.dt / 2)
        about_peak = record.acc[max(peak - half, 0) : peak + half + 1]
        return float(np.sqrt(np.mean(about_peak**2)))


@public
@dataclass(frozen=True, repr=False)
class Shake(Method):
    """Equivalent-linear as in SHAKE91: a fixed strain ratio, its complex modulus, and a sharp cut-off.

    Attributes:
        strain_ratio: The effective strain over the peak strain.
        cutoff: The frequency in Hz above which nothing passes, unless a `band` is given.
        band: The (low, high) in Hz that the motion is limited to, as `Method` explains.
        tolerance: The iteration ends when no layer's strain changes by more than this fraction: 1% by default.
        max_iterations: The most passes that are made.
        resolution: Layers are divided to a fifth of a wavelength at this frequency in Hz.
        modulus: The form of the complex modulus, one of those that `Method` lists: SHAKE91's by default.
    """

    strain_ratio: float = 0.65
    cutoff: float = 25.0
    _: KW_ONLY
    tolerance: float = 0.01
    modulus: str = SHAKE91
    name: ClassVar[str] = "SHAKE91"

    def __post_init__(self) -> None:
        super().__post_init__()
        number("The strain ratio", self.strain_ratio, high=1, above=0)
        number("The cut-off", self.cutoff, above=0, hint=message("Give it in Hz."))

    def band_for(self, downward: bool) -> tuple[float, float]:
        """Choose the band that a run is limited to.

        Args:
            downward: Whether the target lies below the source. It makes no difference here.

        Returns:
            The (low, high) in Hz: `band`, or else from 0 to the cut-off.
        """
        return self.band or (0.0, self.cutoff)

    def window(self, frequencies: Array, band: tuple[float, float]) -> Array:
        """The gain that limits a motion: a sharp cut at `cutoff`, or `Method`'s taper if the method has a `band`.

        Args:
            frequencies: In Hz.
            band: The (low, high) in Hz.

        Returns:
            The gain at each frequency, from 0 to 1.
        """
        if self.band:
            return super().window(frequencies, band)
        return np.asarray(frequencies <= self.cutoff * 1.000001, float)

    def effective_ratio(self, record: Record) -> float:
        return self.strain_ratio

    def _strain_rule(self) -> str:
        return message(
            "The effective strain is {strain_ratio:g} times the peak strain.", strain_ratio=self.strain_ratio
        )


@public
@dataclass(frozen=True, repr=False)
class FrequencyDependent(Method):
    """Sugito et al. (1994), FDEL: γe(f) = 0.65·γmax·F(f)/Fmax, F being the smoothed strain spectrum.

    Attributes:
        band: The (low, high) in Hz that the motion is limited to, as `Method` explains.
        tolerance: The iteration ends when no layer's strain changes by more than this fraction.
        max_iterations: The most passes that are made.
        resolution: Layers are divided to a fifth of a wavelength at this frequency in Hz.
        modulus: The form of the complex modulus, one of those that `Method` lists.
    """

    name: ClassVar[str] = message("Frequency-dependent")
    traits: ClassVar[Traits] = Traits(by_frequency=True)

    def _strain_rule(self) -> str:
        return message("The effective strain is 0.65·γmax·F(f)/Fmax, where F is the smoothed spectrum of the strain.")

    def effective_ratio(self, record: Record) -> float:
        return 0.65


@public
@dataclass(frozen=True, repr=False)
class Nonlinear(Method):
    """A column of masses and yielding springs, stepped through time in total stress. It goes upward only.

    It is no more accurate than the equivalent-linear methods on borehole records, and serves as a second opinion.

    Attributes:
        band: The (low, high) in Hz that the motion is limited to afterwards; by default none.
        tolerance: It makes no difference, since nothing is iterated.
        max_iterations: Likewise.
        resolution: Likewise: the cells are always some 1/400 s of travel thick.
        modulus: Likewise.
    """

    name: ClassVar[str] = message("Nonlinear")
    traits: ClassVar[Traits] = Traits(iterates=False, at_once=20)

    def solve(
        self,
        records: Sequence[Record],
        profile: Profile,
        source: Location,
        target: Location,
        progress: Progress | None = None,
    ) -> list[Solution]:
        return stepped_through(records, profile, source, target, self, progress)

    @property
    def description(self) -> tuple[str, ...]:
        return (
            message(
                "The nonlinear column solves ρ·∂²u/∂t² = ∂τ/∂z by central differences, in total stress, on a dashpot "
                "ρ·Vs. In each cell, 40 yielding springs follow the soil's G/Gmax, and their loops are thinned to its "
                "damping."
            ),
        )
