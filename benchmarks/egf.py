"""The paper's fit against SciPy's least squares, with numerical derivatives, on a direct sum over cells."""

from dataclasses import astuple

import numpy as np
from scipy.optimize import least_squares

import gmcore as gm
from benchmarks._tools import ratio
from gmcore.examples.egf import START, TRUTH, egf_setup, observed


def run():
    case, seen = egf_setup(large=True), observed(egf_setup(large=True))
    frequencies, small, large = np.fft.rfftfreq(4096, 0.01), np.fft.rfft(case.small.acc), np.fft.rfft(seen.acc)

    def residuals(values):
        source = gm.egf.Source(*values)
        cells = case.terms[0] @ np.exp(-2j * np.pi * np.outer(case.delays(source), frequencies))
        return (cells * gm.egf.slip_filter(frequencies, case.n, source) * small - large).view(float)

    def baseline():
        return least_squares(residuals, astuple(START), bounds=(0.1, 10))

    np.testing.assert_allclose(baseline().x, astuple(TRUTH), rtol=0.001)
    for method in ("damped", "staged"):
        yield ratio(
            f"EGF fit, {method}: least_squares / gmcore",
            baseline,
            lambda method=method: gm.egf.fit(case, seen, START, method=method),
            at_least=3,
        )
