"""A scenario's earthquake as today's laws take it, so that any source can be held against them."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.attenuation.distances import Distances, coordinates, fault_distances, own_distance, to_assumed_rupture
from gmcore.attenuation.earthquake import Earthquake, likely_kind
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.laws.model import Places
from gmcore.attenuation.prediction import CONVERTIBLE, Prediction, places_of, predict
from gmcore.cautions import quietly
from gmcore.errors import Array
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.language import message

_LARGEST_CRUSTAL = 7.5  # Mw, above which an earthquake of unknown kind is taken as on the interface


def likely_earthquake(mw: float, depth: float | None = None) -> Earthquake:
    """One of which only Mw is known, and perhaps the depth in km."""
    kind = message("crustal") if mw <= _LARGEST_CRUSTAL else message("interface")
    if depth is None:
        depth = 10.0 if kind == "crustal" else 30.0
    depth = round(max(depth, 0.0), 1)
    return Earthquake(round(min(max(mw, 2.0), 9.7), 2), likely_kind(depth, kind), min(depth, 700.0))


@dataclass(frozen=True, eq=False)
class QuakeAtSite:
    """The `quake`, the site's `distances` to its rupture, and the `law` and the `scatter` that the source follows.

    `places` say where the site lies, if that is known and the earthquake's plate is named.
    """

    quake: Earthquake
    distances: Distances
    places: Places | None = None
    law: str = DEFAULT
    scatter: str = "total"
    z1400: float | None = None

    @classmethod
    def near(cls, quake: Earthquake, faults: Sequence[Fault], site: Point) -> "QuakeAtSite":
        return cls(quake, fault_distances(faults, site), places_of(quake, faults[0].hypocentre, *coordinates(site)))

    @classmethod
    def from_epicentre(cls, quake: Earthquake, distance: float) -> "QuakeAtSite":
        """With a rupture assumed around the hypocentre."""
        return cls(quake, to_assumed_rupture(quake, distance))

    @property
    def name(self) -> str:
        return message(
            "{name}, {depth:g} km deep, {rupture:.3g} km from the fault",
            name=self.quake.name,
            depth=self.quake.depth,
            rupture=self.distances.rupture,
        )

    def predicted(self, vs30: float, measure: str | Array | float, law: str = "", damping: float = 0.05) -> Prediction:
        """By its own law, or another. A damping that the laws cannot be converted to is taken as the nearest."""
        key, nearest = law or self.law, float(np.clip(damping, *CONVERTIBLE))
        given = self.quake, own_distance(self.distances, MODELS[key]), vs30, measure, key
        return quietly(predict, *given, z1400=self.z1400, scatter=self.scatter, damping=nearest, _places=self.places)
