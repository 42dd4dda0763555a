"""Opening a scenario's file: as it stands, and then, if the visitor wants to change it, into the page's inputs."""

from collections.abc import Callable
from typing import Any

import gmcore as gm
from gmcore.io.sources import File
from gmcore.language import message, term
from gmcore.scenario import (
    Design,
    DesignMotions,
    FaultEarthquake,
    GreenEarthquake,
    LawEarthquake,
    PointEarthquake,
    Recorded,
    Scenario,
)
from gmcore.scenario.files import key_of
from gmcore.scenario.sources.lists import SOURCES
from pages.panels import borings, emp_views, faults, laws, profiles, scenario_inputs, soil_methods
from pages.shell import ui
from pages.shell.ui import as_text
from pages.shell.visit import assign, visit
from pages.widgets import inputs
from pages.widgets.uploads import take_files


def opened() -> Scenario | None:
    """The uploader, and the opened scenario until the visitor goes on to change it."""
    scenario = visit().opened_scenario
    with ui.expander(message("Open a scenario"), scenario is not None):
        take_files(message("Scenario file"), "scenario", _take)
    if scenario:
        ui.info(as_text(message("Showing {name} exactly as its file has it.", name=scenario.name)))
        ui.button(message("Change it here"), on_click=_into_inputs, args=(scenario,), type="primary")
        ui.button(message("Close it"), on_click=assign, kwargs={"opened_scenario": None})
    return scenario


def _take(file: File) -> None:
    visit().opened_scenario = gm.scenario.read_scenario(file)


def _into_inputs(scenario: Scenario) -> None:
    inputs.set_values(name=scenario.name, damping=round(100 * scenario.damping, 9))
    inputs.set_values(
        **_INTO_INPUTS[key_of(scenario.source, SOURCES)](scenario.source), **_design_values(scenario.design)
    )
    inputs.set_values(**soil_methods.values_of(scenario.method))
    built_in = [name for name, profile in profiles.CLASSES.items() if profile == scenario.profile]
    if scenario.profile is None:
        inputs.set_values(**{profiles.SCENARIO_KEY: profiles.ROCK})
    elif scenario.profile.boring and (speeds := profiles.speeds_of(scenario.profile)):
        borings.use(scenario.profile.boring)
        inputs.set_values(vs_by=speeds)
        inputs.set_values(**{profiles.SCENARIO_KEY: profiles.BORING, "bedrock_vs": scenario.profile.layers[-1].vs})
    elif built_in and scenario.softness is None:
        inputs.set_values(**{profiles.SCENARIO_KEY: built_in[0]})
    else:
        profiles.adopt(scenario.profile, scenario.softness)
    visit().opened_scenario = None


def _green_values(source: GreenEarthquake) -> dict[str, Any]:
    visit().egf_synthesis = source
    return {"source": scenario_inputs.GREEN}


def _designed_values(source: DesignMotions) -> dict[str, Any]:
    visit().design_motions = source
    return {"source": scenario_inputs.DESIGNED}


def _recorded_values(source: Recorded) -> dict[str, Any]:
    labels = [visit().shelf.keep(record) for record in source.records]
    return {"source": scenario_inputs.RECORDS, "scenario_records": labels}


def _point_values(source: PointEarthquake) -> dict[str, Any]:
    values = {"source": scenario_inputs.POINT, "M": source.magnitude, "distance": source.distance}
    return _simulation_values(source) | values


def _fault_values(source: FaultEarthquake) -> dict[str, Any]:
    faults.adopt(source.faults, source.moment, source.site, source.cautions)
    values = {"source": scenario_inputs.FAULT, "vr": source.rupture_speed, "wave_speed": source.wave_speed}
    return _simulation_values(source) | values


def _law_values(source: LawEarthquake) -> dict[str, Any]:
    level = next(name for name, key in scenario_inputs.LEVELS_OF_MOTIONS.items() if key == source.level)
    values = laws.values_of(source.quake, source.law, source.scatter)
    values |= {"level": level, "rock_vs30": source.vs30, "count": source.count, "seed": source.seed}
    if source.site is None:
        return values | {"source": scenario_inputs.LAW, "fault_distance": source.distance}
    visit().law_faults = source.quake, source.faults
    values |= laws.Placed.of(source.faults).values(scenario_inputs.FAULT_KEY)
    site = {f"{scenario_inputs.SITE_KEY}_lat": source.site.lat, f"{scenario_inputs.SITE_KEY}_lon": source.site.lon}
    return values | site | {"source": scenario_inputs.LAW_ON_MAP}


def _simulation_values(source: PointEarthquake | FaultEarthquake) -> dict[str, Any]:
    if source.coefficients != gm.emp.PAPER:
        emp_views.adopt(source.coefficients)
    elif visit().coefficients:
        inputs.set_values(coefficients=emp_views.PAPERS)
    step = min(emp_views.STEPS, key=lambda name: abs(emp_views.STEPS[name] - source.step))
    if emp_views.STEPS[step] != source.step:
        visit().messages.append(
            message(
                "The file's frequency step of {step:g} Hz is not on offer here. It is now {nearest}.",
                step=source.step,
                nearest=step,
            )
        )
    return {"count": source.count, "seed": source.seed, "step": step}


def _design_values(design: Design | None) -> dict[str, Any]:
    if design is None:
        return {"design": scenario_inputs.NO_DESIGN}
    if design.periods:
        visit().design_spectrum = design
    return {
        "design": scenario_inputs.OWN_DESIGN if design.periods else message("Code, {level}", level=term(design.level)),
        "zone": design.zone,
        "match": design.match,
        "match_0": design.span[0],
        "match_1": design.span[1],
    }


# For the key of each source in a file: what gives the values of its inputs.
_INTO_INPUTS: dict[str, Callable[[Any], dict[str, Any]]] = {
    "law": _law_values,
    "point": _point_values,
    "fault": _fault_values,
    "egf": _green_values,
    "records": _recorded_values,
    "design": _designed_values,
}
