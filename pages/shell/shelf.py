"""The records that a visit holds: uploaded on any page, or computed on one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

import gmcore as gm
from gmcore.errors import MissingScaleError
from gmcore.io.reading import scan, with_sensor_depths
from gmcore.io.sources import File

MAX_SAMPLES = 60_000_000
_MAX_WAITING_BYTES = 300_000_000


@dataclass
class Shelf:
    """`kept` stays until it is cleared; `offers` holds each page's latest result; `waiting` lacks a unit."""

    kept: dict[str, gm.Record] = field(default_factory=dict)
    offers: dict[str, dict[str, gm.Record]] = field(default_factory=dict)
    waiting: list[tuple[File, str]] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    results: dict[object, Any] = field(default_factory=dict)
    events: list[gm.Event] = field(default_factory=list)
    stations: list[gm.Station] = field(default_factory=list)

    def keep(self, record: gm.Record, label: str | None = None) -> str:
        """Put a record on the shelf, once, and give its label."""
        label = first = label or record.label
        copies = 1
        while label in self.kept:
            if np.array_equal(self.kept[label].acc, record.acc):
                return label
            copies += 1
            label = f"{first} ({copies})"
        if record.acc.size + sum(kept.acc.size for kept in self.kept.values()) > MAX_SAMPLES:
            raise gm.InputError(
                f"{first} was not loaded: a visit holds at most {MAX_SAMPLES:,} samples. "
                "Clear the records, or use the gmcore command for large sets."
            )
        self.kept[label] = record
        return label

    def load(self, files: Sequence[File], unit: str | None = None, dt: float | None = None) -> list[str]:
        """Keep the files' records and give their labels. A bad file is noted, and the rest go on."""
        labels: list[str] = []
        self.faults = []
        try:
            for outcome in scan(files, unit, dt):
                room = sum(len(file.read()) for file, _ in self.waiting) < _MAX_WAITING_BYTES
                if isinstance(outcome.error, MissingScaleError) and room:
                    self.waiting.append((outcome.file, str(outcome.error)))
                elif outcome.error and not outcome.is_companion:
                    self.faults.append(str(outcome.error))
                labels += [self.keep(record) for record in outcome.records]
        except gm.InputError as error:
            self.faults.append(str(error))
        if not (labels or self.faults or self.waiting):
            self.faults = [f"{file.name}: it holds no record." for file in files]
        self.complete()
        return labels

    def complete(self) -> None:
        """Fill in what the kept records' own files do not say."""
        records = gm.io.annotate(with_sensor_depths(list(self.kept.values())), self.events, self.stations)
        self.kept = dict(zip(self.kept, records, strict=True))
