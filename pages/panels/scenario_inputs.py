"""The Scenario page's inputs. Each step draws its own, and gives a function that builds its part or refuses."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.cautions import ranked
from gmcore.design.spectra import LEVELS
from gmcore.design.targets import CODE_BEDROCK_VS, Target
from gmcore.examples import egf as example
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
from gmcore.scenario.sources.base import MotionSource
from gmcore.scenario.sources.law import ROCK_VS30
from gmcore.site.estimation import BEDROCK
from pages.panels import borings, earthquakes, emp_views, faults, laws, profiles, reporting, shelf, soil_methods
from pages.shell import ui
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.cards import Slider
from pages.widgets.uploads import take_files

POINT, FAULT, GREEN, RECORDS = (
    message("Magnitude and distance"),
    message("A fault"),
    message("The EGF page's synthesis"),
    message("Your records"),
)
LAW, LAW_ON_MAP = message("Mw and distance to the fault"), message("Mw and a fault on a map")
DESIGNED = message("The Design page's motions")
LEVELS_OF_MOTIONS = {message("Median"): "median", "84%": "84%"}
FAULT_KEY, SITE_KEY = "rupture", "place"
_EPICENTRE, _SITE = gm.Point(35.3, 139.3), gm.Point(35.45, 139.64)
NO_DESIGN, OWN_DESIGN = message("None"), message("Your own")
_CODES = {message("Code, {level}", level=term(level)): level for level in LEVELS}


@dataclass(frozen=True)
class SourceInputs:
    """What `make`s the source, and gives the `sliders` for what it made. `fault` is the choice of one, for EMP-IIB.

    A source that is `on_map` has its fault and its site placed by a click.
    """

    make: Callable[[], MotionSource]
    sliders: Callable[[Any], list[Slider]] = lambda source: []
    fault: faults.Choice | None = None
    on_map: bool = False


@dataclass(frozen=True)
class Form:
    """What the sidebar holds. `method` is None where the site is rock."""

    source: SourceInputs
    ground: profiles.Choice
    method: soil_methods.Choice | None
    softness: float | None
    make_design: Callable[[], Design | None]
    bedrock_vs: float
    damping: float
    name: str

    def scenario(self) -> Scenario:
        """The scenario, or a refusal."""
        on_rock = Scenario(self.source.make(), name=self.name, damping=self.damping, design=self.make_design())
        if self.method is None:
            return on_rock
        profile, softness = self.method.soil(self.ground.profile(self.bedrock_vs)), self.softness
        if self.ground.name == profiles.BORING:
            softness = borings.typed().softness
            profile = replace(profile, cautions=ranked(profile.cautions, borings.typed().cautions))
        return replace(on_rock, profile=profile, method=self.method.method(), softness=softness)


def form() -> Form:
    ui.subheader(message("1. Source"))
    source = _source()
    ui.subheader(message("2. Site"))
    ground, softness = profiles.choose(for_scenario=True), None
    if ground.name == profiles.OWN and inputs.value("source") not in (LAW, LAW_ON_MAP):
        why = message("The softness index of a boring there. It refines the law beside the answer, not the answer.")
        softness = inputs.optional(
            message("Softness Sn"), profiles.SOFTNESS_KEY, -1.0, 1.01, 0.1, message("unknown"), why
        )
    method = None if ground.name == profiles.ROCK else soil_methods.choose()
    ui.subheader(message("3. Answer"))
    make_design, matches_code = _design()
    damping, name = inputs.damping(), inputs.text(message("Name, for the report"), "name", message("Scenario"))
    reporting.heading_inputs()
    bedrock_vs = CODE_BEDROCK_VS if matches_code else BEDROCK.vs
    if inputs.value("source") == DESIGNED:
        bedrock_vs = _designed().target.vs or CODE_BEDROCK_VS
    return Form(source, ground, method, softness, make_design, bedrock_vs, damping, name)


def _simulation() -> dict[str, Any]:
    with ui.expander(message("Simulation")):
        count, seed, step = emp_views.set_inputs()
    return {"count": count, "seed": seed, "step": step}


def _source() -> SourceInputs:
    why = message(
        "The first two follow today's laws. The next two are the 1984 paper's EMP-IB and EMP-IIB, in JMA magnitude."
    )
    kind = inputs.choice_in_every_link(
        message("Motions from"), "source", [LAW, LAW_ON_MAP, POINT, FAULT, GREEN, RECORDS, DESIGNED], POINT, why
    )
    if kind in (LAW, LAW_ON_MAP):
        return _law_source(on_map=kind == LAW_ON_MAP)
    if kind == POINT:
        earthquake, settings = earthquakes.earthquake(), _simulation()
        make = partial(PointEarthquake, *earthquake, coefficients=emp_views.coefficients(), **settings)
        return SourceInputs(make, lambda source: earthquakes.sliders(source.magnitude, source.distance))
    if kind == FAULT:
        choice, settings = faults.choose(), _simulation()
        of_fault = partial(_fault_source, choice, emp_views.coefficients(), settings)
        return SourceInputs(of_fault, lambda source: faults.sliders(choice, source.faults[0]), choice)
    if kind == GREEN:
        ui.caption(message("The synthesis last made on the EGF page; until then, its synthetic experiment."))
        return SourceInputs(lambda: visit().egf_synthesis or GreenEarthquake.of(example.setup(), example.TRUTH))
    if kind == DESIGNED:
        ui.caption(message("The motions last matched on the Design page; until then, three for the building code."))
        return SourceInputs(_designed)
    shelf.uploader()
    return SourceInputs(
        partial(Recorded, tuple(shelf.pick_several(message("Records on the bedrock outcrop"), "scenario_records")))
    )


def _designed() -> DesignMotions:
    return visit().design_motions or DesignMotions(Target.building())


def _law_source(on_map: bool) -> SourceInputs:
    quake = laws.earthquake()
    if on_map:
        placed, site = laws.place_fault(FAULT_KEY, _EPICENTRE, 140.0), inputs.site(SITE_KEY, _SITE)
    else:
        distance = laws.distance()
    why = message(
        "Half of real earthquakes like this shake harder than the median, and one in six harder than the 84% level."
    )
    settings: dict[str, Any] = {
        "level": LEVELS_OF_MOTIONS[inputs.switch(message("Motions at"), "level", list(LEVELS_OF_MOTIONS), why)]
    }
    with ui.expander(message("Law and simulation")):
        quake = laws.details(quake)
        settings |= {"law": laws.law(laws.WITH_SPECTRA), "scatter": laws.scatter()}
        if inputs.option(profiles.SCENARIO_KEY) == profiles.ROCK:
            settings["vs30"] = laws.vs30(ROCK_VS30, "rock_vs30")
        settings["count"], settings["seed"] = emp_views.count_and_seed()
    if not on_map:
        return SourceInputs(
            partial(LawEarthquake, quake, distance, **settings), lambda _: laws.sliders(quake, distance)
        )

    def at_the_site() -> MotionSource:
        segments = placed.source(quake)
        assert not isinstance(segments, gm.Point)
        return LawEarthquake.at(quake, segments, site, **settings)

    return SourceInputs(at_the_site, lambda _: laws.sliders(quake), on_map=True)


def _fault_source(choice: faults.Choice, coefficients: gm.emp.Coefficients, settings: dict[str, Any]) -> MotionSource:
    rupture = choice.rupture(coefficients)
    return FaultEarthquake.of(rupture, choice.site, name=choice.earthquake, cautions=choice.cautions, **settings)


def _design() -> tuple[Callable[[], Design | None], bool]:
    """The maker of the design spectrum, and whether the motions are to be matched to the code's."""
    options = [NO_DESIGN, *_CODES, OWN_DESIGN]
    kind = inputs.choice(
        message("Design spectrum"), "design", options, message("On the bedrock outcrop, at 5% damping.")
    )
    if kind == NO_DESIGN:
        return lambda: None, False
    zone = 1.0
    if kind == OWN_DESIGN:
        take_files(
            message("Load the spectrum"),
            "design",
            _take_design,
            message("Period (s), and PSA with its unit in brackets."),
        )
    else:
        zone = inputs.number(message("Zone factor Z"), "zone", zone, 0.1, 2.0, 0.1)
    match = inputs.toggle(message("Match the motions to it"), "match")
    shortest, longest = Design().span
    if match:
        left, right = st.columns(2)
        with left:
            shortest = inputs.number(message("From (s)"), "match_0", shortest, 0.02, 10.0, 0.1)
        with right:
            longest = inputs.number(message("To (s)"), "match_1", longest, 0.02, 10.0, 0.1)
    return partial(_make_design, kind, zone, match, (shortest, longest)), match and kind != OWN_DESIGN


def _take_design(file: File) -> None:
    visit().design_spectrum = Design.read(file)


def _make_design(kind: str, zone: float, match: bool, span: tuple[float, float]) -> Design:
    chosen = visit().design_spectrum if kind == OWN_DESIGN else Design(_CODES[kind], zone)
    if chosen is None:
        raise gm.InputError("Load your design spectrum in the sidebar.")
    return replace(chosen, match=match, span=span)
