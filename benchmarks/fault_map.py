"""A map of median peaks against simulating at each of its sites."""

import numpy as np

import gmcore as gm
from benchmarks._tools import Result, process, seconds
from gmcore.examples.faults import CASES
from gmcore.signal.sets import peak_spreads

MAP = """import gmcore as gm
from gmcore.examples.faults import CASES
case = next(iter(CASES.values()))
gm.emp.peak_map(gm.emp.Rupture(case.faults, case.moment), cells=60)"""


def run():
    case = next(iter(CASES.values()))
    rupture = gm.emp.Rupture(case.faults, case.moment)
    peaks = gm.emp.peak_map(rupture)
    sites = [gm.Point(peaks.lats[k], peaks.lons[k]) for k in np.arange(5, 60, 12)]
    mapped, simulated = seconds(
        lambda: gm.emp.peak_map(rupture),
        lambda: [peak_spreads(rupture.at(site).simulate(10)) for site in sites],
        repeat=3,
    )
    every = simulated / len(sites) * 3600
    yield Result(
        "Tokachi-oki, 60 × 60 sites: ten simulations at each / map",
        every / mapped,
        200,
        detail=f"{every:.3g} s / {mapped:.3g} s",
    )
    yield Result("Tokachi-oki, 60 × 60 sites: peak memory in MB", process("-c", MAP)[1], at_most=500)
