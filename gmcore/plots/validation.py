"""Figures of how the laws do on real records."""

import re

import numpy as np
import pandas as pd

from gmcore.attenuation import LAWS
from gmcore.language import message, term
from gmcore.plots import style
from gmcore.plots.axes import Axis
from gmcore.plots.chart import Chart
from gmcore.validation import near_source

_KINDS = (message("crustal"), message("interface"), message("intraslab"))


def bias_figure(rows: pd.DataFrame, is_intensity: bool) -> Chart:
    """One file's and one measure's bias for each law, by distance and by kind of earthquake."""
    chart = Chart(1, (1.5, 1), 380, (0.04, 0))
    bias = Axis(message("Recorded − law (intensity)")) if is_intensity else Axis(message("Recorded / law (–)"), True)
    by_distance = chart.panel(Axis(message("Distance (km)"), span=(0, 200)), bias, title=message("By distance"))
    ticks = {"tickvals": list(range(len(_KINDS))), "ticktext": _KINDS}
    by_kind = chart.panel(
        Axis(message("Kind of earthquake (–)"), span=(-0.5, 2.5), props=ticks), bias, 0, 1, message("By kind")
    )
    looks = style.law_looks(rows["Law"].unique())
    for index, (law, part) in enumerate(rows.groupby("Law", sort=False)):
        name = term(str(law))
        colour, symbol = looks[name]
        values = (part["Bias"] if is_intensity else np.exp(part["Bias"])).to_numpy()
        labels = np.array(
            [
                message("{group}: {count:,} records", group=group, count=count)
                for group, count in zip(part["Group"], part["Records"], strict=True)
            ],
            dtype=object,
        )
        is_band, is_kind = part["Group"].str.endswith("km").to_numpy(), part["Group"].isin(_KINDS).to_numpy()
        middles = [np.mean([float(end) for end in re.findall(r"\d+", group)]) for group in part["Group"][is_band]]
        by_distance.line(middles, values[is_band], name, colour, legend=False)
        by_distance.points(middles, values[is_band], name, colour, symbol, 9, labels[is_band].tolist())
        places = [_KINDS.index(kind) + 0.09 * (index - 2) for kind in part["Group"][is_kind]]
        by_kind.points(places, values[is_kind], name, colour, symbol, 10, labels[is_kind].tolist())
    for panel in (by_distance, by_kind):
        panel.level(0 if is_intensity else 1)
    return chart


def near_source_figure() -> Chart:
    """Fig. 16 of the 1984 paper, with its own means on soil."""
    chart, table = Chart(1, 2, 440), near_source.peaks()
    sizes, printed = np.linspace(6, 8, 21), np.array(near_source.TABLE_3)
    for column, (heading, law) in enumerate((("PGA (gal)", "bedrock-pga"), ("PGV (cm/s)", "bedrock-pgv"))):
        panel = chart.panel(Axis(message("Magnitude (–)")), Axis(heading, True), 0, column)
        panel.line(sizes, LAWS[law].median(sizes, 0), message("The bedrock's law"), style.NEUTRAL, dash="dash")
        panel.line(printed[:, 0], printed[:, 3 + column], message("The paper's mean on soil"), style.LAW, dash="dash")
        colours = (style.NEUTRAL, style.MODEL, style.RECORD, style.OTHER)
        for ground, colour in zip(dict.fromkeys(table["Ground"]), colours, strict=True):
            rows, symbol = (
                table[table["Ground"] == ground],
                "circle-open" if ground == near_source.BEDROCK else "circle",
            )
            marker = panel.points(rows["Magnitude (–)"], rows[heading], term(ground), colour, symbol, 10)["marker"]
            marker["line"] = {"width": 1.5, "color": colour}
    return chart
