"""Each earthquake's part in a ratio: its curve if it is used, and a row that says whether it is, or why not."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from gmcore.errors import Array
from gmcore.language import join, message
from gmcore.ratios.recordings import FREQUENCIES, Recording
from gmcore.ratios.rules import Rules
from gmcore.tables import table_of


@dataclass(frozen=True, eq=False)
class Pair:
    """One earthquake at the target and, if there is one, at the reference.

    Attributes:
        target: The target's recording, or the only one if the earthquake was recorded at one station alone.
        reference: The reference's recording.
        left_out_by: The rule that leaves the earthquake out, or None if it is used.
        log_ratio: If it is used, log of the ratio of the amplitudes at FREQUENCIES.
        log_correction: If it is used, log of the factor that corrects the ratio for the paths.
    """

    target: Recording
    reference: Recording | None = None
    left_out_by: str | None = None
    log_ratio: Array | None = None
    log_correction: Array | None = None

    @property
    def note(self) -> str | None:
        """Which rules could not be applied to an earthquake that is used."""
        if self.left_out_by:
            return None
        unknown = []
        if not _magnitude(self.target):
            unknown.append(message("magnitude"))
        if self.target.epicentral is None:
            unknown.append(message("distance"))
        if self.target.snr is None or (self.reference and self.reference.snr is None):
            unknown.append(message("noise"))
        return message("Not known: {unknown}", unknown=join(", ", unknown)) if unknown else None


def station_pair(target: Recording, reference: Recording, rules: Rules) -> Pair:
    """The target's horizontal motion over the reference's, unless the two break a rule."""
    broken = join("; ", dict.fromkeys(filter(None, map(rules.broken_by, (target, reference)))))
    if broken:
        return Pair(target, reference, broken)
    here, there = target.header.station, reference.header.station
    if here and there and here.code == there.code:
        correction = np.zeros(FREQUENCIES.size)  # two sensors of one station share their path
    elif target.hypocentral is None or reference.hypocentral is None:
        lacking = target if target.hypocentral is None else reference
        return Pair(
            target, reference, message("{station} lacks its earthquake or its position", station=lacking.station)
        )
    elif rules.case == 2 and not rules.alike(target.hypocentral, reference.hypocentral):
        return Pair(target, reference, message("case 2: the distances differ too much"))
    else:
        correction = rules.path(reference.hypocentral) - rules.path(target.hypocentral)
    log_ratio = np.log10(target.horizontal / reference.horizontal)
    return Pair(target, reference, log_ratio=log_ratio, log_correction=correction)


def component_pair(each: Recording, rules: Rules) -> Pair:
    """One recording's horizontal motion over its vertical, unless it breaks a rule."""
    broken = rules.broken_by(each)
    if broken:
        return Pair(each, left_out_by=broken)
    if each.vertical is None:
        return Pair(each, left_out_by=message("{station} has no vertical component that moves", station=each.station))
    return Pair(each, log_ratio=np.log10(each.horizontal / each.vertical), log_correction=np.zeros(FREQUENCIES.size))


def earthquake_table(pairs: Sequence[Pair]) -> pd.DataFrame:
    """A row for each earthquake, used or not."""
    reference_distances = [pair.reference.hypocentral if pair.reference else None for pair in pairs]
    return table_of(
        {
            message("Earthquake"): [_earthquake_label(pair.target) for pair in pairs],
            message("Used"): [not pair.left_out_by for pair in pairs],
            message("Left out by"): [pair.left_out_by for pair in pairs],
            message("Magnitude"): np.array([_magnitude(pair.target) for pair in pairs], float),
            message("Target's r (km)"): np.array([pair.target.hypocentral for pair in pairs], float),
            message("Reference's r (km)"): np.array(reference_distances, float),
            message("Note"): [pair.note for pair in pairs],
        }
    )


def _magnitude(each: Recording) -> float | None:
    return each.header.event.magnitude if each.header.event else None


def _earthquake_label(each: Recording) -> str:
    event = each.header.event
    time = event.time if event and event.time else each.header.start
    if time:
        return f"{time:%Y-%m-%d %H:%M} UTC"
    return event.name if event and event.name else message("Undated")
