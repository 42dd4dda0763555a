"""Borings: their files, the soils that they name, the bedrock that they reach, their softness, and liquefaction."""

from gmcore.ground.boring import Boring, Sample, softness
from gmcore.ground.files import read_borings
from gmcore.ground.liquefaction.assessment import Liquefaction, liquefaction, liquefaction_table
from gmcore.ground.liquefaction.building import BuildingLiquefaction, building_liquefaction
from gmcore.ground.soil_names import main_soil
from gmcore.ground.water import WaterLevel

__all__ = [
    "Boring",
    "BuildingLiquefaction",
    "Liquefaction",
    "Sample",
    "WaterLevel",
    "building_liquefaction",
    "liquefaction",
    "liquefaction_table",
    "main_soil",
    "read_borings",
    "softness",
]


def __dir__() -> list[str]:
    return __all__
