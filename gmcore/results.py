"""What every result can do: give its numbers as a table, and print in a few lines under its verdict."""

from abc import ABC, abstractmethod
from html import escape
from textwrap import shorten
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from gmcore.cautions import verdict

if TYPE_CHECKING:
    import pandas as pd

_MOST_CAUTIONS, _LONGEST_LINE = 3, 240


class Result(ABC):
    """A dataclass of this kind is made with `repr=False`, or its own long form would take this one's place."""

    @abstractmethod
    def table(self) -> "pd.DataFrame":
        """Its numbers, with their units in the headers."""

    @abstractmethod
    def _headline(self) -> str:
        """Its main numbers on one line."""

    def _cautions_shown(self) -> tuple[str, ...]:
        return getattr(self, "cautions", ())

    def _lines(self) -> list[str]:
        judged = verdict(self._cautions_shown())
        grave = [*judged.not_valid, *judged.in_doubt]
        rest = len(grave[_MOST_CAUTIONS:]) + len(judged.notes)
        level = f"Verdict: {judged.level}{', from an example' if judged.from_example else ''}."
        more = f" {rest} {'more ' if grave else ''}in .cautions." if rest else ""
        reasons = [shorten(each, _LONGEST_LINE) for each in grave[:_MOST_CAUTIONS]]
        return [f"{type(self).__name__}: {self._headline()}", level + more, *reasons]

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        first, *rest = map(escape, self._lines())
        return f"<p><strong>{first}</strong><br>{'<br>'.join(rest)}</p>"


def span(values: ArrayLike, unit: str = "") -> str:
    """One number, or the range of many, to four figures."""
    known = np.ravel(values)[~np.isnan(np.ravel(values))]
    ends = (
        dict.fromkeys(np.format_float_positional(end, 4, False, False, "-") for end in np.sort(known)[[0, -1]])
        if known.size
        else ["unknown"]
    )
    return f"{' to '.join(ends)} {unit}".strip()
