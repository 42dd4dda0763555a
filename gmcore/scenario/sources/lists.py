"""Every source, by the key that a scenario's file has for it."""

from gmcore.scenario.sources.base import MotionSource
from gmcore.scenario.sources.design import DesignMotions
from gmcore.scenario.sources.fault import FaultEarthquake
from gmcore.scenario.sources.green import GreenEarthquake
from gmcore.scenario.sources.law import LawEarthquake
from gmcore.scenario.sources.point import PointEarthquake
from gmcore.scenario.sources.recipe import RecipeEarthquake
from gmcore.scenario.sources.recorded import Recorded
from gmcore.scenario.sources.scaled import ScaledRecords

SOURCES: dict[str, type[MotionSource]] = {
    "law": LawEarthquake,
    "point": PointEarthquake,
    "fault": FaultEarthquake,
    "egf": GreenEarthquake,
    "records": Recorded,
    "recipe": RecipeEarthquake,
    "scaled": ScaledRecords,
    "design": DesignMotions,
}
