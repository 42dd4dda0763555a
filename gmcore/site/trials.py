"""Whether an assumption about the ground matters: a trial motion goes through it, and through another likely ground."""

from collections.abc import Mapping
from functools import cache

import numpy as np

from gmcore.cautions import in_doubt, note
from gmcore.errors import Array
from gmcore.record import Record
from gmcore.signal.filters import butterworth, filtered
from gmcore.signal.sets import integrated_peaks
from gmcore.site.equivalent_linear import iterated
from gmcore.site.methods import Goto
from gmcore.site.profile import Profile, outcrop, within

TRIAL_PGA = 200.0  # gal
_MATTERS = 0.15  # of a peak
_STEP = 0.01  # s


@cache
def _motion() -> Record:
    """A burst of 20 s, with the band of a moderate earthquake on rock."""
    times = _STEP * np.arange(2000)
    noise = np.random.default_rng(0).normal(size=times.size) * times**2 * np.exp(-times / 2)
    acc = filtered(noise, _STEP, lambda lines: butterworth(lines, 0.4, None, 2) * butterworth(lines, None, 5, 2), 10)
    return Record(TRIAL_PGA * acc / np.abs(acc).max(), _STEP)


def _peaks(profile: Profile) -> Array:
    surface = Record(iterated(_motion(), profile, outcrop(), within(0), Goto()).acc, _STEP)
    return np.array([surface.peak, integrated_peaks([surface], 1)[0][0]])


def tried(code: str, assumed: str, profile: Profile, others: Mapping[str, Profile]) -> str:
    """A doubt if one of the `others`, by the words for each, changes a peak at the surface by 15%; or else a note."""
    changes = np.array([_peaks(other) for other in others.values()]) / _peaks(profile) - 1
    which, worst = np.unravel_index(np.abs(changes).argmax(), changes.shape)
    if abs(changes[which, worst]) < _MATTERS:
        return note(code, assumed)
    return in_doubt(
        code,
        "{assumed} {instead}, the surface's {peak} under a trial motion of {pga:g} gal would change by {change:+.0f}%.",
        assumed=assumed,
        instead=list(others)[which],
        peak=("PGA", "PGV")[worst],
        pga=TRIAL_PGA,
        change=100 * changes[which, worst],
    )
