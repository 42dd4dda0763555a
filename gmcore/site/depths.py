"""A profile whose table gives depths in place of thicknesses."""

import math
from dataclasses import dataclass, field, replace
from itertools import pairwise

from gmcore.cautions import note
from gmcore.errors import InputError
from gmcore.io.tables.columns import METRES, Column
from gmcore.io.tables.reader import Entry
from gmcore.language import message
from gmcore.site.profile import Layer
from gmcore.site.soil import Linear, small_strain_damping

_ENDLESS = ("inf", "infinity", "infinite", "halfspace", "half-space", "∞")
_TOP = Column(
    "top",
    message("Top"),
    ("from", "depth from", "from depth", "top depth", "depth top", "depth to top", "上端深度", "上端", "上面深度"),
    METRES,
)
_BOTTOM = Column(
    "bottom",
    message("Bottom"),
    (
        "to",
        "depth to",
        "to depth",
        "base",
        "bottom depth",
        "depth bottom",
        "depth to bottom",
        "depth to base",
        "down to",
        "下端深度",
        "下端",
        "下面深度",
    ),
    METRES,
    blanks=True,
    in_words=lambda text: math.inf if text.lower() in _ENDLESS else None,
)
_DEPTH = replace(_BOTTOM, key="depth", label=message("Depth"), names=("z", "深度", "深さ"))
COLUMNS = ((_TOP, replace(_BOTTOM, required=False)), (_BOTTOM,), (_DEPTH,))  # the ways to give depths
NO_HALF_SPACE = note("no-half-space", "The log has no half-space, so its last layer is taken to go on.")
_SAME = 0.005  # m


def going_on(last: Layer) -> Layer:
    """The half-space under a log that gives none."""
    return replace(last, thickness=math.inf, soil=Linear(small_strain_damping(last.soil), last.soil.exponent))


@dataclass
class Depths:
    """The depths of a table's rows, as they come. Those that it lacks are None."""

    tops: list[float | None] = field(default_factory=list)
    bottoms: list[float | None] = field(default_factory=list)
    are_tops: bool = False  # what a bare Depth gives

    def add(self, row: Entry) -> float:
        """Note a row. This gives a thickness that stands in for its own: endless for the half-space."""
        top, bottom = row.values.get("top"), row.values.get("bottom")
        if "depth" in row.values:
            self.are_tops = self.are_tops or (row.number == 1 and row["depth"] == 0)
            if row.is_last and not self.are_tops and row["depth"] not in (None, math.inf):
                raise InputError(
                    "Depth may be each layer's top or its bottom, and it does not begin at 0. Head it Top (m) or "
                    "Bottom (m)."
                )
            top, bottom = (row["depth"], None) if self.are_tops else (None, row["depth"])
        self.tops.append(top)
        self.bottoms.append(bottom)
        return math.inf if row.is_last and bottom in (None, math.inf) else 1.0

    def stacked(self, layers: list[Layer]) -> tuple[list[Layer], list[str]]:
        """The layers with their own thicknesses, on a half-space; and any caution."""
        edges = []
        for index, (above, top) in enumerate(zip([0.0, *self.bottoms], self.tops, strict=False), 1):
            if above is None and top is None:
                raise InputError("the depth of its top is missing.").at(message("layer {index}", index=index))
            if above is not None and top is not None and abs(top - above) > _SAME:
                cause = InputError(
                    "it begins at {top:g} m, but the ground above ends at {above:g} m.", top=top, above=above
                )
                raise cause.at(message("layer {index}", index=index))
            edges.append(above or top or 0.0)
        edges.append(self.bottoms[-1] or math.inf)
        made = []
        for index, (layer, (top, bottom)) in enumerate(zip(layers, pairwise(edges), strict=True), 1):
            if bottom <= top:
                cause = InputError(
                    "the depth {bottom:g} m is not below {above:g} m. Depths must increase downward.",
                    bottom=bottom,
                    above=top,
                )
                raise cause.at(message("layer {index}", index=index))
            made.append(replace(layer, thickness=round(bottom - top, 9)))
        return (made, []) if edges[-1] == math.inf else ([*made, going_on(made[-1])], [NO_HALF_SPACE])
