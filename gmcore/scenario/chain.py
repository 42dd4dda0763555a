"""The chain: source → bedrock → soil → what the engineer reads off."""

from dataclasses import replace

from gmcore.errors import InputError
from gmcore.ground.assessment import response_cautions
from gmcore.progress import Progress, part, tracked
from gmcore.scenario.definition import Scenario
from gmcore.scenario.design_source import DesignMotions
from gmcore.scenario.intensity import site_intensity
from gmcore.scenario.judging import code_cautions, law_values, liquefaction_of, run_cautions
from gmcore.scenario.law_source import LawEarthquake
from gmcore.scenario.outcomes import Outcome, outcomes_of
from gmcore.scenario.real import half_space_vs, real_shaking
from gmcore.scenario.results import Run
from gmcore.scenario.sources import Bedrock
from gmcore.site import Nonlinear
from gmcore.site.propagation import cautioned
from gmcore.threads import one_thread

_STEPPED_AT_ONCE = 20  # motions
_SAMPLES_AT_ONCE = 50_000  # of quick work between two reports of progress


@one_thread()
def run(scenario: Scenario, progress: Progress | None = None) -> Run:
    """Make the bedrock motions, match them if asked, send each horizontal one through the soil, and measure.

    Args:
        scenario: The source, the site and the settings.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The answer. Read its `cautions` first: they say whether it is valid, and every motion in it carries them.
    """
    source = scenario.source
    if isinstance(source, DesignMotions):
        bedrock = source.bedrock(part(progress, 0, 0.7))
        progress = part(progress, 0.7, 1)
    elif isinstance(source, LawEarthquake):
        bedrock = source.bedrock(half_space_vs(scenario, source))
    else:
        bedrock = source.bedrock()
    return run_on(bedrock, scenario, progress)


@one_thread()
def run_on(bedrock: Bedrock, scenario: Scenario, progress: Progress | None = None) -> Run:
    """The rest of `run`, for the bedrock motions that the scenario's source gave."""
    source = scenario.source
    is_matched = bool(scenario.design and scenario.design.match)
    horizontals = [motion for motion in bedrock.motions if motion.component != "UD"]
    if not horizontals:
        raise InputError("A scenario needs a horizontal motion, but all of these are vertical.")
    size = max(1, _SAMPLES_AT_ONCE // max(motion.acc.size for motion in horizontals))
    if isinstance(scenario.method, Nonlinear):
        size = _STEPPED_AT_ONCE
    elif is_matched:
        size = 1
    if is_matched:  # no longer this earthquake's motions, so its law is no check
        description = f"{bedrock.description}; matched to the design spectrum"
        bedrock = replace(bedrock, description=description, earthquake=None, at_site=None)

    outcomes = []
    for first in tracked(range(0, len(horizontals), size), progress):
        outcomes += outcomes_of(
            [each.cautioned(bedrock.cautions) for each in horizontals[first : first + size]], scenario
        )

    law = law_values(scenario, bedrock)
    intensity = site_intensity(bedrock, horizontals, outcomes)
    real = None
    if isinstance(source, LawEarthquake) and not is_matched and intensity.value is not None:
        real = real_shaking(scenario, source, outcomes, intensity.value)
        law = {name: value for name, value in real.law.items() if name != "intensity"}
    liquefaction = liquefaction_of(scenario, outcomes, real)
    cautions = run_cautions(scenario, bedrock, outcomes, law, intensity, real, liquefaction)
    if is_matched:
        of_the_match = code_cautions(scenario, outcomes)
        outcomes = [replace(each, bedrock=each.bedrock.cautioned(of_the_match)) for each in outcomes]
    stamped = tuple(_stamped(each, cautions, response_cautions(liquefaction)) for each in outcomes)
    return Run(
        scenario=scenario,
        bedrock=bedrock,
        outcomes=stamped,
        intensity=intensity.value,
        estimated=intensity.estimated,
        law=law,
        cautions=cautions,
        intensity_method=intensity.method,
        _real=real,
        _liquefaction=liquefaction,
    )


def _stamped(outcome: Outcome, cautions: tuple[str, ...], liquefying: list[str]) -> Outcome:
    """The outcome with the whole answer's cautions on its motion at the site."""
    if outcome.surface is None:
        return outcome
    surface = outcome.surface.cautioned(cautions)
    if outcome.response is None:
        return replace(outcome, bedrock=surface, surface=surface)
    return replace(outcome, surface=surface, response=replace(cautioned(outcome.response, liquefying), motion=surface))
