"""Everything that a scenario's run needs."""

from dataclasses import dataclass, field

import numpy as np

from gmcore.attenuation.peaks import softness_factor
from gmcore.design.plausibility import check_size
from gmcore.design.spectra import code_spectrum
from gmcore.design.targets import check_spectrum, interpolated, read_spectrum
from gmcore.errors import Array, InputError, damping_ratio, number
from gmcore.io.sources import Readable, as_file
from gmcore.language import message, term
from gmcore.public import public
from gmcore.scenario.sources.base import MotionSource
from gmcore.site import Goto, Method, Profile

UNNAMED = message("Scenario")


@public
@dataclass(frozen=True)
class Design:
    """A design spectrum on the bedrock outcrop, at 5% damping: that of Notification 1461 of 2000, or one's own.

    Attributes:
        level: The code's earthquake: "very rare" or "rare".
        zone: The zone factor Z, which multiplies the code's spectrum.
        periods: The increasing periods in s of one's own spectrum, which takes the place of the code's.
        values: Its pseudo-acceleration in gal at each of them.
        match: Whether the bedrock motions are matched to the spectrum before they go through the soil.
        span: The shortest and the longest period in s to match over.
        file: The name of the file that one's own spectrum came from, for the report.
    """

    level: str = "very rare"
    zone: float = 1.0
    periods: tuple[float, ...] = ()
    values: tuple[float, ...] = ()
    match: bool = False
    span: tuple[float, float] = (0.1, 5.0)
    file: str = field(default="", compare=False)

    def __post_init__(self) -> None:
        code_spectrum(1, self.level, self.zone)
        periods, _ = check_spectrum(self.periods, self.values)
        check_size(periods, self.values)
        shortest = number("The shortest period", self.span[0], above=0)
        longest = number("The longest period", self.span[1])
        if shortest >= longest:
            raise InputError("The periods to match must run from shorter to longer.")
        if self.match and np.isnan(self.at(np.array(self.span))).any():
            raise InputError(
                "The design spectrum covers only {low:g} to {high:g} s. Match within that.",
                low=periods[0],
                high=periods[-1],
            )

    @property
    def name(self) -> str:
        """What figures and the report call it."""
        return (
            message("Your design spectrum")
            if self.periods
            else message("Code spectrum, {level}, Z = {zone:g}", level=term(self.level), zone=self.zone)
        )

    def at(self, periods: Array) -> Array:
        """Evaluate the spectrum. One's own is interpolated in log.

        Args:
            periods: In s.

        Returns:
            Pseudo-acceleration in gal. It is NaN beyond the ends of one's own spectrum.
        """
        if not self.periods:
            return code_spectrum(periods, self.level, self.zone)
        return interpolated(periods, self.periods, self.values)

    @classmethod
    def read(cls, source: Readable) -> "Design":
        """Read one's own spectrum.

        Args:
            source: The path or open file of a table with `Period (s)` and `PSA`, whose unit stands in brackets.

        Returns:
            The design spectrum, in gal, with `match` off.
        """
        file = as_file(source)
        periods, values = read_spectrum(file)
        return cls(periods=tuple(periods.tolist()), values=tuple(values.tolist()), file=file.name)


@public
@dataclass(frozen=True)
class Scenario:
    """An earthquake and a site: all that `run` needs.

    Attributes:
        source: What gives the bedrock motions: a LawEarthquake, a PointEarthquake, a FaultEarthquake, a
            RecipeEarthquake, a GreenEarthquake, Recorded or DesignMotions.
        profile: The soil. Without one, the site is the bedrock outcrop.
        method: How the motions go through the soil. By default, `gm.site.Goto()`.
        name: The report's title.
        damping: That of the response spectra, as a fraction. With a design spectrum it must be 0.05.
        softness: A boring's index Sn, which refines the soil law beside the answer.
        design: A design spectrum to compare with, or to match.
        foundation: A depth in m at which the motion within the soil is wanted too, as the level "Foundation".
    """

    source: MotionSource
    profile: Profile | None = None
    method: Method = field(default_factory=Goto)
    name: str = UNNAMED
    damping: float = 0.05
    softness: float | None = None
    design: Design | None = None
    foundation: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        object.__setattr__(self, "foundation", checked_foundation(self.foundation, self.profile))
        damping_ratio(self.damping)
        if self.softness is not None:
            softness_factor("PGA", self.softness)
        if self.design and self.design.match and self.source.matched:
            raise InputError("Design motions are matched already. Leave out the second match.")
        if self.design and self.damping != 0.05:
            raise InputError("A design spectrum is for 5% damping. Set the damping to that, or leave the spectrum out.")


def checked_foundation(depth: float | None, profile: Profile | None) -> float | None:
    if depth is None:
        return None
    if profile is None:
        raise InputError("A foundation's depth needs a ground.")
    return number(
        "The foundation's depth", depth, high=profile.depth, above=0, hint=message("It must lie in the soil.")
    )
