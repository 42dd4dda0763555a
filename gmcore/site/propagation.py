"""`propagate`: a motion from any depth of a profile to any other, and whether the answer can be trusted."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from gmcore.cautions import quietly, ranked, warn
from gmcore.errors import Array, InputError, numbers
from gmcore.ground.liquefaction.assessment import Liquefaction
from gmcore.ground.liquefaction.in_response import response_cautions, under_pga
from gmcore.language import message
from gmcore.progress import Progress
from gmcore.public import public
from gmcore.record import OUTCROP, SURFACE, Record, require_motion
from gmcore.results import Result, span
from gmcore.signal.defects import offset_cautions
from gmcore.signal.drift import kept_at_rest
from gmcore.signal.response import response_spectrum
from gmcore.signal.sets import PERIODS
from gmcore.site.iteration import Iteration, placed
from gmcore.site.methods import Goto, Method
from gmcore.site.placement import half_space_cautions, placement_cautions
from gmcore.site.pore_pressure import liquefied_spans
from gmcore.site.profile import Location, Profile
from gmcore.site.solution import Solution, limited, transfer
from gmcore.site.waves import SHAKE, Column, Lines, Waves
from gmcore.tables import table_of
from gmcore.threads import one_thread

if TYPE_CHECKING:
    import pandas as pd

_GOTO = Goto()


@public
@dataclass(frozen=True, eq=False, repr=False)
class Response(Result):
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
        others: Further runs of the same motion that belong to this answer, by their names. Most methods make none.
    """

    motion: Record
    converged: bool
    cautions: tuple[str, ...]
    iterations: tuple[Iteration, ...]
    band: tuple[float, float] | None
    record: Record
    profile: Profile
    source: Location
    target: Location
    method: Method
    _solution: Solution
    others: Mapping[str, "Response"] = field(default_factory=dict, kw_only=True)

    @property
    def divided(self) -> Profile:
        """The profile as it was computed: in thin layers, with an interface at the source and at the target."""
        return self._solution.problem.profile

    @property
    def max_strain(self) -> float:
        """The largest peak strain in any layer, as a fraction."""
        return float(self.iterations[-1].max_strain.max(initial=0))

    @property
    def pore_pressure(self) -> Array:
        """Each divided layer's largest ratio ru of excess pore pressure to effective stress.

        In total stress it is 0.
        """
        return np.asarray(self._solution.pore_pressure()[1][-1], dtype=float)

    @property
    def liquefied(self) -> list[tuple[float, float]]:
        """The top and the bottom in m of each stretch where ru has reached 0.95."""
        return liquefied_spans(self.divided, self.pore_pressure)

    def pore_pressure_history(self) -> tuple[Array, Array]:
        """How the pore pressure rose.

        Returns:
            Times in s, and ru in a row for each of those and a column for each divided layer.
        """
        return self._solution.pore_pressure()

    def spectrum(self, periods: ArrayLike = PERIODS, damping: float = 0.05) -> Array:
        """The response spectrum to design for: at each period, the largest of `motion` and of the `others`.

        Args:
            periods: In s.
            damping: As a fraction.

        Returns:
            Pseudo-acceleration in gal.
        """
        return np.asarray(
            np.max(
                [response_spectrum(run.motion, periods, damping).psa for run in (self, *self.others.values())], axis=0
            )
        )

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
        problem, strains = self._solution.problem, self._solution.strains
        return transfer(problem, np.zeros_like(strains) if small_strain else strains, lines)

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
        return self._solution.peaks()

    @property
    def max_stress(self) -> Array:
        """Peak shear stress in kPa at the middle of each divided layer."""
        return self._solution.max_stress()

    @property
    def loop(self) -> tuple[Array, Array]:
        """The strain, as a fraction, and the stress in kPa of the divided layer that strains most.

        The nonlinear column gives their whole history. The other methods give the ellipse of their largest cycle.
        """
        return self._solution.loop()

    def table(self) -> "pd.DataFrame":
        """A row for each divided layer: the peaks on its top, and the strain and the stress at its middle."""
        tops, (acceleration, displacement) = self.divided.tops, self.peaks
        columns = {
            message("Top (m)"): tops[:-1],
            message("Bottom (m)"): tops[1:],
            message("Peak acceleration (gal)"): acceleration[:-1],
            message("Peak relative displacement (cm)"): displacement[:-1],
            message("Peak stress (kPa)"): self.max_stress,
        }
        if self.method._has_pore_pressure:
            columns[message("Peak pore-pressure ratio (–)")] = self.pore_pressure
        layers = self.iterations[-1].table()
        return table_of(columns | {name: layers[name] for name in layers.columns})

    def _headline(self) -> str:
        return (
            f"PGA {span(self.motion.peak, 'gal')} at {self.target}, from {span(self.record.peak, 'gal')} at "
            f"{self.source}; largest strain {100 * self.max_strain:.2g}%"
        )


def with_motions(run: Response, change: Callable[[Record], Record]) -> Response:
    """The run with its motion changed, and those of its others."""
    others = {name: with_motions(other, change) for name, other in run.others.items()}
    return replace(run, motion=change(run.motion), others=others)


def cautioned(run: Response, cautions: Sequence[str]) -> Response:
    """The run with further cautions, which its motion carries too."""
    others = {name: cautioned(other, cautions) for name, other in run.others.items()}
    return replace(run, cautions=ranked(cautions, run.cautions), motion=run.motion.cautioned(cautions), others=others)


def small_strain_transfer(profile: Profile, source: Location, target: Location, frequencies: Array) -> Array:
    """The complex ratio of target to source before any soil has softened."""
    divided, source_place, target_place = placed(profile, source, target, 0)
    no_strain = np.zeros((len(divided.layers), 1))
    return Waves(Column(divided, SHAKE), no_strain, Lines(frequencies), source_place).motion(target_place)


@public
def propagate(
    record: Record,
    profile: Profile,
    source: Location,
    target: Location,
    method: Method = _GOTO,
    progress: Progress | None = None,
) -> Response:
    """Send a motion from one depth of a profile to another, as vertical shear waves: Goto et al. (1984), chapter 2.

    Each caution but the notes is also issued as a warning.

    Args:
        record: The horizontal motion at `source`.
        profile: The ground.
        source: Where the record is from: `within(depth)` or `outcrop(depth)`, in m.
        target: Where the motion is wanted, likewise.
        method: How the soil's stiffness and damping follow its strain.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        The motion at `target`, with the strains and the cautions. A run that only reaches its cap of iterations returns
        with `converged` False.

    Raises:
        DivergenceError: The iteration ran away, as deconvolution can on strong records.

    Example:
        >>> from math import inf
        >>> soil = gm.site.Layer(25, 200, 1.8, gm.site.Linear(0.05))
        >>> ground = gm.site.Profile([soil, gm.site.Layer(inf, 650, 2.1, gm.site.Linear(0.0))])
        >>> (motion,) = gm.emp.point_source(6, 80).simulate()
        >>> run = gm.site.propagate(motion, ground, gm.site.outcrop(), gm.site.within(0))
        >>> round(float(abs(run.transfer(2.0))[0]), 1)  # at Vs/4H: 1 / (the impedance ratio + π/2 · the damping)
        2.9
    """
    (response,) = quietly(propagate_all, [record], profile, source, target, method, progress)
    warn(response.cautions)
    return response


@public
def propagate_all(
    records: Iterable[Record],
    profile: Profile,
    source: Location,
    target: Location,
    method: Method = _GOTO,
    progress: Progress | None = None,
) -> list[Response]:
    """Send several motions through one profile. The nonlinear column takes them together, which is far quicker.

    Args:
        records: The horizontal motions at `source`.
        profile: The ground.
        source: Where they are from, as in `propagate`.
        target: Where the motions are wanted.
        method: How the soil's stiffness and damping follow its strain.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        What `propagate` gives for each.
    """
    responses = [_judged(each) for each in responses_of(list(records), profile, source, target, method, progress)]
    warn(ranked(*(each.cautions for each in responses)))
    return responses


def responses_of(
    records: Sequence[Record],
    profile: Profile,
    source: Location,
    target: Location,
    method: Method,
    progress: Progress | None = None,
) -> list[Response]:
    """As `propagate_all`, but without a word on liquefaction, for a caller that judges it once for many runs."""
    if not (isinstance(source, Location) and isinstance(target, Location)):
        raise InputError("Give the source and the target as within(depth) or outcrop(depth).")
    for record in records:
        require_motion(record)
    with one_thread():
        solutions = method.solve(records, profile, source, target, progress)
        return [_response(each, profile, source, target, method) for each in solutions]


def _judged(run: Response) -> Response:
    """Soil that gives way passes little on, so the surface's own PGA would hide that it liquefies."""
    if run.profile.boring is None:
        return run
    return cautioned(run, liquefying(run.method, under_pga(run.profile.boring, max(run.record.peak, run.motion.peak))))


def liquefying(method: Method, found: Liquefaction | None) -> list[str]:
    """What a run by a method must say of the ground's liquefaction. To one that follows it, PL is only a finding."""
    return [] if method._has_pore_pressure else response_cautions(found)


def _response(solution: Solution, profile: Profile, source: Location, target: Location, method: Method) -> Response:
    """The answer, with the method's own cautions and all that is known against its input."""
    record, band = solution.problem.record, solution.problem.band
    converged = solution.iterations[-1].error <= method.tolerance
    cautions = ranked(solution.all_cautions, input_cautions(record, profile, source))
    depth = target.depth_in(profile) if target.within else 0.0
    motion = record.derive(
        kept_at_rest(solution.acc, record),
        _history_step(source, target, method, band, converged),
        within=depth > 0,
        station=record.station and replace(record.station, sensor_depth=depth, elevation=None),
        cautions=cautions,
        place=SURFACE if target.depth == 0 or target.within else OUTCROP,
        computed=True,
        rock=None,
    )
    others = {
        name: cautioned(_response(run, profile, source, target, run.problem.method), cautions)
        for name, run in solution.others.items()
    }
    given = record, profile, source, target, method
    return Response(motion, converged, cautions, solution.iterations, band, *given, solution, others=others)


def _history_step(
    source: Location, target: Location, method: Method, band: tuple[float, float] | None, converged: bool
) -> str:
    settings = (
        message("{name}, G* = G({modulus})", name=method.name, modulus=method.modulus)
        if method.traits.iterates
        else method.name
    )
    settings += method._remark
    if band:
        low, high = band
        settings += message(", {low:g} to {high:g} Hz", low=low, high=high)
    step = message("Propagated from {source} to {target} ({settings})", source=source, target=target, settings=settings)
    return step if converged else message("{step}, NOT CONVERGED", step=step)


def input_cautions(record: Record, profile: Profile, source: Location) -> tuple[str, ...]:
    """What is known against a run before it is made: of the record, of the ground, and of how the two are joined."""
    return ranked(
        placement_cautions(record, source),
        half_space_cautions(record, profile, source),
        offset_cautions(record),
        profile.cautions,
        record.cautions,
    )
