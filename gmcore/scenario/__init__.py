"""The whole chain for one earthquake and one site, and the file that repeats it."""

from gmcore.scenario.chain import run
from gmcore.scenario.definition import Design, Scenario
from gmcore.scenario.design_source import DesignMotions
from gmcore.scenario.files import read_scenario, write_scenario
from gmcore.scenario.law_source import LawEarthquake
from gmcore.scenario.results import Run
from gmcore.scenario.sources import FaultEarthquake, GreenEarthquake, PointEarthquake, Recorded

__all__ = [
    "Design",
    "DesignMotions",
    "FaultEarthquake",
    "GreenEarthquake",
    "LawEarthquake",
    "PointEarthquake",
    "Recorded",
    "Run",
    "Scenario",
    "read_scenario",
    "run",
    "write_scenario",
]
