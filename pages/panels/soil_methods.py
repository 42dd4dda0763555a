"""The choice of a site-response method and of its settings."""

from dataclasses import dataclass
from typing import Any

from gmcore.language import message
from gmcore.site import Method, Profile, Shake, with_darendeli
from gmcore.site.methods import METHODS
from gmcore.site.waves import MODULI
from pages.shell import ui
from pages.widgets import inputs

NAMES = {kind.name: kind for kind in METHODS.values()}
_BY_THE_METHOD = message("By the method")
_DARENDELI = message("Darendeli's, by effective stress")
_OWN_SOIL, _PAPER_SOIL = message("As in the profile"), message("The 1984 paper's (hmax 30%)")


@dataclass(frozen=True)
class Choice:
    """The chosen method's `name`, the arguments that all methods take, and those for SHAKE91 alone."""

    name: str
    common: dict[str, Any]
    for_shake: dict[str, Any]
    paper_soil: bool
    darendeli: dict[str, Any] | None = None  # the arguments of `with_darendeli`, if that is chosen

    def method(self, name: str | None = None) -> Method:
        """The chosen method, or another with the same settings."""
        kind = NAMES[name or self.name]
        return kind(**self.common, **self.for_shake) if kind is Shake else kind(**self.common)

    def soil(self, profile: Profile) -> Profile:
        """The profile with the soil that is chosen."""
        if self.darendeli is not None:
            return with_darendeli(profile, **self.darendeli)
        return profile.with_paper_soil() if self.paper_soil else profile


def _darendeli() -> dict[str, Any]:
    water = inputs.optional(
        message("Water for the curves (m)"), "curves_water", 0.0, 500.0, 0.5, message("the boring's")
    )
    ocr, friction = inputs.number(message("Overconsolidation ratio"), "ocr", 1.0, 1.0, 20.0, 0.5), None
    if inputs.toggle(
        message("Correct for strength"),
        "strength",
        True,
        message("Bends each curve to the soil's strength at large strain."),
    ):
        friction = inputs.number(message("Sand's friction angle (°)"), "friction", 33.0, 15.0, 50.0, 1.0)
    return {"water_table": water, "ocr": ocr, "friction": friction}


def choose() -> Choice:
    name = inputs.choice(
        message("Method"),
        "method",
        list(NAMES),
        message("How each layer's stiffness and damping follow from its strain."),
    )
    with ui.expander(message("Soil, band and iteration")):
        soil = inputs.choice(message("Soil's curves"), "soil_model", [_OWN_SOIL, _PAPER_SOIL, _DARENDELI])
        darendeli = _darendeli() if soil == _DARENDELI else None
        why = message("Going down, the band is 0.15 to 10 Hz unless you set it; SHAKE91's ends at its cut-off.")
        low = inputs.optional(message("Band from (Hz)"), "band_low", 0.0, 50.0, 0.05, message("by the method"), why)
        high = inputs.optional(message("Band to (Hz)"), "band_high", 0.5, 200.0, 1.0, message("by the method"), why)
        why = message(
            "The iteration ends when no strain changes by more: 5%, or 1% for SHAKE91. Very soft soil needs less."
        )
        tolerance = inputs.optional(
            message("Tolerance (%)"), "tolerance", 0.001, 50.0, 1.0, message("by the method"), why
        )
        common: dict[str, Any] = {
            "max_iterations": inputs.number(message("Iterations, at most"), "iterations", 30, 1, 100, 1)
        }
        for_shake = {
            "strain_ratio": inputs.number(message("SHAKE91's strain ratio"), "strain_ratio", 0.65, 0.1, 1.0, 0.05)
        }
        if inputs.toggle(message("Further settings"), "further"):
            common["resolution"] = inputs.number(message("Divide layers for (Hz)"), "resolution", 10.0, 0.0, 100.0, 5.0)
            for_shake["cutoff"] = inputs.number(message("SHAKE91's cut-off (Hz)"), "cutoff", 25.0, 1.0, 500.0, 5.0)
            modulus = inputs.choice(message("Complex modulus G*/G"), "modulus", [_BY_THE_METHOD, *MODULI])
            if modulus != _BY_THE_METHOD:
                common["modulus"] = modulus
    if low is not None or high is not None:
        common["band"] = (0.15 if low is None else low, high or 10.0)
    if tolerance is not None:
        common["tolerance"] = tolerance / 100
    return Choice(name, common, for_shake, soil == _PAPER_SOIL, darendeli)


def values_of(method: Method) -> dict[str, object]:
    """The inputs' values, by key, that give a method."""
    usual, (low, high) = type(method)(), method.band or (None, None)
    shake = method if isinstance(method, Shake) else Shake()
    further = (method.resolution, method.modulus, shake.cutoff) != (usual.resolution, usual.modulus, Shake().cutoff)
    return {
        "method": method.name,
        "soil_model": _OWN_SOIL,
        "band_low": low,
        "band_high": high,
        "tolerance": None if method.tolerance == usual.tolerance else round(100 * method.tolerance, 9),
        "iterations": method.max_iterations,
        "strain_ratio": shake.strain_ratio,
        "further": further,
        "resolution": method.resolution,
        "cutoff": shake.cutoff,
        "modulus": _BY_THE_METHOD if method.modulus == usual.modulus else method.modulus,
    }
