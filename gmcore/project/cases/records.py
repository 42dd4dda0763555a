"""The inputs that pick among the user's records and the other pages' results."""

from collections.abc import Iterable

from gmcore.project.inputs import Several
from gmcore.project.settings import Reader
from gmcore.record import Record


def on_offer(read: Reader) -> dict[str, Record]:
    """What the page can pick from, by label. Pass what it uses through `taken`."""
    return read.study.shelf.on_offer(read.page)


def taken(read: Reader, labels: Iterable[str]) -> tuple[Record, ...]:
    """The records of these labels, noted as the user's own."""
    records, kept = on_offer(read), read.study.shelf.kept
    return tuple(read.own("records" if label in kept else "result", records[label]) for label in labels)


def several(read: Reader, label: str, key: str) -> Several:
    return Several(label, key, on_offer(read), linked=False)


def sensors(read: Reader) -> dict[str, list[str]]:
    """The labels on offer, by their sensors."""
    found: dict[str, list[str]] = {}
    for label, record in on_offer(read).items():
        found.setdefault(read.study.shelf.sensor_of(label, record), []).append(label)
    return found
