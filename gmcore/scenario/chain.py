"""The chain: source → bedrock → soil → what the engineer reads off."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gmcore.design.matching import match
from gmcore.errors import DivergenceError, InputError
from gmcore.progress import Progress, tracked
from gmcore.record import Record
from gmcore.scenario.definition import Scenario
from gmcore.scenario.intensity import site_intensity
from gmcore.scenario.judging import law_values, motion_cautions, run_cautions
from gmcore.scenario.results import Measured, Outcome, Run
from gmcore.signal.response import Bank, peaks
from gmcore.signal.scalars import SI_BANK, spectrum_intensity
from gmcore.signal.sets import PERIODS, integrated_peaks
from gmcore.site import outcrop, within
from gmcore.site.propagation import solve
from gmcore.threads import one_thread

_SAMPLES_AT_ONCE = 50_000  # of quick work between two reports of progress
_MATCHED_PERIODS = 100


@one_thread()
def run(scenario: Scenario, progress: Progress | None = None) -> Run:
    """Make the bedrock motions, match them if asked, send each horizontal one through the soil, and measure.

    Args:
        scenario: The source, the site and the settings.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The answer. Read its `cautions` first: they say whether it is valid, and every motion in it carries them.
    """
    bedrock = scenario.source.bedrock()
    horizontals = [motion for motion in bedrock.motions if motion.component != "UD"]
    if not horizontals:
        raise InputError("A scenario needs a horizontal motion, but all of these are vertical.")
    size = max(1, _SAMPLES_AT_ONCE // max(motion.acc.size for motion in horizontals))
    if scenario.design and scenario.design.match:  # no longer this earthquake's motions, so its law is no check
        size = 1
        description = f"{bedrock.description}; matched to the design spectrum"
        bedrock = replace(bedrock, description=description, earthquake=None)

    outcomes = []
    for first in tracked(range(0, len(horizontals), size), progress):
        batch = [_outcome(motion.cautioned(bedrock.cautions), scenario) for motion in horizontals[first : first + size]]
        outcomes += _with_measures(batch, scenario.damping)

    law = law_values(scenario, bedrock)
    intensity = site_intensity(bedrock, horizontals, outcomes)
    cautions = run_cautions(scenario, bedrock, outcomes, law, intensity)
    stamped = tuple(_stamped(each, cautions) for each in outcomes)
    return Run(
        scenario=scenario,
        bedrock=bedrock,
        outcomes=stamped,
        intensity=intensity.value,
        estimated=intensity.estimated,
        law=law,
        cautions=cautions,
        intensity_method=intensity.method,
    )


def _outcome(motion: Record, scenario: Scenario) -> Outcome:
    design, matched = scenario.design, None
    if design and design.match:
        periods = np.geomspace(*design.span, _MATCHED_PERIODS)
        matched = match(motion, periods, design.at(periods))
        motion = matched.motion
    motion = motion.cautioned(motion_cautions(motion))
    if scenario.profile is None:
        return Outcome(motion, motion, "converged", match=matched)
    try:
        response = solve(motion, scenario.profile, outcrop(), within(0), scenario.method)
    except DivergenceError:
        return Outcome(motion, None, "diverged", match=matched)
    return Outcome(motion, response.motion, "converged" if response.converged else "not converged", response, matched)


def _with_measures(outcomes: Sequence[Outcome], damping: float) -> list[Outcome]:
    """Several motions are measured together sooner than one by one."""
    records = [each.bedrock for each in outcomes] + [each.response.motion for each in outcomes if each.response]
    velocities, spectra = peaks(records, SI_BANK, Bank(PERIODS, damping))
    (pgv,) = integrated_peaks(records, 1)
    si = spectrum_intensity(velocities)
    measured = {
        record: Measured(record.peak, float(pgv[row]), float(si[row]), spectra[row])
        for row, record in enumerate(records)
    }
    finished = []
    for each in outcomes:
        by_level = {"Bedrock": measured[each.bedrock]}
        if each.response:
            by_level["Surface"] = measured[each.response.motion]
        finished.append(replace(each, measured=by_level))
    return finished


def _stamped(outcome: Outcome, cautions: tuple[str, ...]) -> Outcome:
    """The outcome with the whole answer's cautions on its motion at the site."""
    if outcome.surface is None:
        return outcome
    surface = outcome.surface.cautioned(cautions)
    if outcome.response is None:
        return replace(outcome, bedrock=surface, surface=surface)
    return replace(outcome, surface=surface, response=replace(outcome.response, motion=surface))
