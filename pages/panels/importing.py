"""Saying how to read a file that is not understood: its lines, the choices, and the wave that they give."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.errors import MissingScaleError
from gmcore.io.choices import COLUMNS, PAIRS, WRAPPED, Choices
from gmcore.io.parsing import NO_CHOICES, Outcome, parse
from gmcore.io.sources import File
from gmcore.io.suggestion import suggest
from gmcore.io.text import decode
from gmcore.language import join, message
from gmcore.plots.motions import trial_chart
from gmcore.project.inputs import Input, OptionalNumber, Pick, Toggle
from gmcore.project.inputs import Text as TextInput
from gmcore.project.shelf import Waiting
from gmcore.units import GAL_PER
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.ui import as_text
from pages.shell.visit import study
from pages.widgets import figures, inputs

_LAYOUTS = {message("Columns"): COLUMNS, message("Wrapped values"): WRAPPED, message("Time-value pairs"): PAIRS}
_STATED = message("What the file states wins. What gmcore would only guess does not.")
_UNIT = Pick(message("Unit"), "upload-unit", GAL_PER, message("the file's"), _STATED, linked=False)
_STEP = OptionalNumber(
    message("Time step (s)"), "upload-dt", 1e-5, 1.0, 0.005, message("the file's"), _STATED, linked=False
)
_LAYOUT = Pick(
    message("Layout"),
    "upload-layout",
    _LAYOUTS,
    message("As found"),
    message("Columns: a channel in each. Wrapped: one series along the rows. Pairs: time, value, time, value."),
    linked=False,
)
_FIRST = OptionalNumber(message("First line"), "upload-first", 1, 10**9, 1, message("as found"), linked=False)
_LAST = replace(_FIRST, label=message("Last line"), key="upload-last")
_WIDTH = OptionalNumber(
    message("Field width"),
    "upload-width",
    1,
    40,
    1,
    message("free"),
    message("For fixed widths, where numbers may touch: 7 for Fortran's 10F7.2."),
    linked=False,
)
_COLUMNS = TextInput(
    message("Columns"),
    "upload-columns",
    linked=False,
    help=message("The numbers of the columns that hold acceleration. If it is empty, all are taken."),
)
_FOR_ALL = Toggle(
    message("The same for all"),
    "upload-all",
    help=message("Read the files that wait after this one with the same answers."),
    linked=False,
)
_GROUP = "import"
_HEIGHT = 280
_TRIAL_STEP = 0.01  # s
_LINES_SHOWN = 150

Take = Callable[[Sequence[File], Choices], None]


@dataclass(frozen=True, eq=False)
class Text:
    """A waiting file's `lines`, if it is text whose layout can be given, and a first `guess` at that."""

    lines: list[str]
    guess: Choices


@dataclass(frozen=True, eq=False)
class Trial:
    """What the choices so far give. A unit and a step that are still lacking are stood in for."""

    outcome: Outcome
    has_unit: bool
    has_step: bool


def _text(waiting: Waiting) -> Text:
    outcome = parse(waiting.file)
    if not outcome.is_plain:
        return Text([], NO_CHOICES)
    text = decode(waiting.file.read())
    is_understood = waiting.lacks_scale or outcome.error is None
    return Text(text.split("\n"), NO_CHOICES if is_understood else suggest(text) or NO_CHOICES)


def _trial(waiting: Waiting, given: Choices) -> Trial:
    outcome = parse(waiting.file, given)
    if not isinstance(outcome.error, MissingScaleError):
        return Trial(outcome, True, True)
    error = outcome.error
    outcome = parse(waiting.file, replace(given, unit=given.unit or "gal", dt=given.dt or _TRIAL_STEP))
    return Trial(outcome, not error.lacks_unit, not error.lacks_step)


def _given() -> Choices:
    columns = inputs.value(_COLUMNS)
    numbers = columns.replace(",", " ").split()
    if not all(number.isdecimal() for number in numbers):
        raise gm.InputError("Give the columns by their numbers, such as 2, 3, not as {columns!r}.", columns=columns)
    layout, lines = _LAYOUTS.get(inputs.value(_LAYOUT) or ""), (inputs.value(_FIRST), inputs.value(_LAST))
    return Choices(
        inputs.value(_UNIT), inputs.value(_STEP), layout, *lines, inputs.value(_WIDTH), tuple(map(int, numbers)) or None
    )


def _controls(text: Text) -> None:
    of_the_layout: list[tuple[Input[Any], int]] = [
        (_LAYOUT, 165),
        (_FIRST, 95),
        (_LAST, 95),
        (_WIDTH, 105),
        (_COLUMNS, 90),
    ]
    of_the_scale: list[tuple[Input[Any], int]] = [(_UNIT, 125), (_STEP, 108)]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        for entry, width in of_the_layout + of_the_scale if text.lines else of_the_scale:
            with st.container(width=width):
                inputs.draw(entry)


def _begin_with(guess: Choices) -> None:
    """No answer for one file passes to the next."""
    layout = next((name for name, each in _LAYOUTS.items() if each == guess.layout), None)
    inputs.set_values(**{_LAYOUT.key: layout, _FIRST.key: guess.first_line, _LAST.key: guess.last_line})
    inputs.set_values(
        **{_WIDTH.key: guess.field_width, _COLUMNS.key: "", _UNIT.key: None, _STEP.key: None, _FOR_ALL.key: False}
    )


def _preview(lines: list[str], given: Choices) -> str:
    """The numbered lines around the two ends of the samples, with those marked, and then the file's top."""

    def numbered(first: int, last: int) -> str:
        shown = []
        for number in range(max(first, 1), min(last, len(lines)) + 1):
            is_sample = given.first_line and given.first_line <= number <= (given.last_line or number)
            shown.append(f"{number:5d}{'▶' if is_sample else ' '} {lines[number - 1][:200].expandtabs(8)}")
        return join("\n", shown)

    first, last = given.first_line or 1, given.last_line or len(lines)
    parts = [numbered(first - 5, first + 6), numbered(max(last - 2, first + 7), last + 2)]
    if first > 6:
        parts.append(message("From the top:\n{numbered}", numbered=numbered(1, min(first - 6, _LINES_SHOWN))))
    return "\n    ⋮\n".join(filter(None, parts))


def _wave(trial: Trial) -> None:
    outcome = trial.outcome
    if outcome.error:
        ui.error(as_text(outcome.error.fault))
        return
    chart = trial_chart(outcome.records, trial.has_unit, trial.has_step, _HEIGHT)
    figures.draw(chart, message("The wave as it would be read"), "figure-import", None)


def _receipt(trial: Trial) -> str:
    records, facts = trial.outcome.records, trial.outcome.account.facts()
    unit = facts["Unit"] if trial.has_unit else message("**not stated: choose it**")
    step = facts["Time step"] if trial.has_step else message("**not stated: type it**")
    count = message("{count} {count:record|records}", count=len(records))
    size = message("{count} of {total:,} samples", count=count, total=records[0].acc.size)
    return message(
        "{size}. Unit: {unit}. Time step: {step}. {warnings}",
        size=size,
        unit=unit,
        step=step,
        warnings=as_text(facts["Warnings"]),
    )


def panel(take: Take) -> None:
    """The first of the files that wait. Each is asked about, unless the visitor says that all are alike."""
    shelf, owners = study().shelf, study().owners
    waiting, *others = shelf.waiting
    text = remember(_text, waiting)
    if owners.get(_GROUP) != waiting.file.name:
        owners[_GROUP] = waiting.file.name
        _begin_with(text.guess)

    def read() -> None:
        try:
            given = _given()
        except gm.InputError:  # the panel shows it
            return
        if parse(waiting.file, given).error:  # likewise, with what was typed for it
            return
        for_all = inputs.value(_FOR_ALL)
        chosen, rest = (shelf.waiting, []) if for_all else ([waiting], others)
        shelf.waiting = []
        take([each.file for each in chosen], given)
        shelf.waiting += rest
        del owners[_GROUP]

    def leave_out(count: int) -> None:
        del shelf.waiting[:count], owners[_GROUP]

    with st.container(border=True, gap="xsmall", key="import"):
        ui.warning(
            as_text(
                message("{question} Files waiting after it: {count}.", question=waiting.question, count=len(others))
                if others
                else waiting.question
            )
        )
        _controls(text)
        top = st.container(horizontal=True, vertical_alignment="center")
        left, right = st.columns([1.25, 1]) if text.lines else (None, st.container())
        receipt = ""
        try:
            given = _given()
        except gm.InputError as error:
            right.error(as_text(error))
            given = NO_CHOICES
        else:
            trial = remember(_trial, waiting, given)
            receipt = "" if trial.outcome.error else _receipt(trial)
            with right:
                _wave(trial)
        if left:
            left.code(_preview(text.lines, given), None, height=_HEIGHT)
        with top:
            ui.button(message("Read"), on_click=read, type="primary")
            ui.button(message("Leave out"), on_click=leave_out, args=(1,))
            if others:
                ui.button(message("Leave out all"), on_click=leave_out, args=(len(shelf.waiting),))
                inputs.draw(_FOR_ALL)
            ui.caption(receipt)
