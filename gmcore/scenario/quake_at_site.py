"""A scenario's earthquake as today's laws take it, so that any source can be held against them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.attenuation.distances import Distances, coordinates, fault_distances, own_distance, to_assumed_rupture
from gmcore.attenuation.earthquake import Earthquake, likely_kind
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.laws.model import Sites
from gmcore.attenuation.prediction import CONVERTIBLE, Prediction, predicted, sites_at, sites_of
from gmcore.errors import Array
from gmcore.fault import Fault
from gmcore.geo import Point

_LARGEST_CRUSTAL = 7.5  # Mw, above which an earthquake of unknown kind is taken as on the interface


def likely_earthquake(mw: float, depth: float | None = None) -> Earthquake:
    """One of which only Mw is known, and perhaps the depth in km."""
    kind = "crustal" if mw <= _LARGEST_CRUSTAL else "interface"
    if depth is None:
        depth = 10.0 if kind == "crustal" else 30.0
    depth = round(max(depth, 0.0), 1)
    return Earthquake(round(min(max(mw, 2.0), 9.7), 2), likely_kind(depth, kind), min(depth, 700.0))


@dataclass(frozen=True, eq=False)
class QuakeAtSite:
    """The `quake`, the site's `distances` to its rupture, and the `law` and the `scatter` that the source follows.

    `places` are the epicentre and the site, where those are known.
    """

    quake: Earthquake
    distances: Distances
    places: tuple[Point, Point] | None = None
    law: str = DEFAULT
    scatter: str = "total"

    @classmethod
    def near(cls, quake: Earthquake, faults: Sequence[Fault], site: Point) -> "QuakeAtSite":
        return cls(quake, fault_distances(faults, site), (faults[0].hypocentre, site))

    @classmethod
    def from_epicentre(cls, quake: Earthquake, distance: float) -> "QuakeAtSite":
        """With a rupture assumed around the hypocentre."""
        return cls(quake, to_assumed_rupture(quake, distance))

    @property
    def name(self) -> str:
        return f"{self.quake.name}, {self.quake.depth:g} km deep, {self.distances.rupture:.3g} km from the fault"

    def sites(self, vs30: float, law: str = "") -> Sites:
        """The site on ground of some Vs30, with the distance in a law's own measure."""
        distance = own_distance(self.distances, MODELS[law or self.law])
        if self.places is None:
            return sites_of(distance, vs30)
        epicentre, site = self.places
        return sites_at(self.quake, epicentre, *coordinates(site), distance, vs30)

    def predicted(self, vs30: float, measure: str | Array | float, law: str = "", damping: float = 0.05) -> Prediction:
        """By its own law, or another. A damping that the laws cannot be converted to is taken as the nearest."""
        key, nearest = law or self.law, float(np.clip(damping, *CONVERTIBLE))
        return predicted(self.quake, self.sites(vs30, key), measure, key, scatter=self.scatter, damping=nearest)
