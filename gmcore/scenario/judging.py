"""The cautions on a scenario's answer as a whole."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gmcore.attenuation.laws.goto import SOIL_BIAS, goto_law, plateau_cautions
from gmcore.attenuation.laws.law import log_sigma, range_cautions
from gmcore.attenuation.laws.lists import DEFAULT, LAWS
from gmcore.attenuation.peaks import SOFTNESS_NOTE, softness_factor
from gmcore.cautions import in_doubt, not_valid, note, ranked, text_of
from gmcore.design.plausibility import size_cautions
from gmcore.design.spectra import CODE_NOTE
from gmcore.ground.assessment import Liquefaction, response_cautions, under_pga
from gmcore.record import Record
from gmcore.scenario.definition import Scenario
from gmcore.scenario.intensity import Intensity
from gmcore.scenario.other_laws import default_law_cautions
from gmcore.scenario.outcomes import Outcome, misplaced
from gmcore.scenario.real import RealShaking
from gmcore.scenario.sources import Bedrock
from gmcore.signal.defects import offset_cautions
from gmcore.site import Profile, outcrop
from gmcore.site.placement import half_space_cautions
from gmcore.site.propagation import RINGS, VALID_STRAIN, strain_cautions

_AGREEMENT = math.exp(log_sigma(LAWS["soil-pga"].cov or 0))  # one standard deviation of the law: 1.73 times
_MOST_NAMED = 3  # records that get a caution of their own
_PHASES = note(
    "The 16 to 84% range is the scatter of random phases alone. Real earthquakes of this size and distance scatter "
    "far more: by a factor of 1.7 or more either way. A source by today's laws gives that range."
)


def law_values(scenario: Scenario, bedrock: Bedrock) -> dict[str, float]:
    """The attenuation law's PGA and PGV for the site's ground, if the earthquake is known."""
    if bedrock.earthquake is None:
        return {}
    ground, softness = "bedrock", 0.0
    if scenario.profile:
        ground, softness = "soil", scenario.softness or 0.0
    return {
        name: float(goto_law(name, ground).median(*bedrock.earthquake) * softness_factor(name, softness))
        for name in ("PGA", "PGV")
    }


def run_cautions(
    scenario: Scenario,
    bedrock: Bedrock,
    outcomes: Sequence[Outcome],
    law: dict[str, float],
    intensity: Intensity,
    real: RealShaking | None,
    liquefaction: Liquefaction | None,
) -> tuple[str, ...]:
    """Every caution on the answer, the gravest first."""
    cautions = _soil_cautions(outcomes, scenario.profile, liquefaction) if scenario.profile else []
    cautions += _match_cautions(outcomes)
    cautions += bedrock.cautions
    cautions += _input_cautions([each.bedrock for each in outcomes])
    cautions += _law_cautions(scenario, bedrock, outcomes, law)
    if bedrock.at_site and (real is None or bedrock.at_site.law != DEFAULT):
        peaks = {name: _answered(outcomes, real, "Bedrock", name, 0.0) for name in ("PGA", "PGV")}
        cautions += default_law_cautions(bedrock.at_site, bedrock.vs30, peaks)
    if intensity.estimated:
        cautions.append(in_doubt(f"The JMA intensity is {intensity.method}. Two horizontals would measure it."))
    if real:
        cautions += [*real.cautions, *_disagreement(scenario, real), _beside_the_motions(outcomes, real)]
    elif bedrock.simulated and len(outcomes) > 1:
        cautions.append(_PHASES)
    cautions += code_cautions(scenario, outcomes)
    if scenario.profile and bedrock.designed and len(bedrock.motions) > len(outcomes):
        cautions.append(note("The vertical components do not go through the soil. They are given as on the bedrock."))
    return ranked(cautions)


def code_cautions(scenario: Scenario, outcomes: Sequence[Outcome]) -> list[str]:
    """What to know of a scenario that uses a design spectrum."""
    if scenario.design is None:
        return []
    if scenario.design.periods:
        return size_cautions(scenario.design.periods, scenario.design.values)
    return [note(CODE_NOTE), *_short_of_practice(outcomes)]


def _short_of_practice(outcomes: Sequence[Outcome]) -> list[str]:
    """Where motions matched to the building code are shorter, or matched over less, than is usually asked."""
    matches = [each.match for each in outcomes if each.match]
    lacks = []
    if matches and (shortest := min(each.motion.duration for each in matches)) < 60:
        lacks.append(f"last only {shortest:.0f} s")
    if matches and (matches[0].periods[0] > 0.0201 or matches[0].periods[-1] < 9.99):
        lacks.append(f"are matched only from {matches[0].periods[0]:g} to {matches[0].periods[-1]:g} s")
    usual = "Practice asks for 60 s or more, from 0.02 to 10 s, which the Design page's motions give."
    return [in_doubt(f"The motions {' and '.join(lacks)}. {usual}")] if lacks else []


def _soil_cautions(outcomes: Sequence[Outcome], profile: Profile, liquefaction: Liquefaction | None) -> list[str]:
    cautions, total = [], len(outcomes)
    responses = [each.response for each in outcomes if each.response]
    if failed := sum(each.state != "converged" for each in outcomes):
        text = (
            f"{failed} of {total} motions did not converge in the soil. They are listed, but left out of the "
            "surface's medians, which may so be too low. Allow more iterations, or check the softest layer."
        )
        cautions.append(not_valid(text) if 2 * failed >= total else in_doubt(text))
    if responses:
        worst = max(responses, key=lambda response: response.max_strain)
        strained = sum(response.max_strain > VALID_STRAIN for response in responses)
        count = f" ({strained} of {total} motions exceed 1%; this is the worst.)" if strained and total > 1 else ""
        for caution in strain_cautions(profile, worst.divided, worst.iterations[-1], worst.method, downward=False):
            cautions.append(caution + count)
    cautions += response_cautions(liquefaction)
    if any(RINGS in response.cautions for response in responses):
        cautions.append(RINGS)
    return [*cautions, *half_space_cautions(outcomes[0].bedrock, profile, outcrop()), *profile.cautions]


def _answered(outcomes: Sequence[Outcome], real: RealShaking | None, place: str, name: str, deviations: float) -> float:
    """The answer's value of a measure: that of real shaking at some level, or else the motions' median."""
    if real:
        return real.values(place, name)[1 + round(deviations)]
    counted = [each for each in outcomes if place == "Bedrock" or each.state == "converged"]
    return float(np.median([each.measured[place].named(name) for each in counted] or [0]))


def liquefaction_of(scenario: Scenario, outcomes: Sequence[Outcome], real: RealShaking | None) -> Liquefaction | None:
    """As `Run.liquefaction` describes it."""
    if scenario.profile is None or scenario.profile.boring is None:
        return None
    deviations = real.of_the_motions if real else 0.0
    bedrock, surface = (_answered(outcomes, real, place, "PGA", deviations) for place in ("Bedrock", "Surface"))
    result = under_pga(scenario.profile.boring, max(bedrock, surface), scenario.source.mw)
    said = []
    if bedrock > surface:
        said.append(
            note(
                f"Liquefaction is judged under the bedrock's {bedrock:.0f} gal, and not the surface's lower PGA, since "
                "soil that gives way passes little on."
            )
        )
    if scenario.source.mw is None:
        said.append(note("The source has no magnitude, so that of Boulanger and Idriss's FS is assumed."))
    return replace(result, cautions=ranked(result.cautions, said))


def _beside_the_motions(outcomes: Sequence[Outcome], real: RealShaking) -> str:
    place = list(real.levels[0.0].measured)[-1]
    answer, own = (
        [_answered(outcomes, known, place, name, real.of_the_motions) for name in ("PGA", "PGV")]
        for known in (real, None)
    )
    return note(
        f"At the level of the motions the answer has {answer[0]:.0f} gal and {answer[1]:.3g} cm/s, and the motions "
        f"themselves have medians of {own[0]:.0f} gal and {own[1]:.3g} cm/s. Motions that meet the law's spectrum "
        "miss its peaks a little, so the answer takes the law's peaks, as far as the soil passes the difference on."
    )


def _match_cautions(outcomes: Sequence[Outcome]) -> list[str]:
    matches = [each.match for each in outcomes if each.match]
    cautions = []
    if short := sum(not match.converged for match in matches):
        cautions.append(
            not_valid(
                f"{short} of {len(matches)} motions fall short of the criteria for a match. Try another seed or "
                "other records, or match over fewer periods."
            )
        )
    if good := next((match for match in matches if match.converged), None):
        cautions += [caution for caution in good.cautions if caution not in good.original.cautions]
    return cautions


def _input_cautions(motions: Sequence[Record]) -> list[str]:
    """What is wrong with the input motions, with only the first few offsets named."""
    cautions = [caution for motion in motions for caution in misplaced(motion)]
    offsets = [caution for motion in motions for caution in offset_cautions(motion)]
    if len(offsets) > _MOST_NAMED:
        offsets[_MOST_NAMED:] = [in_doubt(f"{len(offsets) - _MOST_NAMED} more records have an offset.")]
    return cautions + offsets


def _disagreement(scenario: Scenario, real: RealShaking) -> list[str]:
    """A caution if the median at the surface is over twice or under half that of the law at the site's Vs30."""
    if scenario.profile is None:
        return []
    ratios = {name: real.values("Surface", name)[1] / real.law[name] for name in ("PGA", "PGV") if name in real.law}
    apart = [f"{name} is {ratio:.2g} times" for name, ratio in ratios.items() if not 1 / 2 <= ratio <= 2]
    if not apart:
        return []
    return [in_doubt(f"{' and '.join(apart)} the law's at the site's Vs30. Find out why before you use either.")]


def _law_cautions(
    scenario: Scenario, bedrock: Bedrock, outcomes: Sequence[Outcome], law: dict[str, float]
) -> list[str]:
    """How the independent check compares, and what to know of it. Its own faults are no fault of the answer."""
    usable = [each for each in outcomes if each.state == "converged"]
    if bedrock.earthquake is None or not usable:
        return []
    level = "Surface" if scenario.profile else "Bedrock"
    ratios = {name: np.median([each.measured[level].named(name) for each in usable]) / law[name] for name in law}
    apart = [
        f"{name} is {ratio:.2g} times" for name, ratio in ratios.items() if not 1 / _AGREEMENT <= ratio <= _AGREEMENT
    ]
    cautions = []
    if apart:
        cautions.append(
            in_doubt(
                f"The answer and its independent check disagree: {' and '.join(apart)} the attenuation law's. "
                "Find out why before you use either."
            )
        )
    for caution in range_cautions(*bedrock.earthquake) + plateau_cautions(*bedrock.earthquake):
        if caution not in bedrock.cautions:
            cautions.append(note(f"For the attenuation law: {text_of(caution)}"))
    if scenario.profile:
        cautions.append(note(SOIL_BIAS))
        if scenario.softness is not None:
            cautions.append(note(SOFTNESS_NOTE))
    return cautions
