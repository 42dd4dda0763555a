"""Opening a scenario's file: as it stands, and then, if the visitor wants to change it, into the page's inputs."""

from collections.abc import Callable
from typing import Any

import gmcore as gm
from gmcore.io.sources import File
from gmcore.language import message, term
from gmcore.project.cases import borings, emp, ground, soil, strata
from gmcore.project.cases import scenario as case
from gmcore.scenario import (
    Design,
    DesignMotions,
    FaultEarthquake,
    GreenEarthquake,
    PointEarthquake,
    RecipeEarthquake,
    Recorded,
    Scenario,
)
from gmcore.scenario.files import key_of
from gmcore.scenario.sources.lists import SOURCES
from pages.panels import profiles
from pages.shell import ui
from pages.shell.ui import as_text
from pages.shell.visit import assign, reader, study, visit
from pages.widgets import inputs
from pages.widgets.uploads import take_files


def opened() -> Scenario | None:
    """The uploader, and the opened scenario until the visitor goes on to change it."""
    scenario = study().opened_scenario
    with ui.expander(message("Open a scenario"), scenario is not None):
        take_files(message("Scenario file"), "scenario", _take)
    if scenario:
        ui.info(as_text(message("Showing {name} exactly as its file has it.", name=scenario.name)))
        ui.button(message("Change it here"), on_click=_into_inputs, args=(scenario,), type="primary")
        ui.button(message("Close it"), on_click=assign, kwargs={"opened_scenario": None})
    return scenario


def _take(file: File) -> None:
    study().opened_scenario = gm.scenario.read_scenario(file)


def _into_inputs(scenario: Scenario) -> None:
    inputs.set_values(name=scenario.name, foundation=scenario.foundation, damping=round(100 * scenario.damping, 9))
    inputs.set_values(
        **_INTO_INPUTS[key_of(scenario.source, SOURCES)](scenario.source), **_design_values(scenario.design)
    )
    inputs.set_values(**soil.values_of(scenario.method))
    built_in = [name for name, profile in ground.CLASSES.items() if profile == scenario.profile]
    if scenario.profile is None:
        inputs.set_values(**{ground.SCENARIO_GROUND.key: ground.ROCK})
    elif scenario.profile.boring and (rules := ground.rules_of(scenario.profile)):
        borings.add(reader(), [scenario.profile.boring])
        inputs.set_values(**dict.fromkeys(borings.ITS_KEYS))
        inputs.set_values(**strata.values_of(scenario.profile.boring, rules["layers"]))
        inputs.set_values(vs_by=next(name for name, rule in ground.RULES.items() if rule == rules["vs"]))
        inputs.set_values(**{ground.SCENARIO_GROUND.key: ground.BORING, "bedrock_vs": scenario.profile.layers[-1].vs})
    elif built_in and scenario.softness is None:
        inputs.set_values(**{ground.SCENARIO_GROUND.key: built_in[0]})
    else:
        profiles.adopt(scenario.profile, scenario.softness)
    study().opened_scenario = None


def _green_values(source: GreenEarthquake) -> dict[str, Any]:
    study().synthesis = source
    return {"source": case.GREEN}


def _recipe_values(source: RecipeEarthquake) -> dict[str, Any]:
    study().recipe = source
    return {"source": case.RECIPE}


def _designed_values(source: DesignMotions) -> dict[str, Any]:
    study().design_motions = source
    return {"source": case.DESIGNED}


def _recorded_values(source: Recorded) -> dict[str, Any]:
    labels = [study().shelf.keep(record) for record in source.records]
    return {"source": case.RECORDS, case.RECORDS_KEY: labels}


def _point_values(source: PointEarthquake) -> dict[str, Any]:
    values = {"source": case.POINT, "M": source.magnitude, "distance": source.distance}
    return _simulation_values(source) | values


def _fault_values(source: FaultEarthquake) -> dict[str, Any]:
    emp.use_fault(reader(), source.faults, source.moment, source.site, source.cautions)
    values = {"source": case.FAULT, "vr": source.rupture_speed, "wave_speed": source.wave_speed}
    return _simulation_values(source) | values


def _simulation_values(source: PointEarthquake | FaultEarthquake) -> dict[str, Any]:
    if source.coefficients != gm.emp.PAPER:
        emp.use_coefficients(reader(), source.coefficients)
    elif study().coefficients:
        inputs.set_values(coefficients=emp.PAPERS)
    step = min(emp.STEPS, key=lambda name: abs(emp.STEPS[name] - source.step))
    if emp.STEPS[step] != source.step:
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
        return {"design": case.NO_DESIGN}
    if design.periods:
        study().design_spectrum = design
    return {
        "design": case.OWN_DESIGN if design.periods else message("Code, {level}", level=term(design.level)),
        "zone": design.zone,
        "match": design.match,
        "match_0": design.span[0],
        "match_1": design.span[1],
    }


# For the key of each source in a file: what gives the values of its inputs.
_INTO_INPUTS: dict[str, Callable[[Any], dict[str, Any]]] = {
    "law": lambda source: case.values_of_a_law(study(), source),
    "point": _point_values,
    "fault": _fault_values,
    "recipe": _recipe_values,
    "egf": _green_values,
    "records": _recorded_values,
    "scaled": lambda source: _recorded_values(Recorded(tuple(source.made().records))),
    "design": _designed_values,
}
