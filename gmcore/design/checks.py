"""The checks on design motions, and the cautions for those that are not met."""

from collections.abc import Sequence
from itertools import combinations

import numpy as np

from gmcore.cautions import in_doubt, not_valid
from gmcore.design.criteria import OWN, SECOND_HAND, UNVERIFIED, Check, Criteria, at_least, at_most, basis_of
from gmcore.design.matching import Match
from gmcore.errors import Array
from gmcore.record import Record
from gmcore.signal.filters import integrate

THE_SET = "The set"
_MOST_NAMED = 3


def match_checks(subject: str, result: Match) -> list[Check]:
    """Of one matched component: its fit to the target, its length, and that it ends at rest."""
    (lowest, mean, rms), limits, motion = result.criteria, result.limits, result.motion
    checks = [
        at_least(
            subject,
            "Lowest ratio",
            lowest,
            limits.lowest,
            basis_of(limits, "lowest", UNVERIFIED),
            result.periods[result.ratios.argmin()],
        ),
        at_most(
            subject,
            "Error of the mean ratio",
            abs(mean - 1),
            limits.mean_error,
            basis_of(limits, "mean_error", UNVERIFIED),
        ),
        at_most(
            subject,
            "Rms error of the ratio",
            rms,
            limits.rms_error,
            basis_of(limits, "rms_error", UNVERIFIED),
            result.worst_period,
        ),
    ]
    if limits.least_duration:
        checks.append(at_least(subject, "Length (s)", motion.times[-1], limits.least_duration, UNVERIFIED))
    for name, series, limit in zip(("velocity", "displacement"), integrate(motion, None), (0.01, 0.02), strict=True):
        checks.append(
            at_most(subject, f"Final {name} / peak", round(abs(series[-1]) / np.abs(series).max(), 6), limit, OWN)
        )
    return checks


def correlation(first: Record, second: Record) -> float:
    return float(np.corrcoef(first.acc, second.acc)[0, 1])


def correlation_checks(subject: str, components: Sequence[Record], limits: Criteria) -> list[Check]:
    return [
        at_most(
            subject,
            f"Correlation of {one.component} and {other.component}",
            abs(correlation(one, other)),
            limits.correlation,
            basis_of(limits, "correlation", "US NRC, second-hand"),
        )
        for one, other in combinations(components, 2)
    ]


def set_checks(motions: Sequence[Sequence[Record]], limits: Criteria) -> list[Check]:
    """How many motions there are, and their mean PGA."""
    checks = []
    if limits.least_count > 1:
        checks.append(at_least(THE_SET, "Number of motions", len(motions), limits.least_count, UNVERIFIED))
    if limits.least_pga:
        checks.append(at_least(THE_SET, "Mean PGA (gal)", mean_pga(motions), limits.least_pga, SECOND_HAND))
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
    for check in checks:
        if check.met:
            continue
        where = f" at {check.period:.3g} s" if check.period else ""
        text = f"{check.subject}: {check.criterion.lower()} is {check.value:.3g}{where}, but should be {check.limit}"
        is_doubt = check.criterion == "Number of motions" or check.criterion.startswith("Factor")
        (doubts if is_doubt else faults).append(text.replace("pga", "PGA").replace("rotd", "RotD"))
    cautions = [in_doubt(f"{_listed(doubts)}.")] if doubts else []
    if faults:
        remedy = "Try another seed or other records, a smoother target, or a range without that period."
        if not any(check.period for check in checks if not check.met):
            remedy = "Change the motions' length or their seed, or the limit if your reviewer allows."
        cautions.append(not_valid(f"a check is not met. {_listed(faults)}. {remedy}"))
    return cautions


def _listed(texts: Sequence[str]) -> str:
    more = len(texts) - _MOST_NAMED
    return ". ".join(texts[:_MOST_NAMED]) + (f". {more} more checks are not met" if more > 0 else "")
