"""Attenuation laws, the papers' and today's; the softness index of a boring; and maps of shaking."""

from gmcore.attenuation.distances import Distances, fault_distances
from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.duration import duration
from gmcore.attenuation.laws.goto import epicentral_radius
from gmcore.attenuation.laws.law import Law
from gmcore.attenuation.laws.lists import LAWS, MODELS
from gmcore.attenuation.map_files import map_geojson, map_table
from gmcore.attenuation.peaks import pga, pgd, pgv
from gmcore.attenuation.prediction import Prediction, predict
from gmcore.attenuation.residuals import biases
from gmcore.attenuation.shaking import FieldMap, Shaken, Shaking
from gmcore.attenuation.spectrum import psa
from gmcore.attenuation.stations import StationValues, read_station_values, station_values
from gmcore.attenuation.targets import law_target
from gmcore.attenuation.traces import Trace, read_traces
from gmcore.attenuation.vs30 import Vs30Map, read_vs30
from gmcore.attenuation.zoning import ShakingMap, Zoning
from gmcore.ground.boring import Boring, softness
from gmcore.ground.files import read_borings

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
    "biases",
    "duration",
    "epicentral_radius",
    "fault_distances",
    "law_target",
    "map_geojson",
    "map_table",
    "pga",
    "pgd",
    "pgv",
    "predict",
    "psa",
    "read_borings",
    "read_station_values",
    "read_traces",
    "read_vs30",
    "softness",
    "station_values",
]
