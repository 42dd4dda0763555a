"""The laws of Goto et al. (1984), Table 2, and Goto et al. (1982), Table 1."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.laws.law import Law, range_cautions
from gmcore.cautions import in_doubt
from gmcore.errors import Array, InputError, numbers, one_of
from gmcore.language import message
from gmcore.public import public

# The figures are those of docs/accuracy.md.
SOIL_BIAS = message(
    "The soil laws were fitted to records of 40 gal or more. On Japanese records within 200 km they are on average 3 "
    "to 6 times too high, and near right only close to a large earthquake. Prefer today's laws."
)
_PGD = message("The displacement law's constant, 0.19, is provisional: it is inferred from the 1984 paper's records.")


@public
def epicentral_radius(magnitude: ArrayLike) -> Array:
    """Δ0, the distance within which shaking no longer grows: Goto et al. (1984), eq. 14.

    Args:
        magnitude: JMA magnitude.

    Returns:
        The epicentral distance in km, which is 0 up to M 6.
    """
    m = numbers("Magnitude", magnitude)
    return np.where(m > 6, 1.06 * 10 ** (0.242 * m) - 30, 0.0)[()]


def plateau_distance(magnitude: ArrayLike, distance: ArrayLike) -> Array:
    """The distance that Goto's models use: Δ, or Δ0 inside the epicentral region."""
    return np.asarray(np.maximum(distance, epicentral_radius(magnitude)))


def plateau_cautions(magnitude: ArrayLike, distance: ArrayLike, place: str = message("The site")) -> tuple[str, ...]:
    """A caution if a place lies inside the epicentral region. docs/accuracy.md has the measurement behind it."""
    m, d = np.broadcast_arrays(np.asarray(magnitude, dtype=float), distance)
    inside = d < epicentral_radius(m)
    if not inside.any():
        return ()
    largest = m[inside].max()
    return (
        in_doubt(
            "plateau",
            "{place} is on the epicentral plateau: within {epicentral_radius:.0f} km of M {largest:g}, the 1984 "
            "models give the same motion at any distance. Near a fault, real PGV has been over twice that.",
            place=place,
            epicentral_radius=epicentral_radius(largest),
            largest=largest,
        ),
    )


def goto_cautions(magnitude: ArrayLike, distance: ArrayLike) -> tuple[str, ...]:
    """What to know of any of Goto's laws at these magnitudes and epicentral distances."""
    return range_cautions(magnitude, distance) + plateau_cautions(magnitude, distance)


@dataclass(frozen=True)
class PowerLaw:
    """Peak = c·10^(bM) / (Δ + 30)^k, constant inside the epicentral region."""

    c: float
    b: float
    k: float

    def __call__(self, magnitude: Array, distance: Array, depth: Array | float = 0.0, kind: str = "crustal") -> Array:
        return np.asarray(self.c * 10 ** (self.b * magnitude) / (plateau_distance(magnitude, distance) + 30) ** self.k)


_law = partial(Law, near_source=plateau_cautions)
_soil_law = partial(_law, bias=SOIL_BIAS)
LAWS = {
    "bedrock-pga": _law(message("Bedrock (AMPGM-B)"), "PGA", "bedrock", PowerLaw(111, 0.534, 1.857)),
    "bedrock-pgv": _law(message("Bedrock (AMPGM-B)"), "PGV", "bedrock", PowerLaw(2.21, 0.545, 1.636)),
    "soil-pga": _soil_law(message("Soil"), "PGA", "soil", PowerLaw(349, 0.232, 0.959), cov=0.593),
    "soil-pgv": _soil_law(message("Soil"), "PGV", "soil", PowerLaw(2.65, 0.360, 0.893), cov=0.594),
    "soil-body-pgv": _soil_law(message("Soil, body waves only"), "PGV", "soil", PowerLaw(3.82, 0.353, 0.977)),
    "soil-pgd": _soil_law(
        message("Soil"),
        "PGD",
        "soil",
        PowerLaw(0.19, 0.424, 0.874),
        cov=0.665,
        source=message("Goto et al. (1982)"),
        provisional=_PGD,
    ),
}


def goto_law(quantity: str, ground: str, surface_waves: bool = True) -> Law:
    """Goto's law for a quantity on "bedrock" or "soil"."""
    one_of("The ground", ground, ("bedrock", "soil"))
    if (quantity, ground) == ("PGD", "bedrock"):
        raise InputError("There is no bedrock law for PGD. Choose soil.")
    if (quantity, ground) == ("PGV", "soil") and not surface_waves:
        return LAWS["soil-body-pgv"]
    return LAWS[f"{ground}-{quantity.lower()}"]
