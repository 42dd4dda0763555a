"""A converged equivalent-linear run against its peers', for the same answer."""

from functools import partial

import numpy as np

from benchmarks._peers import METHOD, column, pystrata_surface, seismosoil_surface
from benchmarks._tools import Result, motion, ratio
from gmcore.site import outcrop, propagate


def run():
    record = motion(8192)
    for count in (20, 60):
        ours = partial(propagate, record, column(count), outcrop(), outcrop(0), METHOD)
        theirs = partial(pystrata_surface, record, column(count))
        assert ours().converged
        difference = np.abs(ours().motion.acc - theirs()[: record.acc.size]).max() / ours().motion.peak
        yield Result(f"Soil, {count} layers: largest difference from pystrata, % of peak", 100 * difference, at_most=1)
        yield ratio(f"Soil, {count} layers: pystrata / gmcore", theirs, ours, 15, at_least=8)
        if count == 20:  # a run takes it half a minute
            other = partial(seismosoil_surface, record, column(count))
            np.testing.assert_allclose(np.abs(other()).max(), ours().motion.peak, rtol=0.1)
            yield ratio(f"Soil, {count} layers: PySeismoSoil / gmcore", other, ours, 1, at_least=1)
