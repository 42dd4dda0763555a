"""A law for one peak value, as the papers have them, and the checks that all laws share."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from gmcore.cautions import in_doubt, not_valid, note
from gmcore.errors import Array, InputError, numbers, one_of
from gmcore.language import message
from gmcore.public import public

SOURCE_TYPES = ("crustal", "interface", "intraslab")
BIASED = "biased-law"  # the code of the caution on a law that is known to miss real records
UNITS = {"PGA": "gal", "PGV": "cm/s", "PGD": "cm"}
MAGNITUDES = (5.0, 8.0)
MAX_DISTANCE = 300.0


def check_earthquake(magnitude: ArrayLike, distance: ArrayLike) -> tuple[Array, Array]:
    """Magnitudes and distances as arrays that broadcast, with nonsense refused."""
    m = numbers("Magnitude", magnitude, high=10, above=0)
    d = numbers("Distance", distance, 0, 20_040, hint=message("Give it in km."))
    try:
        np.broadcast_shapes(m.shape, d.shape)
    except ValueError:
        raise InputError(
            "Magnitudes of shape {shape} do not go with distances of shape {other}.", shape=m.shape, other=d.shape
        ) from None
    return m, d


FAR_OUTSIDE = 4  # times its greatest distance, from which a model tells nothing


def range_cautions(
    magnitude: ArrayLike,
    distance: ArrayLike,
    magnitudes: tuple[float, float] = MAGNITUDES,
    max_distance: float = MAX_DISTANCE,
    model: str = message("the model's data"),
    scale: str = "M",
) -> tuple[str, ...]:
    """What lies outside the data behind a model; by default, behind Goto's. A whole magnitude outside is not valid."""
    m, d = np.ravel(magnitude), np.ravel(distance)
    if not (m.size and d.size):
        raise InputError("There is no site to predict for.")
    low, high = magnitudes
    excess = np.maximum(low - m, m - high)
    cautions = []
    if (excess > 0).any():
        outside = message(
            "{scale} {magnitude:g} is outside the range of {model}, {scale} {low:g} to {high:g}.",
            scale=scale,
            magnitude=m[excess.argmax()],
            model=model,
            low=low,
            high=high,
        )
        cautions.append(
            not_valid("magnitude-range", "{outside} Use a model made for it.", outside=outside)
            if excess.max() >= 1
            else in_doubt("magnitude-range", outside)
        )
    if d.min() > FAR_OUTSIDE * max_distance:
        outside = message(
            "{least:.0f} km is far outside the range of {model}, up to {max_distance:g} km.",
            least=d.min(),
            model=model,
            max_distance=max_distance,
        )
        cautions.append(not_valid("far-outside", "{outside} Check that the distance is in km.", outside=outside))
    elif (d > max_distance).any():
        cautions.append(
            in_doubt(
                "distance-range",
                "{distance:.0f} km is outside the range of {model}, up to {reach:g} km.",
                distance=d.max(),
                model=model,
                reach=max_distance,
            )
        )
    return tuple(cautions)


@public
@dataclass(frozen=True)
class Law:
    """An attenuation law for one peak value, with what it takes and where it holds.

    Attributes:
        name: What tables and legends call it.
        quantity: "PGA", "PGV" or "PGD".
        ground: The ground that it is for, such as "bedrock" or "soil".
        formula: The median from magnitude, distance in km, depth in km and source type, without checks.
        cov: The coefficient of variation, or None where the source gives none.
        source: Its authors and year.
        distance_measure: "epicentral", "hypocentral" or "fault".
        magnitude_scale: "JMA" or "Mw".
        magnitudes: The smallest and largest magnitude of the data behind it.
        max_distance: The largest distance of those data, in km.
        provisional: A sentence on what its source does not settle, if anything.
        bias: A sentence on how far it is known to miss real records, if it does.
        near_source: Gives the cautions near the source from magnitude and distance in km, if there are any.
    """

    name: str
    quantity: str
    ground: str
    formula: Callable[[Array, Array, Array | float, str], Array] = field(repr=False)
    cov: float | None = None
    source: str = message("Goto et al. (1984)")
    distance_measure: str = "epicentral"
    magnitude_scale: str = "JMA"
    magnitudes: tuple[float, float] = MAGNITUDES
    max_distance: float = MAX_DISTANCE
    provisional: str | None = None
    bias: str | None = None
    near_source: Callable[[ArrayLike, ArrayLike], tuple[str, ...]] | None = field(default=None, repr=False)

    @property
    def unit(self) -> str:
        """The unit of its values: gal, cm/s or cm."""
        return UNITS[self.quantity]

    def median(self, magnitude: ArrayLike, distance: ArrayLike, depth: ArrayLike = 0.0, kind: str = "crustal") -> Array:
        """The law's value.

        Args:
            magnitude: On the law's `magnitude_scale`.
            distance: In km, in the law's `distance_measure`.
            depth: The source's depth in km, which only Si and Midorikawa's laws use.
            kind: Si and Midorikawa's source type: "crustal", "interface" or "intraslab".

        Returns:
            The median peak in the law's `unit`, in the broadcast shape of the arguments.
        """
        deep = numbers("Depth", depth, -10, 800, hint=message("Give it in km."))
        one_of("The source type", kind, SOURCE_TYPES)
        return self.formula(*check_earthquake(magnitude, distance), deep, kind)[()]

    def at_site(self, magnitude: ArrayLike, epicentral: ArrayLike, depth: ArrayLike, kind: str = "crustal") -> Array:
        """As `median`, from the epicentral distance. A point source's distance stands in for a fault's.

        Args:
            magnitude: On the law's `magnitude_scale`.
            epicentral: Epicentral distance in km.
            depth: The hypocentre's depth in km.
            kind: Si and Midorikawa's source type: "crustal", "interface" or "intraslab".

        Returns:
            The median peak in the law's `unit`, in the broadcast shape of the arguments.
        """
        distance = epicentral if self.distance_measure == "epicentral" else np.hypot(epicentral, depth)
        return self.median(magnitude, distance, depth, kind)

    def cautions(self, magnitude: ArrayLike, distance: ArrayLike) -> tuple[str, ...]:
        """What the user should know of the value: outside the law's range, on its plateau, biased or provisional.

        Args:
            magnitude: On the law's `magnitude_scale`.
            distance: In km, in the law's `distance_measure`.

        Returns:
            The cautions, each beginning with its level.
        """
        data = message("the data of {source}", source=self.source)
        outside = range_cautions(magnitude, distance, self.magnitudes, self.max_distance, data)
        return (*outside, *self._own_cautions(magnitude, distance))

    def _own_cautions(self, magnitude: ArrayLike, distance: ArrayLike) -> list[str]:
        cautions: list[str] = []
        if self.near_source:
            cautions += self.near_source(magnitude, distance)
        if self.bias:
            cautions.append(in_doubt(BIASED, self.bias))
        if self.provisional:
            cautions.append(note("provisional-law", self.provisional))
        return cautions


def log_sigma(cov: float) -> float:
    """The standard deviation of ln(peak) for a coefficient of variation."""
    return float(np.sqrt(np.log1p(numbers("The coefficient of variation", cov, 0, 5) ** 2)))
