"""Japan's standard meshes (JIS X 0410). A first mesh is 40′ high and 1° wide, and holds 80 × 80 cells of 1 km."""

import re

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.geo import from_tokyo_datum

KM_DIGITS, QUARTER_DIGITS = 8, 10  # in the code of a cell of 1 km, and of 250 m


def per_degree(digits: int) -> tuple[int, int]:
    """How many cells with such a code make a degree of latitude, and one of longitude."""
    return 120 << (digits - KM_DIGITS), 80 << (digits - KM_DIGITS)


def codes_at(lats: Array, lons: Array, digits: int) -> Array:
    """The codes of the cells that hold some places, as whole numbers."""
    halvings = digits - KM_DIGITS
    up, across = per_degree(digits)
    y, x = (np.floor(each + 1e-7).astype(np.int64) for each in (lats * up, (lons - 100) * across))
    north, east = y >> halvings, x >> halvings
    codes = (
        north // 80 * 10**6
        + east // 80 * 10**4
        + north // 10 % 8 * 1000
        + east // 10 % 8 * 100
        + north % 10 * 10
        + east % 10
    )
    for bit in reversed(range(halvings)):
        codes = 10 * codes + 1 + 2 * (y >> bit & 1) + (x >> bit & 1)
    return np.asarray(codes)


def centres(codes: Array, digits: int) -> tuple[Array, Array]:
    """The latitudes and longitudes of the cells' middles."""
    halvings = digits - KM_DIGITS
    km = codes // 10**halvings
    y = km // 10**6 * 80 + km // 1000 % 10 * 10 + km // 10 % 10
    x = km // 10**4 % 100 * 80 + km // 100 % 10 * 10 + km % 10
    is_sound = (km // 1000 % 10 < 8) & (km // 100 % 10 < 8) & (km >= 10**7) & (km < 10**8)
    for place in reversed(range(halvings)):
        quarter = codes // 10**place % 10 - 1
        y, x, is_sound = 2 * y + (quarter >> 1), 2 * x + (quarter & 1), is_sound & (quarter >= 0) & (quarter < 4)
    if not is_sound.all():
        raise InputError("{code!r} is no standard mesh code of 8 to 11 digits.", code=str(codes[~is_sound][0]))
    up, across = per_degree(digits)
    return (y + 0.5) / up, 100 + (x + 0.5) / across


def centre(code: str) -> tuple[float, float]:
    """Of one cell, from 1 km (8 digits) down to 125 m (11). An N at the end marks the Tokyo datum."""
    digits = code.upper().removesuffix("N")
    if not re.fullmatch(r"[0-9]{8,11}", digits):
        raise InputError("{code!r} is no standard mesh code of 8 to 11 digits.", code=code[:20])
    lat, lon = (each.item() for each in centres(np.array([int(digits)]), len(digits)))
    return (lat, lon) if digits == code else from_tokyo_datum(lat, lon)
