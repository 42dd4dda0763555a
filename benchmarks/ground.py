"""The stepped columns against OpenSees, random profiles against pystrata, and liquefaction of many borings."""

import math
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import openseespy.opensees as ops

import gmcore as gm
from benchmarks._peers import METHOD, column, pystrata_surface
from benchmarks._tools import Result, process, ratio, seconds
from gmcore.site import EffectiveStress, HardinDrnevich, Layer, Linear, Nonlinear, Profile, outcrop, within
from gmcore.site.stepping import meshed
from tests import soft_ground

ROWS = (6, 150, 1.8, 0.001), (14, 200, 1.7, 0.0018), (10, 300, 1.9, 0.001)
# A damping curve above Masing's leaves the loops whole, as OpenSees has them.
SOIL = [Layer(height, vs, density, HardinDrnevich(strain, 0.49, 0)) for height, vs, density, strain in ROWS]
PROFILE = Profile([*SOIL, Layer(math.inf, 650, 2.1, Linear(0))])
RANDOM = """import gmcore as gm
from gmcore.examples.ground import GROUNDS
gm.site.amplification_band(gm.emp.point_source(7.2, 30).simulate()[0], GROUNDS["soft"].divided([], 25), count=100)"""
SIX = """from tests.soft_ground import *
motions = [motion("elcentro1") for _ in range(6)]
gm.site.propagate_all(motions, column("A"), outcrop(), within(0), gm.site.EffectiveStress())"""


def opensees_surface(record):
    """The same cells and 40 points on each curve, by Newmark's implicit rule at the time step that gmcore takes."""
    *cells, rock = meshed(PROFILE, outcrop(), within(0)).layers
    base, strains, parts = len(cells) + 1, np.geomspace(3e-6, 0.1, 40), 5
    masses = np.convolve([cell.density * cell.thickness for cell in cells], [0.5, 0.5])
    ops.wipe()
    ops.model("basic", "-ndm", 1)
    for node, mass in enumerate([*masses, 0.0], 1):
        ops.node(node, 0.0, "-mass", float(mass))
    ops.fix(base + 1, 1)
    for node, cell in enumerate(cells, 1):
        stresses = cell.density * cell.vs**2 * strains * cell.soil.at(strains)[0]
        ops.uniaxialMaterial(
            "MultiLinear", node, *np.column_stack([strains * cell.thickness, stresses]).ravel().tolist()
        )
    ops.uniaxialMaterial("Viscous", base, rock.density * rock.vs, 1.0)
    for node in range(1, base + 1):
        ops.element("zeroLength", node, node + 1, node, "-mat", node, "-dir", 1)
    ops.timeSeries("Path", 1, "-dt", record.dt, "-values", *(record.acc / 100).tolist())
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("BandSPD")
    ops.test("NormDispIncr", 1e-9, 30)
    ops.algorithm("Newton")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    relative = [0.0]
    for _ in range(parts * record.acc.size - 1):
        assert ops.analyze(1, record.dt / parts) == 0
        relative.append(ops.nodeAccel(1, 1))
    # Undamped springs chatter, so plain decimation would alias.
    smooth = gm.signal.resample(gm.Record(100 * np.array(relative), record.dt / parts), record.dt)
    return gm.Record(smooth.acc[: record.acc.size] + record.acc, record.dt)


def effective_stress():
    """Column A of the reference data under El Centro; and the exported program on all the reference runs."""
    times = {}
    with tempfile.TemporaryDirectory() as folder:
        program, output = Path(folder, "column.py"), Path(folder, "surface.csv")
        for (ground, name), (_, reference) in soft_ground.pm4sand().items():
            program.write_text(gm.site.opensees_script(soft_ground.column(ground), soft_ground.motion(name)))
            times[ground, name] = process(program, output)[0]
            found = gm.signal.response_spectrum(gm.read(output)[0], soft_ground.PERIODS).psa
            yield Result(
                f"The exported program's misfit, {ground} under {name}",
                soft_ground.misfit(found, reference),
                at_most=0.15,
            )
    ground, motion = soft_ground.column("A"), soft_ground.motion("elcentro1")

    def stepped(count, method, repeats=1):
        motions = [gm.Record(np.tile(motion.acc, repeats), motion.dt) for _ in range(count)]
        return lambda: gm.site.propagate_all(motions, ground, outcrop(), within(0), method)

    (ours,) = seconds(stepped(6, EffectiveStress()), repeat=2)
    theirs = 6 * times["A", "elcentro1"]
    yield Result(
        "Six motions in effective stress: that program / gmcore",
        theirs / ours,
        at_least=10,
        detail=f"{theirs:.0f} s / {ours:.2g} s",
    )
    yield Result("The same: peak memory in MB", process("-c", SIX)[1], at_most=400)
    yield ratio(
        "30,000 samples / 3,000", stepped(1, EffectiveStress(), 10), stepped(1, EffectiveStress()), 1, at_most=11
    )
    yield ratio(
        "Effective stress / the nonlinear column", stepped(1, EffectiveStress()), stepped(1, Nonlinear()), 2, at_most=4
    )


def run():
    if soft_ground.SOFT.is_dir():
        yield from effective_stress()
    motions, found = gm.emp.point_source(7.0, 50).simulate(20), {}

    def theirs():
        found["theirs"] = [opensees_surface(motion) for motion in motions]

    def ours():
        found["ours"] = [
            each.motion for each in gm.site.propagate_all(motions, PROFILE, outcrop(), within(0), Nonlinear())
        ]

    yield ratio("20 motions through the nonlinear column: OpenSees / gmcore", theirs, ours, 1, at_least=10)
    spectra = ([gm.signal.response_spectrum(each, [0.2, 0.5, 1, 2]).psa for each in found[by]] for by in found)
    yield Result("The same: the largest difference in Sa from 0.2 s, in %", 100 * np.abs(np.divide(*spectra) - 1).max())

    motion, profiles = gm.emp.point_source(7.2, 30).simulate()[0], gm.site.random_profiles(column(20), 100)
    yield ratio(
        "100 random profiles of 20 layers: pystrata / gmcore",
        lambda: [pystrata_surface(motion, each) for each in profiles],
        lambda: [gm.site.propagate(motion, each, outcrop(), outcrop(0), METHOD) for each in profiles],
        2,
        at_least=15,
    )
    yield Result("The band of 100 random profiles: peak memory in MB", process("-c", RANDOM)[1], at_most=500)

    log = gm.ground.Boring(tuple(range(1, 21)), tuple(range(2, 22)), soils=("sand",) * 20, water_table=2)
    many, few = ([replace(log, name=str(k)) for k in range(count)] for count in (2000, 200))
    calls = (lambda each=each: gm.ground.liquefaction_table(map(gm.ground.liquefaction, each)) for each in (many, few))
    yield ratio("Liquefaction of 2,000 borings / of 200", *calls, 5, at_most=12)
