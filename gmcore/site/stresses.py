"""A profile whose soils follow the effective stress at their depth."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from gmcore.cautions import code_of, in_doubt, note, once, ranked
from gmcore.errors import Array, InputError, located, number
from gmcore.ground.boring import Boring, Sample
from gmcore.ground.layering import Layering, layered, soil_of
from gmcore.ground.strata import GRAVITY, WATER, Stratum, strata
from gmcore.ground.water import LIKELY_WATER, NO_WATER_TABLE
from gmcore.language import message
from gmcore.public import public
from gmcore.site.estimation import profile_from_boring
from gmcore.site.profile import Layer, Profile, resolved
from gmcore.site.soil import CLAY, MAX_REFERENCE_STRAIN, SAND, Darendeli, HardinDrnevich, kind_of
from gmcore.site.trials import tried
from gmcore.tables import table_of

_K0 = 0.5
_CLAYS_PLASTICITY = 30.0
_LEAST_STRESS = 10.0  # kPa: for the strength, which would otherwise vanish at the surface
_DIVIDED_FOR = 10.0  # Hz
_STRENGTHS = "strengths"
STRENGTH_NOTE = note(
    _STRENGTHS,
    "Each thin layer has a strength from its depth and its N, which sets its reference strain. That rule is gmcore's "
    "own, and its friction angle, after Hatanaka and Uchida, is unverified.",
)
_FEWEST_LAYERS = 4  # so that the stress varies within a thin, stiff column too


def middles(profile: Profile) -> Array:
    """The depth in m of the middle of each layer above the half-space."""
    return np.asarray((profile.tops[1:] + profile.tops[:-1]) / 2)


def effective_stresses(profile: Profile, water: float) -> Array:
    """The vertical effective stress in kPa at each of those."""
    weights = np.array([GRAVITY * layer.density * layer.thickness for layer in profile.layers[:-1]])
    depths = middles(profile)
    effective = np.cumsum(weights) - weights / 2 - WATER * np.maximum(depths - water, 0)
    for depth, stress in zip(depths[effective <= 0], effective[effective <= 0], strict=True):
        raise InputError(
            "the effective stress at {middle:.3g} m is {effective:.3g} kPa. Check the densities.",
            middle=depth,
            effective=stress,
        ).at(message("layer {index}", index=profile.index(depth) + 1))
    return np.asarray(effective)


def _frequency(profile: Profile) -> float:
    return max(_DIVIDED_FOR, 4 * _FEWEST_LAYERS / (5 * max(profile.period, 0.01)))


def boring_of(profile: Profile, needed_for: str) -> Boring:
    if profile.boring is None:
        raise InputError(
            "{needed_for} needs a boring's blow counts and soils, and this profile has none. Make the profile from a "
            "boring.",
            needed_for=needed_for,
        )
    return profile.boring


def counts_at(profile: Profile, depths: Array) -> Array:
    """N at some depths: that of the layer there or, once the layers have been typed over, of the log's stratum."""
    assert profile.boring
    rows = strata(profile.boring)
    soil = layered(rows, "strata")
    log = [*soil, *rows[len(soil_of(rows)) :]]
    of_layers = [profile.layers[profile.index(depth)].blows for depth in depths]
    return np.array(
        [row_at(log, depth).blows if blows is None else blows for blows, depth in zip(of_layers, depths, strict=True)]
    )


def row_at(rows: Sequence[Stratum], depth: float) -> Stratum:
    """The last stands for all below it."""
    return next((row for row in rows if depth < row.bottom), rows[-1])


def strengthened(thin: Profile, counts: Array, effective: Array) -> list[Layer]:
    """Thin layers, each of Hardin and Drnevich's soil with the reference strain that its strength gives."""
    layers = []
    for layer, blows, stress in zip(
        thin.layers, counts.tolist(), np.maximum(effective, _LEAST_STRESS).tolist(), strict=False
    ):
        soil, gmax = layer.soil, layer.density * layer.vs**2
        if isinstance(soil, HardinDrnevich):
            friction = min(max(20 + math.sqrt(20 * blows * math.sqrt(98 / stress)), 30), 40)  # Hatanaka and Uchida
            is_clay = kind_of(soil) == "clay"
            strength = max(0.34 * stress, 0.0018 * gmax) if is_clay else stress * math.tan(math.radians(friction))
            soil = replace(
                soil, reference_strain=min(max(strength / gmax, 1e-6), MAX_REFERENCE_STRAIN), _kind=kind_of(soil)
            )
        layers.append(replace(layer, soil=soil, blows=blows))
    return [*layers, thin.layers[-1]]


def without_strength(profile: Profile) -> Profile:
    """A boring's profile with its soils' usual reference strains, so that its thin layers can be joined again."""
    if profile.boring is None:
        return profile
    layers = []
    for layer in profile.layers:
        soil = layer.soil
        if isinstance(soil, HardinDrnevich):
            usual = CLAY if kind_of(soil) == "clay" else SAND
            soil = replace(soil, reference_strain=usual.reference_strain, _kind=kind_of(soil))
        layers.append(replace(layer, soil=soil))
    return replace(
        profile, layers=layers, cautions=tuple(each for each in profile.cautions if code_of(each) != _STRENGTHS)
    )


def _changes_of_count(profile: Profile) -> list[float]:
    return [
        top
        for top, (upper, lower) in zip(profile.tops[1:].tolist(), pairwise(profile.layers), strict=True)
        if upper.blows != lower.blows
    ]


@public
def with_strength(profile: Profile) -> Profile:
    """A boring's ground in thin layers, each with the strength τf that its depth and its N give.

    Sand and gravel have σ′·tan φ, with φ from N after Hatanaka and Uchida, from 30 to 40°. Clay has the larger of
    0.34·σ′
    and 0.0018·Gmax. The reference strain is then τf/Gmax. Only Hardin and Drnevich's soil is changed.

    Args:
        profile: One that `profile_from_boring` made. If its boring has no water table, that is taken at the surface.

    Returns:
        The profile, whose `cautions` say what was assumed.
    """
    water, plain = boring_of(profile, message("A soil's strength")).water_table, without_strength(profile)
    thin = resolved(plain, _changes_of_count(plain), _frequency(profile))
    counts = counts_at(plain, middles(thin))

    def under(depth: float) -> Profile:
        return replace(plain, layers=strengthened(thin, counts, effective_stresses(thin, depth)))

    strong, cautions = under(water or 0.0), [STRENGTH_NOTE]
    if water is None:
        instead = message("With water at {depth:g} m", depth=LIKELY_WATER)
        cautions.append(tried("assumed-water-table", NO_WATER_TABLE, strong, {instead: under(LIKELY_WATER)}))
    return replace(strong, cautions=once(plain.cautions, cautions))


def from_a_boring(boring: Boring, layers: Layering, **rules: Any) -> Profile:
    """As the pages and the commands make it: strata get their strengths, and rows stay as they are."""
    profile = profile_from_boring(boring, layers=layers, **rules)
    return profile if layers == "rows" else with_strength(profile)


@public
def with_darendeli(
    profile: Profile, water_table: float | None = None, *, ocr: float = 1.0, friction: float | None = 33.0
) -> Profile:
    """The same ground in thin layers, each with Darendeli's curves for the effective stress at its middle.

    Linear layers, and those with curves of your own, stay as they are. The plasticity index is the layer's or the
    boring's, and otherwise 30 for clay and 0 for other soil.

    Args:
        profile: The ground.
        water_table: Its depth in m. By default it is that of the profile's boring, or else the surface.
        ocr: The overconsolidation ratio of the soil that has none of its own.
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
    changes = [upper.bottom for upper, lower in pairwise(rows) if _history(upper.sample) != _history(lower.sample)]
    changes += [
        top
        for top, (upper, lower) in zip(profile.tops[1:], pairwise(profile.layers), strict=True)
        if _history(upper) != _history(lower)
    ]
    divided = resolved(
        without_strength(profile), [depth for depth in changes if depth < profile.depth], _frequency(profile)
    )
    layers = []
    for layer, middle, effective in zip(
        divided.layers, middles(divided), effective_stresses(divided, water), strict=False
    ):
        index, logged = (
            profile.index(middle),
            next((row.sample for row in rows if row.top <= middle < row.bottom), Sample()),
        )
        plasticity, own_ocr = (
            other if own is None else own
            for own, other in zip(_history(profile.layers[index]), _history(logged), strict=True)
        )
        with located(message("layer {index}", index=index + 1)):
            stressed = _stressed(layer, float(effective), plasticity, own_ocr or ocr, slope)
        layers.append(replace(stressed, plasticity=profile.layers[index].plasticity, ocr=profile.layers[index].ocr))
    strength = message("They are not corrected for strength.")
    if friction is not None:
        strength = message(
            "They are bent to a strength of σ′v·tan {friction:g}° in sand, and 0.34·OCR^0.8·σ′v in clay.",
            friction=friction,
        )
    cautions = [
        note(
            "darendeli-curves",
            "The soils have Darendeli's curves, with water at {water:g} m, K0 = {k0:g} and, where none is given, OCR "
            "= {ocr:g} and a "
            "plasticity index of {clays_plasticity:g} in clay. {strength}",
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
        profile,
        layers=[*layers, profile.layers[-1]],
        cautions=once(without_strength(profile).cautions, cautions),
        boring=boring,
    )


def _history(soil: Layer | Sample) -> tuple[float | None, float | None]:
    return soil.plasticity, soil.ocr


def _stressed(layer: Layer, effective: float, plasticity: float | None, ocr: float, slope: float | None) -> Layer:
    if not isinstance(layer.soil, HardinDrnevich):
        return layer
    is_clay = kind_of(layer.soil) == "clay"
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
