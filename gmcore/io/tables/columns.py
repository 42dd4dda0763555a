"""What a column answers to, and the columns and units that several tables share."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from gmcore.io.tables.cells import Heading, simplified
from gmcore.language import message
from gmcore.units import plain_unit


@dataclass(frozen=True)
class Column:
    """A column that a table may have. `label` and `names` are the headers that it answers to.

    `units` gives the factor from each accepted unit to the package's own, which is meant where the header
    names none, unless the column `needs_unit`. A column without `units` holds text.
    `in_words` gives the value of a cell that is no plain number, such as "half-space", or None if it has none.
    """

    key: str
    label: str
    names: tuple[str, ...] = ()
    units: Mapping[str, float] | None = None
    required: bool = True
    blanks: bool = False
    needs_unit: bool = False
    with_unit: bool = False  # for text: give each cell together with what its header has in brackets
    in_words: Callable[[str], float | None] | None = None

    @property
    def header(self) -> str:
        """The header that gmcore itself writes."""
        unit = next(iter(self.units or ()), "")
        return message("{label} ({unit})", label=self.label, unit=unit) if unit else self.label

    @cached_property
    def factors(self) -> dict[str, float]:
        """`units`, each in its plain spelling."""
        return {plain_unit(name): factor for name, factor in (self.units or {}).items()}

    @cached_property
    def _keys(self) -> set[str]:
        return {simplified(name) for name in (self.key, self.label, *self.names)}

    def reading_of(self, heading: Heading) -> Heading | None:
        """The heading with its unit split off, if it is one that this column answers to."""
        for each in (heading, heading.with_unit_from_name(self.factors)):
            if each.key in self._keys:
                return each
        return None

    def takes(self, unit: str | None) -> bool:
        """Whether a header with this unit can be meant for the column."""
        return unit is None or self.units is None or unit in self.factors


PLAIN = {"": 1.0, "-": 1.0}
FRACTION = {**PLAIN, "%": 0.01}
METRES = {"m": 1.0, "cm": 0.01, "ft": 0.3048, "gl-m": 1.0}
IMPERIAL = {"ft", "ft/s", "pcf"}
KILOMETRES = {"km": 1.0, "m": 0.001}
DEGREES = dict.fromkeys(("°", "deg", "degree", "degrees", "度", "°n", "°e"), 1.0)
LATITUDE = Column("lat", message("Latitude"), ("緯度", "北緯"), DEGREES)
LONGITUDE = Column("lon", message("Longitude"), ("long", "lng", "経度", "東経"), DEGREES)
MAGNITUDE = Column("m", message("Magnitude"), ("mag", "mj", "mjma", "マグニチュード", "規模"), {**PLAIN, "jma": 1.0})
STATION = Column("station", message("Station"), ("code", "station code", "site", "観測点", "観測点コード"))
