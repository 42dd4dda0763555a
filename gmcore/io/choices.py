"""What a user can say about how to read a file of records."""

from collections.abc import Mapping
from dataclasses import dataclass

from gmcore.errors import InputError, number, one_of, whole
from gmcore.language import message
from gmcore.units import gal_per

COLUMNS, WRAPPED, PAIRS = "columns", "wrapped", "pairs"
LAYOUTS = (COLUMNS, WRAPPED, PAIRS)
_MOST_LINES = 10**9


@dataclass(frozen=True)
class Choices:
    """The arguments of `gm.read` that say how to read. What is None is found from the file."""

    unit: str | None = None
    dt: float | None = None
    layout: str | None = None
    first_line: int | None = None
    last_line: int | None = None
    field_width: int | None = None
    use_columns: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        if self.unit is not None:
            gal_per(self.unit)
        if self.dt is not None:
            number("The time step", self.dt, 1e-6, 10, hint=message("Give it in s."))
        if self.layout is not None:
            one_of("The layout", self.layout, LAYOUTS)
        if self.first_line is not None:
            whole("The first line", self.first_line, 1, _MOST_LINES)
        if self.last_line is not None:
            whole("The last line", self.last_line, self.first_line or 1, _MOST_LINES)
        if self.field_width is not None:
            whole("The width of a field", self.field_width, 1, 40)
        for column in self.use_columns or ():
            whole("A column's number", column, 1, 2000)
        if self.use_columns and self.layout in (WRAPPED, PAIRS):
            raise InputError(
                "Columns can be chosen only in the layout {columns!r}, not in {layout!r}.",
                columns=COLUMNS,
                layout=self.layout,
            )

    @property
    def describes_layout(self) -> bool:
        """Whether anything but the unit and the step is said."""
        return self != Choices(self.unit, self.dt)

    @property
    def flags(self) -> str:
        """The layout as the commands' flags."""
        values = {
            "--layout": self.layout,
            "--first-line": self.first_line,
            "--last-line": self.last_line,
            "--field-width": self.field_width,
        }
        return " ".join(f"{flag} {value}" for flag, value in values.items() if value)


@dataclass(frozen=True)
class Question:
    """What is needed to ask which column of a table is which.

    Attributes:
        wanted: The header of each column that the reader knows, by its key.
        required: The keys of those that it needs.
        found: A name for each column of the table, in their order.
        taken: For the key of each wanted column that was recognised, its index in `found`.
    """

    wanted: Mapping[str, str]
    required: tuple[str, ...]
    found: tuple[str, ...]
    taken: Mapping[str, int]
