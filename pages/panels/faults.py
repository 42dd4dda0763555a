"""The widgets of a fault and its site: one of the paper's cases, or the visitor's own in a table."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.fault import moment_magnitude
from gmcore.io.faults import fault_rows
from gmcore.io.output import table_csv
from gmcore.io.sources import File
from gmcore.language import message
from gmcore.project.cases import emp
from gmcore.project.cases.emp import SEGMENTS, NamedFault
from gmcore.project.inputs import Input, Slide
from pages.panels import earthquakes
from pages.shell import ui
from pages.shell.visit import reader, study
from pages.widgets import inputs, tables
from pages.widgets.results import answer_button, download
from pages.widgets.uploads import take_files


def choose() -> NamedFault:
    fault = NamedFault(inputs.draw(emp.FAULT))
    if fault.case:
        inputs.draw(emp.MOVED)
    else:
        take_files(
            message("Load segments"), SEGMENTS.key, _take, message("A table with the columns of the one on this page.")
        )
        ui.caption(SEGMENTS.table(reader()).receipt())
        inputs.draw(emp.size(inputs.draw(emp.MOMENT_UNIT)))
    earthquakes.site(fault.site(reader()))
    inputs.side_by_side(*_start(fault), emp.RUPTURE, emp.WAVES)
    return fault


def edit(fault: NamedFault) -> None:
    """The table of segments, with the ways to save it and to size it. A built-in case is first copied."""
    read = reader()
    if fault.case:
        copy = fault.case.faults, fault.case.moment, fault.site(read).point(read), fault.cautions(read), True
        answer_button(message("Edit a copy of this fault"), lambda: emp.use_fault(reader(), *copy))
        return
    tables.edit(SEGMENTS)
    ui.caption(
        message(
            "The corner is where the top edge begins; the fault dips to the right of its strike. Without cells, the "
            "model chooses them."
        )
    )
    with st.container(horizontal=True), suppress(gm.InputError):  # the refusal stands in the answer's place
        table = SEGMENTS.table(read)
        download(message("Save the table"), "fault.csv", lambda: table_csv(table.current))
        _size_button(table.read(gm.io.read_faults)[0], moment_magnitude(fault.moment(read)))


def _take(file: File) -> None:
    SEGMENTS.load(study(), fault_rows(gm.io.read_faults(file)))


def _size_button(first: gm.Fault, magnitude: float) -> None:
    length, width = (float(f"{size:.3g}") for size in gm.Fault.suggested_size(magnitude))
    sized = gm.Fault.around(first.hypocentre, first.strike, first.dip, length, width)
    label = message(
        "Suggest a size for Mw {magnitude:.1f}: {length:g} × {width:g} km",
        magnitude=magnitude,
        length=length,
        width=width,
    )
    ui.button(label, on_click=SEGMENTS.load, args=(study(), fault_rows([sized])))


def _start(fault: NamedFault) -> list[Input[Any]]:
    """The start's inputs, with sliders over the first segment. A table that is refused gives none."""
    entries = [fault.along, fault.down]
    with suppress(gm.InputError):
        first = fault.segments(reader())[0]
        ends = zip(entries, (first.length, first.width), first.start, strict=True)
        return [replace(entry, slide=Slide(0, end, 1, given)) for entry, end, given in ends]
    return [*entries]
