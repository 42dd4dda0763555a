"""The effective-stress column: its cells, which of them generate pore pressure, and the cautions on its answer."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import ClassVar

import numpy as np

from gmcore.cautions import in_doubt, not_valid, note
from gmcore.errors import Array, InputError, LimitError
from gmcore.ground.liquefaction.highway import highway_strength, screened
from gmcore.ground.liquefaction.method import DEEPEST
from gmcore.ground.liquefaction.safety import fines_of, spans_in_words
from gmcore.ground.strata import strata
from gmcore.language import message, sentences, wording
from gmcore.progress import Progress
from gmcore.public import public
from gmcore.record import Record
from gmcore.site.methods import Method, Traits
from gmcore.site.nonlinear import SteppedSolution, in_groups, solution_of
from gmcore.site.pore_pressure import HARDENING, Resistances, Undrained, liquefied_spans
from gmcore.site.profile import Location, Profile, merged
from gmcore.site.soil import HardinDrnevich, Linear
from gmcore.site.solution import VALID_STRAIN, Solution, linear_soil_cautions, reaches
from gmcore.site.stepping import meshed, parts_of_a_step, step_through
from gmcore.site.stresses import (
    STRENGTH_NOTE,
    boring_of,
    counts_at,
    effective_stresses,
    middles,
    row_at,
    strengthened,
    without_strength,
)

MAX_WORK = 60_000_000  # cells × steps
IN_TOTAL_STRESS = message("Without pore pressure")
_SPARED = 1.0  # m at the top, which would otherwise whip
_SLIVER = 0.2  # m
_TO_SIMPLE_SHEAR = 2 / 3  # (1 + 2·K0)/3
_TOO_DENSE = 0.6  # C
_FAILING_WET, _FAILING_OTHER = 0.3, 0.05  # strains, in a cell that generates pore pressure and in another
_OWN_MODEL = note(
    "own-pore-pressure-model",
    "The effective-stress column is a simple model of gmcore's own. It was tuned on one real record, Wildlife 1987, "
    "and gives half to two thirds of the PGA of another, Kushiro Port 1993, where dense sand dilated. So the answer "
    "is the larger with and without pore pressure. Its limits of strain are judgements, and its factor ⅔, its "
    "softening and its curve of pore pressure are unverified. For an accepted model's word, export the column to "
    "OpenSees.",
)


@dataclass(frozen=True, eq=False)
class SoftColumn:
    """A `mesh` whose soils have their strengths; and for each cell its `effective` stress in kPa, its N, and
    its `soil`.
    """

    mesh: Profile
    effective: Array
    counts: Array
    soil: Resistances


def lacks(profile: Profile) -> str:
    """What keeps a profile from effective stress, with what to add. It is empty if nothing does."""
    try:
        water = boring_of(profile, message("Effective stress")).water_table
    except InputError as refusal:
        return wording(refusal)
    return (
        message("Effective stress needs the water table, and the boring has none. Give its depth.")
        if water is None
        else ""
    )


def pieces(profile: Profile) -> tuple[Profile, list[float]]:
    """The ground's strata, and the further depths at which they are cut, where pore pressure begins and ends."""
    if lacking := lacks(profile):
        raise InputError(lacking)
    assert profile.boring
    ground = merged(without_strength(profile))
    wanted = max(profile.boring.water_table or 0, _SPARED), DEEPEST
    return ground, [depth for depth in wanted if depth < ground.depth and np.abs(ground.tops - depth).min() > _SLIVER]


def soft_column(profile: Profile, thin: Profile, edges: Sequence[float]) -> SoftColumn:
    """For the `thin` layers of a profile, which lie in pieces between those `edges`."""
    assert profile.boring
    water, rows, depths = profile.boring.water_table or 0.0, strata(profile.boring), middles(thin)
    effective, counts = effective_stresses(thin, water), counts_at(profile, depths)
    mesh = Profile(strengthened(thin, counts, effective))
    at = [row_at(rows, depth) for depth in depths]
    fines, d50 = np.array([(fines_of(row), row.sample.d50 or row.usual_d50) for row in at]).T
    resistance = _TO_SIMPLE_SHEAR * highway_strength(counts, effective, fines, d50)[1]
    strength, cyclic = np.zeros(depths.size), np.full(depths.size, np.inf)
    for k, (cell, row) in enumerate(zip(mesh.layers, at, strict=False)):
        if isinstance(cell.soil, Linear):
            continue
        gmax = cell.density * cell.vs**2
        strength[k] = cell.soil.reference_strain * gmax if isinstance(cell.soil, HardinDrnevich) else cell.strength
        middle = next(((top + bottom) / 2 for top, bottom in pairwise(sorted(edges)) if depths[k] < bottom), np.inf)
        is_assessed = depths[k] < row.bottom and middle > _SPARED and not screened(row, middle, water)
        if is_assessed and resistance[k] < _TOO_DENSE:
            cyclic[k] = resistance[k] * effective[k]
    return SoftColumn(mesh, effective, counts, Resistances(strength, cyclic))


@public
@dataclass(frozen=True, repr=False)
class EffectiveStress(Method):
    """The nonlinear column with pore pressure, undrained. It needs a profile from a boring that has its water table.

    It gives the layers their strengths itself. It is a simple model of gmcore's own, tuned on one real record, and it
    misses another. So it also runs without pore pressure: that run is in the response's `others`, and the response's
    `spectrum` is the larger of the two.

    Attributes:
        pore_pressure: False for only the run without it, in total stress.
        band: The (low, high) in Hz that the motion is limited to afterwards; by default none.
        tolerance: It makes no difference, since nothing is iterated.
        max_iterations: Likewise.
        resolution: Likewise: the cells are always some 1/400 s of travel thick.
        modulus: Likewise.
    """

    pore_pressure: bool = True
    name: ClassVar[str] = message("Effective stress")
    traits: ClassVar[Traits] = Traits(iterates=False, at_once=20)

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.pore_pressure, bool):
            raise InputError("pore_pressure must be True or False.")

    @property
    def _has_pore_pressure(self) -> bool:
        return self.pore_pressure

    @property
    def _remark(self) -> str:
        return "" if self.pore_pressure else message(", without pore pressure")

    def _can_run_on(self, profile: Profile) -> bool:
        return not lacks(profile)

    def solve(
        self,
        records: Sequence[Record],
        profile: Profile,
        source: Location,
        target: Location,
        progress: Progress | None = None,
    ) -> list[Solution]:
        ground, cuts = pieces(profile)
        column = soft_column(profile, meshed(ground, source, target, cuts), [*ground.tops, *cuts])
        mesh, depth, solutions = column.mesh, target.depth_in(profile), {}
        steps = {record: _step_for(record, column) for record in records}
        runs = 2 if self.pore_pressure and column.soil.generates.any() else 1
        for members, share in in_groups(records, runs * len(mesh.layers), progress):
            soil = Undrained(
                mesh.layers[:-1], runs * len(members), steps[members[0]], column.soil, len(members) * self.pore_pressure
            )
            found = step_through(runs * members, mesh, source.within, depth, soil, share)
            for k, record in enumerate(members):
                own = solution_of(record, found[k], mesh, source, depth, self)
                others = {}
                if runs > 1:
                    total = replace(self, pore_pressure=False)
                    others[IN_TOTAL_STRESS] = solution_of(record, found[k + len(members)], mesh, source, depth, total)
                cautions = _cautions(ground, column, own, *others.values())
                solutions[record] = replace(own, cautions=tuple(cautions), others=others)
        return [solutions[record] for record in records]

    @property
    def description(self) -> tuple[str, ...]:
        return (
            message(
                "The effective-stress column solves ρ·∂²u/∂t² = ∂τ/∂z by central differences, undrained, on a "
                "dashpot ρ·Vs. Soil that the highway code assesses liquefies in 20 cycles of the stress ⅔·RL·σ′. "
                "Half cycles of stress and of strain add damage D, the pore-pressure ratio is ru = "
                "(2/π)·asin(D^(1/1.4)), and strength falls with 1 − ru and stiffness with its root. Each motion is "
                "also run with ru = 0, and the answer is the larger of the two."
            ),
        )


def _step_for(record: Record, column: SoftColumn) -> float:
    cells = column.mesh.layers[:-1]
    stiffer = 1 + HARDENING * column.soil.strength / np.array([cell.density * cell.vs**2 for cell in cells])
    parts = parts_of_a_step(record, column.mesh, stiffer)
    if (work := parts * record.acc.size * len(cells)) > MAX_WORK:
        raise LimitError(
            "The column's {cells} cells times its steps come to {work:,}, past the limit of {most:,}. Trim the "
            "record, or join the thinnest layers.",
            cells=len(cells),
            work=work,
            most=MAX_WORK,
        )
    return record.dt / parts


def _cautions(
    ground: Profile, column: SoftColumn, run: SteppedSolution, total: SteppedSolution | None = None
) -> list[str]:
    """What is uncertain stands in one paragraph."""
    last, generates = run.iterations[-1], column.soil.generates
    limits, notes = np.where(generates, _FAILING_WET, _FAILING_OTHER), [_OWN_MODEL, STRENGTH_NOTE]
    if not (last.max_strain <= limits).all():
        worst = int((last.max_strain / limits).argmax())
        cause = reaches(ground, column.mesh, last, worst)
        return [
            not_valid(
                "strain",
                "{cause}, past the {limit:g}% to which the column holds: the ground fails. Improve it, or find its "
                "motion by another program.",
                cause=cause,
                limit=100 * limits[worst],
            ),
            *notes,
        ]
    said = []
    if spans := liquefied_spans(column.mesh, run.stepped.pore_pressure[-1]):
        said.append(
            message(
                "The soil liquefies at {where}. Its strain and displacement are good only to a factor of 2 or 3, and "
                "since one weak layer shields the others, the rest is not shown to be safe. The model is gmcore's "
                "own, tuned on one real record, so design for the larger of the motions with and without pore "
                "pressure.",
                where=spans_in_words(spans),
            )
        )
    if (dry := np.where(generates, 0, last.max_strain)).max() > VALID_STRAIN:
        cause = reaches(ground, column.mesh, last, int(dry.argmax()))
        said.append(message("Near its strength, {cause}, which depends on the mesh.", cause=cause))
    if total and not (total.stepped.max_strain <= limits).all():
        said.append(
            message("Without pore pressure the column passes its limits of strain, so that motion may be too low.")
        )
    doubts = [in_doubt("strain", sentences(*said))] if said else linear_soil_cautions(ground, column.mesh, last)
    return doubts + notes
