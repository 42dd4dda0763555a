"""What each kind of J-SHIS's shape file holds, and how a family's magnitudes and laws are meant."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from gmcore.attenuation.earthquake import crustal_mw
from gmcore.errors import Array, InputError, numbers
from gmcore.hazard.jshis_files import Lines, Row, cut_short, positions
from gmcore.hazard.occurrence import Listed, Poisson, Renewal
from gmcore.hazard.shapes import Alternatives, Cells, Segments, Shape, Surface
from gmcore.hazard.sources import Setting

KINDS = {1: "crustal", 2: "interface", 3: "intraslab"}
ZONE_TYPES = {"CRUST": 1, "INTER": 2, "INTRA": 3}
_ONCE = {"POI": False, "PSI": False, "BSI": True, "SIM": True, "BPT": True, "COM": True}  # by process
_POISSON_PART = {"BPT": 0.0, "COM": 0.5}
_CORRECTED_ZONE = 4  # of the Philippine Sea plate: Kyushu and the Ryukyus
_STEP = 0.1  # of magnitude


class Family(NamedTuple):
    """A row of ATTENUATION_FORMULA. Its defaults are for a code that has none."""

    code: str
    eqtype: int = 2
    sptype: int = 1
    mttype: int = 1
    crtype: int = 1

    def setting(self, zone: int | None = None) -> Setting:
        plate = "pacific" if self.crtype == 1 else "philippine" if self.code == "PSE_CPHL" else None
        corrected = {1: "pacific", 2: "philippine" if zone == _CORRECTED_ZONE else None}.get(self.crtype)
        return Setting(KINDS[self.eqtype], None, plate, not self.code.startswith("LND"), corrected)

    def mw(self, magnitudes: Array | list[float]) -> Array:
        """A negative magnitude is Mw, and a positive one JMA's."""
        given = np.asarray(magnitudes, dtype=float)
        numbers("Magnitude", np.abs(given), 3, 9.7)
        return np.where(given < 0, -given, crustal_mw(given) if self.mttype == 2 else given)


class Rupture(NamedTuple):
    """A fault as its shape file has it. Only EQTHR's say how often they break."""

    code: str
    name: str
    shapes: tuple[Shape, ...]
    repeats: int = 1
    occurrence: Poisson | None = None


def families(lines: Lines) -> list[Family]:
    found = []
    for row in lines:
        family = Family(row.fields[0].upper().replace("-", "_"), *map(int, row.known(1, 4)))
        if family.eqtype not in KINDS or family.mttype not in (1, 2) or family.crtype not in (0, 1, 2):
            raise row.misfit()
        found.append(family)
    if not found:
        raise cut_short()
    return found


def activity(row: Row) -> Listed | None:
    """None for a fault that was not evaluated."""
    process = row.fields[1].upper() if len(row.fields) > 1 else ""
    if process == "XXX":
        return None
    (mean, elapsed, aperiodicity), listed = row.numbers(2, 3), row.known(5, 2)
    if process not in _ONCE or not 0 <= min(listed) <= max(listed) <= 1:
        raise row.misfit()
    has_a_clock = process in _POISSON_PART and mean > 0 and elapsed >= 0 and aperiodicity > 0
    renewal = Renewal(mean, elapsed, aperiodicity, _POISSON_PART[process]) if has_a_clock else None
    return Listed(listed[0], listed[1], _ONCE[process], renewal)


def _steps(least: float, largest: float, b: float) -> tuple[Array, Array]:
    """The magnitudes a tenth apart, with their signs, and their shares by Gutenberg and Richter."""
    low, high = numbers("Magnitude", [abs(least), abs(largest)], 3, 9.7)
    if low > high + _STEP + 1e-6:  # a zone's largest is our own guess, a step below its large earthquakes
        raise InputError("its least magnitude, {low:g}, lies above its largest, {high:g}.", low=low, high=high)
    sizes = low + _STEP * np.arange(max(round((high - low) / _STEP), 0) + 1)
    shares = 10 ** (-numbers("b", b, 0, 3) * (sizes - low))
    return np.copysign(sizes, least), shares / shares.sum()


def rectangles(lines: Lines, family: Family) -> Iterator[Rupture]:
    """TYPE1, after its first line."""
    for row in lines:
        shape = Segments(lines.rectangles(row.count(2)), family.mw(row.known(1, 1)), np.ones(1))
        yield Rupture(row.fields[0], row.name(3), (shape,))


def surfaces(lines: Lines, family: Family) -> Iterator[Rupture]:
    """TYPE2, likewise."""
    for row in lines:
        (magnitude, depth), points = row.known(1, 2), lines.table(row.count(3), 6)
        numbers("Depth", [depth, points[:, 5].max()], 0, 700)
        shape = Surface(np.column_stack([positions(points), points[:, 5]]), family.mw([magnitude]).item(), depth)
        yield Rupture(row.fields[0], row.name(4), (shape,))


def smaller_earthquakes(lines: Lines, family: Family) -> Iterator[Rupture]:
    """EQTHR, likewise."""
    for row in lines:
        interval, least, largest, b = row.known(1, 4)
        if interval <= 0:
            raise row.misfit()
        magnitudes, shares = _steps(least, largest, b)
        shape = Segments(lines.rectangles(row.count(5)), family.mw(magnitudes), shares)
        yield Rupture(row.fields[0], row.name(6), (shape,), occurrence=Poisson(1 / interval))


def alternatives(lines: Lines, head: Row, family: Family, cumulative: bool) -> tuple[list[Alternatives], float]:
    """TYPE3, or TYPE4 with its `cumulative` rates: each set's shape, and the first magnitude as it is written."""
    _, magnitudes, weights, sets = lines.table(head.count(2), 4).T
    shapes = []
    for _ in range(head.count(1)):
        row = lines.row()
        its, found = sets == row.count(0), lines.rectangles(row.count(3), row.known(1, 2))
        own = -np.diff(weights[its], append=0) if cumulative else weights[its]
        shapes.append(Alternatives(found, family.mw(magnitudes[its]), numbers("A share or a rate", own, 0)))
    if lines.left:
        raise lines.row().misfit()
    if sum(each.magnitudes.size for each in shapes) != sets.size:
        raise InputError("a magnitude belongs to a set that is not there.")
    if not cumulative and abs(weights.sum() - 1) > 0.02:
        raise InputError("its magnitudes' shares sum to {total:.3g}, not to 1.", total=weights.sum())
    return shapes, abs(magnitudes[0])


@dataclass
class Zone:
    """The `cells` of a mesh as its lines have them, and the `shapes` of its large earthquakes from that `first` on."""

    cells: Array = field(default_factory=lambda: np.empty((0, 12)))
    shapes: list[Alternatives] = field(default_factory=list)
    first: float | None = None

    def every_shape(self, family: Family) -> tuple[Shape, ...]:
        """Their weights are annual rates."""
        largest = (7.3 if family.code == "LND_CGR5" else 7.5) if self.first is None else self.first - _STEP
        active, found = self.cells[self.cells[:, 5] > 0], []
        for b, least in np.unique(active[:, 6:8], axis=0):
            rows = active[(active[:, 6] == b) & (active[:, 7] == least)]
            magnitudes, shares = _steps(least, largest, b)
            radii = np.sqrt(10 ** (np.abs(magnitudes) - 4) / np.pi) * (family.sptype == 2)
            cells = np.column_stack([positions(rows), numbers("Depth", rows[:, 9], 0, 700), rows[:, [10, 11, 5]]])
            found.append(Cells(cells, family.mw(magnitudes), shares, radii))
        return (*found, *self.shapes)
