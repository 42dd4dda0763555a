"""Processing and measuring records."""

from gmcore.signal.drift import remove_drift
from gmcore.signal.evolutionary import EvolutionarySpectrum, evolutionary_spectrum
from gmcore.signal.filters import bandpass, correct_baseline, delay, integrate, resample, trim
from gmcore.signal.fourier import FourierSpectrum, fourier_spectrum
from gmcore.signal.intensity import intensity_from_pgv, jma_class, jma_intensity, jma_reported
from gmcore.signal.long_period import long_period_class, long_period_velocity
from gmcore.signal.response import ResponseSpectrum, response_spectrum
from gmcore.signal.rotated import rotd
from gmcore.signal.scalars import Measures, husid, measures
from gmcore.signal.surface_waves import Separation, separate_surface_waves

__all__ = [
    "EvolutionarySpectrum",
    "FourierSpectrum",
    "Measures",
    "ResponseSpectrum",
    "Separation",
    "bandpass",
    "correct_baseline",
    "delay",
    "evolutionary_spectrum",
    "fourier_spectrum",
    "husid",
    "integrate",
    "intensity_from_pgv",
    "jma_class",
    "jma_intensity",
    "jma_reported",
    "long_period_class",
    "long_period_velocity",
    "measures",
    "remove_drift",
    "resample",
    "response_spectrum",
    "rotd",
    "separate_surface_waves",
    "trim",
]


def __dir__() -> list[str]:
    return __all__
