"""The Nankai and Sagami troughs, each of which is one source that breaks in one of several patterns.

No file gives the patterns' weights. They came through another program.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from gmcore.hazard.jshis_families import Rupture
from gmcore.hazard.occurrence import Listed
from gmcore.hazard.shapes import Shape
from gmcore.hazard.sources import Patterns


class Trough(NamedTuple):
    """The `weights` of its patterns, each a fault or two with a plus between.

    Where the activity has a row for each pattern, `chief`'s is taken. `other` tells whether those rows are shared out.
    """

    weights: Mapping[str, float]
    chief: str = ""
    other: str = ""

    @property
    def faults(self) -> set[str]:
        return {fault for pattern in self.weights for fault in pattern.split("+")}

    def occurrence(self, code: str, rows: Mapping[str, Listed | None]) -> Listed | None:
        chief, other = rows.get(self.chief), rows.get(self.other)
        if code in rows or chief is None:
            return rows.get(code)
        weight = self.weights[self.chief] if other and (other.in_30, other.in_50) != (chief.in_30, chief.in_50) else 1
        return replace(chief, in_30=min(chief.in_30 / weight, 1), in_50=min(chief.in_50 / weight, 1))

    def broken(self, ruptures: Sequence[Rupture]) -> tuple[tuple[Shape, ...], Patterns]:
        """Its shapes, each with its weight summed over the patterns, and those."""
        counts = np.array([[each.code in pattern.split("+") for each in ruptures] for pattern in self.weights], float)
        weights = np.array(list(self.weights.values()))
        summed = zip(ruptures, weights @ counts, strict=True)
        shapes = tuple(replace(each.shapes[0], weight=weight) for each, weight in summed)  # type: ignore[type-var]
        return shapes, Patterns(weights, counts)


_NANKAI = {
    **dict.fromkeys(("ANN10", "ANN11", "ANN12", "ANN13", "ANN30", "ANN31"), 0.0125),
    "ANN20": 0.1625,
    "ANN21": 0.1625,
    "ANN40": 0.025,
    "ANN41": 0.025,
    "ANN50": 0.05,
    "ANN60+ANN70": 0.05,
    "ANN80+ANN70": 0.325,
    "ANN60+ANN90": 0.025,
    "ANN80+ANN90": 0.1,
}
_SAGAMI = (0.368, 0.061, 0.299, 0.049, 0.028, 0.011, 0.011, 0.018, 0.113, 0.042)
TROUGHS = {
    "PLE_ANNKI": Trough(_NANKAI, "ANN20", "ANN10"),
    "PLE_ASGMI": Trough({f"ASG{k:02}": weight for k, weight in enumerate(_SAGAMI, 1)}, "ASG01", "ASG02"),
}
PAIRS = {"ANNI1", "ANNI2", "ANNI3", "ANNI4"}  # the codes of Nankai's pairs in the activity
