"""Figures of a boring: its log as engineers draw it, and liquefaction."""

from collections.abc import Callable, Sequence
from itertools import cycle, groupby
from typing import NamedTuple

import numpy as np

from gmcore.geo import Region
from gmcore.ground import BuildingLiquefaction
from gmcore.ground.boring import Boring
from gmcore.ground.liquefaction.assessment import Liquefaction, least_de, opinions
from gmcore.ground.strata import Stratum, strata
from gmcore.language import message, term
from gmcore.language.markup import for_plotly
from gmcore.plots import style
from gmcore.plots.attenuation import depth_axis, draw_steps
from gmcore.plots.axes import Axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import Chart, Panel
from gmcore.site import Profile

# A colour and a hatching for each kind of ground.
_LOOKS = {
    "clay": (style.SKY, "-"),
    "sand": (style.GOLD, "."),
    "gravel": (style.RECORD, "x"),
    "rock": (style.NEUTRAL, "/"),
}
_GRADES = (style.MODEL, style.SKY, style.LAW, style.GOLD, style.RECORD, "#D62728")  # from none to the worst
_METHODS_LOOKS = (("#D62728", "circle"), (style.GOLD, "diamond-open"), (style.OTHER, "square-open"))
_MOST_BLOWS, MOST_SAFETY = 60, 2.0  # that are drawn


def safety_axis() -> Axis:
    return Axis(message("Factor of safety (to {most_safety:g})", most_safety=MOST_SAFETY), span=(0, 1.05 * MOST_SAFETY))


def _draw_soils(panel: Panel, rows: Sequence[Stratum]) -> None:
    for (name, kind), group in groupby(rows, lambda row: (row.name, row.kind)):
        members, (colour, hatching) = list(group), _LOOKS[kind]
        top, bottom = members[0].top, members[-1].bottom
        called = (name or term(kind)) + ("?" if members[0].assumed else "")
        pattern = {
            "shape": hatching,
            "size": 9,
            "solidity": 0.12,
            "fgcolor": colour,
            "bgcolor": style.faded(colour, 0.2),
        }
        look = {"fill": "toself", "fillpattern": pattern, "line": {"color": style.NEUTRAL, "width": 1}}
        corners = {"x": [0, 0.22, 0.22, 0, 0], "y": [top, top, bottom, bottom, top]}
        panel.trace("scatter", mode="lines", hoverinfo="text", text=for_plotly(called), **corners, **look)
        if bottom - top > 0.04 * rows[-1].bottom:
            panel.label(0.25, (top + bottom) / 2, called[:14], xanchor="left")


def log_figure(boring: Boring, profile: Profile, result: Liquefaction | None = None) -> Chart:
    """The soils, N and the water table; Vs by each rule, with the profile's bedrock; the density; and FL if it
    is given.
    """
    rows, bottoms = strata(boring), boring.bottoms
    chart = Chart(1, (1.1, 1, 1.3, 0.7, 1) if result else (1.1, 1, 1.3, 0.7), 470, (0.025, 0))
    chart.bottom += 16  # or the last panel's title would meet the menu of pictures
    depth, middles = depth_axis(bottoms[-1]), [row.middle for row in rows]
    soils = chart.panel(
        Axis("", span=(0, 1), props={"showticklabels": False, "ticks": "", "showgrid": False}),
        depth,
        title=message("Kind of soil"),
    )
    _draw_soils(soils, rows)
    counts = chart.panel(
        Axis(message("N (drawn to {most_blows})", most_blows=_MOST_BLOWS), span=(-2, _MOST_BLOWS + 3)),
        depth,
        0,
        1,
        message("Blow count"),
    )
    blows = np.minimum(boring.blows, _MOST_BLOWS)
    counts.line(blows, middles, "", style.RECORD, 1)
    counts.points(blows, middles, "", style.RECORD, size=7, labels=[f"N = {each:.3g}" for each in boring.blows])
    speeds = chart.panel(Axis("Vs (m/s)", from_zero=True), depth, 0, 2, message("Shear-wave speed"))
    draw_steps(speeds, [row.highway_vs for row in rows], bottoms, message("Highway code"), style.NEUTRAL, "dot")
    draw_steps(speeds, [row.ohta_goto_vs for row in rows], bottoms, message("Ohta-Goto"), style.OTHER, "dot")
    if measured := [row for row in rows if row.sample.vs]:
        speeds.points(
            [row.sample.vs or 0 for row in measured],
            [row.middle for row in measured],
            message("Measured"),
            style.LAW,
            "square",
            6,
        )
    used = [*profile.tops[1:], max(bottoms[-1], profile.depth)]
    draw_steps(speeds, [layer.vs for layer in profile.layers], used, message("The profile"), style.MODEL)
    speeds.mark("Vs")
    densities = chart.panel(Axis(message("Density (t/m³)"), span=(1.1, 2.6)), depth, 0, 3, message("Density"))
    draw_steps(densities, [layer.density for layer in profile.layers], used, message("The profile"), style.MODEL)
    if profile.reaches_bedrock:
        speeds.label(0, profile.depth, message("bedrock"), xanchor="left", yanchor="top")
        speeds.rule(y=profile.depth)
    if result:
        safety = chart.panel(safety_axis(), depth, 0, 4, message("Liquefaction"))
        depths = result.curve["Depth (m)"]
        for each, (colour, symbol) in zip(opinions(result), cycle(_METHODS_LOOKS), strict=False):
            name = message("{symbol}, {name}", symbol=each.method.symbol, name=each.method.name)
            safety.points(np.minimum(each.middles, MOST_SAFETY), middles, name, colour, symbol)
            if len(depths):
                safety.line(np.minimum(each.curve, MOST_SAFETY), depths, name, colour, 1.2)
                safety.mark(each.method.symbol)
        safety.rule(x=1, dash="solid")
    if boring.water_table is not None and boring.water_table < bottoms[-1]:
        side = "bottom" if boring.water_table > 0.05 * bottoms[-1] else "top"  # clear of the panel's title
        counts.label(_MOST_BLOWS, boring.water_table, message("▽ water"), xanchor="right", yanchor=side)
        for panel in chart.panels[1:]:
            panel.rule(y=boring.water_table, colour=style.SKY, dash="dash")
    return chart


def building_figure(result: BuildingLiquefaction) -> Chart:
    """The Architectural Institute's FL, cyclic strain and β against depth."""
    chart, curve = Chart(1, 3, 400, (0.03, 0)), result._curve
    depth = depth_axis(min(result.boring.bottoms[-1], 20))
    drawn = (
        (safety_axis(), np.minimum(curve.factors["FL"], MOST_SAFETY), "FL"),
        (Axis(message("Cyclic strain γcy (%)"), span=(-0.2, 8.4)), curve.steps["γcy (%)"], f"Dcy {result.dcy:.1f} cm"),
        (Axis("β (–)", span=(-0.03, 1.05)), curve.steps["β"], message("For piles")),
    )
    for column, (axis, values, title) in enumerate(drawn):
        panel = chart.panel(axis, depth, 0, column, title)
        if values.size:
            panel.line(values, curve.soil.depths, "", style.MODEL)
    chart.panels[0].rule(x=1, dash="solid")
    return chart


class Mapped(NamedTuple):
    """A value `of` each boring, with the `bounds` of its classes and its `unit`."""

    of: Callable[[Liquefaction], float]
    bounds: tuple[float, ...]
    unit: str = ""


MAPPED = {
    "PL": Mapped(lambda each: each.pl, (0, 5, 15)),
    "Dcy": Mapped(lambda each: each.building.dcy, (0, 5, 10, 20, 40), " cm"),
    message("Settlement"): Mapped(lambda each: each.settlement, (0, 5, 10, 20, 40), " cm"),
}


def pl_map(results: Sequence[Liquefaction], name: str = "PL") -> Chart:
    """Borings that all have a position, coloured by one of MAPPED."""
    chart, places = Chart(height=520), {each: each.boring.position for each in results if each.boring.position}
    view, mapped = Map(chart, Region.around(list(places.values()), 2)), MAPPED[name]
    view.ground()
    bounds, last = mapped.bounds, len(mapped.bounds)
    for grade in range(last + 1):
        if alike := [each for each in places if np.searchsorted(bounds, mapped.of(each)) == grade]:
            span = (
                message("over {least:g}", least=bounds[-1])
                if grade == last
                else message("to {most:g}", most=bounds[grade])
                if grade
                else "0"
            )
            called = message("{name} {span}{unit}", name=name, span=span, unit=mapped.unit)
            colour = _GRADES[round(grade * (len(_GRADES) - 1) / last)]
            view.markers(
                [places[each] for each in alike], called, colour, "circle", 10, labels=list(map(_summed_up, alike))
            )
    return chart


def _summed_up(each: Liquefaction) -> str:
    building = f"Dcy {each.building.dcy:.0f} cm, β ≥ {each.building.least_beta:.2f}"
    return f"{each.boring.name}: PL {each.pl:.1f}, DE ≥ {least_de(each):.2f}, {building}"
