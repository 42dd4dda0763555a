"""The two KiK-net stations with published profiles, for the tests and for benchmarks/accuracy.py."""

import math
from functools import cache

import gmcore as gm
from gmcore.site import CLAY, Layer, Linear, Profile

# Sensor depth, then each layer's thickness and Vs, as NIED publishes them. The last layer holds the sensor.
STATIONS = {
    "FKSH11": (115, [(1, 110), (33, 250), (22, 1200), (30, 490), (32, 700)]),
    "KMMH14": (110, [(4, 110), (6, 180), (10, 330), (38, 480), (30, 480), (12, 690), (13, 1540)]),
}


def logged_profile(code, soil=CLAY):
    """`soil` below 600 m/s and linear rock above, at the 20 kN/m³ that comes with the profiles."""
    rows = STATIONS[code][1]
    return Profile(
        [Layer(h, vs, 2.04, soil if vs < 600 else Linear(0.02)) for h, vs in [*rows, (math.inf, rows[-1][1])]]
    )


@cache
def earthquakes(folder, code):
    """For each earthquake, by its name, the (surface, borehole) pairs of both horizontals."""
    pairs = {}
    for path in sorted(folder.glob(f"kik-{code.lower()}/*.[NE][SW]2.MSEED")):
        both = gm.read(path, path.with_name(path.name.replace("2.MSEED", "1.MSEED")), unit="g")
        pairs.setdefault(path.name[6:16], []).append(tuple(both))
    return pairs
