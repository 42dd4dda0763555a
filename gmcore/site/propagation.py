"""`propagate`: a motion from any depth of a profile to any other, and whether the answer can be trusted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from gmcore.cautions import in_doubt, not_valid, ranked, warn
from gmcore.errors import Array, DivergenceError, InputError, numbers
from gmcore.ground.assessment import response_cautions, under_pga
from gmcore.record import PROPAGATED, Record, alike, require_motion
from gmcore.signal.defects import offset_cautions
from gmcore.signal.drift import kept_at_rest
from gmcore.signal.filters import LOW_CUT, butterworth, filtered
from gmcore.site.iteration import Iteration, Iterator, Problem, placed
from gmcore.site.methods import SHAKE, Elastic, Goto, Method, Nonlinear
from gmcore.site.placement import half_space_cautions, placement_cautions
from gmcore.site.profile import Location, Profile
from gmcore.site.soil import SAND, Linear
from gmcore.site.stepping import Stepped, meshed, step_through
from gmcore.site.waves import Column, Lines, Waves
from gmcore.threads import one_thread

VALID_STRAIN = 0.01
MAX_WORK = 200_000_000  # layers × samples
_RUNAWAY_STRAIN = 0.1
_RUNAWAY_GROWTH = 4.0
_HIGH_GAIN = 10.0
_VALUES_AT_ONCE = 1 << 17
_VALUES_STEPPED = 12_000_000  # cells × samples
_GOTO = Goto()
_RINGS = (
    "with so little damping the column rings on long after the record's end, which spoils the answer. "
    "Give the layers some damping."
)
RINGS = not_valid(_RINGS)
_USUAL_RATIO = 0.65  # of the effective strain to the peak
_ROCK_VS = 600.0  # m/s, below which ground is expected to soften
_SOFTENED = 0.7  # G/Gmax below which a soil is far from linear


@dataclass(frozen=True, eq=False)
class Response:
    """A motion sent through a profile, and how the soil responded.

    Attributes:
        motion: The motion at `target`, in gal.
        converged: Whether the strains settled within the method's tolerance.
        cautions: What is wrong with the answer, if anything, the gravest first.
        iterations: The passes. Each has a value for each layer of `divided` above the half-space.
        band: The (low, high) in Hz that the motion was limited to; None if it was not.
        record: The motion at `source`, as it was given.
        profile: The ground, as it was given.
        source: Where the record is from.
        target: Where the motion was computed.
        method: The method and its settings.
    """

    motion: Record
    converged: bool
    cautions: tuple[str, ...]
    iterations: tuple[Iteration, ...] = field(repr=False)
    band: tuple[float, float] | None
    record: Record
    profile: Profile = field(repr=False)
    source: Location
    target: Location
    method: Method
    _problem: Problem = field(repr=False)
    _strains: Array = field(repr=False)
    _stepped: Stepped | None = field(default=None, repr=False)

    @property
    def divided(self) -> Profile:
        """The profile as it was computed: in thin layers, with an interface at the source and at the target."""
        return self._problem.profile

    @property
    def max_strain(self) -> float:
        """The largest peak strain in any layer, as a fraction."""
        return float(self.iterations[-1].max_strain.max(initial=0))

    def transfer(self, frequencies: ArrayLike, small_strain: bool = False) -> Array:
        """The transfer function from the source to the target, without the band limit.

        Args:
            frequencies: In Hz.
            small_strain: Take the soil as it is before it softens, instead of at the final strains. The nonlinear
                column has no transfer function, and gives that of 0.65 times its peak strains.

        Returns:
            The complex ratio of target to source at each frequency.
        """
        lines = np.atleast_1d(numbers("A frequency", frequencies, 0))
        strains = np.zeros_like(self._strains) if small_strain else self._strains
        return _transfer(self._problem, strains, lines)

    def limited(self, record: Record) -> Record:
        """Limit another record to the same band, to compare it with `motion`.

        Args:
            record: Such as the one recorded at the target.

        Returns:
            The limited record; the same one if the run had no band.
        """
        return limited(record, self.method, self.band)

    @cached_property
    def peaks(self) -> tuple[Array, Array]:
        """Peak acceleration (gal) and displacement relative to the half-space (cm) on top of each divided layer."""
        if self._stepped:
            return self._stepped.peak_acc, self._stepped.peak_displacement
        problem = self._problem
        frequencies, spectrum, size = problem.spectrum(self.record.acc, problem.ringing(self._strains, 3))
        with np.errstate(all="ignore"):
            spectra = problem.waves(self._strains, Lines(frequencies, np.complex64, even=True)).motions()
        spectra *= spectrum
        to_displacement = butterworth(frequencies, LOW_CUT, None) / np.maximum(2 * np.pi * frequencies, 1e-3) ** 2
        relative = (spectra - spectra[-1]) * to_displacement.astype(np.float32)
        return np.abs(fft.irfft(spectra, size)).max(axis=1), np.abs(fft.irfft(relative, size)).max(axis=1)

    @property
    def max_stress(self) -> Array:
        """Peak shear stress in kPa at the middle of each divided layer."""
        if self._stepped:
            return self._stepped.max_stress
        column, last = self._problem.column, self.iterations[-1]
        return np.asarray((column.density * column.vs**2)[:-1, 0] * last.modulus * last.max_strain)

    @property
    def loop(self) -> tuple[Array, Array]:
        """The strain, as a fraction, and the stress in kPa of the divided layer that strains most.

        The nonlinear column gives their whole history. The other methods give the ellipse of their largest cycle.
        """
        if self._stepped:
            return self._stepped.loop
        last, turn = self.iterations[-1], np.linspace(0, 2 * np.pi, 73)
        if not last.max_strain.size:
            raise InputError("The profile has no layer above its half-space.")
        row = int(last.max_strain.argmax())
        stress = self.max_stress[row] * (np.sin(turn) + 2 * last.damping[row] * np.cos(turn))
        return last.max_strain[row] * np.sin(turn), stress


def cautioned(run: Response, cautions: Sequence[str]) -> Response:
    """The run with further cautions, which its motion carries too."""
    return replace(run, cautions=ranked(cautions, run.cautions), motion=run.motion.cautioned(cautions))


def small_strain_transfer(profile: Profile, source: Location, target: Location, frequencies: Array) -> Array:
    """The complex ratio of target to source before any soil has softened."""
    divided, source_place, target_place = placed(profile, source, target, 0)
    no_strain = np.zeros((len(divided.layers), 1))
    return Waves(Column(divided, SHAKE), no_strain, Lines(frequencies), source_place).motion(target_place)


def limited(record: Record, method: Method, band: tuple[float, float] | None) -> Record:
    if band is None:
        return record
    acc = filtered(record.acc, record.dt, lambda frequencies: method.window(frequencies, band), 30)
    return record.derive(acc, f"Limited to {band[0]:g} to {band[1]:g} Hz")


def _transfer(problem: Problem, strains: Array, frequencies: Array, even: bool = False) -> Array:
    """In double precision, and in pieces if the column is large."""
    pieces = np.array_split(frequencies, 1 + frequencies.size * len(strains) // (8 * _VALUES_AT_ONCE))
    with np.errstate(all="ignore"):
        waves = (problem.waves(strains, Lines(piece, even=even and len(pieces) == 1)) for piece in pieces)
        return np.concatenate([each.motion(problem.target) for each in waves])


def propagate(record: Record, profile: Profile, source: Location, target: Location, method: Method = _GOTO) -> Response:
    """Send a motion from one depth of a profile to another, as vertical shear waves: Goto et al. (1984), chapter 2.

    Each caution but the notes is also issued as a warning.

    Args:
        record: The horizontal motion at `source`.
        profile: The ground.
        source: Where the record is from: `within(depth)` or `outcrop(depth)`, in m.
        target: Where the motion is wanted, likewise.
        method: How the soil's stiffness and damping follow its strain.

    Returns:
        The motion at `target`, with the strains and the cautions. A run that only reaches its cap of iterations returns
        with `converged` False.

    Raises:
        DivergenceError: The iteration ran away, as deconvolution can on strong records.
    """
    response = solve(record, profile, source, target, method)
    warn(response.cautions)
    return response


def propagate_all(
    records: Iterable[Record], profile: Profile, source: Location, target: Location, method: Method = _GOTO
) -> list[Response]:
    """Send several motions through one profile. The nonlinear column takes them together, which is far quicker.

    Args:
        records: The horizontal motions at `source`.
        profile: The ground.
        source: Where they are from, as in `propagate`.
        target: Where the motions are wanted.
        method: How the soil's stiffness and damping follow its strain.

    Returns:
        What `propagate` gives for each.
    """
    responses = solve_all(list(records), profile, source, target, method)
    warn(ranked(*(each.cautions for each in responses)))
    return responses


def _check(record: Record, source: Location, target: Location) -> None:
    if not (isinstance(source, Location) and isinstance(target, Location)):
        raise InputError("Give the source and the target as within(depth) or outcrop(depth).")
    require_motion(record)


@one_thread()
def solve_all(
    records: Sequence[Record], profile: Profile, source: Location, target: Location, method: Method
) -> list[Response]:
    """As `propagate_all`, without the warnings."""
    if not isinstance(method, Nonlinear):
        return [solve(record, profile, source, target, method) for record in records]
    for record in records:
        _check(record, source, target)
    mesh, depth, responses = meshed(profile, source, target), target.depth_in(profile), {}
    nearest_node = float(mesh.tops[np.abs(mesh.tops - depth).argmin()])
    for group in alike(records, _VALUES_STEPPED // len(mesh.layers)):
        members = [records[index] for index in group]
        for index, record, stepped in zip(
            group, members, step_through(members, mesh, source.within, depth), strict=True
        ):
            problem = Problem(
                record, mesh, Location(None, source.within), Location(nearest_node, True), replace(method, resolution=0)
            )
            peaks = np.append(stepped.max_strain, 0)[:, None]
            modulus, damping = (each[:-1, 0] for each in problem.column.properties(peaks))
            acc = limited(replace(record, acc=stepped.acc), method, problem.band).acc
            last = Iteration(
                stepped.max_strain, modulus, damping, stepped.max_strain, 0 * modulus, float(np.abs(acc).max())
            )
            own = strain_cautions(profile, mesh, last, method, downward=False)
            response = _response(problem, profile, (source, target), acc, own, (last,), _USUAL_RATIO * peaks)
            responses[index] = replace(response, method=method, _stepped=stepped)
    return [responses[index] for index in range(len(records))]


@one_thread()
def solve(record: Record, profile: Profile, source: Location, target: Location, method: Method = _GOTO) -> Response:
    """As `propagate`, without the warnings."""
    if isinstance(method, Nonlinear):
        return solve_all([record], profile, source, target, method)[0]
    _check(record, source, target)
    problem = Problem(record, profile, source, target, method)
    if len(problem.profile.layers) * record.acc.size > MAX_WORK:
        raise InputError(f"The layers times the samples pass the limit of {MAX_WORK:,}. Trim the record.")
    iterations, strains = _iterate(problem, profile)
    frequencies, spectrum, size = problem.spectrum(record.acc, problem.ringing(strains, 14))
    transfer = _transfer(problem, strains, frequencies, even=True)
    with np.errstate(all="ignore"):
        acc, after = np.split(fft.irfft(spectrum * transfer, size), [record.acc.size])
    if not np.abs(acc).max() < 1e11:
        raise DivergenceError(_runaway(problem, iterations, profile), iterations)

    own = _cautions(problem, profile, iterations, frequencies, np.abs(transfer))
    late = np.abs(after[after.size // 2 : -after.size // 4]).max(initial=0)
    has_given_way = problem.column.nonlinear.size and iterations[-1].max_strain.max() > VALID_STRAIN  # which is said
    if not (problem.downward or has_given_way) and late > 0.01 * np.abs(acc).max():
        own.append(RINGS)
    return _response(problem, profile, (source, target), acc, own, iterations, strains)


def _response(
    problem: Problem,
    profile: Profile,
    places: tuple[Location, Location],
    acc: Array,
    own: list[str],
    iterations: tuple[Iteration, ...],
    strains: Array,
) -> Response:
    """The answer, with the run's `own` cautions and all that is known against its input."""
    record, method, (source, target) = problem.record, problem.method, places
    converged = iterations[-1].error <= method.tolerance
    # Soil that gives way passes little on, so the surface's own PGA would hide that it liquefies.
    pga = max(record.peak, float(np.abs(acc).max()))
    liquefying = response_cautions(under_pga(profile.boring, pga) if profile.boring else None)
    cautions = ranked(own, liquefying, input_cautions(record, profile, source))
    step = _history_step(source, target, method, problem.band, converged)
    depth = target.depth_in(profile) if target.within else 0.0
    station = record.station and replace(record.station, sensor_depth=depth, elevation=None)
    motion = record.derive(kept_at_rest(acc, record), step, within=depth > 0, station=station, cautions=cautions)
    return Response(
        motion=motion,
        converged=converged,
        cautions=cautions,
        iterations=iterations,
        band=problem.band,
        record=record,
        profile=profile,
        source=source,
        target=target,
        method=method,
        _problem=problem,
        _strains=strains,
    )


def _history_step(
    source: Location, target: Location, method: Method, band: tuple[float, float] | None, converged: bool
) -> str:
    settings = method.name if isinstance(method, Nonlinear) else f"{method.name}, G* = G({method.modulus})"
    if band:
        low, high = band
        settings += f", {low:g} to {high:g} Hz"
    step = f"{PROPAGATED} {source} to {target} ({settings})"
    return step if converged else f"{step}, NOT CONVERGED"


def _iterate(problem: Problem, profile: Profile) -> tuple[tuple[Iteration, ...], Array]:
    """The passes, and the strains that the last one used."""
    iterator, iterations = Iterator(problem), []
    for _ in range(problem.method.max_iterations):
        strains = iterator.strains
        with np.errstate(all="ignore"):
            last = iterator.step()
        iterations.append(last)
        if _has_run_away(problem, last, iterator.input_peak):
            raise DivergenceError(_runaway(problem, tuple(iterations), profile), tuple(iterations))
        if last.error <= problem.method.tolerance:
            break
    return tuple(iterations), strains


def _has_run_away(problem: Problem, last: Iteration, input_peak: float) -> bool:
    if not np.isfinite([last.peak, *last.max_strain]).all():
        return True
    # Only soil below the source feeds back on itself: there damping is undone, and more strain means more of it.
    soil_below_source = (problem.column.nonlinear >= problem.source.layer).any()
    softened = last.strain.any() and last.modulus.min(initial=1) < _SOFTENED
    if not (soil_below_source and softened):
        return False
    grown = problem.downward and last.peak > _RUNAWAY_GROWTH * input_peak
    strained = last.max_strain[problem.source.layer :].max(initial=0) > _RUNAWAY_STRAIN
    return bool(grown or strained)


def _name(problem: Problem, profile: Profile, row: int) -> str:
    """A divided layer, as the user knows it."""
    middle = problem.profile.tops[row] + problem.profile.layers[row].thickness / 2
    return f"layer {profile.index(middle) + 1} at {middle:.1f} m"


def _runaway(problem: Problem, iterations: tuple[Iteration, ...], profile: Profile) -> str:
    if not problem.downward and not problem.column.nonlinear.size:
        return f"The run has no answer: {_RINGS}"
    last = iterations[-1]
    strains = np.nan_to_num(last.max_strain, nan=np.inf, posinf=np.inf)
    where = ""
    if strains.size:
        where = f" The strain in {_name(problem, profile, int(strains.argmax()))} reached {100 * strains.max():.3g}%."
    return (
        f"The run diverged at iteration {len(iterations)}: the motion reached "
        f"{np.nan_to_num(last.peak, nan=np.inf):.3g} gal "
        f"from {problem.record.peak:.3g}.{where} Going down undoes damping, so high frequencies grow, which raises "
        "the strain and with it the damping. Try a lower upper limit of the band, or the frequency-dependent method; "
        "and check the reference strains, since the soil may be too weak to have carried this record."
    )


def input_cautions(record: Record, profile: Profile, source: Location) -> tuple[str, ...]:
    """What is known against a run before it is made: of the record, of the ground, and of how the two are joined."""
    return ranked(
        placement_cautions(record, source),
        half_space_cautions(record, profile, source),
        offset_cautions(record),
        profile.cautions,
        record.cautions,
    )


def strain_cautions(profile: Profile, divided: Profile, last: Iteration, method: Method, downward: bool) -> list[str]:
    """A caution if a layer is strained beyond what the method holds for."""

    def reaches(row: int) -> str:
        middle = divided.tops[row] + divided.layers[row].thickness / 2
        return f"{profile.describe(profile.index(middle))}, reaches {100 * last.max_strain[row]:.2g}% strain"

    if isinstance(method, Nonlinear) and last.max_strain.max() > VALID_STRAIN:
        cause = reaches(int(last.max_strain.argmax()))
        if last.max_strain.max() > _RUNAWAY_STRAIN:
            return [not_valid(f"{cause}: it fails, and the motion above it is only what its strength lets through.")]
        return [
            in_doubt(
                f"Near its strength, {cause}. Such strain gathers in one cell and depends on the mesh, and the motion "
                "depends on the strength that the soil's curve implies."
            )
        ]
    if last.max_strain.max(initial=0) > VALID_STRAIN:
        if isinstance(method, Elastic):
            effect = "The real soil would yield"
        elif downward:
            effect = "The computed motion may be far off"
        else:
            effect = "The surface motion may be much too low"
        cause = f"{reaches(int(last.max_strain.argmax()))}, and the method is not valid beyond about 1%"
        return [not_valid(f"{cause}. {effect}. Compare methods, the nonlinear one above all, or check this layer.")]
    if isinstance(method, Elastic) and last.max_strain.size:
        strained = zip(divided.layers, _USUAL_RATIO * last.max_strain, strict=False)
        moduli = np.array([layer.soil.at(strain)[0] for layer, strain in strained])
        if moduli.min() < _SOFTENED:
            softest = f"{reaches(int(moduli.argmin()))}, at which G/Gmax is {moduli.min():.2f}"
            return [in_doubt(f"The run is linear, but {softest}. Use a method that lets the soil soften.")]
    is_linear = np.array([isinstance(layer.soil, Linear) and layer.vs < _ROCK_VS for layer in divided.layers[:-1]])
    of_linear_soil = np.where(is_linear, last.max_strain, 0)
    if (usual := float(SAND.at(_USUAL_RATIO * of_linear_soil.max(initial=0))[0])) < _SOFTENED:
        return [
            in_doubt(
                f"Though it is linear, {reaches(int(of_linear_soil.argmax()))}, at which sand keeps {usual:.2f} of its "
                "stiffness. The motion may be much too high: give the layer a soil that softens."
            )
        ]
    return []


def _cautions(
    problem: Problem, profile: Profile, iterations: tuple[Iteration, ...], frequencies: Array, gain: Array
) -> list[str]:
    last, method, cautions = iterations[-1], problem.method, []
    if last.error > method.tolerance:
        cautions.append(
            not_valid(
                f"the run has not converged after {len(iterations)} iterations: the strain in "
                f"{_name(problem, profile, int(last.errors.argmax()))} still changes by {100 * last.error:.1f}%, "
                f"against a tolerance of {100 * method.tolerance:g}%. Allow more iterations."
            )
        )
    cautions += strain_cautions(profile, problem.profile, last, method, problem.downward)
    if problem.downward and gain.max() > _HIGH_GAIN:
        assert problem.band
        cautions.append(
            in_doubt(
                f"Going down multiplies the motion by {gain.max():.3g} at {frequencies[gain.argmax()]:.3g} Hz, noise "
                f"included. The band is limited to {problem.band[0]:g} to {problem.band[1]:g} Hz; "
                "a lower limit is safer."
            )
        )
    return cautions
