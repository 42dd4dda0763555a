"""The inputs of a spectral ratio: its rules, and the reference's own amplification."""

from typing import Any

import gmcore as gm
from gmcore.io.sources import File
from gmcore.language import message
from gmcore.project.cases import ground
from gmcore.project.inputs import Number, Slide
from gmcore.ratios import Known
from gmcore.ratios.recordings import Recording
from pages.panels import profiles
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.uploads import take_files

ONE, TABLE, PROFILE = message("1: the result is relative"), message("From a table"), message("From a soil profile")
_RULES = (
    (message("M from"), "m_low", 4.5, 0.0, 10.0, 0.1),
    (message("M below"), "m_high", 6.0, 0.0, 10.0, 0.1),
    (message("PGA below (gal)"), "max_pga", 100.0, 1.0, 1e4, 10.0),
    (message("Δ up to (km)"), "max_distance", 150.0, 1.0, 2e4, 10.0, None, Slide(50, 300, 10)),
    (message("Signal / noise"), "min_snr", 3.0, 0.0, 100.0, 0.5),
    (message("Down to (Hz)"), "snr_low", 0.2, 0.1, 4.0, 0.1),
    (message("Case 2: r within (%)"), "difference", 10.0, 0.1, 100.0, 1.0),
    ("Vs (km/s)", "path_vs", 3.5, 1.0, 6.0, 0.1),
    (message("Q at 1 Hz"), "q", 114.0, 10.0, 5000.0, 10.0, None, Slide(20, 500, 2)),
    (message("Q's exponent"), "q_exponent", 0.92, 0.0, 1.5, 0.05),
)
RULES = {row[1]: Number(*row) for row in _RULES}


def rules() -> dict[str, Any]:
    """The arguments of `gm.ratios.Rules`."""
    inputs.side_by_side(RULES["q"], RULES["max_distance"])
    with ui.expander(message("Rules and path")):
        inputs.side_by_side(*(entry for entry in RULES.values() if not entry.slide))
    values = {key: inputs.value(entry) for key, entry in RULES.items()}
    made = {"magnitudes": (values.pop("m_low"), values.pop("m_high")), "snr_band": (values.pop("snr_low"), 5.0)}
    return {**made, "max_difference": values.pop("difference") / 100, "vs": values.pop("path_vs"), **values}


def reference_source() -> tuple[str, str | None]:
    """Where the reference's amplification comes from, and the ground if that is a profile."""
    kind = inputs.choice(message("The reference's amplification"), "known", [ONE, TABLE, PROFILE])
    if kind == TABLE:
        take_files(message("Load it"), "known", _take_known, message("Frequency (Hz) and Amplification."))
    return kind, profiles.choose() if kind == PROFILE else None


def _take_known(file: File) -> None:
    study().amplification = Known.read(file)


def known(kind: str, ground_name: str | None, reference: Recording) -> Known | None:
    if ground_name:
        return remember(Known.of_profile, ground.profile(reader(), ground_name), reference.depth)
    if kind == TABLE and study().amplification is None:
        raise gm.InputError("Load the table of the reference's amplification in the sidebar.")
    return reader().own("amplification", study().amplification) if kind == TABLE else None
