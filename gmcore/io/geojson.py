"""GeoJSON's points and lines, on the world datum."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from gmcore.errors import InputError, located, number
from gmcore.geo import Point, from_tokyo_datum
from gmcore.io.account import Ledger
from gmcore.io.sources import File
from gmcore.io.tables.cells import simplified
from gmcore.io.text import decode
from gmcore.language import message

Built = TypeVar("Built")
_WORLD, _TOKYO = r"CRS:?84|\b(?:4326|4979|4612|6668|4258|4269|4167)\b", r"\b4301\b"


@dataclass(frozen=True)
class Feature:
    """The one of that `index` from 1: its `lines`, its `facts` by their simplified names, and a point's
    `depth` in km.
    """

    index: int
    lines: list[list[Point]]
    facts: dict[str, Any]
    depth: float


def is_geojson(file: File) -> bool:
    return decode(file.read()[:400]).lstrip().startswith("{")


def features(data: bytes, ledger: Ledger, build: Callable[[Feature], Built]) -> list[Built]:
    """What `build` makes of each feature."""
    try:
        content = json.loads(ledger.text(data))
    except (ValueError, RecursionError) as error:
        raise InputError("it is not sound JSON: {error}.", error=error) from None
    given, built = content.get("features", [content]), []
    if not isinstance(given, list) or not given:
        raise InputError("it holds no GeoJSON features.")
    for index, feature in enumerate(given, 1):
        with located(message("feature {index}", index=index)):
            try:
                if feature["geometry"] is None:  # which RFC 7946 allows
                    ledger.pass_over(message("feature {index}, which has no geometry", index=index))
                    continue
                crs = feature["geometry"].get("crs") or feature.get("crs") or content.get("crs")
                found = _feature(index, feature, _is_tokyo(crs, ledger))
            except (TypeError, LookupError, AttributeError):
                raise InputError("it is not a Point, LineString or MultiLineString with coordinates.") from None
            built.append(build(found))
    if not built:
        raise InputError("it holds no GeoJSON features.")
    return built


def _is_tokyo(crs: object, ledger: Ledger) -> bool:
    """A `crs` is older than RFC 7946, which has only the world datum."""
    named = json.dumps(crs)
    if not crs or re.search(_WORLD, named):
        return False
    if not re.search(_TOKYO, named):
        raise InputError("its crs is {crs:.90}, which is not read. Save it in WGS 84, EPSG:4326.", crs=named)
    ledger.units.append(message("Positions on the Tokyo datum, from its crs, and converted"))
    return True


def _feature(index: int, feature: Any, is_tokyo: bool) -> Feature:
    facts = {simplified(key): value for key, value in (feature.get("properties") or {}).items()}
    places, kind = feature["geometry"]["coordinates"], feature["geometry"]["type"]
    lines = {"Point": [[places]], "LineString": [places], "MultiLineString": places}[kind]

    def point(place: Any) -> Point:
        lat, lon = number("Latitude", place[1]), number("Longitude", place[0])
        return Point(*from_tokyo_datum(lat, lon)) if is_tokyo else Point(lat, lon)

    depth = number("The depth", places[2] or 0) if kind == "Point" and len(places) > 2 else 0.0
    return Feature(index, [[point(place) for place in line] for line in lines], facts, depth)
