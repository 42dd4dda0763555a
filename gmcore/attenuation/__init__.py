"""Attenuation laws."""

from gmcore.attenuation.laws import LAWS, Law, epicentral_radius
from gmcore.attenuation.peaks import pga, pgd, pgv
from gmcore.attenuation.spectrum import psa

__all__ = ["LAWS", "Law", "epicentral_radius", "pga", "pgd", "pgv", "psa"]
