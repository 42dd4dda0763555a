"""Simulated motions on the engineering bedrock, and models like the paper's from one's own records."""

from typing import TYPE_CHECKING

import lazy_loader

from gmcore.design.matching import Match, match
from gmcore.design.spectra import code_spectrum
from gmcore.emp.coefficients import PAPER, Coefficients, Pulses
from gmcore.emp.derived_laws import DerivedLaws, derive_laws
from gmcore.emp.files import read_coefficients, write_coefficients
from gmcore.emp.finite import FiniteFault, Rupture, finite_fault
from gmcore.emp.fitting import fit_record
from gmcore.emp.law_spectrum import LawSpectrum, from_law
from gmcore.emp.regression import Regression, Superposition, regress, regress_superposition, superposition_number
from gmcore.emp.spectrum import PointSource, Spectrum, point_source
from gmcore.emp.variation import Uncertainty, uncertainty

if TYPE_CHECKING:
    from gmcore.maps.peaks import PeakMap, peak_map
else:  # maps stand above this package, and load on first use
    __getattr__, _, _ = lazy_loader.attach("gmcore", submod_attrs={"maps.peaks": ["PeakMap", "peak_map"]})

__all__ = [
    "PAPER",
    "Coefficients",
    "DerivedLaws",
    "FiniteFault",
    "LawSpectrum",
    "Match",
    "PeakMap",
    "PointSource",
    "Pulses",
    "Regression",
    "Rupture",
    "Spectrum",
    "Superposition",
    "Uncertainty",
    "code_spectrum",
    "derive_laws",
    "finite_fault",
    "fit_record",
    "from_law",
    "match",
    "peak_map",
    "point_source",
    "read_coefficients",
    "regress",
    "regress_superposition",
    "superposition_number",
    "uncertainty",
    "write_coefficients",
]


def __dir__() -> list[str]:
    return __all__
