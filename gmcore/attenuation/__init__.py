"""Attenuation laws, the softness index of a boring, and maps of shaking."""

from gmcore.attenuation.laws import LAWS
from gmcore.attenuation.laws.goto import epicentral_radius
from gmcore.attenuation.laws.law import Law
from gmcore.attenuation.map_files import map_geojson, map_table
from gmcore.attenuation.peaks import pga, pgd, pgv
from gmcore.attenuation.residuals import biases
from gmcore.attenuation.spectrum import psa
from gmcore.attenuation.traces import Trace, read_traces
from gmcore.attenuation.zoning import ShakingMap, Zoning
from gmcore.ground.boring import Boring, softness
from gmcore.ground.files import read_borings

__all__ = [
    "LAWS",
    "Boring",
    "Law",
    "ShakingMap",
    "Trace",
    "Zoning",
    "biases",
    "epicentral_radius",
    "map_geojson",
    "map_table",
    "pga",
    "pgd",
    "pgv",
    "psa",
    "read_borings",
    "read_traces",
    "softness",
]
