"""A fault and its site: one of the paper's cases, or the visitor's own in a table."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

import streamlit as st

import gmcore as gm
from gmcore.cautions import note, ranked
from gmcore.emp import Coefficients, Rupture
from gmcore.emp.finite import RUPTURE_SPEED, WAVE_SPEED
from gmcore.examples.faults import CASES, GEOMETRY_NOTE, FaultCase
from gmcore.fault import MOMENT_UNITS, moment_magnitude
from gmcore.io.faults import COLUMNS, fault_rows
from gmcore.io.output import table_csv
from gmcore.io.sources import File
from gmcore.language import message
from pages.shell import ui
from pages.widgets import inputs
from pages.widgets.cards import Slider
from pages.widgets.results import download
from pages.widgets.tables import Editor
from pages.widgets.uploads import take_files

OWN = message("Your fault")
_NAMES = [*CASES, OWN]
_FIRST = next(iter(CASES.values()))
_SIZES = {"Mw": (8.2, 0.1), "N·m": (2.8e21, 1e20), "dyn·cm": (2.8e28, 1e27)}  # the first value, and the step


def _editor() -> Editor:
    return Editor("segments", COLUMNS, lambda: fault_rows(_FIRST.faults))


@dataclass(frozen=True)
class Choice:
    """What the sidebar holds. Nothing here is checked yet, so that a refusal leaves the inputs on the screen."""

    name: str
    size: tuple[float, str]
    site: gm.Point
    start: tuple[float | None, float | None]
    rupture_speed: float
    wave_speed: float

    @property
    def key(self) -> str:
        return _key(self.name)

    @property
    def case(self) -> FaultCase | None:
        return CASES.get(self.name)

    @property
    def earthquake(self) -> str:
        """The name of a built-in case's earthquake. The visitor's own has none."""
        return self.case.earthquake if self.case else ""

    @property
    def cautions(self) -> tuple[str, ...]:
        if self.case:
            return (note("provisional-geometry", GEOMETRY_NOTE),)
        table = _editor()
        loaded_with = () if table.is_edited else table.original or ()
        return ranked(
            table.stamp(message("fault's table"), message("Load your segments, or type them into it.")), loaded_with
        )

    def rupture(self, coefficients: Coefficients) -> Rupture:
        first, *others = self.case.faults if self.case else _editor().read(gm.io.read_faults)
        along, down = (own if given is None else given for given, own in zip(self.start, first.start, strict=True))
        faults = (replace(first, start=(along, down)), *others)
        return Rupture(faults, gm.seismic_moment(*self.size), self.rupture_speed, self.wave_speed, coefficients)


def _key(name: str) -> str:
    """What the keys of an earthquake's own inputs begin with."""
    return f"f{_NAMES.index(name)}"


def choose() -> Choice:
    name = inputs.choice(message("Earthquake"), "fault", _NAMES, tables=[OWN])
    case, key = CASES.get(name), _key(name)
    if case:
        why = message(
            "Move the site along its line from the epicentre, to the distance that the paper gives for the station."
        )
        moved = inputs.toggle(message("At the paper's distance"), "moved", False, why)
        size, usual_site = (case.moment, "N·m"), case.site if moved else case.station
    else:
        take_files(
            message("Load segments"), _editor().key, _take, message("A table with the columns of the one on this page.")
        )
        ui.caption(_editor().receipt())
        unit = inputs.switch(message("Size as"), "moment_unit", MOMENT_UNITS)
        first, step = _SIZES[unit]
        size = inputs.number(unit, f"moment_{MOMENT_UNITS.index(unit)}", first, 0.0, 1e32, step), unit
        usual_site = _FIRST.station
    site = inputs.site(key, usual_site)
    left, right = st.columns(2)
    with left:
        along = inputs.optional(message("Start along (km)"), f"{key}_along", 0.0, 2000.0, 5.0, message("as given"))
        rupture_speed = inputs.number(message("Rupture (km/s)"), "vr", RUPTURE_SPEED, 1.0, 6.0, 0.1)
    with right:
        down = inputs.optional(message("Start down (km)"), f"{key}_down", 0.0, 500.0, 5.0, message("as given"))
        wave_speed = inputs.number(message("Waves (km/s)"), "wave_speed", WAVE_SPEED, 0.3, 20.0, 0.1)
    return Choice(name, size, site, (along, down), rupture_speed, wave_speed)


def adopt(
    segments: Sequence[gm.Fault], moment: float, site: gm.Point, cautions: tuple[str, ...], is_example: bool = False
) -> None:
    """Make a fault the visitor's own, in the table. Its cautions hold until it is edited. For use in a callback."""
    _editor().replace(fault_rows(segments), cautions, is_example or gm.verdict(cautions).from_example)
    places = {"lat": site.lat, "lon": site.lon, "along": None, "down": None}
    inputs.set_values(fault=OWN, moment_unit="N·m", moment_1=moment)
    inputs.set_values(**{f"{_key(OWN)}_{name}": value for name, value in places.items()})


def edit(choice: Choice) -> None:
    """The table of segments, with the ways to save it and to size it. A built-in case is first copied."""
    if choice.case:
        copy = choice.case.faults, choice.case.moment, choice.site, choice.cautions, True
        ui.button(message("Edit a copy of this fault"), on_click=adopt, args=copy)
        return
    table = _editor()
    table.draw()
    ui.caption(
        message(
            "The corner is where the top edge begins; the fault dips to the right of its strike. Without cells, the "
            "model chooses them."
        )
    )
    with st.container(horizontal=True), suppress(gm.InputError):  # the refusal stands in the answer's place
        rows = table.table
        download(message("Save the table"), "fault.csv", lambda: table_csv(rows))
        _size_button(table.read(gm.io.read_faults)[0], moment_magnitude(gm.seismic_moment(*choice.size)))


def _take(file: File) -> None:
    _editor().replace(fault_rows(gm.io.read_faults(file)))


def _size_button(first: gm.Fault, magnitude: float) -> None:
    length, width = (float(f"{size:.3g}") for size in gm.Fault.suggested_size(magnitude))
    sized = gm.Fault.around(first.hypocentre, first.strike, first.dip, length, width)
    label = message(
        "Suggest a size for Mw {magnitude:.1f}: {length:g} × {width:g} km",
        magnitude=magnitude,
        length=length,
        width=width,
    )
    ui.button(label, on_click=_editor().replace, args=(fault_rows([sized]),))


def sliders(choice: Choice, first: gm.Fault) -> list[Slider]:
    """They move the start over the first segment, and the rupture's speed."""
    return [
        Slider(message("Start along (km)"), f"{choice.key}_along", first.start[0], 0, first.length, 1),
        Slider(message("Start down (km)"), f"{choice.key}_down", first.start[1], 0, first.width, 1),
        Slider(message("Rupture (km/s)"), "vr", choice.rupture_speed, 1.5, 4, 0.1),
    ]
