"""The inputs of a site-response method, and of the soil's curves."""

from typing import Any

from gmcore.language import message
from gmcore.project.inputs import Choice, Number, OptionalNumber, Toggle
from gmcore.project.settings import Reader
from gmcore.site import Method, Profile, Shake, with_darendeli, with_strength
from gmcore.site.lists import METHODS
from gmcore.site.waves import MODULI

NAMES = {kind.name: kind for kind in METHODS.values()}
DARENDELI = message("Darendeli's, by effective stress")
_OWN_SOIL, _PAPER_SOIL = message("As in the profile"), message("The 1984 paper's (hmax 30%)")
_STRONG = message("With strengths from the boring")
_BY_THE_METHOD, _EMPTY = message("By the method"), message("by the method")
_BAND = message("Going down, the band is 0.15 to 10 Hz unless you set it; SHAKE91's ends at its cut-off.")

METHOD = Choice(
    message("Method"), "method", NAMES, message("How each layer's stiffness and damping follow from its strain.")
)
FOUNDATION = OptionalNumber(
    message("Foundation's depth (m)"),
    "foundation",
    0.1,
    500.0,
    1.0,
    message("none"),
    message("The motion within the soil there is given too."),
)
CURVES = Choice(message("Soil's curves"), "soil_model", [_OWN_SOIL, _PAPER_SOIL, DARENDELI, _STRONG])
WATER = OptionalNumber(message("Water for the curves (m)"), "curves_water", 0.0, 500.0, 0.5, message("the boring's"))
OCR = Number(message("Overconsolidation ratio"), "ocr", 1.0, 1.0, 20.0, 0.5)
STRENGTH = Toggle(
    message("Correct for strength"),
    "strength",
    True,
    message("Bends each curve to the soil's strength at large strain."),
)
FRICTION = Number(message("Sand's friction angle (°)"), "friction", 33.0, 15.0, 50.0, 1.0)
BAND_LOW = OptionalNumber(message("Band from (Hz)"), "band_low", 0.0, 50.0, 0.05, _EMPTY, _BAND)
BAND_HIGH = OptionalNumber(message("Band to (Hz)"), "band_high", 0.5, 200.0, 1.0, _EMPTY, _BAND)
TOLERANCE = OptionalNumber(
    message("Tolerance (%)"),
    "tolerance",
    0.001,
    50.0,
    1.0,
    _EMPTY,
    message("The iteration ends when no strain changes by more: 5%, or 1% for SHAKE91. Very soft soil needs less."),
)
ITERATIONS = Number(message("Iterations, at most"), "iterations", 30, 1, 100, 1)
STRAIN_RATIO = Number(message("SHAKE91's strain ratio"), "strain_ratio", 0.65, 0.1, 1.0, 0.05)
FURTHER = Toggle(message("Further settings"), "further")
RESOLUTION = Number(message("Divide layers for (Hz)"), "resolution", 10.0, 0.0, 100.0, 5.0)
CUTOFF = Number(message("SHAKE91's cut-off (Hz)"), "cutoff", 25.0, 1.0, 500.0, 5.0)
MODULUS = Choice(message("Complex modulus G*/G"), "modulus", [_BY_THE_METHOD, *MODULI])


def method(read: Reader, name: str | None = None) -> Method:
    """The chosen method, or another with the same settings."""
    common: dict[str, Any] = {"max_iterations": read(ITERATIONS)}
    for_shake: dict[str, Any] = {"strain_ratio": read(STRAIN_RATIO)}
    low, high, tolerance = read(BAND_LOW), read(BAND_HIGH), read(TOLERANCE)
    if low is not None or high is not None:
        common["band"] = (0.15 if low is None else low, high or 10.0)
    if tolerance is not None:
        common["tolerance"] = tolerance / 100
    if read(FURTHER):
        common["resolution"], for_shake["cutoff"] = read(RESOLUTION), read(CUTOFF)
        if read(MODULUS) != _BY_THE_METHOD:
            common["modulus"] = read(MODULUS)
    kind = NAMES[name or read(METHOD)]
    return kind(**common, **for_shake) if kind is Shake else kind(**common)


def with_curves(read: Reader, profile: Profile) -> Profile:
    """The profile with the soil that is chosen."""
    if read(CURVES) == DARENDELI:
        friction = read(FRICTION) if read(STRENGTH) else None
        return with_darendeli(profile, water_table=read(WATER), ocr=read(OCR), friction=friction)
    if read(CURVES) == _STRONG:
        return with_strength(profile)
    return profile.with_paper_soil() if read(CURVES) == _PAPER_SOIL else profile


def values_of(method: Method) -> dict[str, Any]:
    """The inputs' values, by key, that give a method."""
    usual, (low, high) = type(method)(), method.band or (None, None)
    shake = method if isinstance(method, Shake) else Shake()
    further = (method.resolution, method.modulus, shake.cutoff) != (usual.resolution, usual.modulus, Shake().cutoff)
    return {
        METHOD.key: method.name,
        CURVES.key: _OWN_SOIL,
        BAND_LOW.key: low,
        BAND_HIGH.key: high,
        TOLERANCE.key: None if method.tolerance == usual.tolerance else round(100 * method.tolerance, 9),
        ITERATIONS.key: method.max_iterations,
        STRAIN_RATIO.key: shake.strain_ratio,
        FURTHER.key: further,
        RESOLUTION.key: method.resolution,
        CUTOFF.key: shake.cutoff,
        MODULUS.key: _BY_THE_METHOD if method.modulus == usual.modulus else method.modulus,
    }
