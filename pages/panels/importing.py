"""Saying how to read a file that is not understood: its lines, the choices, and the wave that they give."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import streamlit as st

import gmcore as gm
from gmcore.errors import MissingScaleError
from gmcore.io.choices import COLUMNS, PAIRS, WRAPPED, Choices
from gmcore.io.parsing import NO_CHOICES, Outcome, parse
from gmcore.io.sources import File
from gmcore.io.suggestion import suggest
from gmcore.io.text import decode
from gmcore.language import join, message, translate
from gmcore.plots.motions import trial_chart
from gmcore.units import GAL_PER
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.shelf import Waiting
from pages.shell.ui import as_text
from pages.shell.visit import visit
from pages.widgets import figures, inputs

_LAYOUTS = {message("Columns"): COLUMNS, message("Wrapped values"): WRAPPED, message("Time-value pairs"): PAIRS}
_KEYS = ("upload-layout", "upload-first", "upload-last", "upload-width", "upload-columns")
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
    layout, first, last, width, columns = map(inputs.value, _KEYS)
    numbers = (columns or "").replace(",", " ").split()
    if not all(number.isdecimal() for number in numbers):
        raise gm.InputError("Give the columns by their numbers, such as 2, 3, not as {columns!r}.", columns=columns)
    unit, dt = inputs.value("upload-unit"), inputs.value("upload-dt")
    return Choices(unit, dt, _LAYOUTS.get(layout), first, last, width, tuple(map(int, numbers)) or None)


def _controls(text: Text) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if text.lines:
            _layout_controls(len(text.lines))
        why = message("What the file states wins.")
        with st.container(width=125):
            inputs.pick(message("Unit"), "upload-unit", {unit: unit for unit in GAL_PER}, message("the file's"), why)
        with st.container(width=108):
            inputs.optional(
                message("Time step (s)"), "upload-dt", 1e-5, 1.0, 0.005, message("the file's"), why, linked=False
            )


def _layout_controls(lines: int) -> None:
    with st.container(width=165):
        why = message(
            "Columns: a channel in each. Wrapped: one series along the rows. Pairs: time, value, time, value."
        )
        inputs.pick(
            message("Layout"), "upload-layout", {name: translate(name) for name in _LAYOUTS}, message("As found"), why
        )
    for label, key in ((message("First line"), "upload-first"), (message("Last line"), "upload-last")):
        with st.container(width=95):
            inputs.optional(label, key, 1, lines, 1, message("as found"), linked=False)
    with st.container(width=105):
        why = message("For fixed widths, where numbers may touch: 7 for Fortran's 10F7.2.")
        inputs.optional(message("Field width"), "upload-width", 1, 40, 1, message("free"), why, linked=False)
    with st.container(width=90):
        why = message("The numbers of the columns that hold acceleration. If it is empty, all are taken.")
        inputs.text(message("Columns"), "upload-columns", help=why, linked=False)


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
    count = message("1 record") if len(records) == 1 else message("{count} records", count=len(records))
    size = message("{count} of {total:,} samples", count=count, total=records[0].acc.size)
    return message(
        "{size}. Unit: {unit}. Time step: {step}. {warnings}",
        size=size,
        unit=unit,
        step=step,
        warnings=as_text(facts["Warnings"]),
    )


def panel(take: Take) -> None:
    """The first of the files that wait. Its unit and step serve for the others that lack only those."""
    shelf = visit().shelf
    waiting, *others = shelf.waiting
    text = remember(_text, waiting)
    if inputs.has_changed("import", f"{waiting.file.name} {id(waiting)}"):
        guess = text.guess
        layout = next((name for name, each in _LAYOUTS.items() if each == guess.layout), None)
        values = layout, guess.first_line, guess.last_line, guess.field_width, ""
        inputs.set_values(**dict(zip(_KEYS, values, strict=True)))

    def read() -> None:
        try:
            given = _given()
        except gm.InputError:  # the panel shows it
            return
        alike = waiting.lacks_scale and not given.describes_layout
        chosen = [waiting, *(each for each in others if alike and each.lacks_scale)]
        rest = [each for each in others if not (alike and each.lacks_scale)]
        shelf.waiting = []
        take([each.file for each in chosen], given)
        if given.describes_layout and shelf.waiting:  # still not read, so it stays with what was typed for it
            shelf.waiting = [waiting]
        shelf.waiting += rest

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
            ui.button(message("Leave out"), on_click=shelf.waiting.remove, args=(waiting,))
            if others:
                ui.button(message("Leave out all"), on_click=shelf.waiting.clear)
            ui.caption(receipt)
