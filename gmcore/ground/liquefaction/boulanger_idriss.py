"""The factor FS of Boulanger and Idriss (2014), for the soil that the highway code assesses."""

from dataclasses import replace

import numpy as np

from gmcore.cautions import note
from gmcore.errors import Array
from gmcore.ground.liquefaction import highway
from gmcore.ground.liquefaction.method import Balance, Load, Method, Soil
from gmcore.language import message

ATMOSPHERE = 101.325  # kPa
TOO_DENSE = 37.5  # (N1)60cs
VOLUME_STRAIN = "εv (%)"


def fines_increment(fines: Array) -> Array:
    """What Boulanger and Idriss (2014) add to (N1)60 for the fines."""
    return np.asarray(np.exp(1.63 + 9.7 / (fines + 0.01) - (15.7 / (fines + 0.01)) ** 2))


def clean_sand_count(n60: Array, effective: Array, fines: Array) -> Array:
    """Their (N1)60cs."""
    count, added = n60, fines_increment(fines)
    for _ in range(20):
        exponent = 0.784 - 0.0768 * np.sqrt(np.minimum(count, 46))
        count = np.minimum((ATMOSPHERE / effective) ** exponent, 1.7) * n60 + added
    return count


def boulanger_idriss(
    count: Array, pga: float, magnitude: float, depth: Array, total: Array, effective: Array
) -> Balance:
    """From (N1)60cs and the PGA in g. The resistance is infinite in sand too dense to liquefy."""
    n = np.minimum(count, TOO_DENSE)
    alpha, beta = -1.012 - 1.126 * np.sin(depth / 11.73 + 5.133), 0.106 + 0.118 * np.sin(depth / 11.28 + 5.142)
    load = 0.65 * pga * total / effective * np.exp(alpha + beta * magnitude)
    strength = np.exp(n / 14.1 + (n / 126) ** 2 - (n / 23.6) ** 3 + (n / 25.4) ** 4 - 2.8)
    for_magnitude = 1 + (np.minimum(2.2, 1.09 + (n / 31.5) ** 2) - 1) * (8.64 * np.exp(-magnitude / 4) - 1.325)
    for_stress = np.minimum(1 - np.minimum(1 / (18.9 - 2.55 * np.sqrt(n)), 0.3) * np.log(effective / ATMOSPHERE), 1.1)
    return Balance(np.where(count >= TOO_DENSE, np.inf, strength * for_magnitude * for_stress), load)


def volume_strain(count: Array, factor: Array) -> Array:
    """As sand drains after shaking: Idriss and Boulanger's fit to Ishihara and Yoshimine, from (N1)60cs and FS."""
    limit, least = np.maximum(1.859 * (1.1 - np.sqrt(count / 46)) ** 3, 0), np.maximum(count, 7)
    onset, held = 0.032 + 0.69 * np.sqrt(least) - 0.13 * least, np.minimum(factor, 2)
    rising = 0.035 * (2 - held) * (1 - onset) / np.maximum(held - onset, 1e-12)
    return np.asarray(1.5 * np.exp(-0.369 * np.sqrt(count)) * np.minimum(np.minimum(limit, rising), 0.08))


def _balance(soil: Soil, load: Load) -> Balance:
    count = clean_sand_count(soil.blows * load.energy / 60, soil.effective, soil.fines)
    found = boulanger_idriss(count, load.coefficient, load.magnitude, soil.depths, soil.total, soil.effective)
    return replace(found, steps={VOLUME_STRAIN: 100 * volume_strain(count, found.resistance / found.load)})


def _cautions(load: Load) -> list[str]:
    return [
        note(
            "magnitude-and-hammer",
            "Boulanger and Idriss's FS takes Mw {magnitude:g} and a hammer of {energy:g}% energy.",
            magnitude=load.magnitude,
            energy=load.energy,
        )
    ]


METHOD = Method(
    symbol="FS",
    name=message("Boulanger-Idriss"),
    description=message(
        "FS is the factor of Boulanger and Idriss (2014). The settlement is ∫εv dz, by their fit to Ishihara and "
        "Yoshimine."
    ),
    screened=highway.screened,
    balance=_balance,
    cautions=_cautions,
)
