"""Simulated motions on the engineering bedrock."""

from gmcore.emp.coefficients import PAPER, Coefficients, Pulses
from gmcore.emp.fitting import fit_record
from gmcore.emp.spectrum import PointSource, Spectrum, point_source

__all__ = ["PAPER", "Coefficients", "PointSource", "Pulses", "Spectrum", "fit_record", "point_source"]
