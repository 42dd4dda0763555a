"""The inputs of a spectral ratio: its rules, and the reference's own amplification."""

from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.io.sources import File
from gmcore.language import message
from gmcore.ratios import Known
from gmcore.ratios.recordings import Recording
from pages.panels import profiles
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.uploads import take_files

ONE, TABLE, PROFILE = message("1: the result is relative"), message("From a table"), message("From a soil profile")
_RULES = (
    (message("M from"), "m_low", 4.5, 0.0, 10.0, 0.1),
    (message("M below"), "m_high", 6.0, 0.0, 10.0, 0.1),
    (message("PGA below (gal)"), "max_pga", 100.0, 1.0, 1e4, 10.0),
    (message("Δ up to (km)"), "max_distance", 150.0, 1.0, 2e4, 10.0),
    (message("Signal / noise"), "min_snr", 3.0, 0.0, 100.0, 0.5),
    (message("Down to (Hz)"), "snr_low", 0.2, 0.1, 4.0, 0.1),
    (message("Case 2: r within (%)"), "difference", 10.0, 0.1, 100.0, 1.0),
    ("Vs (km/s)", "path_vs", 3.5, 1.0, 6.0, 0.1),
    (message("Q at 1 Hz"), "q", 114.0, 10.0, 5000.0, 10.0),
    (message("Q's exponent"), "q_exponent", 0.92, 0.0, 1.5, 0.05),
)


def rules() -> dict[str, Any]:
    """The arguments of `gm.ratios.Rules`."""
    values = {}
    with ui.expander(message("Rules and path")):
        columns = [column for _ in _RULES[::2] for column in st.columns(2)]
        for column, (label, key, usual, low, high, step) in zip(columns, _RULES, strict=True):
            with column:
                values[key] = inputs.number(label, key, usual, low, high, step)
    made = {"magnitudes": (values.pop("m_low"), values.pop("m_high")), "snr_band": (values.pop("snr_low"), 5.0)}
    return {**made, "max_difference": values.pop("difference") / 100, "vs": values.pop("path_vs"), **values}


def reference_source() -> tuple[str, profiles.Choice | None]:
    """Where the reference's amplification comes from, and the ground if that is a profile."""
    kind = inputs.choice(message("The reference's amplification"), "known", [ONE, TABLE, PROFILE])
    if kind == TABLE:
        take_files(message("Load it"), "known", _take_known, message("Frequency (Hz) and Amplification."))
    return kind, profiles.choose() if kind == PROFILE else None


def _take_known(file: File) -> None:
    visit().known_amplification = Known.read(file)


def known(kind: str, ground: profiles.Choice | None, reference: Recording) -> Known | None:
    if ground:
        return remember(Known.of_profile, ground.profile(), reference.depth)
    if kind == TABLE and visit().known_amplification is None:
        raise gm.InputError("Load the table of the reference's amplification in the sidebar.")
    return visit().known_amplification if kind == TABLE else None
