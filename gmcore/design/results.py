"""A set of design motions, with its checks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from gmcore.cautions import note, ranked
from gmcore.design.checks import unmet_cautions
from gmcore.design.criteria import NO_COMPLIANCE, Check, checks_table
from gmcore.design.plausibility import size_cautions
from gmcore.design.targets import Target
from gmcore.errors import Array
from gmcore.language import message
from gmcore.public import public
from gmcore.record import OUTCROP, SURFACE, Record
from gmcore.results import Result
from gmcore.signal.filters import LOW_CUT, LOW_CUT_COLUMN
from gmcore.signal.response import Bank, peaks
from gmcore.signal.scalars import measures
from gmcore.signal.sensors import Triaxial
from gmcore.signal.sets import PERIODS
from gmcore.tables import table_of


@public
@dataclass(frozen=True, eq=False, repr=False)
class MotionSet(Result):
    """Motions that are matched or scaled for design.

    Attributes:
        components: For each motion, its one, two or three components in gal, the vertical last.
        originals: What each of those was made from.
        target: The spectrum, or None for records that are scaled to a peak velocity.
        vertical: The vertical's target over the horizontals'; None where the verticals are only scaled.
        factors: What each motion was multiplied by, if it was scaled and not matched.
        rows: The checks, of which `checks` is the table.
        description: What the set is, in a line.
        methods: How it was made, for the report.
        cautions: What to know of it, the gravest first. Each of its motions carries them.
    """

    components: tuple[tuple[Record, ...], ...]
    originals: tuple[tuple[Record, ...], ...]
    target: Target | None
    vertical: float | None
    factors: tuple[float, ...]
    rows: tuple[Check, ...]
    description: str
    methods: tuple[str, ...]
    cautions: tuple[str, ...]

    @cached_property
    def motions(self) -> list[Record | Triaxial]:
        """Each motion: a Record if it has one component, and otherwise a Triaxial."""
        return [each[0] if len(each) == 1 else Triaxial(*each) for each in self.components]

    @property
    def records(self) -> list[Record]:
        """Every component of every motion, as `gm.write` takes them."""
        return [record for motion in self.components for record in motion]

    @property
    def checks(self) -> pd.DataFrame:
        """For each motion and for the set: Motion, Criterion, Limit, Value, Met, the period At (s), and the Basis."""
        return checks_table(self.rows)

    @property
    def met(self) -> bool:
        """Whether every check is met. That is no claim of compliance with a code."""
        return all(row.met for row in self.rows)

    @property
    def periods(self) -> Array:
        """Those in s of `psa`: the target's, if there is one."""
        return np.array(self.target.periods) if self.target else PERIODS

    @property
    def low_cut(self) -> float | None:
        """The frequency in Hz below which motion is removed before integrating, as for every PGV in gmcore."""
        return LOW_CUT

    @cached_property
    def psa(self) -> Array:
        """The pseudo-acceleration in gal of each of `records`, at `periods`."""
        return peaks(self.records, Bank(self.periods, self.target.damping if self.target else 0.05))[0]

    def spectra(self) -> pd.DataFrame:
        """Tabulate the response spectra.

        Returns:
            The target's and each component's pseudo-acceleration in gal, against period in s.
        """
        columns = {message("Period (s)"): self.periods}
        if self.target:
            columns[message("Target (gal)")] = np.array(self.target.values)
        names = (message("{label} (gal)", label=record.label) for record in self.records)
        return table_of(columns | dict(zip(names, self.psa, strict=True)))

    def measures(self) -> pd.DataFrame:
        """Tabulate the components.

        Returns:
            A row for each, with what it was made from, its peaks and its durations. Each column names its unit.
        """
        rows = []
        for index, (motion, originals) in enumerate(zip(self.components, self.originals, strict=True)):
            for record, original in zip(motion, originals, strict=True):
                found = measures(record, self.low_cut)
                row = {message("Motion"): subject_of(index, record), message("Made from"): origin_of(original)}
                factor = {message("Factor"): self.factors[index]} if self.factors else {}
                peaks = {"PGA (gal)": found.pga, "PGV (cm/s)": found.pgv, "PGD (cm)": found.pgd}
                times = {
                    "5–95% (s)": found.significant_duration,
                    message("Length (s)"): record.times[-1],
                    message("Step (s)"): record.dt,
                }
                rows.append({**row, **factor, **peaks, **times, LOW_CUT_COLUMN: LOW_CUT})
        return table_of(rows)

    def table(self) -> pd.DataFrame:
        """The same as `measures`."""
        return self.measures()

    def _headline(self) -> str:
        return f"{self.description}; {sum(row.met for row in self.rows)} of {len(self.rows)} checks met"


def subject_of(index: int, record: Record) -> str:
    """What the tables call a component of a set's motion."""
    return f"No. {index + 1} {record.component or ''}".strip()


def origin_of(record: Record) -> str:
    """A record's label, with its file if that tells more."""
    return (
        message("{label} ({name})", label=record.label, name=record.name)
        if record.name and record.name not in record.label
        else record.label
    )


def for_design(record: Record, name: str, target: Target) -> Record:
    """The motion under its own name, at the target's place. It is no longer any station's record."""
    made_for, place, rock = message("Made for a target"), record.place if record.computed else None, record.rock
    if target.place == "surface":
        made_for, place = message("Made for the ground's surface"), SURFACE
    elif target.place == "bedrock" and target.vs:
        made_for, place, rock = (
            message("Made for the bedrock outcrop of Vs30 {vs:g} m/s", vs=target.vs),
            OUTCROP,
            (target.vs, target.vs),
        )
    elif target.place == "bedrock":
        made_for, place = message("Made for the bedrock outcrop"), OUTCROP
    history = (
        message("From {origin_of}", origin_of=origin_of(record)),
        *record.history,
        message("{made_for}: {name}", made_for=made_for, name=target.name),
    )
    anonymous = replace(record, name=name, station=None, event=None, start=None, within=None, history=history)
    return replace(anonymous, place=place, computed=place is not None, rock=rock)


def finished(draft: MotionSet, *more: Sequence[str]) -> MotionSet:
    """The set with all its cautions, which each of its motions then carries."""
    of_target = []
    if target := draft.target:
        unusual = size_cautions(target.periods, target.values) if target.magnitude is None else []
        of_target = [*unusual, *target.cautions, note("no-compliance", NO_COMPLIANCE)]
    cautions = ranked(unmet_cautions(draft.rows), draft.cautions, *more, of_target)
    marked = tuple(tuple(replace(each, cautions=cautions) for each in motion) for motion in draft.components)
    return replace(draft, components=marked, cautions=cautions)


def design_facts(made: MotionSet) -> dict[str, str]:
    """A report's rows on a set's target."""
    if made.target is None:
        return {}
    target = made.target
    place = (
        message("The ground's surface: the motions must not go through soil again") if target.place == "surface" else ""
    )
    if target.place == "bedrock":
        place = (
            message("The bedrock outcrop, of Vs {vs:g} m/s", vs=target.vs)
            if target.vs
            else message("The bedrock outcrop")
        )
    return {message("Target"): target.name, message("Its definition"): target.definition, message("Its place"): place}
