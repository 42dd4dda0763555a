"""Seismic hazard at one site: which earthquakes matter there, and how likely the shaking is."""

from gmcore.hazard.analysis import PERIODS, Hazard
from gmcore.hazard.files import mesh_vs30, read_sources
from gmcore.hazard.results import Curve, Disaggregation
from gmcore.hazard.sources import Sources

__all__ = ["PERIODS", "Curve", "Disaggregation", "Hazard", "Sources", "mesh_vs30", "read_sources"]


def __dir__() -> list[str]:
    return __all__
