"""A penetration test's result, as logs write it, as blows per 30 cm."""

import re

STANDARD_CM = 30.0
REFUSAL_BLOWS = 50.0  # at which a test is given up
_LEAST_CM = 1.0  # a sampler that does not advance at all counts as having gone this far
_FRACTION = re.compile(r"(\d{1,4})回? ?[/(] ?(\d{1,4}(?:[.,]\d+)?) ?(cm|mm|m|in|inch(?:es)?|\"|'')?\)?", re.IGNORECASE)
_AT_LEAST = re.compile(r"(?:[Nn]? ?[>≧≥]=? ?(\d{2,3})|(\d{2,3}) ?(?:\+|<|以上|超))")
_SANK = re.compile(r"^< ?1$|自沈|自重|\bw\.?o\.?[hr]\b|\bw[hr]\b|weight of|self.?(?:sink|weight)|\bpush", re.IGNORECASE)
_REFUSED = re.compile(r"(?:貫入|打撃|^)(?:不能|不可|困難)|反発|バウンド|^r$|\bref(?:usal)?\b|bounc", re.IGNORECASE)
_CM_PER = {"cm": 1.0, "mm": 0.1, "m": 100.0}


def per_standard(blows: float, penetration: float) -> float:
    """The blows that 30 cm would have taken, from those for a penetration in cm."""
    return blows * STANDARD_CM / max(penetration, _LEAST_CM)


def sank(remark: str) -> bool:
    """Whether a remark says that the sampler sank under its own weight."""
    return _SANK.search(remark) is not None


def was_refused(remark: str) -> bool:
    """Whether a remark says that the sampler would not go in."""
    return _REFUSED.search(remark) is not None


def is_fraction(text: str) -> bool:
    """Whether a count is written with its penetration, as 50/15 is."""
    return _FRACTION.fullmatch(text) is not None


def _likely_unit(blows: float, penetration: float) -> str:
    if 0 < penetration < 1:
        return "m"
    longest = STANDARD_CM if blows >= REFUSAL_BLOWS else 60 if blows >= 10 else 150
    return "mm" if penetration > longest else "cm"


def in_words(text: str, in_inches: bool = False) -> float | None:
    """The count of a cell such as "50/15", ">50", "refusal" or "自沈"; None for any other.

    A penetration without a unit is in cm, unless the log is `in_inches` or its size shows mm or m: a test is given up
    before 30 cm, and only a few blows drive it further.
    """
    if fraction := _FRACTION.fullmatch(text):
        blows, penetration = float(fraction[1]), float(fraction[2].replace(",", "."))
        unit = (fraction[3] or ("in" if in_inches else _likely_unit(blows, penetration))).lower()
        return per_standard(blows, penetration * _CM_PER.get(unit, 2.54))
    if least := _AT_LEAST.fullmatch(text):
        return float(least[1] or least[2])
    if sank(text):
        return 0.0
    return REFUSAL_BLOWS if was_refused(text) else None
