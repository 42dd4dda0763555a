"""A map for other programs: its mesh as a table, and its contours as GeoJSON."""

import json

import numpy as np
import pandas as pd
from contourpy import contour_generator

from gmcore.attenuation.shaking import FieldMap
from gmcore.attenuation.zoning import ShakingMap
from gmcore.errors import Array
from gmcore.geo import near_longitude
from gmcore.io.output import marked
from gmcore.signal.intensity import CLASS_LIMITS


def map_table(shaking: ShakingMap | FieldMap) -> pd.DataFrame:
    """A map's mesh as a table.

    Args:
        shaking: The map, from `Zoning.map` or `Shaking.map`.

    Returns:
        A row for each cell, with its latitude, longitude and value. Where borings were used, `Sn` is empty in the cells
        far from all of them. A `Shaking`'s map also gives each cell's standard deviation and Vs30.
    """
    lons, lats = np.meshgrid(near_longitude(shaking.lons, 0), shaking.lats)
    columns = {"Latitude (°)": lats, "Longitude (°)": lons, shaking.title: shaking.values}
    if isinstance(shaking, FieldMap):
        scatter = "Standard deviation" if shaking.cells.shaking.measure == "intensity" else "Standard deviation (ln)"
        columns |= {scatter: shaking.cells.sigma, "Vs30 (m/s)": shaking.cells.vs30}
    elif shaking.softness is not None:
        columns |= {"Sn": shaking.softness, "Far from any boring": np.isnan(shaking.softness)}
    table = pd.DataFrame({name: values.ravel() for name, values in columns.items()})
    return marked(table, shaking.cautions)


def is_intensity(shaking: ShakingMap | FieldMap) -> bool:
    """Whether a map is of intensity, whose contours are the limits of JMA's classes."""
    if isinstance(shaking, FieldMap):
        return shaking.cells.shaking.measure == "intensity"
    return shaking.zoning.quantity == "Intensity" and shaking.zoning.combine != "exceedance"


def contour_levels(values: Array) -> tuple[float, float, float]:
    """The first level, the last, and the round step between them: about ten within the values' range."""
    low, high = float(values.min()), float(values.max())
    rough = max(high - low, 0.01 * abs(high), 1e-9) / 12
    power = 10.0 ** np.floor(np.log10(rough))
    step = float(min(lead * power for lead in (1, 2, 2.5, 5, 10) if lead * power >= rough))
    first = float(np.ceil(low / step) * step)
    return first, max(float(np.floor(high / step) * step), first + step), step


def map_geojson(shaking: ShakingMap | FieldMap) -> str:
    """A map's contour lines as GeoJSON, cut at the date line.

    Args:
        shaking: The map, from `Zoning.map` or `Shaking.map`.

    Returns:
        The text of a FeatureCollection, with one feature for each level, in the map's unit.
    """
    first, last, step = contour_levels(shaking.values)
    levels = (
        np.array(CLASS_LIMITS)
        if isinstance(shaking, FieldMap) and is_intensity(shaking)
        else np.arange(first, last + step / 2, step)
    )
    ground = shaking.zoning.ground if isinstance(shaking, ShakingMap) else "surface"
    turns = np.rint(shaking.lons / 360)  # changes at the date line
    tracers = []
    for turn in np.unique(turns):
        side = turns == turn
        if side.sum() > 1:
            lons = near_longitude(shaking.lons[side], 0)
            tracers.append(contour_generator(lons, shaking.lats, shaking.values[:, side]))
    features = []
    for level in levels:
        lines = [np.asarray(line).round(5).tolist() for tracer in tracers for line in tracer.lines(level)]
        if lines:
            facts = {"level": float(f"{level:.6g}"), "quantity": shaking.title, "ground": ground}
            geometry = {"type": "MultiLineString", "coordinates": lines}
            features.append({"type": "Feature", "properties": facts, "geometry": geometry})
    return json.dumps({"type": "FeatureCollection", "cautions": shaking.cautions, "features": features})
