"""The reference columns and records of soft ground, which the tests and the benchmarks share."""

import numpy as np
import pandas as pd

import gmcore as gm
from gmcore.ground import Boring, Sample
from gmcore.site import Layer, Linear, outcrop, within
from gmcore.site.effective_stress import soft_column
from gmcore.site.pore_pressure import Undrained
from tests.support import RECORDS

SOFT = RECORDS.parent / "soft"
PERIODS = np.geomspace(0.1, 5, 24)
HALF_SPACE = Layer(np.inf, 400, 2.0, Linear(0.02))


def logged(rows, water):
    """A profile from rows of (bottom, soil, N, Vs, density, fines)."""
    bottoms, soils, blows, *_ = zip(*rows, strict=True)
    samples = [Sample(fines, vs=vs, unit_weight=9.80665 * density) for *_, vs, density, fines in rows]
    boring = Boring(bottoms, blows, soils=soils, samples=samples, water_table=water)
    return gm.site.profile_from_boring(boring, bedrock=HALF_SPACE, layers="strata")


def column(name):
    table = pd.read_csv(SOFT / "opensees_columns.csv").query("column == @name")
    rows = [(*row[2:], None if row.soil == "clay" else 5) for row in table.itertuples(index=False)]
    return logged(rows, table.water_m.iloc[0])


def motion(name):
    """ "code", or "elcentro" and a factor."""
    if name == "code":
        return gm.Record(pd.read_csv(SOFT / "code_motion.csv").acc_gal[:4000].to_numpy(), 0.01)
    (record,) = (each for each in gm.read(RECORDS / "elcentro") if each.component == "NS")
    return gm.Record(float(name.removeprefix("elcentro")) * gm.signal.resample(record, 0.01).acc[:3000], 0.01)


def pm4sand():
    """By column and motion: whether it liquefies, and its spectrum at PERIODS."""
    table = pd.read_csv(SOFT / "opensees.csv")
    return {(row[0], row[1]): (row.liquefied_m > 0, np.array(row[7:])) for row in table.itertuples(index=False)}


def misfit(computed, reference):
    return float(np.sqrt(np.mean(np.log(computed / reference) ** 2)))


def against_pm4sand():
    """For each reference run: its names, whether it liquefies there, the response, and the misfit."""
    references = pm4sand()
    for ground in "AB":
        names = [name for of, name in references if of == ground]
        motions = [motion(name) for name in names]
        padded = [gm.Record(np.pad(each.acc, (0, 4000 - each.acc.size)), 0.01) for each in motions]
        runs = gm.site.propagate_all(padded, column(ground), outcrop(), within(0), gm.site.EffectiveStress())
        for name, run in zip(names, runs, strict=True):
            liquefies, spectrum = references[ground, name]
            yield ground, name, liquefies, run, misfit(gm.signal.response_spectrum(run.motion, PERIODS).psa, spectrum)


def wildlife():
    """Both components' responses, and the misfit of their RotD50."""
    rows = [
        (1.5, "silt", 3, 99, 1.6, None),
        (2.5, "clayey silt", 3, 99, 1.928, None),
        (6.8, "silty sand", 6.6, 116, 2.0, 26),
        (7.5, "silty clay", 10, 116, 2.0, None),
    ]
    table, recorded = pd.read_csv(SOFT / "wildlife_7.5m.csv"), pd.read_csv(SOFT / "wildlife_surface_rotd50.csv")
    given = [gm.Record(table[name].to_numpy(), 0.01) for name in ("x_gal", "y_gal")]
    runs = gm.site.propagate_all(given, logged(rows, 1.5), within(7.5), within(0), gm.site.EffectiveStress())
    reference = np.exp(np.interp(np.log(PERIODS), np.log(recorded.period_s), np.log(recorded.sa_gal)))
    return runs, misfit(gm.signal.rotd(runs[0].motion, runs[1].motion, PERIODS), reference)


def fukui():
    return gm.ground.read_borings(RECORDS / "fukui-borings" / "logs.zip")


def element(blows):
    """Clean sand at 6 m under water at 2 m: its cell, its effective stress and its resistances."""
    profile = gm.site.profile_from_boring(Boring((12, 20), (blows, 60), soils=("sand", "gravel"), water_table=2))
    column = soft_column(profile, profile.divided([], 0), [2, 12])
    return column.mesh.layers[0], column.effective[0], column.soil


def cycles_to_liquefy(blows, ratio=None, strain=None):
    """Under cycles of stress, as a `ratio` to C·σ′, or of `strain`. The viscous stress is left out."""
    cell, _, resistances = element(blows)
    soil = Undrained([cell], 1, 0.5, resistances, 1)
    for half in range(600):
        sign = (-1) ** half
        while True:
            size = strain / 50 if strain else 4e-6 + 0.02 * abs(soil.strain.item()) * soil.pore_pressure.item()
            soil.stress(np.full((1, 1), sign * size))
            if soil.pore_pressure.item() >= 0.95:
                return (half + 1) / 2
            stress = (soil._modulus * soil._before).item()
            if (
                sign * soil.strain.item() >= 0.999 * strain
                if strain
                else sign * stress >= ratio * resistances.cyclic[0]
            ):
                break
    return np.inf
