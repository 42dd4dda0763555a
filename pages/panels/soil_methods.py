"""The choice of a site-response method and of its settings."""

from typing import Any

import streamlit as st

from gmcore.site import Method
from gmcore.site.methods import METHODS
from pages.widgets import inputs

_KINDS = {kind.name: kind for kind in METHODS.values()}


def choose() -> tuple[str, dict[str, dict[str, Any]]]:
    """The chosen method's name, and every method's arguments by name."""
    name = inputs.choice(
        "Method", "method", list(_KINDS), "How each layer's stiffness and damping follow from its strain."
    )
    with st.expander("Band and iteration"):
        why = "Going down, the band is 0.15 to 10 Hz unless you set it; SHAKE91's ends at 25 Hz."
        low = inputs.optional("Band from (Hz)", "band_low", 0.0, 50.0, 0.05, "by the method", why)
        high = inputs.optional("Band to (Hz)", "band_high", 0.5, 200.0, 1.0, "by the method", why)
        common: dict[str, Any] = {"max_iterations": inputs.number("Iterations, at most", "iterations", 30, 1, 100, 1)}
        ratio = inputs.number("SHAKE91's strain ratio", "strain_ratio", 0.65, 0.1, 1.0, 0.05)
    if low is not None or high is not None:
        common["band"] = (0.15 if low is None else low, high or 10.0)
    return name, {each: common | ({"strain_ratio": ratio} if each == "SHAKE91" else {}) for each in _KINDS}


def build(name: str, arguments: dict[str, dict[str, Any]]) -> Method:
    return _KINDS[name](**arguments[name])
