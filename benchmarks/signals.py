"""Response spectra against their peers, and the cost of a set of EMP-IB motions."""

from functools import partial

import eqsig
import gmspy
import numpy as np
import pyrotd
import pystrata
from PySeismoSoil.helper_site_response import response_spectra

import gmcore as gm
from benchmarks._tools import motion, ratio

PERIODS = np.geomspace(0.02, 10, 100)
pyrotd.processes = 1  # its pool of processes only slows it at these sizes


def peers(record):
    """Each peer's way to the pseudo-acceleration at PERIODS."""
    dt, acc, table = record.dt, record.acc.copy(), np.column_stack([record.times, record.acc])
    return {
        "pyrotd": lambda: pyrotd.calc_spec_accels(dt, acc, 1 / PERIODS).spec_accel,
        "eqsig": lambda: eqsig.sdof.pseudo_response_spectra(acc, dt, PERIODS, 0.05)[2],
        "pystrata": lambda: pystrata.motion.TimeSeriesMotion("", "", dt, acc).calc_osc_accels(1 / PERIODS),
        "PySeismoSoil": lambda: response_spectra(table, PERIODS[0], PERIODS[-1], PERIODS.size)[2],
        "gmspy": lambda: gmspy.elas_resp_spec(dt, acc, PERIODS)[:, 0],
    }


def run():
    white = gm.Record(np.random.default_rng(0).normal(size=8192), 0.01)
    middle = (PERIODS > 0.3) & (PERIODS < 1)
    for name, record in (("8,192 samples", motion(8192)), ("30,000 samples", motion(30_000)), ("white noise", white)):
        ours = partial(gm.signal.response_spectrum, record, PERIODS)
        for peer, theirs in peers(record).items():
            np.testing.assert_allclose(theirs()[middle], ours().psa[middle], rtol=0.03)
            target = 3 if peer == "pyrotd" else 1
            yield ratio(f"100-period spectrum, {name}: {peer} / gmcore", theirs, ours, 15, at_least=target)

    first, second = motion(8192), motion(8192, 1)
    theirs = partial(pyrotd.calc_rotated_spec_accels, 0.01, first.acc, second.acc, 1 / PERIODS, percentiles=[50])
    yield ratio("RotD50: pyrotd / gmcore", theirs, lambda: gm.signal.rotd(first, second, PERIODS), at_least=3)
    hundred, one = (lambda count=count: gm.emp.point_source(7, 50).simulate(count) for count in (100, 1))
    yield ratio("EMP-IB: 100 motions / one", hundred, one, at_most=10)
