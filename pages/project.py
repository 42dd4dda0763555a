"""Project: all that the visit holds, saved to one file and opened again."""

from dataclasses import replace
from functools import partial

import streamlit as st

from gmcore.io.sources import File
from gmcore.language import message
from gmcore.project.cases.scenario import PROJECT
from gmcore.project.files import read_study, study_bytes
from pages.panels import record_table
from pages.shell import ui
from pages.shell.frame import frame
from pages.shell.visit import Visit, study, visit
from pages.widgets import inputs
from pages.widgets.cards import Card, headline
from pages.widgets.results import download
from pages.widgets.uploads import take_files

_BYTES_IN_A_SAMPLE = 8


def cards() -> list[Card]:
    held = study()
    fits = len(held.calibrations) + bool(held.coefficients) + bool(held.synthesis)
    return [
        Card(message("Records"), f"{len(held.shelf.kept):,}", message("With how each file was read")),
        Card(message("Borings"), f"{len(held.borings):,}", message("With what you assumed")),
        Card(
            message("Tables"),
            str(sum(len(table.current) > 0 for table in held.tables.values())),
            message("Profiles, logs and faults"),
        ),
        Card(message("Fits"), str(fits), message("Calibrations, coefficients and a synthesis")),
        Card(message("Settings"), str(len(held.settings)), message("Of every page that you used")),
    ]


def saved(state: Visit) -> bytes:
    data = study_bytes(state.study)
    state.mark_saved()
    return data


def saving() -> None:
    state = visit()
    ui.subheader(message("Save"), anchor=False)
    name = inputs.draw(replace(PROJECT, label=message("Project"))) or message("project")
    download(message("Save the project"), f"{name}.gmcore", partial(saved, state), "primary")
    ui.caption(
        message("You have work that is not saved.")
        if state.has_unsaved_work
        else message("No upload or table is unsaved.")
    )
    limit = st.get_option("server.maxUploadSize")
    if state.study.shelf.samples * _BYTES_IN_A_SAMPLE > limit * 1e6:
        ui.warning(
            message(
                "The file may be larger than the {limit} MB that this server opens. Raise --server.maxUploadSize.",
                limit=limit,
            )
        )


def open_project(file: File) -> None:
    visit().begin_anew(read_study(file)[0])
    visit().opened_projects.append(file.name)


def opening() -> None:
    ui.subheader(message("Open"), anchor=False)
    take_files(message("Open a project"), "project", open_project)
    if visit().has_unsaved_work:
        ui.warning(message("A project takes the place of all that this visit holds. Save your work first."))
    elif names := visit().opened_projects:
        ui.success(ui.as_text(message("Opened {name}. Every page is as it was saved.", name=names[-1])))


def main() -> None:
    top = st.container()
    left, right = st.columns(2)
    with left.container(border=True, height="stretch"):
        saving()
    with right.container(border=True, height="stretch"):
        opening()
    with top:
        headline(cards())
    if study().shelf.kept:
        record_table.draw()


with frame("Project"):
    main()
