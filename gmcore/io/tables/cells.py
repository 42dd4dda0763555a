"""A table's header cells with their units, and its numbers however they are spelled."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.io.tables.grids import Row, is_numeric
from gmcore.io.text import half_width, to_number
from gmcore.language import message
from gmcore.units import plain_unit

_BRACKETS = re.compile(r"[(\[【]([^()\[\]【】]*)[)\]】]")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?:[.,' ]\d{3})+")


@dataclass(frozen=True)
class Heading:
    """A header cell, split into its name and the unit in its brackets."""

    name: str
    unit: str | None = None

    @classmethod
    def of(cls, cell: str) -> "Heading":
        units = _BRACKETS.findall(cell)
        name = _BRACKETS.sub(" ", cell).lstrip("#'").strip()
        if not units and name.endswith("%"):
            return cls(name.rstrip("%_/, "), "%")
        return cls(name, plain_unit(units[-1]) or None if units else None)

    @property
    def key(self) -> str:
        return simplified(self.name)

    def with_unit_from_name(self, units: Collection[str]) -> "Heading":
        """The heading with one of the `units` split off the end of its name, as in `acc_gal` or `Vs m/s`."""
        if self.unit is not None:
            return self
        for joint in re.finditer(r"^|[_ ,/]+(?:in )?", self.name[:200]):
            unit = plain_unit(self.name[joint.end() :]).replace("_", "/")
            if unit and unit in units:
                return Heading(self.name[: joint.start()], unit)
        return self

    def __str__(self) -> str:
        return f"{self.name} ({self.unit})".strip() if self.unit else self.name


def simplified(name: str) -> str:
    """A name without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", half_width(name).lower())


@dataclass(frozen=True)
class Cells:
    """The rows of data under a header, and how their numbers are spelled."""

    rows: Sequence[Row]

    def text(self, column: int) -> list[str]:
        return [cells[column] if column < len(cells) else "" for _, cells in self.rows]

    def numbers(self, column: int, name: str) -> Array:
        """A column as floats, with NaN for its empty cells."""
        cells = self.text(column)
        if self._decimal_mark != ",":
            try:
                values = np.array(cells, dtype=float)
                if (np.abs(values) < 1e60).all():
                    return values
            except ValueError:
                pass
        values = np.full(len(cells), np.nan)
        for index, cell in enumerate(cells):
            try:
                values[index] = self.number(cell, name) if cell else np.nan
            except InputError as error:
                raise error.at(message("row {rows}", rows=self.rows[index][0])) from None
        return values

    @cached_property
    def _decimal_mark(self) -> str | None:
        """The mark that most numbers show to be decimal. `1,234` and `1.234` show nothing."""
        step = max(1, len(self.rows) // 2000)
        cells = [cell for _, row in self.rows[::step] for cell in row[:50] if is_numeric(cell)]
        marks = [re.sub(r"[^.,]", "", cell)[-1:] for cell in cells if not _GROUPED.fullmatch(cell)]
        points, commas = marks.count("."), marks.count(",")
        return "," if commas > points else "." if points else None

    def number(self, cell: str, name: str) -> float:
        """One cell as a float, by the table's own decimal mark."""
        mark = self._decimal_mark or "."
        other = "," if mark == "." else "."
        whole, _, rest = cell.partition(mark)
        if self._decimal_mark is None and "," in whole and _GROUPED.fullmatch(cell):
            raise InputError(
                "{name} is {cell!r}: its comma may mark decimals or thousands. Write it without one.",
                name=name,
                cell=cell,
            )
        if _GROUPED.fullmatch(whole):
            whole = re.sub(r"[.,' ]", "", whole)
        elif other in cell and is_numeric(cell):
            raise InputError(
                "{name} is {cell!r}, but the rest of the table marks decimals with {mark!r}.",
                name=name,
                cell=cell,
                mark=mark,
            )
        return to_number(f"{whole}.{rest}" if mark in cell else whole, name)


def with_units(cells: list[str], below: list[str], known: Sequence[str]) -> list[Heading] | None:
    """The headings, if the row `below` them holds only units: in brackets, or among the `known`."""
    units = [Heading.of(cell).unit if _BRACKETS.fullmatch(cell) else plain_unit(cell) for cell in below]
    if not all(unit in ("", "-", *known) or _BRACKETS.fullmatch(cell) for unit, cell in zip(units, below, strict=True)):
        return None
    units += [None] * len(cells)
    return [
        Heading(h.name, h.unit if unit in (None, "", "-") else unit)
        for h, unit in zip(map(Heading.of, cells), units, strict=False)
    ]
