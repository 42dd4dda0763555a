"""Project: all that the visit holds, saved to one file and opened again."""

from functools import partial

import streamlit as st

from gmcore.io.sources import File
from gmcore.language import message
from pages.panels import record_table
from pages.shell import ui
from pages.shell.frame import frame
from pages.shell.project_file import project_bytes, read_project
from pages.shell.visit import assign, begin_anew, visit
from pages.widgets import inputs
from pages.widgets.cards import Card, headline
from pages.widgets.results import download
from pages.widgets.uploads import take_files

_BYTES_IN_A_SAMPLE = 8


def cards() -> list[Card]:
    state = visit()
    fits = len(state.calibrations) + bool(state.coefficients) + bool(state.egf_synthesis)
    return [
        Card(message("Records"), f"{len(state.shelf.kept):,}", message("With how each file was read")),
        Card(message("Borings"), f"{len(state.borings):,}", message("With what you assumed")),
        Card(
            message("Tables"),
            str(sum(table.is_own for table in state.tables.values())),
            message("Profiles, logs and faults"),
        ),
        Card(message("Fits"), str(fits), message("Calibrations, coefficients and a synthesis")),
        Card(message("Settings"), str(len(state.settings | state.newly_set)), message("Of every page that you used")),
    ]


def saving() -> None:
    state = visit()
    ui.subheader(message("Save"), anchor=False)
    name = inputs.text(message("Project"), "project", linked=False) or message("project")
    saved = partial(assign, saved_work=state.work)
    download(message("Save the project"), f"{name}.gmcore", partial(project_bytes, state), "primary", saved)
    ui.caption(
        message("You have work that is not saved.")
        if state.has_unsaved_work
        else message("No upload or table is unsaved.")
    )
    limit = st.get_option("server.maxUploadSize")
    if state.shelf.samples * _BYTES_IN_A_SAMPLE > limit * 1e6:
        ui.warning(
            message(
                "The file may be larger than the {limit} MB that this server opens. Raise --server.maxUploadSize.",
                limit=limit,
            )
        )


def open_project(file: File) -> None:
    begin_anew(read_project(file))
    visit().opened_project = file.name


def opening() -> None:
    ui.subheader(message("Open"), anchor=False)
    take_files(message("Open a project"), "project", open_project)
    if visit().has_unsaved_work:
        ui.warning(message("A project takes the place of all that this visit holds. Save your work first."))
    elif name := visit().opened_project:
        ui.success(ui.as_text(message("Opened {name}. Every page is as it was saved.", name=name)))


def main() -> None:
    frame("Project")
    top = st.container()
    left, right = st.columns(2)
    with left.container(border=True, height="stretch"):
        saving()
    with right.container(border=True, height="stretch"):
        opening()
    with top:
        headline(cards())
    if visit().shelf.kept:
        record_table.draw()


main()
