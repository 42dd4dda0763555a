"""The whole chain for one earthquake and one site, and the file that repeats it."""

from gmcore.scenario.chain import run
from gmcore.scenario.definition import Design, Scenario
from gmcore.scenario.files import read_scenario, write_scenario
from gmcore.scenario.results import Run
from gmcore.scenario.sources.design import DesignMotions
from gmcore.scenario.sources.fault import FaultEarthquake
from gmcore.scenario.sources.green import GreenEarthquake
from gmcore.scenario.sources.law import LawEarthquake
from gmcore.scenario.sources.point import PointEarthquake
from gmcore.scenario.sources.recipe import RecipeEarthquake
from gmcore.scenario.sources.recorded import Recorded
from gmcore.scenario.sources.scaled import ScaledRecords
from gmcore.scenario.submission import Submission, submit

__all__ = [
    "Design",
    "DesignMotions",
    "FaultEarthquake",
    "GreenEarthquake",
    "LawEarthquake",
    "PointEarthquake",
    "RecipeEarthquake",
    "Recorded",
    "Run",
    "ScaledRecords",
    "Scenario",
    "Submission",
    "read_scenario",
    "run",
    "submit",
    "write_scenario",
]


def __dir__() -> list[str]:
    return __all__
