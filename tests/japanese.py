"""Finding the English that is left in Japanese text."""

import re
from functools import cache

from gmcore.language import catalogue, translations
from tools.messages import words


@cache
def _sentences_with_english():
    """Each run of Latin words that the translations themselves hold, such as an author's name."""
    return "\n".join(re.sub(r"\{[^}]*\}", "", text) for text in (catalogue("ja") | translations("manual.ja")).values())


def english_in(texts):
    """The English that the texts hold, and that no translation does."""
    left = []
    for text in texts:
        for run in re.findall(r"[A-Za-z]+(?:[ -][A-Za-z]+)*", text.replace("\u2060", "")):
            found = words(run)
            phrase = found and run[run.index(found[0]) : run.rindex(found[-1]) + len(found[-1])]
            if phrase and not re.search(rf"(?<![A-Za-z]){re.escape(phrase)}(?![A-Za-z])", _sentences_with_english()):
                left.append(f"{phrase}: {text[:200]}")
    return sorted(set(left))
