"""What liquefaction means for a site response that knows nothing of pore pressure."""

import numpy as np

from gmcore.cautions import NOTE, in_doubt, level_of, not_valid, note, quietly
from gmcore.ground.boring import Boring
from gmcore.ground.liquefaction.assessment import HIGH_PL, USUAL_MAGNITUDE, Liquefaction, liquefaction
from gmcore.language import message
from gmcore.units import GAL_PER_G

LIQUEFIES = "liquefies"  # the code of these cautions
_SLIGHT_PL = 1.0  # up to which pore pressure hardly changes the motion: docs/accuracy.md has the trial


def under_pga(boring: Boring, pga: float, magnitude: float | None = None) -> Liquefaction:
    """Under a computed PGA in gal and an earthquake's Mw, each held within what the methods take."""
    size = USUAL_MAGNITUDE if magnitude is None else round(min(max(magnitude, 4), 9.7), 2)
    return quietly(liquefaction, boring, pga=min(max(pga, 3), 10_000), magnitude=size)


def response_cautions(result: Liquefaction | None) -> list[str]:
    """What a run in total stress must say of what `under_pga` found: that the ground liquefies, and any
    method's doubts.
    """
    if result is None:
        return []
    doubts = [caution for caution in result._of_methods if level_of(caution) != NOTE]
    return ([_liquefying(result)] if result.liquefied else []) + doubts


def _liquefying(result: Liquefaction) -> str:
    pga, lowest = result.coefficient * GAL_PER_G, np.nanmin(result._curve.factors["FL"])
    found = message(
        "at {where} under {pga:.0f} gal (lowest FL {lowest:.2f}, PL {pl:.1f})",
        where=result.where,
        pga=pga,
        lowest=lowest,
        pl=result.pl,
    )
    if result.pl <= _SLIGHT_PL:
        return note(LIQUEFIES, "The soil liquefies {found}, which is too little to change the motion.", found=found)
    if result.boring.water_table is None:
        return in_doubt(
            LIQUEFIES,
            "With water up to the surface, the soil would liquefy {found}. Give the water table.",
            found=found,
        )
    if result.pl <= HIGH_PL:
        return in_doubt(
            LIQUEFIES, "The soil liquefies {found}. This method knows nothing of pore pressure.", found=found
        )
    return not_valid(
        LIQUEFIES,
        "the soil liquefies {found}. This method knows nothing of pore pressure, so an effective-stress analysis is "
        "needed.",
        found=found,
    )
