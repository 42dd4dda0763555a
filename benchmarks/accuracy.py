"""The tables of docs/accuracy.md. Those from `on_real_records` on need the real records."""

import numpy as np
import pandas as pd

import gmcore as gm
from benchmarks import _soft
from benchmarks._tools import Result
from gmcore.attenuation import duration, predict
from gmcore.examples.faults import CASES
from gmcore.examples.ground import GROUNDS
from gmcore.ground.liquefaction.boulanger_idriss import boulanger_idriss, fines_increment
from gmcore.signal.intensity import intensity_of
from gmcore.signal.scalars import energy_window
from gmcore.signal.sets import peak_spreads, response_spread
from gmcore.validation.real_records import ALL
from tests import real_records, stations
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


def drift():
    """The largest change that the removal of drift makes to 50 motions, in %."""
    periods = np.geomspace(0.1, 5, 40)
    for magnitude, distance in ((7.2, 30), (6, 10), (5, 0)):
        spectrum = gm.emp.point_source(magnitude, distance)
        sets = spectrum.simulate(50), spectrum.simulate(50, at_rest=False)
        pga = np.divide(*([motion.peak for motion in each] for each in sets))
        sa = np.divide(*(response_spread(each, 0.05, periods).values for each in sets))
        yield magnitude, distance, 100 * np.abs(pga - 1).max(), 100 * np.abs(sa - 1).max()


def motions_from_laws():
    """The geometric mean of 256 motions over the default law, at Vs30 600 m/s."""
    periods, quake = np.geomspace(0.05, 5, 40), gm.attenuation.Earthquake
    cases = (quake(6), 10), (quake(7), 15), (quake(7, "intraslab", 60), 70), (quake(8, "interface", 30), 60)
    for each, distance in (*cases, (quake(9, "interface", 25), 100)):
        motions, site = gm.emp.from_law(each, distance, 600).simulate(256), (each, distance, 600)
        sa = geometric_mean(response_spread(motions, 0.05, periods).values) / predict(*site, periods).median
        peaks = peak_spreads(motions)
        pga, pgv = (geometric_mean(peaks[name].values) / predict(*site, name).median for name in ("PGA", "PGV"))
        lasting = geometric_mean([np.ptp(energy_window(motion)) for motion in motions]) / duration(*site).median
        yield each.name, distance, sa.min(), sa.max(), pga, pgv, lasting


def geometric_mean(values):
    return np.exp(np.log(values).mean(axis=0))


def on_real_records():
    """Every law's bias, the map's error, and whether the default and the map meet their targets."""
    table = real_records.summary(OBSERVED)
    table = table[table["Group"] == ALL].drop(columns="Group")
    show("The laws on real records", table)
    for name, measure, _, _, bias, _, inside in table[table["Law"] == "Morikawa-Fujiwara"].itertuples(index=False):
        yield Result(f"{name}, {measure}: the default's bias, either way", abs(bias), at_most=0.3)
        yield Result(f"{name}, {measure}: % inside its band", inside, at_least=60, at_most=88)
    errors = real_records.left_out_errors(OBSERVED)
    by_law, by_map = (np.sqrt(np.mean(errors[column] ** 2)) for column in ("Law", "Map"))
    inside = 100 * np.mean(errors["Map"].abs() <= errors["Sigma"])
    detail = f"law {by_law:.3f}; {errors['Earthquake'].nunique()} earthquakes, {len(errors)} values, {inside:.0f}% in σ"
    yield Result("JMA intensity at left-out stations: the map's rms error", by_map, at_most=0.43, detail=detail)


def calibration():
    for code, (depth, _) in stations.STATIONS.items():
        quakes = stations.earthquakes(RECORDS, code)
        pairs = [pair for both in quakes.values() for pair in both]
        result = gm.site.calibrate(stations.logged_profile(code), pairs, depth, folds=len(quakes))
        yield result.table().assign(Station=code, Floor=result.floor)


def liquefaction_cases():
    """Cetin et al. (2018). The two marginal cases count as wrongly classed, whatever is predicted."""
    cases, right = pd.read_csv(OBSERVED / "liquefaction_spt_cetin2018.csv"), {"Yes": 0, "No": 0}
    for case in cases.itertuples():
        count = case.n1_60 + fines_increment(case.fines_pct)
        found = boulanger_idriss(count, case.amax_g, case.mw, case.depth_m, case.sigma_v_kpa, case.sigma_eff_kpa)
        predicted = "Yes" if found.resistance <= found.load else "No"
        right[predicted] += predicted == case.liquefied
    known = cases["liquefied"].value_counts()
    detail = f"liquefied: {right['Yes']} of {known['Yes']}; not: {right['No']} of {known['No']}"
    return Result(f"Boulanger and Idriss: cases classed rightly, of {len(cases)}", sum(right.values()), detail=detail)


def kumamoto():
    for large in stations.KUMAMOTO_LARGE:
        for small in stations.KUMAMOTO_SMALL:
            fit = stations.kumamoto_fit(RECORDS, large, small)
            yield large, small, fit.misfit, fit.source.rise_time, fit.source.kappa, fit.scale


def run():
    show("EMP-IIB, median of 200", faults(), ["Case", "Δ (km)", "PGA", "The paper's PGA", "PGV", "The paper's PGV"])
    columns = ["Ground", "M", "PGA", "PGV", "Converged"]
    show("The surface in the epicentral region, geometric mean of 75", epicentral_region(), columns)
    show("The removal of drift", drift(), ["M", "Δ (km)", "PGA (%)", "Sa (%)"])
    columns = ["Earthquake", "Distance (km)", "Lowest Sa", "Highest Sa", "PGA", "PGV", "Duration"]
    show("Motions over their law", motions_from_laws(), columns)
    if not RECORDS.is_dir():
        print(f"The real records are not in {RECORDS}. Set GMCORE_RECORDS to their folder.")
        return
    yield from on_real_records()
    yield from _soft.checks()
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
        for way, limit in (("down", 0.25), ("up", 0.29)):
            mean = np.average(rows[f"Corrected {way}, left out"], weights=rows["Records"])
            yield Result(f"{name}, both stations: the left-out misfit {way}", mean, at_most=limit)
    yield liquefaction_cases()
