"""Uploaders that hand their files on once, empty their box, and say how the files were read."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import streamlit as st

import gmcore as gm
from gmcore.io.account import question_of
from gmcore.io.choices import Question
from gmcore.io.sources import File
from gmcore.io.tables.header import MissingColumnError
from gmcore.language import join, message, wording
from pages.shell import ui
from pages.shell.ui import as_lines
from pages.shell.visit import UploaderState, visit
from pages.widgets import inputs

_FAULTS_IN_VIEW = 5
_WARNINGS_IN_VIEW = 3
_ACCOUNTS_SHOWN = 30

Take = Callable[[File], object]


def drop_box(label: str, key: str, take: Callable[[list[File]], object], help: str | None, many: bool = True) -> None:
    """An uploader that hands all that was dropped in it to `take`."""
    state = visit().browser.uploaders[key]
    widget = f"files-{key}-{state.version}"

    def uploaded() -> None:
        visit().hear_all()
        state.version += 1  # a new key empties the box, and Streamlit lets go of the files
        given = inputs.held(widget)
        take([File(file.name, file.getvalue()) for file in (given if many else [given]) if file])

    ui.file_uploader(label, accept_multiple_files=many, key=widget, on_change=uploaded, help=help)


def take_files(label: str, key: str, take: Take, help: str | None = None, many: bool = False) -> None:
    """An uploader that hands each file to `take`. A refusal is shown, and changes nothing.

    Where a table's columns are in question, the visitor can say which is which.
    """
    state = visit().browser.uploaders[key]
    drop_box(label, key, lambda files: _take_each(files, take, state), help, many)
    show_faults(
        state.faults,
        [
            message("{file}: {warning}", file=each.file, warning=warning)
            for each in state.accounts
            for warning in each.warnings
        ],
    )
    if state.in_question:
        _ask_for_columns(key, *state.in_question, take, state)
    if state.accounts:
        files = (
            message("it was")
            if len(state.accounts) == 1
            else message("the {count} files were", count=len(state.accounts))
        )
        with ui.expander(message("How {files} read", files=files), type="compact"):
            ui.text(join("\n\n", map(wording, state.accounts[:_ACCOUNTS_SHOWN])))


def _take_each(files: list[File], take: Take, state: UploaderState) -> None:
    state.faults, state.accounts, state.in_question = [], [], None
    for file in files:
        question = None
        with gm.io.accounts() as read:
            try:
                take(file)
            except gm.InputError as error:
                state.faults.append(wording(error))
                question = error.question if isinstance(error, MissingColumnError) else None
        state.accounts += [account for account in read if account.file]
        for account in read:
            if account.file == file.name and account.warnings:
                question = question or question_of(account)
        if question and len(question.taken) < len(question.found):
            state.in_question = state.in_question or (file, question)


def _ask_for_columns(key: str, file: File, question: Question, take: Take, state: UploaderState) -> None:
    keys = {column: f"column-{key}-{state.version}-{column}" for column in question.wanted}

    def answered() -> None:
        headers: dict[str | int, str] = dict.fromkeys(range(1, len(question.found) + 1), "")
        for column, header in question.wanted.items():
            if (index := inputs.held(keys[column])) is not None:
                headers[index + 1] = header
        _take_each([replace(file, headers=headers)], take, state)
        if state.faults:  # the answers stay, to be changed
            state.in_question = file, question

    with ui.expander(message("Say which column is which"), bool(state.faults)), st.form(f"columns-{key}", border=False):
        ui.caption(message("A unit in the file's own header wins over the one shown here."))
        for column, header in question.wanted.items():
            ui.selectbox(
                header,
                range(len(question.found)),
                question.taken.get(column),
                question.found.__getitem__,
                keys[column],
                placeholder=message("Choose one") if column in question.required else message("None"),
            )
        ui.form_submit_button(message("Read the table"), on_click=answered, type="primary")


def show_faults(faults: Sequence[str], warnings: Sequence[str] = ()) -> None:
    """The refusals of an upload, and then its warnings. All but the first few are folded away."""
    for fault in faults[:_FAULTS_IN_VIEW]:
        ui.error(as_lines(fault))
    if more := faults[_FAULTS_IN_VIEW:]:
        with ui.expander(message("{count} more {count:file was|files were} refused", count=len(more))):
            ui.text(join("\n", more[:200]))
    for warning in warnings[:_WARNINGS_IN_VIEW]:
        ui.warning(as_lines(warning))
    if more := warnings[_WARNINGS_IN_VIEW:]:
        with ui.expander(message("{count} more {count:warning|warnings}", count=len(more))):
            ui.text(join("\n", more[:200]))
