"""Bring the gettext catalogues up to date with the source: `.venv/bin/python -m tools.messages`.

Babel finds the marked templates. New ones come in untranslated, and those that are gone are dropped.
"""

import ast
import csv
import re
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_file
from babel.messages.pofile import write_po

from gmcore.language import translations
from pages.shell.navigation import PAGES
from pages.widgets.method import paragraphs

ROOT = Path(__file__).parents[1]
FOLDER = ROOT / "gmcore" / "language"
# The functions that take a template, with its place among their arguments.
MARKS = {
    **dict.fromkeys(("message", "_", "number", "numbers", "whole", "one_of"), (1,)),
    **dict.fromkeys(("InputError", "LimitError", "MissingScaleError", "NotARecordError", "UnknownFormatError"), (1,)),
    **dict.fromkeys(("note", "in_doubt", "not_valid"), (2,)),
}
TABLES = {"gmcore/data/cities.csv": (0,), "gmcore/validation/real_records.csv": (0, 1, 2, 3)}  # and their shown columns
_HEADER = "# The Japanese of gmcore. A language model made it, and no native engineer has checked it."
_WORD = re.compile(
    r"(?<!\w\.)\b(?:[A-Za-z][a-zà-ÿ]{2,}|to|at|of|in|or|by|no|is|on|up|To|At|No|As|Up|In)\b(?!\.[A-Za-z])"
)
_SYMBOLS = {"gal", "rms", "rad", "dyn", "log", "exp", "max", "min", "Gmax", "hmax", "gmcore", "zip"}


def words(text: str) -> list[str]:
    """The English words in a text. Units, codes and files, such as gal, FKSH11 and log.csv, are none."""
    return [word for word in _WORD.findall(text) if word not in _SYMBOLS]


def _calls(stream: BinaryIO, *_: object, **__: object) -> Iterator[tuple[int, str, tuple[str | None, ...], list[str]]]:
    """An extraction method for Babel, whose own for Python loses a marked call that stands within another."""
    calls = [node for node in ast.walk(ast.parse(stream.read())) if isinstance(node, ast.Call)]
    for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
        name = getattr(call.func, "id", None) or getattr(call.func, "attr", "")
        if name in MARKS:
            values = (getattr(each, "value", None) for each in call.args)
            yield call.lineno, name, tuple(value if isinstance(value, str) else None for value in values), []


def _marked() -> Iterator[tuple[str, str]]:
    """Each template with its file. The command line speaks only English."""
    code = [ROOT / "app.py", *sorted(ROOT.glob("pages/**/*.py")), *sorted(ROOT.glob("gmcore/**/*.py"))]
    for method, paths in ((_calls, code), ("jinja2", sorted(ROOT.glob("gmcore/**/*.html")))):
        for path in paths:
            if path.parent.name != "cli":
                for _, template, _, _ in extract_from_file(method, path, MARKS, options={"silent": "false"}):
                    yield str(template), path.relative_to(ROOT).as_posix()
    for name, columns in TABLES.items():
        for row in list(csv.reader((ROOT / name).read_text(encoding="utf-8").splitlines()))[1:]:
            yield from ((row[k], name) for k in columns)


def wanted() -> dict[str, dict[str, str]]:
    """For each catalogue, its messages with the first file that has each. Those without a word need no translation."""
    marked: dict[str, str] = {}
    for template, name in _marked():
        if words(re.sub(r"\{[^}]*\}", "", template)) or template in translations("ja"):
            marked.setdefault(template, name)
    chapters = dict.fromkeys(chapter for page in PAGES.values() for chapter in page.doc)
    manual = {text: f"docs/{chapter}.md" for chapter in chapters for text in paragraphs(chapter) if words(text)}
    return {"ja": marked, "manual.ja": manual}


def main() -> None:
    for name, messages in wanted().items():
        known, catalogue = translations(name), Catalog("ja")
        for template, file in messages.items():
            catalogue.add(template, known.get(template, ""), [(file, None)]).flags.clear()
        with (FOLDER / f"{name}.po").open("wb") as stream:
            stream.write(
                f'{_HEADER}\nmsgid ""\nmsgstr "Language: ja\\nContent-Type: text/plain; charset=utf-8\\n"\n\n'.encode()
            )
            write_po(stream, catalogue, width=None, omit_header=True)
        print(f"{name}.po: {len(messages)} messages, {sum(each not in known for each in messages)} untranslated")


if __name__ == "__main__":
    main()
