"""The files of J-SHIS's source model, by its format specification of April 2017. docs/hazard.md has their layout."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gmcore.errors import Array, InputError, located, number, numbers
from gmcore.hazard.shapes import Rectangles
from gmcore.io.sources import File
from gmcore.io.text import decode
from gmcore.language import message

_NAME = re.compile(r"P_(Y\d{4}(?:_M\d)?)_PRM_(.+?)(_EN)?\.CSV")


class CutShortError(InputError):
    """A file that ends inside a block. Any other fault of a shape file may be a later edition's layout."""


class Name(NamedTuple):
    """What a file's name says, in capitals and with underscores."""

    edition: str
    part: str
    is_english: bool

    @classmethod
    def of(cls, file: File) -> "Name | None":
        found = _NAME.fullmatch(file.short_name.upper().replace("-", "_"))
        return found and cls(found[1], found[2], bool(found[3]))


@dataclass(frozen=True)
class Row:
    """It `is_open` if it is the last, and has no line's end."""

    line: int
    fields: list[str]
    is_open: bool

    def numbers(self, first: int, count: int) -> list[float]:
        """Some fields, of which one that is unknown is NaN."""
        texts = self.fields[first : first + count]
        try:
            if len(texts) == count:
                return [np.nan if text == "-" else number("A field", float(text)) for text in texts]
        except ValueError:
            pass
        raise self.misfit()

    def known(self, first: int, count: int) -> list[float]:
        values = self.numbers(first, count)
        if np.isnan(values).any():
            raise self.misfit()
        return values

    def count(self, field: int) -> int:
        (value,) = self.known(field, 1)
        if value < 1 or value % 1:
            raise self.misfit()
        return int(value)

    def name(self, field: int) -> str:
        """The last field, which may hold commas."""
        return ", ".join(self.fields[field:]).strip('"') or self.fields[0]

    def misfit(self) -> InputError:
        if self.is_open:
            return cut_short()
        text = ",".join(self.fields)
        return InputError("line {line} does not fit J-SHIS's layout of 2017: {text!r:.50}.", line=self.line, text=text)


class Lines:
    """A file's lines but its comments, to be taken in order."""

    def __init__(self, file: File) -> None:
        text = decode(file.read())
        epoch = re.search(r"(?m)^#\s*EPOCH\s*=\s*(\d{4})", text)
        self.epoch = int(epoch[1]) if epoch else None
        every = ((k, line.strip().rstrip(", \t")) for k, line in enumerate(text.split("\n"), 1))
        self._lines = [(k, line) for k, line in every if line and not line.startswith(("#", '"#', "\x1a"))]
        self._next, self._is_whole = 0, text.endswith("\n")

    @property
    def left(self) -> int:
        return len(self._lines) - self._next

    def __iter__(self) -> Iterator[Row]:
        while self.left:
            yield self.row()

    def row(self) -> Row:
        ((line, text),) = self._taken(1)
        return self._row(line, text)

    def table(self, count: int, columns: int) -> Array:
        """So many lines, each of that many numbers."""
        lines = self._taken(count)
        try:
            values = np.loadtxt([text for _, text in lines], delimiter=",", ndmin=2, comments=None)
            if values.shape[1] == columns and np.isfinite(values).all():
                return values
        except ValueError:
            pass
        for row in (self._row(*each) for each in lines):
            if len(row.fields) != columns:
                raise row.misfit()
            row.known(0, columns)
        raise self._row(*lines[0]).misfit()

    def rectangles(self, count: int, size: list[float] | None = None) -> Rectangles:
        """Lines of number, position, top, strike and dip, with the length and width between unless those are given."""
        rows = self.table(count, 8 if size else 10)
        sizes = np.broadcast_to(size, (count, 2)) if size else rows[:, 6:8]
        with located(message("line {line} and above", line=self._lines[self._next - 1][0])):
            numbers("The top", rows[:, 5], 0, 700)
            numbers("The length", sizes[:, 0], high=2000, above=0)
            numbers("The width", sizes[:, 1], high=500, above=0)
            numbers("The dip", rows[:, -1], 0, 180)
            return Rectangles.of(np.column_stack([positions(rows), rows[:, 5], sizes, rows[:, -2] % 360, rows[:, -1]]))

    def _taken(self, count: int) -> list[tuple[int, str]]:
        if count > self.left or not self._lines:
            raise cut_short()
        self._next += count
        return self._lines[self._next - count : self._next]

    def _row(self, line: int, text: str) -> Row:
        is_open = line == self._lines[-1][0] and not self._is_whole
        return Row(line, [field.strip() for field in text.split(",")], is_open)


def cut_short() -> CutShortError:
    return CutShortError("it ends inside a block, so it is cut short or damaged. Download it again.")


def positions(rows: Array) -> Array:
    """The latitudes and longitudes on JGD2000, which follow the number and those on the Tokyo datum."""
    return np.column_stack([numbers("Latitude", rows[:, 4], -90, 90), numbers("Longitude", rows[:, 3], -180, 360)])
