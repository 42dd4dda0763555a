"""What a law expects of every rupture around a site. Each law is its own kernel, as `predict` uses it."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gmcore.attenuation.distances import Distances, coordinates, own_distance
from gmcore.attenuation.earthquake import PLATES, Earthquake
from gmcore.attenuation.laws import si_midorikawa
from gmcore.attenuation.laws.conversions import log_ratio
from gmcore.attenuation.laws.model import Model, Places, Ruptures, Sites
from gmcore.attenuation.laws.tables import Measure
from gmcore.attenuation.prediction import places_of
from gmcore.errors import Array
from gmcore.geo import Point
from gmcore.hazard.shapes import Seen
from gmcore.hazard.sources import Setting
from gmcore.signal.intensity import pgv_for_intensity

NATIONAL = "si-midorikawa"
_LN10 = math.log(10)
# From ruptures of one setting: the mean and the standard deviation, a row for each and a column for each period.
Kernel = Callable[[Seen, Setting], tuple[Array, Array]]
# From levels: what the kernel's values must exceed, in a row for sources on land and one for those offshore.
Thresholds = Callable[[Array], Array]


@dataclass(frozen=True)
class Ground:
    """The site, as the laws take it."""

    site: Point
    vs30: float
    z1400: float | None = None

    @cached_property
    def places(self) -> dict[str | None, Places | None]:
        """By the plate."""
        quakes = [Earthquake(7, plate=plate) for plate in (None, *PLATES)]
        return {quake.plate: places_of(quake, self.site, *coordinates(self.site)) for quake in quakes}


def _ruptures(seen: Seen, setting: Setting) -> Ruptures:
    return Ruptures(seen.magnitude[:, None], seen.depth[:, None], setting.kind, setting.mechanism, setting.plate)


def _stiff_pgv(ground: Ground, seen: Seen, setting: Setting) -> Array:
    """Si and Midorikawa's, with the national maps' corrections for deep earthquakes."""
    pgv, depth = si_midorikawa.stiff_pgv(_ruptures(seen, setting), seen.distance[:, None]), seen.depth[:, None]
    places = ground.places[setting.corrected]
    if places is None:
        return pgv
    if setting.corrected == "pacific":
        return np.asarray(pgv * 10 ** ((depth > 30) * si_midorikawa.pacific_term(places.trench, depth)))
    return np.asarray(pgv * 10 ** ((depth >= 60) * si_midorikawa.philippine_term(places.front, depth)))


def _maps_scatter(ground: Ground, seen: Seen, setting: Setting) -> Array:
    """In log10."""
    if setting.offshore:
        return si_midorikawa.scatter_by_pgv(_stiff_pgv(ground, seen, setting))
    return si_midorikawa.scatter_by_distance(seen.distance[:, None])


def national_chain(ground: Ground, scatter: str, seen: Seen, setting: Setting) -> tuple[Array, Array]:
    """ln PGV at the surface, of the larger horizontal."""
    pgv = _stiff_pgv(ground, seen, setting) * si_midorikawa.amplification(ground.vs30)
    sigma = _maps_scatter(ground, seen, setting) if scatter == "maps" else np.array(si_midorikawa.PGV_SCATTER)
    return np.log(pgv), _LN10 * sigma


def by_law(
    model: Model, measure: Measure, component: str, ground: Ground, scatter: str, seen: Seen, setting: Setting
) -> tuple[Array, Array]:
    """ln of a peak or of a spectrum, or the intensity itself."""
    places = ground.places[setting.plate]
    distance = own_distance(Distances(seen.distance, seen.projection), model)[:, None]
    z1400 = None if ground.z1400 is None else np.array([ground.z1400])
    sites = Sites(distance, np.array([ground.vs30]), z1400, None, places.front if places else None, places)
    own, is_intensity = model.formula(_ruptures(seen, setting), sites, measure), _is_intensity(measure)
    mean = own.mean
    if not is_intensity:
        mean = mean + log_ratio(component, model.component, seen.magnitude[:, None], distance, measure)
    if scatter == "maps":
        return mean, _maps_scatter(ground, seen, setting) * (2.0 if is_intensity else _LN10)
    return mean, own.sigma


def _is_intensity(measure: Measure) -> bool:
    return isinstance(measure, str) and measure == "intensity"


def thresholds(measure: Measure, is_national: bool) -> Thresholds:
    """The national chain turns an intensity into a PGV: offshore by Midorikawa et al. (1999)."""
    if not _is_intensity(measure):
        return lambda levels: np.log([levels, levels])
    if is_national:
        return lambda levels: np.array([np.log(pgv_for_intensity(levels)), _LN10 * (levels - 2.68) / 1.72])
    return lambda levels: np.array([levels, levels])
