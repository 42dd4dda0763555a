"""Waves from a fault with asperities, after the recipe of the Headquarters for Earthquake Research Promotion."""

from gmcore.recipe.checking import Check, check
from gmcore.recipe.deep import deep_profile
from gmcore.recipe.motions import Motions, simulate
from gmcore.recipe.source import Patch, Source, characterize
from gmcore.recipe.starts import cases

__all__ = ["Check", "Motions", "Patch", "Source", "cases", "characterize", "check", "deep_profile", "simulate"]


def __dir__() -> list[str]:
    return __all__
