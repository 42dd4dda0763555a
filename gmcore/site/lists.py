"""The soil methods, by their keys in files and commands."""

from gmcore.site.effective_stress import EffectiveStress
from gmcore.site.methods import Elastic, FrequencyDependent, Goto, Method, Nonlinear, Shake

METHODS: dict[str, type[Method]] = {
    "goto": Goto,
    "shake": Shake,
    "frequency-dependent": FrequencyDependent,
    "linear": Elastic,
    "nonlinear": Nonlinear,
    "effective-stress": EffectiveStress,
}


def with_the_others(method: Method) -> list[Method]:
    """A method, and then each of the others with its usual settings."""
    return [method, *(kind() for kind in METHODS.values() if kind.name != method.name)]
