"""A response spectrum that shares nothing with gmcore's, for the tests and the benchmarks."""

import numpy as np
from scipy import signal


def exact_psa(record, periods, damping=0.05):
    """The exact response to straight lines between the samples, looked at only at the samples, as most programs do."""
    acc, found = np.pad(record.acc, (0, int(np.max(periods) / record.dt))), []
    for omega in 2 * np.pi / np.asarray(periods):
        top, bottom, _ = signal.cont2discrete(([omega**2], [1, 2 * damping * omega, omega**2]), record.dt, "foh")
        found.append(np.abs(signal.lfilter(top[0], bottom, acc)).max())
    return np.array(found)


def fit(record, periods, target):
    """The lowest ratio, the mean ratio and the rms error."""
    ratios = exact_psa(record, periods) / target
    return ratios.min(), ratios.mean(), np.sqrt(np.mean((ratios - 1) ** 2))


def meets(record, periods, target):
    lowest, mean, rms = fit(record, periods, target)
    return lowest >= 0.85 and abs(mean - 1) <= 0.02 and rms <= 0.05
