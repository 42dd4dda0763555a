"""The records that a visit holds: uploaded on any page, or computed on one."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

import gmcore as gm
from gmcore.errors import MissingScaleError, NotARecordError
from gmcore.io.choices import Choices
from gmcore.io.parsing import NO_CHOICES, Outcome
from gmcore.io.reading import scan, with_sensor_depths, without_uncorrected_twins
from gmcore.io.sources import File
from gmcore.io.suggestion import suggest
from gmcore.io.text import decode
from gmcore.language import message, wording

MAX_SAMPLES = 60_000_000
_MAX_WAITING_BYTES = 300_000_000
_MAX_ACCOUNTS = 50_000


@dataclass(frozen=True, eq=False)
class Waiting:
    """A file that the visitor must say more about, with the `question`. `lacks_scale` if only its unit or step."""

    file: File
    question: str
    lacks_scale: bool


@dataclass
class Shelf:
    """`kept` stays until it is cleared, and `offers` holds each page's latest result.

    `faults` and `warnings` are those of the last upload, and `accounts` tell how each file so far was read.
    """

    kept: dict[str, gm.Record] = field(default_factory=dict)
    offers: dict[str, dict[str, gm.Record]] = field(default_factory=dict)
    unticked: set[str] = field(default_factory=set)  # kept records that the pages leave out
    waiting: list[Waiting] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    accounts: list[gm.io.Account] = field(default_factory=list)
    results: dict[object, Any] = field(default_factory=dict)
    events: list[gm.Event] = field(default_factory=list)
    stations: list[gm.Station] = field(default_factory=list)
    samples: int = 0
    labels_by_content: dict[tuple[str, int], str] = field(default_factory=dict)
    labels_by_samples: dict[int, str] = field(default_factory=dict)
    twins: dict[str, str] = field(default_factory=dict)  # for a likely duplicate, the record that came before it
    copies: dict[str, int] = field(default_factory=dict)  # how many records have asked for each label

    def keep(self, record: gm.Record, label: str | None = None) -> str:
        """Put a record on the shelf, once, and give its label."""
        wanted = label or record.label
        content = wanted, hash(record.acc.tobytes())
        known = self.labels_by_content.get(content)
        if known and np.array_equal(self.kept[known].acc, record.acc):
            return known
        self._check_room(record.acc.size, wanted)
        label = wanted
        while label in self.kept:
            self.copies[wanted] = self.copies.get(wanted, 1) + 1
            label = message("{wanted} ({copies})", wanted=wanted, copies=self.copies[wanted])
        self.kept[label], self.labels_by_content[content] = record, label
        self.samples += record.acc.size
        first = self.labels_by_samples.setdefault(content[1], label)
        if first != label and record.acc.any():
            self.twins[label] = first
        elif label != wanted and record.station and record.start:
            self.twins[label] = wanted
        return label

    def remove(self, labels: set[str]) -> None:
        staying = {label: record for label, record in self.kept.items() if label not in labels}
        twins = {label: first for label, first in self.twins.items() if label in staying and first in staying}
        self.kept, self.labels_by_content, self.labels_by_samples, self.results, self.samples = {}, {}, {}, {}, 0
        for label, record in staying.items():
            self.keep(record, label)
        self.twins, self.unticked = twins, self.unticked - labels

    def _check_room(self, samples: int, name: str) -> None:
        if self.samples + samples > MAX_SAMPLES:
            raise gm.InputError(
                "{name} was not loaded: a visit holds at most {max_samples:,} samples. Clear the records, or use the "
                "gmcore command for large sets.",
                name=name,
                max_samples=MAX_SAMPLES,
            )

    def load(self, files: Sequence[File], given: Choices = NO_CHOICES, ask_first: bool = False) -> list[str]:
        """Keep the files' records and give their labels. A bad file is noted, and the rest go on.

        With `ask_first`, text in none of the known formats waits for the visitor even if it can be read.
        """
        labels: list[str] = []
        self.faults, self.warnings, before = [], [], set(self.kept)
        try:
            for outcome in without_uncorrected_twins(self._readable(files, given, ask_first)):
                labels += [self.keep(record) for record in outcome.records]
                self.accounts.append(outcome.account)
                self.warnings += [
                    message("{name}: {warning}", name=outcome.file.name, warning=warning)
                    for warning in outcome.account.warnings
                ]
        except gm.InputError as error:
            self.faults.append(wording(error))
        self.warnings[:0] = self._duplicates(labels, before)
        del self.accounts[:-_MAX_ACCOUNTS]
        if not (labels or self.faults or self.waiting):
            self.faults = [message("{name}: it holds no record.", name=file.name) for file in files]
        self.complete()
        return labels

    def _duplicates(self, labels: list[str], before: set[str]) -> list[str]:
        """What to say of the records of an upload that the shelf had already, or may have had."""
        said = []
        if again := [label for label in labels if label in before]:
            said.append(
                message(
                    "Records that were loaded already, and are not added again: {count}, such as {again}.",
                    count=len(again),
                    again=again[0],
                )
            )
        if twins := [label for label in labels if label in self.twins and label not in before]:
            said.append(
                message(
                    "{twins} seems to be a duplicate of {first}. The table of records marks {count} such. Untick "
                    "what should not count twice.",
                    twins=twins[0],
                    first=self.twins[twins[0]],
                    count=len(twins),
                )
            )
        return said

    def _readable(self, files: Sequence[File], given: Choices, ask_first: bool) -> list[Outcome]:
        """The outcomes without a fault, up to the first that has no room. The other files wait, or are noted."""
        readable, samples = [], 0
        held = sum(len(each.file.read()) for each in self.waiting)
        for outcome in scan(files, given):
            question = _question(outcome, ask_first)
            if question and held < _MAX_WAITING_BYTES:
                self.waiting.append(Waiting(outcome.file, question, isinstance(outcome.error, MissingScaleError)))
                held += len(outcome.file.read())
            elif outcome.error and not outcome.is_companion:
                self.faults.append(wording(outcome.error))
            else:
                readable.append(replace(outcome, file=replace(outcome.file, content=b"")))
                samples += sum(record.acc.size for record in outcome.records)
                if samples > MAX_SAMPLES:
                    break
        return readable

    def complete(self) -> None:
        """Fill in what the kept records' own files do not say."""
        records = gm.io.annotate(with_sensor_depths(list(self.kept.values())), self.events, self.stations)
        self.kept = dict(zip(self.kept, records, strict=True))


def _question(outcome: Outcome, ask_first: bool) -> str | None:
    """What to ask about a file, if the visitor's word could make it readable."""
    if outcome.error is None:
        return (
            message("{name}: check how it is read.", name=outcome.file.name) if ask_first and outcome.is_plain else None
        )
    if isinstance(outcome.error, MissingScaleError):
        return wording(outcome.error)
    is_other = isinstance(outcome.error, NotARecordError) and not (ask_first and outcome.file.chosen)
    if outcome.is_plain and not is_other and suggest(decode(outcome.file.read())):
        return outcome.error.fault
    return None
