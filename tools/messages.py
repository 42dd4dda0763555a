"""Bring the gettext catalogues up to date with the source: `.venv/bin/python -m tools.messages`.

A message is each sentence or label in the strings of the pages and the package, with {0}, {1} and so on for the
values of an f-string. Nothing needs marking. New messages come in untranslated, and those that are gone are dropped.
"""

import ast
import csv
import re
from collections.abc import Iterator
from itertools import count, product
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.pofile import write_po

from gmcore.language.catalogue import messages as translations
from gmcore.language.sentences import sentences, words
from pages.shell.navigation import PAGES
from pages.widgets.method import paragraphs

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "gmcore" / "language"
NEVER_SHOWN = ("gmcore/cli/", "gmcore/language/", "gmcore/__", "gmcore/ground/soil_names", "pages/shell/packing")
TABLES = {"gmcore/data/cities.csv": (0,), "gmcore/validation/real_records.csv": (0, 1, 2, 3)}  # and their shown columns
_VALUE = "\0"
_CODE = re.compile(
    r"\(\?|\\[a-zA-Z.(]|\[[\^a-zA-Z0-9]-?[\w-]*\]|\w\|\w|^:material|^rgba?\(|[{}]|\w=\"|^\^|%[YmdH]|\w_\w*$"
)
# Where a string's sentences part: at a line's end, at a tag, and around a value that is a sentence of its own.
_BREAK = re.compile(
    r"\n|</?[a-z!][^>]*>|(?<=[a-z)]\.)(?=\x00)|(?<=\x00\.)(?=\x00(?:$| [A-Z]))"
    r"|(?<=\x00) (?=(?:[A-Z][a-z]{2,}|It|A) [a-z])"
)
_HEADER = "# The Japanese of gmcore. A language model made it, and no native engineer has checked it."


def _texts(node: ast.AST) -> list[str]:
    """What an expression may give, with a mark for each value. A choice between strings gives both."""
    match node:
        case ast.Constant(str(text)):
            return [re.sub(r"\{[\w:.,+%!]*\}", _VALUE, text)]
        case ast.JoinedStr(parts):
            return ["".join(each) for each in product(*map(_texts, parts))]
        case ast.BinOp(left, ast.Add(), right):
            return ["".join(each) for each in product(_texts(left), _texts(right))]
        case ast.FormattedValue(value, -1, None):
            return _texts(value)
        case ast.IfExp(_, either, other):
            return list(dict.fromkeys(_texts(either) + _texts(other)))
    return [_VALUE]


def _strings(node: ast.AST, is_part: bool = False) -> Iterator[str]:
    """All but docstrings. A string that `is_part` of a longer one is given only as that."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "__all__":
        return
    is_sum = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add)
    is_whole = is_sum or isinstance(node, ast.Constant | ast.JoinedStr)
    if is_whole and not is_part:
        yield from _texts(node)
    joins = is_whole or (is_part and isinstance(node, ast.IfExp))
    joins = joins or (isinstance(node, ast.FormattedValue) and node.conversion == -1 and not node.format_spec)
    for child in ast.iter_child_nodes(node):
        yield from _strings(child, joins and child is not getattr(node, "test", None))


def _cut(text: str) -> Iterator[str]:
    """A string's sentences, without markup or what joins them to other text."""
    for line in _BREAK.split(text):
        line = re.sub(f"{_VALUE}+", _VALUE, line)  # values side by side cannot be told apart
        for sentence in sentences(line.strip().lstrip(";,:.| ").rstrip(";,: ")):
            if words(sentence) and not _CODE.search(sentence):
                places = count()
                yield re.sub(_VALUE, lambda _, places=places: f"{{{next(places)}}}", sentence)


def candidates() -> dict[str, str]:
    """Every message with the first file that has it, and also the bare words, which are mostly keys."""
    found: dict[str, str] = {}
    for path in [ROOT / "app.py", *sorted(ROOT.glob("pages/**/*.py")), *sorted(ROOT.glob("gmcore/**/*.py"))]:
        name = path.relative_to(ROOT).as_posix()
        if not name.startswith(NEVER_SHOWN):
            for text in _strings(ast.parse(path.read_text(encoding="utf-8"))):
                found |= {message: name for message in _cut(text) if message not in found}
    for name, columns in TABLES.items():
        for row in list(csv.reader((ROOT / name).read_text(encoding="utf-8").splitlines()))[1:]:
            found |= {message: name for k in columns for message in _cut(row[k]) if message not in found}
    return found


def is_prose(message: str) -> bool:
    """Whether it must be translated. A bare word in lower case is kept only where a translator has added it."""
    return " " in message or re.fullmatch(r"[A-Z][a-z'-]+(?:-[A-Z][a-z]+)?[.…]?", message) is not None


def wanted() -> dict[str, dict[str, str]]:
    """For each catalogue, its messages with their files."""
    known = translations("ja")
    chapters = dict.fromkeys(chapter for page in PAGES.values() for chapter in page.doc)
    return {
        "ja": {message: name for message, name in candidates().items() if is_prose(message) or known.get(message)},
        "manual.ja": {
            text: f"docs/{chapter}.md" for chapter in chapters for text in paragraphs(chapter) if words(text)
        },
    }


def main() -> None:
    for name, messages in wanted().items():
        known, catalogue = translations(name), Catalog("ja")
        for message, file in messages.items():
            catalogue.add(message, known.get(message, ""), [(file, None)]).flags.clear()
        with (FOLDER / f"{name}.po").open("wb") as stream:
            stream.write(
                f'{_HEADER}\nmsgid ""\nmsgstr "Language: ja\\nContent-Type: text/plain; charset=utf-8\\n"\n\n'.encode()
            )
            write_po(stream, catalogue, width=None, omit_header=True)
        print(f"{name}.po: {len(messages)} messages, {sum(not known.get(each) for each in messages)} untranslated")


if __name__ == "__main__":
    main()
