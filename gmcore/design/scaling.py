"""Records scaled for design, with their shapes kept: to a peak velocity, or as a suite to a target."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from gmcore.cautions import in_doubt, note, ranked, warn
from gmcore.design import checks
from gmcore.design.criteria import OWN, SECOND_HAND, Check, Criteria, at_least, at_most, basis_of
from gmcore.design.phases import sensors_of
from gmcore.design.results import MotionSet, finished, for_design
from gmcore.design.targets import Target
from gmcore.errors import Array, InputError, number
from gmcore.language import join, message
from gmcore.public import public
from gmcore.record import Record, require_motion
from gmcore.signal.defects import record_cautions
from gmcore.signal.response import response_spectrum
from gmcore.signal.rotated import rotd
from gmcore.signal.scalars import measures
from gmcore.signal.sensors import Triaxial, combine

_AS_RECORDED = note(
    "may-drift", "Scaled records are otherwise as recorded. Integrated plainly, they may drift: filter them first."
)
_UNLIKE_PRACTICE = note(
    "filtered-pgv",
    "A PGV depends on how the record is filtered. Practice takes 33.4 cm/s for El Centro NS, and so 511 gal at 50 "
    "cm/s. Above 0.1 Hz it has 34.9 cm/s, which gives 489 gal.",
)


def _motions(records: Iterable[Record | Triaxial]) -> list[list[Record]]:
    """Each sensor's components. A sensor with one horizontal gives that alone."""
    motions = []
    for sensor in sensors_of(records):
        horizontals = [each for each in sensor if each.component != "UD"]
        for each in horizontals:
            require_motion(each)
        motions.append(list(combine(sensor).components) if len(sensor) > 1 else horizontals)
    if not motions:
        raise InputError("There is no record to scale.")
    return motions


def _scaled(motions: Sequence[Sequence[Record]], factors: Array) -> tuple[tuple[Record, ...], ...]:
    return tuple(
        tuple(each.derive(factor * each.acc, message("Scaled by {factor:.4g}", factor=factor)) for each in motion)
        for motion, factor in zip(motions, factors.tolist(), strict=True)
    )


def _factor_checks(factors: Array, limits: Criteria) -> list[Check]:
    name = message("Factor, up or down")
    return [
        at_most(
            f"No. {k}", name, max(f, 1 / f), limits.largest_factor, basis_of(limits, "largest_factor", OWN)
        )._replace(is_advice=True)
        for k, f in enumerate(factors, 1)
    ]


def _of_the_records(motions: Sequence[Sequence[Record]]) -> tuple[str, ...]:
    records = [each for motion in motions for each in motion]
    return ranked(*map(record_cautions, records), [_AS_RECORDED])


def _leading_pgv(motion: Sequence[Record], component: str | None) -> float:
    horizontals = [each for each in motion if each.component != "UD"]
    leading = [each for each in horizontals if component in (None, each.component)]
    if not leading:
        names = join(", ", (each.component or message("unnamed") for each in horizontals))
        raise InputError(
            "{sensor} has no horizontal {component!r:.20} to scale to. It has: {names}.",
            sensor=motion[0].sensor,
            component=component,
            names=names,
        )
    return max(measures(each).pgv for each in leading)


@public
def scale_to_pgv(
    records: Iterable[Record | Triaxial],
    pgv: float = 50.0,
    criteria: Criteria | None = None,
    *,
    component: str | None = None,
) -> MotionSet:
    """Scale records to a peak velocity, as the Building Center of Japan has it: 25 cm/s for level 1, 50 for level 2.

    Args:
        records: A sensor's components share one factor.
        pgv: In cm/s, of what lies above 0.1 Hz.
        criteria: Its `largest_factor` and `least_count` are checked.
        component: The horizontal that is given that velocity, such as "NS". By default, the one of larger PGV.

    Returns:
        The set, with each motion's factor.
    """
    pgv, motions = number("The PGV", pgv, 1, 500, hint=message("Give it in cm/s.")), _motions(records)
    factors = np.array([pgv / _leading_pgv(motion, component) for motion in motions])
    limits = criteria or Criteria()
    which = (
        message("its {component} component", component=component) if component else message("its stronger horizontal")
    )
    method = message(
        "Each motion is multiplied by {pgv:g} cm/s over the PGV of {which}. Velocity is integrated from what lies "
        "above 0.1 Hz.",
        pgv=pgv,
        which=which,
    )
    draft = MotionSet(
        components=_scaled(motions, factors),
        originals=tuple(map(tuple, motions)),
        target=None,
        vertical=None,
        factors=tuple(factors.tolist()),
        rows=(*_factor_checks(factors, limits), *checks.set_checks(_scaled(motions, factors), limits)),
        description=message(
            "Records scaled to a PGV of {pgv:g} cm/s above 0.1 Hz, each in {which}", pgv=pgv, which=which
        ),
        methods=(method,),
        cautions=_of_the_records(motions),
    )
    result = finished(draft, [_UNLIKE_PRACTICE])
    warn(result.cautions)
    return result


def judged_spectrum(motion: Sequence[Record], target: Target) -> Array:
    """A motion's RotD100 where the target's criteria say so, and otherwise the mean of its horizontals' spectra."""
    if target.criteria.rotd100:
        if len(motion) < 2:
            raise InputError("{label} has no second horizontal, which RotD100 needs.", label=motion[0].label)
        return rotd(motion[0], motion[1], target.periods, target.damping, 100)
    return np.asarray(np.mean([response_spectrum(each, target.periods, target.damping).psa for each in motion[:2]], 0))


@public
def scale_suite(
    records: Iterable[Record | Triaxial],
    target: Target,
    shortest: float,
    longest: float,
    criteria: Criteria | None = None,
) -> MotionSet:
    """Scale a suite of records so that their mean spectrum covers a target over a range of periods.

    Each is first scaled to fit the target on average. All are then raised alike, as far as the criteria need.

    Args:
        records: A sensor's components share one factor.
        target: The spectrum. ASCE 7's judges a pair of horizontals by its RotD100.
        shortest: The range's shortest period in s. Both Eurocode 8 and ASCE 7 take 0.2 times the structure's period.
        longest: Its longest: twice the structure's in Eurocode 8, and 1.5 times or more in ASCE 7.
        criteria: The limits to check against. By default they are the target's.

    Returns:
        The set, with each motion's factor.
    """
    if not isinstance(target, Target):
        raise InputError("The target must be a gm.design.Target.")
    wanted = replace(target.over(shortest, longest), criteria=criteria or target.criteria)
    motions, limits, periods = _motions(records), wanted.criteria, np.array(wanted.periods)
    ratios = np.array([judged_spectrum(motion, wanted) for motion in motions]) / wanted.values
    factors = np.exp(-np.log(ratios).mean(axis=1))
    mean = (factors[:, None] * ratios).mean(axis=0)
    factors *= max(
        limits.suite_lowest / mean.min(), 1 / mean.mean(), limits.least_pga / checks.mean_pga(_scaled(motions, factors))
    )
    scaled, ratios = _scaled(motions, factors), factors[:, None] * ratios
    judged = "RotD100" if limits.rotd100 else message("spectrum")
    rows = [
        *_factor_checks(factors, limits),
        checks.lowest_of_the_mean(
            message("Lowest ratio of the mean {judged}", judged=judged),
            ratios,
            periods,
            limits.suite_lowest,
            basis_of(limits, "suite_lowest", SECOND_HAND),
        ),
        at_least(checks.THE_SET, message("Mean ratio of the mean {judged}", judged=judged), ratios.mean(), 1, OWN),
        *checks.set_checks(scaled, limits),
    ]
    spectrum = message("its RotD100") if limits.rotd100 else message("the mean of its horizontals' spectra")
    method = message(
        "Each motion is multiplied by exp(mean ln(target/Sa)) over {shortest:g} to {longest:g} s, where Sa is "
        "{spectrum}. All are then raised alike until the checks on the set's mean are met.",
        shortest=shortest,
        longest=longest,
        spectrum=spectrum,
    )
    named = tuple(
        tuple(for_design(each, message("Design motion {index}", index=index + 1), wanted) for each in motion)
        for index, motion in enumerate(scaled)
    )
    description = message(
        "{name}: {count} {count:record|records} scaled over {shortest:g} to {longest:g} s",
        name=wanted.name,
        count=len(motions),
        shortest=shortest,
        longest=longest,
    )
    originals = tuple(map(tuple, motions))
    draft = MotionSet(named, originals, wanted, None, tuple(factors.tolist()), tuple(rows), description, (method,), ())
    excess = message(
        "On average the suite is {mean:.2g} times the target. Records of a shape more like it need less.",
        mean=ratios.mean(),
    )
    result = finished(
        draft, _of_the_records(motions), [in_doubt("large-scaling", excess)] if ratios.mean() > 1.5 else []
    )
    warn(result.cautions)
    return result
