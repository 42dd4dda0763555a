"""NIED's velocity profile of a KiK-net station: two header lines, then number, thickness, depth, Vp and Vs."""

import math
import re

from gmcore.errors import InputError
from gmcore.io.account import Ledger
from gmcore.io.text import to_number

NAME = "KiK-net profile"


def recognises(head: str) -> bool:
    return re.search(r"(?im)^\s*No\.?\s+Thickness\s+Depth\s+Vp\s+Vs\s+\(m\)", head[:400]) is not None


def parse(text: str, ledger: Ledger) -> list[tuple[float, float]]:
    """Each layer's thickness in m and Vs in m/s. The half-space, which has dashes, gets an infinite thickness."""
    layers, bottom = [], 0.0
    for number, line in enumerate(text.split("\n"), 1):
        cells = re.split(r"\s*,\s*|\s+", line.strip().rstrip(","))
        if not cells[0].isdecimal():
            continue
        if len(cells) != 5:
            raise InputError(f"line {number}: it should hold the number, thickness, depth, Vp and Vs.")
        _, thickness, depth, _, vs = cells
        metres = to_number(thickness, f"line {number}: the thickness") if thickness.strip("-") else math.inf
        bottom += metres
        if depth.strip("-") and abs(to_number(depth, f"line {number}: the depth") - bottom) > 0.11:
            ledger.warn(f"Line {number} gives a depth of {depth} m, but the thicknesses add up to {bottom:g} m.")
        layers.append((metres, to_number(vs, f"line {number}: Vs")))
    if not layers:
        raise InputError(f"it is a {NAME}, but has no layers.")
    ledger.pass_over("Vp")
    if max(vs for _, vs in layers) < 10:
        ledger.warn("Its speeds are headed m/s, but are all below 10, so they were taken as km/s.")
        return [(thickness, 1000 * vs) for thickness, vs in layers]
    return layers
