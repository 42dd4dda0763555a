"""The chain: source → bedrock → soil → what the engineer reads off."""

from dataclasses import replace

from gmcore.errors import InputError
from gmcore.language import message
from gmcore.progress import Progress, part
from gmcore.public import public
from gmcore.scenario.answer_cautions import code_cautions, law_values, liquefaction_of, run_cautions
from gmcore.scenario.definition import Scenario
from gmcore.scenario.intensity import site_intensity
from gmcore.scenario.outcomes import SURFACE, Outcome, outcomes_of
from gmcore.scenario.real_shaking import blend_for, real_shaking
from gmcore.scenario.results import Run
from gmcore.scenario.sources.base import Bedrock
from gmcore.site.propagation import cautioned, liquefying, with_motions
from gmcore.threads import one_thread

_SHARE_OF_MATCHING = 0.7  # of the work, where the source matches its motions
_SHARE_OF_ITS_OWN = 0.6  # of the rest, where further motions give the range of real shaking
_SAMPLES_AT_ONCE = 50_000  # of quick work between two reports of progress


@public
@one_thread()
def run(scenario: Scenario, progress: Progress | None = None) -> Run:
    """Make the bedrock motions, match them if asked, send each horizontal one through the soil, and measure.

    Args:
        scenario: The source, the site and the settings.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The answer. Read its `cautions` first: they say whether it is valid, and every motion in it carries them.

    Example:
        >>> quake = gm.attenuation.Earthquake(7.0)
        >>> answer = gm.scenario.run(gm.scenario.Scenario(gm.scenario.LawEarthquake(quake, 30, count=2)))
        >>> law = gm.attenuation.predict(quake, 30, 600, "PGA")
        >>> round(answer.median("Bedrock", "PGA") / float(law.median), 3)  # on the bedrock, the answer is the law's
        1.0
    """
    source, share = scenario.source, _SHARE_OF_MATCHING * scenario.source.matched
    bedrock = source.under(scenario.profile.layers[-1].vs if scenario.profile else None, part(progress, 0, share))
    return run_on(bedrock, scenario, part(progress, share, 1))


@one_thread()
def run_on(bedrock: Bedrock, scenario: Scenario, progress: Progress | None = None) -> Run:
    """The rest of `run`, for the bedrock motions that the scenario's source gave."""
    is_matched = bool(scenario.design and scenario.design.match)
    horizontals = [motion for motion in bedrock.motions if motion.component != "UD"]
    if not horizontals:
        raise InputError("A scenario needs a horizontal motion, but all of these are vertical.")
    size = max(1, _SAMPLES_AT_ONCE // max(motion.acc.size for motion in horizontals))
    size = scenario.method.traits.at_once or (1 if is_matched else size)
    if is_matched:  # no longer this earthquake's motions, so its law is no check
        description = message("{description}; matched to the design spectrum", description=bedrock.description)
        bedrock = replace(bedrock, description=description, earthquake=None, at_site=None, at_level=None)

    outcomes, blend, share = [], blend_for(scenario, bedrock), _SHARE_OF_ITS_OWN if bedrock.at_level else 1.0
    for first in range(0, len(horizontals), size):
        batch = [each.cautioned(bedrock.cautions) for each in horizontals[first : first + size]]
        begin, end = (share * count / len(horizontals) for count in (first, first + len(batch)))
        outcomes += outcomes_of(batch, scenario, blend, part(progress, begin, end))
        if progress:
            progress(end)

    law = law_values(scenario, bedrock)
    intensity = site_intensity(bedrock.groups, horizontals, outcomes)
    real = None
    if bedrock.at_level and intensity.value is not None:
        real = real_shaking(scenario, bedrock, outcomes, intensity.value, blend, part(progress, share, 1))
        law = {name: value for name, value in real.law.items() if name != "intensity"}
    liquefaction = liquefaction_of(scenario, outcomes, real)
    cautions = run_cautions(scenario, bedrock, outcomes, law, intensity, real, liquefaction)
    if is_matched:
        of_the_match = code_cautions(scenario, outcomes)
        outcomes = [replace(each, bedrock=each.bedrock.cautioned(of_the_match)) for each in outcomes]
    stamped = tuple(_stamped(each, cautions, liquefying(scenario.method, liquefaction)) for each in outcomes)
    if progress:
        progress(1.0)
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


def _stamped(outcome: Outcome, cautions: tuple[str, ...], of_the_ground: list[str]) -> Outcome:
    """The outcome with the whole answer's cautions on its motion at the site."""
    if outcome.surface is None:
        return outcome
    if outcome.response is None:
        surface = outcome.surface.cautioned(cautions)
        return replace(outcome, bedrock=surface, surface=surface)
    responses = {
        level: with_motions(cautioned(run, of_the_ground), lambda motion: motion.cautioned(cautions))
        for level, run in outcome.responses.items()
    }
    return replace(outcome, surface=responses[SURFACE].motion, responses=responses)
