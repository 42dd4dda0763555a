"""What the laws share that know how a deep earthquake shakes the trench's side of Japan harder than the far side."""

import numpy as np

from gmcore.attenuation.earthquake import Earthquake
from gmcore.attenuation.laws.model import Quakes, Sites
from gmcore.cautions import in_doubt, not_valid, note
from gmcore.errors import Array
from gmcore.language import message

_LARGEST_TERM = 0.5  # in log10, beyond which the unbounded term is no longer to be trusted
_NORTH_OF_KYUSHU = 33.2  # °N


def is_deep(quake: Quakes) -> Array:
    return np.asarray(np.logical_and(quake.kind != "crustal", quake.depth > 30))


def has_philippine_term(quake: Quakes) -> Array:
    return np.asarray(is_deep(quake) & (quake.plate == "philippine") & (quake.depth >= 60))


def left_out(quake: Earthquake) -> str:
    """The caution on a deep earthquake whose plate or whose site's place is not known."""
    lacking = message("its plate") if quake.plate is None else message("the site's place")
    text = message(
        "A deep earthquake shakes the trench's side harder than the far side. Without {lacking}, that is left out.",
        lacking=lacking,
    )
    return in_doubt("deep-term-left-out", text) if quake.depth > 100 else note("deep-term-left-out", text)


def term_cautions(quake: Earthquake, sites: Sites, term: Array) -> list[str]:
    """What to know of a deep earthquake's `term`, which is in log10."""
    if term.max() > 2:
        text = message(
            "the deep earthquake's term raises the motion over 100 times. It holds only in Japan: name no plate."
        )
        return [not_valid("large-deep-term", text)]
    cautions = []
    if (largest := np.abs(term).max()) > _LARGEST_TERM:
        text = message(
            "The deep earthquake's term, which has no bound, changes the motion up to {largest:.2g} times.",
            largest=10**largest,
        )
        cautions.append(in_doubt("large-deep-term", text))
    if has_philippine_term(quake) and sites.places and sites.places.epicentre.lat > _NORTH_OF_KYUSHU and largest:
        text = message(
            "NIED takes the Philippine Sea plate's term only for intraslab earthquakes under Kyushu and the Ryukyus. "
            "It is taken here, though the earthquake lies north of 33.2°N."
        )
        cautions.append(note("philippine-term", text))
    return cautions
