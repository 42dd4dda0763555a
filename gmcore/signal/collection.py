"""A list of records that prints in a few lines, and tabulates their peaks."""

from typing import TYPE_CHECKING, Any

from gmcore.cautions import ranked, verdict
from gmcore.language import message
from gmcore.record import Record
from gmcore.results import Result, span
from gmcore.signal.filters import LOW_CUT, LOW_CUT_COLUMN
from gmcore.signal.sets import peak_spreads
from gmcore.tables import table_of

if TYPE_CHECKING:
    import pandas as pd

_MOST_NAMED = 3


class Records(Result, list[Record]):
    """A list in every other way."""

    def __getitem__(self, index: Any) -> Any:
        found = super().__getitem__(index)
        return Records(found) if isinstance(index, slice) else found

    @property
    def cautions(self) -> tuple[str, ...]:
        """Those of all the records, each once."""
        return ranked(*(record.cautions for record in self))

    def table(self) -> "pd.DataFrame":
        """A row for each record, with its length, its peaks and its verdict."""
        pga, pgv, pgd = (spread.values for spread in peak_spreads(self).values()) if self else ([], [], [])
        columns = {
            message("Record"): [record.label for record in self],
            message("Length (s)"): [record.duration for record in self],
            message("Step (s)"): [record.dt for record in self],
            "PGA (gal)": pga,
            "PGV (cm/s)": pgv,
            "PGD (cm)": pgd,
            LOW_CUT_COLUMN: LOW_CUT,
            message("Verdict"): [verdict(record.cautions).level for record in self],
        }
        return table_of(columns)

    def _headline(self) -> str:
        names = "; ".join(record.label for record in self[:_MOST_NAMED]) + ("; …" if self[_MOST_NAMED:] else "")
        return f"a list of {len(self)}, PGA {span([record.peak for record in self], 'gal')} ({names})"
