"""One look for all figures.

The hues are Okabe and Ito's, which colour-blind readers tell apart, at a lightness that shows on both a
white and a dark page. Text and backgrounds are left to the page, and grid lines are translucent. A colour
means the same on every page, and lines that must be told apart differ in dash or width too.
"""

from collections.abc import Iterable
from itertools import cycle

import numpy as np
from numpy.typing import ArrayLike

from gmcore.language import message

MODEL = "#2B8AD6"  # simulated or computed
RECORD = "#E36B1A"  # the user's record, or what is observed
LAW = "#0FA37F"  # an attenuation law, a target or a paper's value
OTHER = "#C96FA6"
GOLD = "#C79A00"
SKY = "#56B4E9"
NEUTRAL = "#858C97"
CYCLE = (MODEL, RECORD, LAW, OTHER, GOLD, SKY, NEUTRAL)
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
GRID = "rgba(133,140,151,0.22)"
FRAME = "rgba(133,140,151,0.6)"
CLEAR = "rgba(0,0,0,0)"

_VIRIDIS = ("#440154", "#46327E", "#365C8D", "#277F8E", "#1FA187", "#4AC16D", "#A0DA39", "#FDE725")
_SHAKING = ("#FFF7D1", "#FEE391", "#FEC44F", "#FE9929", "#EC7014", "#CC4C02", "#993404", "#662506")
_UNCERTAINTY = ("#FFFFFF", "#DADAEB", "#BCBDDC", "#9E9AC8", "#807DBA")
SEQUENTIAL, SHAKING, UNCERTAINTY = (
    [[index / (len(colours) - 1), colour] for index, colour in enumerate(colours)]
    for colours in (_VIRIDIS, _SHAKING, _UNCERTAINTY)
)
# From nothing to the strongest shaking, darker at each step. The steps are closer where the shaking is weak.
_SHARES = (0, 0.05, 0.1, 0.17, 0.25, 0.33, 0.42, 0.55, 0.75, 1)
_BY_SHARE = ("FFFFF0", "FFF9C4", "FFEC94", "FED561", "FEB13F", "FB8634", "EE5A32", "D1353F", "A62360", "74206F")

_LAWS = {
    message("Morikawa-Fujiwara"): (MODEL, "circle"),
    "Zhao": (LAW, "square"),
    message("Si-Midorikawa"): (OTHER, "diamond"),
    "Boore": (GOLD, "triangle-up"),
    message("Boore (global)"): (GOLD, "triangle-left"),
}
_OLDER_LAWS = ((NEUTRAL, "x"), (SKY, "triangle-down"), (NEUTRAL, "cross"), (SKY, "star"))


def law_looks(names: Iterable[str]) -> dict[str, tuple[str, str]]:
    """A colour and a symbol for each law. Each of today's has its own, in every figure."""
    older = cycle(_OLDER_LAWS)
    return {name: _LAWS.get(name) or next(older) for name in names}


def faded(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def by_value(shares: ArrayLike) -> list[list[float | str]]:
    """A colour scale with even stops, for these shares of the strongest shaking."""
    channels = np.array([list(bytes.fromhex(colour)) for colour in _BY_SHARE]).T
    colours = np.column_stack([np.interp(np.ravel(shares), _SHARES, channel) for channel in channels]).astype(np.uint8)
    return [[index / (len(colours) - 1), f"#{colour.tobytes().hex()}"] for index, colour in enumerate(colours)]


def cycled(index: int) -> str:
    return CYCLE[index % len(CYCLE)]


def short(value: float, digits: int = 3) -> str:
    """A number to `digits` significant figures, without an exponent unless it is tiny or huge."""
    if value and not 1e-4 <= abs(value) < 1e7:
        return f"{value:.{digits - 1}e}"
    return f"{value:,.0f}" if abs(value) >= 10 ** (digits - 1) - 0.05 else f"{value:#.{digits}g}"


# The Japan Meteorological Agency's colours for the classes of intensity from 0, which it leaves white, to 7.
# They are from memory.
INTENSITY = (
    "#FFFFFF",
    "#F2F2FF",
    "#00AAFF",
    "#0041FF",
    "#FAE696",
    "#FFE600",
    "#FF9900",
    "#FF2800",
    "#A50021",
    "#B40068",
)
