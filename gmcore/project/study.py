"""All that a user has given: the settings of every page, and their own data. A project's file holds one."""

from dataclasses import dataclass, field
from functools import cached_property

from gmcore.attenuation import Earthquake
from gmcore.cautions import NOTE, is_example, level_of, quietly
from gmcore.design import Target
from gmcore.emp import Coefficients
from gmcore.fault import Fault
from gmcore.ground import Boring
from gmcore.hazard import Sources, read_sources
from gmcore.io.sources import File
from gmcore.maps.traces import Trace
from gmcore.maps.vs30 import Vs30Map
from gmcore.project.inputs import Setting
from gmcore.project.pins import Pin
from gmcore.project.shelf import Shelf
from gmcore.project.tables import Table
from gmcore.ratios import Known
from gmcore.scenario import Design, DesignMotions, GreenEarthquake, RecipeEarthquake, Scenario
from gmcore.site import Calibration, Profile

REMOVED = ""  # the owner of settings whose record is gone


@dataclass(frozen=True)
class LawFault:
    """The `segments` and the `cautions` that a file or the hazard gave. They hold until its `quake` is changed.

    The cautions are also tied to the site's `distance`.
    """

    quake: Earthquake
    segments: tuple[Fault, ...]
    cautions: tuple[str, ...] = ()
    distance: float = 0.0
    name: str = ""

    def cautions_on(self, quake: Earthquake, distance: float | None = None) -> tuple[str, ...]:
        """At another distance, all but the notes on how it was chosen."""
        if (quake.magnitude, quake.depth) != (self.quake.magnitude, self.quake.depth):
            return ()
        is_there = distance is not None and abs(distance - self.distance) < 0.1
        return tuple(each for each in self.cautions if is_there or level_of(each) != NOTE or is_example(each))


@dataclass(frozen=True, eq=False)
class SourceFiles:
    """The `files` of a source model, which are read once."""

    files: tuple[File, ...]

    @cached_property
    def _read(self) -> dict[str, Sources]:
        return {}

    def sources(self, case: str) -> Sources:
        if case not in self._read:
            self._read[case] = quietly(read_sources, self.files, case)
        return self._read[case]


@dataclass
class Study:
    """Its fields are the keys of a project's file, which docs/formats.md describes. Never rename one."""

    settings: dict[str, Setting] = field(default_factory=dict)
    owners: dict[str, str] = field(default_factory=dict)  # for a group of settings, the record or log that it describes
    put_aside: dict[str, dict[str, dict[str, Setting]]] = field(default_factory=dict)  # by group and earlier owner
    long_runs: set[str] = field(default_factory=set)  # those that had been made, and are made again on opening

    # What was loaded. No edit changes it.
    shelf: Shelf = field(default_factory=Shelf)
    borings: dict[str, Boring] = field(default_factory=dict)
    profile: Profile | None = None
    traces: tuple[Trace, ...] = ()
    segments: tuple[Fault, ...] = ()
    law_fault: LawFault | None = None
    station_softness: dict[str, float] = field(default_factory=dict)
    station_table: File | None = None
    vs30_map: Vs30Map | None = None
    source_files: SourceFiles | None = None
    served_sources: str = ""  # the name of the server's own model, where that was used instead
    mesh_vs30: dict[str, float] = field(default_factory=dict)  # the cells that were looked up, by their codes
    amplification: Known | None = None
    target: Target | None = None
    design_spectrum: Design | None = None
    design_motions: DesignMotions | None = None  # those of a file, until the Design page makes its own
    recipe: RecipeEarthquake | None = None  # likewise, until the Recipe page is opened
    deep_profile: Profile | None = None
    opened_scenario: Scenario | None = None

    # What was typed, fitted or pinned.
    tables: dict[str, Table] = field(default_factory=dict)
    calibrations: dict[str, Calibration] = field(default_factory=dict)  # by station
    coefficients: Coefficients | None = None
    synthesis: GreenEarthquake | None = None  # of the user's records
    submission: list[Scenario] = field(default_factory=list)  # each set's name and source
    pinned: Scenario | None = None
    pins: dict[str, Pin] = field(default_factory=dict)  # those of the other pages, by page

    def remove_records(self, labels: set[str]) -> None:
        """With all that was typed for them, which must not pass to a later record of the same name."""

        def names() -> set[str]:
            kept = self.shelf.kept
            return {
                *kept,
                *(each.sensor for each in kept.values()),
                *(each.station.code for each in kept.values() if each.station),
            }

        before = names()
        self.shelf.remove(labels)
        gone = before - names() - set(self.borings)
        self.owners = {group: REMOVED if owner in gone else owner for group, owner in self.owners.items()}
        self.put_aside = {
            group: {owner: values for owner, values in aside.items() if owner not in gone}
            for group, aside in self.put_aside.items()
        }

    @property
    def work(self) -> list[object]:
        """What the user has brought or typed, and a link would not bring back."""
        shelf = self.shelf
        many = shelf.as_read, self.borings, self.tables, self.calibrations, self.station_softness, self.pins
        loaded = self.segments, self.station_table, self.vs30_map, self.amplification, self.target, self.design_spectrum
        others = (
            self.source_files,
            self.deep_profile,
            self.opened_scenario,
            self.coefficients,
            self.pinned,
            shelf.events,
            shelf.stations,
        )
        return [
            *(each for things in many for each in things.values()),
            *filter(None, (*loaded, *others)),
            *self.submission,
        ]
