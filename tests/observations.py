"""The 1984 laws against flatfiles of real records, for the tests and for benchmarks/accuracy.py."""

import numpy as np
import pandas as pd

from gmcore.attenuation import LAWS, epicentral_radius

_LARGER = 1.1  # the larger horizontal over the mean of the two
FILES = {
    "JMA, 1997 to 2021": "japan_jma_1997_2021.csv.gz",
    "NIED, 2004 to 2012": "japan_nied_pga_2004_2012.csv",
    "NGA-West2, crustal": "japan_ngawest2_crustal.csv",
}


def flatfile(folder, name):
    """The records within 200 km of the epicentre. JMA lists only stations that felt it, so most must have."""
    table = pd.read_csv(folder / FILES[name], low_memory=False)
    table["pga_gal"] = table["pga_gal"].fillna(table["pga_larger_gal"] / _LARGER)
    return table[(table["repi_km"] <= 200) & table["mj"].notna() & (table.get("reporting_share", 1) >= 0.8)]


def soil_law_ratios(folder):
    """The geometric mean of the soil law over the record, for each file and peak."""
    rows = []
    for name in FILES:
        for peak, column in (("PGA", "pga_gal"), ("PGV", "pgv_cms")):
            table = flatfile(folder, name)
            table = table[table[column] > 0]
            if table.empty:
                continue
            logs = np.log(LAWS[f"soil-{peak.lower()}"].median(table["mj"], table["repi_km"]) / table[column])
            groups = {
                "Within 200 km": logs,
                "Of 40 gal or more": logs[table["pga_gal"] >= 40],
                "Mj 6.5 or more, within 30 km": logs[(table["mj"] >= 6.5) & (table["repi_km"] <= 30)],
                "Interface, Mj 7 or more": logs[(table["mj"] >= 7) & (table["type"] == "interface")],
                "Mj 7.5 or more": logs[table["mj"] >= 7.5],
            }
            means = {title: np.exp(group.mean()) for title, group in groups.items()}
            rows.append({"File": name, "Peak": peak, "Records": len(table), **means})
    return pd.DataFrame(rows)


def near_fault_ratios(folder):
    """Recorded PGV over the plateau's, at the stations that are on the plateau and within 5 km of the fault."""
    table = flatfile(folder, "NGA-West2, crustal")
    table = table[(table["repi_km"] < epicentral_radius(table["mj"])) & (table["rjb_km"] <= 5)]
    for key in ("bedrock-pgv", "soil-pgv"):
        yield key, len(table), (table["pgv_cms"] / LAWS[key].median(table["mj"], 0)).median()
