"""Matching beside REQPY; how often sets meet their checks; their memory; and an exported motion in OpenSees."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import openseespy.opensees as ops
import reqpy_M

import gmcore as gm
from benchmarks._tools import Result, process, seconds
from gmcore.design import Target
from tests.oscillator import fit, meets
from tests.support import RECORDS, G, is_at_rest

TARGETS = Target.building(), Target.highway("type II", "II"), Target.eurocode8(300, "C")
LARGE = """import gmcore as gm
target = gm.design.Target.building()
gm.design.motions(target.periods, target, count=3, components=3, duration=120)"""


def is_sound(made):
    """Every check is met, and the spectra, the rest and the correlation hold when they are computed apart."""
    target = made.target
    apart = all(meets(each, target.periods, target.values) and is_at_rest(each, 0.05) for each in made.records)
    return made.met and apart and all(abs(np.corrcoef(a.acc, b.acc)[0, 1]) <= 0.16 for a, b in made.components)


def beside_reqpy(record):
    target, dense, found = TARGETS[0], np.geomspace(0.01, 20, 400), {}
    record = gm.signal.resample(record, 0.005)

    def theirs():
        spectrum = gm.design.building(dense) / G
        made = reqpy_M.generate_single_component_compatible_record(record.acc / G, 200, dense, spectrum, T2PSA=10)
        found["REQPY"] = gm.Record(G * made["sc"], record.dt)

    def ours():
        found["gmcore"] = gm.design.motions(target.periods, target, 1, 1, phases=[record]).records[0]

    slow, quick = seconds(theirs, ours, repeat=2)
    fits = {name: fit(motion, target.periods, target.values) for name, motion in found.items()}
    yield Result(f"{record.label}: REQPY / gmcore", slow / quick, at_least=5, detail=f"{slow:.3g} s / {quick:.3g} s")
    detail = "; ".join(f"{name}: lowest {lowest:.2f}, rms {rms:.3f}" for name, (lowest, _, rms) in fits.items())
    yield Result("The same: rms error, gmcore / REQPY", fits["gmcore"][2] / fits["REQPY"][2], at_most=1, detail=detail)


def opensees_psa(path, dt, samples, period):
    omega = 2 * np.pi / period
    ops.wipe()
    ops.model("basic", "-ndm", 1)
    ops.node(1, 0.0)
    ops.node(2, 0.0, "-mass", 1.0)
    ops.fix(1, 1)
    ops.uniaxialMaterial("Elastic", 1, omega**2, 2 * 0.05 * omega)
    ops.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    ops.timeSeries("Path", 1, "-dt", dt, "-filePath", str(path))
    ops.pattern("UniformExcitation", 1, 1, "-accel", 1)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.algorithm("Linear")
    ops.integrator("Newmark", 0.5, 0.25)
    ops.analysis("Transient")
    peak = 0.0
    for _ in range(4 * samples):
        ops.analyze(1, dt / 4)
        peak = max(peak, abs(ops.nodeDisp(2, 1)))
    return omega**2 * peak


def run():
    (motion,), periods = gm.design.motions(TARGETS[0].periods, TARGETS[0], 1, 1).motions, [0.1, 0.3, 1.0, 4.0]
    with TemporaryDirectory() as folder:
        gm.write(motion, path := Path(folder, "motion.txt"))
        theirs = [opensees_psa(path, motion.dt, motion.acc.size, period) for period in periods]
    error = 100 * np.abs(theirs / gm.signal.response_spectrum(motion, periods).psa - 1).max()
    yield Result("An exported motion in OpenSees, 0.1 to 4 s: the peak's error in %", error, at_most=2)
    yield Result("3 × 3 motions of 120 s: peak memory in MB", process("-c", LARGE)[1], at_most=500)
    for target in TARGETS:
        met = sum(is_sound(gm.design.motions(target.periods, target, seed=seed)) for seed in range(20))
        yield Result(f"{target.name}: sound sets of 20", met, at_least=19)
    if not RECORDS.is_dir():
        print(f"The real records are not in {RECORDS}. Set GMCORE_RECORDS to their folder.")
        return
    el_centro = gm.read(RECORDS / "elcentro/EL-CENTRO.csv", unit="gal")
    sensors = gm.triaxial(el_centro + gm.read(RECORDS / "knet-2021-fukushima-oki"))
    for target in TARGETS:
        limits = gm.design.Criteria(least_duration=target.criteria.least_duration, least_pga=target.criteria.least_pga)
        sets = (gm.design.motions(target.periods, target, 1, phases=[each], criteria=limits) for each in sensors)
        yield Result(f"{target.name}: sound of El Centro and 20 K-NET records", sum(map(is_sound, sets)), at_least=20)
    for record in (el_centro[0], gm.read(RECORDS / "peer/RSN8883_14383980_13849090.AT2")[0]):
        yield from beside_reqpy(record)
