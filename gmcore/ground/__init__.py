"""Borings: their files, the soils that they name, the bedrock that they reach, and their softness."""

from gmcore.ground.boring import Boring, softness
from gmcore.ground.files import read_borings
from gmcore.ground.soil_names import main_soil

__all__ = ["Boring", "main_soil", "read_borings", "softness"]
