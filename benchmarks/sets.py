"""A network's cost against its number of stations, and the moving window's against its length."""

from dataclasses import replace

import gmcore as gm
from benchmarks._tools import motion, ratio
from gmcore.examples.network import sensors


def stations(count):
    """Copies of one synthetic station's 30 earthquakes, spread along a line."""
    first = [record for sensor in list(sensors())[::6] for record in sensor]
    return [replace(r, station=gm.Station(f"S{k}", 36.5 + k / 100, 140.7)) for k in range(count) for r in first]


def run():
    few, many = stations(4), stations(40)
    name = "Network, as many records: 780 pairs in one / 60 pairs in ten"
    one, ten = lambda: gm.ratios.network(many), lambda: [gm.ratios.network(few) for _ in range(10)]
    yield ratio(name, one, ten, repeat=3, at_most=1.2)
    three = gm.Triaxial(*(motion(30_000, seed) for seed in range(3)))
    long, short = (lambda length=length: gm.axes.moving_axes(three, length) for length in (50, 1))
    yield ratio("Moving axes, window of 50 s / of 1 s", long, short, at_most=1.2)
