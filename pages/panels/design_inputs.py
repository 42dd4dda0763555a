"""The Design page's inputs: the target, and how the motions are made."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore import highway
from gmcore.design import Criteria, MotionSet, Target, spectra
from gmcore.design.matched_sets import USUAL_VERTICAL
from gmcore.io.sources import File
from gmcore.language import message, term
from gmcore.scenario import DesignMotions
from pages.panels import laws, shelf
from pages.shell import ui
from pages.shell.memory import remember
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.uploads import take_files

MATCH, SUITE, PGV = (
    message("Matched to a spectrum"),
    message("A suite scaled to a spectrum"),
    message("Records scaled to a PGV"),
)
_JENNINGS, _EARTHQUAKE, _RECORDS = (
    message("Random, Jennings's envelope"),
    message("An earthquake"),
    message("Your records"),
)
_BEDROCK, _STRONGER = message("The bedrock"), message("The stronger")


def _building() -> Callable[[], Target]:
    level = inputs.switch(message("Level"), "code_level", [term(name).capitalize() for name in spectra.LEVELS]).lower()
    zone = float(
        inputs.choice(
            message("Zone factor Z"), "code_zone", ["1.0", "0.9", "0.8", "0.7", "1.2"], message("1.2 is Shizuoka's.")
        )
    )
    places = {_BEDROCK: None, **{message("The surface, Gs of type {kind}", kind=kind): kind for kind in (1, 2, 3)}}
    why = message(
        "The simplified Gs stands in for a site analysis. Type 1 is rock or hard gravel, and 3 is deep, soft alluvium."
    )
    return partial(Target.building, level, zone, places[inputs.choice(message("At"), "code_place", list(places), why)])


def _highway() -> Callable[[], Target]:
    motions = {
        message("Level 2, Type II (inland)"): message("type II"),
        message("Level 2, Type I (plate boundary)"): message("type I"),
        message("Level 1"): "level 1",
    }
    motion = motions[inputs.choice(message("Motion"), "highway_motion", list(motions))]
    why = message("By the ground period: I below 0.2 s, and III from 0.6 s.")
    ground = inputs.switch(message("Ground class"), "highway_ground", highway.CLASSES, why)
    return partial(Target.highway, motion, ground, inputs.choice(message("Zone"), "highway_zone", list(highway.ZONES)))


def _eurocode() -> Callable[[], Target]:
    ag = inputs.number("ag (gal)", "ag", 300.0, 5.0, 3000.0, 10.0, message("On ground A, with the importance factor."))
    ground = inputs.switch(message("Ground type"), "ec_ground", spectra.EUROCODE_GROUNDS)
    kind = inputs.switch(
        message("Spectrum's type"), "ec_type", ["1", "2"], message("Type 2 is for earthquakes of Ms 5.5 or less.")
    )
    return partial(Target.eurocode8, ag, ground, int(kind))


def _asce() -> Callable[[], Target]:
    sds, sd1 = (
        inputs.number("SDS (g)", "sds", 1.0, 0.01, 6.0, 0.1),
        inputs.number("SD1 (g)", "sd1", 0.6, 0.01, 6.0, 0.1),
    )
    tl = inputs.number("TL (s)", "tl", 8.0, 0.5, 30.0, 1.0)
    return partial(
        Target.asce7,
        sds,
        sd1,
        tl,
        inputs.switch(message("Spectrum"), "asce_level", ["MCE_R", message("Design level")]) == "MCE_R",
    )


def _law() -> Callable[[], Target]:
    quake, distance, vs30 = laws.earthquake(), laws.distance(), laws.vs30(600.0, "rock_vs30")
    law, deviations = (
        laws.law(laws.WITH_SPECTRA),
        inputs.switch(message("Level"), "level", [message("Median"), "84%"]) == "84%",
    )
    return partial(gm.attenuation.law_target, quake, distance, vs30, law, float(deviations), laws.scatter())


def _take_spectrum(file: File) -> None:
    visit().own_target = Target.read(file, "bedrock")


def _own() -> Callable[[], Target]:
    take_files(
        message("Load the spectrum"),
        "target",
        _take_spectrum,
        message("Period (s), and PSA with its unit in brackets."),
    )
    place = inputs.switch(message("It stands at the"), "own_place", [message("Bedrock"), message("Surface")]).lower()
    damping = inputs.number(message("Its damping (%)"), "own_damping", 5.0, 0.5, 30.0, 1.0) / 100

    def loaded() -> Target:
        if (target := visit().own_target) is None:
            raise gm.InputError("Load your spectrum in the sidebar.")
        return replace(target, place=place, damping=damping)

    return loaded


_LAW = message("A law's spectrum")
_TARGETS = {
    message("Japan's building code"): _building,
    message("Japan's highway bridges"): _highway,
    "Eurocode 8": _eurocode,
    "ASCE 7": _asce,
    _LAW: _law,
    message("Your own table"): _own,
}


def target() -> Callable[[], Target]:
    """Draw the target's inputs, and give the function that builds it or refuses."""
    return _TARGETS[inputs.choice(message("Target"), "design_target", list(_TARGETS))]()


def limits(kind: str) -> dict[str, Any]:
    """The criteria that the visitor has changed, by their names."""
    boxes = {
        "lowest": (message("Lowest ratio"), 0.0, 0.99, "0.85"),
        "mean_error": (message("Error of the mean ratio"), 0.001, 1.0, "0.02"),
        "rms_error": (message("Rms error"), 0.001, 1.0, "0.05"),
        "correlation": (message("Correlation of components"), 0.01, 1.0, "0.16"),
        "least_duration": (message("Least length (s)"), 0.0, 1000.0, message("by the target")),
        "matched_rotd100": (message("Lowest mean RotD100, for ASCE 7"), 0.0, 2.0, "1.1"),
    }
    if kind != MATCH:
        boxes = {"largest_factor": (message("Largest factor"), 1.0, 1000.0, "4")}
    if kind == SUITE:
        boxes["suite_lowest"] = (message("Lowest ratio of the mean"), 0.1, 2.0, "0.9")
    if kind != PGV:
        boxes["least_count"] = (message("Fewest motions"), 1.0, 100.0, message("by the target"))
    with ui.expander(message("Limits of the checks")):
        ui.caption(message("The usual values are partly from memory. Set what your reviewer asks for."))
        typed = {
            name: inputs.optional(label, f"limit_{name}", low, high, 1.0 if high > 2 else 0.01, usual)
            for name, (label, low, high, usual) in boxes.items()
        }
    return {
        name: round(value) if name == "least_count" else value for name, value in typed.items() if value is not None
    }


def _records() -> tuple[gm.Record, ...]:
    """All components of the sensors that the visitor picks."""
    shelf.uploader()
    return shelf.pick_sensors(message("Records"), "design_records")


def _needed(records: tuple[gm.Record, ...]) -> tuple[gm.Record, ...]:
    if not records:
        raise gm.InputError("Add records in the sidebar, and pick them there under Records.")
    return records


def matched(make_target: Callable[[], Target]) -> Callable[[], DesignMotions]:
    left, right = st.columns(2)
    with left:
        count = inputs.number(
            message("Motions"), "design_count", 3, 1, 30, 1, message("Those beyond your records get random phases.")
        )
    with right:
        components = inputs.number(
            message("Components"), "design_components", 2, 1, 3, 1, message("The third is the vertical.")
        )
    phases = inputs.choice(message("Phases from"), "phases", [_JENNINGS, _EARTHQUAKE, _RECORDS])
    settings: dict[str, Any] = {}
    if phases == _EARTHQUAKE and inputs.value("design_target") == _LAW:
        settings["quake"] = gm.attenuation.Earthquake(*map(inputs.value, ("mw", "kind", "depth")))
        settings["distance"] = inputs.value("fault_distance")
    elif phases == _EARTHQUAKE:
        settings = {"quake": laws.earthquake(), "distance": laws.distance()}
    records = _records() if phases == _RECORDS else ()
    with ui.expander(message("Length, step, range and seed")):
        settings["duration"] = inputs.optional(
            message("Length (s)"), "length", 5.0, 600.0, 10.0, message("by the target or the record")
        )
        why = message("With fewer than four steps in the shortest period, other programs find a lower spectrum there.")
        settings["dt"] = inputs.optional(
            message("Time step (s)"), "design_dt", 0.002, 0.05, 0.005, message("by the target"), why
        )
        shortest = inputs.optional(message("Match from (s)"), "design_from", 0.01, 20.0, 0.1, message("the target's"))
        longest = inputs.optional(message("Match to (s)"), "design_to", 0.02, 100.0, 1.0, message("the target's"))
        if components == 3:
            why = message("Practice takes 1/2 to 2/3, which is unverified.")
            settings["vertical"] = (
                inputs.optional(message("Vertical ratio"), "vertical", 0.05, 2.0, 0.05, "2/3", why) or USUAL_VERTICAL
            )
        seed = inputs.number(message("Seed"), "seed", 0, 0, 999_999, 1)
    changes = limits(MATCH)

    def source() -> DesignMotions:
        wanted = make_target()
        if shortest or longest:
            wanted = wanted.over(shortest or wanted.span[0], longest or wanted.span[1])
        wanted = replace(wanted, criteria=replace(wanted.criteria, **changes))
        given = _needed(records) if phases == _RECORDS else ()
        return DesignMotions(wanted, count, components, seed, records=given, **settings)

    return source


def suite(make_target: Callable[[], Target]) -> Callable[[], MotionSet]:
    records = _records()
    why = message("Eurocode 8 takes 0.2 to 2 times the structure's period, and ASCE 7 from 0.2 to 1.5 times or more.")
    shortest = inputs.number(message("Scale from (s)"), "suite_from", 0.2, 0.01, 20.0, 0.1, why)
    longest, changes = inputs.number(message("Scale to (s)"), "suite_to", 2.0, 0.02, 100.0, 0.5, why), limits(SUITE)

    def scaled() -> MotionSet:
        wanted = make_target()
        criteria = replace(wanted.criteria, **changes)
        return remember(gm.design.scale_suite, _needed(records), wanted, shortest, longest, criteria)

    return scaled


def to_pgv() -> Callable[[], MotionSet]:
    pgv = inputs.number(
        "PGV (cm/s)", "design_pgv", 50.0, 1.0, 500.0, 25.0, message("25 for level 1, and 50 for level 2.")
    )
    why = message("The component that gets this PGV, above 0.1 Hz. The others of its sensor share its factor.")
    leading = inputs.switch(message("Scale to"), "pgv_of", [_STRONGER, "NS", "EW"], why)
    component, records, changes = None if leading == _STRONGER else leading, _records(), limits(PGV)
    return lambda: remember(gm.design.scale_to_pgv, _needed(records), pgv, Criteria(**changes), component=component)
