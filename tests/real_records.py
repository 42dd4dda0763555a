"""Every law against flatfiles of real Japanese records, for the tests and for benchmarks/accuracy.py.

`python -m tests.real_records` writes the summary that the Validation page shows.
"""

import warnings
from itertools import pairwise

import numpy as np
import pandas as pd

import gmcore as gm
from gmcore.attenuation import LAWS, MODELS, Earthquake
from gmcore.attenuation.distances import from_rupture_distance, to_assumed_rupture
from gmcore.attenuation.laws.conversions import log_over_rotd50
from gmcore.attenuation.laws.law import log_sigma
from gmcore.validation.real_records import ALL, COLUMNS
from tests.observations import FILES
from tests.support import OBSERVED, ROOT

SUMMARY = ROOT / "gmcore/validation/real_records.csv"
KINDS = {"crustal": "crustal", "interface": "interface", "slab": "intraslab"}
EDGES = (0, 20, 50, 100, 150, 200)
VALUES = {"PGA": "pga_gal", "PGV": "pgv_cms", "intensity": "jma_intensity"}


def judged(folder, name):
    """Mw 5.5 or more, of known kind and Vs30, within 200 km of the fault or else the hypocentre."""
    table = pd.read_csv(folder / FILES[name], low_memory=False)
    table["distance"] = table["rrup_km"].fillna(table["rjb_km"]).fillna(table["rhyp_km"])
    table["pga_gal"] = table["pga_gal"].fillna(table["pga_larger_gal"])  # where that is the component
    known = table["type"].isin(KINDS) & table["vs30"].notna() & (table.get("reporting_share", 1) >= 0.8)
    return table[known & (table["mw"] >= 5.5) & (table["distance"] <= 200)]


def _distances(quake, rows):
    """To the rupture and to its projection: the file's where it has them, or else those to an assumed rupture."""
    assumed = to_assumed_rupture(quake, rows["repi_km"].fillna(0))
    top = float(np.sqrt(1e6 - from_rupture_distance(quake, 1000).projection ** 2))
    rupture = rows["rrup_km"].fillna(np.hypot(rows["rjb_km"], top)).fillna(pd.Series(assumed.rupture, rows.index))
    return rupture.to_numpy(), rows["rjb_km"].fillna(pd.Series(assumed.projection, rows.index)).to_numpy()


def residuals(table):
    """For each record, measure and law: observed less predicted, in ln or in intensity, and the law's scatter."""
    found = []
    for (_, component), rows in table.groupby(["event", "component"]):
        first = rows.iloc[0]
        quake = Earthquake(first["mw"], KINDS[first["type"]], max(first["depth_km"], 0))
        rupture, projection = _distances(quake, rows)
        for measure, column in VALUES.items():
            observed = (
                rows[column].to_numpy()
                if measure == "intensity"
                else np.log(rows[column].where(rows[column] > 0)).to_numpy()
            )
            facts = {"Measure": measure, "Kind": quake.kind, "Distance": rows["distance"].to_numpy()}
            for key, model in MODELS.items():
                if measure in model.peaks and quake.kind in model.kinds:
                    distance = rupture if model.distance_measure == "rupture" else projection
                    law = gm.attenuation.predict(quake, distance, rows["vs30"], measure, key, component)
                    mean = law.median if measure == "intensity" else np.log(law.median)
                    found.append(
                        pd.DataFrame(facts | {"Law": model.name, "Residual": observed - mean, "Sigma": law.sigma})
                    )
            if measure != "intensity" and first["mj"] > 0:
                old = LAWS[f"soil-{measure.lower()}"]
                own, mean = (
                    log_over_rotd50(c, quake.magnitude, rupture[:, None], measure)[..., 0]
                    for c in (component, "geomean")
                )
                residual = (
                    observed - own + mean - np.log(old.median(first["mj"], rows["repi_km"].fillna(rows["distance"])))
                )
                found.append(
                    pd.DataFrame(
                        facts | {"Law": "Goto, soil (1984)", "Residual": residual, "Sigma": log_sigma(old.cov)}
                    )
                )
    return pd.concat(found).dropna(subset="Residual")


def summary(folder):
    rows = []
    for name in FILES:
        with warnings.catch_warnings(action="ignore", category=gm.RangeWarning):
            every = residuals(judged(folder, name))
        every = every.sort_values("Law", key=lambda laws: laws.str.startswith("Goto"), kind="stable")
        for (measure, law), table in every.groupby(["Measure", "Law"], sort=False):
            groups = {ALL: table, **dict(list(table.groupby("Kind")))}
            bands = pd.cut(
                table["Distance"], EDGES, include_lowest=True, labels=[f"{a} to {b} km" for a, b in pairwise(EDGES)]
            )
            groups |= dict(list(table.groupby(bands, observed=True)))
            for group, part in groups.items():
                inside = 100 * (part["Residual"].abs() <= part["Sigma"]).mean()
                if len(part) >= 10:
                    rows.append(
                        (name, measure, law, group, len(part), part["Residual"].mean(), part["Residual"].std(), inside)
                    )
    return pd.DataFrame(rows, columns=COLUMNS).round(3)


def left_out_errors(folder, seed=0):
    """JMA's intensities for the earthquakes of Mw 6 or more with 120 stations or more, with half of those left out.

    An earthquake of unknown kind is taken as on the interface, since most of those are offshore.
    """
    table = pd.read_csv(folder / FILES["JMA, 1997 to 2021"], low_memory=False)
    table = table[(table["mw"] >= 6) & (table["reporting_share"] >= 0.8) & (table["rhyp_km"] <= 200)]
    table = table.dropna(subset="jma_intensity").merge(
        pd.read_csv(folder / "japan_jma_stations.csv")[["station", "lat", "lon"]]
    )
    events, rng, found = (
        pd.read_csv(folder / "japan_jma_events.csv", index_col="event"),
        np.random.default_rng(seed),
        [],
    )
    for key, rows in table.groupby("event"):
        if len(rows) < 120:
            continue
        event, shuffled = events.loc[key], rows.iloc[rng.permutation(len(rows))]
        quake = Earthquake(event["mw"], KINDS.get(event["type"], "interface"), event["depth_km"])
        field = gm.attenuation.Shaking(quake, gm.Point(event["lat"], event["lon"]), "intensity")
        kept, left = shuffled[::2], shuffled[1::2]
        with warnings.catch_warnings(action="ignore", category=gm.RangeWarning):
            there = field.given(kept[["lat", "lon"]].to_numpy(), kept["jma_intensity"]).at(
                left[["lat", "lon"]].to_numpy()
            )
        errors = {"Law": left["jma_intensity"] - there.law.median, "Map": left["jma_intensity"] - there.median}
        found.append(pd.DataFrame(errors | {"Sigma": there.sigma, "Earthquake": key}))
    return pd.concat(found)


if __name__ == "__main__":
    summary(OBSERVED).to_csv(SUMMARY, index=False, lineterminator="\n")
