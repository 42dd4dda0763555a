"""NIED's velocity profile of a KiK-net station: two header lines, then number, thickness, depth, Vp and Vs."""

import math
import re

from gmcore.errors import InputError
from gmcore.io.account import Ledger
from gmcore.io.text import to_number
from gmcore.language import message

NAME = message("KiK-net profile")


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
            raise InputError("it should hold the number, thickness, depth, Vp and Vs.").at(
                message("line {number}", number=number)
            )
        _, thickness, depth, _, vs = cells
        metres = (
            to_number(thickness, message("the thickness"), message("line {number}", number=number))
            if thickness.strip("-")
            else math.inf
        )
        bottom += metres
        if (
            depth.strip("-")
            and abs(to_number(depth, message("the depth"), message("line {number}", number=number)) - bottom) > 0.11
        ):
            ledger.warn(
                message(
                    "Line {number} gives a depth of {depth} m, but the thicknesses add up to {bottom:g} m.",
                    number=number,
                    depth=depth,
                    bottom=bottom,
                )
            )
        layers.append((metres, to_number(vs, "Vs", message("line {number}", number=number))))
    if not layers:
        raise InputError("it is a {name}, but has no layers.", name=NAME)
    ledger.pass_over("Vp")
    if max(vs for _, vs in layers) < 10:
        ledger.warn(message("Its speeds are headed m/s, but are all below 10, so they were taken as km/s."))
        return [(thickness, 1000 * vs) for thickness, vs in layers]
    return layers
