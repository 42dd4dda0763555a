"""The visitor's soil profile: a synthetic ground class, their own in a table, or one estimated from their boring."""

from contextlib import suppress
from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.cautions import ranked
from gmcore.examples.ground import GROUNDS
from gmcore.io.sources import File
from gmcore.language import message, term, translate
from gmcore.site import Profile
from gmcore.site.edits import as_an_edit_of
from gmcore.site.estimation import BEDROCK
from gmcore.site.files import COLUMNS, CURVE_COLUMNS, curve_rows, profile_bytes, profile_rows, read_curves
from gmcore.site.soil import PRESETS
from gmcore.tables import table_of, translated_cells
from pages.panels import borings
from pages.shell import ui
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.results import column_looks, download
from pages.widgets.tables import Editor
from pages.widgets.uploads import take_files

CLASSES = {
    message("Soft ground (class III)"): GROUNDS["soft"],
    message("Medium ground (class II)"): GROUNDS["medium"],
    message("Firm ground (class I)"): GROUNDS["firm"],
}
OWN, BORING, ROCK = message("Your profile"), message("From your boring"), message("Bedrock outcrop")
SITE_KEY, SCENARIO_KEY, DESIGN_KEY, SOFTNESS_KEY = "soil", "scenario_ground", "design_ground", "sn"
SPEEDS = {
    message("Measurement, or the code"): "measured",
    message("The highway code"): "highway",
    message("Ohta and Goto"): "ohta-goto",
}
_NO_SOIL, _CLASSES = message("No soil"), message("The three classes are synthetic examples.")


def _layers() -> Editor:
    return Editor("profile", COLUMNS, lambda: profile_rows(GROUNDS["soft"])[0])


def _curves() -> Editor:
    return Editor("curves", CURVE_COLUMNS, list)


def _own_curves() -> pd.DataFrame | None:
    return _curves().table if len(_curves().table) else None


def adopt(profile: Profile, softness: float | None = None) -> None:
    """Make a profile the visitor's own, in the table, with its Sn if that is known. For use in a callback."""
    layers, curves = profile_rows(profile)
    _layers().replace(layers, profile, is_example=gm.verdict(profile.cautions).from_example)
    _curves().replace(curves)
    inputs.set_values(**{SITE_KEY: OWN, SOFTNESS_KEY: softness})
    if visit().page == "Scenario" or inputs.value(SCENARIO_KEY) != BORING:  # a boring there is not put aside unseen
        inputs.set_values(**{SCENARIO_KEY: OWN})
    if visit().page == "Design":
        inputs.set_values(**{DESIGN_KEY: OWN})


def speeds_of(profile: Profile) -> str | None:
    """The choice of Vs by which a profile's boring gives it; None if it has none, or has been changed since."""
    for name, rule in SPEEDS.items() if profile.boring else ():
        assert profile.boring
        if gm.site.profile_from_boring(profile.boring, bedrock=profile.layers[-1], vs=rule).layers == profile.layers:
            return name
    return None


def _typed() -> Profile:
    """The profile in the table, with what still holds of the cautions that it was loaded with."""
    table = _layers()
    profile = gm.site.read_profile(table.table, _own_curves())
    loaded: Profile | None = table.original
    if loaded and not table.is_edited and profile_rows(profile) == profile_rows(loaded):
        profile = loaded
    elif loaded:
        profile = as_an_edit_of(loaded, profile, table.keeps("Vs (m/s)", slice(-1)))
    stamp = table.stamp(message("soil profile"), message("Load yours, or type it into the table."))
    return replace(profile, cautions=ranked(stamp, profile.cautions))


@dataclass(frozen=True)
class Choice:
    """The ground that is chosen. `bedrock_vs` is what the visitor typed for the half-space under a boring, in m/s."""

    name: str
    bedrock_vs: float | None = None
    speeds: str = "measured"

    def bedrock(self, usual_vs: float = BEDROCK.vs) -> gm.site.Layer:
        return replace(BEDROCK, vs=self.bedrock_vs or usual_vs)

    def profile(self, usual_vs: float = BEDROCK.vs) -> Profile:
        """The profile, or a refusal. `usual_vs` serves under a boring if no speed was typed."""
        if self.name == OWN:
            return _typed()
        if self.name != BORING:
            return CLASSES[self.name]
        profile = gm.site.profile_from_boring(borings.typed(), bedrock=self.bedrock(usual_vs), vs=self.speeds)
        return replace(profile, cautions=ranked(borings.stamp(), profile.cautions))


def choose(for_scenario: bool = False) -> Choice:
    """The choice of ground. A scenario may also stand on rock, and keeps its choice apart from the other pages'."""
    options = [*CLASSES, ROCK, OWN, BORING] if for_scenario else [*CLASSES, OWN, BORING]
    key = SCENARIO_KEY if for_scenario else SITE_KEY
    return _chosen(inputs.choice(message("Ground"), key, options, _CLASSES, tables=[OWN, BORING]))


def choose_or_none() -> Choice | None:
    """The choice of a ground to send motions through, or of none."""
    options = [_NO_SOIL, BORING, OWN, *CLASSES]
    name = inputs.choice(message("Through the ground"), DESIGN_KEY, options, _CLASSES, tables=[OWN, BORING])
    return None if name == _NO_SOIL else _chosen(name)


def _chosen(name: str) -> Choice:
    if name == OWN:
        columns = message(
            "A table with Thickness (m), Vs (m/s) and, if known, Density (t/m³) and Soil; K-NET's or KiK-net's soil "
            "file; or a saved profile."
        )
        take_files(message("Load a profile"), "profile", _take_profile, columns)
        ui.caption(_layers().receipt())
    return from_a_boring() if name == BORING else Choice(name)


def from_a_boring() -> Choice:
    """The boring's uploader, and what a profile needs besides."""
    borings.uploader()
    borings.water_input()
    speeds = SPEEDS[
        inputs.choice(message("Vs by"), "vs_by", list(SPEEDS), message("A measured Vs is used where the log has one."))
    ]
    why = message(
        "A log does not measure it. The 1984 paper's rock has 650 m/s, and motions matched to the code get 400."
    )
    bedrock_vs = inputs.optional(
        message("Bedrock Vs (m/s)"), "bedrock_vs", 200.0, 4000.0, 50.0, message("by the motion"), why
    )
    return Choice(BORING, bedrock_vs, speeds)


def edit(choice: Choice, usual_vs: float = BEDROCK.vs) -> None:
    """The chosen ground's table, with the ways to save it and to copy it."""
    if choice.name == OWN:
        _edit_own()
    elif choice.name == BORING:
        borings.edit()
    else:
        table = table_of(profile_rows(CLASSES[choice.name])[0], columns=[column.header for column in COLUMNS])
        table = translated_cells(table.dropna(axis=1, how="all"))
        st.dataframe(
            table, hide_index=True, column_config=column_looks(table), placeholder=translate(message("half-space"))
        )
    with st.container(horizontal=True), suppress(gm.InputError):  # the refusal stands in the answer's place
        profile = choice.profile(usual_vs)
        download(message("Save the profile"), "profile.toml", lambda: profile_bytes(profile))
        if choice.name != OWN:
            softness = borings.typed().softness if choice.name == BORING else None
            ui.button(message("Edit a copy"), on_click=adopt, args=(profile, softness))


def _take_profile(file: File) -> None:
    adopt(gm.site.read_profile(file, _own_curves()))


def _take_curves(file: File) -> None:
    _curves().replace(curve_rows(read_curves(file)))


def _edit_own() -> None:
    _layers().draw(soil=[*map(term, PRESETS), *_curves().table["Name"].dropna().unique()])
    ui.caption(
        message(
            "The last row is the half-space and has no thickness. Empty cells take the soil's usual values. Damping "
            "is at small strain; at f Hz it is that times f to the power −p."
        )
    )
    with ui.expander(message("Your own curves"), _own_curves() is not None):
        _curves().draw()
        take_files(message("Load curves"), "curves", _take_curves, message("A table with these columns."))
