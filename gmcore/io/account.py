"""The account that every read gives of its file: what it took, from where, and what it left unused."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from gmcore.errors import MissingScaleError, tell
from gmcore.io.choices import Choices, Question
from gmcore.io.encodings import decoded
from gmcore.io.text import plain_text
from gmcore.language import join, message, sentences
from gmcore.public import public
from gmcore.units import gal_per, plain_unit

GIVEN = message("as you gave it")


@public
@dataclass(frozen=True)
class Account:
    """How one file was read. As a string, it is a line for each fact.

    Attributes:
        file: The file's name.
        format: The format or the layout that it was read in.
        encoding: That of its text, or None for a binary file.
        units: Each unit that was taken, and where it came from.
        steps: Each time step that was taken, and where it came from. A table has none.
        unused: The columns, rows and sheets that were not used.
        warnings: What was left unused or assumed that could matter. Each is also issued as an InputWarning.
    """

    file: str
    format: str
    encoding: str | None = None
    units: tuple[str, ...] = ()
    steps: tuple[str, ...] = ()
    unused: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    _question: Question | None = field(default=None, repr=False, compare=False)

    def facts(self) -> dict[str, str]:
        """The account as a row of a table.

        Returns:
            Each fact under its heading, as one text, which is empty where there is nothing to say.
        """
        return {
            message("File"): self.file,
            message("Format"): self.format,
            message("Encoding"): self.encoding or "",
            message("Unit"): join("; ", self.units),
            message("Time step"): join("; ", self.steps),
            message("Not used"): join("; ", self.unused),
            message("Warnings"): join(" ", self.warnings),
        }

    def __str__(self) -> str:
        return join(
            "\n",
            (
                message("{heading}: {text}", heading=heading, text=text)
                for heading, text in self.facts().items()
                if text
            ),
        )


_listeners: ContextVar[tuple[list[Account], ...]] = ContextVar("listeners", default=())


@public
@contextmanager
def accounts() -> Iterator[list[Account]]:
    """Gather the account of every file of records, borings or other tables that is read within a `with` block.

    Yields:
        The list that the accounts are added to, in the order of reading.
    """
    found: list[Account] = []
    token = _listeners.set((*_listeners.get(), found))
    try:
        yield found
    finally:
        _listeners.reset(token)


def question_of(account: Account) -> Question | None:
    """For the account of a table, what is needed to ask which of its columns is which."""
    return account._question


def publish(account: Account) -> None:
    """Hand an account to those who gather them, and issue its warnings."""
    for found in _listeners.get():
        found.append(account)
    for warning in account.warnings:
        tell(message("{file}: {warning}", file=account.file, warning=warning) if account.file else warning)


@dataclass
class Ledger:
    """What a reader notes down as it goes through a file, beside what the user has `given`."""

    file: str
    given: Choices = field(default_factory=Choices)
    format: str = ""
    encoding: str | None = None
    units: list[str] = field(default_factory=list)
    steps: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    question: Question | None = None  # for a table, what is needed to ask which column is which

    def text(self, data: bytes, widths: bool = True) -> str:
        """The file's text, with plain line ends. Without `widths`, full-width characters stay."""
        found = decoded(data)
        self.encoding = found.encoding
        if not found.certain:
            self.warn(
                message(
                    "Its encoding was detected as {encoding}. If names look wrong, save it as UTF-8.",
                    encoding=found.encoding,
                )
            )
        return plain_text(found.text, widths)

    def require(self, has_unit: bool, has_step: bool, remark: str = "") -> None:
        """Ask at once for whichever of the two neither the file nor the user gives."""
        wanted = []
        if not (has_unit or self.given.unit):
            wanted.append(message("unit (gal, g or m/s2)"))
        if not (has_step or self.given.dt):
            wanted.append(message("time step in s"))
        if wanted:
            question = message(
                "it does not state its {wanted}. Give that, and read it again.", wanted=join(" or its ", wanted)
            )
            error = MissingScaleError(sentences(question, remark))
            error.lacks_unit, error.lacks_step = not (has_unit or self.given.unit), not (has_step or self.given.dt)
            raise error

    def gal_per(self, stated: str | None, where: str = message("the header")) -> float:
        """The gal in one unit of the samples: the unit `stated` in the file, or else the user's."""
        self.require(stated is not None, True)
        unit = stated or self.given.unit or ""
        factor = gal_per(unit)
        self.units.append(
            message("{plain_unit}, from {where}", plain_unit=plain_unit(unit), where=where)
            if stated
            else message("{plain_unit}, {given}", plain_unit=plain_unit(unit), given=GIVEN)
        )
        if self.given.unit and gal_per(self.given.unit) != factor:
            self.pass_over(message("the unit that you gave, {unit}", unit=self.given.unit))
        return factor

    def step(self, stated: float | None, where: str = message("the header")) -> float:
        """The time step in s: the one `stated` in the file, or else the user's."""
        self.require(True, stated is not None)
        dt = (self.given.dt or 0.0) if stated is None else stated
        self.steps.append(
            message("{dt:.8g} s, {given}", dt=dt, given=GIVEN)
            if stated is None
            else message("{dt:.8g} s, from {where}", dt=dt, where=where)
        )
        if self.given.dt and not agree(self.given.dt, dt):
            self.pass_over(message("the step that you gave, {dt:g} s", dt=self.given.dt))
        return dt

    def pass_over(self, what: str) -> None:
        """Note something unused that cannot matter."""
        self.unused.append(what)

    def leave_out(self, what: str, advice: str = "") -> None:
        """Note something unused that could matter."""
        self.pass_over(what)
        self.warn(sentences(message("Not used: {what}.", what=what), advice))

    def warn(self, sentence: str) -> None:
        self.warnings.append(sentence)

    def account(self) -> Account:
        lists = (self.units, self.steps, self.unused, self.warnings)
        units, steps, unused, said = (tuple(dict.fromkeys(each)) for each in lists)
        return Account(self.file, self.format, self.encoding, units, steps, unused, said, self.question)


def agree(one: float, other: float) -> bool:
    """Whether two time steps are the same but for rounding."""
    return abs(one - other) <= 1e-3 * abs(other)


def rows_named(numbers: Sequence[int]) -> str:
    """Some rows of a file in a few words: "row 3", "rows 1 to 4" or "rows 2, 9 and 3 more"."""
    if len(numbers) == 1:
        return message("row {numbers}", numbers=numbers[0])
    if numbers[-1] - numbers[0] < 2 * len(numbers):
        return message("rows {low} to {high}", low=numbers[0], high=numbers[-1])
    more = message(" and {count} more", count=len(numbers) - 5) if len(numbers) > 5 else ""
    return message("rows {listed}{more}", listed=join(", ", map(str, numbers[:5])), more=more)
