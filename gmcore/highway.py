"""What Japan's highway code fixes for both its spectra and its check of liquefaction: motions, zones and classes."""

from gmcore.errors import one_of
from gmcore.language import message

MOTIONS = ("level 1", message("type I"), message("type II"))
CLASSES = ("I", "II", "III")
# The factors of each zone for those three motions.
ZONES = {
    "A2": (1.0, 1.0, 1.0),
    "A1": (1.0, 1.2, 1.0),
    "B1": (0.85, 1.2, 0.85),
    "B2": (0.85, 1.0, 0.85),
    "C": (0.7, 0.8, 0.7),
}


def zone_factor(zone: str, motion: str) -> float:
    return ZONES[one_of("The zone", zone, ZONES)][MOTIONS.index(one_of("The motion", motion, MOTIONS))]


def ground_class(period: float) -> str:
    """By the ground period in s: I below 0.2, and III from 0.6."""
    period += 1e-9  # so that rounding cannot put a period on a limit into the firmer class
    if period > 0.6:
        return "III"
    return "II" if period > 0.2 else "I"
