"""The nonlinear column's answer, from what stepping through time found, and its cautions."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from gmcore.cautions import in_doubt, not_valid
from gmcore.errors import Array
from gmcore.progress import Progress, part
from gmcore.record import Record, alike
from gmcore.site.hysteresis import Hysteresis
from gmcore.site.iteration import Iteration, Problem
from gmcore.site.profile import Location, Profile
from gmcore.site.solution import (
    FAILING_STRAIN,
    USUAL_RATIO,
    VALID_STRAIN,
    Solution,
    limited,
    linear_soil_cautions,
    reaches,
)
from gmcore.site.stepping import Stepped, meshed, parts_of_a_step, step_through

if TYPE_CHECKING:
    from gmcore.site.methods import Method

_VALUES_STEPPED = 12_000_000  # cells × samples


@dataclass(frozen=True, eq=False)
class SteppedSolution(Solution):
    """Its peaks and its stresses are those of its own history."""

    stepped: Stepped

    def peaks(self) -> tuple[Array, Array]:
        return self.stepped.peak_acc, self.stepped.peak_displacement

    def max_stress(self) -> Array:
        return self.stepped.max_stress

    def loop(self) -> tuple[Array, Array]:
        return self.stepped.loop

    def pore_pressure(self) -> tuple[Array, Array]:
        return self.stepped.times, self.stepped.pore_pressure


def in_groups(
    records: Sequence[Record], cells: int, progress: Progress | None
) -> Iterator[tuple[list[Record], Progress | None]]:
    """Motions of one length and step go through the column together.

    Each group comes with its share of the progress.
    """
    groups = list(alike(records, _VALUES_STEPPED // cells))
    for k, group in enumerate(groups):
        yield [records[index] for index in group], part(progress, k / len(groups), (k + 1) / len(groups))


def stepped_through(
    records: Sequence[Record],
    profile: Profile,
    source: Location,
    target: Location,
    method: "Method",
    progress: Progress | None,
) -> list[Solution]:
    mesh, depth, solutions = meshed(profile, source, target), target.depth_in(profile), {}
    for members, share in in_groups(records, len(mesh.layers), progress):
        soil = Hysteresis(mesh.layers[:-1], len(members), members[0].dt / parts_of_a_step(members[0], mesh))
        for record, stepped in zip(
            members, step_through(members, mesh, source.within, depth, soil, share), strict=True
        ):
            found = solution_of(record, stepped, mesh, source, depth, method)
            solutions[record] = replace(found, cautions=tuple(_cautions(profile, mesh, found.iterations[-1])))
    return [solutions[record] for record in records]


def solution_of(
    record: Record, stepped: Stepped, mesh: Profile, source: Location, depth: float, method: "Method"
) -> SteppedSolution:
    """As yet without cautions. `depth` is the target's."""
    nearest_node = float(mesh.tops[np.abs(mesh.tops - depth).argmin()])
    problem = Problem(
        record, mesh, Location(None, source.within), Location(nearest_node, True), replace(method, resolution=0)
    )
    peaks = np.append(stepped.max_strain, 0)[:, None]
    modulus, damping = (each[:-1, 0] for each in problem.column.properties(peaks))
    acc = limited(replace(record, acc=stepped.acc), method, problem.band).acc
    last = Iteration(stepped.max_strain, modulus, damping, stepped.max_strain, 0 * modulus, float(np.abs(acc).max()))
    return SteppedSolution(problem, acc, (last,), USUAL_RATIO * peaks, (), stepped)


def _cautions(profile: Profile, mesh: Profile, last: Iteration) -> list[str]:
    if last.max_strain.max() <= VALID_STRAIN:
        return linear_soil_cautions(profile, mesh, last)
    cause = reaches(profile, mesh, last, int(last.max_strain.argmax()))
    if last.max_strain.max() > FAILING_STRAIN:
        return [
            not_valid(
                "strain",
                "{cause}: it fails, and the motion above it is only what its strength lets through.",
                cause=cause,
            )
        ]
    return [
        in_doubt(
            "strain",
            "Near its strength, {cause}. Such strain gathers in one cell and depends on the mesh, and the motion "
            "depends on the strength that the soil's curve implies.",
            cause=cause,
        )
    ]
