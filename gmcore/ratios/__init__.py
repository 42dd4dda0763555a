"""Site amplification from the ratios of Fourier spectra."""

from gmcore.ratios.amplification import Ratio, hv_ratio, site_amplification
from gmcore.ratios.networks import network
from gmcore.ratios.reference import Known
from gmcore.ratios.rules import Rules

__all__ = ["Known", "Ratio", "Rules", "hv_ratio", "network", "site_amplification"]


def __dir__() -> list[str]:
    return __all__
