"""The sources of a map: epicentres and fault traces, from a table or GeoJSON."""

from dataclasses import dataclass
from functools import partial
from itertools import accumulate, pairwise
from typing import TYPE_CHECKING

import numpy as np

from gmcore.attenuation.earthquake import Earthquake, jma_equivalent, likely_kind
from gmcore.attenuation.laws.law import check_earthquake
from gmcore.errors import Array, InputError, located, number, whole
from gmcore.geo import Point, project, unproject
from gmcore.io.account import Ledger, publish
from gmcore.io.geojson import Feature, features, is_geojson
from gmcore.io.sources import Readable, unpacked
from gmcore.io.tables.cells import simplified
from gmcore.io.tables.columns import DEGREES, MAGNITUDE, Column
from gmcore.io.tables.reader import Entry, open_table
from gmcore.language import message
from gmcore.public import public

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = (
    Column("name", message("Fault"), ("source", "断層", "断層名", "名前"), required=False),
    Column(
        "lat1",
        message("From latitude"),
        (
            "from lat",
            "lat from",
            "latitude 1",
            "start lat",
            "start latitude",
            "latitude start",
            "lat start",
            "lat",
            "latitude",
            "始点緯度",
            "緯度",
        ),
        DEGREES,
    ),
    Column(
        "lon1",
        message("From longitude"),
        (
            "from lon",
            "lon from",
            "longitude 1",
            "start lon",
            "start longitude",
            "longitude start",
            "lon start",
            "lon",
            "longitude",
            "始点経度",
            "経度",
        ),
        DEGREES,
    ),
    Column(
        "lat2",
        message("To latitude"),
        ("to lat", "lat to", "latitude 2", "end lat", "end latitude", "latitude end", "lat end", "終点緯度"),
        DEGREES,
        required=False,
    ),
    Column(
        "lon2",
        message("To longitude"),
        ("to lon", "lon to", "longitude 2", "end lon", "end longitude", "longitude end", "lon end", "終点経度"),
        DEGREES,
        required=False,
    ),
    MAGNITUDE,
)
_SCALE = Column("scale", message("Scale"), ("magtype", "mag type", "magnitude type"), required=False)


@public
@dataclass(frozen=True)
class Trace:
    """A fault's line on the surface, or an epicentre, with the size of its earthquake.

    Attributes:
        points: The places along the line. One point is an epicentre.
        magnitude: JMA magnitude.
        name: What maps and messages call it.
        breaks: For a fault of several strands, the index in `points` at which each further strand begins.
    """

    points: tuple[Point, ...]
    magnitude: float
    name: str = message("Source")
    breaks: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", tuple(self.points))
        check_earthquake(number("Magnitude", self.magnitude), 0)
        if not self.points:
            raise InputError("{name} has no points.", name=self.name)
        if not all(self.strands):
            raise InputError(
                "{name} has a strand without points. Its breaks must rise, and lie within them.", name=self.name
            )
        if len(self.points) > 1 and self.length < 0.001:
            raise InputError(
                "{name} has no length: its ends coincide. For an epicentre, give one point only.", name=self.name
            )
        if self.length > 2000:
            raise InputError(
                "{name} is {length:,.0f} km long. Check its coordinates.", name=self.name, length=self.length
            )

    @property
    def strands(self) -> list[tuple[Point, ...]]:
        """The separate lines that it is made of."""
        return [self.points[begin:end] for begin, end in pairwise([0, *self.breaks, len(self.points)])]

    @property
    def length(self) -> float:
        """The length along the line, in km."""
        return sum(first.distance(second) for strand in self.strands for first, second in pairwise(strand))

    def epicentres(self, count: int) -> tuple[Array, Array]:
        """The middles of equal parts of the line. An epicentre gives just itself.

        Args:
            count: The number of parts.

        Returns:
            Their latitudes and their longitudes, in degrees.
        """
        parts = whole("The number of epicentres", count, 1, 1000) if len(self.points) > 1 else 1
        east, north = project(self.points[0], [p.lat for p in self.points], [p.lon for p in self.points])
        steps = np.hypot(np.diff(east), np.diff(north))
        steps[[index - 1 for index in self.breaks]] = 0  # the jump from one strand to the next is no fault
        along = np.concatenate([[0], np.cumsum(steps)])
        middles = (np.arange(parts) + 0.5) / parts * along[-1]
        return unproject(self.points[0], np.interp(middles, along, east), np.interp(middles, along, north))


@public
def read_traces(source: "Readable | pd.DataFrame") -> list[Trace]:
    """Read the sources of a map from GeoJSON or from a table.

    Args:
        source: A file or a DataFrame. GeoJSON holds points and lines with a `magnitude` property. A table has `From
            latitude`, `From longitude`, `Magnitude` and, for a fault, `To latitude` and `To longitude`.

    Returns:
        A trace for each feature or row.
    """
    if not hasattr(source, "itertuples"):
        source = file = unpacked(source)
        with located(file.name):
            if is_geojson(file):
                ledger = Ledger(file.name, format="GeoJSON")
                traces = features(file.read(), ledger, partial(_of_a_feature, ledger))
                publish(ledger.account())
                return traces
    table = open_table(source, (*COLUMNS, _SCALE))
    return table.build(partial(_from_row, table.ledger))


def _as_jma(magnitude: float, scale: object, depth: float, ledger: Ledger) -> float:
    """A trace holds the JMA magnitude. Mw is converted as the papers' models take it, but for the greatest."""
    name = simplified(str(scale or "mj"))
    if name.startswith("mw") or name == "w":
        ledger.warn(
            message(
                "Its magnitudes of the type Mw were converted to JMA's, where the earthquake is crustal and below Mw 8."
            )
        )
        is_crustal = magnitude < 8 and likely_kind(depth, "crustal") == "crustal"
        return jma_equivalent(Earthquake(magnitude)) if is_crustal else magnitude
    if name not in ("mj", "mjma", "jma", "j", "m"):
        ledger.warn(message("Its magnitudes of the type {scale!r:.12} are taken as JMA's.", scale=scale))
    return magnitude


def _from_row(ledger: Ledger, row: Entry) -> Trace:
    if (row["lat2"] is None) != (row["lon2"] is None):
        raise InputError("its second end has only one of latitude and longitude.")
    points = [Point(row["lat1"], row["lon1"])]
    if row["lat2"] is not None:
        points.append(Point(row["lat2"], row["lon2"]))
    return Trace(
        tuple(points),
        _as_jma(row["m"], row["scale"], 0, ledger),
        row["name"] or message("Source {number}", number=row.number),
    )


def _of_a_feature(ledger: Ledger, feature: Feature) -> Trace:
    facts = feature.facts
    key = next((key for key in ("magnitude", "m", *MAGNITUDE.names, "mw") if facts.get(key) is not None), None)
    if key is None:
        raise InputError("it has no property named magnitude.")
    scale = next(
        (facts[name] for name in ("magtype", "magnitudetype", "scale") if facts.get(name)),
        "mw" if key == "mw" else None,
    )
    magnitude = _as_jma(number("Magnitude", facts[key]), scale, feature.depth, ledger)
    breaks = tuple(accumulate(len(line) for line in feature.lines[:-1]))
    name = str(facts.get("name") or message("Source {index}", index=feature.index))
    return Trace(tuple(point for line in feature.lines for point in line), magnitude, name, breaks)
