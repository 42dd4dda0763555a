"""Site response and deconvolution: vertical shear waves through layers of soil."""

from gmcore.site.calibration import Calibration, calibrate
from gmcore.site.effective_stress import EffectiveStress
from gmcore.site.estimation import profile_from_boring
from gmcore.site.files import read_profile, write_profile
from gmcore.site.iteration import Iteration
from gmcore.site.methods import Elastic, FrequencyDependent, Goto, Method, Nonlinear, Shake
from gmcore.site.misfit import misfit
from gmcore.site.opensees import opensees_script
from gmcore.site.opinions import Opinions, compare_methods
from gmcore.site.profile import Layer, Location, Profile, outcrop, within
from gmcore.site.propagation import Response, propagate, propagate_all
from gmcore.site.soil import CLAY, CLAY_1984, GRAVEL, SAND, SAND_1984, Curves, Darendeli, HardinDrnevich, Linear
from gmcore.site.stresses import with_darendeli, with_strength
from gmcore.site.variation import AmplificationBand, amplification_band, random_profiles

__all__ = [
    "CLAY",
    "CLAY_1984",
    "GRAVEL",
    "SAND",
    "SAND_1984",
    "AmplificationBand",
    "Calibration",
    "Curves",
    "Darendeli",
    "EffectiveStress",
    "Elastic",
    "FrequencyDependent",
    "Goto",
    "HardinDrnevich",
    "Iteration",
    "Layer",
    "Linear",
    "Location",
    "Method",
    "Nonlinear",
    "Opinions",
    "Profile",
    "Response",
    "Shake",
    "amplification_band",
    "calibrate",
    "compare_methods",
    "misfit",
    "opensees_script",
    "outcrop",
    "profile_from_boring",
    "propagate",
    "propagate_all",
    "random_profiles",
    "read_profile",
    "with_darendeli",
    "with_strength",
    "within",
    "write_profile",
]


def __dir__() -> list[str]:
    return __all__
