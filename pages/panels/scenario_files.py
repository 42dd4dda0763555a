"""Opening a scenario's file: into the page's inputs where they can hold it, and otherwise as it stands."""

from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.io.sources import File
from gmcore.scenario import FaultEarthquake, GreenEarthquake, PointEarthquake, Scenario
from gmcore.site import Shake
from pages.panels import emp_views, faults, profiles, scenario_inputs, shelf
from pages.shell.frame import as_text
from pages.widgets import inputs
from pages.widgets.tables import take_files

BEDROCK = "Bedrock outcrop"


def opened() -> Scenario | None:
    """The uploader, and the opened scenario until the visitor goes on to change it."""

    def take(file: File) -> None:
        st.session_state["_opened"] = gm.scenario.read_scenario(file)

    scenario: Scenario | None = st.session_state.get("_opened")
    with st.expander("Open a scenario", scenario is not None):
        take_files("Scenario file", "scenario", take)
    if scenario:
        st.info(as_text(f"Showing {scenario.name} exactly as its file has it."))
        why = "Settings that the page has no input for, such as a tolerance, go back to their defaults."
        st.button("Change it here", on_click=_into_inputs, args=(scenario,), help=why, type="primary")
        st.button("Close it", on_click=st.session_state.pop, args=("_opened",))
    return scenario


def _source_values(scenario: Scenario) -> dict[str, Any]:
    source = scenario.source
    if isinstance(source, GreenEarthquake):
        st.session_state["_egf"] = source.setup(), source.source
        return {"source": scenario_inputs.GREEN}
    if not isinstance(source, PointEarthquake | FaultEarthquake):
        return {"source": scenario_inputs.RECORDS, "scenario_records": [shelf.shelf().keep(r) for r in source.records]}
    if source.coefficients != gm.emp.PAPER:
        emp_views.adopt(source.coefficients)
    elif "_coefficients" in st.session_state:
        inputs.set_values(coefficients=emp_views.PAPERS)
    step = min(emp_views.STEPS, key=lambda name: abs(emp_views.STEPS[name] - source.step))
    values = {"count": source.count, "seed": source.seed, "step": step}
    if isinstance(source, PointEarthquake):
        return values | {"source": scenario_inputs.POINT, "M": source.magnitude, "distance": source.distance}
    faults.adopt(source.faults, source.moment, source.site)
    return values | {"source": scenario_inputs.FAULT, "vr": source.rupture_speed}


def _into_inputs(scenario: Scenario) -> None:
    method, design = scenario.method, scenario.design
    values = _source_values(scenario) | {
        "name": scenario.name,
        "damping": round(100 * scenario.damping, 9),
        "scenario_ground": BEDROCK,
    }
    if scenario.profile:
        profiles.adopt(scenario.profile)
        values["scenario_ground"] = profiles.OWN
    low, high = method.band or (None, None)
    values |= {"method": method.name, "iterations": method.max_iterations, "band_low": low, "band_high": high}
    values |= {"strain_ratio": method.strain_ratio} if isinstance(method, Shake) else {}
    values["design"] = scenario_inputs.NO_DESIGN
    if design:
        st.session_state["_design"] = design
        values |= {
            "design": scenario_inputs.OWN_DESIGN if design.periods else f"Code, {design.level}",
            "zone": design.zone,
        }
        values |= {"match": design.match, "match_0": design.span[0], "match_1": design.span[1]}
    inputs.set_values(**values)
    del st.session_state["_opened"]
