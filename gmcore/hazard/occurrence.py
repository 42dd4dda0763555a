"""How likely a source's earthquake is within some years."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

_ALMOST_SURE = 1 - 1e-12


class Chance(NamedTuple):
    """The earthquakes that are `expected` of a Poisson source, or else the `probability` of a source's one."""

    expected: float = 0.0
    probability: float = 0.0

    @property
    def of_any(self) -> float:
        return self.probability - math.expm1(-self.expected)


class Occurrence(Protocol):
    def within(self, years: float, later: float) -> Chance:
        """In so many years, which begin some years `later` than the model's date."""

    def disagreement(self, years: float, later: float) -> tuple[float, float] | None:
        """The listed chance in 30 years and its formula's, if they differ and such a period takes the formula."""
        return None


def bpt(mean: float, elapsed: float, aperiodicity: float, years: float) -> float:
    """The probability of an earthquake within some years, by the Brownian passage time. Times are in years."""
    from scipy.special import log_ndtr

    def log_survival(time: float) -> float:
        if time <= 0:
            return 0.0
        root = math.sqrt(time / mean)
        first = log_ndtr(-(root - 1 / root) / aperiodicity)
        second = 2 / aperiodicity**2 + log_ndtr(-(root + 1 / root) / aperiodicity)
        return float(first + np.log1p(-np.exp(min(second - first, -1e-16))))

    return min(max(-math.expm1(log_survival(elapsed + years) - log_survival(elapsed)), 0.0), _ALMOST_SURE)


@dataclass(frozen=True)
class Poisson(Occurrence):
    rate: float  # a year

    def within(self, years: float, later: float) -> Chance:
        return Chance(expected=self.rate * years)


@dataclass(frozen=True)
class Renewal(Occurrence):
    """BPT, of which a part, `poisson`, may be Poisson's probability instead."""

    mean: float
    elapsed: float
    aperiodicity: float
    poisson: float = 0.0

    def within(self, years: float, later: float) -> Chance:
        own = bpt(self.mean, self.elapsed + later, self.aperiodicity, years)
        return Chance(probability=own + self.poisson * (-math.expm1(-years / self.mean) - own))


@dataclass(frozen=True)
class Listed(Occurrence):
    """J-SHIS's probabilities in 30 and 50 years, which overrule the `renewal` wherever they apply.

    Without one they are scaled to other periods, as a count of earthquakes unless the source breaks only `once`.
    """

    in_30: float
    in_50: float
    once: bool
    renewal: Renewal | None = None

    def within(self, years: float, later: float) -> Chance:
        if self.renewal and (later or years not in (30, 50)):
            return self.renewal.within(years, later)
        listed, period = (self.in_50, 50) if years > 40 else (self.in_30, 30)
        count = -math.log1p(-min(listed, _ALMOST_SURE)) * years / period
        return Chance(probability=min(-math.expm1(-count), _ALMOST_SURE)) if self.once else Chance(expected=count)

    def disagreement(self, years: float, later: float) -> tuple[float, float] | None:
        if not self.renewal or (not later and years in (30, 50)):
            return None
        own = self.renewal.within(30, 0).of_any
        return (self.in_30, own) if abs(own - self.in_30) > max(0.01, 0.3 * self.in_30) else None
