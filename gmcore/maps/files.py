"""A map for other programs: its mesh as a table or as polygons, and its contours as GeoJSON."""

import json
from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np
import pandas as pd
from contourpy import contour_generator

from gmcore.errors import Array, InputError
from gmcore.geo import near_longitude
from gmcore.io.mesh_codes import codes_at
from gmcore.io.output import marked
from gmcore.language import message
from gmcore.maps.layer import Layer, Mapped
from gmcore.maps.mesh import digits_of
from gmcore.public import public
from gmcore.signal.intensity import CLASS_LIMITS
from gmcore.tables import table_of


def _layer(shaking: Mapped) -> Layer:
    if not hasattr(shaking, "layer"):
        raise InputError(
            "Give a map, as Shaking.map() or Zoning.map() makes one, not {kind}.", kind=type(shaking).__name__
        )
    return shaking.layer


@public
def map_table(shaking: Mapped) -> pd.DataFrame:
    """A map's mesh as a table.

    Args:
        shaking: The map, from `Zoning.map`, `Shaking.map` or `gm.emp.peak_map`.

    Returns:
        A row for each cell, with its latitude, longitude and value. Where borings were used, `Sn` is empty in the cells
        far from all of them. A `Shaking`'s map also gives each cell's standard deviation and Vs30. On a
        `standard_mesh`, each has its `Mesh code`, and its polygon as `WKT`.
    """
    layer = _layer(shaking)
    lons, lats = np.meshgrid(near_longitude(layer.lons, 0), layer.lats)
    columns = {
        message("Latitude (°)"): lats,
        message("Longitude (°)"): lons,
        layer.title: layer.values,
        **layer.further(),
    }
    if digits := digits_of(layer.region, layer.values.shape):
        columns[message("Mesh code")] = codes_at(lats, lons, digits).astype(str)
        columns["WKT"] = np.array([f"POLYGON (({ring}))" for ring in _rings(layer, "{} {}")], dtype=object)
    table = table_of({name: values.ravel() for name, values in columns.items()})
    return marked(table, layer.cautions)


def _rings(layer: Layer, corner: str) -> Iterator[str]:
    """Each cell's corners anticlockwise, row after row, each written as `corner` has its longitude and latitude."""
    region, (rows, columns) = layer.region, layer.values.shape
    lats = [f"{each:.7f}" for each in np.linspace(region.south, region.north, rows + 1)]
    lons = [f"{each:.7f}" for each in np.linspace(region.west, region.east, columns + 1)]
    ring = ",".join([corner] * 5)
    for (south, north), (west, east) in product(pairwise(lats), pairwise(lons)):
        yield ring.format(west, south, east, south, east, north, west, north, west, south)


@public
def mesh_geojson(shaking: Mapped) -> str:
    """A map on Japan's standard mesh as GeoJSON polygons.

    Args:
        shaking: A map that was made on a `standard_mesh`.

    Returns:
        The text of a FeatureCollection. Each cell has its `mesh_code` as text, and the values of `map_table`.
    """
    layer = _layer(shaking)
    if not (digits := digits_of(layer.region, layer.values.shape)):
        raise InputError("The map is not on Japan's standard mesh. Choose that of 1 km or of 250 m.")
    codes = codes_at(*np.meshgrid(layer.lats, layer.lons, indexing="ij"), digits).astype(str)
    columns = {"mesh_code": codes, layer.title: layer.values, **layer.further()}
    table = pd.DataFrame({str(name): values.ravel() for name, values in columns.items()})
    facts = table.to_json(orient="records", lines=True, double_precision=4).splitlines()
    cells = ",\n".join(
        f'{{"type":"Feature","properties":{own},"geometry":{{"type":"Polygon","coordinates":[[{ring}]]}}}}'
        for own, ring in zip(facts, _rings(layer, "[{},{}]"), strict=True)
    )
    return f'{{"type":"FeatureCollection","cautions":{json.dumps(layer.cautions)},"features":[\n{cells}]}}'


def _cut(line: Array) -> Iterator[list[list[float]]]:
    """A line in pieces that each keep to one side of the date line. Each two share a point on it."""
    turns = np.floor((line[:, 0] + 180) / 360)
    begin, first = 0, np.empty((0, 2))
    for end in [*np.flatnonzero(np.diff(turns)) + 1, len(line)]:
        last = np.empty((0, 2))
        if end < len(line):
            (x0, y0), (x1, y1), edge = line[end - 1], line[end], 360 * turns[end - 1 : end + 1].max() - 180
            last = np.array([[edge, y0 + (y1 - y0) * (edge - x0) / (x1 - x0)]])
        yield (np.vstack([first, line[begin:end], last]) - [360 * turns[begin], 0]).round(5).tolist()
        begin, first = end, last


@public
def map_geojson(shaking: Mapped) -> str:
    """A map's contour lines as GeoJSON, cut at the date line.

    Args:
        shaking: The map, from `Zoning.map`, `Shaking.map` or `gm.emp.peak_map`.

    Returns:
        The text of a FeatureCollection, with one feature for each level, in the map's unit.
    """
    layer = _layer(shaking)
    first, last, step = layer.round_levels
    levels = np.array(CLASS_LIMITS) if layer.scale.by_class else np.arange(first, last + step / 2, step)
    tracer, features = contour_generator(layer.lons, layer.lats, layer.values), []
    for level in levels:
        lines = [piece for line in tracer.lines(level) for piece in _cut(np.asarray(line))]
        if lines:
            facts = {"level": float(f"{level:.6g}"), "quantity": layer.title, "ground": layer.ground}
            geometry = {"type": "MultiLineString", "coordinates": lines}
            features.append({"type": "Feature", "properties": facts, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "cautions": layer.cautions, "features": features})
