"""The terms that cards and tables use, explained where they stand."""

import re

from gmcore.language import message, translate

_TERMS = {
    r"\bPGA\b": message("PGA is the peak ground acceleration. A gal is 1 cm/s², and 981 gal are 1 g."),
    r"\bPGV\b": message("PGV is the peak ground velocity. A motion's is of what lies above 0.1 Hz."),
    r"\bPGD\b": message("PGD is the peak ground displacement."),
    r"\bSI\b": (
        message(
            "SI is the spectrum intensity: the mean velocity response from 0.1 to 2.5 s, at 20% damping. It goes with "
            "damage."
        )
    ),
    r"\bJMA (intensity|class)": message(
        "JMA intensity is Japan's instrumental seismic intensity, in classes from 0 to 7."
    ),
    r"\bNG\b": message("NG is the number of M 6 earthquakes whose motions are added up to give the great one's."),
    r"\bLaw\b": message(
        "Law is what an attenuation law, a formula fitted to records, gives for the same case. It is a check."
    ),
    r"16–84%": message("Two in three values lie in the range from 16 to 84%."),
    message("Phases alone"): message(
        "Phases alone is the scatter among simulated motions. Real earthquakes scatter far more."
    ),
    r"\bVs30\b": message("Vs30 is the mean shear-wave speed of the top 30 m."),
    r"\bSn\b": message("Sn is the 1982 paper's index of how soft the ground is, from the blow counts."),
    r"\bPL\b": message(
        "PL adds up how far the top 20 m fall short of safety. Above 15, the risk of liquefaction is very high."
    ),
    r"\bDcy\b": message("Dcy is how far the surface sways as the soil liquefies. It also serves as the settlement."),
    r"β|^DE$|Least DE": message(
        "β and DE multiply the springs of a pile in soil that liquefies: β for buildings, and DE for bridges."
    ),
    r"^FL$|^FS$": message("A factor of safety against liquefaction. At 1 or less, soil liquefies."),
    r"[Ss]train": message("Strain is the soil's shear strain. Soil softens as it grows."),
    r"\bArias\b|\bCAV\b": message("Arias intensity adds up the squared acceleration, and CAV its absolute value."),
    r"\bTd\b": message("Td is the 1984 paper's duration of the strong part."),
    r"\bRotD": message("RotD50 and RotD100 are the median and the largest response over all horizontal directions."),
    r"αm": message("αm is the height that the envelope of one frequency reaches."),
    r"\btp\b": message("The time tp is how long one frequency takes to rise to its peak."),
    r"^τ": message("τ is the rise time: how long each part of the fault slips."),
    r"^κ": message("κ is the level of the slip's filter at high frequencies."),
    r"^Vr\b": message("Vr is the speed at which the rupture spreads."),
    r"^Vs\b(?!30)": message("Vs is the speed of shear waves."),
    r"[Mm]isfit": message("The misfit is how far the computed motion is from the recorded one. Zero is a perfect fit."),
    message("Ground period"): message("The ground period is four times the shear wave's travel time through the soil."),
    message("case 2"): message("Case 2 keeps the earthquakes at about the same distance from both stations."),
}
_PATTERNS = [(re.compile(pattern), meaning) for pattern, meaning in _TERMS.items()]


def explained(english: str) -> str:
    """What the terms in a text mean, a line for each, in the visitor's language."""
    return "\n".join(translate(meaning) for pattern, meaning in _PATTERNS if pattern.search(english))
