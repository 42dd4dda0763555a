"""A profile whose soils follow the effective stress at their depth."""

import math
from dataclasses import replace
from itertools import pairwise

import pandas as pd

from gmcore.cautions import in_doubt, note, ranked
from gmcore.errors import InputError, located, number
from gmcore.ground.strata import GRAVITY, WATER, strata
from gmcore.language import message
from gmcore.public import public
from gmcore.site.profile import Layer, Profile, resolved
from gmcore.site.soil import CLAY, SAND, Darendeli, HardinDrnevich
from gmcore.tables import table_of

_K0 = 0.5
_CLAYS_PLASTICITY = 30.0
_LEAST_STRESS = 10.0  # kPa: for the strength, which would otherwise vanish at the surface
_DIVIDED_FOR = 10.0  # Hz
_FEWEST_LAYERS = 4  # so that the stress varies within a thin, stiff column too


@public
def with_darendeli(
    profile: Profile, water_table: float | None = None, *, ocr: float = 1.0, friction: float | None = 33.0
) -> Profile:
    """The same ground in thin layers, each with Darendeli's curves for the effective stress at its middle.

    Linear layers, and those with curves of your own, stay as they are. The plasticity index is the boring's where it
    has one, and otherwise 30 for clay and 0 for other soil.

    Args:
        profile: The ground.
        water_table: Its depth in m. By default it is that of the profile's boring, or else the surface.
        ocr: The overconsolidation ratio of all the soil.
        friction: The angle φ in degrees, for the strength σ′v·tan φ of sand and gravel. Clay has 1.2·0.28·OCR^0.8·σ′v.
            With None, the curves are not corrected for strength.

    Returns:
        The profile, whose `cautions` say what was assumed.
    """
    if not any(isinstance(layer.soil, HardinDrnevich) for layer in profile.layers[:-1]):
        unchanged = note(
            "no-darendeli", "No layer is given Darendeli's curves anew: each is linear, or has curves of its own."
        )
        return replace(profile, cautions=ranked(profile.cautions, [unchanged]))
    known = profile.boring.water_table if water_table is None and profile.boring else water_table
    water = 0.0 if known is None else number("The water table", known, 0, 2000, hint=message("Give its depth in m."))
    slope = None if friction is None else math.tan(math.radians(number("The friction angle", friction, 10, 55)))
    rows = strata(profile.boring) if profile.boring else []
    frequency = max(_DIVIDED_FOR, 4 * _FEWEST_LAYERS / (5 * max(profile.period, 0.01)))
    changes = [upper.bottom for upper, lower in pairwise(rows) if upper.sample.plasticity != lower.sample.plasticity]
    divided = resolved(profile, [depth for depth in changes if depth < profile.depth], frequency)
    layers, above = [], 0.0
    for top, layer in zip(divided.tops[:-1].tolist(), divided.layers, strict=False):
        middle, weight = top + layer.thickness / 2, GRAVITY * layer.density * layer.thickness
        effective = above + weight / 2 - WATER * max(middle - water, 0)
        given = next((row.sample.plasticity for row in rows if row.top <= middle < row.bottom), None)
        with located(message("layer {index}", index=profile.index(middle) + 1)):
            if effective <= 0:
                raise InputError(
                    "the effective stress at {middle:.3g} m is {effective:.3g} kPa. Check the densities.",
                    middle=middle,
                    effective=effective,
                )
            layers.append(_stressed(layer, effective, given, ocr, slope))
        above += weight
    strength = message("They are not corrected for strength.")
    if friction is not None:
        strength = message(
            "They are bent to a strength of σ′v·tan {friction:g}° in sand, and 0.34·OCR^0.8·σ′v in clay.",
            friction=friction,
        )
    cautions = [
        note(
            "darendeli-curves",
            "The soils have Darendeli's curves, with water at {water:g} m, K0 = {k0:g}, OCR = {ocr:g}, and a "
            "plasticity index of {clays_plasticity:g} in clay where none is given. {strength}",
            water=water,
            k0=_K0,
            ocr=ocr,
            clays_plasticity=_CLAYS_PLASTICITY,
            strength=strength,
        )
    ]
    if known is None:
        cautions.append(
            in_doubt(
                "assumed-water-table", "The water table is not given, so the soils' curves assume it at the surface."
            )
        )
    boring = profile.boring and replace(profile.boring, water_table=known)
    return replace(
        profile, layers=[*layers, profile.layers[-1]], cautions=ranked(profile.cautions, cautions), boring=boring
    )


def _stressed(layer: Layer, effective: float, plasticity: float | None, ocr: float, slope: float | None) -> Layer:
    if not isinstance(layer.soil, HardinDrnevich):
        return layer
    is_clay = 2 * layer.soil.reference_strain > CLAY.reference_strain + SAND.reference_strain
    if plasticity is None:
        plasticity = _CLAYS_PLASTICITY if is_clay else 0.0
    soil = Darendeli(effective * (1 + 2 * _K0) / 3, plasticity, ocr)
    if slope is not None:
        gmax, ratio = layer.density * layer.vs**2, 1.2 * 0.28 * ocr**0.8 if is_clay else slope
        soil = replace(soil, strength=min(ratio * max(effective, _LEAST_STRESS), 0.1 * gmax), gmax=gmax)
    return replace(layer, soil=soil)


def layer_table(profile: Profile) -> pd.DataFrame:
    """Each layer with the strength that its curve implies, and what Darendeli's curves are made from."""
    rows = []
    for top, layer in zip(profile.tops, profile.layers, strict=True):
        row = {
            message("Top (m)"): top,
            "Vs (m/s)": layer.vs,
            message("Density (t/m³)"): layer.density,
            message("Implied strength (kPa)"): layer.strength,
        }
        if isinstance(soil := layer.soil, Darendeli):
            row |= {
                "σ′m (kPa)": soil.stress,
                message("Plasticity index"): soil.plasticity,
                "γr (%)": 100 * soil.reference_strain,
            }
        rows.append(row)
    return table_of(rows).astype(float)
