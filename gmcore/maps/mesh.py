"""A map's mesh: its limits, and the fall of shaking over it, in pieces that stay in the processor's cache."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from gmcore.errors import Array, InputError, one_of, whole
from gmcore.geo import EARTH_RADIUS, Region
from gmcore.io.mesh_codes import KM_DIGITS, QUARTER_DIGITS, per_degree
from gmcore.public import public

MESHES = {"1km": KM_DIGITS, "250m": QUARTER_DIGITS}
MAX_CELLS = 4_000_000
MAX_WORK = 2_000_000_000  # cells × epicentres or stations
_CELLS_AT_ONCE = 1 << 15


def mesh_size(cells: int | tuple[int, int], count: int, things: str) -> tuple[int, int]:
    """The numbers of rows and columns, refused if the work for so many `things` is past the limit."""
    rows, columns = (whole("The number of cells", n, 2, MAX_CELLS) for n in np.broadcast_to(cells, 2))
    if rows * columns > MAX_CELLS:
        raise InputError(
            "A mesh of {rows:,} × {columns:,} cells is past the limit of {most:,} cells.",
            rows=rows,
            columns=columns,
            most=MAX_CELLS,
        )
    if rows * columns * count > MAX_WORK:
        raise InputError(
            "A mesh of {rows:,} × {columns:,} cells with {count:,} {things} is past the limit of {max_cells:,} cells "
            "and {max_work:,} cells × {things}.",
            rows=rows,
            columns=columns,
            count=count,
            things=things,
            max_cells=MAX_CELLS,
            max_work=MAX_WORK,
        )
    return rows, columns


@public
def standard_mesh(region: Region, size: str = "1km") -> tuple[Region, tuple[int, int]]:
    """The cells of Japan's standard mesh that cover a box, for `map(*standard_mesh(region, "250m"))`.

    Args:
        region: The box, within 20 to 46°N and 122 to 154°E.
        size: "1km" or "250m".

    Returns:
        The box, widened to whole cells, and its numbers of rows and columns. Such a map's exports have mesh codes.
    """
    up, across = per_degree(MESHES[one_of("The mesh", size, MESHES)])
    if not (region.south >= 20 and region.north <= 46 and region.west >= 122 and region.east <= 154):
        raise InputError("The standard mesh is for Japan: 20 to 46°N, and 122 to 154°E.")
    south, west = math.floor(region.south * up + 1e-6), math.floor(region.west * across + 1e-6)
    north, east = (
        max(math.ceil(region.north * up - 1e-6), south + 2),
        max(math.ceil(region.east * across - 1e-6), west + 2),
    )
    return Region(south / up, north / up, west / across, east / across), (north - south, east - west)


def digits_of(region: Region, shape: tuple[int, ...]) -> int | None:
    """Those of the cells' codes, if they are a standard mesh's."""
    for size, digits in MESHES.items():
        with suppress(InputError):
            if standard_mesh(region, size) == (region, shape):
                return digits
    return None


def pieces(count: int, cells_each: int) -> Iterator[slice]:
    """Slices that go through `count` things of `cells_each` cells, a few at a time."""
    step = max(1, _CELLS_AT_ONCE // cells_each)
    for first in range(0, count, step):
        yield slice(first, first + step)


def distance_terms(
    from_lats: Array, from_lons: Array, lats: Array, lons: Array, plateau: float, k: float
) -> Iterator[Array]:
    """(Δ + 30)^−k on a mesh from each epicentre, Δ being at least `plateau` km.

    The haversine splits into a row's and a column's part. The rest is done in place, in single precision.
    """
    phi, from_phi = np.radians(lats), np.radians(from_lats)[:, None]
    along = (np.sin((phi - from_phi) / 2) ** 2).astype(np.float32)
    shrink = (np.cos(phi) * np.cos(from_phi)).astype(np.float32)
    across = (np.sin(np.radians(lons - from_lons[:, None]) / 2) ** 2).astype(np.float32)
    least = np.float32(np.sin(plateau / (2 * EARTH_RADIUS)) ** 2)
    diameter = np.float32(2 * EARTH_RADIUS)
    for some in pieces(from_lats.size, lats.size * lons.size):
        work = shrink[some, :, None] * across[some, None]
        work += along[some, :, None]  # the haversine
        work.clip(least, 1, out=work)
        np.sqrt(work, out=work)
        np.arcsin(work, out=work)
        work *= diameter  # Δ
        work += 30
        np.log(work, out=work)
        work *= -k
        yield from np.exp(work, out=work)


def widened(region: Region, cells: int, shape: float) -> tuple[Region, tuple[int, int]]:
    """A box of cells × cells with columns added on both sides, until it is about `shape` times as wide as high."""
    width = region.east - region.west
    wanted = shape * (region.north - region.south) / max(float(np.cos(np.radians(region.centre.lat))), 0.01)
    added = max(int((min(wanted, 360, 2 * width) / width - 1) * cells / 2), 0)
    more = added * width / cells
    return Region(region.south, region.north, region.west - more, region.east + more), (cells, cells + 2 * added)
