"""The components of one sensor: grouped by earthquake, aligned in time, and turned to north and east."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import TYPE_CHECKING

import numpy as np

from gmcore.cautions import ranked, verdict
from gmcore.errors import InputError, tell
from gmcore.language import join, message, term
from gmcore.public import public
from gmcore.record import Event, Record, Station, check_length
from gmcore.results import Result, span
from gmcore.signal.filters import resample, same_rate
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

_COMPONENT_IN_NAME = re.compile(r"(?<![a-z])(ns|ew|ud|[xyz]|h[nlg]?[12z])(?![a-z])", re.IGNORECASE)
# The names of two horizontals at right angles whose bearing is not known, in upper case and in order.
_UNORIENTED = re.compile(r"X Y|[LR] T|FN FP|LONG\w* TRAN\w*|(?P<sensor>|H|[BCDEFGHLMS][GHLNP])1 (?P=sensor)2")


@public
@dataclass(frozen=True, eq=False, repr=False)
class Triaxial(Result):
    """Motion toward true north, east and up, on one time axis.

    Records that differ in start, length or rate are aligned, and horizontals with other azimuths are turned.

    Attributes:
        ns: The motion toward north.
        ew: The motion toward east.
        ud: The motion upward, or None.
    """

    ns: Record
    ew: Record
    ud: Record | None = None

    def __post_init__(self) -> None:
        ns, ew, *ud = align(self.components)
        if any(record.component == "UD" for record in (ns, ew)):
            raise InputError("{sensor}: a vertical record was given as a horizontal one.", sensor=ns.sensor)
        if ud and ud[0].azimuth is not None:
            raise InputError("{sensor}: a horizontal record was given as the vertical one.", sensor=ns.sensor)
        first = 0.0 if ns.azimuth is None else ns.azimuth
        second = 90.0 if ew.azimuth is None else ew.azimuth
        if (first, second) != (0, 90):
            ns, ew = _to_north_and_east(ns, ew, first, second)
        object.__setattr__(self, "ns", _named(ns, "NS", 0.0))
        object.__setattr__(self, "ew", _named(ew, "EW", 90.0))
        if ud:
            object.__setattr__(self, "ud", _named(ud[0], "UD", None))

    @property
    def components(self) -> tuple[Record, ...]:
        """North, east and, where there is one, up."""
        return (self.ns, self.ew) if self.ud is None else (self.ns, self.ew, self.ud)

    @property
    def station(self) -> Station | None:
        """The station, if the records name one."""
        return self.ns.station

    @property
    def event(self) -> Event | None:
        """The earthquake, if the records name one."""
        return self.ns.event

    @property
    def label(self) -> str:
        """The sensor's name, for tables and figures."""
        return self.ns.sensor

    def require_bearing(self, purpose: str) -> None:
        """Refuse horizontals such as X and Y, which only stand in for north and east.

        Args:
            purpose: What needs their bearing, for the refusal to name.
        """
        if self.ns.stands_in:
            raise InputError(
                "{label} does not say which way its horizontals face, which {purpose} needs.",
                label=self.label,
                purpose=purpose,
            )

    def require_vertical(self, purpose: str) -> tuple[Record, Record, Record]:
        """Give all three components, or refuse if the vertical is missing.

        Args:
            purpose: What needs them, for the refusal to name.

        Returns:
            The motions toward north, east and up.
        """
        if self.ud is None:
            raise InputError(
                "{label} has no vertical (UD) component, which {purpose} needs.", label=self.label, purpose=purpose
            )
        return self.ns, self.ew, self.ud

    @classmethod
    def _from(cls, records: object) -> "Triaxial | None":
        """The records of one sensor."""
        is_list = isinstance(records, list | tuple) and all(isinstance(each, Record) for each in records)
        return combine(sensors[0]) if is_list and len(sensors := by_sensor(records)) == 1 else None  # type: ignore[arg-type]

    @property
    def _parts(self) -> tuple[Record, ...]:
        return self.components

    def _cautions_shown(self) -> tuple[str, ...]:
        return ranked(*(record.cautions for record in self.components))

    def __repr__(self) -> str:
        return f"<Triaxial: {self._headline()}; {verdict(self._cautions_shown()).level}>"

    def table(self) -> "pd.DataFrame":
        """The components against time."""
        columns = {f"{record.component} (gal)": record.acc for record in self.components}
        return table_of({message("Time (s)"): self.ns.times, **columns})

    def _headline(self) -> str:
        peaks = ", ".join(f"{record.component} {span(record.peak)}" for record in self.components)
        return f"{self.label}, peaks {peaks} gal"


def _named(record: Record, component: str, azimuth: float | None) -> Record:
    if record.component == component and record.azimuth == azimuth:
        return record
    return replace(record, component=component, azimuth=azimuth)


def _to_north_and_east(one: Record, other: Record, first: float, second: float) -> tuple[Record, Record]:
    angles = np.radians([first, second])
    if abs(np.sin(angles[1] - angles[0])) < 0.5:
        raise InputError(
            "{sensor}: azimuths {first:g}° and {second:g}° are too nearly parallel.",
            sensor=one.sensor,
            first=first,
            second=second,
        )
    directions = np.column_stack([np.cos(angles), np.sin(angles)])
    north, east = np.linalg.inv(directions).round(15) @ [one.acc, other.acc]
    step = message("Turned to north and east from {first:g}° and {second:g}°", first=first, second=second)
    return one.derive(north, step), other.derive(east, step)


def align(records: Sequence[Record]) -> list[Record]:
    """The records on one time axis that spans them all, to the nearest sample.

    Slower ones are resampled to the quickest, and shorter ones extended at rest; their history says so.
    Without start times, the first samples are taken as simultaneous.
    """
    dt = min(record.dt for record in records)
    dt = records[0].dt if same_rate(dt, records[0].dt) else dt
    starts = [record.start for record in records if record.start]
    start = min(starts) if len(starts) == len(records) else None
    leads = [(record.start - start).total_seconds() if start and record.start else 0.0 for record in records]
    if max(leads) > min(lead + record.duration for lead, record in zip(leads, records, strict=True)):
        raise InputError("{listed} do not overlap in time.", listed=join(" and ", (record.label for record in records)))
    even = [resample(record, dt) for record in records]
    size = max(round(lead / dt) + record.acc.size for lead, record in zip(leads, even, strict=True))
    check_length(size)
    aligned = []
    for lead, record in zip(leads, even, strict=True):
        before = round(lead / dt)
        after = size - before - record.acc.size
        if before or after:
            acc = np.pad(record.acc, (before, after), constant_values=np.median(record.acc))
            step = message(
                "Aligned in time: {before:g} s of rest added before, {after:g} s after",
                before=before * dt,
                after=after * dt,
            )
            record = record.derive(acc, step)
        changed = record.dt != dt or (start and record.start != start)
        aligned.append(replace(record, dt=dt, start=start or record.start) if changed else record)
    return aligned


@dataclass(frozen=True, slots=True)
class Identity:
    """What decides which records belong together, without their samples."""

    sensor: tuple[object, ...]
    earthquake: object
    component: str | None
    begin: float | None
    duration: float

    @classmethod
    def of(cls, record: Record) -> "Identity":
        station, event = record.station, record.event
        sensor: tuple[object, ...] = (_COMPONENT_IN_NAME.sub("", record.name or ""),)
        if station:
            level = station.elevation
            if level is None:
                level = station.sensor_depth or None
            sensor = (station.code, station.instrument, bool(record.within), level)
        earthquake: datetime | Event | None = event and (event.time or event)
        begin = record.start.timestamp() if record.start else None
        return cls(sensor, earthquake, record.component, begin, record.duration)

    def overlaps(self, other: "Identity") -> bool:
        if self.begin is None or other.begin is None:
            return self.begin is other.begin
        return -self.duration < self.begin - other.begin < other.duration


def group(identities: Sequence[Identity]) -> list[list[int]]:
    """Indices grouped by sensor and earthquake, in order of first appearance."""
    by_sensor: dict[object, list[int]] = defaultdict(list)
    for index, identity in enumerate(identities):
        by_sensor[identity.sensor, identity.earthquake].append(index)
    groups: list[list[int]] = []
    for indices in by_sensor.values():
        current: list[list[int]] = []
        for index in sorted(indices, key=lambda index: identities[index].begin or 0):
            new = identities[index]
            current = [members for members in current if new.overlaps(identities[members[0]])]
            if new.component is None:
                groups.append([index])
                continue
            for members in current:
                if all(identities[member].component != new.component for member in members):
                    members.append(index)
                    break
            else:
                members = [index]
                groups.append(members)
                current.append(members)
    return sorted(map(sorted, groups))


def by_sensor(records: Iterable[Record]) -> list[list[Record]]:
    """The records grouped by sensor and earthquake."""
    given = list(records)
    return [[given[index] for index in indices] for indices in group([Identity.of(record) for record in given])]


def by_earthquake(identities: Sequence[Identity]) -> list[list[int]]:
    """Indices grouped by earthquake, across stations.

    Records belong together if their origin times are within 5 s or, where one has none, if it overlaps the
    other in time. Without any times, equal events belong together and other records stand alone.
    """
    groups: list[list[int]] = []
    undated: dict[object, list[int]] = {}
    dated, loose = [], []
    for index, each in enumerate(identities):
        if isinstance(each.earthquake, datetime):
            dated.append((each.earthquake.timestamp(), index))
        elif each.begin is not None:
            loose.append((each.begin, index))
        else:
            undated.setdefault(each.earthquake or index, []).append(index)
    latest = -np.inf
    for time, index in sorted(dated):
        if time - latest > 5:
            groups.append([])
        groups[-1].append(index)
        latest = time
    for begin, index in sorted(loose):
        near = [members for members in groups if identities[index].overlaps(identities[members[0]])]
        if near:
            nearest = min(near, key=lambda members: abs((identities[members[0]].begin or 0) - begin))
            nearest.append(index)
        else:
            groups.append([index])
    return [*groups, *undated.values()]


def earthquakes(records: Sequence[Record]) -> list[list[int]]:
    return by_earthquake([Identity.of(record) for record in records])


def combine(records: Sequence[Record]) -> Triaxial:
    """One sensor's records as a Triaxial, or a refusal that says which component is missing."""
    horizontals = sorted((r for r in records if r.azimuth is not None), key=lambda r: r.azimuth or 0)
    horizontals = horizontals or _unoriented_pair(records)
    if len(horizontals) != 2:
        names = join(", ", (record.component or message("unnamed") for record in records))
        raise InputError(
            "{sensor} needs two horizontal components, such as NS and EW or X and Y, but has {count} (its components: "
            "{names}).",
            sensor=records[0].sensor,
            count=len(horizontals),
            names=names,
        )
    first, second = horizontals
    vertical = next((record for record in records if record.component == "UD"), None)
    return Triaxial(first, second, vertical)


def _unoriented_pair(records: Sequence[Record]) -> list[Record]:
    """Horizontals called X and Y, L and T, or 1 and 2, each marked as standing in for north or east."""
    others = sorted((r for r in records if r.component != "UD"), key=lambda r: (r.component or "").upper())
    if not _UNORIENTED.fullmatch(" ".join(record.component or "-" for record in others).upper()):
        return []
    return [
        record.derive(
            record.acc,
            message("Of unknown bearing: {component} stands in for {way}", component=record.component, way=term(way)),
            stands_in=True,
        )
        for record, way in zip(others, ("north", "east"), strict=True)
    ]


@public
def triaxial(records: Iterable[Record]) -> list[Triaxial]:
    """Gather records into sets of components, by sensor and earthquake.

    A sensor that lacks a horizontal is left out with an InputWarning; if all do, InputError is raised.
    Horizontals called X and Y, L and T, or 1 and 2 stand in for north and east: they give intensity, RotD and H/V,
    but no principal axes.

    Args:
        records: Records of any sensors and earthquakes, in any order.

    Returns:
        A set for each sensor and earthquake, aligned in time and turned to north and east.
    """
    sets, refusals = [], []
    for members in by_sensor(records):
        try:
            sets.append(combine(members))
        except InputError as refusal:
            refusals.append(refusal)
    if refusals and not sets:
        raise refusals[0]
    for reason in refusals:
        tell(message("Left out: {reason}", reason=reason))
    return sets
