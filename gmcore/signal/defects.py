"""Defects of a recording that spoil what is measured on it: an offset, and a channel that is all but dead."""

from collections.abc import Sequence

import numpy as np

from gmcore.cautions import in_doubt, ranked
from gmcore.language import message
from gmcore.record import Record

_OFFSET = 0.01  # of the peak
# Shares of the strongest horizontal's rms. At 29 sensors of K-NET, KiK-net and JMA, the other horizontal had at
# least 0.6 of it and the vertical 0.25.
_LEAST_HORIZONTAL, _LEAST_VERTICAL = 0.1, 0.02


def offset_cautions(record: Record) -> tuple[str, ...]:
    """A caution if the record rests at a level other than zero, by more than chance explains."""
    mean = float(record.acc.mean())
    least = max(_OFFSET * record.peak, 3 * record.acc.std() / np.sqrt(record.acc.size))
    if abs(mean) <= least or abs(np.median(record.acc)) <= least:  # a one-sided pulse has a mean, but no offset
        return ()
    return (
        in_doubt(
            "offset",
            "{label} has an offset of {mean:.3g} gal, {share:.0f}% of its peak, which its peaks and spectra include. "
            "Remove the mean first.",
            label=record.label,
            mean=mean,
            share=100 * abs(mean) / record.peak,
        ),
    )


def record_cautions(record: Record) -> tuple[str, ...]:
    """What to know of anything that is measured on a record."""
    return ranked(record.cautions, offset_cautions(record))


def dead_channel(sensor: Sequence[Record]) -> str | None:
    """A sentence on the first of one sensor's components that holds next to nothing beside the others, if any does."""
    sizes = [float(record.acc.std()) for record in sensor]
    strongest = max((size for size, record in zip(sizes, sensor, strict=True) if record.component != "UD"), default=0)
    for size, record in zip(sizes, sensor, strict=True):
        if size < strongest * (_LEAST_VERTICAL if record.component == "UD" else _LEAST_HORIZONTAL):
            return message(
                "{label} holds only {size:.2g}% of the stronger horizontal's motion, as a dead channel does.",
                label=record.label,
                size=100 * size / strongest,
            )
    return None


def sensor_cautions(sensor: Sequence[Record]) -> tuple[str, ...]:
    """A caution on what is made from all of a sensor's components, if one of them looks dead."""
    dead = dead_channel(sensor)
    return (
        (in_doubt("dead-channel", "{dead} Whatever combines the components is then wrong.", dead=dead),) if dead else ()
    )
