"""A profile estimated from a boring's blow counts, by the Japanese highway code's formulas."""

import math
import re

from gmcore.attenuation.boring import Boring
from gmcore.errors import InputError, one_of
from gmcore.site.profile import Layer, Profile
from gmcore.site.soil import PRESETS, ROCK

BEDROCK = Layer(math.inf, 650.0, 2.1, ROCK)  # the middle of the 1984 paper's 600 to 700 m/s
_DENSITIES = {"clay": 1.6, "sand": 1.8, "gravel": 2.0}  # t/m³: usual values, since a log gives none
_WORDS = {
    "clay": "clay|silt|loam|peat|mud|粘土|粘性土|シルト|ローム|腐植|有機質|泥",
    "sand": "sand|fill|砂|埋土|盛土|表土",
    "gravel": "gravel|cobble|rock|stone|礫|玉石|岩",
}


def soil_kind(name: str | None) -> str | None:
    """Clay, sand or gravel by the last such word in a name, which is its noun in English and in Japanese."""
    found = [
        (match.end(), kind) for kind, words in _WORDS.items() for match in re.finditer(words, (name or "").lower())
    ]
    return max(found)[1] if found else None


def vs_from_blows(blows: float, kind: str) -> float:
    """100·N^⅓ for clay (N from 1 to 25), 80·N^⅓ for sand and gravel (1 to 50), and 50 m/s below N = 1."""
    factor, most = (100, 25) if kind == "clay" else (80, 50)
    return float(factor * min(blows, most) ** (1 / 3)) if blows >= 1 else 50.0


def profile_from_boring(boring: Boring, unnamed: str | None = None, bedrock: Layer = BEDROCK) -> Profile:
    """A layer for each blow count, on `bedrock` at the boring's end. Densities are usual values.

    `unnamed` ("clay", "sand" or "gravel") stands for soils whose name is missing or not recognised.
    """
    layers, top = [], 0.0
    for row, (bottom, blows) in enumerate(zip(boring.bottoms, boring.blows, strict=True)):
        name = boring.soils[row] if boring.soils else None
        kind = soil_kind(name) or (unnamed and one_of("The soil", unnamed, _DENSITIES))
        if not kind:
            raise InputError(
                f"{boring.name}, row {row + 1}: the soil is {name or 'not named'}. Say if it is clay, sand or gravel."
            )
        layers.append(
            Layer(round(bottom - top, 6), round(vs_from_blows(blows, kind), 1), _DENSITIES[kind], PRESETS[kind])
        )
        top = bottom
    return Profile([*layers, bedrock])
