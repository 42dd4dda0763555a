"""The Scenario page's inputs. Each step draws its own, and gives a function that builds its part or refuses."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.design.spectra import LEVELS
from gmcore.examples import egf as example
from gmcore.scenario import Design, FaultEarthquake, GreenEarthquake, PointEarthquake, Recorded
from gmcore.scenario.sources import Source
from pages.panels import emp_views, faults, shelf
from pages.widgets import inputs
from pages.widgets.tables import take_files

POINT, FAULT, GREEN, RECORDS = "Magnitude and distance", "A fault", "The EGF page's synthesis", "Your records"
NO_DESIGN, OWN_DESIGN = "None", "Your own"
_CODES = {f"Code, {level}": level for level in LEVELS}


def _simulation() -> dict[str, Any]:
    with st.expander("Simulation"):
        count, seed, step = emp_views.set_inputs()
    return {"count": count, "seed": seed, "step": step, "coefficients": emp_views.coefficients()}


def source() -> tuple[Callable[[], Source], faults.Choice | None]:
    """The maker of the source, and the choice of fault if it is one."""
    kind = inputs.choice("Motions from", "source", [POINT, FAULT, GREEN, RECORDS])
    if kind == POINT:
        earthquake, settings = inputs.earthquake(), _simulation()
        return lambda: PointEarthquake(*earthquake, **settings), None
    if kind == FAULT:
        choice, settings = faults.choose(), _simulation()
        return lambda: FaultEarthquake.of(choice.rupture(settings.pop("coefficients")), choice.site, **settings), choice
    if kind == GREEN:
        st.caption("The synthesis last made on the EGF page; until then, its synthetic experiment.")
        return lambda: GreenEarthquake.of(*st.session_state.get("_egf", (example.setup(), example.TRUTH))), None
    shelf.uploader()
    records = shelf.pick_several("Records on the bedrock outcrop", "scenario_records")
    return lambda: Recorded(tuple(records)), None


def design() -> Callable[[], Design | None]:
    kind = inputs.choice(
        "Design spectrum", "design", [NO_DESIGN, *_CODES, OWN_DESIGN], "On the bedrock outcrop, at 5% damping."
    )
    if kind == NO_DESIGN:
        return lambda: None
    if kind == OWN_DESIGN:
        take_files(
            "Load the spectrum",
            "design",
            lambda file: st.session_state.update(_design=Design.read(file)),
            "Period (s), and PSA with its unit in brackets.",
        )
    zone = 1.0 if kind == OWN_DESIGN else inputs.number("Zone factor Z", "zone", 1.0, 0.1, 2.0, 0.1)
    match, span = inputs.toggle("Match the motions to it", "match"), [0.1, 5.0]
    for index, (column, label) in enumerate(zip(st.columns(2), ("From (s)", "To (s)"), strict=True) if match else ()):
        with column:
            span[index] = inputs.number(label, f"match_{index}", span[index], 0.02, 10.0, 0.1)

    def make() -> Design:
        chosen: Design | None = st.session_state.get("_design") if kind == OWN_DESIGN else Design(_CODES[kind], zone)
        if chosen is None:
            raise gm.InputError("Load your design spectrum in the sidebar.")
        return replace(chosen, match=match, span=(span[0], span[1]))

    return make
