"""The tables of docs/accuracy.md. All but the first two need the real records."""

import numpy as np
import pandas as pd

import gmcore as gm
from gmcore.examples.faults import CASES
from gmcore.examples.ground import GROUNDS
from gmcore.signal.intensity import intensity_of
from gmcore.signal.sets import peak_spreads
from tests import stations
from tests.observations import near_fault_ratios, soil_law_ratios
from tests.support import OBSERVED, RECORDS


def show(title, table, columns=None):
    text = pd.DataFrame(table, columns=columns).to_string(index=False, float_format="{:.3g}".format)
    print(f"\n{title}\n{text}", flush=True)


def faults():
    for name, case in CASES.items():
        for site in (case.station, case.site):
            peaks = peak_spreads(gm.emp.finite_fault(case.faults, case.moment, site).simulate(200))
            found = float(peaks["PGA"].median), case.simulated[0], float(peaks["PGV"].median), case.simulated[1]
            yield name, case.faults[0].hypocentre.distance(site), *found


def epicentral_region():
    grounds = {"soft, usual soil": GROUNDS["soft"]} | {name: each.with_paper_soil() for name, each in GROUNDS.items()}
    for name, profile in grounds.items():
        for magnitude in (8, 7.5, 7, 6.5, 6):
            run = gm.scenario.run(gm.scenario.Scenario(gm.scenario.PointEarthquake(magnitude, 0, count=75), profile))
            peaks = [np.exp(np.log(run.measure("Surface", peak).values).mean()) for peak in ("PGA", "PGV")]
            yield name, magnitude, *peaks, len(run.usable)


def missing_components():
    """How far JMA intensity falls without the vertical, and with one horizontal alone."""
    folders = (RECORDS / name for name in ("knet-2021-fukushima-oki", "jma-csv", "kik-2024-noto"))
    for motion in gm.triaxial(gm.read(*folders)):
        whole, alone = gm.signal.jma_intensity(motion), [intensity_of([each]) for each in (motion.ns, motion.ew)]
        yield whole - intensity_of([motion.ns, motion.ew]), whole - np.mean(alone)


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
    show("EMP-IIB, median of 200", faults(), ["Case", "Δ (km)", "PGA", "The paper's PGA", "PGV", "The paper's PGV"])
    columns = ["Ground", "M", "PGA", "PGV", "Converged"]
    show("The surface in the epicentral region, geometric mean of 75", epicentral_region(), columns)
    if not RECORDS.is_dir():
        print(f"The real records are not in {RECORDS}. Set GMCORE_RECORDS to their folder.")
        return []
    show("The soil laws over real records", soil_law_ratios(OBSERVED))
    show("Near-fault PGV over the plateau's", near_fault_ratios(OBSERVED), ["Law", "Records", "Median ratio"])
    missing = pd.DataFrame(missing_components(), columns=["No vertical", "One horizontal"])
    show("The fall in JMA intensity", missing.agg(["count", "mean", "max"]).reset_index())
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
