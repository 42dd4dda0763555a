"""The checks on design motions, and the cautions for those that are not met."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from gmcore.cautions import in_doubt, not_valid
from gmcore.design.criteria import OWN, SECOND_HAND, UNVERIFIED, Check, Criteria, at_least, at_most, basis_of
from gmcore.design.matching import Match
from gmcore.errors import Array
from gmcore.language import join, message, term
from gmcore.language.messages import uncapitalized
from gmcore.record import Record
from gmcore.signal.filters import integrate

THE_SET = message("The set")
_MOST_NAMED = 3


def match_checks(subject: str, result: Match) -> list[Check]:
    """Of one matched component: its fit to the target, its length, and that it ends at rest."""
    (lowest, mean, rms), limits, motion = result.criteria, result.limits, result.motion
    checks = [
        at_least(
            subject,
            message("Lowest ratio"),
            lowest,
            limits.lowest,
            basis_of(limits, "lowest", UNVERIFIED),
            result.periods[result.ratios.argmin()],
        ),
        at_most(
            subject,
            message("Error of the mean ratio"),
            abs(mean - 1),
            limits.mean_error,
            basis_of(limits, "mean_error", UNVERIFIED),
        ),
        at_most(
            subject,
            message("Rms error of the ratio"),
            rms,
            limits.rms_error,
            basis_of(limits, "rms_error", UNVERIFIED),
            result.worst_period,
        ),
    ]
    if limits.least_duration:
        checks.append(at_least(subject, message("Length (s)"), motion.times[-1], limits.least_duration, UNVERIFIED))
    for name, series, limit in zip(("velocity", "displacement"), integrate(motion, None), (0.01, 0.02), strict=True):
        checks.append(
            at_most(
                subject,
                message("Final {name} / peak", name=term(name)),
                round(abs(series[-1]) / np.abs(series).max(), 6),
                limit,
                OWN,
            )
        )
    return checks


def correlation(first: Record, second: Record) -> float:
    return float(np.corrcoef(first.acc, second.acc)[0, 1])


def correlation_checks(subject: str, components: Sequence[Record], limits: Criteria) -> list[Check]:
    return [
        at_most(
            subject,
            message("Correlation of {low} and {high}", low=one.component, high=other.component),
            abs(correlation(one, other)),
            limits.correlation,
            basis_of(limits, "correlation", message("US NRC, second-hand")),
        )
        for one, other in combinations(components, 2)
    ]


def set_checks(motions: Sequence[Sequence[Record]], limits: Criteria) -> list[Check]:
    """How many motions there are, and their mean PGA."""
    checks = []
    if limits.least_count > 1:
        checks.append(
            at_least(THE_SET, message("Number of motions"), len(motions), limits.least_count, UNVERIFIED)._replace(
                is_advice=True
            )
        )
    if limits.least_pga:
        checks.append(at_least(THE_SET, message("Mean PGA (gal)"), mean_pga(motions), limits.least_pga, SECOND_HAND))
    return checks


def mean_pga(motions: Sequence[Sequence[Record]]) -> float:
    return float(np.mean([each.peak for motion in motions for each in motion if each.component != "UD"]))


def lowest_of_the_mean(criterion: str, ratios: Array, periods: Array, limit: float, basis: str) -> Check:
    """`ratios` has a row for each motion."""
    mean = ratios.mean(axis=0)
    return at_least(THE_SET, criterion, mean.min(), limit, basis, periods[mean.argmin()])


def unmet_cautions(checks: Sequence[Check]) -> list[str]:
    """A motion that misses a check is not valid. A set that is only too few, or scaled too far, is in doubt."""
    doubts: list[str] = []
    faults: list[str] = []
    for check in sorted(checks, key=lambda check: check.subject != THE_SET):  # only the first few are named
        if check.met:
            continue
        where = message(" at {period:.3g} s", period=check.period) if check.period else ""
        criterion = uncapitalized(check.criterion)
        text = message(
            "{subject}: {criterion} is {value:.3g}{where}, but should be {limit}",
            subject=check.subject,
            criterion=criterion,
            value=check.value,
            where=where,
            limit=check.limit,
        )
        (doubts if check.is_advice else faults).append(text)
    cautions = [in_doubt("doubtful-check", "{listed}.", listed=_listed(doubts))] if doubts else []
    if faults:
        remedy = message("Try another seed or other records, a smoother target, or a range without that period.")
        if not any(check.period for check in checks if not check.met):
            remedy = message("Change the motions' length or their seed, or the limit if your reviewer allows.")
        cautions.append(
            not_valid("unmet-check", "a check is not met. {listed}. {remedy}", listed=_listed(faults), remedy=remedy)
        )
    return cautions


def _listed(texts: Sequence[str]) -> str:
    more = len(texts) - _MOST_NAMED
    return join(". ", texts[:_MOST_NAMED]) + (
        message(". {more} more {more:check is|checks are} not met", more=more) if more > 0 else ""
    )
