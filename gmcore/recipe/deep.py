"""The deep ground, from the seismic bedrock up to the engineering bedrock."""

import math

import numpy as np

from gmcore.errors import Array, number
from gmcore.language import message
from gmcore.public import public
from gmcore.site import Layer, Linear, Profile, Shake
from gmcore.site.waves import Column, Lines, Place, Waves

USUAL_VS, USUAL_DEPTH, SPEEDS = 600.0, 300.0, (350.0, 1000.0)
_BASIN, _SEISMIC, _LAYERS = 1400.0, 3100.0, 20
_DENSITIES = {350: 1.85, 600: 1.9, 1000: 2.1, 1400: 2.25, 2100: 2.4, 3100: 2.6}  # J-SHIS's by Vs, at second hand


@public
def deep_profile(vs: float = USUAL_VS, z1400: float = USUAL_DEPTH) -> Profile:
    """A deep ground whose Vs rises straight with depth, up to 3,100 m/s. It is gmcore's own stand-in for a known one.

    Args:
        vs: That of the engineering bedrock at its top, from 350 to 1,000 m/s.
        z1400: The depth in m at which it reaches 1,400 m/s.

    Returns:
        Twenty linear layers of equal ratio in Vs, each with a damping of 2.5/Vs, over the seismic bedrock.
    """
    edges = np.geomspace(number("The engineering bedrock's Vs", vs, *SPEEDS), _SEISMIC, _LAYERS + 1)
    depth = number("The depth to Vs = 1,400 m/s", z1400, 5, 5000, hint=message("Give it in m."))
    thicknesses = [*(np.diff(edges) * depth / (_BASIN - vs)).tolist(), math.inf]
    speeds = [*np.sqrt(edges[1:] * edges[:-1]).tolist(), _SEISMIC]
    densities = np.interp(speeds, list(_DENSITIES), list(_DENSITIES.values())).tolist()
    return Profile(
        [Layer(h, v, rho, Linear(2.5 / v)) for h, v, rho in zip(thicknesses, speeds, densities, strict=True)]
    )


def transfer(deep: Profile, frequencies: Array) -> Array:
    """Of vertical SH waves at small strain, from the half-space's outcrop to the top, on even lines from 0 Hz."""
    count = len(deep.layers)
    waves = Waves(
        Column(deep, Shake().modulus), np.zeros((count, 1)), Lines(frequencies, even=True), Place(count - 1, False)
    )
    return waves.motion(Place(0, True))


def for_the_law(deep: Profile) -> tuple[float, float]:
    """Its Vs30, and its depth to Vs = 1,400 m/s: at most that of its half-space."""
    reached = [top for top, layer in zip(deep.tops.tolist(), deep.layers, strict=True) if layer.vs >= _BASIN]
    return deep.vs30, reached[0] if reached else deep.depth
