"""A first guess at how to read a text of an unknown layout, for the user to correct."""

import re
from itertools import groupby

from gmcore.errors import InputError
from gmcore.io.choices import COLUMNS, WRAPPED, Choices
from gmcore.io.formats.plain.block import Block, touching_width
from gmcore.io.formats.plain.series import layout_of
from gmcore.io.formats.plain.statements import statements
from gmcore.io.tables.grids import text_grid

_NUMBERS = re.compile(r"[-+\s\d.,;eEdD]*\d[-+\s\d.,;eEdD]*")
_FEWEST_LINES = 5
_LINES_TRIED = 3000


def suggest(text: str) -> Choices | None:
    """The first of the longest runs of lines that hold only numbers, with its layout; None if there is no such run."""
    lines = text.split("\n")
    runs = []
    for is_numbers, run in groupby(range(len(lines)), key=lambda index: bool(_NUMBERS.fullmatch(lines[index][:2000]))):
        if is_numbers:
            indices = list(run)
            runs.append(range(indices[0], indices[-1] + 1))
    longest = max(map(len, runs), default=0)
    if longest < _FEWEST_LINES:
        return None
    best = next(run for run in runs if len(run) >= 0.9 * longest)
    # A header of numbers may stand right above the samples. Its lines have their decimal points elsewhere.
    usual = lines[best[len(best) // 2]].count(".")
    first = next(
        (index for index in best if all(line.count(".") == usual for line in lines[index : index + 3])), best[0]
    )
    body = "\n".join(lines[first : best[-1] + 1])
    width = touching_width(body)
    try:
        rows = text_grid("\n".join(body.split("\n", _LINES_TRIED)[:_LINES_TRIED]), None, width).rows
    except InputError:
        rows = []
    layout = layout_of(Block([], rows, statements([], "")), False) if rows else COLUMNS
    return Choices(None, None, layout or WRAPPED, first + 1, best[-1] + 1, width)
