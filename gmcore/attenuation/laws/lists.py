"""Every law, by its key. A new one is a file in this folder and an entry here."""

from collections.abc import Mapping
from types import MappingProxyType

from gmcore.attenuation.laws import boore, goto, kanai, morikawa_fujiwara, si_midorikawa, zhao
from gmcore.attenuation.laws.law import Law
from gmcore.attenuation.laws.model import Model

LAWS: Mapping[str, Law] = MappingProxyType({**goto.LAWS, **kanai.LAWS, **si_midorikawa.LAWS})
DEFAULT = "morikawa-fujiwara"
_MODELS = {
    DEFAULT: morikawa_fujiwara.MODEL,
    "zhao": zhao.MODEL,
    "si-midorikawa": si_midorikawa.MODEL,
    "boore": boore.MODEL,
    "boore-global": boore.GLOBAL,
}
MODELS: Mapping[str, Model] = MappingProxyType(_MODELS)
