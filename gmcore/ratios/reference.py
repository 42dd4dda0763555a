"""The reference station's own amplification: from a table, or from its soil profile."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from gmcore.errors import Array, InputError, located, numbers
from gmcore.io.sources import Readable, as_file
from gmcore.io.tables.columns import PLAIN, Column
from gmcore.io.tables.reader import read_table
from gmcore.language import message
from gmcore.public import public
from gmcore.ratios.recordings import FREQUENCIES
from gmcore.results import Result, span
from gmcore.site import Profile, outcrop, within
from gmcore.site.propagation import small_strain_transfer
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = (
    Column("f", message("Frequency"), ("freq", "振動数", "周波数"), {"Hz": 1.0}),
    Column("g", message("Amplification"), ("amp", "factor", "ratio", "増幅率", "増幅特性"), {**PLAIN, "–": 1.0}),
)


@public
@dataclass(frozen=True, eq=False, repr=False)
class Known(Result):
    """The reference station's own amplification.

    Attributes:
        frequencies: Increasing frequencies in Hz.
        values: The amplification at each.
        cautions: Those of the profile that it comes from, if any.
    """

    frequencies: Array
    values: Array
    cautions: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "frequencies", numbers("A frequency", self.frequencies, above=0))
        object.__setattr__(self, "values", numbers("An amplification", self.values, above=0))
        if (
            self.frequencies.ndim != 1
            or self.frequencies.shape != self.values.shape
            or (np.diff(self.frequencies) <= 0).any()
        ):
            raise InputError("An amplification needs increasing frequencies, with a value for each.")

    def at(self, frequencies: Array) -> Array:
        """The amplification, interpolated in log and held beyond the ends.

        Args:
            frequencies: In Hz.

        Returns:
            The factor at each frequency.
        """
        return np.asarray(np.exp(np.interp(np.log(frequencies), np.log(self.frequencies), np.log(self.values))))

    @classmethod
    def of_profile(cls, profile: Profile, depth: float = 0.0) -> "Known":
        """The small-strain motion of a sensor in a soil profile, over the bedrock outcrop's.

        Args:
            profile: The reference station's layers.
            depth: The sensor's depth in m.

        Returns:
            The amplification from 0.1 to 20 Hz.
        """
        transfer = small_strain_transfer(profile, outcrop(), within(depth), FREQUENCIES)
        return cls(FREQUENCIES, np.abs(transfer), profile.cautions)

    @classmethod
    def read(cls, source: Readable) -> "Known":
        """Read an amplification from a table.

        Args:
            source: A file with the columns `Frequency (Hz)` and `Amplification`.

        Returns:
            The amplification, without any row at 0 Hz.
        """
        file = as_file(source)
        rows = [(f, g) for f, g in read_table(file, _COLUMNS, lambda row: (row["f"], row["g"])) if f]
        with located(file.name):
            frequencies, values = np.reshape(rows or [(0, 0)], (-1, 2)).T
            return cls(frequencies, values)

    def table(self) -> "pd.DataFrame":
        """The amplification, in a form that `read` takes back."""
        return table_of({message("Frequency (Hz)"): self.frequencies, message("Amplification (–)"): self.values})

    def _headline(self) -> str:
        return f"amplification {span(self.values)} at {span(self.frequencies, 'Hz')}"
