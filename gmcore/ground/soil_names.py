"""The main soil in a name from a boring log, in Japanese or English."""

import re

from gmcore.io.text import half_width
from gmcore.public import public

_FILL = re.compile(r"盛り?土|埋め?(?:立て?|戻し?)?土|表土|耕作?土|客土|\bfill\b|made ground|top ?soil|embankment")
# Deposits that geologists name by their origin, and that are mostly coarse.
_DEPOSITS = re.compile(
    r"崖錐|崖すい|崩積土?|崩壊土|崩土|河床|段丘|扇状地|土石流|talus|colluvi|terrace|river ?bed|debris"
)
_FINE_ROCK = re.compile(r"泥|シルト|粘土|頁|土丹|mud|silt|clay|shale|marl")
_CEMENTED = re.compile(r"(?<![未半弱])固結|(?<!weakly )(?<!poorly )(?<!lightly )\bcemented")
_JAPANESE = {
    "粘土|粘性土|シルト|泥|ヘドロ|有機質土|腐植|ピート|黒ボク|ローム|火山灰(?!質)": "clay",
    "砂(?!利)|砂質土|まさ|マサ|しらす|シラス": "sand",
    "礫|れき|レキ|礫質土|砂利|玉石|転石|砕石|岩塊|岩屑|岩[ずズ][りリ]": "gravel",
    "岩(?![片塊屑砕質]|ず|ズ)|土丹|チャート": "rock",
}
_ENGLISH = {
    "clays?|silts?|loam|mud|peat|organic soil|volcanic ash": "clay",
    "sands?": "sand",
    "gravels?|rock ?fill": "gravel",
}
# These name the ground only where no soil does: limestone gravel is gravel, and boulder clay is clay.
_ENGLISH_STONES = {"cobbles?|boulders?|stones?": "gravel"}
_ENGLISH_ROCKS = {
    "(?:sand|mud|silt|clay|lime|marl|green|dolo)stone|(?:bed)?rock(?! frag)|granite|diorite|andesite|basalt|rhyolite"
    "|gabbro|tuff|shale|slate|schist|gneiss|chert|conglomerate|breccia|chalk|dolomite|marl": "rock"
}
_ENGLISH_ADJECTIVES = {"clayey|silty|cohesive|peaty": "clay", "sandy": "sand", "gravell?y": "gravel"}
_SYMBOLS = {"[cmo][lh]|pt": "clay", "s[wpmc]": "sand", "g[wpmc]": "gravel"}  # of the unified classification
# In Japanese, what stands before 混じり or 質 only qualifies the soil that follows. 砂質土 and 礫質土 are nouns.
_QUALIFIER = re.compile(r".*(?:混じ?り|まじり|交じ?り|質(?!土))(?=.)")
_TRAILING_QUALIFIER = re.compile(r"(?<=\S)[ ・][^ ・]*(?:混じ?り|まじり|交じ?り|質|含む|混入|挟む)$")  # シルト 砂混じり
_MINOR = re.compile(r"\b(?:with|trace|some|containing|w/)(?:\b|\s).*|\w+-bearing")
_REMARK = re.compile(r"[(\[].*?(?:[)\]]|$)|(?:,|\bof\b).*")


@public
def main_soil(name: str | None) -> str | None:
    """The class of the main soil in a name, such as "sand" for シルト質砂 or "silty SAND with gravel".

    In Japanese the last soil noun is the main one, and in English the first. What stands in brackets, or after a comma,
    counts only if the rest names no soil. A fill that names its material is that material. Talus, terrace and river-bed
    deposits that name none are gravel.

    Args:
        name: The name as a log gives it.

    Returns:
        "clay" for any cohesive soil, "sand", "gravel", "rock", "fill" if no material is named, or None if the name
        is not recognised.
    """
    text = _MINOR.sub("", half_width(str(name or "")).lower())
    is_fill = _FILL.search(text) is not None
    kind = _class_of(_REMARK.sub("", text).strip()) or _class_of(re.sub(r"[(\[,]", " ", text).rstrip(")] "))
    if kind:
        return "gravel" if is_fill and kind == "rock" else kind
    if is_fill:
        return "fill"
    return "gravel" if _DEPOSITS.search(text) else None


def _class_of(text: str) -> str | None:
    if _CEMENTED.search(text):
        return "rock"
    soils = (
        _words(_QUALIFIER.sub("", _TRAILING_QUALIFIER.sub("", text)), _JAPANESE)[::-1]
        or _words(text, _ENGLISH, r"\b")
        or _words(text, _ENGLISH_STONES, r"\b")
        or _words(text, _ENGLISH_ROCKS, r"\b")
        or _words(text, _JAPANESE)[::-1]  # the qualifier of a noun that is no soil, as in 砂質盛土
        or _words(text, _ENGLISH_ADJECTIVES, r"\b")[::-1]
        or _words(text, _SYMBOLS, r"\b")
    )
    return soils[0] if soils else None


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


def is_alluvial(age: str | None) -> bool | None:
    """Whether a geological age is the Holocene's. None if it is not known, or does not tell, as Quaternary does not."""
    text = (age or "").lower()
    if re.search(r"沖積|完新|現世|盛土|埋|alluvi|holocene|recent|fill", text):
        return True
    older = (
        r"洪積|[更鮮中漸始暁]新|第三紀|白亜|ジュラ|[中古]生代|diluvi|[a-z]ocene|tertiary|older"
        r"|cretaceous|jurassic|(?:mes|pala?e)ozoic"
    )
    return False if re.search(older, text) else None


def least_fines(name: str | None) -> float:
    """The least fines content in per cent that a coarse soil's name allows: 15 if it is silty or clayey, and else 5."""
    return (
        15.0 if re.search(r"(?:シルト|粘土|粘性土|細粒分)質|silty|clayey|\b[sg][mc]\b", (name or "").lower()) else 5.0
    )
