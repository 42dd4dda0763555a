"""All that one visitor's browser tab holds, as one typed object.

Only this module and the input widgets touch `st.session_state`, through which the browser's values arrive.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import pandas as pd
import streamlit as st
from cachetools import LRUCache

from pages.shell.shelf import Shelf
from pages.shell.sizes import sized_cache

if TYPE_CHECKING:
    from streamlit.delta_generator import DeltaGenerator

    from gmcore.attenuation import Earthquake, Trace, Vs30Map
    from gmcore.design import Target
    from gmcore.emp import Coefficients
    from gmcore.fault import Fault
    from gmcore.geo import Point
    from gmcore.ground import Boring
    from gmcore.io import Account
    from gmcore.io.choices import Question
    from gmcore.io.sources import File
    from gmcore.ratios import Known
    from gmcore.scenario import Design, DesignMotions, GreenEarthquake, Run, Scenario
    from gmcore.site import Calibration

KEY = "_visit"


@dataclass
class TableState:
    """An editable table: as it was `loaded`, as the editor was last `shown` it, and with the `current` edits.

    `original` is what the loaded rows were made from. `result` is what a reader made of the table `read_from`.
    `untyped` has, for each row of `current`, the columns whose number is still the loaded one, never typed over.
    """

    loaded: pd.DataFrame
    shown: pd.DataFrame
    current: pd.DataFrame
    version: int
    original: Any = None
    is_example: bool = False
    read_from: pd.DataFrame | None = None
    result: Any = None
    untyped: list[set[str]] = field(default_factory=list)
    untyped_as_shown: list[set[str]] = field(default_factory=list)

    def apply(self, edits: Mapping[str, Any]) -> None:
        """Take all the edits of the `shown` table, as Streamlit's editor reports them."""
        rows, untyped = self.shown.to_dict("records"), list(self.untyped_as_shown)
        for index, changes in edits.get("edited_rows", {}).items():
            rows[int(index)] |= changes
            untyped[int(index)] = untyped[int(index)] - changes.keys()
        staying = [index for index in range(len(rows)) if index not in edits.get("deleted_rows", ())]
        added = edits.get("added_rows", [])
        self.untyped = [untyped[index] for index in staying] + [set() for _ in added]
        table = pd.DataFrame([rows[index] for index in staying] + added, columns=self.shown.columns)
        self.current = table.astype(self.shown.dtypes)

    @property
    def is_own(self) -> bool:
        """Whether the visitor has loaded it or typed into it."""
        return self.version > 1 or self.current is not self.loaded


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
class Visit:
    """The state of one visit. It lives in the server's memory until the tab is closed or reloaded."""

    # The page that is being drawn.
    page: str = ""
    language: str = ""  # its code, once the first page has chosen it
    toolbar: DeltaGenerator | None = None  # the place beside its title for buttons
    notices: DeltaGenerator | None = None  # the place at its top for warnings
    messages: list[str] = field(default_factory=list)  # warnings from callbacks, which wait for that place
    cautions: tuple[str, ...] = ()  # of its answer, with which its downloads are marked

    # What the widgets need besides their values.
    tables: dict[str, TableState] = field(default_factory=dict)
    uploaders: defaultdict[str, UploaderState] = field(default_factory=lambda: defaultdict(UploaderState))
    settings: dict[str, Any] = field(default_factory=dict)  # every input's last value, by its key
    newly_set: dict[str, Any] = field(default_factory=dict)  # values that have yet to reach their inputs
    asked: dict[str, list[str]] = field(default_factory=dict)  # likewise, as an address gave them
    told: set[str] = field(default_factory=set)  # inputs that were given their value on this page, in this language
    replaced: dict[str, Any] = field(default_factory=dict)  # what inputs held before the last run set them
    slider_versions: defaultdict[str, int] = field(default_factory=lambda: defaultdict(int))
    open_tabs: dict[str, str] = field(default_factory=dict)  # as they were last shown
    linked: defaultdict[str, set[str]] = field(
        default_factory=lambda: defaultdict(set)
    )  # each page's keys in its address
    owners: dict[str, str] = field(default_factory=dict)  # for a group of inputs, the record that it describes
    put_aside: dict[tuple[str, str], dict[str, object]] = field(default_factory=dict)  # by group and earlier owner

    # Results that need not be computed again: quick ones, and long ones with their arguments.
    results: LRUCache[object, Any] = field(default_factory=sized_cache)
    long_results: dict[str, tuple[object, Any]] = field(default_factory=dict)
    to_run_again: set[str] = field(default_factory=set)  # the long ones that an opened project had

    # The visitor's own things.
    shelf: Shelf = field(default_factory=Shelf)
    borings: dict[str, Boring] = field(default_factory=dict)
    calibrations: dict[str, Calibration] = field(default_factory=dict)  # by station
    station_softness: dict[str, float] = field(default_factory=dict)
    fault_bends: dict[tuple[Point, Point], Trace] = field(default_factory=dict)  # by a trace's ends
    law_faults: tuple[Earthquake, tuple[Fault, ...]] | None = None  # those of an opened scenario, with their earthquake
    map_segments: tuple[Fault, ...] = ()
    vs30_map: Vs30Map | None = None
    station_table: File | None = None
    coefficients: Coefficients | None = None
    egf_synthesis: GreenEarthquake | None = None
    known_amplification: Known | None = None
    own_target: Target | None = None
    design_motions: DesignMotions | None = None  # those last made on the Design page
    design_spectrum: Design | None = None
    opened_scenario: Scenario | None = None
    pinned_run: Run | None = None

    opened_project: str = ""  # its file's name
    saved_work: list[object] = field(default_factory=list)  # `work`, as the last project's file has it

    @property
    def work(self) -> list[object]:
        """What the visitor has brought or typed, and a link would not bring back."""
        tables = [table.current for table in self.tables.values() if table.is_own]
        loaded = self.vs30_map, self.station_table, self.coefficients, self.known_amplification, self.own_target
        loaded_too = (
            self.design_spectrum,
            self.opened_scenario,
            self.map_segments,
            self.shelf.events,
            self.shelf.stations,
        )
        collected = *self.shelf.kept.values(), *self.borings.values(), *self.calibrations.values()
        return [*collected, *tables, *filter(None, (*loaded, *loaded_too, self.pinned_run))]

    def forget_refusals(self) -> None:
        """Those of uploads, so that they do not follow the visitor from page to page."""
        self.shelf.faults, self.shelf.warnings = [], []
        for uploader in self.uploaders.values():
            uploader.faults, uploader.in_question = [], None

    @property
    def has_unsaved_work(self) -> bool:
        return not set(map(id, self.work)) <= set(map(id, self.saved_work))


def visit() -> Visit:
    """The state of the visit that this script is running for."""
    if KEY not in st.session_state:
        st.session_state[KEY] = Visit()
    state: Visit = st.session_state[KEY]
    return state


def assign(**values: object) -> None:
    """Set fields of the visit. For use as a callback."""
    for name, value in values.items():
        getattr(visit(), name)  # a misspelt name must not make a new field
        setattr(visit(), name, value)


def begin_anew(state: Visit) -> None:
    """Put another visit in this one's place. For use in a callback."""
    state.language, state.page = visit().language, visit().page
    state.uploaders = visit().uploaders  # their versions must not fall back to boxes that held files
    for uploader in state.uploaders.values():
        uploader.faults, uploader.accounts, uploader.in_question = [], [], None
    state.linked = visit().linked
    st.session_state[KEY] = state
