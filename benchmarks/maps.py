"""The Kyoto map against one power over as many values, and the memory of a very large map."""

import numpy as np

import gmcore as gm
from benchmarks._tools import Result, process, ratio
from gmcore.examples.maps import CASES

LARGE = """import gmcore as gm
from gmcore.examples.maps import CASES
case = CASES["kyoto"]
gm.attenuation.Zoning(case.sources, borings=case.borings).map(case.region, 1000)"""


def run():
    case = CASES["kyoto"]
    values = np.random.default_rng(0).uniform(30, 150, 200 * 200 * 120)
    zoning = gm.attenuation.Zoning(case.sources, borings=case.borings)
    ours, floor = lambda: zoning.map(case.region, 200), lambda: np.power(values, -0.959)
    yield ratio("Kyoto, 200 × 200 cells and 120 epicentres: map / np.power", ours, floor, at_most=4)
    yield Result("Kyoto, 1,000 × 1,000 cells: peak memory in MB", process("-c", LARGE)[1], at_most=1000)
