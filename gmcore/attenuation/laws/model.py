"""What each law declares, and what its kernel is given."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from gmcore.attenuation.earthquake import Earthquake, jma_equivalent
from gmcore.attenuation.laws.law import SOURCE_TYPES, Law, log_sigma
from gmcore.attenuation.laws.tables import Measure
from gmcore.cautions import note
from gmcore.errors import Array
from gmcore.geo import Point
from gmcore.language import message

RUPTURE, PROJECTION = "rupture", message("rupture's surface projection")
USUAL_VS30 = 350.0  # m/s, at which Morikawa and Fujiwara's site term is zero


@dataclass(frozen=True, eq=False)
class Ruptures:
    """Many earthquakes of one kind, for a law's kernel. Their arrays broadcast with those of the `Sites`.

    Attributes:
        magnitude: On the law's scale.
        depth: In km.
        kind: As in `Earthquake`.
        mechanism: Likewise.
        plate: Likewise.
    """

    magnitude: Array | float
    depth: Array | float
    kind: str = "crustal"
    mechanism: str | None = None
    plate: str | None = None


Quakes = Earthquake | Ruptures  # one, or many


@dataclass(frozen=True, eq=False)
class Places:
    """Where the sites of a deep earthquake lie, with arrays as in `Sites`.

    Attributes:
        lats: In degrees north.
        lons: In degrees east.
        trench: The distance in km from the Pacific plate's trench.
        hypocentral: That from the hypocentre.
        front: That from the volcanic front, positive toward the trench.
        epicentre: The earthquake's own place.
    """

    lats: Array
    lons: Array
    trench: Array
    hypocentral: Array
    front: Array
    epicentre: Point


@dataclass(frozen=True, eq=False)
class Sites:
    """The sites of a prediction. Each array has a last axis of length 1, along which the measures will lie.

    Attributes:
        distance: In km, in the law's own measure.
        vs30: In m/s.
        z1400: The depth in m to Vs = 1,400 m/s, or None.
        z1000: Likewise to 1,000 m/s.
        front: The distance in km from the volcanic front, positive toward the trench, or None.
        places: Where they are, if that is known and the earthquake's plate is named.
    """

    distance: Array
    vs30: Array
    z1400: Array | None = None
    z1000: Array | None = None
    front: Array | None = None
    places: Places | None = None


@dataclass(frozen=True, eq=False)
class Estimate:
    """A law's own values: the `mean` of ln Y or of intensity, its `sigma`, and the parts of that if it has them."""

    mean: Array
    sigma: Array
    tau: Array | None = None
    phi: Array | None = None


def no_cautions(quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
    return []


@dataclass(frozen=True)
class Model:
    """An attenuation law, with what it predicts and where it holds.

    Attributes:
        name: What tables and legends call it.
        source: Its authors and year.
        peaks: Those of "PGA", "PGV" and "intensity" that it predicts.
        periods: The shortest and the longest period of its spectra in s, or None if it has none.
        component: Its own horizontal: "vector", "larger", "geomean" or "rotd50".
        magnitudes: The smallest and the largest magnitude that it holds for.
        max_distance: In km.
        formula: Its kernel: the mean and the scatter, without checks, broadcast over ruptures and sites.
        distance_measure: "rupture", "rupture's surface projection", "epicentral" or "hypocentral".
        kinds: The kinds of earthquake that it is for.
        vs30: The lowest and the highest Vs30 in m/s that it holds for, if it states them.
        unverified: A sentence on what was not checked against a source, if anything.
        own_cautions: Gives the cautions that are peculiar to it.
        basin: Which depth its basin term takes, "z1400" or "z1000", if it has one.
        elsewhere: For a law with Japan's regional terms, the key of the one with its global terms.
        magnitude_scale: "Mw" or "JMA".
        second_hand: Whether its coefficients came through other programs.
    """

    name: str
    source: str
    peaks: tuple[str, ...]
    periods: tuple[float, float] | None
    component: str
    magnitudes: tuple[float, float]
    max_distance: float
    formula: Callable[[Quakes, Sites, Measure], Estimate] = field(repr=False)
    distance_measure: str = RUPTURE
    kinds: tuple[str, ...] = SOURCE_TYPES
    vs30: tuple[float, float] | None = None
    unverified: str = ""
    own_cautions: Callable[[Earthquake, Sites, Measure], list[str]] = field(default=no_cautions, repr=False)
    basin: str | None = None
    elsewhere: str | None = None
    magnitude_scale: str = "Mw"
    second_hand: bool = True


def as_model(law: Law) -> Model:
    """A law for one peak on one ground, as the papers have them. Without a scatter of its own, that is NaN."""
    sigma = np.array([log_sigma(law.cov) if law.cov else np.nan])

    def formula(quakes: Quakes, sites: Sites, measure: Measure) -> Estimate:
        median = law.formula(np.asarray(quakes.magnitude), sites.distance, quakes.depth, quakes.kind)
        return Estimate(np.log(median), sigma)

    def cautions(quake: Earthquake, sites: Sites, measure: Measure) -> list[str]:
        own = law._own_cautions(on_scale(quake, law.magnitude_scale).magnitude, sites.distance)
        return (
            own if law.cov else [*own, note("no-scatter", "{source} gives no scatter for this law.", source=law.source)]
        )

    to_fault = law.distance_measure == "fault"
    return Model(
        name=law.name,
        source=law.source,
        peaks=(law.quantity,),
        periods=None,
        component=message("larger") if to_fault else message("geomean"),
        magnitudes=law.magnitudes,
        max_distance=law.max_distance,
        formula=formula,
        distance_measure=RUPTURE if to_fault else law.distance_measure,
        own_cautions=cautions,
        magnitude_scale=law.magnitude_scale,
        second_hand=False,
    )


def on_scale(quake: Earthquake, scale: str) -> Ruptures:
    """One earthquake, with its magnitude on a law's scale."""
    magnitude = jma_equivalent(quake) if scale == "JMA" else quake.magnitude
    return Ruptures(magnitude, quake.depth, quake.kind, quake.mechanism, quake.plate)
