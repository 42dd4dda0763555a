"""The `Record`, which every model takes or gives, and what is known of where it came from."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from gmcore.cautions import as_caution, ranked, verdict
from gmcore.errors import Array, InputError, LimitError, number, one_of, tell
from gmcore.geo import Point, check_position
from gmcore.language import join, message
from gmcore.public import public
from gmcore.results import Result, span
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

MAX_SAMPLES = 5_000_000
OUTCROP, SURFACE, BOREHOLE = PLACES = ("outcrop", "surface", "borehole")
# Vs in m/s of the rock on which a motion is defined: the 1984 paper's, and from the building code's to that.
EMP_ROCK, DESIGN_ROCK = (600.0, 700.0), (400.0, 700.0)
_MAX_GAL = 1e12
_AZIMUTHS = {"NS": 0.0, "EW": 90.0}


def check_length(samples: float) -> None:
    """Refuse a record past the limit. Call it before the memory is spent."""
    if samples > MAX_SAMPLES:
        raise LimitError(
            "{samples:,.0f} samples are more than the limit of {max_samples:,} for one record.",
            samples=samples,
            max_samples=MAX_SAMPLES,
        )


def _utc(time: datetime | None, name: str) -> datetime | None:
    if time is None:
        return None
    if not isinstance(time, datetime) or time.tzinfo is None:
        raise InputError("{name} must be a datetime with a time zone, such as tzinfo=datetime.UTC.", name=name)
    if not 1000 < time.year < 9000:
        raise InputError("{name} lies in the year {year}.", name=name, year=time.year)
    return time.astimezone(UTC)


@public
@dataclass(frozen=True)
class Station:
    """A sensor's place. Anything unknown is None.

    Attributes:
        code: The station's code.
        lat: Latitude in degrees north.
        lon: Longitude in degrees east.
        sensor_depth: In m below the ground.
        elevation: In m above the sea.
        instrument: What tells apart the sensors of one station where a format does, as SEED's "00.HN".
    """

    code: str
    lat: float | None = None
    lon: float | None = None
    sensor_depth: float | None = None
    elevation: float | None = None
    instrument: str | None = None

    def __post_init__(self) -> None:
        if not isinstance(self.code, str):
            object.__setattr__(self, "code", str(self.code))
        if self.lat is not None and self.lon is not None:
            check_position(self.lat, self.lon)

    @classmethod
    def _from(cls, code: object) -> "Station | None":
        return cls(code) if isinstance(code, str) else None

    @property
    def point(self) -> Point | None:
        """Its position, where known."""
        return None if self.lat is None or self.lon is None else Point(self.lat, self.lon)


@public
@dataclass(frozen=True)
class Event:
    """An earthquake. Anything unknown is None.

    Attributes:
        time: The origin time. It must have a time zone, and is kept in UTC.
        lat: The epicentre's latitude in degrees north.
        lon: Its longitude in degrees east.
        depth: The hypocentre's depth in km.
        magnitude: The magnitude, on `scale`.
        scale: The magnitude's scale, such as "JMA" or "Mw".
        name: What the earthquake is called.
    """

    time: datetime | None = None
    lat: float | None = None
    lon: float | None = None
    depth: float | None = None
    magnitude: float | None = None
    scale: str | None = None
    name: str | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "time", _utc(self.time, message("The origin time")))
        if self.lat is not None and self.lon is not None:
            Point(self.lat, self.lon, self.depth or 0.0)
        if self.magnitude is not None:
            number("Magnitude", self.magnitude, -5, 10)

    @property
    def point(self) -> Point | None:
        """Its hypocentre, where known; at the surface if only the depth is not."""
        return None if self.lat is None or self.lon is None else Point(self.lat, self.lon, self.depth or 0.0)


@public
@dataclass(frozen=True, eq=False, repr=False)
class Record(Result):
    """One component of acceleration, and what is known of where it came from. Anything unknown is None.

    Attributes:
        acc: The samples in gal, kept as a read-only copy.
        dt: The time step in s.
        component: "NS", "EW", "UD" or another label.
        station: Where it was recorded.
        event: The earthquake.
        start: The time of the first sample. It must have a time zone, and is kept in UTC.
        azimuth: The positive direction of a horizontal component, in degrees clockwise from north. By default it is 0
            for "NS" and 90 for "EW".
        within: True for a motion within the ground and False on a free surface. By default the sensor's depth tells.
        name: The file or model that gave it.
        history: What was done to it since, a step each.
        cautions: Those of the result that it is part of. They pass on to whatever is made from it.
        place: Where it stands: on an "outcrop" of the bedrock, at the ground's "surface", or in a "borehole". By
            default its sensor tells.
        computed: Whether a model put it there, so that its ground is known.
        rock: For a simulated or matched motion, the lowest and the highest Vs in m/s of the rock that it is meant for.
        at_rest_below: The frequency in Hz below which its drift was removed. What is computed from it is kept at rest.
        uncorrected: Whether its file says that it is as recorded, without the provider's corrections.
        stands_in: Whether a horizontal of unknown bearing only stands in for north or east.
    """

    acc: Array
    dt: float
    component: str | None = None
    station: Station | None = None
    event: Event | None = None
    start: datetime | None = None
    azimuth: float | None = None
    within: bool | None = None
    name: str | None = None
    history: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()
    _: KW_ONLY
    place: str | None = None
    computed: bool = False
    rock: tuple[float, float] | None = None
    at_rest_below: float | None = None
    uncorrected: bool = False
    stands_in: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.component, str | None):
            raise InputError(
                'The component is a text, such as "NS". Give a bearing as azimuth={given!r:.20}.', given=self.component
            )
        azimuth = _AZIMUTHS.get(self.component or "") if self.azimuth is None else self.azimuth
        object.__setattr__(self, "dt", number("The time step", self.dt, 1e-6, 10, hint=message("Give it in s.")))
        _check_own_step(self.acc, self.dt)
        object.__setattr__(self, "acc", _samples(self.acc))
        object.__setattr__(self, "start", _utc(self.start, message("The start time")))
        object.__setattr__(self, "azimuth", None if azimuth is None else number("Azimuth", azimuth) % 360)
        object.__setattr__(self, "history", tuple(self.history))
        object.__setattr__(self, "cautions", tuple(map(as_caution, self.cautions)))
        if self.within is None and self.station and self.station.sensor_depth is not None:
            object.__setattr__(self, "within", self.station.sensor_depth > 0)
        object.__setattr__(self, "place", self._place())
        if self.at_rest_below is not None:
            number("The frequency of the drift", self.at_rest_below, high=1, above=0, hint=message("Give it in Hz."))
        for vs in self.rock or ():
            number("Vs", vs, above=0, hint=message("Give it in m/s."))

    def _place(self) -> str | None:
        if self.within:
            return BOREHOLE
        if self.place is None or (self.place == BOREHOLE and self.within is False and not self.computed):
            return SURFACE if self.station and self.within is False else None
        return one_of("The place", self.place, PLACES)

    @property
    def times(self) -> Array:
        """Seconds from the first sample."""
        return np.arange(self.acc.size) * self.dt

    @property
    def duration(self) -> float:
        """Length in s."""
        return self.acc.size * self.dt

    @property
    def peak(self) -> float:
        """The largest absolute sample, in gal."""
        return float(np.abs(self.acc).max())

    @property
    def distance(self) -> float | None:
        """Epicentral distance in km, where the station and the earthquake are both known."""
        site = self.station.point if self.station else None
        source = self.event.point if self.event else None
        return source.distance(site) if site and source else None

    @property
    def sensor(self) -> str:
        """A short name of the sensor and earthquake, which the components of one recording share."""
        if self.station is None:
            return self.name or message("Record")
        words = [self.station.code, self.station.instrument]
        if self.within:
            words.append(message("borehole"))
        time = self.event.time if self.event and self.event.time else self.start
        if time:
            words.append(f"{time:%Y-%m-%d %H:%M}")
        return join(" ", (word for word in words if word))

    @property
    def label(self) -> str:
        """A short name for lists and legends."""
        return join(" ", [self.sensor, self.component]) if self.component else self.sensor

    def derive(self, acc: ArrayLike, step: str, **changes: Any) -> "Record":
        """A record with new samples and the same origin.

        Args:
            acc: The new samples in gal.
            step: What was done, to be added to the history.
            **changes: New values for any other fields.

        Returns:
            The new record.
        """
        return replace(self, acc=np.asarray(acc), history=(*self.history, step), **changes)

    def cautioned(self, cautions: Iterable[str]) -> "Record":
        """The record with further cautions.

        Args:
            cautions: The cautions to add.

        Returns:
            A record with each caution once, the gravest first. If it has them all already, it is the record itself.
        """
        every = ranked(cautions, self.cautions)
        return self if len(every) == len(self.cautions) else replace(self, cautions=every)

    def table(self) -> "pd.DataFrame":
        """The samples against time, in a form that `gm.read` takes back."""
        return table_of({message("Time (s)"): self.times, message("Acceleration (gal)"): self.acc})

    def __repr__(self) -> str:
        """One line, since records come in long lists."""
        return f"<Record: {self._headline()}; {verdict(self.cautions).level}>"

    def _headline(self) -> str:
        return f"{self.label}, {self.acc.size:,} samples at {self.dt:g} s, peak {span(self.peak, 'gal')}"


def _check_own_step(samples: Any, dt: float) -> None:
    """An ObsPy trace passes for a row of numbers, but knows its step."""
    own = getattr(getattr(samples, "stats", None), "delta", dt)
    if abs(own / dt - 1) > 1e-4:
        raise InputError(
            'The trace has a step of {own:g} s, not {dt:g} s. Write gm.read(trace, unit="gal"), with its own unit.',
            own=own,
            dt=dt,
        )
    if hasattr(samples, "stats"):
        tell(message('A trace is taken as gal. If it is not, write gm.read(trace, unit="…") with its unit.'))


def _samples(values: ArrayLike) -> Array:
    """A read-only copy, so that neither the caller nor a cache can change a record afterwards."""
    if np.ma.is_masked(getattr(values, "data", None)) or np.ma.is_masked(values):
        raise InputError("The samples have a gap, which is masked. Fill it or cut it off first.")
    try:
        acc = np.array(values, dtype=float)
    except (TypeError, ValueError):
        raise InputError("The acceleration must be a sequence of numbers.") from None
    if acc.ndim != 1 or acc.size < 2:
        raise InputError(
            "A record needs one row of at least 2 samples, not an array of shape {shape}.", shape=acc.shape
        )
    check_length(acc.size)
    good = np.abs(acc) < _MAX_GAL
    if not good.all():
        index = int(good.argmin())
        raise InputError(
            "Sample {index} (counted from 0) is {acc:g}, which is no acceleration.", index=index, acc=acc[index]
        )
    acc.flags.writeable = False
    return acc


def require_motion(record: Record) -> None:
    """Refuse a dead channel, naming it."""
    if record.acc.min() == record.acc.max():
        kind = message("zeros") if record.acc[0] == 0 else message("the same")
        raise InputError(
            "{label} holds no motion: its samples are all {kind} (a dead channel).", label=record.label, kind=kind
        )


def alike(records: Sequence[Record], samples: int = 100_000) -> Iterator[Array]:
    """The records' numbers, in groups of one length and time step and of about `samples` in all."""
    groups: dict[tuple[int, float], list[int]] = {}
    for index, record in enumerate(records):
        groups.setdefault((record.acc.size, record.dt), []).append(index)
    for (size, _), indices in groups.items():
        parts = 1 + size * len(indices) // samples
        yield from np.array_split(indices, min(len(indices), parts))


def epicentres(records: Sequence[Record]) -> list[Point]:
    """The known epicentres, each once."""
    points = [record.event.point for record in records if record.event]
    return [point for point in dict.fromkeys(points) if point]
