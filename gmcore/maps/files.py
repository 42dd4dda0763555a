"""A map for other programs: its mesh as a table, and its contours as GeoJSON."""

import json

import numpy as np
import pandas as pd
from contourpy import contour_generator

from gmcore.errors import InputError
from gmcore.geo import near_longitude
from gmcore.io.output import marked
from gmcore.language import message
from gmcore.maps.layer import Layer, Mapped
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
        far from all of them. A `Shaking`'s map also gives each cell's standard deviation and Vs30.
    """
    layer = _layer(shaking)
    lons, lats = np.meshgrid(near_longitude(layer.lons, 0), layer.lats)
    columns = {
        message("Latitude (°)"): lats,
        message("Longitude (°)"): lons,
        layer.title: layer.values,
        **layer.further(),
    }
    table = table_of({name: values.ravel() for name, values in columns.items()})
    return marked(table, layer.cautions)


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
    turns = np.rint(layer.lons / 360)  # changes at the date line
    tracers = []
    for turn in np.unique(turns):
        side = turns == turn
        if side.sum() > 1:
            lons = near_longitude(layer.lons[side], 0)
            tracers.append(contour_generator(lons, layer.lats, layer.values[:, side]))
    features = []
    for level in levels:
        lines = [np.asarray(line).round(5).tolist() for tracer in tracers for line in tracer.lines(level)]
        if lines:
            facts = {"level": float(f"{level:.6g}"), "quantity": layer.title, "ground": layer.ground}
            geometry = {"type": "MultiLineString", "coordinates": lines}
            features.append({"type": "Feature", "properties": facts, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "cautions": layer.cautions, "features": features})
