"""Body and surface waves told apart by frequency and time: Goto et al. (1984), eq. 6 and 7."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gmcore.errors import number
from gmcore.language import message
from gmcore.public import public
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.signal.filters import bandpass
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

BAND = (0.15, 10.0)
_ORDER = 8


@public
@dataclass(frozen=True, eq=False, repr=False)
class Separation(Result):
    """A record parted into its body waves and its surface waves.

    Attributes:
        body: The body waves.
        surface: The surface waves.
        frequency: fd in Hz, below which the surface waves lie.
        time: td in s from the first sample, after which they arrive.
    """

    body: Record
    surface: Record
    frequency: float
    time: float

    @property
    def cautions(self) -> tuple[str, ...]:
        """Those of the record."""
        return self.body.cautions

    def table(self) -> "pd.DataFrame":
        """The two waves against time."""
        waves = {message("Body wave (gal)"): self.body.acc, message("Surface wave (gal)"): self.surface.acc}
        return table_of({message("Time (s)"): self.body.times, **waves})

    def _headline(self) -> str:
        return (
            f"body waves {span(self.body.peak, 'gal')}, surface waves {span(self.surface.peak, 'gal')} below "
            f"{self.frequency:g} Hz after {self.time:g} s"
        )


@public
def separate_surface_waves(record: Record, frequency: float, time: float) -> Separation:
    """Part a record into body and surface waves: Goto et al. (1984), eq. 6 and 7.

    The surface wave is the part below `frequency` and after `time`; the body wave is the rest. Where the paper switches
    at once, the surface wave here fades in over one period of `frequency` about `time`, so that neither part has a
    jump.

    Args:
        record: The motion.
        frequency: fd in Hz, between 0.15 and 10.
        time: td in s from the first sample.

    Returns:
        The two parts, which add up to the record within 0.15 to 10 Hz.
    """
    low, high = BAND[0], min(BAND[1], 0.5 / record.dt)
    frequency = number("The separation frequency fd", frequency, high=high, above=low, hint=message("Give it in Hz."))
    time = number(
        "The separation time td", time, 0, record.duration, hint=message("Give it in s from the first sample.")
    )
    whole = bandpass(record, low, high, _ORDER)
    fade = np.sin(np.pi / 2 * np.clip((record.times - time) * frequency + 0.5, 0, 1)) ** 2
    surface = bandpass(whole, None, frequency, _ORDER).acc * fade
    split = f"fd {frequency:g} Hz, td {time:g} s"
    body = whole.derive(whole.acc - surface, message("Body wave ({split})", split=split))
    return Separation(body, whole.derive(surface, message("Surface wave ({split})", split=split)), frequency, time)
