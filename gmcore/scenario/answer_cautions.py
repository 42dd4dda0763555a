"""The cautions on a scenario's answer as a whole."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gmcore.attenuation.laws.goto import SOIL_BIAS, goto_law, plateau_cautions
from gmcore.attenuation.laws.law import log_sigma, range_cautions
from gmcore.attenuation.laws.lists import DEFAULT, LAWS
from gmcore.attenuation.peaks import SOFTNESS_NOTE, softness_factor
from gmcore.cautions import (
    NOTE,
    Caution,
    as_caution,
    in_doubt,
    is_assumption,
    not_valid,
    note,
    once,
    ranked,
    text_of,
    verdict,
)
from gmcore.design.plausibility import size_cautions
from gmcore.design.spectra import CODE_NOTE
from gmcore.geo import Point
from gmcore.ground.liquefaction.assessment import HIGH_PL, Liquefaction, design_cautions
from gmcore.ground.liquefaction.in_response import under_pga
from gmcore.language import join, message
from gmcore.record import Record
from gmcore.scenario.definition import Scenario
from gmcore.scenario.intensity import Intensity
from gmcore.scenario.other_laws import default_law_cautions
from gmcore.scenario.outcomes import BEDROCK, SURFACE, Outcome, misplaced
from gmcore.scenario.real_shaking import RealShaking
from gmcore.scenario.sources.base import Bedrock
from gmcore.signal.defects import offset_cautions
from gmcore.site import Method, Profile, Response, outcrop
from gmcore.site.placement import half_space_cautions
from gmcore.site.propagation import liquefying

_AGREEMENT = math.exp(log_sigma(LAWS["soil-pga"].cov or 0))  # one standard deviation of the law: 1.73 times
_MOST_NAMED = 3  # records that get a caution of their own
_PHASES = note(
    "phases-alone",
    "The 16 to 84% range is the scatter of random phases alone. Real earthquakes of this size and distance scatter "
    "far more: by a factor of 1.7 or more either way. A source by today's laws gives that range.",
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


def _elsewhere(profile: Profile | None, site: Point | None) -> list[str]:
    """A doubt on motions that were made for another place than the boring's."""
    boring = profile and profile.boring
    if not (boring and boring.position and site) or boring.made_up or (far := boring.position.distance(site)) <= 1:
        return []
    text = message("The motions are for a site {far:.3g} km from the boring. Check its place.", far=far)
    return [in_doubt("another-site", text)]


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
    cautions = _soil_cautions(outcomes, scenario.profile, scenario.method, liquefaction) if scenario.profile else []
    cautions += _foundation_cautions(scenario.foundation, outcomes) + _match_cautions(outcomes)
    cautions += [*bedrock.cautions, *_elsewhere(scenario.profile, bedrock.site)]
    cautions += _input_cautions([each.bedrock for each in outcomes])
    cautions += _law_cautions(scenario, bedrock, outcomes, law)
    if bedrock.at_site and (real is None or bedrock.at_site.law != DEFAULT):
        peaks = {name: _answered(outcomes, real, BEDROCK, name, 0.0) for name in ("PGA", "PGV")}
        cautions += default_law_cautions(bedrock.at_site, bedrock.vs30, peaks)
    if intensity.estimated and not bedrock.designed:  # no code's check uses it
        cautions.append(
            in_doubt(
                "estimated-intensity",
                "The JMA intensity is {method}. Two horizontals would measure it.",
                method=intensity.method,
            )
        )
    if real:
        cautions += [*real.cautions, *_disagreement(scenario, real), _beside_the_motions(outcomes, real)]
    elif bedrock.simulated and len(outcomes) > 1:
        cautions.append(_PHASES)
    cautions += code_cautions(scenario, outcomes)
    if scenario.profile and bedrock.designed and len(bedrock.motions) > len(outcomes):
        cautions.append(
            note(
                "vertical-as-given",
                "The vertical components do not go through the soil. They are given as on the bedrock.",
            )
        )
    return once(cautions)


def _foundation_cautions(depth: float | None, outcomes: Sequence[Outcome]) -> list[str]:
    spans = [span for each in outcomes if depth and each.response for span in each.response.liquefied]
    text = message(
        "The foundation lies in soil that liquefies. Its motion there has spikes of the model, so its PGA and its "
        "short "
        "periods are too high."
    )
    return [in_doubt("liquefied-foundation", text)] if depth and any(top <= depth <= end for top, end in spans) else []


def code_cautions(scenario: Scenario, outcomes: Sequence[Outcome]) -> list[str]:
    """What to know of a scenario that uses a design spectrum."""
    if scenario.design is None:
        return []
    if scenario.design.periods:
        return size_cautions(scenario.design.periods, scenario.design.values)
    return [note("second-hand-code", CODE_NOTE), *_short_of_practice(outcomes)]


def _short_of_practice(outcomes: Sequence[Outcome]) -> list[str]:
    """Where motions matched to the building code are shorter, or matched over less, than is usually asked."""
    matches = [each.match for each in outcomes if each.match]
    lacks = []
    if matches and (shortest := min(each.motion.duration for each in matches)) < 60:
        lacks.append(message("last only {shortest:.0f} s", shortest=shortest))
    if matches and (matches[0].periods[0] > 0.0201 or matches[0].periods[-1] < 9.99):
        lacks.append(
            message(
                "are matched only from {low:g} to {high:g} s", low=matches[0].periods[0], high=matches[0].periods[-1]
            )
        )
    usual = message("Practice asks for 60 s or more, from 0.02 to 10 s, which the Design page's motions give.")
    return (
        [in_doubt("short-of-practice", "The motions {lacks}. {usual}", lacks=join(" and ", lacks), usual=usual)]
        if lacks
        else []
    )


def _soil_cautions(
    outcomes: Sequence[Outcome], profile: Profile, method: Method, liquefaction: Liquefaction | None
) -> list[str]:
    cautions, total = [], len(outcomes)
    if failed := sum(each.state != "converged" for each in outcomes):
        text = message(
            "{failed} of {total} {total:motion|motions} did not converge in the soil. They are listed, but left out "
            "of the surface's "
            "medians, which may so be too low. Allow more iterations, or check the softest layer.",
            failed=failed,
            total=total,
        )
        cautions.append(not_valid("not-converged", text) if 2 * failed >= total else in_doubt("not-converged", text))
    cautions += _gathered([each.response for each in outcomes if each.response], total)
    cautions += liquefying(method, liquefaction)
    cautions += _assumed(liquefaction) if liquefaction else []
    return [*cautions, *half_space_cautions(outcomes[0].bedrock, profile, outcrop()), *profile.cautions]


def _assumed(liquefaction: Liquefaction) -> list[str]:
    """What liquefaction's own table assumes. It is a doubt on the motions only if it may hide a PL over 5."""
    tried = map(as_caution, verdict(liquefaction.cautions).in_doubt)
    hiding = [each for each in tried if liquefaction.pl <= HIGH_PL < each.values.get("other", 0)]
    assumed = map(as_caution, filter(is_assumption, design_cautions(liquefaction)))
    return [*hiding, *(Caution(NOTE, each.code, each.text) for each in assumed)]


def _gathered(responses: Sequence[Response], total: int) -> list[str]:
    """Whatever the soil's runs add to their motions' cautions: for each code, that of the worst run."""
    by_code: dict[str, list[tuple[Caution, Response]]] = defaultdict(list)
    for run in sorted(responses, key=lambda run: -run.max_strain):
        for caution in map(as_caution, run.cautions):
            if caution not in (*run.record.cautions, *run.profile.cautions) and caution.code != "not-converged":
                by_code[caution.code or caution].append((caution, run))
    gathered: list[str] = []
    for found in by_code.values():
        worst, *others = ranked(caution for caution, _ in found)
        count = len({run.record for _, run in found})
        if total > 1 and (others or count < total):
            worst = as_caution(worst).adding(
                message(
                    "({count} of {total} {total:motion|motions} have this fault; this is the worst.)",
                    count=count,
                    total=total,
                )
            )
        gathered.append(worst)
    return gathered


def _answered(outcomes: Sequence[Outcome], real: RealShaking | None, place: str, name: str, deviations: float) -> float:
    """The answer's value of a measure: that of real shaking at some level, or else the motions' median."""
    if real:
        return real.values(place, name)[1 + round(deviations)]
    counted = [each for each in outcomes if place == BEDROCK or each.state == "converged"]
    return float(np.median([each.measured[place].named(name) for each in counted] or [0]))


def liquefaction_of(scenario: Scenario, outcomes: Sequence[Outcome], real: RealShaking | None) -> Liquefaction | None:
    """As `Run.liquefaction` describes it."""
    if scenario.profile is None or scenario.profile.boring is None:
        return None
    deviations = real.of_the_motions if real else 0.0
    bedrock, surface = (_answered(outcomes, real, place, "PGA", deviations) for place in (BEDROCK, SURFACE))
    result = under_pga(scenario.profile.boring, max(bedrock, surface), scenario.source.mw)
    said = []
    if bedrock > surface:
        said.append(
            note(
                "bedrock-pga",
                "Liquefaction is judged under the bedrock's {bedrock:.0f} gal, and not the surface's lower PGA, since "
                "soil that gives way passes little on.",
                bedrock=bedrock,
            )
        )
    if scenario.source.mw is None:
        said.append(
            note("assumed-magnitude", "The source has no magnitude, so that of Boulanger and Idriss's FS is assumed.")
        )
    return replace(result, cautions=ranked(result.cautions, said))


def _beside_the_motions(outcomes: Sequence[Outcome], real: RealShaking) -> str:
    place = list(real.levels[0.0].measured)[-1]
    answer, own = (
        [_answered(outcomes, known, place, name, real.of_the_motions) for name in ("PGA", "PGV")]
        for known in (real, None)
    )
    return note(
        "answer-and-motions",
        "At the level of the motions the answer has {pga:.0f} gal and {pgv:.3g} cm/s, and the motions themselves "
        "have medians of {own_pga:.0f} gal and {own_pgv:.3g} cm/s. Motions that meet the law's spectrum miss its "
        "peaks a little. So the answer takes the law's peaks on the bedrock, and corrects the surface's with them.",
        pga=answer[0],
        pgv=answer[1],
        own_pga=own[0],
        own_pgv=own[1],
    )


def _match_cautions(outcomes: Sequence[Outcome]) -> list[str]:
    matches = [each.match for each in outcomes if each.match]
    cautions = []
    if short := sum(not match.converged for match in matches):
        cautions.append(
            not_valid(
                "unmatched",
                "{short} of {count} {count:motion|motions} {short:falls|fall} short of the criteria for a match. Try "
                "another seed or other "
                "records, or match over fewer periods.",
                short=short,
                count=len(matches),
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
        offsets[_MOST_NAMED:] = [
            in_doubt(
                "offset", "{count} more {count:record has|records have} an offset.", count=len(offsets) - _MOST_NAMED
            )
        ]
    return cautions + offsets


def _apart(ratios: dict[str, float], factor: float) -> str:
    """The measures whose ratio to a law is beyond a factor either way, in words. It is empty if there is none."""
    beyond = {name: ratio for name, ratio in ratios.items() if not 1 / factor <= ratio <= factor}
    return join(" and ", (message("{name} is {ratio:.2g} times", name=name, ratio=beyond[name]) for name in beyond))


def _disagreement(scenario: Scenario, real: RealShaking) -> list[str]:
    """A caution if the median at the surface is over twice or under half that of the law at the site's Vs30."""
    if scenario.profile is None:
        return []
    ratios: dict[str, float] = {
        name: real.values(SURFACE, name)[1] / real.law[name] for name in ("PGA", "PGV") if name in real.law
    }
    apart = _apart(ratios, 2)
    if not apart:
        return []
    return [
        in_doubt(
            "disagrees-with-law",
            "{apart} the law's at the site's Vs30. Find out why before you use either.",
            apart=apart,
        )
    ]


def _law_cautions(
    scenario: Scenario, bedrock: Bedrock, outcomes: Sequence[Outcome], law: dict[str, float]
) -> list[str]:
    """How the independent check compares, and what to know of it. Its own faults are no fault of the answer."""
    if bedrock.earthquake is None or not any(each.state == "converged" for each in outcomes):
        return []
    level = SURFACE if scenario.profile else BEDROCK
    apart = _apart({name: _answered(outcomes, None, level, name, 0.0) / law[name] for name in law}, _AGREEMENT)
    cautions = []
    if apart:
        cautions.append(
            in_doubt(
                "disagrees-with-law",
                "The answer and its independent check disagree: {apart} the attenuation law's. Find out why before "
                "you use either.",
                apart=apart,
            )
        )
    for caution in range_cautions(*bedrock.earthquake) + plateau_cautions(*bedrock.earthquake):
        if caution not in bedrock.cautions:
            cautions.append(note("of-the-check", "For the attenuation law: {caution}", caution=text_of(caution)))
    if scenario.profile:
        cautions.append(note("biased-law", SOIL_BIAS))
        if scenario.softness is not None:
            cautions.append(note("provisional-softness", SOFTNESS_NOTE))
    return cautions
