"""Cautions at three levels, and the verdict that they add up to.

A caution is a plain string that begins with its level, so the level survives printing, saving and reading back.
"""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass

from gmcore.errors import RangeWarning

NOT_VALID, IN_DOUBT, NOTE = "not valid", "in doubt", "note"
NO_OBJECTION = "no objection"  # the verdict where there are only notes
LEVELS = (NOT_VALID, IN_DOUBT, NOTE)
_EXAMPLE = "Note: This comes from an example. "
_STAND_IN = "Not valid for design: an example stands in for your input. "
SYNTHETIC_RECORDS = _EXAMPLE + "The records are synthetic."


def not_valid(text: str, purpose: str = "for design") -> str:
    """A caution for a result that nobody should sign. The text gives the cause and a remedy."""
    return f"Not valid {purpose}: {text}"


def in_doubt(text: str) -> str:
    """A caution for a result that may be used, once the engineer has weighed the text."""
    return f"In doubt: {text}"


def note(text: str) -> str:
    """A remark, such as a provisional constant, that does not call the result into question."""
    return f"Note: {text}"


def example(text: str) -> str:
    """The stamp of a built-in example, which is shown as one."""
    return _EXAMPLE + text


def stand_in(text: str) -> str:
    """The stamp of an example that takes the place of something which the user was to supply."""
    return _STAND_IN + text


def is_example(caution: str) -> bool:
    """Whether a caution is one of the two stamps."""
    return caution.startswith((_EXAMPLE, _STAND_IN))


def is_caution(text: str) -> bool:
    """Whether a text begins with a level."""
    return text.startswith(("Not valid ", "In doubt: ", "Note: "))


def level_of(caution: str) -> str:
    """A caution's level. A string that names none is in doubt."""
    if caution.startswith("Not valid "):
        return NOT_VALID
    return NOTE if caution.startswith("Note: ") else IN_DOUBT


def text_of(caution: str) -> str:
    """A caution without its level."""
    return caution.partition(": ")[2] if is_caution(caution) else caution


def ranked(*groups: Iterable[str]) -> tuple[str, ...]:
    """The cautions of all the groups, each once, the gravest first."""
    unique = dict.fromkeys(caution for group in groups for caution in group)
    return tuple(sorted(unique, key=lambda caution: LEVELS.index(level_of(caution))))


def joined(cautions: Iterable[str]) -> str:
    """Cautions on one line, for a table's cell or a file's header."""
    return " | ".join(" ".join(caution.replace("|", "/").split()) for caution in cautions)


def parted(line: str) -> tuple[str, ...]:
    """The cautions in a line that `joined` made, whatever else follows them."""
    return tuple(part for part in line.strip().split(" | ") if is_caution(part))


def warn(cautions: Iterable[str]) -> None:
    """Issue each caution but the notes as a RangeWarning, pointing at the caller of the public function."""
    for caution in cautions:
        if level_of(caution) != NOTE:
            warnings.warn(caution, RangeWarning, stacklevel=3)


@dataclass(frozen=True)
class Verdict:
    """What a result's cautions add up to. As a string, it is its headline and then every caution, a line each.

    Attributes:
        not_valid: The cautions that say why the result must not be used, and what to do instead.
        in_doubt: Those that an engineer should weigh before using it.
        notes: Remarks that do not call it into question.
    """

    not_valid: tuple[str, ...]
    in_doubt: tuple[str, ...]
    notes: tuple[str, ...]

    @property
    def level(self) -> str:
        """One of "not valid", "in doubt" and "no objection"."""
        if self.not_valid:
            return NOT_VALID
        return IN_DOUBT if self.in_doubt else NO_OBJECTION

    @property
    def from_example(self) -> bool:
        """Whether a made-up example went into the result."""
        return any(is_example(caution) for caution in self.not_valid + self.notes)

    def __str__(self) -> str:
        return "\n".join([f"Verdict: {self.level}.", *self.not_valid, *self.in_doubt, *self.notes])


def verdict(cautions: Iterable[str]) -> Verdict:
    """Sort a result's cautions by their level.

    Args:
        cautions: The `cautions` of any result or record.

    Returns:
        The verdict, whose `level` is that of the gravest caution.
    """
    by_level: dict[str, list[str]] = {level: [] for level in LEVELS}
    for caution in dict.fromkeys(cautions):
        by_level[level_of(caution)].append(caution)
    return Verdict(tuple(by_level[NOT_VALID]), tuple(by_level[IN_DOUBT]), tuple(by_level[NOTE]))
