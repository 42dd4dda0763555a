"""A set of simulated motions as tables."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from gmcore.attenuation.laws.law import UNITS
from gmcore.language import message
from gmcore.record import Record
from gmcore.signal.filters import LOW_CUT, LOW_CUT_COLUMN
from gmcore.signal.sets import PERIODS, Spread, response_spread
from gmcore.tables import table_of


def peak_table(peaks: Mapping[str, Spread]) -> pd.DataFrame:
    columns = {f"{name} ({UNITS[name]})": spread.values for name, spread in peaks.items()}
    return table_of({message("Motion"): np.arange(len(peaks["PGA"].values)) + 1, **columns, LOW_CUT_COLUMN: LOW_CUT})


def spectrum_table(motions: Sequence[Record], damping: float) -> pd.DataFrame:
    """Pseudo-acceleration against period: the median, the 16th and 84th percentiles, and each motion."""
    spread = response_spread(motions, damping)
    columns = {message("Median"): spread.median, "16%": spread.low, "84%": spread.high}
    columns |= {f"No. {number}": values for number, values in enumerate(spread.values, 1)}
    named = {
        message("{name} PSA, h {damping:g} (gal)", name=name, damping=damping): values
        for name, values in columns.items()
    }
    return table_of({message("Period (s)"): PERIODS, **named})
