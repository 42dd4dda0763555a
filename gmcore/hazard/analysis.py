"""The hazard at one site."""

import math
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.laws.conversions import COMPONENTS, correlation
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.laws.tables import Measure
from gmcore.attenuation.prediction import (
    SCATTERS,
    as_measure,
    basin_note,
    has,
    measure_name,
    model_for,
    sites_of,
    unit_of,
)
from gmcore.cautions import note, quietly, ranked, warn
from gmcore.design.targets import CODE_BEDROCK_VS, Target, interpolated, periods_over
from gmcore.errors import Array, InputError, number, numbers, one_of
from gmcore.geo import Point
from gmcore.hazard import judging, shaking
from gmcore.hazard.occurrence import Chance
from gmcore.hazard.results import Curve, Disaggregation, Likeliest, by_bin, by_source
from gmcore.hazard.shaking import NATIONAL, Ground, Kernel
from gmcore.hazard.sources import MAX_YEARS, Sources
from gmcore.hazard.summation import Nearby, Sum, expected, nearby
from gmcore.language import join, message, term
from gmcore.public import public
from gmcore.results import Result
from gmcore.scenario.sources.law import LawEarthquake

if TYPE_CHECKING:
    import pandas as pd

PERIODS = (0.05, 0.07, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0)
SIX_LOWER = 5.5
_LEVELS = {"JMA": np.linspace(2, 8, 121), "gal": np.geomspace(0.1, 2e4, 121), "cm/s": np.geomspace(0.01, 2e3, 121)}
_COARSE = 10  # a level is sought first among every tenth of those
_MAX_PERIODS, _MAX_LEVELS = 100, 10_000
_USUAL_RETURN = 475  # years: the law's cautions are those of the sources that matter at this level
_RARE_RETURN = 2475  # years: a curve is judged by its levels up to this one
_SCATTER_NOTES = {
    "maps": note(
        "hazard-scatter", "The scatter is the national maps'. A law's total can more than double a rare level."
    ),
    "total": note(
        "hazard-scatter", "The scatter is the law's total. The national maps' smaller one gives lower levels."
    ),
}


class NothingToShareError(InputError):
    """A level that no earthquake reaches."""


@public
@dataclass(frozen=True, eq=False, repr=False)
class Hazard(Result):
    """How likely each level of shaking is at one site, and from which earthquakes.

    A measure is "intensity", "PGA" in gal, "PGV" in cm/s, or a period in s for the spectrum at 5% damping in gal.

    Attributes:
        sources: The model, from `read_sources`.
        site: The place.
        vs30: Its Vs30 in m/s. For motions to send through a soil profile, give the Vs of that one's half-space.
        years: The period of time that the probabilities are for.
        start: The year in which that begins. By default it is the model's epoch.
        law: One of `gm.attenuation.MODELS`. By default J-SHIS's sources take the national chain, "si-midorikawa", for
            intensity and PGV, and everything else takes "morikawa-fujiwara".
        scatter: "maps" or "total". By default it is the first for J-SHIS's sources.
        component: As in `gm.attenuation.predict`. The national chain's PGV stays the larger horizontal.
        truncation: The standard deviations at which the scatter is cut off: 0 for the median alone, inf for none.
        reach: The distance in km beyond which ruptures are left out.
        z1400: The depth in m to Vs = 1,400 m/s, for Morikawa and Fujiwara's basin term.
    """

    sources: Sources
    site: Point
    vs30: float
    _: KW_ONLY
    years: float = 30
    start: float | None = None
    law: str | None = None
    scatter: str | None = None
    component: str = "geomean"
    truncation: float = 3
    reach: float = 300
    z1400: float | None = None
    _kernel: Kernel | None = None  # in the place of the law's, for ln of the measure
    _kept: dict[tuple[object, ...], list[Sum]] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        keep = partial(object.__setattr__, self)
        keep("vs30", number("Vs30", self.vs30))
        keep("z1400", None if self.z1400 is None else number("z1400", self.z1400))
        keep("years", number("The number of years", self.years, high=MAX_YEARS, above=0))
        keep("reach", number("The reach", self.reach, high=2000, above=0, hint=message("Give it in km.")))
        keep("truncation", math.inf if self.truncation == math.inf else number("The truncation", self.truncation, 0))
        sites_of(0, self.vs30, self.z1400)
        one_of("The scatter", self._scatter, SCATTERS)
        one_of("The component", self.component, (*COMPONENTS, "native"))
        if self.start is not None and self.sources.epoch is None:
            raise InputError(
                "{name} has no date to start from. Put the years into its Elapsed.", name=self.sources.name
            )
        if self.start is not None:
            hint = message("The model begins then.")
            keep("start", number("The first year", self.start, self.sources.epoch or 0, 1e5, hint=hint))
        judging.coverage(self.sources, self.site)
        model = MODELS[one_of("The law", DEFAULT if self.law is None else self.law, MODELS)]
        for source in (each for each in self._around.sources if each.setting.kind not in model.kinds):
            raise InputError(
                "{law}'s law is only for {kinds} earthquakes, but {name} is {kind}. Use Morikawa-Fujiwara.",
                law=model.name,
                kinds=join(" or ", map(term, model.kinds)),
                name=source.name,
                kind=term(source.setting.kind),
            )
        warn(self.cautions)

    @cached_property
    def cautions(self) -> tuple[str, ...]:
        """The model's, and the law's for the sources with over 5% of the hazard that returns in 475 years."""
        try:
            return self._usual_shares.cautions
        except NothingToShareError:
            return self._cautions(self._main_measure, [])

    def probability(self, level: float, measure: str | float = "intensity") -> float:
        """The probability that a level is exceeded in `years`.

        Args:
            level: In the measure's unit. Intensity 6-lower begins at 5.5.
            measure: What the level is of.

        Returns:
            The probability, from 0 to 1.
        """
        h, _ = self._sum(measure).shares(number("The level", _checked(level, measure)))
        return float(-np.expm1(-h.sum()))

    def curve(self, measure: str | float = "intensity", levels: ArrayLike | None = None) -> Curve:
        """The probability of exceeding each of some levels.

        Args:
            measure: What the levels are of.
            levels: In its unit. By default there are 121, from barely felt to beyond any record.

        Returns:
            The curve.
        """
        total, measure = self._sum(measure), _single(measure)
        at = _LEVELS[unit_of(measure)].copy() if levels is None else np.ravel(_checked(levels, measure))
        if not 0 < at.size <= _MAX_LEVELS:
            raise InputError("Give from 1 to {most:,} levels.", most=_MAX_LEVELS)
        counts = total.total(at)
        cautions = ranked(self.cautions, self._on_soft_ground(measure, at[counts >= self.years / _RARE_RETURN]))
        return Curve(at, -np.expm1(-counts), unit_of(measure), measure, self.years, cautions)

    def level(self, probability: float, measure: str | float = "intensity") -> float:
        """The level that is exceeded with a probability. One beyond the curve is refused.

        Args:
            probability: In `years`, as a fraction.
            measure: What the level is of.

        Returns:
            The level in the measure's unit.
        """
        level = self._level(self._sum(measure), probability, _single(measure))
        warn(self._on_soft_ground(_single(measure), [level]))
        return level

    def spectrum(self, probability: float, periods: ArrayLike = PERIODS) -> Array:
        """The uniform hazard spectrum: the level at each period that is exceeded with one probability.

        Args:
            probability: In `years`, as a fraction.
            periods: In s.

        Returns:
            The pseudo-acceleration at 5% damping in gal, for each period.
        """
        wanted = _periods(periods)
        sums = zip(self._sums(wanted), wanted.tolist(), strict=True)
        values = np.array([self._level(total, probability, period) for total, period in sums])
        warn(self._on_soft_ground(1.0, values))
        return values

    def conditional_spectrum(self, probability: float, period: float, periods: ArrayLike = PERIODS) -> Array:
        """The conditional mean spectrum: that of the earthquakes which reach the uniform hazard's level at one period.

        Args:
            probability: In `years`, as a fraction.
            period: In s, such as the building's own.
            periods: Those that the spectrum is wanted at.

        Returns:
            The pseudo-acceleration at 5% damping in gal, for each of the `periods`.
        """
        wanted, period = _periods(periods), number("The period", period)
        chosen, level = self._sum(period), quietly(self.level, probability, period)
        h, parts = chosen.shares(level)
        shares = parts / h.sum()
        lifted, rho = shares * chosen.epsilon(level), correlation(period, wanted)
        values = np.exp(
            [shares @ at.mean + r * (lifted @ at.sigma) for at, r in zip(self._sums(wanted), rho, strict=True)]
        )
        warn(self._on_soft_ground(period, values))
        return values

    def target(self, probability: float, period: float | None = None) -> Target:
        """The uniform hazard spectrum or a conditional mean one, from 0.05 to 5 s, as a target for `gm.design`.

        Args:
            probability: In `years`, as a fraction.
            period: The one in s that the spectrum is conditional on. Without it the spectrum is uniform.

        Returns:
            The target, with the law's cautions. From a Vs30 of 400 m/s on it stands on the bedrock outcrop, and below
            that at the surface.
        """
        at = 1.0 if period is None else number("The period", period, PERIODS[0], PERIODS[-1])
        shares, known = self._disaggregated(quietly(self.level, probability, at), at), np.union1d(PERIODS, at)
        if period is None:
            values, kind = quietly(self.spectrum, probability, known), message("Uniform hazard")
        else:
            values = quietly(self.conditional_spectrum, probability, at, known)
            kind = message("Conditional mean at {period:g} s", period=period)
        periods, is_rock = (
            np.union1d(periods_over((PERIODS[0], PERIODS[-1])).round(6), at),
            self.vs30 >= CODE_BEDROCK_VS,
        )
        said = {"percent": 100 * probability, "years": self.years, "vs30": self.vs30}
        return Target(
            message("{kind}, {percent:.3g}% in {years:g} years, Vs30 {vs30:g} m/s", kind=kind, **said),
            tuple(periods),
            tuple(interpolated(periods, known, values)),
            "bedrock" if is_rock else "surface",
            vs=float(self.vs30) if is_rock else None,
            definition=message(
                "The hazard of {name} at {lat:g}°N, {lon:g}°E, by the law of {source} with the {scatter} scatter.",
                name=self.sources.name,
                lat=self.site.lat,
                lon=self.site.lon,
                source=MODELS[self._law(at)].source,
                scatter=term(self._scatter),
            ),
            cautions=ranked(
                self._on_soft_ground(at, values), (each for each in shares.cautions if each != judging.NO_PLACE)
            ),
            magnitude=round(shares.magnitude, 1),
            site=self.site,
        )

    def disaggregate(self, level: float, measure: str | float = "intensity") -> Disaggregation:
        """Share out the chance of exceeding a level among the earthquakes.

        Args:
            level: In the measure's unit.
            measure: What the level is of.

        Returns:
            The shares, and the controlling earthquake.
        """
        found = self._disaggregated(number("The level", _checked(level, measure)), _single(measure))
        warn(each for each in found.cautions if each not in self.cautions)
        return found

    def table(self) -> "pd.DataFrame":
        """The curve of intensity, or of PGA for a law that has none."""
        return self.curve(self._main_measure).table()

    def _headline(self) -> str:
        measure = self._main_measure
        level = SIX_LOWER if measure == "intensity" else 400
        where = f"{self.site.lat:g}°N, {self.site.lon:g}°E, Vs30 {self.vs30:g} m/s"
        chance = 100 * self.probability(level, measure)
        return f"{chance:.3g}% of exceeding {measure_name(measure)} {level:g} in {self.years:g} years at {where}"

    @cached_property
    def _usual_shares(self) -> Disaggregation:
        measure = self._main_measure
        levels = _LEVELS[unit_of(measure)][::5]
        is_exceeded = self._sum(measure).total(levels) >= self.years / _USUAL_RETURN
        return self._disaggregated(float(levels[max(int(np.count_nonzero(is_exceeded)) - 1, 0)]), measure)

    @property
    def _main_measure(self) -> str:
        return "intensity" if not self._kernel and has(MODELS[self._law("intensity")], "intensity") else "PGA"

    @property
    def _scatter(self) -> str:
        return ("maps" if self.sources._is_national else "total") if self.scatter is None else self.scatter

    @cached_property
    def _ground(self) -> Ground:
        return Ground(self.site, self.vs30, self.z1400)

    @cached_property
    def _around(self) -> Nearby:
        if (found := nearby(self.sources, self.site, self.reach)) is None:
            raise judging.outside(self.site, self.sources, self.reach)
        return found

    @cached_property
    def _chances(self) -> list[Chance]:
        return [source.occurrence.within(self.years, self._later) for source in self._around.sources]

    @property
    def _later(self) -> float:
        return 0 if self.start is None else self.start - (self.sources.epoch or 0)

    def _on_soft_ground(self, measure: str | float, levels: ArrayLike) -> list[str]:
        """Of a spectrum's levels. The law's own cautions cover the peaks."""
        return [] if isinstance(measure, str) else judging.of_a_spectrum(self._law(measure), self.vs30, levels)

    def _law(self, measure: Measure | float) -> str:
        return self.law or (NATIONAL if self.sources._is_national and _is_of_the_chain(measure) else DEFAULT)

    def _sum(self, measure: str | float) -> Sum:
        return self._sums(as_measure(_single(measure)))[0]

    def _sums(self, measure: Measure) -> list[Sum]:
        """One for each period. Those of the peaks are kept, with the last list's and the last single period's."""
        key = (measure,) if isinstance(measure, str) else (measure.size > 1, *measure.tolist())
        if (found := self._kept.get(key)) is None:
            law = self._law(measure)
            model, is_chain = model_for(law, measure), law == NATIONAL and _is_of_the_chain(measure)
            kernel: Kernel = partial(shaking.by_law, model, measure, self.component, self._ground, self._scatter)
            if is_chain:
                kernel = partial(shaking.national_chain, self._ground, self._scatter)
            limits = shaking.thresholds(measure, is_chain)
            rows = zip(*expected(self._around, self._kernel or kernel, np.size(measure)), strict=True)
            found = [Sum(self._around, self._chances, mean, sigma, limits, self.truncation) for mean, sigma in rows]
            for other in [each for each in self._kept if each[0] == key[0]]:
                self._kept.pop(other, None)
            self._kept[key] = found
        return found

    def _level(self, total: Sum, probability: float, measure: str | float) -> float:
        """Interpolated in ln Σh, against intensity or ln of the level."""
        hint = message("Give it as a fraction: 0.03 for 3%.")
        wanted = -math.log1p(-number("The probability", probability, high=1 - 1e-12, above=0, hint=hint))
        unit = unit_of(measure)
        coarse = total.total(_LEVELS[unit][::_COARSE])
        first = _COARSE * max(int(np.count_nonzero(coarse >= wanted)) - 1, 0)
        levels = _LEVELS[unit][first : first + _COARSE + 1]
        fine = total.total(levels)
        k = max(int(np.count_nonzero(fine >= wanted)), 1)
        if coarse[0] < wanted or k == levels.size or not fine[k] > 0:
            whole = -np.expm1(-total.total(_LEVELS[unit]))
            raise InputError(
                "A chance of {percent:.3g}% in {years:g} years is beyond the curve of {measure}, which runs from "
                "{most:.3g}% down to {least:.3g}%.",
                percent=100 * probability,
                years=self.years,
                measure=measure_name(measure),
                most=100 * whole[0],
                least=100 * whole[whole > 0].min(initial=whole[0]),
            )
        share = math.log(fine[k - 1] / wanted) / math.log(fine[k - 1] / fine[k])
        low, high = levels[k - 1], levels[k]
        return float(low + share * (high - low) if unit == "JMA" else low * (high / low) ** share)

    def _disaggregated(self, level: float, measure: str | float) -> Disaggregation:
        total, seen = self._sum(measure), self._around.ruptures
        (h, parts), epsilon = total.shares(level), total.epsilon(level)
        if not h.sum() > 0:
            raise NothingToShareError(
                "No earthquake of the model exceeds {measure} {level:g} here, so there is nothing to share out.",
                measure=measure_name(measure),
                level=level,
            )
        shares, (sources, earthquakes) = parts / h.sum(), by_source(self._around, h, parts, epsilon)
        first, *_ = ordered = list(earthquakes.values())
        controlling = self._scenario(first, level, measure)
        cautions = self._cautions(measure, ordered[: int((sources["share"] > judging.MATTERS).sum())])
        return Disaggregation(
            level,
            measure,
            float(-np.expm1(-h.sum())),
            sources,
            by_bin(seen, shares),
            magnitude=float(shares @ seen.magnitude),
            distance=float(shares @ seen.distance),
            epsilon=float(shares @ epsilon),
            controlling=controlling,
            controlling_epsilon=first.epsilon,
            cautions=ranked(
                cautions, self._on_soft_ground(measure, [level]), [] if controlling.faults else [judging.NO_PLACE]
            ),
            _earthquakes=earthquakes,
            _hazard=self,
        )

    def _scenario(self, likeliest: Likeliest, level: float, measure: str | float) -> LawEarthquake:
        source = self._around.sources[likeliest.owner]
        quake = source.setting.earthquake(likeliest.magnitude, likeliest.depth)
        faults = () if likeliest.rupture is None else source.faults(self.site, likeliest.rupture)
        settings: dict[str, Any] = {
            "law": DEFAULT if self.law in (None, NATIONAL) else self.law,
            "scatter": self._scatter,
            "vs30": self.vs30,
            "z1400": self.z1400,
            "cautions": judging.of_a_scenario(self.sources, source, likeliest, level, measure),
        }
        if faults:
            return LawEarthquake.at(quake, faults, self.site, **settings)
        return LawEarthquake(quake, round(likeliest.distance, 1), **settings)

    def _cautions(self, measure: str | float, mattering: list[Likeliest]) -> tuple[str, ...]:
        sources, law = [self._around.sources[each.owner] for each in mattering], self._law(measure)
        return ranked(
            judging.of_the_model(self.sources, self.site, sources),
            judging.coverage(self.sources, self.site),
            judging.of_the_periods(self._around.sources, sources, self.years, self._later),
            *(
                judging.of_the_law(self.sources, law, measure, self._ground, *each)
                for each in zip(sources, mattering, strict=True)
            ),
            [_SCATTER_NOTES[self._scatter], judging.UNCHECKED_SPECTRA, *basin_note(self.z1400)],
            [judging.SECOND_HAND] if self.sources._is_national else [],
        )


def _is_of_the_chain(measure: Measure | float) -> bool:
    return isinstance(measure, str) and measure != "PGA"


def _single(measure: str | float) -> str | float:
    """A peak's name in its usual spelling, or one period."""
    found = as_measure(measure)
    if isinstance(found, str):
        return found
    if found.size > 1:
        raise InputError("Give one period. For several, ask for the spectrum.")
    return float(found[0])


def _periods(periods: ArrayLike) -> Array:
    found = np.ravel(numbers("A period", periods, above=0))
    if not 0 < found.size <= _MAX_PERIODS:
        raise InputError("Give from 1 to {most:,} periods.", most=_MAX_PERIODS)
    return found


def _checked(levels: ArrayLike, measure: str | float) -> Array:
    if _single(measure) == "intensity":
        return numbers("The intensity", levels, 0, 9, hint=message('For a peak, name its measure, such as "PGA".'))
    return numbers("The level", levels, above=0)
