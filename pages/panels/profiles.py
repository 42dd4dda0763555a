"""The visitor's soil profile: a synthetic ground class, or their own in a table."""

from contextlib import suppress

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.examples.ground import GROUNDS
from gmcore.site import Profile
from gmcore.site.files import COLUMNS, CURVE_COLUMNS, curve_rows, profile_bytes, profile_rows, read_curves
from gmcore.site.soil import PRESETS
from pages.panels import borings
from pages.widgets import inputs
from pages.widgets.results import download
from pages.widgets.tables import Editor, take_files

CLASSES = {
    "Soft ground (class III)": GROUNDS["soft"],
    "Medium ground (class II)": GROUNDS["medium"],
    "Firm ground (class I)": GROUNDS["firm"],
}
OWN, BORING = "Your profile", "From your boring"
KEY = "soil"


def _editors() -> tuple[Editor, Editor]:
    return Editor("profile", COLUMNS, lambda: profile_rows(GROUNDS["soft"])[0]), Editor("curves", CURVE_COLUMNS, list)


def adopt(profile: Profile) -> None:
    """Make a profile the visitor's own, in the table. For use in a callback."""
    for editor, rows in zip(_editors(), profile_rows(profile), strict=True):
        editor.replace(rows)
    inputs.set_values(**{KEY: OWN, "scenario_ground": OWN})


def choose(rock: str | None = None) -> str:
    """The choice of ground. With `rock`, that is on offer too, and the choice is kept apart from other pages'."""
    options = [*CLASSES, *filter(None, [rock]), OWN, BORING]
    return inputs.choice(
        "Ground",
        "scenario_ground" if rock else KEY,
        options,
        "The three classes are synthetic examples.",
        tables=[OWN, BORING],
    )


def chosen(name: str) -> Profile:
    if name == BORING:
        return gm.site.profile_from_boring(borings.typed())
    layers, curves = _editors()
    return CLASSES.get(name) or gm.site.read_profile(layers.table, curves.table if len(curves.table) else None)


def edit(name: str) -> None:
    """The chosen ground's table, with the ways to load and to save one."""
    layers, curves = _editors()
    if name == OWN:
        layers.draw(soil=[*PRESETS, *curves.table["Name"].dropna().unique()])
        st.caption(
            "The last row is the half-space and has no thickness. Empty cells take the soil's usual values. "
            "Damping is at small strain; at f Hz it is that times f to the power −p."
        )
        with st.expander("Your own curves", bool(len(curves.table))):
            curves.draw()
            take_files(
                "Load curves",
                "curves",
                lambda file: curves.replace(curve_rows(read_curves(file))),
                "A table with these columns.",
            )
    elif name == BORING:
        borings.edit()
        st.caption(
            "Vs comes from the blow counts, the densities are usual values, and bedrock is taken to begin "
            "where the boring ends."
        )
    else:
        table = pd.DataFrame(profile_rows(CLASSES[name])[0], columns=[column.header for column in COLUMNS])
        st.dataframe(table.iloc[:, :4], hide_index=True, placeholder="half-space")
    left, right = st.columns(2)
    with left:
        if name == BORING:
            borings.uploader()
        else:
            own = curves.table if len(curves.table) else None
            take_files(
                "Load a profile",
                "profile",
                lambda file: adopt(gm.site.read_profile(file, own)),
                "A table with Thickness (m), Vs (m/s), Density (t/m³) and Soil, or a saved profile.",
            )
    with right, suppress(gm.InputError):  # the refusal stands in the answer's place
        profile = chosen(name)
        download("Save the profile", "profile.toml", lambda: profile_bytes(profile), "secondary")
        if name != OWN:
            st.button("Edit a copy", on_click=adopt, args=(profile,))
