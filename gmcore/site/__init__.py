"""Site response and deconvolution: vertical shear waves through layers of soil."""

from gmcore.site.calibration import Calibration, calibrate
from gmcore.site.estimation import profile_from_boring
from gmcore.site.files import read_profile, write_profile
from gmcore.site.iteration import Iteration
from gmcore.site.methods import Elastic, FrequencyDependent, Goto, Method, Shake
from gmcore.site.misfit import misfit
from gmcore.site.profile import Layer, Location, Profile, outcrop, within
from gmcore.site.propagation import Response, propagate
from gmcore.site.soil import CLAY, CLAY_1984, GRAVEL, SAND, SAND_1984, Curves, HardinDrnevich, Linear

__all__ = [
    "CLAY",
    "CLAY_1984",
    "GRAVEL",
    "SAND",
    "SAND_1984",
    "Calibration",
    "Curves",
    "Elastic",
    "FrequencyDependent",
    "Goto",
    "HardinDrnevich",
    "Iteration",
    "Layer",
    "Linear",
    "Location",
    "Method",
    "Profile",
    "Response",
    "Shake",
    "calibrate",
    "misfit",
    "outcrop",
    "profile_from_boring",
    "propagate",
    "read_profile",
    "within",
    "write_profile",
]
