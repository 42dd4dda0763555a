"""Which encoding a text file is in.

Unicode shows itself. Of the older encodings, a detector tells long texts apart, but not the word or two in a table of
numbers. So Windows-1252 and Shift_JIS, which most such files are in, are first tried by whether they spell words.
"""

import codecs
import re
from dataclasses import dataclass

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_NAMES = {"utf-8-sig": "UTF-8", "cp932": "Shift_JIS", "cp1252": "Windows-1252", "iso2022_jp": "ISO-2022-JP"}
_OLDER = ("cp932", "euc_jis_2004", "gb18030", "big5hkscs", "cp949", "cp1250", "cp1251", "cp1252", "cp1253", "cp1254")
_SAMPLE_LINES = 500
_HEAD = 1_000_000  # bytes

_ACCENTED = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜ"
_WESTERN_SIGNS = re.compile(
    r"(?<![^\x00-\x7f])[°º²³µ·±×\xa0€£©](?![^\x00-\x7f])"
    r"|(?<=[A-Za-z])’(?=[st]\b|\w\w)|(?<=[\d ])[–—](?=[\d ])|“[ -~]+”|‘[ -~]+’"
)
_LATIN_WORD = re.compile(f"[A-Za-z{_ACCENTED}]+")
_KANJI = "\u4e00-\u9fff"
# What other encodings turn into when they are read as Shift_JIS: a kanji within a Latin word, stray signs, and
# half-width kana that begin no word or that run into letters.
_NOT_JAPANESE = re.compile(
    f"[a-z][{_KANJI}][a-z]|\\b[A-Z][{_KANJI}][a-z]|[\ue000-\uf8ff\x80｡｢｣､]|(?<![ｦ-ﾟ])[ｦ-ｰﾝﾞﾟ]|[･ｦ-ﾟ][a-z_]|([ｱ-ﾝ])\\1"
)


@dataclass(frozen=True)
class Decoded:
    """A file's `text`, and the name of its `encoding`. It is not `certain` where only the detector vouches for it."""

    text: str
    encoding: str
    certain: bool = True


def decoded(data: bytes) -> Decoded:
    """The text in the bytes, whatever their encoding."""
    if codec := _unicode(data):
        return Decoded(data.decode(codec, errors="replace"), _name(codec))
    if b"\x1b$B" in data[:4096] and (text := _strictly(data, "iso2022_jp")):
        return Decoded(text, _name("iso2022_jp"))
    if (text := _strictly(data, "utf-8")) is not None:
        return Decoded(text, "ASCII" if text.isascii() else "UTF-8")
    if b"\x00" in data[:4096].rstrip(b"\x00"):
        return Decoded(data.decode("latin-1"), "binary")

    lines = re.findall(rb"(?m)^[\x00-\x09\x0b-\x7f]*[\x80-\xff].*", _whole_characters(data))
    sample = b"\n".join(lines[:_SAMPLE_LINES])
    if _spells_western(_strictly(sample, "cp1252")):
        return Decoded(data.decode("cp1252", errors="replace"), _name("cp1252"))
    japanese = _strictly(sample, "cp932")
    if japanese and _spells_japanese(japanese):
        could_be_euc = _strictly(sample, "euc_jp") is not None
        return Decoded(data.decode("cp932", errors="replace"), _name("cp932"), certain=not could_be_euc)
    codec = _detected(sample)
    return Decoded(data.decode(codec, errors="replace"), _name(codec), certain=False)


def _whole_characters(data: bytes) -> bytes:
    """The head and the tail of a long file. They are cut at bytes below "0", which are never half of a character."""
    if len(data) <= _HEAD:
        return data
    halves = bytes(range(ord("0"), 256))
    return data[:_HEAD].rstrip(halves) + b"\n" + data[-1000:].lstrip(halves)


def _name(codec: str) -> str:
    return _NAMES.get(codec, codec.upper().replace("_", "-"))


def _unicode(data: bytes) -> str | None:
    """The encoding that a byte-order mark names, or that the zeros of UTF-16 betray."""
    for mark, codec in _MARKS.items():
        if data.startswith(mark):
            return codec
    head = data[:400]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _strictly(data: bytes, codec: str) -> str | None:
    try:
        return data.decode(codec)
    except UnicodeDecodeError:
        return None


def _spells_western(text: str | None) -> bool:
    """Whether all that is not ASCII is a usual sign, or an accent in a word."""
    if text is None:
        return False
    rest = _WESTERN_SIGNS.sub(" ", text)
    for word in _LATIN_WORD.findall(rest):
        accents = sum(letter in _ACCENTED for letter in word)
        is_word = (word.islower() or word.isupper() or word.istitle()) and (2 * accents <= len(word) or word == "à")
        if accents and not is_word:
            return False
    return _LATIN_WORD.sub("", rest).isascii()


def _spells_japanese(text: str) -> bool:
    """Whether the text holds full-width kana in numbers, or else nothing that is out of place in Japanese."""
    oddities = len(_NOT_JAPANESE.findall(text))
    return len(re.findall("[ぁ-ヶ]", text)) > 2 * oddities or not oddities


def _detected(sample: bytes) -> str:
    import chardet

    # Kana have rows of their own in EUC-JP, which the detector overlooks in a few words.
    if re.search("[ぁ-ヶ]{2}", _strictly(sample, "euc_jp") or ""):
        return "euc_jp"
    return chardet.detect(sample, include_encodings=_OLDER)["encoding"] or "cp1252"
