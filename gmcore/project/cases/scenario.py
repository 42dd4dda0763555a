"""The Scenario page's inputs, and the scenario that they give."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from gmcore.cautions import once
from gmcore.design.spectra import LEVELS
from gmcore.design.targets import CODE_BEDROCK_VS
from gmcore.errors import InputError
from gmcore.geo import Point
from gmcore.language import message, term
from gmcore.project.cases import design, egf, emp, ground, laws, recipe, records, soil, strata
from gmcore.project.inputs import Choice, Number, Several, Text, Toggle
from gmcore.project.settings import Reader
from gmcore.project.study import LawFault, Study
from gmcore.scenario import Design, DesignMotions, FaultEarthquake, LawEarthquake, PointEarthquake, Recorded, Scenario
from gmcore.scenario.sources.base import MotionSource
from gmcore.site.estimation import BEDROCK

LAW, LAW_ON_MAP = message("Mw and distance to the fault"), message("Mw and a fault on a map")
POINT, FAULT = message("Magnitude and distance"), message("A fault")
GREEN, RECORDS, DESIGNED = (
    message("The EGF page's synthesis"),
    message("Your records"),
    message("The Design page's motions"),
)
RECIPE = message("The Recipe page's waves")
NO_DESIGN, OWN_DESIGN = message("None"), message("Your own")
CODES = {message("Code, {level}", level=term(level)): level for level in LEVELS}

SOURCE = Choice(
    message("Motions from"),
    "source",
    [LAW, LAW_ON_MAP, POINT, FAULT, RECIPE, GREEN, RECORDS, DESIGNED],
    message(
        "The first two follow today's laws. The next two are the 1984 paper's EMP-IB and EMP-IIB, in JMA magnitude."
    ),
    formerly=POINT,
)
PLACING, SITE = laws.Placing("rupture", Point(35.3, 139.3), 140.0), laws.Site("place", Point(35.45, 139.64))
RECORDS_KEY = "scenario_records"
DESIGN = Choice(
    message("Design spectrum"),
    "design",
    [NO_DESIGN, *CODES, OWN_DESIGN],
    message("On the bedrock outcrop, at 5% damping."),
)
ZONE = Number(message("Zone factor Z"), "zone", 1.0, 0.1, 2.0, 0.1)
MATCH = Toggle(message("Match the motions to it"), "match")
MATCH_FROM = Number(message("From (s)"), "match_0", Design().span[0], 0.02, 10.0, 0.1)
MATCH_TO = Number(message("To (s)"), "match_1", Design().span[1], 0.02, 10.0, 0.1)
NAME = Text(message("Name, for the report"), "name", message("Scenario"))
# These stay out of the address, so that a link tells nothing of a client.
PROJECT = Text(message("{label}, for the report", label=message("Project")), "project", linked=False)
AUTHOR = Text(message("{label}, for the report", label=message("Author")), "author", linked=False)


def _of_a_law(read: Reader) -> dict[str, Any]:
    further = {
        "level": laws.LEVELS[read(laws.LEVEL)],
        "law": laws.NAMES[read(laws.LAW)],
        "scatter": laws.SCATTERS[read(laws.SCATTER)],
        "count": read(emp.COUNT),
        "seed": read(emp.SEED),
        "z1400": read(laws.Z1400),
    }
    return further | {"vs30": read(laws.ROCK_VS30)} if read(ground.SCENARIO_GROUND) == ground.ROCK else further


def _law(read: Reader) -> MotionSource:
    quake = laws.detailed(read, laws.earthquake(read))
    return _as_it_was_given(read, LawEarthquake(quake, read(laws.DISTANCE), **_of_a_law(read)))


def _law_on_map(read: Reader) -> MotionSource:
    quake = laws.detailed(read, laws.earthquake(read))
    made = LawEarthquake.at(quake, PLACING.faults(read, quake), SITE.point(read), **_of_a_law(read))
    return _as_it_was_given(read, made)


def _as_it_was_given(read: Reader, source: LawEarthquake) -> LawEarthquake:
    """With the cautions that a file or the hazard gave it."""
    given = read.study.law_fault
    if given is None or given.segments != source.faults or not (source.faults or given.distance == source.distance):
        return source
    return replace(source, cautions=given.cautions_on(source.quake, source.distance))


def values_of_a_law(study: Study, source: LawEarthquake) -> dict[str, Any]:
    """The inputs' values, by key, that give this source. Its faults and its cautions go into the study."""
    study.law_fault = LawFault(source.quake, source.faults, source.cautions, source.distance)
    values = laws.values_of(source.quake, source.law, source.scatter, source.level)
    values |= {
        laws.ROCK_VS30.key: source.vs30,
        laws.Z1400.key: source.z1400,
        "count": source.count,
        "seed": source.seed,
    }
    if source.site is None:
        return values | {SOURCE.key: LAW, laws.DISTANCE.key: source.distance}
    return values | PLACING.values_of(source.faults) | SITE.values_of(source.site) | {SOURCE.key: LAW_ON_MAP}


def _simulation(read: Reader) -> dict[str, Any]:
    return {"count": read(emp.COUNT), "seed": read(emp.SEED), "step": emp.STEPS[read(emp.STEP)]}


def _point(read: Reader) -> MotionSource:
    earthquake = read(laws.JMA_MAGNITUDE), read(laws.EPICENTRAL_DISTANCE)
    return PointEarthquake(*earthquake, coefficients=emp.coefficients(read), **_simulation(read))


def _fault(read: Reader) -> MotionSource:
    fault = emp.NamedFault(read(emp.FAULT))
    name, site = fault.case.earthquake if fault.case else "", fault.site(read).point(read)
    return FaultEarthquake.of(fault.rupture(read), site, name=name, cautions=fault.cautions(read), **_simulation(read))


def bedrock_records(read: Reader) -> Several:
    return records.several(read, message("Records on the bedrock outcrop"), RECORDS_KEY)


def _recorded(read: Reader) -> MotionSource:
    return Recorded(records.taken(read, read(bedrock_records(read))))


def _designed(read: Reader) -> DesignMotions:
    return read.own("scenario", read.study.design_motions) or design.matched(read)


_SOURCES: dict[str, Callable[[Reader], MotionSource]] = {
    LAW: _law,
    LAW_ON_MAP: _law_on_map,
    POINT: _point,
    FAULT: _fault,
    RECIPE: recipe.earthquake,
    GREEN: egf.synthesis,
    RECORDS: _recorded,
    DESIGNED: _designed,
}


def _design(read: Reader) -> Design | None:
    kind = read(DESIGN)
    if kind == NO_DESIGN:
        return None
    chosen = read.own("spectrum", read.study.design_spectrum) if kind == OWN_DESIGN else Design(CODES[kind], read(ZONE))
    if chosen is None:
        raise InputError("Load your design spectrum in the sidebar.")
    span = (read(MATCH_FROM), read(MATCH_TO)) if read(MATCH) else Design().span
    return replace(chosen, match=read(MATCH), span=span)


def usual_bedrock(read: Reader) -> float:
    """The Vs in m/s under a boring, unless one is typed: that of the rock which the motions are meant for."""
    if read(SOURCE) == DESIGNED:
        return _designed(read).target.vs or CODE_BEDROCK_VS
    return CODE_BEDROCK_VS if read(DESIGN) in CODES and read(MATCH) else BEDROCK.vs


def takes_softness(read: Reader) -> bool:
    """Whether Sn is to be typed. Only the papers' laws use it, and a boring gives its own."""
    return read(ground.SCENARIO_GROUND) == ground.OWN and read(SOURCE) not in (LAW, LAW_ON_MAP)


def scenario(read: Reader) -> Scenario:
    """The opened file's scenario, or else the one that the settings give, or a refusal."""
    if opened := read.own("scenario", read.study.opened_scenario):
        return opened
    source, name = _SOURCES[read(SOURCE)](read), read(ground.SCENARIO_GROUND)
    on_rock = Scenario(source, name=read(NAME), damping=read(laws.DAMPING) / 100, design=_design(read))
    if name == ground.ROCK:
        return on_rock
    profile = soil.with_curves(read, ground.profile(read, name, usual_bedrock(read)))
    softness = read(ground.SOFTNESS) if takes_softness(read) else None
    if name == ground.BORING:
        boring = strata.improved(read)
        profile, softness = replace(profile, cautions=once(profile.cautions, boring.cautions)), boring.softness
    return replace(
        on_rock, profile=profile, method=soil.method(read), softness=softness, foundation=read(soil.FOUNDATION)
    )
