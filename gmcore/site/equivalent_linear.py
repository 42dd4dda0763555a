"""The methods that solve in frequency: their passes until the strains settle, and their cautions."""

from typing import TYPE_CHECKING

import numpy as np
from scipy import fft

from gmcore.cautions import in_doubt, not_valid
from gmcore.errors import Array, DivergenceError, InputError
from gmcore.language import message
from gmcore.record import Record
from gmcore.site.iteration import Iteration, Passes, Problem
from gmcore.site.profile import Location, Profile
from gmcore.site.solution import (
    FAILING_STRAIN,
    SOFTENED,
    USUAL_RATIO,
    VALID_STRAIN,
    Solution,
    linear_soil_cautions,
    reaches,
    transfer,
)

if TYPE_CHECKING:
    from gmcore.site.methods import Method

MAX_WORK = 200_000_000  # layers × samples
_RUNAWAY_GROWTH = 4.0
_HIGH_GAIN = 10.0
_RINGS = message(
    "with so little damping the column rings on long after the record's end, which spoils the answer. Give the layers "
    "some damping."
)


def iterated(record: Record, profile: Profile, source: Location, target: Location, method: "Method") -> Solution:
    problem = Problem(record, profile, source, target, method)
    if len(problem.profile.layers) * record.acc.size > MAX_WORK:
        raise InputError(
            "The layers times the samples pass the limit of {max_work:,}. Trim the record.", max_work=MAX_WORK
        )
    iterations, strains = _iterate(problem, profile)
    frequencies, spectrum, size = problem.spectrum(record.acc, problem.ringing(strains, 14))
    ratio = transfer(problem, strains, frequencies, even=True)
    with np.errstate(all="ignore"):
        acc, after = np.split(fft.irfft(spectrum * ratio, size), [record.acc.size])
    if not np.abs(acc).max() < 1e11:
        raise DivergenceError(_runaway(problem, iterations, profile), iterations)

    own = _cautions(problem, profile, iterations, frequencies, np.abs(ratio))
    late = np.abs(after[after.size // 2 : -after.size // 4]).max(initial=0)
    has_given_way = problem.column.nonlinear.size and iterations[-1].max_strain.max() > VALID_STRAIN  # which is said
    if not (problem.downward or has_given_way) and late > 0.01 * np.abs(acc).max():
        own.append(not_valid("ringing", _RINGS))
    return Solution(problem, acc, iterations, strains, tuple(own))


def _iterate(problem: Problem, profile: Profile) -> tuple[tuple[Iteration, ...], Array]:
    """The passes, and the strains that the last one used."""
    passes, iterations = Passes(problem), []
    for _ in range(problem.method.max_iterations):
        strains = passes.strains
        with np.errstate(all="ignore"):
            last = passes.step()
        iterations.append(last)
        if _has_run_away(problem, last, passes.input_peak):
            raise DivergenceError(_runaway(problem, tuple(iterations), profile), tuple(iterations))
        if last.error <= problem.method.tolerance:
            break
    return tuple(iterations), strains


def _has_run_away(problem: Problem, last: Iteration, input_peak: float) -> bool:
    if not np.isfinite([last.peak, *last.max_strain]).all():
        return True
    # Only soil below the source feeds back on itself: there damping is undone, and more strain means more of it.
    soil_below_source = (problem.column.nonlinear >= problem.source.layer).any()
    softened = last.strain.any() and last.modulus.min(initial=1) < SOFTENED
    if not (soil_below_source and softened):
        return False
    grown = problem.downward and last.peak > _RUNAWAY_GROWTH * input_peak
    strained = last.max_strain[problem.source.layer :].max(initial=0) > FAILING_STRAIN
    return bool(grown or strained)


def _name(problem: Problem, profile: Profile, row: int) -> str:
    """A divided layer, as the user knows it."""
    middle = problem.profile.tops[row] + problem.profile.layers[row].thickness / 2
    return message("layer {index} at {middle:.1f} m", index=profile.index(middle) + 1, middle=middle)


def _runaway(problem: Problem, iterations: tuple[Iteration, ...], profile: Profile) -> str:
    if not problem.downward and not problem.column.nonlinear.size:
        return message("The run has no answer: {rings}", rings=_RINGS)
    last = iterations[-1]
    strains = np.nan_to_num(last.max_strain, nan=np.inf, posinf=np.inf)
    where = ""
    if strains.size:
        where = message(
            " The strain in {name} reached {most:.3g}%.",
            name=_name(problem, profile, int(strains.argmax())),
            most=100 * strains.max(),
        )
    return message(
        "The run diverged at iteration {count}: the motion reached {reached:.3g} gal from {peak:.3g}.{where} Going "
        "down undoes damping, so high frequencies grow, which raises the strain and with it the damping. Try a lower "
        "upper limit of the band, or the frequency-dependent method; and check the reference strains, since the soil "
        "may be too weak to have carried this record.",
        count=len(iterations),
        reached=np.nan_to_num(last.peak, nan=np.inf),
        peak=problem.record.peak,
        where=where,
    )


def _strain_cautions(problem: Problem, profile: Profile, last: Iteration) -> list[str]:
    """A caution if a layer is strained beyond what the method holds for."""
    divided, method = problem.profile, problem.method
    if last.max_strain.max(initial=0) > VALID_STRAIN:
        if not method.traits.softens:
            effect = message("The real soil would yield")
        elif problem.downward:
            effect = message("The computed motion may be far off")
        else:
            effect = message("The surface motion may be much too low")
        cause = message(
            "{reaches}, and the method is not valid beyond about 1%",
            reaches=reaches(profile, divided, last, int(last.max_strain.argmax())),
        )
        return [
            not_valid(
                "strain",
                "{cause}. {effect}. Compare methods, the nonlinear one above all, or check this layer.",
                cause=cause,
                effect=effect,
            )
        ]
    if not method.traits.softens and last.max_strain.size:
        strained = zip(divided.layers, USUAL_RATIO * last.max_strain, strict=False)
        moduli = np.array([layer.soil.at(strain)[0] for layer, strain in strained])
        if moduli.min() < SOFTENED:
            softest = message(
                "{reaches}, at which G/Gmax is {least:.2f}",
                reaches=reaches(profile, divided, last, int(moduli.argmin())),
                least=moduli.min(),
            )
            return [
                in_doubt(
                    "strain",
                    "The run is linear, but {softest}. Use a method that lets the soil soften.",
                    softest=softest,
                )
            ]
    return linear_soil_cautions(profile, divided, last)


def _cautions(
    problem: Problem, profile: Profile, iterations: tuple[Iteration, ...], frequencies: Array, gain: Array
) -> list[str]:
    last, method, cautions = iterations[-1], problem.method, []
    if last.error > method.tolerance:
        cautions.append(
            not_valid(
                "not-converged",
                "the run has not converged after {count} {count:iteration|iterations}: the strain in {name} still "
                "changes by "
                "{error:.1f}%, against a tolerance of {tolerance:g}%. Allow more iterations.",
                count=len(iterations),
                name=_name(problem, profile, int(last.errors.argmax())),
                error=100 * last.error,
                tolerance=100 * method.tolerance,
            )
        )
    cautions += _strain_cautions(problem, profile, last)
    if problem.downward and gain.max() > _HIGH_GAIN:
        assert problem.band
        cautions.append(
            in_doubt(
                "high-gain",
                "Going down multiplies the motion by {most:.3g} at {frequencies:.3g} Hz, noise included. The band is "
                "limited to {low:g} to {high:g} Hz; a lower limit is safer.",
                most=gain.max(),
                frequencies=frequencies[gain.argmax()],
                low=problem.band[0],
                high=problem.band[1],
            )
        )
    return cautions
