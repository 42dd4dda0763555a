"""The attenuation laws, a file for each author's. Pages, commands and residuals take whatever is listed here."""

from collections.abc import Mapping
from types import MappingProxyType

from gmcore.attenuation.laws import goto, kanai, si_midorikawa
from gmcore.attenuation.laws.law import Law

LAWS: Mapping[str, Law] = MappingProxyType({**goto.LAWS, **kanai.LAWS, **si_midorikawa.LAWS})
