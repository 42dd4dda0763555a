"""The same soil column in gmcore, pystrata and PySeismoSoil."""

import math

import numpy as np
import pystrata
from PySeismoSoil.helper_simulations import equiv_linear

from gmcore.site import SAND, Curves, Layer, Linear, Profile, Shake
from gmcore.site.waves import PYSTRATA
from gmcore.units import GAL_PER_G

STRAINS = np.geomspace(1e-6, 0.03, 20)
SOIL = Curves(STRAINS, *SAND.at(STRAINS))
METHOD = Shake(0.65, 50, modulus=PYSTRATA, resolution=0)


def column(count):
    layers = [Layer(40 / count, vs, 1.8, SOIL) for vs in np.linspace(150, 400, count)]
    return Profile([*layers, Layer(math.inf, 700, 2.1, Linear(0.02))])


def pystrata_surface(record, profile):
    """The surface acceleration in gal, iterated to 1% as METHOD is."""
    site = pystrata.site
    curves = [
        site.NonlinearProperty("", STRAINS, values, kind)
        for values, kind in ((SOIL.modulus, "mod_reduc"), (SOIL.damping, "damping"))
    ]
    *soils, rock = profile.layers
    layers = [site.Layer(site.SoilType("", 9.80665 * each.density, *curves), each.thickness, each.vs) for each in soils]
    ground = site.Profile([*layers, site.Layer(site.SoilType("", 9.80665 * rock.density, None, 0.02), 0, rock.vs)])
    motion = pystrata.motion.TimeSeriesMotion("", "", record.dt, record.acc / GAL_PER_G)
    # pystrata 0.5.4 measures its error in per cent.
    calculator = pystrata.propagation.EquivalentLinearCalculator(0.65, tolerance=1, max_iterations=30)
    base = ground.location("outcrop", index=-1)
    calculator(motion, ground, base)
    return GAL_PER_G * motion.calc_time_series(calculator.calc_accel_tf(base, ground.location("outcrop", index=0)))


def seismosoil_surface(record, profile):
    """Likewise. PySeismoSoil takes SI units, and curves in per cent."""
    rows = [(each.thickness, each.vs, 0.02, 1000 * each.density, 1) for each in profile.layers]
    table, motion = np.array([*rows[:-1], (0, *rows[-1][1:4], 0)]), np.column_stack([record.times, record.acc / 100])
    curves = np.column_stack([100 * STRAINS, SOIL.modulus, 100 * STRAINS, 100 * np.array(SOIL.damping)])
    return 100 * equiv_linear(table, motion, curves, tol=0.01, max_iter=30, verbose=False)[3][:, 1]
