"""Design spectra, and motions matched to them."""

from gmcore.design.matching import Match, match
from gmcore.design.spectra import code_spectrum

__all__ = ["Match", "code_spectrum", "match"]
