"""Random profiles after Toro (1995), and the band that they put on the amplification."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gmcore.cautions import in_doubt, note, quietly, ranked, warn
from gmcore.errors import Array, InputError, number, seeded, whole
from gmcore.language import message
from gmcore.progress import Progress, tracked
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.signal.sets import PERIODS, Spread, response_spread
from gmcore.site.methods import Goto, Method
from gmcore.site.profile import Profile, outcrop, within
from gmcore.site.propagation import propagate
from gmcore.site.solution import VALID_STRAIN
from gmcore.tables import table_of

# From each Vs30 in m/s up: σ, ρ0, Δ in m, ρ200 and b. They came through pystrata.
_CLASSES = {
    750: (0.36, 0.95, 3.4, 0.42, 0.063),
    360: (0.27, 0.97, 3.8, 1.00, 0.293),
    180: (0.31, 0.99, 3.9, 0.98, 0.344),
    0: (0.37, 0.0, 5.0, 0.50, 0.744),
}
_DISTINCT = 0.05  # the step in ln Vs from which two layers are two of Toro's
_GOTO = Goto()


def _class_of(vs30: float) -> tuple[float, float, float, float, float]:
    return next(values for least, values in _CLASSES.items() if vs30 >= least)


def correlation(vs30: float, apart: Array, depth: Array) -> Array:
    """Of ln Vs between two layers whose middles are so far `apart` in m, at their mean `depth`."""
    _, near, reach, at_200, power = _class_of(vs30)
    deep = at_200 * (np.minimum(depth, 200) / 200) ** power
    return np.asarray(deep + (1 - deep) * near * np.exp(-apart / reach))


@public
def random_profiles(profile: Profile, count: int = 30, seed: int = 0, sigma: float | None = None) -> list[Profile]:
    """Profiles whose layers' Vs scatter lognormally, within two standard deviations. The half-space stays.

    Toro's layers are those that a log of Vs tells apart, so neighbours within 5% of each other vary as one.

    Args:
        profile: The median.
        count: How many, up to 1,000.
        seed: The same seed gives the same profiles.
        sigma: The standard deviation of ln Vs. By default it is Toro's for the Vs30, 0.27 to 0.37, which describes a
            whole class of sites. For a measured log, 0.1 to 0.2 is a judgement.

    Returns:
        The profiles.
    """
    *soil, rock = profile.layers
    if not soil:
        raise InputError("The profile has no layer above its half-space to vary.")
    spread = _class_of(profile.vs30)[0] if sigma is None else number("The scatter of ln Vs", sigma, 0, 1)
    begins = np.abs(np.diff(np.log([layer.vs for layer in soil]), prepend=0)) > _DISTINCT
    edges = profile.tops[np.append(begins, True)]
    middles = (edges[1:] + edges[:-1]) / 2
    normal = seeded(seed).standard_normal((whole("The number of profiles", count, 1, 1000), middles.size))
    for index, rho in enumerate(correlation(profile.vs30, np.diff(middles), (middles[1:] + middles[:-1]) / 2), 1):
        normal[:, index] = rho * normal[:, index - 1] + np.sqrt(max(1 - rho**2, 0)) * normal[:, index]
    normal = normal[:, np.cumsum(begins) - 1]
    profiles = []
    for factors in np.exp(spread * normal.clip(-2, 2)).tolist():
        layers = [replace(layer, vs=max(layer.vs * factor, 10)) for layer, factor in zip(soil, factors, strict=True)]
        profiles.append(replace(profile, layers=[*layers, rock]))
    return profiles


@public
@dataclass(frozen=True, eq=False, repr=False)
class AmplificationBand(Result):
    """The surface's response spectrum over the bedrock outcrop's, at 5% damping, for a profile and random ones.

    Attributes:
        periods: In s.
        own: The ratio for the profile itself.
        spread: The random profiles' `values`, their `median`, and their 16 and 84% values `low` and `high`.
        cautions: What to know of it.
    """

    periods: Array
    own: Array
    spread: Spread
    cautions: tuple[str, ...]

    def table(self) -> pd.DataFrame:
        """Tabulate the band.

        Returns:
            The ratios against period.
        """
        band = {"16%": self.spread.low, message("Median"): self.spread.median, "84%": self.spread.high}
        return table_of({message("Period (s)"): self.periods, message("The profile"): self.own, **band})

    def _headline(self) -> str:
        return f"{len(self.spread.values)} random profiles, median amplification {span(self.spread.median)}"


@public
def amplification_band(
    record: Record,
    profile: Profile,
    method: Method = _GOTO,
    count: int = 30,
    seed: int = 0,
    sigma: float | None = None,
    progress: Progress | None = None,
) -> AmplificationBand:
    """How far the amplification moves if the speeds are not quite the profile's.

    Args:
        record: The motion on the bedrock outcrop.
        profile: The ground.
        method: How the soil's stiffness and damping follow its strain.
        count: The number of random profiles.
        seed: Theirs.
        sigma: The standard deviation of ln Vs, as in `random_profiles`.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The band. It is no better a median than the profile's own.
    """
    own, motions, doubtful = quietly(propagate, record, profile, outcrop(), within(0), method), [], 0
    for ground in tracked(random_profiles(profile, count, seed, sigma), progress):
        run = quietly(propagate, record, replace(ground, boring=None), outcrop(), within(0), method)
        motions.append(run.motion)
        doubtful += not run.converged or run.max_strain > VALID_STRAIN
    on_rock, *surface = response_spread([record, own.motion, *motions], 0.05).values
    cautions = [
        note(
            "random-profiles",
            "Random profiles give a band, and no better median. A law's total scatter holds theirs already.",
        )
    ]
    if doubtful:
        cautions.append(
            in_doubt(
                "strained-profiles",
                "{doubtful} of the {count} random profiles pass 1% strain or do not converge.",
                doubtful=doubtful,
                count=count,
            )
        )
    ratios = np.array(surface) / on_rock
    band = AmplificationBand(PERIODS, ratios[0], Spread.of(ratios[1:]), ranked(own.cautions, cautions))
    warn(band.cautions)
    return band
