"""How English text is cut into the messages of a catalogue."""

import re

_END = re.compile(
    r"(?<=[.?!])(?<!\bno\.)(?<!\bNo\.)(?<!\bal\.)(?<!\bAcc\.)(?<!\bFig\.)(?<!\bEq\.)(?<!o\.v\.)(?<!by R\.) +"
)
_WORD = re.compile(r"(?<!\w\.)\b(?:[A-Za-z][a-z]{2,}|to|at|of|in|or|by|no|is|on|up|To|At|No|As|Up|In)\b(?!\.[A-Za-z])")
_SYMBOLS = {"gal", "rms", "rad", "dyn", "log", "exp", "max", "min", "Gmax", "hmax", "gmcore", "zip"}


def sentences(line: str) -> list[str]:
    return _END.split(line)


def words(text: str) -> list[re.Match[str]]:
    """The English words in a text. Units, codes and files, such as gal, FKSH11 and log.csv, are none."""
    return [found for found in _WORD.finditer(text) if found[0] not in _SYMBOLS]
