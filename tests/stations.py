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


POSITIONS = "Station,Latitude,Longitude,Sensor depth (m)\nFKSH11,37.2006,140.3386,115\nKMMH14,32.6345,130.7521,110\n"
# From the USGS catalogue. The two shocks at FKSH11 whose match is doubtful are left out.
EVENTS = """Time (UTC),Latitude,Longitude,Depth (km),Magnitude
2004-01-23 09:01:31,37.264,140.993,64,5.3
2008-05-07 16:45:18,36.164,141.526,27,6.9
2010-06-13 03:32:57,37.372,141.625,27,5.9
2011-03-19 09:56:47,36.796,140.268,6,5.7
2011-04-11 08:16:12,37.001,140.401,11,6.6
2021-02-13 14:07:49,37.727,141.775,44,7.1
"""

# Hypocentre and magnitude; for the two large ones, a rough fault: strike, dip, length, width and the start's shares.
KUMAMOTO_SMALL = {
    "1604142222": (gm.Point(32.665, 130.687, 10), 4.8),
    "1604142329": (gm.Point(32.757, 130.812, 10), 4.5),
    "1604161102": (gm.Point(32.732, 130.683, 6), 4.8),
}
KUMAMOTO_LARGE = {
    "1604142126": (gm.Point(32.742, 130.809, 11), 6.2, (212, 89, 14, 12, (0.5, 0.65))),
    "1604160125": (gm.Point(32.755, 130.763, 12), 7.0, (226, 72, 42, 18, (0.8, 0.65))),
}


def kumamoto_fit(folder, large, small):
    """τ, κ and a scale from both horizontals of KMMH14's borehole, by amplitude from 0.3 to 10 Hz."""
    lesser, greater = ([deep for _, deep in earthquakes(folder, "KMMH14")[name]] for name in (small, large))
    (hypocentre, size), (start, magnitude, shape) = KUMAMOTO_SMALL[small], KUMAMOTO_LARGE[large]
    setup = gm.egf.Setup(
        lesser,
        hypocentre,
        gm.Fault.around(start, *shape),
        gm.Point(32.6345, 130.7521),
        10 ** (1.5 * (magnitude - size)),
    )
    return gm.egf.fit(
        setup, greater, gm.egf.Source(0.6, 1, 3.5, 2.5), misfit="amplitude", free=["rise_time", "kappa"], scale=True
    )
