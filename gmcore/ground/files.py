"""Borings from a table or from Japan's standard XML."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise
from typing import TYPE_CHECKING

from gmcore.errors import InputError, located, number
from gmcore.geo import Point
from gmcore.ground import boring_xml
from gmcore.ground.boring import Boring, check_log
from gmcore.io.sources import File, Source, as_file
from gmcore.io.tables.columns import LATITUDE, LONGITUDE, METRES, PLAIN, STATION, Column
from gmcore.io.tables.reader import Entry, read_table

if TYPE_CHECKING:
    import pandas as pd

DEPTH = Column("bottom", "Down to", ("depth", "bottom depth", "to", "深度", "深さ", "下端深度"), METRES)
BLOWS = Column(
    "n", "Blow count N", ("blows", "blow count", "n value", "spt", "spt n", "n値", "打撃回数"), {**PLAIN, "回": 1}
)
SOIL = Column("soil", "Soil", ("soil type", "material", "土質", "土質名"), required=False)
COLUMNS = (
    DEPTH,
    BLOWS,
    SOIL,
    Column("penetration", "Penetration", ("貫入量",), {"cm": 1, "mm": 0.1, "m": 100}, required=False, needs_unit=True),
    Column("name", "Boring", ("id", "site", "station", "borehole", "ボーリング名", "孔名", "地点"), required=False),
    replace(LATITUDE, required=False),
    replace(LONGITUDE, required=False),
)


def read_borings(source: "Source | pd.DataFrame") -> list[Boring]:
    """Read the boring in a file of Japan's standard XML, or the borings in a table.

    Args:
        source: A path, an open file or a data frame. A table has the columns `Depth (m)`, down to which the row's
            count holds, and `N`. `Soil` and `Penetration (cm)` are optional, and so are `Boring`, `Latitude` and
            `Longitude`, which serve for several borings or for maps.

    Returns:
        The borings, with their blow counts per 30 cm.
    """
    if hasattr(source, "itertuples"):
        return _from_table(read_table(source, COLUMNS), "Boring")
    file = as_file(source)
    name = re.split(r"[/\\]", file.name)[-1]
    with located(file.name):
        data = file.read()
        if boring_xml.recognises(data):
            return [_from_log(boring_xml.parse(data), name)]
    return _from_table(read_table(File(file.name, data), COLUMNS), name)


def _from_log(log: boring_xml.BoringLog, name: str) -> Boring:
    """Each test stands for the ground from halfway to the test above it to halfway to the one below."""
    tested, blows = zip(*log.tests, strict=True)
    check_log([depth + 1e-9 for depth in tested], blows, [f"penetration test {k + 1}" for k in range(len(tested))])
    middles = [depth + 0.15 for depth in tested]
    bottoms = [round((upper + lower) / 2, 3) for upper, lower in pairwise([*middles, middles[-1] + 1])]
    soils = [next((soil for bottom, soil in log.layers if bottom >= depth), None) for depth in middles]
    return Boring(tuple(bottoms), blows, log.name or name, log.position, tuple(soils), tested)


def _from_table(entries: list[Entry], name: str) -> list[Boring]:
    logs: dict[str, list[Entry]] = defaultdict(list)
    for entry in entries:
        name = entry[1]["name"] or name  # a name may stand only in its boring's first row
        logs[name].append(entry)
    return [_boring(name, rows) for name, rows in logs.items()]


def _boring(name: str, entries: list[Entry]) -> Boring:
    blows, position = [], None
    for place, row in entries:
        with located(place):
            if row["penetration"] is not None and row["penetration"] <= 0:
                raise InputError("the penetration must be greater than 0.")
            blows.append(row["n"] * 30 / (row["penetration"] or 30))
            if (row["lat"] is None) != (row["lon"] is None):
                raise InputError("it has only one of latitude and longitude.")
            here = None if row["lat"] is None else Point(row["lat"], row["lon"])
            if here and position and here != position:
                raise InputError(f"{name} already has another position. Name each boring in a column headed Boring.")
            position = position or here
    bottoms = tuple(row["bottom"] for _, row in entries)
    check_log(bottoms, blows, [place for place, _ in entries])
    return Boring(bottoms, tuple(blows), name, position, tuple(row["soil"] for _, row in entries))


def read_softness(source: Source) -> dict[str, float]:
    """Sn by station code, from a table with the columns `Station` and `Sn`."""
    softness = {}
    for place, row in read_table(source, (STATION, Column("sn", "Sn", ("softness", "softness index"), PLAIN))):
        with located(place):
            softness[row["station"]] = number("Sn", row["sn"], -1, 1.01)
    return softness
