"""From a log's penetration tests to a boring's rows, for the formats that give the depth of each test."""

import math
from collections.abc import Sequence
from itertools import pairwise

from gmcore.cautions import in_doubt, not_valid, note
from gmcore.errors import InputError
from gmcore.ground.boring import check_rows
from gmcore.io.account import Ledger
from gmcore.language import message

_PAST_THE_LOG = 0.5  # m: the last test is driven from the bottom of the hole, into ground taken as the last layer's
_SLIGHT_TILT = 18.0  # degrees, up to which depths are out by less than 5%
_UNTESTED_IN_DOUBT, _UNTESTED_NOT_VALID = 3.0, 5.0  # m above the first test


def counted(
    name: str, tests: Sequence[tuple[float, float | None]], ledger: Ledger
) -> tuple[dict[float, float], list[str]]:
    """N by depth, from tests of (depth, N or None); and the cautions on those left out, and on the ground above all."""
    check_rows(len(tests))
    counts: dict[float, float] = {}
    remarks = []
    for depth, count in sorted(tests, key=lambda test: test[0]):
        if count is None or depth in counts:
            why = message("lacks its blows or its penetration") if count is None else message("is there twice")
            ledger.leave_out(message("the test at {depth:g} m, which {why}", depth=depth, why=why))
            remarks.append(
                in_doubt(
                    "test-left-out",
                    "{name}: the test at {depth:g} m {why}, and is left out.",
                    name=name,
                    depth=depth,
                    why=why,
                )
            )
        else:
            counts[depth] = count
    if not counts:
        raise InputError("it holds no standard penetration test.")
    return counts, remarks + untested_top(name, min(counts), counts[min(counts)])


def bottoms_of(middles: Sequence[float]) -> tuple[float, ...]:
    """Each test stands for the ground from halfway to the test above it to halfway to the one below."""
    return tuple(round((upper + lower) / 2, 3) for upper, lower in pairwise([*middles, middles[-1] + 1]))


def soil_at(depth: float, layers: Sequence[tuple[float, str]]) -> str | None:
    """From each layer's bottom in m and its soil."""
    for bottom, soil in [*layers, *((bottom + _PAST_THE_LOG, soil) for bottom, soil in layers[-1:])]:
        if bottom >= depth:
            return soil
    return None


def untested_top(name: str, depth: float, blows: float) -> list[str]:
    if depth <= _UNTESTED_IN_DOUBT:
        return []
    text = message(
        "{name} has no test above {depth:g} m, so its first, of N = {blows:.3g}, stands for all the ground up to the "
        "surface, which may be far softer. Add rows for that ground.",
        name=name,
        depth=depth,
        blows=blows,
    )
    return [not_valid("gap-in-log", text) if depth > _UNTESTED_NOT_VALID else in_doubt("gap-in-log", text)]


def inclined(name: str, angle: float) -> list[str]:
    """A caution on a hole that is `angle` degrees from the vertical. Logs write a vertical one as 0, 90 or 180."""
    tilt = min(abs(angle) % 180, 180 - abs(angle) % 180)
    if tilt in (0, 90):
        return []
    text = message(
        "{name} is logged as inclined by {angle:g}°, and its depths are taken along the hole. If that is from the "
        "vertical, the true depths are {factor:.2f} times those.",
        name=name,
        angle=angle,
        factor=math.cos(math.radians(tilt)),
    )
    return [in_doubt("inclined-hole", text) if tilt > _SLIGHT_TILT else note("inclined-hole", text)]
