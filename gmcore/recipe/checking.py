"""A source's motions against the law, as the recipe demands."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from types import MappingProxyType
from typing import TYPE_CHECKING

import numpy as np

from gmcore.attenuation.distances import to_faults
from gmcore.attenuation.prediction import measure_name, measure_title, predict
from gmcore.cautions import in_doubt, note, quietly, ranked, warn
from gmcore.errors import Array, number
from gmcore.geo import Point, unproject
from gmcore.language import join, message
from gmcore.public import public
from gmcore.recipe.deep import deep_profile, for_the_law
from gmcore.recipe.motions import STEP, Motions, synthesize
from gmcore.recipe.source import Source
from gmcore.recipe.starts import cases
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.signal import integrate, rotd
from gmcore.site import Profile
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

PERIODS = (0.2, 1.0, 3.0, 5.0)
MEASURES: tuple[str | float, ...] = ("PGA", "PGV", *PERIODS)
_PLACES = 12
_FAR_STRONGER = 3  # times the law's median: about one record in twenty


@public
@dataclass(frozen=True, eq=False, repr=False)
class Check(Result):
    """What `check` gives. Its mappings go by "PGA", "PGV", and the periods 0.2, 1, 3 and 5 s.

    Attributes:
        ratios: The geometric mean of the motions' horizontal vector, over Morikawa and Fujiwara's median for it.
        medians: The law's own, in gal and cm/s.
        sigmas: Its standard deviations, in ln.
        si_midorikawa: The same ratio for the PGV of Si and Midorikawa.
        distance: That of the places from the rupture, in km.
        cautions: The source's, and a doubt if a ratio lies beyond one standard deviation.
    """

    ratios: Mapping[str | float, float]
    medians: Mapping[str | float, float]
    sigmas: Mapping[str | float, float]
    si_midorikawa: float
    distance: float
    cautions: tuple[str, ...]

    def table(self) -> "pd.DataFrame":
        """A row for each measure, and one for Si and Midorikawa's PGV."""
        rows = [
            [
                measure_title(each),
                message("Morikawa-Fujiwara"),
                ratio * self.medians[each],
                self.medians[each],
                ratio,
                np.exp(self.sigmas[each]),
            ]
            for each, ratio in self.ratios.items()
        ]
        pgv = self.ratios["PGV"] * self.medians["PGV"]
        rows.append(
            [measure_title("PGV"), message("Si-Midorikawa"), pgv, pgv / self.si_midorikawa, self.si_midorikawa, None]
        )
        headers = [message("Measure"), message("Law"), message("The motions"), message("The law's median")]
        return table_of(rows, [*headers, message("Ratio"), message("One σ, as a factor")])

    def _headline(self) -> str:
        return f"{span(list(self.ratios.values()))} times the law, at {self.distance:.3g} km"


def places(source: Source, distance: float) -> list[Point]:
    """Around the fault, each on a ray from its top edge. None can be nearer than that is deep."""
    lengths, found = np.cumsum([0, *(each.length for each in source.faults)]), []
    steps = np.append(0, np.geomspace(0.1, 3000, 200))
    for turn in np.radians(np.arange(_PLACES) * 360 / _PLACES + 15):
        along = lengths[-1] * np.clip(0.5 + 0.6 * np.cos(turn), 0, 1)
        k = min(int(np.searchsorted(lengths, along, "right")), len(source.faults)) - 1
        origin, bearing = source.faults[k].point(along - lengths[k], 0), np.radians(source.faults[k].strike) + turn
        far = to_faults(source.faults, *unproject(origin, steps * np.sin(bearing), steps * np.cos(bearing))).rupture
        step = np.interp(distance, np.maximum.accumulate(far) + 1e-9 * steps, steps)
        found.append(Point(*map(float, unproject(origin, step * np.sin(bearing), step * np.cos(bearing)))))
    return found


def at_the_site(motions: Motions) -> tuple[list[float], list[str]]:
    """The law's PGA and PGV where some motions are, and a doubt if they are far stronger."""
    vs30, z1400 = for_the_law(motions.deep)
    asked = motions.source.quake, min(motions.distance, 1000), vs30
    laws = [float(quietly(predict, *asked, each, component="vector", z1400=z1400).median) for each in ("PGA", "PGV")]
    pga, pgv = np.median(motions._peaks, axis=1) / np.maximum(laws, 1e-300)
    text = message(
        "At this site, PGA is {pga:.2g} and PGV {pgv:.2g} times the law's median. Few records are so strong. Compare "
        "the plain sum, without the lift.",
        pga=pga,
        pgv=pgv,
    )
    return laws, [in_doubt("recipe-site", text)] if max(pga, pgv) > _FAR_STRONGER else []


def _vector(pair: Array) -> list[float]:
    north, east = (Record(acc, STEP, way) for acc, way in zip(pair, ("NS", "EW"), strict=True))
    pgv = np.hypot(integrate(north)[0], integrate(east)[0]).max()
    return [np.hypot(*pair).max(), pgv, *rotd(north, east, PERIODS, percentile=100)]


@public
def check(source: Source, distance: float, deep: Profile | None = None, *, lift: bool = True) -> Check:
    """Run every case at 12 places around the fault, and set their mean beside the law. The way is gmcore's own.

    Args:
        source: From `characterize`.
        distance: The site's from the rupture, in km.
        deep: The deep ground, whose Vs30 and depth to 1,400 m/s the law takes. By default, `deep_profile()`.
        lift: As in `simulate`.

    Returns:
        The ratios. Beyond one standard deviation of the law they are in doubt, and the source should be revised.
    """
    wanted = number("Distance", distance, 0, 1000, hint=message("Give it in km."))
    found = _checked(cases(source), round(wanted, 3), deep or deep_profile(), bool(lift))
    warn(found.cautions)
    return found


@lru_cache(maxsize=16)
def _checked(every: tuple[Source, ...], wanted: float, deep: Profile, lift: bool) -> Check:
    source, sites = every[0], places(every[0], wanted)
    runs = [(case, site) for case in every for site in sites]
    logs = np.log([_vector(synthesize(case, site, deep, 1, k, None, lift)[0]) for k, (case, site) in enumerate(runs)])
    means = dict(zip(MEASURES, np.exp(logs.mean(axis=0)).tolist(), strict=True))
    (vs30, z1400), distance = for_the_law(deep), max(wanted, min(each.corner.depth for each in source.faults))
    laws = {
        each: quietly(predict, source.quake, distance, vs30, each, component="vector", z1400=z1400) for each in means
    }
    ratios = {each: means[each] / float(law.median) for each, law in laws.items()}
    older = quietly(predict, source.quake, distance, vs30, "PGV", "si-midorikawa", "vector")
    beyond = [
        message("{measure} is {ratio:.2g}", measure=measure_name(each), ratio=ratio)
        for each, ratio in ratios.items()
        if abs(np.log(ratio)) > laws[each].sigma
    ]
    said = note(
        "recipe-check",
        "Around the fault at {distance:.3g} km, the motions are {low:.2g} to {high:.2g} times the law's median, which "
        "is within its scatter.",
        distance=distance,
        low=min(ratios.values()),
        high=max(ratios.values()),
    )
    if beyond:
        said = in_doubt(
            "recipe-check",
            "Around the fault at {distance:.3g} km, {beyond} times the law's median, beyond its scatter. The recipe "
            "then asks for the source to be revised.",
            distance=distance,
            beyond=join(", ", beyond),
        )
    return Check(
        MappingProxyType(ratios),
        MappingProxyType({each: float(law.median) for each, law in laws.items()}),
        MappingProxyType({each: float(law.sigma) for each, law in laws.items()}),
        means["PGV"] / float(older.median),
        distance,
        ranked([said], source.cautions),
    )
