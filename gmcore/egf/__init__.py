"""Empirical Green's functions: a large earthquake from a small one's record, and its source from a fit."""

from gmcore.egf.fitting import Fit, Step, fit
from gmcore.egf.synthesis import Setup, Source, slip_filter, synthesize, synthesize_all

__all__ = ["Fit", "Setup", "Source", "Step", "fit", "slip_filter", "synthesize", "synthesize_all"]


def __dir__() -> list[str]:
    return __all__
