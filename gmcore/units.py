"""Conversions at the edges. Inside the package, motion is in gal, cm/s and cm."""

import re
import unicodedata
from datetime import timedelta, timezone

from gmcore.errors import InputError
from gmcore.language import join

GAL_PER_G = 980.665
CM_PER_M = 100.0
DYNE_CM_PER_NM = 1e7
JST = timezone(timedelta(hours=9), "JST")

GAL_PER = {
    "gal": 1.0,
    "g": GAL_PER_G,
    "m/s2": CM_PER_M,
    "cm/s2": 1.0,
    "mm/s2": 0.1,
    "nm/s2": 1e-7,
    "ft/s2": 30.48,
    "in/s2": 2.54,
    "%g": GAL_PER_G / 100,
    "mg": GAL_PER_G / 1000,
}


def plain_unit(text: str) -> str:
    """One spelling for a unit: `CM/SEC/SEC`, `cm/s^2` and `cm/s²` all give `cm/s2`."""
    unit = re.sub(r"[\s^*]", "", unicodedata.normalize("NFKC", text).lower())
    unit = re.sub(r"seconds?|secs?|秒", "s", unit).replace("ガル", "gal").replace("gals", "gal").replace("g's", "g")
    return re.sub(r"/s/s$|/ss$|[·.]?s[-−]2$", "/s2", unit)


def gal_per(unit: str) -> float:
    """How many gal one `unit` of acceleration is."""
    factor = GAL_PER.get(plain_unit(str(unit)))
    if factor is None:
        raise InputError(
            "{unit!r} is not a unit of acceleration. Use one of: {gal_per}.", unit=unit, gal_per=join(", ", GAL_PER)
        )
    return factor
