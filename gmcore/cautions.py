"""Cautions at three levels, and the verdict that they add up to.

A caution is a string that begins with its level, so the level survives printing. Code goes by its fields instead.
"""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Any, ParamSpec, Self, TypeVar

from gmcore.errors import InputError, RangeWarning, tell
from gmcore.language import Message, join, message
from gmcore.language.messages import Catalogue
from gmcore.public import public

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
NOT_VALID, IN_DOUBT, NOTE = message("not valid"), message("in doubt"), message("note")
NO_OBJECTION = message("no objection")  # the verdict where there are only notes
LEVELS = (NOT_VALID, IN_DOUBT, NOTE)
_LEADS = {NOT_VALID: message("Not valid for design: "), IN_DOUBT: message("In doubt: "), NOTE: message("Note: ")}
NOT_A_FIT = message("Not valid as a fit: ")
EXAMPLE, STAND_IN, SYNTHETIC = "example", "stand-in", "synthetic-records"  # the codes of the stamps on examples
# The codes of what is assumed. Those that are tried with another value are doubts only if that changes the answer.
_TRIED = {
    "assumed-water-table",
    "several-water-levels",
    "assumed-fines",
    "assumed-plastic",
    "unnamed-soil",
    "lower-bound-pl",
}
_ASSUMED = _TRIED | {
    "assumed-unit-weight",
    "assumed-grain-size",
    "assumed-age",
    "assumed-ground",
    "assumed-magnitude",
    "estimated-vs",
    "thin-bedrock",
    "measured-bedrock",
    "soil-below-bedrock",
}
_is_quiet = ContextVar("quiet", default=False)


class Caution(Message):
    """A remark on a result, as a string that begins with its level.

    Attributes:
        level: "not valid", "in doubt" or "note".
        code: What kind of caution it is, such as "short-log", however it is worded. It is empty for a plain string.
        values: The numbers and names in its text.
        lead: The words that name its level.
        text: What follows them.
    """

    __slots__ = ("code", "lead", "level", "text")
    level: str
    code: str
    lead: str
    text: str

    def __new__(cls, level: str, code: str, text: str, lead: str | None = None) -> Self:
        lead = _LEADS[level] if lead is None else lead
        template, values = (text.template, text.values) if isinstance(text, Message) else ("{text}", {"text": text})
        self = super().__new__(cls, f"{lead}{text}", template, values)
        self.level, self.code, self.lead, self.text = level, code, lead, text
        return self

    def __getnewargs__(self) -> tuple[Any, ...]:
        return self.level, self.code, self.text, self.lead

    def translated(self, catalogue: Catalogue) -> str:
        return "".join(
            part.translated(catalogue) if isinstance(part, Message) else part for part in (self.lead, self.text)
        )

    def adding(self, sentence: str) -> "Caution":
        """The same caution, with a sentence more."""
        text = join(" ", [self.text, sentence])
        longer = Caution(self.level, self.code, text, self.lead)
        longer.values = self.values
        return longer


def not_valid(code: str, template: str, /, **values: Any) -> str:
    """A caution for a result that nobody should sign. The text, made as by `message`, gives the cause and a remedy."""
    return Caution(NOT_VALID, code, message(template, **values))


def in_doubt(code: str, template: str, /, **values: Any) -> str:
    """A caution for a result that may be used, once the engineer has weighed the text."""
    return Caution(IN_DOUBT, code, message(template, **values))


def note(code: str, template: str, /, **values: Any) -> str:
    """A remark, such as a provisional constant, that does not call the result into question."""
    return Caution(NOTE, code, message(template, **values))


def example(text: str, code: str = EXAMPLE) -> str:
    """The stamp of a built-in example, which is shown as one."""
    return note(code, "This comes from an example. {text}", text=text)


def stand_in(text: str) -> str:
    """The stamp of an example that takes the place of something which the user was to supply."""
    return not_valid(STAND_IN, "an example stands in for your input. {text}", text=text)


SYNTHETIC_RECORDS = example(message("The records are synthetic."), SYNTHETIC)


def as_caution(text: str, code: str = "") -> Caution:
    """A caution as it is, or one from a plain string. That is in doubt unless it begins with another level."""
    if isinstance(text, Caution):
        return text
    if not isinstance(text, str):
        raise InputError("A caution is a text, not {kind}. Give a result's `cautions`.", kind=type(text).__name__)
    lead, colon, rest = text.partition(": ")
    level = NOT_VALID if lead.startswith("Not valid ") else {"In doubt": IN_DOUBT, "Note": NOTE}.get(lead)
    if level and colon:
        return Caution(level, code, rest, message(lead + colon))
    return Caution(level or IN_DOUBT, code, text, "")


def is_example(caution: str) -> bool:
    """Whether a caution is one of the stamps."""
    return code_of(caution) in (EXAMPLE, STAND_IN, SYNTHETIC)


def is_assumption(caution: str) -> bool:
    """Whether a caution says what stands in for an input that was not given."""
    return code_of(caution) in _ASSUMED


def level_of(caution: str) -> str:
    return as_caution(caution).level


def code_of(caution: str) -> str:
    return as_caution(caution).code


def text_of(caution: str) -> str:
    """A caution without its level."""
    return as_caution(caution).text


def ranked(*groups: Iterable[str]) -> tuple[str, ...]:
    """The cautions of all the groups, each once, the gravest first."""
    unique = dict.fromkeys(as_caution(caution) for group in groups for caution in group)
    return tuple(sorted(unique, key=lambda caution: LEVELS.index(caution.level)))


def once(*groups: Iterable[str]) -> tuple[str, ...]:
    """As `ranked`, with only the gravest caution on each thing that is assumed."""
    kept: dict[str, str] = {}
    for caution in ranked(*groups):
        kept.setdefault(code_of(caution) if code_of(caution) in _TRIED else caution, caution)
    return tuple(kept.values())


def joined(cautions: Iterable[str]) -> str:
    """Cautions on one line, for a table's cell or a file's header."""
    lines = ((caution, " ".join(caution.replace("|", "/").split())) for caution in cautions)
    return join(" | ", (caution if line == caution else line for caution, line in lines))


def parted(line: str) -> tuple[str, ...]:
    """The cautions in a line that `joined` made, whatever else follows them."""
    return tuple(caution for caution in map(as_caution, line.strip().split(" | ")) if caution.lead)


def warn(cautions: Iterable[str]) -> None:
    """Issue each caution but the notes as a RangeWarning."""
    if not _is_quiet.get():
        for caution in cautions:
            if level_of(caution) != NOTE:
                tell(caution, RangeWarning)


def quietly(function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
    """Call a public function without its warnings, where its cautions are passed on in another way."""
    token = _is_quiet.set(True)
    try:
        return function(*args, **kwargs)
    finally:
        _is_quiet.reset(token)


@public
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


@public
def verdict(cautions: Iterable[str]) -> Verdict:
    """Sort a result's cautions by their level.

    Args:
        cautions: The `cautions` of any result or record, or the result itself.

    Returns:
        The verdict, whose `level` is that of the gravest caution.
    """
    by_level: dict[str, list[str]] = {level: [] for level in LEVELS}
    for caution in dict.fromkeys(_cautions_of(cautions)):
        by_level[caution.level].append(caution)
    return Verdict(tuple(by_level[NOT_VALID]), tuple(by_level[IN_DOUBT]), tuple(by_level[NOTE]))


def _cautions_of(thing: Any) -> list[Caution]:
    if isinstance(thing, str) or hasattr(thing, "to_csv"):  # a table would pass for its headings
        return [as_caution(thing)]
    given = getattr(thing, "cautions", getattr(thing, "_parts", thing))
    return (
        [caution for each in given for caution in _cautions_of(each)]
        if isinstance(given, Iterable)
        else [as_caution(given)]
    )
