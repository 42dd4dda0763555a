"""The tables of docs/accuracy.md. All but the first two need the real records."""

import numpy as np
import pandas as pd

import gmcore as gm
from gmcore.examples.faults import CASES
from gmcore.examples.ground import GROUNDS
from gmcore.signal.sets import peak_spreads
from tests import stations
from tests.support import RECORDS


def show(title, table, columns=None):
    text = pd.DataFrame(table, columns=columns).to_string(index=False, float_format="{:.3g}".format)
    print(f"\n{title}\n{text}", flush=True)


def faults():
    for name, case in CASES.items():
        peaks = peak_spreads(gm.emp.finite_fault(case.faults, case.moment, case.site).simulate(200))
        yield name, float(peaks["PGA"].median), case.simulated[0], float(peaks["PGV"].median), case.simulated[1]


def epicentral_region():
    for magnitude in (6, 7, 8):
        run = gm.scenario.run(
            gm.scenario.Scenario(gm.scenario.PointEarthquake(magnitude, 0, count=100), GROUNDS["soft"])
        )
        peaks = [float(run.measure(level, "PGA").median) for level in run.levels]
        yield magnitude, *peaks, 100 * float(run.strain.median), len(run.usable)


def calibration():
    for code, (depth, _) in stations.STATIONS.items():
        quakes = stations.earthquakes(RECORDS, code)
        pairs = [pair for both in quakes.values() for pair in both]
        yield (
            gm.site.calibrate(stations.logged_profile(code), pairs, depth, folds=len(quakes))
            .table()
            .assign(Station=code)
        )


def kumamoto():
    for large in stations.KUMAMOTO_LARGE:
        for small in stations.KUMAMOTO_SMALL:
            fit = stations.kumamoto_fit(RECORDS, large, small)
            yield large, small, fit.misfit, fit.source.rise_time, fit.source.kappa, fit.scale


def run():
    show("EMP-IIB, median of 200", faults(), ["Case", "PGA", "The paper's PGA", "PGV", "The paper's PGV"])
    columns = ["M", "Bedrock PGA", "Surface PGA", "Strain (%)", "Converged"]
    show("Soft ground in the epicentral region, median of 100", epicentral_region(), columns)
    if not RECORDS.is_dir():
        print(f"The real records are not in {RECORDS}. Set GMCORE_RECORDS to their folder.")
        return []
    records = gm.read(RECORDS / "knet-2021-fukushima-oki")
    show("The laws at 20 stations", gm.attenuation.biases(records, "intraslab"))
    study = gm.axes.study(records)
    show("Their principal axes", study.summary())
    show("Their scatter about the law", study.scatter())
    show("Kumamoto at KMMH14", kumamoto(), ["Large", "Small", "Misfit", "τ (s)", "κ", "Scale"])
    table = pd.concat(calibration())
    show("Calibration, each earthquake left out in turn", table)
    for name, rows in table.groupby("Shaking"):
        print(f"{name}, both stations: {np.average(rows['Misfit, fitted, left out'], weights=rows['Records']):.3f}")
    return []
