"""A page's settings, and the one way to read them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from types import MappingProxyType
from typing import Any, TypeVar

from gmcore.language import message
from gmcore.project.inputs import Input, Setting, Value
from gmcore.project.study import REMOVED, Study

Thing = TypeVar("Thing")
NEEDS = "needs"  # the key under which an address names the user's own data
# The kinds of the user's own data, which no address can hold, by their names in one.
OWN_DATA = {
    "records": message("records"),
    "result": message("result from another page"),
    "boring": message("boring log"),
    "profile": message("soil profile"),
    "fault": message("fault"),
    "stations": message("table of stations"),
    "vs30": message("map of Vs30"),
    "sources": message("source model"),
    "mesh": message("table of J-SHIS's ground"),
    "coefficients": message("EMP coefficients"),
    "synthesis": message("EGF synthesis"),
    "amplification": message("table of amplification"),
    "spectrum": message("spectrum"),
    "scenario": message("scenario file"),
    "submission": message("submission"),
    "pinned": message("pinned case"),
}


@dataclass(frozen=True)
class Settings:
    """All that one page's answer came from: the `values` by their keys, and the kinds of own data that it `needs`."""

    values: Mapping[str, Setting]
    inputs: tuple[Input[Any], ...]
    needs: tuple[str, ...]

    def address(self) -> dict[str, list[str]]:
        """The query of the link that gives the same answer, or says what it lacks."""
        query = {each.key: each.in_address(self.values[each.key]) for each in self.inputs if each.linked}
        return {key: texts for key, texts in (query | {NEEDS: list(self.needs)}).items() if texts}


@dataclass
class Address:
    """What an address `asked` that no input has taken yet, and the kinds of own data that its reader `lacks`.

    After Back or Forward it `has_returned`: an input that it leaves out then had its usual value.
    """

    asked: dict[str, list[str]] = field(default_factory=dict)
    lacks: list[str] = field(default_factory=list)
    has_settings: bool = False
    has_returned: bool = False
    settled: set[str] = field(default_factory=set)  # the keys on which it has no more to say

    @classmethod
    def of(cls, query: Mapping[str, list[str]], has_returned: bool = False) -> "Address":
        asked = {key: texts for key, texts in query.items() if key != NEEDS}
        lacks = [kind for kind in OWN_DATA if kind in query.get(NEEDS, ())]
        return cls(asked, lacks, bool(asked), has_returned)

    def settle(self, key: str) -> None:
        self.asked.pop(key, None)
        self.settled.add(key)


@dataclass
class Reader:
    """Gives a page its inputs' values and the user's own data, and notes all that it gave.

    A page has no other way to them. So its `settings` hold whatever its answer came from, drawn on it or not.
    """

    study: Study
    page: str = ""
    address: Address = field(default_factory=Address)
    complaints: list[str] = field(default_factory=list)
    _read: dict[str, tuple[Input[Any], Any]] = field(default_factory=dict)
    _needs: set[str] = field(default_factory=set)

    def __call__(self, entry: Input[Value]) -> Value:
        """An input's value."""
        if entry.linked and entry.key not in self.address.settled:
            self._follow_the_address(entry)
        value = entry.vetted(self.study.settings.get(entry.key, entry.usual), self.complaints)
        self._read[entry.key] = entry, value
        return value

    def _follow_the_address(self, entry: Input[Any]) -> None:
        address, stored = self.address, self.study.settings
        if entry.key in address.asked:
            stored[entry.key] = entry.parsed(address.asked[entry.key], self.complaints)
        elif address.has_returned or (address.has_settings and entry.key not in stored):
            stored[entry.key] = entry.when_left_out() if address.has_settings else entry.usual
        address.settle(entry.key)

    def set(self, values: Mapping[str, Any]) -> None:
        """Give inputs new values, by their keys."""
        self.study.settings.update(values)
        for key in values:
            self.address.settle(key)

    def own(self, kind: str, thing: Thing) -> Thing:
        """Something of the user's own, as it is. If there is any, the answer needs that kind of OWN_DATA."""
        if thing:
            self._needs.add(kind)
        return thing

    def belong_to(self, group: str, owner: str | None, keys: Iterable[str], kind: str = "records") -> bool:
        """Tie inputs, before they are read, to the record or log that they describe. True if that is a new one.

        When another is chosen, what was typed for the last is put aside, and comes back with it. What was given while
        there was none, or while a link lacked that `kind` of own data, goes to the first.
        """
        study, keys = self.study, list(keys)
        if self.address.has_returned:  # the address may be from when another was chosen
            for key in keys:
                self.address.settle(key)
        before = study.owners.get(group)
        if owner is None or owner == before:
            return False
        aside = study.put_aside.setdefault(group, {})
        if before is not None and kind not in self.address.lacks:
            aside[before] = {key: study.settings.pop(key) for key in keys if key in study.settings}
            aside.pop(REMOVED, None)
        study.owners[group], is_new = owner, owner not in aside
        study.settings.update(aside.pop(owner, {}))
        return is_new

    def settings(self) -> Settings:
        values = {key: value for key, (_, value) in self._read.items()}
        needs = tuple(kind for kind in OWN_DATA if kind in self._needs)
        return Settings(MappingProxyType(values), tuple(entry for entry, _ in self._read.values()), needs)
