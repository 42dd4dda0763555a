"""What a channel's name says about its direction."""

import re
from typing import Any

from gmcore.language import message

_NAMES = {
    "NS": ("NS", "N", "NORTH", "NORTHSOUTH", "南北"),
    "EW": ("EW", "WE", "E", "EAST", "EASTWEST", "東西"),
    "UD": ("UD", "U", "Z", "V", "UP", "UPDOWN", "VER", "VERT", "VERTICAL", "上下", "鉛直"),
}
_COMPONENTS = {name: component for component, names in _NAMES.items() for name in names}
UNCORRECTED: dict[str, Any] = {
    "uncorrected": True,
    "history": (message("Read uncorrected, as recorded"),),
}  # for Record
_BEARINGS = {"S": 180.0, "SOUTH": 180.0, "W": 270.0, "WEST": 270.0}
_DOWN = ("DWN", "DOWN")
_SEED = "[BCDEFGHLMS][GHLNP]"  # the band and the instrument, which a SEED channel's direction follows


def direction(name: str) -> dict[str, Any]:
    """`component` and `azimuth` for a name such as `N-S`, `360`, `N21E`, `Up` or `HGE`.

    A name that tells no direction is kept as the component's label.
    """
    code = re.sub(r"[\s_/-]|DEG$|°|成分|方向", "", name.upper().strip())
    if re.fullmatch(f"{_SEED}[ENZ]", code):
        code = code[-1]
    if code in _COMPONENTS or code in _DOWN:
        return {"component": _COMPONENTS.get(code, "UD")}
    azimuth = _BEARINGS.get(code)
    if re.fullmatch(r"\d{1,3}(\.\d*)?", code) and float(code) <= 360:
        azimuth = float(code) % 360
    elif bearing := re.fullmatch(r"([NS])(\d\d?)([EW])", code):
        turn = float(bearing[2]) * (1 if bearing[1] + bearing[3] in ("NE", "SW") else -1)
        azimuth = (turn + (180 if bearing[1] == "S" else 0)) % 360
    if azimuth is None:
        return {"component": name.strip() or None}
    return {"component": {0.0: "NS", 90.0: "EW"}.get(azimuth, f"{azimuth:03g}"), "azimuth": azimuth}


def polarity(name: str) -> float:
    """−1 for a channel that points down, since vertical records are positive upward."""
    return -1.0 if name.strip().upper() in _DOWN else 1.0


def instrument(location: str, channel: str) -> str | None:
    """What the channels of one sensor share in SEED's naming: `00.HN` for location 00 and channel HNE."""
    kind = re.fullmatch(f"({_SEED})[ENZ123]", channel.upper())
    return ".".join(filter(None, [location.strip(" -"), kind and kind[1]])) or None
