"""The nonlinear column's answer, from what stepping through time found, and its cautions."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from gmcore.cautions import in_doubt, not_valid
from gmcore.errors import Array
from gmcore.record import Record, alike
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
from gmcore.site.stepping import Stepped, meshed, step_through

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


def stepped_through(
    records: Sequence[Record], profile: Profile, source: Location, target: Location, method: "Method"
) -> list[Solution]:
    """Motions of one length and step go through the column together."""
    mesh, depth, solutions = meshed(profile, source, target), target.depth_in(profile), {}
    nearest_node = float(mesh.tops[np.abs(mesh.tops - depth).argmin()])
    places = Location(None, source.within), Location(nearest_node, True)
    for group in alike(records, _VALUES_STEPPED // len(mesh.layers)):
        members = [records[index] for index in group]
        for index, stepped in zip(group, step_through(members, mesh, source.within, depth), strict=True):
            problem = Problem(records[index], mesh, *places, replace(method, resolution=0))
            solutions[index] = _solution(problem, profile, mesh, stepped)
    return [solutions[index] for index in range(len(records))]


def _solution(problem: Problem, profile: Profile, mesh: Profile, stepped: Stepped) -> Solution:
    peaks = np.append(stepped.max_strain, 0)[:, None]
    modulus, damping = (each[:-1, 0] for each in problem.column.properties(peaks))
    acc = limited(replace(problem.record, acc=stepped.acc), problem.method, problem.band).acc
    last = Iteration(stepped.max_strain, modulus, damping, stepped.max_strain, 0 * modulus, float(np.abs(acc).max()))
    return SteppedSolution(problem, acc, (last,), USUAL_RATIO * peaks, tuple(_cautions(profile, mesh, last)), stepped)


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
