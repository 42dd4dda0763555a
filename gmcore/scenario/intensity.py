"""A scenario's JMA intensity, measured on pairs of its horizontal motions."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gmcore.errors import InputError
from gmcore.language import join, message
from gmcore.record import Record
from gmcore.scenario.outcomes import Outcome
from gmcore.scenario.sources.base import Groups
from gmcore.signal.intensity import intensity_of
from gmcore.signal.sensors import align

# What the second horizontal adds: 0.23 on average at 29 real sensors, and 0.17 on EMP-IB motions.
SECOND_HORIZONTAL = 0.2
_NO_VERTICAL = message("vertical taken as zero")
_BEDROCK_VERTICAL = message("vertical as on the bedrock")


@dataclass(frozen=True)
class Intensity:
    """The median `value`, unrounded, and the `method` in a few words. It is `estimated` if no pair was at hand."""

    value: float | None
    method: str
    estimated: bool = False


def site_intensity(groups: Groups, horizontals: Sequence[Record], outcomes: Sequence[Outcome]) -> Intensity:
    """The intensity at the site. `outcomes` are those of `horizontals`, whose `groups` are the source's."""
    usable = {motion: each for motion, each in zip(horizontals, outcomes, strict=True) if each.state == "converged"}
    if not usable:
        return Intensity(None, message("no answer"))
    by_run = zip(*(each.motions_at(list(each.measured)[-1]) for each in usable.values()), strict=True)
    found = [_of_one_run(groups, dict(zip(usable, motions, strict=True))) for motions in by_run]
    return max(found, key=lambda each: each.value or 0)


def _of_one_run(groups: Groups, at_site: dict[Record, Record]) -> Intensity:
    motions = list(at_site.values())
    sensors = _whole_groups(groups, at_site)
    if not sensors:
        alone = float(np.median([intensity_of([motion]) for motion in motions]))
        method = message(
            "estimated from one horizontal, plus {second_horizontal:g} for the other; {no_vertical}",
            second_horizontal=SECOND_HORIZONTAL,
            no_vertical=_NO_VERTICAL,
        )
        return Intensity(alone + SECOND_HORIZONTAL, method, estimated=True)
    verticals = dict.fromkeys(_BEDROCK_VERTICAL if len(sensor) == 3 else _NO_VERTICAL for sensor in sensors)
    pairs = message("{count} {count:pair|pairs}", count=len(sensors))
    value = float(np.median([intensity_of(sensor) for sensor in sensors]))
    return Intensity(
        value, message("from {pairs} of horizontals; {verticals}", pairs=pairs, verticals=join(", or ", verticals))
    )


def _whole_groups(groups: Groups, at_site: dict[Record, Record]) -> list[list[Record]]:
    """Each group that has both horizontals at the site, with its vertical if it has one, on one time axis."""
    sensors = []
    for sensor in groups:
        pair = [at_site[record] for record in sensor if record in at_site]
        vertical = [record for record in sensor if record.component == "UD"]
        if len(pair) == 2:
            try:
                sensors.append(align(pair + vertical))
            except InputError:  # they do not overlap in time, so they are no pair
                continue
    return sensors
