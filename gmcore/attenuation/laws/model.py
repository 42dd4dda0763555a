"""What each of today's laws declares, and what it is given."""

from collections.abc import Callable
from dataclasses import dataclass, field

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.law import SOURCE_TYPES
from gmcore.attenuation.laws.tables import Measure
from gmcore.errors import Array
from gmcore.geo import Point

RUPTURE, PROJECTION = "rupture", "rupture's surface projection"


@dataclass(frozen=True, eq=False)
class Places:
    """Where the sites of a deep earthquake lie, with arrays as in `Sites`.

    Attributes:
        lats: In degrees north.
        lons: In degrees east.
        trench: The distance in km from the Pacific plate's trench.
        hypocentral: That from the hypocentre.
        epicentre: The earthquake's own place.
    """

    lats: Array
    lons: Array
    trench: Array
    hypocentral: Array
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
    """One of today's laws, with what it predicts and where it holds.

    Attributes:
        name: What tables and legends call it.
        source: Its authors and year.
        peaks: Those of "PGA", "PGV" and "intensity" that it predicts.
        periods: The shortest and the longest period of its spectra in s, or None if it has none.
        component: Its own horizontal: "vector", "larger", "geomean" or "rotd50".
        magnitudes: The smallest and the largest Mw that it holds for.
        max_distance: In km.
        formula: Its mean and scatter, without checks.
        distance_measure: "rupture", or "rupture's surface projection".
        kinds: The kinds of earthquake that it is for.
        vs30: The lowest and the highest Vs30 in m/s that it holds for, if it states them.
        unverified: A sentence on what was not checked against a source, if anything.
        own_cautions: Gives the cautions that are peculiar to it.
        basin: Which depth its basin term takes, "z1400" or "z1000", if it has one.
        elsewhere: For a law with Japan's regional terms, the key of the one with its global terms.
    """

    name: str
    source: str
    peaks: tuple[str, ...]
    periods: tuple[float, float] | None
    component: str
    magnitudes: tuple[float, float]
    max_distance: float
    formula: Callable[[Earthquake, Sites, Measure], Estimate] = field(repr=False)
    distance_measure: str = RUPTURE
    kinds: tuple[str, ...] = SOURCE_TYPES
    vs30: tuple[float, float] | None = None
    unverified: str = ""
    own_cautions: Callable[[Earthquake, Sites, Measure], list[str]] = field(default=no_cautions, repr=False)
    basin: str | None = None
    elsewhere: str | None = None
