"""One file's bytes to its records, with its format recognised by its content."""

import re
from dataclasses import dataclass, replace
from types import ModuleType

from gmcore.errors import InputError, LimitError, NotARecordError, UnknownFormatError, located
from gmcore.io.account import Account, Ledger
from gmcore.io.choices import Choices
from gmcore.io.formats import READABLE, TEXT_FORMATS, plain, seismic, unread
from gmcore.io.sources import File
from gmcore.io.suggestion import suggest
from gmcore.io.tables.grids import check_extent, filled_lines, is_workbook, line_end, table_text
from gmcore.language import message, sentences
from gmcore.record import MAX_SAMPLES, Record, check_length

_COMPANIONS = {
    message("a plot or a document"): re.compile(
        rb"%!PS|%PDF|\x89PNG|GIF8|\xff\xd8\xff|gmcore motions|Verdict: |#[^\n]*\r?\ngmcore = "
    ),
    message("XML, HTML or JSON"): re.compile(rb'(\xef\xbb\xbf)?\s*(<[?!a-zA-Z]|\{\s*"|\[\s*[\[{"])'),
}
_HEAD = 4096  # characters in which a format must show itself
_TITLE_LINES = 5  # that may stand above a format's first
_TRIAL_BYTES = 100_000
NO_CHOICES = Choices()


@dataclass(frozen=True)
class Outcome:
    """What came of one file: its records and their account, or the refusal.

    A file `is_plain` if it is text in none of the known formats, so that the user can give its layout.
    """

    file: File
    records: list[Record]
    account: Account
    error: InputError | None = None
    is_plain: bool = False

    @property
    def is_companion(self) -> bool:
        """A plot or a velocity file that came in a folder or an archive with the records: no fault."""
        return isinstance(self.error, NotARecordError) and not self.file.chosen


def parse(file: File, given: Choices = NO_CHOICES) -> Outcome:
    """Read one file that is not an archive. This returns a refusal instead of raising it."""
    ledger = Ledger(file.name, given)
    try:
        with located(file.name):
            records = _parse(file.read(), file.short_name, ledger)
    except InputError as error:
        is_plain = _is_plain(ledger) and not isinstance(error, LimitError)
        account = Account(
            file.name, message("no record"), ledger.encoding, unused=(message("all of it: {cause}", cause=error.cause),)
        )
        return Outcome(file, [], account, error.with_traceback(None), is_plain)
    if not ledger.steps:
        for record in records:
            ledger.step(record.dt)
    named = [record if record.name else replace(record, name=file.short_name) for record in records]
    return Outcome(file, named, ledger.account(), is_plain=_is_plain(ledger))


def _is_plain(ledger: Ledger) -> bool:
    is_named = any(ledger.format == each.NAME for each in TEXT_FORMATS)
    return ledger.encoding not in (None, "binary") and not is_named


def _parse(data: bytes, name: str, ledger: Ledger) -> list[Record]:
    if kind := seismic.recognise(data):
        return seismic.parse(data, kind, name, ledger)
    for kind, mark in _COMPANIONS.items():
        if mark.match(data[:_HEAD]):
            raise NotARecordError("it is {kind}, not a record.", kind=kind)
    if is_workbook(data):
        return plain.parse_workbook(data, ledger)
    if len(data) > 2 * MAX_SAMPLES:
        _refuse_if_too_long(data, ledger.given)
    return _parse_text(table_text(data, ledger), ledger)


def _parse_text(text: str, ledger: Ledger) -> list[Record]:
    unreadable = unread.name_of(text[:_HEAD].lstrip("\n"))
    if found := None if unreadable else _format_of(text[:_HEAD]):
        text_format, start = found
        ledger.format = text_format.NAME
        if text[:start].strip():
            ledger.pass_over(message("the text above its header, {text!r}", text=text[:start].strip()[:40]))
        if ledger.given.describes_layout:
            ledger.pass_over(message("the layout that you gave"))
        records: list[Record] = text_format.parse(text[start:], ledger)
        return records
    if unreadable and not ledger.given.describes_layout:
        raise UnknownFormatError(
            "it is in {unreadable}, for which gmcore has no reader.", unreadable=unreadable
        ).advised(_how_to_read(text))
    try:
        return plain.parse_text(text, ledger)
    except UnknownFormatError as error:
        formats = message("These are the formats that gmcore reads: {readable}.", readable=READABLE)
        raise error.advised(sentences(_how_to_read(text) if suggest(text) else "", formats)) from None


def _format_of(head: str) -> tuple[ModuleType, int] | None:
    """The format that the first lines show, and where its header starts. A title may stand above that."""
    start = len(head) - len(head.lstrip())
    for _ in range(_TITLE_LINES + 1):
        for text_format in TEXT_FORMATS:
            if text_format.recognises(head[start:]):
                return text_format, start
        start = head.find("\n", start) + 1
        if not start:
            break
    return None


def _how_to_read(text: str) -> str:
    guess = suggest(text)
    return (
        message("Say how to read it, perhaps with {flags}.", flags=guess.flags)
        if guess
        else message("Say how to read it.")
    )


def _refuse_if_too_long(data: bytes, given: Choices) -> None:
    """Refuse a record past the limit by its first lines, before the memory for the rest is spent."""
    end = data.rfind(line_end(data), 0, _TRIAL_BYTES) + 1
    before = data.rfind(line_end(data), 0, len(data[:end].rstrip())) + 1
    trial = replace(given, unit=given.unit or "gal", dt=given.dt or 0.01)
    try:
        sizes = [
            _parse_text(table_text(data[:cut], Ledger("")), Ledger("", trial))[0].acc.size for cut in (before, end)
        ]
    except LimitError:
        raise
    except InputError:  # its header promises more than these lines, for instance
        sizes = [0, 0]
    shorter, longer = sizes
    if longer > shorter and not given.last_line:
        # The last line may hold only one sample.
        check_length(longer + (longer - shorter) * (filled_lines(data, end) - 1) + 1)
    check_extent(data)
