"""Whether a spectrum is of a size that earthquakes give, or was written in another unit."""

import numpy as np
from numpy.typing import ArrayLike

from gmcore.cautions import in_doubt, not_valid
from gmcore.errors import implausible
from gmcore.language import message

# A spectrum's peak in gal: the least and the most that are possible, and that are usual in design.
_POSSIBLE, _USUAL = (5.0, 20_000.0), (30.0, 6000.0)


def _outside(periods: ArrayLike, values: ArrayLike, bounds: tuple[float, float]) -> str:
    """The likely cause if the peak lies outside the bounds. A spectrum that lacks 0.1 to 1 s may be weak at will."""
    peak, known = float(np.max(values, initial=0)), np.asarray(periods)
    if peak > bounds[1]:
        return message(
            "the spectrum reaches {peak:,.0f} gal. Check its unit: gal may have been taken for g or m/s2.", peak=peak
        )
    if known.size and peak < bounds[0] and known.min() <= 1 and known.max() >= 0.1:
        return message(
            "the spectrum reaches only {peak:.3g} gal. Check its unit: g or m/s2 may have been taken for gal.",
            peak=peak,
        )
    return ""


def check_size(periods: ArrayLike, values: ArrayLike) -> None:
    if cause := _outside(periods, values, _POSSIBLE):
        implausible(message("This is no design spectrum: {cause}", cause=cause))


def size_cautions(periods: ArrayLike, values: ArrayLike) -> list[str]:
    if cause := _outside(periods, values, _POSSIBLE):
        return [not_valid("unusual-spectrum", cause)]
    return (
        [in_doubt("unusual-spectrum", "This is an unusual design spectrum: {cause}", cause=cause)]
        if (cause := _outside(periods, values, _USUAL))
        else []
    )
