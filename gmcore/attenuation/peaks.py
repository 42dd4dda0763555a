"""Goto's peak values as plain functions of JMA magnitude and epicentral distance in km. Arrays broadcast."""

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.laws.goto import goto_cautions, goto_law
from gmcore.attenuation.laws.law import Law
from gmcore.cautions import warn
from gmcore.errors import Array, InputError, numbers
from gmcore.language import message
from gmcore.public import public

SOFTNESS_NOTE = message("The offset of Sn and the bases of its factors, 2.09 and 2.23, are provisional.")


def softness_factor(quantity: str, softness: ArrayLike) -> Array:
    """What the softness index Sn multiplies a soil law by: 2.09^min(Sn, 0.6) for PGA, 2.23^Sn for PGV."""
    sn = numbers(
        "The softness index Sn", softness, -1, 1.01, hint=message("Sn runs from -0.885 (rock) to 1 (softest).")
    )
    if quantity == "PGD":
        return np.ones_like(sn)
    return np.asarray(2.09 ** np.minimum(sn, 0.6) if quantity == "PGA" else 2.23**sn)


def _peak(law: Law, magnitude: ArrayLike, distance: ArrayLike, softness: ArrayLike | None) -> Array:
    if softness is None:
        return law.median(magnitude, distance)
    if law.ground != "soil":
        raise InputError('Softness applies to soil only. Give ground="soil", or leave softness out.')
    median, factor = law.median(magnitude, distance), softness_factor(law.quantity, softness)
    try:
        return np.asarray(median * factor)[()]
    except ValueError:
        raise InputError(
            "Softness of shape {shape} does not go with sites of shape {other}.", shape=factor.shape, other=median.shape
        ) from None


@public
def pga(magnitude: ArrayLike, distance: ArrayLike, ground: str = "bedrock", softness: ArrayLike | None = None) -> Array:
    """Median peak ground acceleration by Goto et al. (1984), Table 2.

    Args:
        magnitude: JMA magnitude, 5 to 8.
        distance: Epicentral distance in km. Within the epicentral region the value no longer grows.
        ground: "bedrock" (Vs 600 to 700 m/s, the law AMPGM-B) or "soil".
        softness: A boring's index Sn, for soil only.

    Returns:
        Acceleration in gal, in the broadcast shape of the arguments.

    Example:
        >>> round(float(gm.attenuation.pga(7, 50)))  # 111·10^(0.534·7) / (50 + 30)^1.857
        178
    """
    peak = _peak(goto_law("PGA", ground), magnitude, distance, softness)
    warn(goto_cautions(magnitude, distance))
    return peak


@public
def pgv(
    magnitude: ArrayLike,
    distance: ArrayLike,
    ground: str = "bedrock",
    softness: ArrayLike | None = None,
    surface_waves: bool = True,
) -> Array:
    """Median peak ground velocity by Goto et al. (1984), Table 2.

    Args:
        magnitude: JMA magnitude, 5 to 8.
        distance: Epicentral distance in km. Within the epicentral region the value no longer grows.
        ground: "bedrock" (Vs 600 to 700 m/s, the law AMPGM-B) or "soil".
        softness: A boring's index Sn, for soil only.
        surface_waves: Whether to include them. It matters on soil only: the bedrock law never does.

    Returns:
        Velocity in cm/s, in the broadcast shape of the arguments.
    """
    peak = _peak(goto_law("PGV", ground, surface_waves), magnitude, distance, softness)
    warn(goto_cautions(magnitude, distance))
    return peak


@public
def pgd(magnitude: ArrayLike, distance: ArrayLike) -> Array:
    """Median peak ground displacement on soil by Goto et al. (1982), Table 1.

    The law's constant is provisional, and there is no bedrock law.

    Args:
        magnitude: JMA magnitude, 5 to 8.
        distance: Epicentral distance in km. Within the epicentral region the value no longer grows.

    Returns:
        Displacement in cm, in the broadcast shape of the arguments.
    """
    peak = _peak(goto_law("PGD", "soil"), magnitude, distance, None)
    warn(goto_cautions(magnitude, distance))
    return peak
