"""A fault and its site: one of the paper's cases, or the visitor's own in a table."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

import gmcore as gm
from gmcore.emp import Coefficients, Rupture
from gmcore.examples.faults import CASES, FaultCase
from gmcore.fault import MOMENT_UNITS, moment_magnitude
from gmcore.io.faults import COLUMNS, fault_rows
from gmcore.io.output import table_csv
from pages.widgets import inputs
from pages.widgets.results import download
from pages.widgets.tables import Editor, take_files

OWN = "Your fault"
_FIRST = next(iter(CASES.values()))


def editor(key: str = "segments", first: tuple[gm.Fault, ...] = _FIRST.faults) -> Editor:
    return Editor(key, COLUMNS, lambda: fault_rows(first))


def edit(table: Editor, magnitude: float | None = None) -> None:
    """The table of segments, with the ways to load it and to size it from a magnitude."""
    table.draw()
    st.caption(
        "The corner is where the top edge begins; the fault dips to the right of its strike. Without cells, "
        "the model chooses them."
    )
    left, right = st.columns(2)
    with left:
        take_files(
            "Load segments",
            table.key,
            lambda file: table.replace(fault_rows(gm.io.read_faults(file))),
            "A table with these columns.",
        )
    with right, suppress(gm.InputError):  # the refusal stands in the answer's place
        download("Save the table", "fault.csv", partial(table_csv, table.table), "secondary")
        first = table.read(gm.io.read_faults)[0]
        if magnitude:
            length, width = (float(f"{size:.3g}") for size in gm.Fault.suggested_size(magnitude))
            sized = gm.Fault.around(first.hypocentre, first.strike, first.dip, length, width)
            st.button(
                f"Suggest a size for Mw {magnitude:.1f}: {length:g} × {width:g} km",
                on_click=table.replace,
                args=(fault_rows([sized]),),
            )


@dataclass(frozen=True)
class Choice:
    """What the sidebar holds. Nothing here is checked yet, so that a refusal leaves the inputs on the screen."""

    name: str
    key: str
    size: tuple[float, str]
    site: gm.Point
    start: tuple[float | None, float | None]
    speed: float

    @property
    def case(self) -> FaultCase | None:
        return CASES.get(self.name)

    def rupture(self, coefficients: Coefficients) -> Rupture:
        first, *others = self.case.faults if self.case else editor().read(gm.io.read_faults)
        along, down = (own if given is None else given for given, own in zip(self.start, first.start, strict=True))
        faults = (replace(first, start=(along, down)), *others)
        return Rupture(faults, gm.seismic_moment(*self.size), self.speed, coefficients=coefficients)

    def edit(self) -> None:
        if self.case:
            st.button("Edit a copy of this fault", on_click=adopt, args=(self.case.faults, self.case.moment, self.site))
        else:
            magnitude = None
            with suppress(gm.InputError):
                magnitude = moment_magnitude(gm.seismic_moment(*self.size))
            edit(editor(), magnitude)


def adopt(segments: Sequence[gm.Fault], moment: float, site: gm.Point) -> None:
    """Make a fault the visitor's own, in the table. For use in a callback."""
    editor().replace(fault_rows(segments))
    places = {"lat": site.lat, "lon": site.lon, "along": None, "down": None}
    inputs.set_values(
        fault=OWN, moment_unit="N·m", moment_1=moment, **{f"f{len(CASES)}_{k}": v for k, v in places.items()}
    )


def choose() -> Choice:
    name = inputs.choice("Earthquake", "fault", [*CASES, OWN], tables=[OWN])
    case, key = CASES.get(name), f"f{[*CASES, OWN].index(name)}"
    size = (case or _FIRST).moment, "N·m"
    if case is None:
        unit = inputs.switch("Size as", "moment_unit", MOMENT_UNITS)
        index = MOMENT_UNITS.index(unit)
        size = (
            inputs.number(unit, f"moment_{index}", (8.2, 2.8e21, 2.8e28)[index], 0.0, 1e32, (0.1, 1e20, 1e27)[index]),
            unit,
        )
    why = "The paper's distance is not the station's from this provisional fault."
    moved = case is None or inputs.toggle("At the paper's distance", "moved", True, why)
    site = inputs.site(key, (case or _FIRST).site if moved else (case or _FIRST).station)
    left, right = st.columns(2)
    with left:
        along = inputs.optional("Start along (km)", f"{key}_along", 0.0, 2000.0, 5.0, "as given")
    with right:
        down = inputs.optional("Start down (km)", f"{key}_down", 0.0, 500.0, 5.0, "as given")
    return Choice(name, key, size, site, (along, down), inputs.number("Rupture speed (km/s)", "vr", 3.0, 1.0, 6.0, 0.1))
