"""A site's amplification from its spectral ratio to a reference: Fukushima and Nagao, eq. 6."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from gmcore.cautions import NOTE, in_doubt, level_of, not_valid, ranked, warn
from gmcore.errors import Array, InputError, tell
from gmcore.language import join, message
from gmcore.public import public
from gmcore.ratios.pairs import Pair, component_pair, earthquake_table, station_pair
from gmcore.ratios.recordings import FREQUENCIES, Recording, recording, station_name
from gmcore.ratios.reference import Known
from gmcore.ratios.rules import Rules
from gmcore.record import Record
from gmcore.results import Result
from gmcore.signal.drift import kept_at_rest
from gmcore.signal.filters import filtered
from gmcore.signal.sensors import by_earthquake, by_sensor
from gmcore.tables import table_of

PAPER = Rules()
SCATTER_BAND = (FREQUENCIES >= 0.5) & (FREQUENCIES <= 5)


@public
@dataclass(frozen=True, eq=False, repr=False)
class Ratio(Result):
    """A spectral ratio over several earthquakes.

    With one earthquake there is no standard deviation: it is NaN, and `cautions` says so.

    Attributes:
        frequencies: In Hz.
        curves: The ratio at each frequency, with a row for each earthquake used.
        corrections: The path's factors that the curves include, in the same shape.
        pairs: A table that says for every earthquake whether it was used, and why not.
        title: What the ratio is of.
        cautions: What to know of the ratio and its records.
        rules: The rules that chose the earthquakes.
        known: The reference's own amplification, which the curves include, or None if they are relative.
        target: The name of the sensor that the ratio is of.
        reference: That of the reference; None for H/V.
    """

    frequencies: Array
    curves: Array
    corrections: Array
    pairs: pd.DataFrame
    title: str
    cautions: tuple[str, ...]
    rules: Rules
    known: Known | None = None
    target: str | None = None
    reference: str | None = None

    @property
    def mean(self) -> Array:
        """The geometric mean of the curves, at each frequency."""
        return np.asarray(10 ** np.log10(self.curves).mean(axis=0))

    @property
    def log10_std(self) -> Array:
        """The standard deviation of log10 of the curves, at each frequency."""
        if len(self.curves) < 2:
            return np.full(self.frequencies.size, np.nan)
        return np.asarray(np.log10(self.curves).std(axis=0, ddof=1))

    @property
    def scatter(self) -> float:
        """The mean of `log10_std` from 0.5 to 5 Hz."""
        return float(self.log10_std[SCATTER_BAND[: self.frequencies.size]].mean())

    @property
    def first_peak(self) -> tuple[float, float] | None:
        """The frequency and height of the mean's lowest peak from 0.2 Hz that stands 1.5 times above both its sides."""
        searched = self.frequencies >= 0.2
        frequencies, mean = self.frequencies[searched], self.mean[searched]
        is_peak = (mean[1:-1] > mean[:-2]) & (mean[1:-1] >= mean[2:])
        for k in np.flatnonzero(is_peak) + 1:
            if mean[k] > 1.5 * _trough(mean[k::-1]) and mean[k] > 1.5 * _trough(mean[k:]):
                return float(frequencies[k]), float(mean[k])
        return None

    def table(self) -> pd.DataFrame:
        """The mean ratio as a table.

        Returns:
            A row for each frequency in Hz, with the geometric mean and the standard deviation in log10.
        """
        return table_of(
            {
                message("Frequency (Hz)"): self.frequencies,
                self.title: self.mean,
                message("Standard deviation (log10)"): self.log10_std,
            }
        )

    def carry(self, record: Record, distances: tuple[float, float] | None = None) -> Record:
        """A record at the reference, as it would be at the target: its amplitudes times the ratio, its phases kept.

        Args:
            record: A horizontal motion at the reference. Any other is cautioned.
            distances: The hypocentral distances of (target, reference) in km. Without them the paths are taken as
                equal.

        Returns:
            The acceleration at the target in gal, with the ratio's cautions.
        """
        log = np.log10(self.mean / (self.known.at(self.frequencies) if self.known else 1))
        if distances:
            to_target, to_reference = distances
            log += (self.rules.path(to_target) - self.rules.path(to_reference))[: log.size]
        acc = filtered(record.acc, record.dt, lambda f: 10 ** np.interp(f, self.frequencies, log), 20)
        step, name = (
            message("Carried to the target: {title}", title=self.title),
            message("{sensor}, carried", sensor=record.sensor),
        )
        carried = record.derive(kept_at_rest(acc, record), step, station=None, within=None, name=name)
        misuse = self._misuse(record)
        warn(misuse)
        return carried.cautioned([*misuse, *self.cautions])

    def _misuse(self, record: Record) -> list[str]:
        """What speaks against taking a record as a horizontal motion at the reference."""
        if self.target and self.reference is None:
            return [
                not_valid(
                    "hv-carries-nothing",
                    "H/V compares two components of one station, and carries no motion to another.",
                )
            ]
        cautions, name = [], station_name(record)
        if record.component == "UD":
            cautions.append(
                not_valid(
                    "vertical-input", "the carried record is vertical, but the ratio is that of horizontal motion."
                )
            )
        if record.station and self.reference and name != self.reference:
            text = message(
                "record is from {name}, but the ratio carries one from {reference} to {target}.",
                name=name,
                reference=self.reference,
                target=self.target,
            )
            cautions.append(
                not_valid("other-station", "the {text}", text=text)
                if name == self.target
                else in_doubt("other-station", "The {text}", text=text)
            )
        return cautions

    def _headline(self) -> str:
        peak = "first peak {1:.1f} at {0:.3g} Hz".format(*self.first_peak) if self.first_peak else "no clear peak"
        return f"{self.title}, {peak}, from {len(self.curves)} of {len(self.pairs)} earthquakes"


def _trough(side: Array) -> float:
    """The lowest value from a peak, which comes first, to where the curve rises above that peak."""
    higher = np.flatnonzero(side > side[0])
    end = higher[0] if higher.size else side.size
    return float(side[:end].min())


def _ratio(
    pairs: Sequence[Pair], title: str, recordings: Sequence[Recording], rules: Rules, known: Known | None = None
) -> Ratio:
    table = earthquake_table(pairs)
    used = [pair for pair in pairs if not pair.left_out_by]
    if not used:
        reasons = join("; ", table["Left out by"].unique()[:4])
        raise NothingUsedError(
            message(
                "{title}: no earthquake of {count} can be used ({reasons}).",
                title=title,
                count=len(pairs),
                reasons=reasons,
            ),
            table,
        )
    ratios = np.array([pair.log_ratio for pair in used])
    corrections = np.array([pair.log_correction for pair in used])
    held = np.isfinite(ratios).all(axis=0)
    curves = 10 ** (ratios + corrections)[:, held]
    left_out = table["Left out by"].dropna()
    cautions = [
        in_doubt("left-out", "Left out: {reason}", reason=reason)
        for reason in left_out
        if "component" in reason or "dead" in reason
    ]
    if known:
        curves *= known.at(FREQUENCIES[held])
        cautions += known.cautions
    if (
        unnamed := sum(each.header.station is None for pair in used for each in (pair.target, pair.reference) if each)
    ) > 1:
        text = message(
            "{unnamed} of the recordings name no station, and are averaged as those of one site. Check that they are.",
            unnamed=unnamed,
        )
        cautions.append(in_doubt("unnamed-station", text))
    if len(used) == 1:
        cautions.append(
            in_doubt(
                "one-earthquake",
                "{title}: only one earthquake is used, so there is no standard deviation.",
                title=title,
            )
        )
    return Ratio(
        frequencies=FREQUENCIES[held],
        curves=curves,
        corrections=10 ** corrections[:, held],
        pairs=table,
        title=title,
        cautions=ranked(cautions, *(each.header.cautions for each in recordings)),
        rules=rules,
        known=known,
    )


class NothingUsedError(InputError):
    """No earthquake passes the rules. `pairs` says why, for each."""

    def __init__(self, message: str, pairs: pd.DataFrame) -> None:
        super().__init__(message)
        self.pairs = pairs


def _one_station(recordings: Sequence[Recording], role: str) -> str:
    names = sorted({each.station for each in recordings})
    if len(names) != 1:
        raise InputError(
            "The {role} must be the records of one sensor, not of {count}: {listed}.",
            role=role,
            count=len(names),
            listed=join(", ", names[:6]),
        )
    return names[0]


def amplification(
    target: Sequence[Recording], reference: Sequence[Recording], rules: Rules = PAPER, known: Known | None = None
) -> Ratio:
    """As `site_amplification`, from recordings."""
    target_name = _one_station(target, "target")
    reference_name = _one_station(reference, "reference")
    both = [*target, *reference]
    pairs = []
    for members in by_earthquake([each.identity for each in both]):
        at_target = [k for k in members if k < len(target)]
        at_reference = [k for k in members if k >= len(target)]
        if at_target and at_reference:
            pairs.append(station_pair(both[min(at_target)], both[min(at_reference)], rules))
        else:
            missing = reference_name if at_target else target_name
            pairs.append(Pair(both[members[0]], left_out_by=message("not recorded at {missing}", missing=missing)))
    if all(pair.reference is None for pair in pairs):
        sentences = [
            message(
                "{target_name} and {reference_name} have no earthquake in common.",
                target_name=target_name,
                reference_name=reference_name,
            )
        ]
        if any(each.header.start is None for each in both):
            sentences.append(message("Records are paired by their origin or start times."))
        faults = [each.fault for each in both if each.fault]
        if faults:
            sentences.append(faults[0])
        raise InputError(join(" ", sentences))
    title = message("Amplification of {target_name}", target_name=target_name)
    if not known:
        title += message(" relative to {reference_name}", reference_name=reference_name)
    return replace(_ratio(pairs, title, both, rules, known), target=target_name, reference=reference_name)


def horizontal_over_vertical(recordings: Sequence[Recording], rules: Rules = PAPER) -> Ratio:
    """As `hv_ratio`, from recordings."""
    name = _one_station(recordings, "station")
    pairs = [component_pair(each, rules) for each in recordings]
    return replace(_ratio(pairs, message("H/V at {name}", name=name), recordings, rules), target=name)


def recordings(records: Iterable[Record]) -> list[Recording]:
    return [recording(sensor) for sensor in by_sensor(records)]


def _warned(result: Ratio) -> Ratio:
    for caution in result.cautions:
        if level_of(caution) != NOTE:
            tell(caution)
    return result


@public
def site_amplification(
    target: Iterable[Record], reference: Iterable[Record], rules: Rules = PAPER, known: Known | None = None
) -> Ratio:
    """A site's amplification from its spectral ratio to a reference: Fukushima and Nagao, eq. 6.

    Args:
        target: The records of the site's sensor, in any order.
        reference: Those of the reference's sensor. They are paired with the target's by earthquake.
        rules: Which recordings count, and the constants of the path. By default they are the paper's.
        known: The reference's own amplification. Without it that is 1, and the result is relative.

    Returns:
        The amplification for each earthquake used, with its mean and scatter.
    """
    return _warned(amplification(recordings(target), recordings(reference), rules, known))


@public
def hv_ratio(records: Iterable[Record], rules: Rules = PAPER) -> Ratio:
    """The ratio of horizontal to vertical amplitude at one station.

    Args:
        records: The three components of one sensor for each earthquake, in any order.
        rules: Which recordings count. By default they are those of Fukushima and Nagao.

    Returns:
        H/V for each earthquake used, with its mean and scatter.

    Example:
        >>> (wave,) = gm.emp.point_source(5.5, 80).simulate()
        >>> shares, station = {"NS": 3, "EW": 4, "UD": 1}, gm.Station("A")
        >>> records = [gm.Record(share * wave.acc, wave.dt, name, station) for name, share in shares.items()]
        >>> round(float(gm.ratios.hv_ratio(records).curves[0, 50]), 2)  # √((3² + 4²) / 2)
        3.54
    """
    return _warned(horizontal_over_vertical(recordings(records), rules))
