"""A spectrum to design for: its range, where it stands, and the usual criteria that go with it."""

import math
from dataclasses import KW_ONLY, dataclass, field, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from gmcore.cautions import note
from gmcore.design import spectra
from gmcore.design.criteria import Criteria
from gmcore.design.plausibility import check_size
from gmcore.errors import Array, InputError, damping_ratio, located, number, numbers, one_of
from gmcore.geo import Point
from gmcore.io.sources import Readable, as_file
from gmcore.io.tables.columns import Column
from gmcore.io.tables.reader import read_table
from gmcore.language import message, term
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.tables import table_of
from gmcore.units import GAL_PER

if TYPE_CHECKING:
    import pandas as pd

PLACES = ("bedrock", "surface")
UNSTATED = "unplaced"  # the place of a target that is given as plain numbers
CODE_BEDROCK_VS = 400.0  # m/s: the rock on which the building code's spectrum is defined
Span = tuple[float, float]
_PER_DECADE = 100
_NAMES_OF_PSA = ("acceleration", "spectral acceleration", "pseudo acceleration", "加速度", "応答加速度")
_COLUMNS = (
    Column("t", message("Period"), ("周期", "固有周期"), {"s": 1.0}),
    Column("sa", "PSA", _NAMES_OF_PSA, GAL_PER, needs_unit=True),
)
_SHORTEST, _LONGEST = 0.005, 100.0  # s
_NOT_READ = message("agrees with public implementations; the code's own text was not read.")


def periods_over(span: Span) -> Array:
    """A hundred periods in each decade of a range."""
    shortest = number("The shortest period", span[0], _SHORTEST, hint=message("Give it in s."))
    if shortest >= number("The longest period", span[1], high=_LONGEST, hint=message("Give it in s.")):
        raise InputError("The periods to match must run from shorter to longer.")
    return np.geomspace(*span, 1 + math.ceil(_PER_DECADE * math.log10(span[1] / shortest)))


def _shortest_of(known: Array) -> float:
    """Where a table's target begins."""
    shortest = known[0] or min(0.02, known[1] / 2)
    return float(shortest if shortest >= _SHORTEST else np.append(known[known >= 0.01], 0.02).min())


def check_spectrum(periods: ArrayLike, values: ArrayLike) -> tuple[Array, Array]:
    known, wanted = numbers("A period", periods, 0), numbers("The spectrum", values, high=1e6, above=0)
    if known.ndim != 1 or known.shape != wanted.shape or known.size == 1 or (np.diff(known) <= 0).any():
        raise InputError("A design spectrum needs two or more increasing periods, with a value for each.")
    return known, wanted


def interpolated(periods: ArrayLike, known: ArrayLike, values: ArrayLike) -> Array:
    """A spectrum that runs straight in log between its `known` periods, and is NaN beyond them.

    A period of zero has no log. From there the spectrum runs plainly straight, as the codes' do.
    """
    wanted, given, heights = (np.asarray(each, dtype=float) for each in (periods, known, values))
    first = int(given[0] == 0)
    logs, places = (np.log(np.maximum(each, 1e-12)).round(12) for each in (given[first:], wanted))  # keeps the ends in
    found = np.exp(np.interp(places, logs, np.log(heights[first:]), left=np.nan, right=np.nan))
    return np.where(wanted < given[1], np.interp(wanted, given, heights), found) if first else np.asarray(found)


def read_spectrum(source: Readable) -> tuple[Array, Array]:
    """The periods in s and the pseudo-accelerations in gal of a table."""
    file = as_file(source)
    rows = read_table(file, _COLUMNS, lambda row: (row["t"], row["sa"]))
    with located(file.name):
        periods, values = check_spectrum(*np.array(rows).T)
        check_size(periods, values)
    return periods, values


@public
@dataclass(frozen=True, repr=False)
class Target(Result):
    """A spectrum that motions are matched or scaled to. Make one with `building`, `highway`, `read` or their like.

    Attributes:
        name: What figures and reports call it.
        periods: Increasing periods in s. They are the ones that are matched and checked.
        values: The pseudo-acceleration at each, in gal.
        place: "bedrock" for an outcrop's motion, which may go through soil, or "surface", which holds its soil already.
        vs: The shear-wave speed of that bedrock in m/s, if it is known.
        damping: The spectrum's, as a fraction.
        duration: The usual length in s of a motion with random phases.
        criteria: Its usual limits.
        definition: Its equations or its file, for the report.
        cautions: What to know of it.
        magnitude: For a law's spectrum, the earthquake's Mw. Any other is refused if it is plainly in a wrong unit.
        site: For a hazard's spectrum, the place that it holds for.
    """

    name: str
    periods: tuple[float, ...]
    values: tuple[float, ...]
    place: str = "bedrock"
    _: KW_ONLY
    vs: float | None = None
    damping: float = 0.05
    duration: float = 60.0
    criteria: Criteria = field(default_factory=Criteria)
    definition: str = ""
    cautions: tuple[str, ...] = ()
    magnitude: float | None = None
    site: Point | None = None

    def __post_init__(self) -> None:
        periods, values = check_spectrum(self.periods, self.values)
        if not periods.size or periods[0] == 0:
            raise InputError("A target needs two or more periods, all above zero.")
        object.__setattr__(self, "periods", tuple(periods.tolist()))
        object.__setattr__(self, "values", tuple(values.tolist()))
        one_of("The target's place", self.place, (*PLACES, UNSTATED))
        damping_ratio(self.damping)
        if self.magnitude is None:
            check_size(periods, values)

    @property
    def span(self) -> Span:
        """Its shortest and its longest period in s."""
        return self.periods[0], self.periods[-1]

    def at(self, periods: ArrayLike) -> Array:
        """Evaluate the spectrum, which runs straight in log between its own periods.

        Args:
            periods: In s, within its `span`.

        Returns:
            Pseudo-acceleration in gal.
        """
        values = interpolated(numbers("A period", periods, above=0), self.periods, self.values)
        if np.isnan(values).any():
            raise InputError(
                "The target covers only {low:g} to {high:g} s. Keep within that.", low=self.span[0], high=self.span[1]
            )
        return values

    def over(self, shortest: float, longest: float) -> "Target":
        """The target over a part of its range.

        Args:
            shortest: The shortest period in s.
            longest: The longest.

        Returns:
            A target with a hundred periods in each decade of that.
        """
        periods = periods_over((shortest, longest))
        cautions = (*self.cautions, *narrower(self, periods))
        return replace(self, periods=tuple(periods), values=tuple(self.at(periods)), cautions=cautions)

    @classmethod
    def building(cls, level: str = "very rare", zone: float = 1.0, ground: int | None = None) -> "Target":
        """Japan's building code, from 0.02 to 10 s, for motions of 60 s or more.

        Args:
            level: "very rare" or "rare".
            zone: The zone factor Z.
            ground: None for the bedrock outcrop, or the type 1, 2 or 3 for the surface by the simplified Gs.

        Returns:
            The target.
        """
        periods = periods_over((0.02, 10))
        values = spectra.building(periods, level, zone, ground)
        definition = message(
            "Sa = {levels:g}·Z·S0, with S0 = 320 + 3000·T gal below 0.16 s, 800 up to 0.64 s, and 512/T beyond "
            "(Notification 1461 of 2000).",
            levels=spectra.LEVELS[level],
        )
        if ground:
            rule = {"1": message("0.864/T from 1.5 down to 1.35"), "2": message("1.5·T/0.64 from 1.5 up to 2.025")}
            definition += message(
                " It is multiplied by Gs = {rule}.", rule=term(rule.get(str(ground), "1.5·T/0.64 from 1.5 up to 2.7"))
            )
        return cls(
            message(
                "Building code, {level}, Z = {zone:g}, Gs of type {ground}", level=term(level), zone=zone, ground=ground
            )
            if ground
            else message("Building code, {level}, Z = {zone:g}", level=term(level), zone=zone),
            tuple(periods),
            tuple(values),
            message("surface") if ground else message("bedrock"),
            vs=None if ground else CODE_BEDROCK_VS,
            duration=120.0 if level == "very rare" else 60.0,
            criteria=Criteria(least_duration=60, least_count=3),
            definition=definition,
            cautions=(note("second-hand-code", spectra.CODE_NOTE),),
        )

    @classmethod
    def highway(cls, motion: str, ground: str, zone: str = "A2") -> "Target":
        """Japan's highway bridges, at the surface, up to 10 s. Level 1 begins at 0.02 s, and Level 2 at 0.1 s.

        Args:
            motion: "level 1", "type I" or "type II".
            ground: "I", "II" or "III".
            zone: "A1", "A2", "B1", "B2" or "C".

        Returns:
            The target.
        """
        periods = periods_over((0.02 if motion == "level 1" else 0.1, 10))
        values = spectra.highway(periods, motion, ground, zone)
        called = message("Level 1") if motion == "level 1" else message("Level 2 {motion}", motion=term(motion))
        return cls(
            message("Highway bridges, {called}, ground {ground}, zone {zone}", called=called, ground=ground, zone=zone),
            tuple(periods),
            tuple(values),
            "surface",
            duration=120.0 if motion == "type I" else 60.0,
            definition=spectra.highway_definition(motion, ground, zone),
            cautions=(note("second-hand-code", "The highway bridges' spectrum {not_read}", not_read=_NOT_READ),),
        )

    @classmethod
    def eurocode8(cls, ag: float, ground: str, kind: int = 1) -> "Target":
        """Eurocode 8, from 0.02 to 4 s. Ground A is rock, and stands for the bedrock; the others are at the surface.

        Args:
            ag: The design acceleration on ground A, in gal.
            ground: "A" to "E".
            kind: Type 1 or 2.

        Returns:
            The target.
        """
        periods = periods_over((0.02, spectra.EUROCODE_END))
        values = spectra.eurocode8(periods, ag, ground, kind)
        return cls(
            message("Eurocode 8, type {kind}, ground {ground}, ag = {ag:g} gal", kind=kind, ground=ground, ag=ag),
            tuple(periods),
            tuple(values),
            message("bedrock") if ground == "A" else message("surface"),
            vs=800.0 if ground == "A" else None,
            criteria=Criteria(least_count=3, least_pga=round(float(spectra.eurocode8(0, ag, ground, kind)), 6)),
            definition=spectra.eurocode_definition(ground, int(kind)),
            cautions=(
                note(
                    "second-hand-code",
                    "Eurocode 8's spectrum {not_read} National annexes change its values.",
                    not_read=_NOT_READ,
                ),
            ),
        )

    @classmethod
    def asce7(cls, sds: float, sd1: float, tl: float, mce: bool = True) -> "Target":
        """ASCE 7-16's two-period spectrum, from 0.02 to 10 s. SDS and SD1 hold the site's soil: it is the surface's.

        Args:
            sds: SDS, in g.
            sd1: SD1, in g.
            tl: TL, in s.
            mce: True for MCE_R, 1.5 times the design spectrum, which chapter 16 takes as the target of a suite.

        Returns:
            The target.
        """
        periods, factor = periods_over((0.02, 10)), 1.5 if mce else 1.0
        values = factor * spectra.asce7(periods, sds, sd1, tl)
        return cls(
            message(
                "ASCE 7, {level}, SDS = {sds:g} g, SD1 = {sd1:g} g, TL = {tl:g} s",
                level="MCE_R" if mce else message("design"),
                sds=sds,
                sd1=sd1,
                tl=tl,
            ),
            tuple(periods),
            tuple(values),
            "surface",
            criteria=Criteria(least_count=11, rotd100=True),
            definition=(
                message(
                    "Sa is {factor:g} times SDS·(0.4 + 0.6·T/T0) below T0 = 0.2·Ts, SDS up to Ts = SD1/SDS, SD1/T up "
                    "to TL, and SD1·TL/T² beyond (ASCE 7-16).",
                    factor=factor,
                )
            ),
            cautions=(note("second-hand-code", "ASCE 7's spectrum {not_read}", not_read=_NOT_READ),),
        )

    @classmethod
    def read(cls, source: Readable, place: str, damping: float = 0.05) -> "Target":
        """One's own spectrum, over its own range. A period of zero is taken as reaching down to 0.02 s.

        Periods below 0.005 s cannot be matched, so such a table is used from 0.01 to 0.02 s on.

        Args:
            source: The path or open file of a table with `Period (s)` and `PSA`, whose unit stands in brackets.
            place: "bedrock" or "surface", which the table does not tell.
            damping: The spectrum's, as a fraction.

        Returns:
            The target, with a hundred periods in each decade.
        """
        file = as_file(source)
        known, values = read_spectrum(file)
        with located(file.name):
            periods = periods_over((_shortest_of(known), min(known[-1], _LONGEST)))
        return cls(
            message("Your spectrum, {name}", name=file.name),
            tuple(periods),
            tuple(interpolated(periods, known, values)),
            place,
            damping=damping,
            definition=message(
                "The {count} points of the file {name}, joined by straight lines in log.",
                count=known.size,
                name=file.name,
            ),
        )

    def table(self) -> "pd.DataFrame":
        """The spectrum, in a form that `read` takes back."""
        return table_of({message("Period (s)"): self.periods, "PSA (gal)": self.values})

    def _headline(self) -> str:
        return f"{self.name}, up to {span(max(self.values), 'gal')} from {span(self.periods, 's')}"


def narrower(target: Target, periods: Array) -> list[str]:
    """A caution if some increasing periods cover less than a target's own range."""
    if periods[0] <= 1.01 * target.span[0] and periods[-1] >= 0.99 * target.span[1]:
        return []
    own = message("{low:g} to {high:g} s", low=target.span[0], high=target.span[1])
    return [
        note(
            "narrowed-target",
            "Only {low:g} to {high:g} s of the target's {own} are used and checked.",
            low=periods[0],
            high=periods[-1],
            own=own,
        )
    ]
