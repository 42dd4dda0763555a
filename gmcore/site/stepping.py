"""The nonlinear column's way through time: masses at the nodes, central differences, and a dashpot for the base."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gmcore.errors import Array, InputError
from gmcore.language import message
from gmcore.progress import Progress
from gmcore.record import Record
from gmcore.signal.filters import resample
from gmcore.site.hysteresis import Hysteresis, moduli
from gmcore.site.profile import MAX_LAYERS, Layer, Location, Profile, merged
from gmcore.units import CM_PER_M

_CELLS_IN_A_SECOND = 400  # of travel
_SLIVER = 0.25  # of a cell: so little between the source and an interface would only shorten the time step
_STABLE = 0.98  # of the shortest crossing of a cell
_MAX_STEPS = 2_000_000
_KEPT_STEP = 0.01  # s, at which the cells' histories are kept
_SELDOM = 20  # of those steps, after which the pore pressure is kept and progress is told


@dataclass(frozen=True, eq=False)
class Stepped:
    """One motion's answer: `acc` at the target in gal, and the peaks of each cell or node.

    `loop` is the strain and the stress in kPa, against time, of the cell that strains most.
    `pore_pressure` is each cell's ratio ru at each of its `times` in s.
    """

    acc: Array
    max_strain: Array
    max_stress: Array
    peak_acc: Array
    peak_displacement: Array
    loop: tuple[Array, Array]
    times: Array
    pore_pressure: Array


def meshed(profile: Profile, source: Location, target: Location, cuts: Sequence[float] = ()) -> Profile:
    """The cells above the source, on a half-space of the ground there. They part at the depths of the `cuts` too."""
    deep, shallow = source.depth_in(profile), target.depth_in(profile)
    if shallow >= deep - 0.001 or not (target.within or shallow == 0):
        raise InputError(
            "The nonlinear column goes only upward, to the surface or to a depth within the ground. Use an "
            "equivalent-linear method for this run."
        )
    ground = merged(profile)
    last = ground.index(deep)
    if last and _CELLS_IN_A_SECOND * (deep - ground.tops[last]) / ground.layers[last].vs < _SLIVER:
        deep = float(ground.tops[last])
    divided = ground.divided([deep, *cuts], 0)
    cells: list[Layer] = []
    base = divided.index(deep)
    for layer in divided.layers[:base]:
        count = max(round(_CELLS_IN_A_SECOND * layer.thickness / layer.vs), 1)
        if len(cells) + count >= MAX_LAYERS:
            raise InputError(
                "The nonlinear column would need over {max_layers:,} cells. Begin it higher up.", max_layers=MAX_LAYERS
            )
        cells += [replace(layer, thickness=layer.thickness / count)] * count
    return Profile([*cells, replace(divided.layers[base], thickness=math.inf)])


def parts_of_a_step(record: Record, mesh: Profile, stiffer: Array | float = 1.0) -> int:
    """Into how many the record's step must be divided, if the cells' moduli can be `stiffer` by those factors."""
    *cells, _ = mesh.layers
    heights, densities = (np.array([getattr(cell, name) for cell in cells]) for name in ("thickness", "density"))
    crossing = heights * np.sqrt(densities / (moduli(cells)[1] * stiffer))
    parts: int = math.ceil(record.dt / (_STABLE * crossing.min()))
    if parts * record.acc.size > _MAX_STEPS:
        thinnest = message(
            "the layer at {tops:.3g} m is {heights:.2g} m thick",
            tops=mesh.tops[crossing.argmin()],
            heights=heights[crossing.argmin()],
        )
        raise InputError(
            "The nonlinear column would take {parts:,} steps: {thinnest}. Merge it, or trim the record.",
            parts=parts * record.acc.size,
            thinnest=thinnest,
        )
    return parts


def step_through(
    records: Sequence[Record],
    mesh: Profile,
    is_fixed: bool,
    depth: float,
    soil: Hysteresis,
    progress: Progress | None = None,
) -> list[Stepped]:
    """Records of one length and time step, at the base of the mesh: `is_fixed` to it, or as its outcrop's.

    The motion at `depth` is interpolated between two nodes, so that the mesh is the same whatever is asked of it.
    """
    node = min(mesh.index(depth), len(mesh.layers) - 2)
    share = float(np.clip((depth - mesh.tops[node]) / mesh.layers[node].thickness, 0, 1))
    *cells, rock = mesh.layers
    heights, densities = (np.array([[getattr(cell, name)] for cell in cells]) for name in ("thickness", "density"))
    step = soil.step
    ground = np.array([resample(record, step).acc for record in records]).T / CM_PER_M

    # Velocities are relative to the input. Each node's new one is `keep` times the old, plus `push` times its load.
    masses = np.pad(densities * heights / 2, ((0, 1), (0, 0))) + np.pad(densities * heights / 2, ((1, 0), (0, 0)))
    dashpots = np.zeros_like(masses)
    dashpots[-1] = rock.density * rock.vs * step / 2
    keep, push = (masses - dashpots) / (masses + dashpots), step / (masses + dashpots)
    if is_fixed:
        push[-1] = 0
    inertia, per_height = push * masses, step / heights

    velocity, times, pressures = np.zeros((len(masses), len(records))), [], []
    stresses, every = np.zeros((len(masses) + 1, len(records))), max(round(_KEPT_STEP / step), 1)
    kept = np.zeros((2, -(-len(ground) // every), len(cells), len(records)), np.float32)
    around, peak_acc = np.empty((len(ground), 2, len(records))), np.zeros_like(velocity)
    for index, input_acc in enumerate(ground):
        stresses[1:-1] = soil.stress((velocity[1:] - velocity[:-1]) * per_height)
        before, velocity = velocity, keep * velocity + push * (stresses[1:] - stresses[:-1]) - inertia * input_acc
        around[index] = velocity[node : node + 2]
        if index % every == 0:
            kept[:, index // every] = soil.strain, stresses[1:-1]
            np.maximum(peak_acc, np.abs((velocity - before) / step + input_acc), out=peak_acc)
        if index % (_SELDOM * every) == 0 or index == len(ground) - 1:
            times.append(index * step)
            pressures.append(soil.pore_pressure.astype(np.float32))
            if progress:
                progress((index + 1) / len(ground))
    at_target = (1 - share) * around[:, 0] + share * around[:, 1]
    acc = CM_PER_M * (np.diff(at_target, axis=0, prepend=0) / step + ground)

    answers = []
    for k, record in enumerate(records):
        strain, stress = kept[..., k]
        moved = np.abs(np.cumsum((strain * heights[:, 0])[:, ::-1], axis=1)).max(axis=0)[::-1]
        worst = int(soil.largest[:, k].argmax())
        answers.append(
            Stepped(
                acc=resample(Record(acc[:, k], step), record.dt).acc,
                max_strain=soil.largest[:, k].copy(),
                max_stress=np.abs(stress).max(axis=0).astype(float),
                peak_acc=CM_PER_M * peak_acc[:, k],
                peak_displacement=CM_PER_M * np.append(moved, 0),
                loop=(strain[:, worst].astype(float), stress[:, worst].astype(float)),
                times=np.array(times),
                pore_pressure=np.array([each[:, k] for each in pressures]),
            )
        )
    return answers
