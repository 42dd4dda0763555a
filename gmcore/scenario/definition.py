"""Everything that a scenario's run needs."""

from dataclasses import dataclass, field

import numpy as np

from gmcore.attenuation.peaks import softness_factor
from gmcore.design.spectra import code_spectrum
from gmcore.errors import Array, InputError, damping_ratio, located, number, numbers
from gmcore.io.sources import Source as File
from gmcore.io.sources import as_file
from gmcore.io.tables.columns import Column
from gmcore.io.tables.reader import read_table
from gmcore.scenario.sources import Source
from gmcore.site import Goto, Method, Profile
from gmcore.units import GAL_PER

_COLUMNS = (
    Column("t", "Period", ("周期", "固有周期"), {"s": 1.0}),
    Column(
        "sa",
        "PSA",
        ("acceleration", "spectral acceleration", "pseudo acceleration", "加速度", "応答加速度"),
        GAL_PER,
        needs_unit=True,
    ),
)


@dataclass(frozen=True)
class Design:
    """A design spectrum on the bedrock outcrop, at 5% damping.

    It is the code's at `level` ("very rare" or "rare") times `zone`, or one's own `values` (gal) at `periods`.
    With `match`, the bedrock motions are matched to it over the periods of `span` before they go through the soil.
    """

    level: str = "very rare"
    zone: float = 1.0
    periods: tuple[float, ...] = ()
    values: tuple[float, ...] = ()
    match: bool = False
    span: tuple[float, float] = (0.1, 5.0)

    def __post_init__(self) -> None:
        code_spectrum(1, self.level, self.zone)
        periods, values = numbers("A period", self.periods, 0), numbers("The spectrum", self.values, above=0)
        if periods.size != values.size or periods.size == 1 or (np.diff(periods) <= 0).any():
            raise InputError("A design spectrum needs two or more increasing periods, with a value for each.")
        if not number("The shortest period", self.span[0], above=0) < number("The longest period", self.span[1]):
            raise InputError("The periods to match must run from shorter to longer.")
        if self.match and np.isnan(self.at(np.array(self.span))).any():
            raise InputError(f"The design spectrum covers only {periods[0]:g} to {periods[-1]:g} s. Match within that.")

    @property
    def name(self) -> str:
        return "Your design spectrum" if self.periods else f"Code spectrum, {self.level}, Z = {self.zone:g}"

    def at(self, periods: Array) -> Array:
        """In gal. One's own is interpolated in log, and is NaN beyond its ends."""
        if not self.periods:
            return code_spectrum(periods, self.level, self.zone)
        known = np.log(np.maximum(self.periods, 0.01 * self.periods[1]))
        return np.asarray(
            np.exp(np.interp(np.log(periods).round(12), known.round(12), np.log(self.values), np.nan, np.nan))
        )

    @classmethod
    def read(cls, source: File) -> "Design":
        """From a table with `Period (s)` and `PSA`, whose unit stands in brackets."""
        file = as_file(source)
        periods, values = zip(*((row["t"], row["sa"]) for _, row in read_table(file, _COLUMNS)), strict=True)
        with located(file.name):
            return cls(periods=periods, values=values)


@dataclass(frozen=True)
class Scenario:
    """An earthquake and a site. Without a `profile`, the site is the bedrock outcrop.

    `softness` is the Sn that refines the soil law beside the answer; `damping` is that of the response spectra.
    """

    source: Source
    profile: Profile | None = None
    method: Method = field(default_factory=Goto)
    name: str = "Scenario"
    damping: float = 0.05
    softness: float | None = None
    design: Design | None = None

    def __post_init__(self) -> None:
        damping_ratio(self.damping)
        if self.softness is not None:
            softness_factor("PGA", self.softness)
        if self.design and self.damping != 0.05:
            raise InputError("A design spectrum is for 5% damping. Set the damping to that, or leave the spectrum out.")
