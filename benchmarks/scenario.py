"""Twenty motions through twenty layers, with their spectra, against pystrata and pyrotd."""

import numpy as np
import pyrotd

import gmcore as gm
from benchmarks._peers import METHOD, column, pystrata_surface
from benchmarks._tools import ratio
from gmcore.signal.sets import PERIODS
from gmcore.site import outcrop, propagate

pyrotd.processes = 1


def run():
    motions, profile = gm.emp.point_source(7.2, 30).simulate(20), column(20)

    def theirs():
        both = [(motion.acc, pystrata_surface(motion, profile)) for motion in motions]
        return [[pyrotd.calc_spec_accels(0.01, acc, 1 / PERIODS).spec_accel for acc in pair] for pair in both]

    def ours():
        both = [(motion, propagate(motion, profile, outcrop(), outcrop(0), METHOD).motion) for motion in motions]
        return [[gm.signal.response_spectrum(record, PERIODS).psa for record in pair] for pair in both]

    middle = (PERIODS > 0.1) & (PERIODS < 2)
    np.testing.assert_allclose(*(np.median(each(), axis=0)[:, middle] for each in (ours, theirs)), rtol=0.04)
    yield ratio("20 motions, 20 layers, spectra: pystrata and pyrotd / gmcore", theirs, ours, 3, at_least=8)
    scenario = gm.scenario.Scenario(gm.scenario.Recorded(tuple(motions)), profile, METHOD)
    yield ratio("The same / the whole scenario, which adds PGV and SI", theirs, lambda: gm.scenario.run(scenario), 3)
