"""Twenty motions through twenty layers, with their spectra, against pystrata and pyrotd."""

import numpy as np
import pyrotd

import gmcore as gm
from benchmarks._peers import METHOD, column, pystrata_surface
from benchmarks._tools import ratio
from gmcore.signal.sets import PERIODS

pyrotd.processes = 1


def run():
    motions, profile = gm.emp.point_source(7.2, 30).simulate(20), column(20)
    scenario = gm.scenario.Scenario(gm.scenario.Recorded(tuple(motions)), profile, METHOD)

    def theirs():
        both = [(motion.acc, pystrata_surface(motion, profile)) for motion in motions]
        return [[pyrotd.calc_spec_accels(0.01, acc, 1 / PERIODS).spec_accel for acc in pair] for pair in both]

    middle = (PERIODS > 0.1) & (PERIODS < 2)
    np.testing.assert_allclose(
        gm.scenario.run(scenario).spectrum("Surface").median[middle], np.median(theirs(), axis=0)[1, middle], rtol=0.04
    )
    yield ratio(
        "20 motions, 20 layers, spectra: pystrata and pyrotd / gmcore",
        theirs,
        lambda: gm.scenario.run(scenario),
        3,
        at_least=8,
    )
