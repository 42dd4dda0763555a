"""A site's amplification from its spectral ratio to a reference: Fukushima and Nagao, eq. 6."""

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from gmcore.cautions import NOTE, in_doubt, level_of, ranked
from gmcore.errors import Array, InputError, InputWarning
from gmcore.ratios.recordings import FREQUENCIES, Recording, recording
from gmcore.ratios.reference import Known
from gmcore.ratios.rules import Rules
from gmcore.record import Record
from gmcore.signal.drift import kept_at_rest
from gmcore.signal.filters import filtered
from gmcore.signal.sensors import by_earthquake, by_sensor

PAPER = Rules()
SCATTER_BAND = (FREQUENCIES >= 0.5) & (FREQUENCIES <= 5)
_COLUMNS = ["Earthquake", "Used", "Left out by", "Magnitude", "Target's r (km)", "Reference's r (km)", "Note"]


@dataclass(frozen=True, eq=False)
class Ratio:
    """`curves`, a row for each earthquake used, with their geometric `mean` and `log10_std` at `frequencies`.

    With one earthquake there is no standard deviation: it is NaN, and `cautions` says so. `corrections` are the
    path's factors that the curves include, and `pairs` says for every earthquake whether it was used, and why not.
    """

    frequencies: Array = field(repr=False)
    curves: Array = field(repr=False)
    corrections: Array = field(repr=False)
    pairs: pd.DataFrame = field(repr=False)
    title: str
    cautions: tuple[str, ...]
    rules: Rules
    known: Known | None = field(default=None, repr=False)

    @property
    def mean(self) -> Array:
        return np.asarray(10 ** np.log10(self.curves).mean(axis=0))

    @property
    def log10_std(self) -> Array:
        return np.asarray(np.log10(self.curves).std(axis=0, ddof=1)) if len(self.curves) > 1 else self.mean * np.nan

    @property
    def scatter(self) -> float:
        """The mean of `log10_std` from 0.5 to 5 Hz."""
        return float(self.log10_std[SCATTER_BAND[: self.frequencies.size]].mean())

    @property
    def first_peak(self) -> tuple[float, float] | None:
        """The frequency and height of the mean's lowest peak from 0.2 Hz that stands 1.5 times above both its sides."""
        mean = self.mean[self.frequencies >= 0.2]
        for k in np.flatnonzero((mean[1:-1] > mean[:-2]) & (mean[1:-1] >= mean[2:])) + 1:
            sides = [side[: np.argmax(np.append(side, np.inf) > mean[k])] for side in (mean[k::-1], mean[k:])]
            if all(mean[k] > 1.5 * side.min() for side in sides):
                return float(self.frequencies[k - mean.size]), float(mean[k])
        return None

    def table(self) -> pd.DataFrame:
        return pd.DataFrame(
            {"Frequency (Hz)": self.frequencies, self.title: self.mean, "Standard deviation (log10)": self.log10_std}
        )

    def carry(self, record: Record, distances: tuple[float, float] | None = None) -> Record:
        """A record at the reference, as it would be at the target: its amplitudes times the ratio, its phases kept.

        `distances` are the hypocentral ones of (target, reference) in km; without them the paths are taken as equal.
        """
        log = np.log10(self.mean / (self.known.at(self.frequencies) if self.known else 1))
        if distances:
            log += (self.rules.path(distances[0]) - self.rules.path(distances[1]))[: log.size]
        acc = filtered(record.acc, record.dt, lambda f: 10 ** np.interp(f, self.frequencies, log), 20)
        step, name = f"Carried to the target: {self.title}", f"{record.sensor}, carried"
        carried = record.derive(kept_at_rest(acc, record), step, station=None, within=None, name=name)
        return carried.cautioned(self.cautions)


def earthquake_label(each: Recording) -> str:
    event = each.header.event
    time = (event and event.time) or each.header.start
    return f"{time:%Y-%m-%d %H:%M} UTC" if time else (event and event.name) or "Undated"


def _judge(target: Recording, reference: Recording, rules: Rules) -> tuple[str | None, Array]:
    """The rule that a pair breaks, if any, and the log of its path's correction."""
    none = np.zeros(FREQUENCIES.size)
    if broken := rules.broken_by(target) or rules.broken_by(reference):
        return broken, none
    here, there = target.header.station, reference.header.station
    if here and there and here.code == there.code:
        return None, none  # two sensors of one station share their path
    if target.hypocentral is None or reference.hypocentral is None:
        return f"{(reference if target.hypocentral else target).station} lacks its earthquake or its position", none
    if rules.case == 2 and not rules.alike(target.hypocentral, reference.hypocentral):
        return "case 2: the distances differ too much", none
    return None, rules.path(reference.hypocentral) - rules.path(target.hypocentral)


def _row(target: Recording, reference: Recording | None, broken: str | None) -> tuple[object, ...]:
    both, event = [each for each in (target, reference) if each], target.header.event
    unknown = {
        "magnitude": not (event and event.magnitude),
        "distance": target.header.distance is None,
        "noise": any(each.snr is None for each in both),
    }
    note = ", ".join(name for name, missing in unknown.items() if missing)
    distances = target.hypocentral, reference and reference.hypocentral
    return (
        earthquake_label(target),
        not broken,
        broken,
        event and event.magnitude,
        *distances,
        f"Not known: {note}" if note and not broken else None,
    )


def _ratio(
    rows: list[tuple[object, ...]],
    logs: list[tuple[Array, Array]],
    title: str,
    recordings: Sequence[Recording],
    rules: Rules,
    known: Known | None = None,
) -> Ratio:
    columns = {name: [row[k] for row in rows] for k, name in enumerate(_COLUMNS)}
    pairs = pd.DataFrame(columns | {name: np.array(columns[name], float) for name in _COLUMNS[3:6]})
    if not logs:
        reasons = "; ".join(pairs["Left out by"].unique()[:4])
        raise NothingUsedError(f"{title}: no earthquake of {len(rows)} can be used ({reasons}).", pairs)
    ratios, corrections = np.swapaxes(logs, 0, 1)
    held = np.isfinite(ratios).all(axis=0)
    curves = 10 ** (ratios + corrections)[:, held] * (known.at(FREQUENCIES[held]) if known else 1)
    left_out = pairs["Left out by"].dropna()
    cautions = [in_doubt(f"Left out: {reason}") for reason in left_out if "component" in reason or "dead" in reason]
    if known:
        cautions += known.cautions
    if len(logs) == 1:
        cautions.append(in_doubt(f"{title}: only one earthquake is used, so there is no standard deviation."))
    return Ratio(
        FREQUENCIES[held],
        curves,
        10 ** corrections[:, held],
        pairs,
        title,
        ranked(cautions, *(each.header.cautions for each in recordings)),
        rules,
        known,
    )


class NothingUsedError(InputError):
    """No earthquake passes the rules. `pairs` says why, for each."""

    def __init__(self, message: str, pairs: pd.DataFrame) -> None:
        super().__init__(message)
        self.pairs = pairs


def _one_station(recordings: Sequence[Recording], role: str) -> str:
    names = sorted({each.station for each in recordings})
    if len(names) != 1:
        raise InputError(f"The {role} must be the records of one sensor, not of {len(names)}: {', '.join(names[:6])}.")
    return names[0]


def amplification(
    target: Sequence[Recording], reference: Sequence[Recording], rules: Rules = PAPER, known: Known | None = None
) -> Ratio:
    """As `site_amplification`, from recordings."""
    names, both = (_one_station(target, "target"), _one_station(reference, "reference")), [*target, *reference]
    rows, logs, common = [], [], False
    for members in by_earthquake([each.identity for each in both]):
        here, there = (
            next((both[k] for k in sorted(members) if (k < len(target)) == side), None) for side in (True, False)
        )
        if here is None or there is None:
            rows.append(_row(both[members[0]], None, f"not recorded at {names[here is not None]}"))
            continue
        common, (broken, correction) = True, _judge(here, there, rules)
        rows.append(_row(here, there, broken))
        logs += [] if broken else [(np.log10(here.horizontal / there.horizontal), correction)]
    if not common:
        fault = next((each.fault for each in both if each.fault), "")
        undated = "Records are paired by their origin or start times." * any(each.header.start is None for each in both)
        raise InputError(f"{names[0]} and {names[1]} have no earthquake in common. {undated} {fault}".strip())
    title = f"Amplification of {names[0]}" + ("" if known else f" relative to {names[1]}")
    return _ratio(rows, logs, title, both, rules, known)


def horizontal_over_vertical(recordings: Sequence[Recording], rules: Rules = PAPER) -> Ratio:
    name, rows, logs = _one_station(recordings, "station"), [], []
    for each in recordings:
        broken = rules.broken_by(each) or (
            f"{name} has no vertical component that moves" if each.vertical is None else None
        )
        rows.append(_row(each, None, broken))
        if each.vertical is not None and not broken:
            logs.append((np.log10(each.horizontal / each.vertical), np.zeros(FREQUENCIES.size)))
    return _ratio(rows, logs, f"H/V at {name}", recordings, rules)


def recordings(records: Iterable[Record]) -> list[Recording]:
    return [recording(sensor) for sensor in by_sensor(records)]


def _warned(result: Ratio) -> Ratio:
    for caution in result.cautions:
        if level_of(caution) != NOTE:
            warnings.warn(caution, InputWarning, stacklevel=3)
    return result


def site_amplification(
    target: Iterable[Record], reference: Iterable[Record], rules: Rules = PAPER, known: Known | None = None
) -> Ratio:
    """The target's amplification, from its records and the reference's in any order, paired by earthquake.

    `known` is the reference's own amplification. Without it that is 1, and the result is relative.
    """
    return _warned(amplification(recordings(target), recordings(reference), rules, known))


def hv_ratio(records: Iterable[Record], rules: Rules = PAPER) -> Ratio:
    """The ratio of horizontal to vertical amplitude at one station."""
    return _warned(horizontal_over_vertical(recordings(records), rules))
