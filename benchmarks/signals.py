"""Response spectra against their peers, and the cost of a set of EMP-IB motions."""

from functools import partial

import numpy as np
import pyrotd

import gmcore as gm
from benchmarks._tools import motion, ratio

PERIODS = np.geomspace(0.02, 10, 100)
pyrotd.processes = 1  # its pool of processes only slows it at these sizes


def run():
    white = gm.Record(np.random.default_rng(0).normal(size=8192), 0.01)
    for name, record in (("8,192 samples", motion(8192)), ("30,000 samples", motion(30_000)), ("white noise", white)):
        ours = partial(gm.signal.response_spectrum, record, PERIODS)
        theirs = partial(pyrotd.calc_spec_accels, record.dt, record.acc, 1 / PERIODS)
        yield ratio(f"100-period spectrum, {name}: pyrotd / gmcore", theirs, ours, at_least=3)
    first, second = motion(8192), motion(8192, 1)
    theirs = partial(pyrotd.calc_rotated_spec_accels, 0.01, first.acc, second.acc, 1 / PERIODS, percentiles=[50])
    yield ratio("RotD50: pyrotd / gmcore", theirs, lambda: gm.signal.rotd(first, second, PERIODS), at_least=3)
    hundred, one = (lambda count=count: gm.emp.point_source(7, 50).simulate(count) for count in (100, 1))
    yield ratio("EMP-IB: 100 motions / one", hundred, one, at_most=10)
