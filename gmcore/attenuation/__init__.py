"""Attenuation laws, the papers' and today's; the softness index of a boring; and maps of shaking."""

from typing import TYPE_CHECKING

import lazy_loader

from gmcore.attenuation.distances import Distances, fault_distances
from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.duration import duration
from gmcore.attenuation.laws.goto import epicentral_radius
from gmcore.attenuation.laws.law import Law
from gmcore.attenuation.laws.lists import LAWS, MODELS
from gmcore.attenuation.peaks import pga, pgd, pgv
from gmcore.attenuation.prediction import Prediction, predict
from gmcore.attenuation.residuals import biases, residuals
from gmcore.attenuation.spectrum import psa
from gmcore.attenuation.targets import law_target
from gmcore.ground.boring import Boring, softness
from gmcore.ground.files import read_borings

if TYPE_CHECKING:
    from gmcore.maps.at_borings import at_borings
    from gmcore.maps.files import map_geojson, map_table, mesh_geojson
    from gmcore.maps.mesh import standard_mesh
    from gmcore.maps.shaking import FieldMap, Shaken, Shaking
    from gmcore.maps.stations import StationValues, read_station_values, station_values
    from gmcore.maps.traces import Trace, read_traces
    from gmcore.maps.vs30 import Vs30Map, read_vs30
    from gmcore.maps.zoning import ShakingMap, Zoning
else:  # maps stand above this package, and load on first use
    __getattr__, _, _ = lazy_loader.attach(
        "gmcore",
        submod_attrs={
            "maps.at_borings": ["at_borings"],
            "maps.files": ["map_geojson", "map_table", "mesh_geojson"],
            "maps.mesh": ["standard_mesh"],
            "maps.shaking": ["FieldMap", "Shaken", "Shaking"],
            "maps.stations": ["StationValues", "read_station_values", "station_values"],
            "maps.traces": ["Trace", "read_traces"],
            "maps.vs30": ["Vs30Map", "read_vs30"],
            "maps.zoning": ["ShakingMap", "Zoning"],
        },
    )

__all__ = [
    "LAWS",
    "MODELS",
    "Boring",
    "Distances",
    "Earthquake",
    "FieldMap",
    "Law",
    "Prediction",
    "Shaken",
    "Shaking",
    "ShakingMap",
    "StationValues",
    "Trace",
    "Vs30Map",
    "Zoning",
    "at_borings",
    "biases",
    "duration",
    "epicentral_radius",
    "fault_distances",
    "law_target",
    "map_geojson",
    "map_table",
    "mesh_geojson",
    "pga",
    "pgd",
    "pgv",
    "predict",
    "psa",
    "read_borings",
    "read_station_values",
    "read_traces",
    "read_vs30",
    "residuals",
    "softness",
    "standard_mesh",
    "station_values",
]


def __dir__() -> list[str]:
    return __all__
