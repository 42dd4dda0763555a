"""Sets of motions of one to three components, matched to a target."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from gmcore.cautions import code_of, in_doubt, warn
from gmcore.design import checks
from gmcore.design.criteria import UNVERIFIED, Check, Criteria, basis_of
from gmcore.design.matching import Match, check_samples, match
from gmcore.design.phases import (
    Simulator,
    components_of,
    fitted_in_time,
    jennings_times,
    made_ready,
    random_phases,
    samples_in,
    step_for,
)
from gmcore.design.results import MotionSet, finished, for_design, subject_of
from gmcore.design.targets import UNSTATED, Target, narrower
from gmcore.errors import InputError, number, numbers, seeded, whole
from gmcore.language import message
from gmcore.progress import Progress, tracked
from gmcore.public import public
from gmcore.record import Record
from gmcore.signal.response import response_spectrum
from gmcore.signal.rotated import rotd
from gmcore.signal.scalars import husid
from gmcore.signal.sensors import Triaxial

USUAL_VERTICAL = 2 / 3  # unverified: practice takes 1/2 to 2/3
_NAMES = ("NS", "EW", "UD")
_MOST_UNEVEN = 10.0  # times, by which one period's gain may differ from the mean gain
_MOST_HUSID = 0.25
_PULSE_PERIOD = 0.06  # s
_RANDOM_TRIES = 3
MATCHING = message(
    "Matching multiplies the Fourier amplitudes by a gain and keeps the phases. The gain is first scaled by the ratio "
    "of the spectra, and then refined by damped Gauss-Newton steps on ln Sa. The ends are tapered, and slow "
    "half-sines are subtracted so that velocity and displacement end at zero."
)
Phases = Simulator | Iterable[Record | Triaxial]


@public
def motions(
    periods: ArrayLike,
    target: Target | ArrayLike,
    count: int = 3,
    components: int = 2,
    seed: int = 0,
    *,
    phases: Phases | None = None,
    duration: float | None = None,
    vertical: float = USUAL_VERTICAL,
    dt: float | None = None,
    criteria: Criteria | None = None,
    progress: Progress | None = None,
) -> MotionSet:
    """Make a set of motions whose response spectra follow a target. They end at rest, and their components differ.

    Args:
        periods: Those to match and to check, in s, such as a Target's own `periods`. Give 60 or more in a decade.
        target: A Target, or the pseudo-acceleration in gal at each period, at 5% damping.
        count: The number of motions. If `phases` holds fewer records, the rest are random; if more, all are used.
        components: 1, 2 for both horizontals, or 3 with the vertical.
        seed: Of the random phases. The same seed gives the same motions.
        phases: Records, or an evolutionary spectrum such as `gm.emp.from_law` gives. By default they are random, under
            Jennings's envelope.
        duration: The motions' length in s. A record is followed by rest, or cut to its strongest stretch. By default it
            is a record's own, but at least what the criteria ask; for random phases, the Target's, or else 60 s.
        vertical: The vertical's spectrum over the horizontals'. Practice takes 1/2 to 2/3, which is unverified.
        dt: The time step in s. By default it is 0.01, or less so as to put four samples into the shortest period.
        criteria: The limits to check against. By default they are the Target's.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The set. One that misses a check says so in its `cautions`, with the worst period.

    Example:
        >>> target = gm.design.Target.building().over(0.2, 3)
        >>> made = gm.design.motions(target.periods, target, count=3, components=1)
        >>> len(made.records), made.met
        (3, True)
    """
    wanted = _as_target(periods, target, criteria)
    count, components = whole("The number of motions", count, 1, 100), whole("The components", components, 1, 3)
    vertical = number("The vertical's ratio", vertical, 0.05, 2, hint=message("Give it as a fraction."))
    dt = step_for(wanted.span[0]) if dt is None else number("The time step", dt, 0.0005, wanted.span[0] / 2)
    if duration is not None:
        number("The duration", duration, 5, 1000, hint=message("Give it in s."))
    length = duration or _usual_length(wanted)
    check_samples(samples_in(length, dt), count * components)
    given, cautions = _given_phases(phases, count, components, seed, wanted, dt, duration)

    matches: list[list[Match]] = []
    for index in tracked(range(max(count, len(given))), progress):
        if index < len(given):
            matches.append(_matched(given[index], wanted, vertical))
        else:
            matches.append(_random(index, seed, components, length, dt, wanted, vertical))
    if not isinstance(phases, Simulator):
        cautions += [each for motion in matches[: len(given)] for each in _distortion(motion)]
    cautions += _sparse(matches[0][0])
    lift = 1.0
    if wanted.criteria.rotd100 and components > 1:
        lift = max(1.001 * wanted.criteria.matched_rotd100 / _rotd100_check(matches, wanted).value, 1.0)
        matches = [[_lifted(each, lift) for each in motion] for motion in matches]

    made = tuple(
        tuple(for_design(each.motion, message("Design motion {index}", index=index + 1), wanted) for each in motion)
        for index, motion in enumerate(matches)
    )
    origin = (
        message("random phases")
        if not given
        else message("simulated phases")
        if isinstance(phases, Simulator)
        else message("records' phases")
    )
    parts = (message("one component"), message("two components"), message("three components"))[components - 1]
    description = message(
        "{name}: {count} {count:motion|motions} of {parts}, matched from {low:g} to {high:g} s, with {origin}, seed "
        "{seed}",
        name=wanted.name,
        count=len(made),
        parts=parts,
        low=wanted.span[0],
        high=wanted.span[1],
        origin=origin,
        seed=seed,
    )
    methods = _methods(wanted, vertical if components == 3 else None, matches, len(given))
    if lift > 1:
        methods += (
            message(
                "For the mean RotD100, the motions are raised {lift:.3f} times, as is the target in their ratios ε.",
                lift=lift,
            ),
        )
    originals = tuple(tuple(each.original for each in motion) for motion in matches)
    draft = MotionSet(made, originals, wanted, vertical, (), tuple(_checks(matches, wanted)), description, methods, ())
    result = finished(draft, cautions)
    warn(result.cautions)
    return result


def _as_target(periods: ArrayLike, target: Target | ArrayLike, criteria: Criteria | None) -> Target:
    given = np.ravel(numbers("A period", periods, above=0, hint=message("Give it in s.")))
    if isinstance(target, Target):
        values, like = target.at(given), target
    else:
        values, like = np.ravel(numbers("The target", target, above=0, hint=message("Give it in gal."))), None
    if values.size != given.size:
        raise InputError("Give a target for each period, not {count} for {total}.", count=values.size, total=given.size)
    ordered, first = np.unique(given, return_index=True)
    made = like or Target(message("Your spectrum"), tuple(ordered), tuple(values[first]), UNSTATED)
    made = replace(made, cautions=(*made.cautions, *narrower(made, ordered)))
    return replace(made, periods=tuple(ordered), values=tuple(values[first]), criteria=criteria or made.criteria)


def _usual_length(target: Target) -> float:
    return max(target.duration, target.criteria.least_duration)


def _given_phases(
    phases: Phases | None, count: int, components: int, seed: int, target: Target, dt: float, duration: float | None
) -> tuple[list[list[Record]], list[str]]:
    """Each motion's components at the time step and the length that they are to have, and the cautions on them."""
    if isinstance(phases, Simulator):
        simulated = phases.simulate(count * components, seed)
        given = [simulated[first : first + components] for first in range(0, len(simulated), components)]
        if components > 1:
            given = [[_called(each, name) for each, name in zip(motion, _NAMES, strict=False)] for motion in given]
    else:
        given = [] if phases is None else components_of(phases, components)
    ready, cautions = [], []
    for index, motion in enumerate(given):
        if duration is None:
            check_samples(samples_in(motion[0].duration, dt), len(given) * components)
        records = [made_ready(each, dt, target.span[0], 3 * index + k) for k, each in enumerate(motion)]
        # An oscillator needs some cycles to swing up.
        length = duration or max(float(records[0].times[-1]), target.criteria.least_duration, 4 * target.span[1])
        records, on_length = fitted_in_time(records, length)
        ready.append([replace(each, cautions=()) for each in records])
        cautions += on_length
        if not isinstance(phases, Simulator):  # a law's range tells of its amplitudes, which are not kept
            cautions += [caution for each in motion for caution in each.cautions]
    return ready, cautions


def _called(record: Record, component: str) -> Record:
    return replace(record, component=component, azimuth=None)


def _random(
    index: int, seed: int, components: int, duration: float, dt: float, target: Target, vertical: float
) -> list[Match]:
    """A motion with random phases. Phases that will not match are drawn again."""
    rng = seeded(seed).spawn(index + 1)[index]
    for _ in range(_RANDOM_TRIES):
        records = [random_phases(duration, dt, rng) for _ in range(components)]
        if components > 1:
            records = [_called(each, name) for each, name in zip(records, _NAMES, strict=False)]
        matches = _matched(records, target, vertical)
        if all(each.converged for each in matches):
            break
    return matches


def _matched(records: Sequence[Record], target: Target, vertical: float) -> list[Match]:
    """One motion's components. What one shares with those before it is taken out, and it is matched again."""
    matches: list[Match] = []
    for record in records:
        values = np.array(target.values) * (vertical if record.component == "UD" else 1.0)
        result = match(record, target.periods, values, target.damping, target.criteria)
        for _ in range(3):
            alike = [abs(checks.correlation(each.motion, result.motion)) for each in matches]
            if max(alike, default=0) <= 0.9 * target.criteria.correlation:
                break
            others = np.array([each.motion.acc for each in matches]).T
            rest = result.motion.acc - others @ np.linalg.lstsq(others, result.motion.acc)[0]
            if np.abs(rest).max() < 0.01 * result.motion.peak:
                raise InputError("The components of {sensor} are one and the same motion.", sensor=record.sensor)
            parted = record.derive(rest, message("What it shared with the other components was taken out"))
            result = replace(match(parted, target.periods, values, target.damping, target.criteria), original=record)
        if record.component != "UD" and result.motion.peak < target.criteria.least_pga:
            result = _with_more_pga(result)
        matches.append(result)
    return matches


def _with_more_pga(result: Match) -> Match:
    """The motion with its peak raised to the least PGA by a Ricker wavelet, if it is then still a match.

    The wavelet adds neither velocity nor displacement, and is too short to swing an oscillator up.
    """
    motion = result.motion
    at = np.abs(motion.acc).argmax()
    square = (np.pi * (motion.times - motion.times[at]) / max(_PULSE_PERIOD, 8 * motion.dt)) ** 2
    pulse = (
        np.sign(motion.acc[at]) * (1.002 * result.limits.least_pga - motion.peak) * (1 - 2 * square) * np.exp(-square)
    )
    raised = motion.derive(
        motion.acc + pulse, message("Its peak of {peak:.0f} gal was raised by a short wavelet", peak=motion.peak)
    )
    again = replace(
        result, motion=raised, ratios=response_spectrum(raised, result.periods, result.damping).psa / result.target
    )
    return again if again.shortfall < 0.9 else result


def _distortion(matches: Sequence[Match]) -> list[str]:
    """A caution if matching leaves little of a record but its phases."""
    gains = [np.log(each.target / response_spectrum(each.original, each.periods, each.damping).psa) for each in matches]
    uneven = np.array([gain - gain.mean() for gain in gains])
    row, column = np.unravel_index(np.abs(uneven).argmax(), uneven.shape)
    worst, factor = matches[row], math.exp(abs(uneven[row, column]))
    moved = max(np.abs(husid(each.motion) - husid(each.original)).max() for each in matches)
    if factor <= _MOST_UNEVEN and moved <= _MOST_HUSID:
        return []
    return [
        in_doubt(
            "distorted-record",
            "Matching changes {sensor} beyond recognition, so that little is left but its phases. At {periods:.2g} s "
            "it is {changed} {factor:.0f} times more than on average, and its Husid curve moves by {moved:.0f} points. "
            "A record whose spectrum is nearer the target's changes less.",
            sensor=worst.original.sensor,
            periods=worst.periods[column],
            changed=message("raised") if uneven[row, column] > 0 else message("lowered"),
            factor=factor,
            moved=100 * moved,
        )
    ]


def _sparse(result: Match) -> list[str]:
    return [caution for caution in result.cautions if code_of(caution) == "sparse-periods"]


def _checks(matches: Sequence[Sequence[Match]], target: Target) -> list[Check]:
    limits, rows = target.criteria, []
    made = [[each.motion for each in motion] for motion in matches]
    for index, motion in enumerate(matches):
        for each in motion:
            rows += checks.match_checks(subject_of(index, each.motion), each)
        rows += checks.correlation_checks(f"No. {index + 1}", made[index], limits)
    rows += checks.set_checks(made, limits)
    if limits.rotd100 and len(made[0]) > 1:
        rows.append(_rotd100_check(matches, target))
    return rows


def _rotd100_check(matches: Sequence[Sequence[Match]], target: Target) -> Check:
    largest = np.array([rotd(each[0].motion, each[1].motion, target.periods, target.damping, 100) for each in matches])
    limit, name = target.criteria.matched_rotd100, message("Lowest ratio of the mean RotD100")
    basis = basis_of(target.criteria, "matched_rotd100", UNVERIFIED)
    return checks.lowest_of_the_mean(name, largest / target.values, np.array(target.periods), limit, basis)


def _lifted(result: Match, factor: float) -> Match:
    return replace(result, motion=replace(result.motion, acc=factor * result.motion.acc), target=factor * result.target)


def _methods(target: Target, vertical: float | None, matches: Sequence[Sequence[Match]], given: int) -> tuple[str, ...]:
    methods = []
    if given:
        methods.append(
            message(
                "A motion that gives its phases is resampled and freed of its offset. Above the frequencies that it "
                "holds, it is given faint noise under its own envelope."
            )
        )
    if given < len(matches):
        duration = round(float(matches[-1][0].motion.times[-1]), 1)
        rise, hold = jennings_times(duration)
        methods.append(
            message(
                "Random phases are shaped by Jennings's envelope: (t/{rise:g})² up to {rise:g} s, 1 up to {hold:g} s, "
                "and then 0.1^((t − {hold:g})/{low:g}) up to {high:g} s. These times are unverified.",
                rise=rise,
                hold=hold,
                low=duration - hold,
                high=duration,
            )
        )
    methods.append(
        message(
            "{matching} The ratio is ε = Sa/target at {count} periods and {damping:g}% damping. The error of its mean "
            "is |mean ε − 1|, and its rms error is √mean((ε − 1)²).",
            matching=MATCHING,
            count=len(target.periods),
            damping=100 * target.damping,
        )
    )
    if target.criteria.least_pga:
        methods.append(
            message("A horizontal whose PGA falls short of the least has its peak raised by a short Ricker wavelet.")
        )
    methods.append(
        message(
            "PGV and PGD are of what lies above 0.1 Hz, in the tables and the figures. Integrated with no filter, as "
            "for the checks on the final values, a motion that holds long periods has larger ones."
        )
    )
    if len(matches[0]) > 1:
        methods.append(
            message(
                "Each horizontal is matched to the whole target. Where a component correlates with an earlier one, "
                "their common part is taken out, and it is matched again. NS and EW only name two directions at right "
                "angles."
            )
        )
    if vertical:
        methods.append(message("The vertical's target is {vertical:.3g} times the horizontals'.", vertical=vertical))
    return tuple(methods)
