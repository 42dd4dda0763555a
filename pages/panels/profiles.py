"""The widgets of the soil profile: its choice, its uploaders and its tables."""

from contextlib import suppress

import streamlit as st

import gmcore as gm
from gmcore.io.sources import File
from gmcore.language import message, term, translate
from gmcore.project.cases import borings as boring_case
from gmcore.project.cases import ground, strata
from gmcore.project.inputs import Choice
from gmcore.site import Profile
from gmcore.site.estimation import BEDROCK
from gmcore.site.files import COLUMNS, curve_rows, profile_bytes, profile_rows, read_curves
from gmcore.site.soil import PRESETS
from gmcore.tables import table_of, translated_cells
from pages.panels import borings
from pages.shell import ui
from pages.shell.visit import reader, study, visit
from pages.widgets import inputs, tables
from pages.widgets.results import answer_button, column_looks, download
from pages.widgets.uploads import take_files

_TABLES = message(
    "A table with Thickness (m), Vs (m/s) and, if known, Density (t/m³) and Soil; K-NET's or KiK-net's soil "
    "file; or a saved profile."
)


def adopt(profile: Profile, softness: float | None = None) -> None:
    """Make a profile the visitor's own, in the table, with its Sn if that is known. For use in a callback."""
    ground.load(study(), profile)
    inputs.set_values(**{ground.GROUND.key: ground.OWN, ground.SOFTNESS.key: softness})
    has_a_boring = study().settings.get(ground.SCENARIO_GROUND.key) == ground.BORING
    if visit().page == "Scenario" or not has_a_boring:  # a boring there is not put aside unseen
        inputs.set_values(**{ground.SCENARIO_GROUND.key: ground.OWN})
    if visit().page == "Design":
        inputs.set_values(**{ground.DESIGN_GROUND.key: ground.OWN})


def choose(entry: Choice = ground.GROUND) -> str:
    """The choice of a ground, with what the chosen one needs. This gives its name."""
    name = inputs.draw(entry)
    if name == ground.OWN:
        take_files(message("Load a profile"), "profile", _take_profile, _TABLES)
        ui.caption(ground.LAYERS.table(reader()).receipt())
    elif name == ground.BORING:
        from_a_boring()
    return name


def from_a_boring() -> None:
    """The boring's uploader, and what a profile needs besides."""
    borings.uploader()
    inputs.draw_all(boring_case.water(reader()), ground.SPEEDS, ground.BEDROCK_VS)
    with ui.expander(message("Strata and improvement")), suppress(gm.InputError):  # the answer shows a refused log
        if inputs.draw(strata.LAYERS) == strata.BY_STRATUM:
            boring = boring_case.in_use(reader())
            inputs.draw_all(strata.joins(boring), strata.partings(boring))
        shown = {
            span: f"{span} m, {each.name or translate(term(each.kind))}"
            for span, each in strata.by_span(reader()).items()
        }
        if inputs.draw(strata.improvements(reader()), shown):
            inputs.side_by_side(strata.NEW_N, strata.NEW_VS)


def edit(name: str, usual_vs: float = BEDROCK.vs) -> None:
    """The chosen ground's table, with the ways to save it and to copy it."""
    if name == ground.OWN:
        _edit_own()
    elif name == ground.BORING:
        borings.edit()
    else:
        table = table_of(profile_rows(ground.CLASSES[name])[0], columns=[column.header for column in COLUMNS])
        table = translated_cells(table.dropna(axis=1, how="all"))
        st.dataframe(
            table, hide_index=True, column_config=column_looks(table), placeholder=translate(message("half-space"))
        )
    with st.container(horizontal=True), suppress(gm.InputError):  # the refusal stands in the answer's place
        profile = ground.profile(reader(), name, usual_vs)
        download(message("Save the profile"), "profile.toml", lambda: profile_bytes(profile))
        if name != ground.OWN:
            softness = boring_case.in_use(reader()).softness if name == ground.BORING else None
            answer_button(message("Edit a copy"), lambda: adopt(profile, softness))


def _take_profile(file: File) -> None:
    adopt(gm.site.read_profile(file, ground.own_curves(reader())))


def _take_curves(file: File) -> None:
    ground.CURVES.load(study(), curve_rows(read_curves(file)))


def _edit_own() -> None:
    curves = ground.CURVES.table(reader()).current
    tables.edit(ground.LAYERS, soil=[*map(term, PRESETS), *curves["Name"].dropna().unique()])
    ui.caption(
        message(
            "The last row is the half-space and has no thickness. Empty cells take the soil's usual values. Damping "
            "is at small strain; at f Hz it is that times f to the power −p."
        )
    )
    with ui.expander(message("Your own curves"), len(curves) > 0):
        tables.edit(ground.CURVES)
        take_files(message("Load curves"), "curves", _take_curves, message("A table with these columns."))
