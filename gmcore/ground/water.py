"""The levels of water that were measured in a hole, and which of them is taken as the water table."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd

from gmcore.cautions import note
from gmcore.errors import number, one_of
from gmcore.language import join, message, term
from gmcore.public import public
from gmcore.tables import table_of

NO_WATER_TABLE = message(
    "The water table is not given, so it is assumed at the surface, which is the worst. Give its depth."
)
LIKELY_WATER = 3.0  # m: the depth that is tried beside that
CHOSEN_LEVEL = "several-water-levels"  # the code of the note on the choice
GROUNDWATER, PERCHED, UNLABELLED = message("groundwater"), message("perched"), message("not labelled")
MUD, CONFINED, DRY = message("drilling mud"), message("confined"), message("no water")
_KINDS = (GROUNDWATER, PERCHED, UNLABELLED, MUD, CONFINED, DRY)


@public
@dataclass(frozen=True)
class WaterLevel:
    """One reading of the water in a hole.

    Attributes:
        depth: In m below the surface; None if the log gives no number.
        kind: "groundwater", "perched", "not labelled", "drilling mud", "confined" or "no water".
        date: As the log writes it.
    """

    depth: float | None = None
    kind: str = UNLABELLED
    date: str = ""

    def __post_init__(self) -> None:
        one_of("The kind of water level", self.kind, _KINDS)
        if self.depth is not None:
            number("The water table", self.depth, 0, 2000, hint=message("Give its depth below the surface."))


def _depths(levels: Sequence[WaterLevel], *kinds: str) -> list[float]:
    return [level.depth for level in levels if level.kind in kinds and level.depth is not None]


def water_table(name: str, levels: Sequence[WaterLevel]) -> tuple[float | None, list[str]]:
    """The shallowest level that may be the water table, which is the worst; and a note on why, if there was a choice.

    The note's value `other` is another likely depth.
    """
    free, others = _depths(levels, GROUNDWATER, PERCHED, UNLABELLED), _depths(levels, MUD, CONFINED)
    passed = dict.fromkeys(
        term(level.kind) for level in levels if level.kind in (MUD, CONFINED, DRY) and level.depth is not None
    )
    if others and not free:
        return min(others), [
            note(
                CHOSEN_LEVEL,
                "{name} gives no groundwater, but only levels of mud or of confined water. The shallowest, {taken:g} "
                "m, stands in for the water table. Give that if you know it.",
                name=name,
                taken=min(others),
                other=round(min(others) / 2, 1),
            )
        ]
    said = []
    if len(set(free)) > 1:
        said.append(
            message(
                "{name} gives several water levels, from {min:g} to {max:g} m. The shallowest is taken, which is the "
                "worst for liquefaction. Give the water table if you know it.",
                name=name,
                min=min(free),
                max=max(free),
            )
        )
    if passed:
        said.append(
            message(
                "Readings of {name} that are marked as {kinds} are not the water table.",
                name=name,
                kinds=join(" or ", passed),
            )
        )
    notes = [note(CHOSEN_LEVEL, "{said}", said=join(" ", said), other=max(free, default=None))] if said else []
    return min(free, default=None), notes


def levels_table(levels: Sequence[WaterLevel], taken: float | None) -> pd.DataFrame:
    """Every reading, with a mark on the first that gives the water table which was `taken`."""
    giving = [level for level in levels if level.depth == taken and level.kind != DRY]
    first = min(giving, key=lambda level: _KINDS.index(level.kind), default=None)
    rows = [
        (level.date or None, level.depth, term(level.kind), message("yes") if level is first else None)
        for level in levels
    ]
    return table_of(
        rows,
        columns=[message("Date"), message("Depth (m)"), message("Kind of water"), message("Taken as the water table")],
    )
