"""The main soil in a name from a boring log, in Japanese or English."""

import re

from gmcore.io.text import half_width

# Rock comes first, since its names hold those of soils: 砂岩, mudstone. Stones and boulders of it are gravel.
_ROCK = re.compile(
    r"岩(?![片塊屑砕質]|ず|ズ)|土丹|チャート|(?<![未半])固結"
    r"|(?:sand|mud|silt|clay|lime|marl|green|dolo)stone|\b(?:bed)?rock\b(?! ?(?:fill|frag))|\bcemented"
    r"|granite|diorite|andesite|basalt|rhyolite|gabbro|tuff|shale|slate|schist|gneiss|chert|conglomerate|breccia"
)
_ORGANIC_OR_ASH = re.compile(r"有機質土|腐植|泥炭|ピート|黒ボク|ローム|火山灰(?!質)|peat|organic soil|volcanic ash")
_FILL = re.compile(r"盛り?土|埋め?(?:立て?|戻し?)?土|表土|耕作?土|客土|\bfill\b|made ground|top ?soil|embankment")
# Deposits that geologists name by their origin, and that are mostly coarse.
_DEPOSITS = re.compile(
    r"崖錐|崖すい|崩積土?|崩壊土|崩土|河床|段丘|扇状地|土石流|talus|colluvi|terrace|river ?bed|debris"
)
_FINE_ROCK = re.compile(r"泥|シルト|粘土|頁|土丹|mud|silt|clay|shale|marl")
_JAPANESE = {
    "粘土|粘性土|シルト|泥|ヘドロ": "clay",
    "砂(?!利)|砂質土|まさ|マサ|しらす|シラス": "sand",
    "礫|れき|レキ|礫質土|砂利|玉石|転石|砕石|岩塊|岩屑|岩[ずズ][りリ]": "gravel",
}
_ENGLISH = {
    "clays?|silts?|loam|mud": "clay",
    "sands?": "sand",
    "gravels?|cobbles?|boulders?|stones?|rock ?fill": "gravel",
}
_ENGLISH_ADJECTIVES = {"clayey|silty|cohesive": "clay", "sandy": "sand", "gravell?y": "gravel"}
# In Japanese, what stands before 混じり or 質 only qualifies the soil that follows. 砂質土 and 礫質土 are nouns.
_QUALIFIER = re.compile(r".*(?:混じ?り|まじり|交じ?り|質(?!土))(?=.)")
_TRAILING_QUALIFIER = re.compile(
    r"(?<=\S) ?[(、,][^(、,]*(?:混じ?り|まじり|交じ?り|質|含む|混入|挟む)\)?$"
)  # シルト(砂混じり)
_AFTER_WITH = re.compile(r"\b(?:with|trace|some|w/)(?:\b|\s).*")


def main_soil(name: str | None) -> str | None:
    """The class of the main soil in a name, such as "sand" for シルト質砂 or "silty SAND with gravel".

    In Japanese the last soil noun is the main one, and in English the first. Rock, organic soil and volcanic ash are
    recognised before that. A fill that names its material is that material. Talus, terrace and river-bed deposits
    that name none are gravel.

    Args:
        name: The name as a log gives it.

    Returns:
        "clay" for any cohesive soil, "sand", "gravel", "rock", "fill" if no material is named, or None if the name
        is not recognised.
    """
    text = _AFTER_WITH.sub("", half_width(name or "").lower())
    main = _QUALIFIER.sub("", _TRAILING_QUALIFIER.sub("", text))
    is_fill = _FILL.search(text) is not None
    if _ROCK.search(main):
        return "gravel" if is_fill else "rock"
    if _ORGANIC_OR_ASH.search(main):
        return "clay"
    soils = (
        _words(main, _JAPANESE)[::-1]
        or _words(main, _ENGLISH, r"\b")
        or _words(text, _JAPANESE)[::-1]  # the qualifier of a noun that is no soil, as in 砂質盛土
        or _words(main, _ENGLISH_ADJECTIVES, r"\b")[::-1]
    )
    if soils:
        return soils[0]
    if is_fill:
        return "fill"
    return "gravel" if _DEPOSITS.search(text) else None


def names_only_a_deposit(name: str | None) -> bool:
    """Whether a name such as 崖錐堆積物 tells where the ground came from, and not what it is made of."""
    rest, found = _DEPOSITS.subn("", half_width(name or "").lower())
    return bool(found) and main_soil(rest) is None


def weathered_to(name: str | None) -> str:
    """The soil that a rock behaves as once it is weak: "clay" for mudstone and its like, and otherwise "sand"."""
    return "clay" if _FINE_ROCK.search((name or "").lower()) else "sand"


def _words(text: str, classes: dict[str, str], boundary: str = "") -> list[str]:
    """The classes of the words in the text, in the order in which they stand."""
    found = [
        (match.start(), soil)
        for words, soil in classes.items()
        for match in re.finditer(f"{boundary}(?:{words}){boundary}", text)
    ]
    return [soil for _, soil in sorted(found)]
