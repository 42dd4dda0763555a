"""Reading a source model, and a site's ground."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from gmcore.cautions import in_doubt, note, ranked, warn
from gmcore.errors import InputError, located, number, one_of
from gmcore.geo import Point
from gmcore.hazard import gem, jshis, table
from gmcore.hazard.jshis_files import Name
from gmcore.hazard.sources import Sources
from gmcore.io.geojson import is_geojson
from gmcore.io.jshis_ground import beside_the_ground, vs30_of
from gmcore.io.mesh_codes import QUARTER_DIGITS, codes_at
from gmcore.io.sources import File, Readable, as_file, walk
from gmcore.language import message
from gmcore.public import public

if TYPE_CHECKING:
    import pandas as pd


@public
def read_sources(source: "Readable | Sequence[Readable] | pd.DataFrame", case: str = "average") -> Sources:
    """Read a source model. Each caution but the notes is also issued as a warning.

    Args:
        source: J-SHIS's model as a folder, a zip, a tar.gz or a list of files; a table of sources; or GEM's active
            faults as GeoJSON. docs/hazard.md has their layouts.
        case: J-SHIS's "average", that of the published maps, or its "maximum".

    Returns:
        The model.
    """
    one_of("The case", case, jshis.CASES)
    found = _read(source, case)
    warn(found.cautions)
    return found


def _read(source: "Readable | Sequence[Readable] | pd.DataFrame", case: str) -> Sources:
    if hasattr(source, "itertuples"):
        return table.read(source, message("your table"))  # type: ignore[arg-type]
    national: list[File] = []
    others: list[File] = []
    for file in walk(source if isinstance(source, list | tuple) else [source]):  # type: ignore[list-item]
        if not file.chosen and _is_ground(file):  # which is often kept beside it
            continue
        if isinstance(file.content, InputError):
            raise file.content.at(file.name)
        if Name.of(file):
            national.append(file)
        else:
            others.append(replace(file, content=b"") if others else file)  # only a single one is ever read
    if national:
        model = jshis.read(national, case)
        return replace(model, cautions=ranked(model.cautions, _unread(others)))
    if len(others) != 1:
        raise InputError(
            "No source model was found. Give J-SHIS's files, named like P-Y2017-PRM-ATTENUATION_FORMULA.csv, or one "
            "table of sources, or one GeoJSON of faults."
        )
    with located(others[0].name):
        if is_geojson(others[0]):
            return gem.read(others[0])
    return table.read(others[0], others[0].short_name)


def _unread(others: Sequence[File]) -> list[str]:
    """Of the files beside J-SHIS's. One that was chosen, or is named like them, was meant to count."""
    cautions = []
    for level, is_meant in ((in_doubt, True), (note, False)):
        if names := [each.short_name for each in others if (each.chosen or "PRM" in each.short_name) == is_meant]:
            text = message("Not read, since they are not J-SHIS's CSV files: {listed}.", listed=jshis.listed(names))
            cautions.append(level("beside-the-model", text))
    return cautions


@public
def mesh_vs30(source: Readable, site: Point) -> float:
    """Look up a site's Vs30 in J-SHIS's ground. A site on water, or outside the files, is refused.

    Args:
        source: A table of the 250 m mesh, such as Z-V4-JAPAN-AMP-VS400_M250.csv, or a folder or archive of them.
        site: The place.

    Returns:
        The AVS30 of its own cell, in m/s.
    """
    file = as_file(source)
    return vs30_among(vs30_of(file, [cell_of(site)]), site, file.short_name)


def cell_of(site: Point) -> int:
    """The code of its cell of 250 m; 0 outside Japan."""
    is_on_the_mesh = 20 <= site.lat < 46 and 122 <= site.lon < 154
    return int(codes_at(np.array(site.lat), np.array(site.lon), QUARTER_DIGITS)) if is_on_the_mesh else 0


def vs30_among(cells: Mapping[int, float], site: Point, name: str) -> float:
    """A site's among the cells that were found in a file of that name, or a refusal."""
    code, where = cell_of(site), message("The site at {lat:g}°N, {lon:g}°E", lat=site.lat, lon=site.lon)
    if code not in cells:
        raise InputError(
            "{where} is in no cell of {name}: it is at sea, or outside that file. Give its Vs30.",
            where=where,
            name=name,
        )
    if cells[code] == 0:
        raise InputError("{where} is on water, in the cell {code}. Give its Vs30.", where=where, code=code)
    return number("Vs30", cells[code], 30, 5000)


def sorted_out(files: Sequence[File]) -> tuple[list[File], list[File]]:
    """Those that hold a source model, and those that hold the ground. An archive may hold both."""
    models, grounds = [], []
    for file in files:
        beside = beside_the_ground(file)
        if beside is None and _is_ground(file):
            vs30_of(file, [])  # which refuses it
        if beside is not None:
            grounds.append(file)
        if beside is None or any(Name.of(File(name, b"")) for name in beside):
            models.append(file)
    return models, grounds


def _is_ground(file: File) -> bool:
    """Whether its name is that of J-SHIS's ground."""
    return file.short_name.upper().startswith("Z-V")
