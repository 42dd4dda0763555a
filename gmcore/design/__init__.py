"""Design spectra, and motions that are matched or scaled to them."""

from gmcore.design.criteria import Criteria
from gmcore.design.matched_sets import motions
from gmcore.design.matching import Match, match
from gmcore.design.results import MotionSet
from gmcore.design.scaling import scale_suite, scale_to_pgv
from gmcore.design.spectra import asce7, building, code_spectrum, eurocode8, highway
from gmcore.design.targets import Target

__all__ = [
    "Criteria",
    "Match",
    "MotionSet",
    "Target",
    "asce7",
    "building",
    "code_spectrum",
    "eurocode8",
    "highway",
    "match",
    "motions",
    "scale_suite",
    "scale_to_pgv",
]


def __dir__() -> list[str]:
    return __all__
