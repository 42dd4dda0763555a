"""The design spectra of codes, in gal. They were checked against other programs, not the codes' own text."""

import numpy as np
from numpy.typing import ArrayLike

from gmcore.errors import Array, InputError, damping_ratio, number, numbers, one_of
from gmcore.highway import CLASSES, zone_factor
from gmcore.language import message
from gmcore.public import public
from gmcore.units import CM_PER_M, GAL_PER_G

LEVELS = {"very rare": 1.0, "rare": 0.2}
CODE_NOTE = message(
    "The building code's spectrum (Notification 1461 of 2000) agrees with three public implementations; the legal "
    "text was not read."
)
# The rising branch's factor and its floor; the plateau and its two corners in s; the falling branch's factor.
_HIGHWAY = {
    ("level 1", "I"): (431, 160, 200, 0.1, 1.1, 220),
    ("level 1", "II"): (427, 200, 250, 0.2, 1.3, 325),
    ("level 1", "III"): (430, 240, 300, 0.34, 1.5, 450),
    (message("type I"), "I"): (2579, 0, 1400, 0.16, 0.6, 840),
    (message("type I"), "II"): (2153, 0, 1300, 0.22, 0.9, 1170),
    (message("type I"), "III"): (1719, 0, 1200, 0.34, 1.4, 1680),
    (message("type II"), "I"): (4463, 0, 2000, 0.3, 0.7, 1104),
    (message("type II"), "II"): (3224, 0, 1750, 0.4, 1.2, 2371),
    (message("type II"), "III"): (2381, 0, 1500, 0.5, 1.5, 2948),
}
# S, TB and TC, by the spectrum's type and the ground.
_EUROCODE = {
    1: {
        "A": (1, 0.15, 0.4),
        "B": (1.2, 0.15, 0.5),
        "C": (1.15, 0.2, 0.6),
        "D": (1.35, 0.2, 0.8),
        "E": (1.4, 0.15, 0.5),
    },
    2: {
        "A": (1, 0.05, 0.25),
        "B": (1.35, 0.05, 0.25),
        "C": (1.5, 0.1, 0.25),
        "D": (1.8, 0.1, 0.3),
        "E": (1.6, 0.05, 0.25),
    },
}
_EUROCODE_TD = {1: 2.0, 2: 1.2}
EUROCODE_GROUNDS = tuple(_EUROCODE[1])
EUROCODE_END = 4.0  # s


@public
def code_spectrum(periods: ArrayLike, level: str = "very rare", zone: float = 1.0) -> Array:
    """The design spectrum on the bedrock outcrop, at 5% damping: `building` without a ground.

    Args:
        periods: In s.
        level: "very rare", or "rare", which is a fifth of that.
        zone: The zone factor Z, which multiplies the spectrum.

    Returns:
        Acceleration in gal at each period.
    """
    return building(periods, level, zone)


@public
def building(
    periods: ArrayLike, level: str = "very rare", zone: float = 1.0, ground: int | None = None, damping: float = 0.05
) -> Array:
    """The spectrum of Japan's building code: Notifications 1461 and 1457 of 2000.

    Args:
        periods: In s.
        level: "very rare", or "rare", which is a fifth of that.
        zone: The zone factor Z: 1, 0.9, 0.8 or 0.7 by law, and 1.2 in Shizuoka.
        ground: None for the bedrock outcrop. The ground's type 1, 2 or 3 applies the simplified amplification Gs. The
            spectrum is then the surface's, and must not go through the soil as well.
        damping: As a fraction h. The spectrum is multiplied by 1.5/(1 + 10h).

    Returns:
        Acceleration in gal at each period.
    """
    t = numbers("A period", periods, 0)
    factor = LEVELS[one_of("The level", level, LEVELS)] * number("The zone factor", zone, high=3, above=0)
    factor *= 1.5 / (1 + 10 * damping_ratio(damping))
    on_bedrock = CM_PER_M * factor * np.minimum(3.2 + 30 * t, 5.12 / np.maximum(t, 0.64))
    if ground is None:
        return np.asarray(on_bedrock)
    if one_of("The ground's type", str(ground), ("1", "2", "3")) == "1":
        return np.asarray(on_bedrock * 0.864 / np.clip(t, 0.576, 0.64))
    return np.asarray(on_bedrock * np.clip(1.5 * t / 0.64, 1.5, 2.025 if int(ground) == 2 else 2.7))


@public
def highway(periods: ArrayLike, motion: str, ground: str, zone: str = "A2", damping: float = 0.05) -> Array:
    """The spectrum at the ground's surface of Japan's Specifications for Highway Bridges, part V, of 2012 and 2017.

    Args:
        periods: In s. The spectra of Level 2 fall to zero at zero period, so they give no PGA.
        motion: "level 1", or Level 2's "type I" (at a plate boundary) or "type II" (inland).
        ground: The class by ground period: "I", "II" or "III".
        zone: "A1", "A2", "B1", "B2" or "C".
        damping: As a fraction h. The spectrum is multiplied by 1.5/(40h + 1) + 0.5.

    Returns:
        Acceleration in gal at each period.
    """
    t = numbers("A period", periods, 0)
    factor = zone_factor(zone, motion) * (1.5 / (40 * damping_ratio(damping) + 1) + 0.5)
    rising, floor, plateau, begin, end, falling = _HIGHWAY[motion, one_of("The ground", ground, CLASSES)]
    rise, fall = (2 / 3, 5 / 3) if motion == "type II" else (1 / 3, 1.0)
    branches = [np.maximum(rising * t**rise, floor), falling / np.maximum(t, end) ** fall]
    return np.asarray(factor * np.select([t < begin, t > end], branches, plateau))


def highway_definition(motion: str, ground: str, zone: str) -> str:
    rising, floor, plateau, begin, end, falling = _HIGHWAY[motion, ground]
    rise, fall = ("2/3", "T^(5/3)") if motion == "type II" else ("1/3", "T")
    least = message(", and at least {floor},", floor=floor) if floor else ""
    return message(
        "Sa = {zone_factor:g}·S0, with S0 = {rising}·T^({rise}) gal{least} below {begin:g} s, {plateau} up to {end:g} "
        "s, and {falling}/{fall} beyond (Specifications for Highway Bridges V, 2012 and 2017).",
        zone_factor=zone_factor(zone, motion),
        rising=rising,
        rise=rise,
        least=least,
        begin=begin,
        plateau=plateau,
        end=end,
        falling=falling,
        fall=fall,
    )


def eurocode_definition(ground: str, kind: int) -> str:
    soil, tb, tc = _EUROCODE[kind][ground]
    return message(
        "Sa/(ag·S) runs straight from 1 at T = 0 to 2.5 at TB, is 2.5 up to TC, 2.5·TC/T up to TD, and 2.5·TC·TD/T² "
        "up to 4 s, with S = {soil:g}, TB = {tb:g} s, TC = {tc:g} s and TD = {eurocode_td:g} s (EN 1998-1).",
        soil=soil,
        tb=tb,
        tc=tc,
        eurocode_td=_EUROCODE_TD[kind],
    )


@public
def eurocode8(periods: ArrayLike, ag: float, ground: str, kind: int = 1, damping: float = 0.05) -> Array:
    """The horizontal elastic spectrum of Eurocode 8 (2004), with its recommended values, which national annexes change.

    Args:
        periods: In s, up to 4, where its definition ends.
        ag: The design acceleration on ground A in gal, with the importance factor.
        ground: "A" to "E".
        kind: Type 1, or type 2 for earthquakes of Ms 5.5 or less.
        damping: As a fraction h. The correction is √(0.10/(0.05 + h)), and at least 0.55.

    Returns:
        Acceleration in gal at each period.
    """
    t = numbers(
        "A period", periods, 0, EUROCODE_END * (1 + 1e-9), hint=message("Eurocode 8 defines its spectrum no further.")
    )
    peak = number("ag", ag, 5, 3000, hint=message("Give it in gal: 0.3 g is 294 gal."))
    kind = int(one_of("The spectrum's type", str(kind), ("1", "2")))
    soil, tb, tc = _EUROCODE[kind][one_of("The ground", ground, EUROCODE_GROUNDS)]
    td = _EUROCODE_TD[kind]
    plateau = 2.5 * max(np.sqrt(0.10 / (0.05 + damping_ratio(damping))), 0.55)
    shape = np.where(t < tb, 1 + (plateau - 1) * t / tb, plateau * tc / np.maximum(t, tc) * td / np.maximum(t, td))
    return np.asarray(peak * soil * shape)


@public
def asce7(periods: ArrayLike, sds: float, sd1: float, tl: float) -> Array:
    """The two-period design spectrum of ASCE 7-16, at 5% damping. The spectrum MCE_R is 1.5 times it.

    Args:
        periods: In s.
        sds: SDS, in g.
        sd1: SD1, in g.
        tl: The long-period transition TL, in s.

    Returns:
        Acceleration in gal at each period.
    """
    t = numbers("A period", periods, 0)
    short, at_one = (
        number(name, value, high=6, above=0, hint=message("Give it in g."))
        for name, value in (("SDS", sds), ("SD1", sd1))
    )
    ts = at_one / short
    if number("TL", tl, high=30, above=0, hint=message("Give it in s.")) < ts:
        raise InputError("TL is {tl:g} s, but must be at least SD1/SDS, which is {ts:.3g} s.", tl=tl, ts=ts)
    rising = short * (0.4 + 0.6 * t / (0.2 * ts))
    return np.asarray(GAL_PER_G * np.minimum(rising, at_one / np.maximum(t, ts) * tl / np.maximum(t, tl)))
