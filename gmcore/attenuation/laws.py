"""Attenuation laws. Goto's are those of Goto et al. (1984), Table 2, and Goto et al. (1982), Table 1."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType

import numpy as np
from numpy.typing import ArrayLike

from gmcore.cautions import in_doubt, not_valid, note
from gmcore.errors import Array, InputError, numbers, one_of

UNITS = {"PGA": "gal", "PGV": "cm/s", "PGD": "cm"}
MAGNITUDES = (5.0, 8.0)
MAX_DISTANCE = 300.0
# Si and Midorikawa's term d, for PGA and for PGV.
SOURCE_TYPES = {"crustal": (0.0, 0.0), "interface": (0.01, -0.02), "intraslab": (0.22, 0.12)}


def check_earthquake(magnitude: ArrayLike, distance: ArrayLike) -> tuple[Array, Array]:
    """Magnitudes and distances as arrays that broadcast, with nonsense refused."""
    m = numbers("Magnitude", magnitude, high=10, above=0)
    d = numbers("Distance", distance, 0, 20_040, hint="Give it in km.")
    try:
        np.broadcast_shapes(m.shape, d.shape)
    except ValueError:
        raise InputError(f"Magnitudes of shape {m.shape} do not go with distances of shape {d.shape}.") from None
    return m, d


def range_cautions(
    magnitude: ArrayLike,
    distance: ArrayLike,
    magnitudes: tuple[float, float] = MAGNITUDES,
    max_distance: float = MAX_DISTANCE,
    model: str = "the model's data",
) -> tuple[str, ...]:
    """What lies outside the data behind a model; by default, behind Goto's. A whole magnitude outside is not valid."""
    m, d = np.ravel(magnitude), np.ravel(distance)
    low, high = magnitudes
    excess = np.maximum(low - m, m - high)
    cautions = []
    if (excess > 0).any():
        outside = f"M {m[excess.argmax()]:g} is outside the range of {model}, M {low:g} to {high:g}."
        cautions.append(not_valid(f"{outside} Use a model made for it.") if excess.max() >= 1 else in_doubt(outside))
    if (d > max_distance).any():
        cautions.append(in_doubt(f"{d.max():.0f} km is outside the range of {model}, up to {max_distance:g} km."))
    return tuple(cautions)


def plateau_cautions(magnitude: ArrayLike, distance: ArrayLike, place: str = "The site") -> tuple[str, ...]:
    """A caution if a place lies inside the epicentral region. docs/accuracy.md has the measurement behind it."""
    m, d = np.broadcast_arrays(np.asarray(magnitude, dtype=float), distance)
    inside = d < epicentral_radius(m)
    if not inside.any():
        return ()
    largest = m[inside].max()
    return (
        in_doubt(
            f"{place} is on the epicentral plateau: within {epicentral_radius(largest):.0f} km of M {largest:g}, the "
            "1984 models give the same motion at any distance. Near a fault, real PGV has been over twice that."
        ),
    )


def goto_cautions(magnitude: ArrayLike, distance: ArrayLike) -> tuple[str, ...]:
    """What to know of any of Goto's laws at these magnitudes and epicentral distances."""
    return range_cautions(magnitude, distance) + plateau_cautions(magnitude, distance)


def epicentral_radius(magnitude: ArrayLike) -> Array:
    """Δ0, the distance in km within which shaking no longer grows: Goto et al. (1984), eq. 14, for M > 6."""
    m = np.asarray(magnitude, dtype=float)
    return np.where(m > 6, 1.06 * 10 ** (0.242 * m) - 30, 0.0)[()]


def plateau_distance(magnitude: ArrayLike, distance: ArrayLike) -> Array:
    """The distance that Goto's models use: Δ, or Δ0 inside the epicentral region."""
    return np.asarray(np.maximum(distance, epicentral_radius(magnitude)))


@dataclass(frozen=True)
class PowerLaw:
    """Peak = c·10^(bM) / (Δ + 30)^k, constant inside the epicentral region."""

    c: float
    b: float
    k: float

    def __call__(self, magnitude: Array, distance: Array, depth: Array | float = 0.0, kind: str = "crustal") -> Array:
        return np.asarray(self.c * 10 ** (self.b * magnitude) / (plateau_distance(magnitude, distance) + 30) ** self.k)


def _kanai(magnitude: Array, distance: Array, depth: Array | float, kind: str) -> Array:
    x = np.maximum(distance, 10)  # the law blows up nearer than that
    return np.asarray(10 ** (0.61 * magnitude - (1.66 + 3.60 / x) * np.log10(x) - 0.631 - 1.83 / x))


def _si_midorikawa_pga(mw: Array, x: Array, depth: Array | float, kind: str) -> Array:
    source = 0.50 * mw + 0.0043 * depth + SOURCE_TYPES[kind][0] + 0.61
    return np.asarray(10 ** (source - 0.003 * x) / (x + 0.0055 * 10 ** (0.5 * mw)))


def _si_midorikawa_rock_pga(mw: Array, x: Array, depth: Array | float, kind: str) -> Array:
    return _si_midorikawa_pga(mw, x, depth, kind) / 1.4


def _si_midorikawa_pgv(mw: Array, x: Array, depth: Array | float, kind: str) -> Array:
    source = 0.58 * mw + 0.0038 * depth + SOURCE_TYPES[kind][1] - 1.29
    return np.asarray(10 ** (source - 0.002 * x) / (x + 0.0028 * 10 ** (0.5 * mw)))


@dataclass(frozen=True)
class Law:
    """A law for one `quantity` ("PGA", "PGV" or "PGD"), with what it takes and where it holds.

    `cov` is the coefficient of variation, None where the source gives none. `bias` says how far it is known to miss
    real records.
    """

    name: str
    quantity: str
    ground: str
    formula: Callable[[Array, Array, Array | float, str], Array] = field(repr=False)
    cov: float | None = None
    source: str = "Goto et al. (1984)"
    distance_measure: str = "epicentral"
    magnitude_scale: str = "JMA"
    magnitudes: tuple[float, float] = MAGNITUDES
    max_distance: float = MAX_DISTANCE
    provisional: str | None = None
    bias: str | None = None

    @property
    def unit(self) -> str:
        return UNITS[self.quantity]

    def median(self, magnitude: ArrayLike, distance: ArrayLike, depth: ArrayLike = 0.0, kind: str = "crustal") -> Array:
        """The law's value at `distance` km in its own measure. Only Si-Midorikawa uses `depth` (km) and `kind`."""
        deep = numbers("Depth", depth, -10, 800, hint="Give it in km.")
        one_of("The source type", kind, SOURCE_TYPES)
        return self.formula(*check_earthquake(magnitude, distance), deep, kind)[()]

    def at_site(self, magnitude: ArrayLike, epicentral: ArrayLike, depth: ArrayLike, kind: str = "crustal") -> Array:
        """As `median`, from the epicentral distance. A point source's distance stands in for a fault's."""
        distance = epicentral if self.distance_measure == "epicentral" else np.hypot(epicentral, depth)
        return self.median(magnitude, distance, depth, kind)

    def cautions(self, magnitude: ArrayLike, distance: ArrayLike) -> tuple[str, ...]:
        """What the user should know of the value: outside the law's range, on its plateau, biased or provisional."""
        data = "the data of " + self.source.partition(" (")[0]
        cautions = list(range_cautions(magnitude, distance, self.magnitudes, self.max_distance, data))
        if isinstance(self.formula, PowerLaw):
            cautions += plateau_cautions(magnitude, distance)
        if self.bias:
            cautions.append(in_doubt(self.bias))
        if self.provisional:
            cautions.append(note(self.provisional))
        return tuple(cautions)


def log_sigma(cov: float) -> float:
    """The standard deviation of ln(peak) for a coefficient of variation."""
    return float(np.sqrt(np.log1p(numbers("The coefficient of variation", cov, 0, 5) ** 2)))


def _si(name: str, quantity: str, ground: str, formula: Callable[[Array, Array, Array | float, str], Array]) -> Law:
    return Law(name, quantity, ground, formula, None, "Si and Midorikawa (1999)", "fault", "Mw", (5.8, 8.3))


_PGD = "The displacement law's constant, 0.19, is provisional: it is inferred from the 1984 paper's records."

# The figures are those of docs/accuracy.md.
SOIL_BIAS = (
    "The soil laws were fitted to records of 40 gal or more. On Japanese records within 200 km they are on average "
    "3 to 6 times too high, and near right only close to a large earthquake."
)

LAWS: Mapping[str, Law] = MappingProxyType({
    "bedrock-pga": Law("Bedrock (AMPGM-B)", "PGA", "bedrock", PowerLaw(111, 0.534, 1.857)),
    "bedrock-pgv": Law("Bedrock (AMPGM-B)", "PGV", "bedrock", PowerLaw(2.21, 0.545, 1.636)),
    "soil-pga": Law("Soil", "PGA", "soil", PowerLaw(349, 0.232, 0.959), 0.593, bias=SOIL_BIAS),
    "soil-pgv": Law("Soil", "PGV", "soil", PowerLaw(2.65, 0.360, 0.893), 0.594, bias=SOIL_BIAS),
    "soil-body-pgv": Law("Soil, body waves only", "PGV", "soil", PowerLaw(3.82, 0.353, 0.977), bias=SOIL_BIAS),
    "soil-pgd": Law("Soil", "PGD", "soil", PowerLaw(0.19, 0.424, 0.874), 0.665, "Goto et al. (1982)",
                    provisional=_PGD, bias=SOIL_BIAS),
    "kanai-pgv": Law("Kanai, hard rock", "PGV", "hard rock", _kanai, None, "Kanai (1966)", "hypocentral"),
    "si-midorikawa-pga": _si("Si-Midorikawa, soil", "PGA", "soil", _si_midorikawa_pga),
    "si-midorikawa-rock-pga": _si("Si-Midorikawa, rock", "PGA", "rock", _si_midorikawa_rock_pga),
    "si-midorikawa-pgv": _si("Si-Midorikawa, Vs 600 m/s", "PGV", "bedrock", _si_midorikawa_pgv),
})  # fmt: skip


def goto_law(quantity: str, ground: str, surface_waves: bool = True) -> Law:
    """Goto's law for a quantity on "bedrock" or "soil"."""
    one_of("The ground", ground, ("bedrock", "soil"))
    if (quantity, ground) == ("PGD", "bedrock"):
        raise InputError("There is no bedrock law for PGD. Choose soil.")
    body = "-body" if (quantity, ground, surface_waves) == ("PGV", "soil", False) else ""
    return LAWS[f"{ground}{body}-{quantity.lower()}"]
