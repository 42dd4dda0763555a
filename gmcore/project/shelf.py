"""The records that a study holds: uploaded on any page, or computed on one."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from operator import attrgetter
from typing import Any

import numpy as np

from gmcore.cautions import in_doubt
from gmcore.errors import InputError, MissingScaleError, NotARecordError
from gmcore.io.account import Account
from gmcore.io.catalogue import annotate
from gmcore.io.choices import Choices
from gmcore.io.parsing import NO_CHOICES, Outcome
from gmcore.io.reading import scan, with_sensor_depths, without_uncorrected_twins
from gmcore.io.sources import File
from gmcore.io.suggestion import suggest
from gmcore.io.text import decode
from gmcore.language import message, wording
from gmcore.record import Event, Record, Station

MAX_SAMPLES = 60_000_000
SENT = "sent"  # among the pages' offers, the results that were taken to another page and stay as they were
_MAX_WAITING_BYTES = 300_000_000
_MAX_ACCOUNTS = 50_000
_OUTDATED = in_doubt(
    "earlier-reading", "This record was made from an earlier reading of its file, which you have corrected."
)
_MOST_TRIED = 20  # of the records with one name, the latest that a new one may be a correction of


@dataclass(frozen=True, eq=False)
class Waiting:
    """A file that the user must say more about, with the `question`. `lacks_scale` if only its unit or step."""

    file: File
    question: str
    lacks_scale: bool


@dataclass
class Shelf:
    """The user's records `as_read`, by their labels, and each page's latest results among the `offers`.

    `kept` has the same records, completed from the tables of `events` and `stations`. `accounts` tell how each file so
    far was read, and `faults` and `warnings` are those of the last upload.
    """

    as_read: dict[str, Record] = field(default_factory=dict)
    offers: dict[str, dict[str, Record]] = field(default_factory=dict)
    unticked: set[str] = field(default_factory=set)  # kept records that the pages leave out
    twins: dict[str, str] = field(default_factory=dict)  # for a likely duplicate, the record that came before it
    made_from: dict[str, str] = field(default_factory=dict)  # for a processed record, its original
    waiting: list[Waiting] = field(default_factory=list)
    accounts: list[Account] = field(default_factory=list)
    events: list[Event] = field(default_factory=list)
    stations: list[Station] = field(default_factory=list)

    kept: dict[str, Record] = field(default_factory=dict, init=False)
    faults: list[str] = field(default_factory=list, init=False)
    warnings: list[str] = field(default_factory=list, init=False)
    results: dict[object, Any] = field(default_factory=dict, init=False)  # small ones, about each sensor
    samples: int = field(default=0, init=False)
    _by_source: dict[tuple[str, object], list[str]] = field(default_factory=dict, init=False)
    _by_samples: dict[int, str] = field(default_factory=dict, init=False)
    _copies: dict[str, int] = field(default_factory=dict, init=False)  # how many records have asked for each label

    def __post_init__(self) -> None:
        self._by_source, self._by_samples, self.results, self.samples = {}, {}, {}, 0
        for label, record in self.as_read.items():
            self._index(label, record)
        self.complete()

    def _index(self, label: str, record: Record) -> str:
        """This gives the first record that has the same samples."""
        content = hash(record.acc.tobytes())
        for source in (content, record.name):
            self._by_source.setdefault((record.label, source), []).append(label)
        self.samples += record.acc.size
        return self._by_samples.setdefault(content, label)

    def _readings(self, record: Record) -> list[str]:
        """The labels of the record's own samples, and of its file's in another unit."""
        sources = hash(record.acc.tobytes()), record.name
        labels = [
            label for source in sources for label in self._by_source.get((record.label, source), [])[-_MOST_TRIED:]
        ]
        return [label for label in labels if label not in self.made_from and _proportional(self.as_read[label], record)]

    def keep(self, record: Record, earlier: Container[str] = ()) -> str:
        """Put a record on the shelf, once, and give its label.

        It takes the place of another reading of itself among the `earlier` ones. A scaled copy is none, by its history.
        """
        readings = self._readings(record)
        for label in readings:
            if not _facts_differ(self.as_read[label], record):
                return label
        outdated = (label for label in readings if label in earlier and self.as_read[label].history == record.history)
        if known := next(outdated, None):
            self.samples -= record.acc.size
            self._index(known, record)
            self.as_read[known] = self.kept[known] = record
            for label in (label for label, origin in self.made_from.items() if origin == known):
                self.as_read[label] = self.kept[label] = self.as_read[label].cautioned([_OUTDATED])
            return known
        if record.computed and record.label in self.kept and not self.kept[record.label].computed:
            return self.keep_processed(record, record.label, message("computed"))
        return self._add(record, record.label)

    def keep_processed(self, record: Record, origin: str, role: str) -> str:
        """Put what was made from the record `origin` on the shelf, once, and give its label."""
        for label in self.made_from:
            if np.array_equal(self.as_read[label].acc, record.acc) and not _facts_differ(self.as_read[label], record):
                return label
        label = self._add(record, message("{label}, {role}", label=origin, role=role))
        self.made_from[label] = origin
        return label

    def _add(self, record: Record, wanted: str) -> str:
        self._check_room(record.acc.size, wanted)
        label = wanted
        while label in self.kept:
            self._copies[wanted] = self._copies.get(wanted, 1) + 1
            label = message("{wanted} ({copies})", wanted=wanted, copies=self._copies[wanted])
        self.as_read[label] = self.kept[label] = record
        first = self._index(label, record)
        if first != label and record.acc.any():
            self.twins[label] = first
        elif label != wanted == record.label and record.station and record.start:
            self.twins[label] = wanted
        return label

    def remove(self, labels: set[str]) -> None:
        self.as_read = {label: record for label, record in self.as_read.items() if label not in labels}
        self.twins = {label: first for label, first in self.twins.items() if not labels & {label, first}}
        self.made_from = {label: origin for label, origin in self.made_from.items() if label not in labels}
        self.unticked = self.unticked - labels
        self.__post_init__()

    def ticked(self) -> dict[str, Record]:
        return {label: record for label, record in self.kept.items() if label not in self.unticked}

    def _stands_beside_its_origin(self, label: str) -> bool:
        origin = self.made_from.get(label)
        return origin in self.kept and origin not in self.unticked

    def recordings(self) -> dict[str, Record]:
        """The ticked records that count in a set. A processed one does only in the place of its unticked original."""
        return {label: record for label, record in self.ticked().items() if not self._stands_beside_its_origin(label)}

    def sensor_of(self, label: str, record: Record) -> str:
        """What a record is picked by together with its other components. A result stands alone."""
        return record.sensor if label in self.kept and not self._stands_beside_its_origin(label) else label

    def on_offer(self, page: str) -> dict[str, Record]:
        """The ticked records, then the results of the pages other than `page`."""
        records = self.ticked()
        for other, results in self.offers.items():
            if other != page:
                records |= results
        return records

    def _check_room(self, samples: int, name: str) -> None:
        if self.samples + samples > MAX_SAMPLES:
            raise InputError(
                "{name} was not loaded: a visit holds at most {max_samples:,} samples. Clear the records, or use the "
                "gmcore command for large sets.",
                name=name,
                max_samples=MAX_SAMPLES,
            )

    def load(self, files: Sequence[File], given: Choices = NO_CHOICES, ask_first: bool = False) -> list[str]:
        """Keep the files' records and give their labels. A bad file is noted, and the rest go on.

        With `ask_first`, text in none of the known formats waits for the user even if it can be read.
        """
        labels: list[str] = []
        self.faults, self.warnings, before = [], [], dict(self.as_read)
        try:
            for outcome in without_uncorrected_twins(self._readable(files, given, ask_first)):
                labels += [self.keep(record, before) for record in outcome.records]
                self.accounts.append(outcome.account)
                self.warnings += [
                    message("{name}: {warning}", name=outcome.file.name, warning=warning)
                    for warning in outcome.account.warnings
                ]
        except InputError as error:
            self.faults.append(wording(error))
        self.warnings[:0] = self._put_aside(labels, before) + self._duplicates(labels, before)
        del self.accounts[:-_MAX_ACCOUNTS]
        if not (labels or self.faults or self.waiting):
            self.faults = [message("{name}: it holds no record.", name=file.name) for file in files]
        self.complete()
        return labels

    def _put_aside(self, labels: list[str], before: dict[str, Record]) -> list[str]:
        """Untick what an earlier file of the same name gave for the same sensor and time, as if it was corrected."""
        identity = attrgetter("label", "name", "start")
        new = {identity(self.as_read[label]) for label in labels if label not in before}
        earlier = {label for label, record in before.items() if identity(record) in new}
        if not (earlier := earlier - set(labels) - set(self.made_from) - self.unticked):
            return []
        self.unticked = self.unticked | earlier
        self.twins = {label: first for label, first in self.twins.items() if first not in earlier}
        text = message(
            "An earlier file of this name had other samples. Its records are now unticked in the table of records: "
            "{count}, such as {label}.",
            count=len(earlier),
            label=min(earlier),
        )
        return [text]

    def _duplicates(self, labels: list[str], before: dict[str, Record]) -> list[str]:
        """What to say of the records of an upload that the shelf had already, or may have had."""
        said = []
        if corrected := [label for label in labels if label in before and before[label] is not self.as_read[label]]:
            said.append(
                message(
                    "Records that take the place of an earlier reading with another unit, step or header: {count}, "
                    "such as {label}.",
                    count=len(corrected),
                    label=corrected[0],
                )
            )
        if again := [label for label in labels if before.get(label) is self.as_read[label]]:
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
        records = annotate(with_sensor_depths(list(self.as_read.values())), self.events, self.stations)
        before, self.kept = self.kept, {}
        for label, record in zip(self.as_read, records, strict=True):  # an unchanged one stays, with its results
            is_same = label in before and not _facts_differ(before[label], record)
            self.kept[label] = before[label] if is_same else record


def _proportional(one: Record, other: Record) -> bool:
    """Whether two records have the same samples, but for their unit."""
    if one.acc.size != other.acc.size:
        return False
    return bool(np.allclose(one.acc * other.peak, other.acc * one.peak, rtol=1e-9, atol=0)) and bool(one.peak) == bool(
        other.peak
    )


def _facts_differ(one: Record, other: Record) -> bool:
    """Of two readings of one file."""
    facts = attrgetter("dt", "station", "event", "start", "azimuth", "place", "peak")
    return one is not other and facts(one) != facts(other)


def _question(outcome: Outcome, ask_first: bool) -> str | None:
    """What to ask about a file, if the user's word could make it readable."""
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
