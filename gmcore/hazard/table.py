"""Sources from a plain table: faults, areas and points."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from gmcore.attenuation.earthquake import Earthquake
from gmcore.cautions import in_doubt
from gmcore.errors import Array, InputError, LimitError, located, number
from gmcore.fault import Fault, seismic_moment
from gmcore.geo import Point
from gmcore.hazard.occurrence import Poisson, Renewal
from gmcore.hazard.shapes import Alternatives, Area, Rectangles, Segments, Shape
from gmcore.hazard.sources import Setting, Source, Sources
from gmcore.hazard.summation import MAX_RUPTURES
from gmcore.io import faults
from gmcore.io.sources import Readable
from gmcore.io.tables.columns import KILOMETRES, LATITUDE, LONGITUDE, MAGNITUDE, PLAIN, Column
from gmcore.io.tables.reader import Entry, open_table
from gmcore.language import message

if TYPE_CHECKING:
    import pandas as pd

RIGIDITY = 3e10  # Pa
NO_BACKGROUND = in_doubt(
    "no-background", "The model has only faults, and no background earthquakes, so it understates the hazard."
)
_YEARS = dict.fromkeys(("yr", "y", "year", "years", "年"), 1.0)
_PLANE = ("strike", "dip", "length", "width")
_SIZES = {column.key: column for column in faults.COLUMNS}
_OPTIONAL = (
    Column("kind", message("Kind"), ("type", "種類")),
    Column("mechanism", message("Mechanism"), ("メカニズム",)),
    *(_SIZES[key] for key in _PLANE),
    Column("radius", message("Radius"), ("半径",), KILOMETRES),
    Column("least", message("Least magnitude"), ("mmin", "min magnitude", "最小マグニチュード"), PLAIN),
    Column("b", "b", ("b value", "b値"), PLAIN),
    Column("floats", message("Floats")),
    Column("rate", message("Rate"), ("annual rate", "年発生率"), dict.fromkeys(("1/yr", "/yr", "1/year", "1/年"), 1.0)),
    Column("interval", message("Interval"), ("recurrence interval", "平均活動間隔"), _YEARS),
    Column(
        "slip", message("Slip rate"), ("平均変位速度",), {"mm/yr": 1, "mm/year": 1, "mm/年": 1, "m/kyr": 1, "cm/yr": 10}
    ),
    Column("elapsed", message("Elapsed"), ("経過年数",), _YEARS),
    Column("aperiodicity", message("Aperiodicity"), ("alpha", "ばらつき"), PLAIN),
)
COLUMNS = (
    Column("name", message("Name"), ("source", "fault", "名前", "断層名")),
    LATITUDE,
    LONGITUDE,
    _SIZES["depth"],
    replace(MAGNITUDE, names=("mag", "mw", "mmax", "マグニチュード"), units={**PLAIN, "mw": 1.0}, blanks=True),
    *(replace(column, required=False) for column in _OPTIONAL),
)
_YES = {"yes": True, "y": True, "true": True, "1": True, "はい": True}
_YES |= dict.fromkeys(("", "no", "n", "false", "0", "いいえ"), False)
_STEP, _BIN = 0.5, 0.1  # of a floating rupture in km, and of magnitude


def read(source: "Readable | pd.DataFrame", name: str) -> Sources:
    named: dict[str, list[Entry]] = {}
    for row in open_table(source, COLUMNS).build(_checked):
        named.setdefault(row["name"], []).append(row)
    sources = []
    for each, rows in named.items():
        with located(name), located(each):
            sources.append(_source(rows))
    has_background = any(each.is_zone for each in sources)
    return Sources(name, None, () if has_background else (NO_BACKGROUND,), _all=tuple(sources))


def _checked(row: Entry) -> Entry:
    corner, given = Point(row["lat"], row["lon"], number("The top", row["depth"], 0, 700)), [row[key] for key in _PLANE]
    if None not in given:
        Fault(corner, given[0], given[1], given[2], given[3], (0, 0))
    elif any(each is not None for each in given):
        raise InputError("a fault needs all of Strike, Dip, Length and Width.")
    return row


def _source(rows: Sequence[Entry]) -> Source:
    first = rows[0]
    for key in ("m", *(column.key for column in _OPTIONAL if column.key not in _PLANE)):
        if any(row[key] not in (None, "", first[key]) for row in rows[1:]):
            raise InputError("a later row of this name adds only a segment. Give another source another name.")
    if first["m"] is None:
        raise InputError("its first row has no Magnitude.")
    if first["b"] is not None and first["least"] is None:
        raise InputError("a b value needs a Least magnitude.")
    quake = Earthquake(first["m"], (first["kind"] or "crustal").lower(), 10, (first["mechanism"] or "").lower() or None)
    magnitudes, shares = gutenberg_richter(first["least"], quake.magnitude, 0.9 if first["b"] is None else first["b"])
    shapes, area = _shapes(rows, magnitudes, shares)
    rate = _rate(first, area, magnitudes, shares)
    if first["elapsed"] is None and first["aperiodicity"] is not None:
        raise InputError("an Aperiodicity needs the years Elapsed since the last earthquake.")
    aperiodicity = 0.24 if first["aperiodicity"] is None else number("The aperiodicity", first["aperiodicity"], 0.01, 5)
    elapsed = None if first["elapsed"] is None else number("The years elapsed", first["elapsed"], 0, 1e7)
    occurrence = Poisson(rate) if elapsed is None else Renewal(1 / rate, elapsed, aperiodicity)
    setting = Setting(quake.kind, quake.mechanism, offshore=quake.kind != "crustal")
    return Source(first["name"], first["name"], setting, occurrence, shapes, is_zone=bool(first["radius"]))


def gutenberg_richter(least: float | None, largest: float, b: float) -> tuple[Array, Array]:
    """The middles of equal bins of magnitude, and their shares. Without a least there is only the largest."""
    if least is None or number("The least magnitude", least, 3, largest) == largest:
        return np.array([largest]), np.ones(1)
    edges = np.linspace(least, largest, math.ceil((largest - least) / _BIN - 1e-9) + 1)
    shares = -np.diff(10 ** (-number("b", b, high=3, above=0) * (edges - least)))
    return (edges[1:] + edges[:-1]) / 2, shares / shares.sum()


def _shapes(rows: Sequence[Entry], magnitudes: Array, shares: Array) -> tuple[tuple[Shape, ...], float | None]:
    """With the area of a fault, in km²."""
    first, floats = rows[0], _YES.get((rows[0]["floats"] or "").lower())
    if floats is None:
        raise InputError("Floats is {text!r:.20}, but must be yes or no.", text=first["floats"])
    is_fault = all(row["strike"] is not None for row in rows)
    if (not is_fault and len(rows) > 1) or (is_fault and first["radius"]):
        raise InputError("it must be either a fault, with a rectangle in each row, or one row for an area or a point.")
    if floats and (not is_fault or len(rows) > 1):
        raise InputError("only a fault of one rectangle floats.")
    if not is_fault:
        centre, radius = Point(first["lat"], first["lon"], first["depth"]), first["radius"] or 0
        return (Area(centre, number("The radius", radius, 0, 2000), magnitudes, shares),), None
    whole = Rectangles.of(
        [[row[key] for key in ("lat", "lon", "depth", "length", "width", "strike", "dip")] for row in rows]
    )
    if floats:
        return _floating(whole.fault(0), magnitudes, shares), whole.areas.sum()
    return (Segments(whole, magnitudes, shares),), whole.areas.sum()


def _floating(fault: Fault, magnitudes: Array, shares: Array) -> tuple[Shape, ...]:
    """Ruptures of 10^(M − 4) km², twice as long as wide until they fill the width."""
    shapes, count = [], 0
    for magnitude, share in zip(magnitudes, shares, strict=True):
        width = min(Fault.suggested_size(magnitude)[1], fault.width)
        length = min(10 ** (magnitude - 4) / width, fault.length)
        along, down = np.meshgrid(_middles(fault.length - length), _middles(fault.width - width))
        if (count := count + along.size) > MAX_RUPTURES:
            raise LimitError("it floats in more than the limit of {most:,} ruptures.", most=MAX_RUPTURES)
        sizes = np.broadcast_to([length, width, fault.strike, fault.dip], (along.size, 4))
        rectangles = Rectangles(np.column_stack([*fault.place(along.ravel(), down.ravel()), sizes]))
        shapes.append(Alternatives(rectangles, np.array([magnitude]), np.array([share])))
    return tuple(shapes)


def _middles(room: float) -> Array:
    steps = max(math.ceil(room / _STEP - 1e-9), 1)
    return (np.arange(steps) + 0.5) * room / steps


def _rate(row: Entry, area: float | None, magnitudes: Array, shares: Array) -> float:
    if sum(row[key] is not None for key in ("rate", "interval", "slip")) != 1:
        raise InputError("give one of Rate (1/yr), Interval (yr) and Slip rate (mm/yr).")
    if row["rate"] is not None:
        return number("The rate", row["rate"], high=1000, above=0, hint=message("Give it in earthquakes a year."))
    if row["interval"] is not None:
        return 1 / number("The interval", row["interval"], 0.001, 1e9)
    if area is None:
        raise InputError("a slip rate needs a fault's Length and Width.")
    return rate_of_slip(row["slip"], area, magnitudes, shares)


def rate_of_slip(slip: float, area: float, magnitudes: Array, shares: Array) -> float:
    """The earthquakes a year that keep up with a slip in mm a year, over an area in km²."""
    number("The slip rate", slip, high=300, above=0, hint=message("Give it in mm a year."))
    return float(RIGIDITY * area * 1e6 * slip * 1e-3 / (shares @ [seismic_moment(each) for each in magnitudes]))
