"""A fault's segments as a table."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from gmcore.errors import InputError
from gmcore.fault import Fault
from gmcore.geo import Point
from gmcore.io.sources import Readable
from gmcore.io.tables.columns import DEGREES, KILOMETRES, LATITUDE, LONGITUDE, PLAIN, Column
from gmcore.io.tables.reader import Entry, read_table
from gmcore.language import message
from gmcore.public import public

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = (
    replace(LATITUDE, label=message("Lat"), names=("latitude", *LATITUDE.names)),
    replace(LONGITUDE, label=message("Lon"), names=("longitude", *LONGITUDE.names)),
    Column("depth", message("Top"), ("top depth", "上端深さ", "深さ"), KILOMETRES),
    Column("strike", message("Strike"), ("走向",), DEGREES),
    Column("dip", message("Dip"), ("傾斜", "傾斜角"), DEGREES),
    Column("length", message("Length"), ("長さ",), KILOMETRES),
    Column("width", message("Width"), ("幅",), KILOMETRES),
    Column("along", message("Start along"), (), KILOMETRES),
    Column("down", message("Start down"), (), KILOMETRES),
    Column("nl", message("Cells along"), (), PLAIN, required=False),
    Column("nw", message("Cells down"), (), PLAIN, required=False),
    Column("delay", message("Delay"), ("遅れ",), {"s": 1.0}, required=False),
)


@public
def read_faults(source: "Readable | pd.DataFrame") -> list[Fault]:
    """Read a fault's segments from a table.

    Args:
        source: A file or a data frame with `Latitude`, `Longitude` and `Top (km)` of the corner, `Strike` and `Dip` in
            degrees, `Length (km)`, `Width (km)`, `Start along (km)` and `Start down (km)`. `Cells along`, `Cells down`
            and `Delay (s)` are optional.

    Returns:
        A segment for each row.
    """
    return read_table(source, COLUMNS, _fault)


def _fault(row: Entry) -> Fault:
    counts = [row[key] for key in ("nl", "nw") if row[key] is not None]
    if len(counts) == 1 or any(count % 1 for count in counts):
        raise InputError("give whole numbers of cells both along and down, or neither.")
    strike, dip, length, width = (row[key] for key in ("strike", "dip", "length", "width"))
    cells = (int(counts[0]), int(counts[1])) if counts else None
    corner = Point(row["lat"], row["lon"], row["depth"])
    return Fault(corner, strike, dip, length, width, (row["along"], row["down"]), cells, row["delay"] or 0.0)


def fault_rows(faults: Sequence[Fault]) -> list[list[float | None]]:
    return [
        [
            f.corner.lat,
            f.corner.lon,
            f.corner.depth,
            f.strike,
            f.dip,
            f.length,
            f.width,
            *f.start,
            *(f.cells or (None, None)),
            f.delay,
        ]
        for f in faults
    ]
