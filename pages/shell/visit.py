"""All that one visitor's browser tab holds, as one typed object.

What they gave is its `study`, which a project's file saves whole. All else is made again from that.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple

import streamlit as st
from cachetools import LRUCache

from gmcore.geo import Region
from gmcore.project.settings import Address, Reader
from gmcore.project.study import Study
from pages.shell import internals
from pages.shell.sizes import sized_cache

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

    from gmcore.io import Account
    from gmcore.io.choices import Question
    from gmcore.io.sources import File
    from gmcore.project.tables import Table

KEY = "_visit"


@dataclass
class UploaderState:
    """An uploader's `version`, which is raised to empty its box, and what came of the files last dropped in it.

    `in_question` is one of them whose columns the visitor may point out.
    """

    version: int = 0
    faults: list[str] = field(default_factory=list)
    accounts: list[Account] = field(default_factory=list)
    in_question: tuple[File, Question] | None = None


@dataclass
class EditorState:
    """The table that an editor was `shown`, and the one that its edits have `made`. Another gets a new `key`."""

    shown: Table
    made: Table
    key: str


@dataclass
class Browser:
    """What the browser is known to show. No answer depends on it."""

    held: dict[str, Any] = field(default_factory=dict)  # by each input that was drawn on this page, in this language
    replaced: dict[str, Any] = field(default_factory=dict)  # what inputs held before the last run set them
    open_tabs: dict[str, str] = field(default_factory=dict)
    versions: Counter[str] = field(default_factory=Counter)  # of widgets that are replaced to change their values
    editors: dict[str, EditorState] = field(default_factory=dict)
    uploaders: defaultdict[str, UploaderState] = field(default_factory=lambda: defaultdict(UploaderState))

    def forget(self) -> None:
        """Every input is then told its value again."""
        self.held, self.open_tabs = {}, {}


@dataclass
class Drawing:
    """The places of the page that is being drawn, and what its parts tell each other."""

    toolbar: DeltaGenerator | None = None  # beside its title, for buttons
    lack: DeltaGenerator | None = None  # at its top, for what a link lacks
    notices: DeltaGenerator | None = None  # below that, for warnings
    cautions: tuple[str, ...] = ()  # of its answer, with which its downloads are marked
    told: list[str] = field(default_factory=list)  # all the cautions shown so far, which its pictures carry
    cards: dict[str, str] = field(default_factory=dict)  # its answer's values, by label
    buttons: Counter[str] = field(default_factory=Counter)  # how many of each label there are so far


class LongResult(NamedTuple):
    key: object
    arguments: tuple[Any, ...]
    result: Any


@dataclass
class Visit:
    """The state of one visit. It lives in the server's memory until the tab is closed or reloaded."""

    study: Study = field(default_factory=Study)
    language: str = ""  # its code, once the first page has chosen it
    browser: Browser = field(default_factory=Browser)
    drawing: Drawing = field(default_factory=Drawing)
    messages: list[str] = field(default_factory=list)  # warnings from callbacks, which wait for their place
    link_lacked: list[str] = field(default_factory=list)  # the kinds of own data that its first address named
    read: Reader = field(init=False)  # the present page's

    # Results that need not be computed again: quick ones, and long ones with their arguments.
    results: LRUCache[object, Any] = field(default_factory=sized_cache)
    long_results: dict[str, LongResult] = field(default_factory=dict)
    to_run_again: set[str] = field(default_factory=set)  # the long ones that an opened project had

    map_region: Region | None = None  # that of the last map, for which a national table of Vs30 is read
    ground_files: tuple[File, ...] = ()  # J-SHIS's, of which the study keeps only the cells that were used
    opened_projects: list[str] = field(default_factory=list)  # their files' names
    saved_work: list[object] = field(default_factory=list)  # the study's `work`, as the last project's file has it
    is_changed: bool = False  # whether the visitor has changed an input since then

    def __post_init__(self) -> None:
        self.read = Reader(self.study)

    @property
    def page(self) -> str:
        return self.read.page

    def hear(self, key: str) -> None:
        """Take an input's value from the browser, if the visitor has changed it there."""
        held = self.browser.held
        if key in held and key in st.session_state and st.session_state[key] != held[key]:
            held[key] = st.session_state[key]
            self.read.set({key: held[key]})
            self.is_changed = True

    def hear_all(self) -> None:
        for key in self.browser.held:
            self.hear(key)

    def forget_refusals(self) -> None:
        """Those of uploads, so that they do not follow the visitor from page to page."""
        self.study.shelf.faults, self.study.shelf.warnings = [], []
        for uploader in self.browser.uploaders.values():
            uploader.faults, uploader.in_question = [], None

    @property
    def has_unsaved_work(self) -> bool:
        """Settings alone are none, since a link brings them back. With the visitor's own data, they are."""
        work = self.study.work
        return bool(work) and (self.is_changed or not set(map(id, work)) <= set(map(id, self.saved_work)))

    def mark_saved(self) -> None:
        self.saved_work, self.is_changed = self.study.work, False

    def begin_anew(self, study: Study) -> None:
        """Put another study in this one's place, and let go of all that came of this one."""
        self.study, self.read = study, Reader(study, self.page, Address())
        self.results, self.long_results, self.to_run_again = sized_cache(), {}, set(study.long_runs)
        self.drawing, self.browser.editors, self.ground_files = Drawing(), {}, ()
        self.browser.forget()
        for uploader in self.browser.uploaders.values():  # their versions must not fall back to boxes that held files
            uploader.faults, uploader.accounts, uploader.in_question = [], [], None
        self.mark_saved()


def visit() -> Visit:
    """The state of the visit that this script is running for."""
    if KEY not in st.session_state:
        st.session_state[KEY] = Visit()
        internals.watch_for_leavers()
    state: Visit = st.session_state[KEY]
    return state


def reader() -> Reader:
    """The way to the present page's inputs, and to the visitor's own data."""
    return visit().read


def study() -> Study:
    return visit().study


def assign(**values: object) -> None:
    """Set fields of the study. For use as a callback."""
    for name, value in values.items():
        getattr(study(), name)  # a misspelt name must not make a new field
        setattr(study(), name, value)
