"""A chart rearranged for a narrow screen: its panels in one column, under a legend with a line for each entry."""

from itertools import pairwise

from gmcore.plots.chart import Chart, Props

_TALLEST, _SHORTEST, _LINE = 260, 70, 20  # pixels
_CLOSE, _APART = 14, 84


def stacked(chart: Chart) -> Props:
    """What changes in the layout. Of a dictionary, only the changed entries are given."""
    if not chart.panels:
        return {}
    panels = sorted(chart.panels, key=lambda panel: (panel.domain[0][0], -panel.domain[1][0]))
    room = chart.layout["height"] - 60 - chart.bottom
    heights = [min(max(room * (p.domain[1][1] - p.domain[1][0]), _SHORTEST), _TALLEST) for p in panels]
    joined = [upper.x is lower.x and not lower.title for upper, lower in pairwise(panels)] + [False]
    gaps = [_CLOSE if close else _APART for close in joined[:-1]] + [0]
    whole, top = sum(heights) + sum(gaps), 54 + _LINE * len(chart.named)
    changes: Props = {
        "height": round(top + whole + chart.bottom),
        "dragmode": False,  # so that a finger on the figure scrolls the page
        "margin": {"l": 62, "r": 72 if any(panel.has_bar for panel in panels) else 8, "t": top},
        "legend": {
            "orientation": "v",
            "x": 0,
            "xanchor": "left",
            "y": 1 + 24 / whole,
            "tracegroupgap": 0,
            "maxheight": top,
        },
    }
    if chart.frames:  # the buttons stand over the slider, and both over the legend
        changes["sliders"] = [chart.layout["sliders"][0] | {"x": 0, "len": 1, "pad": {"b": top - 24}}]
        changes["updatemenus"] = [chart.layout["updatemenus"][0] | {"pad": {"b": top + 36}}]
        changes["margin"]["t"] += 80
        changes["height"] += 80
    below = whole
    for panel, height, gap, close in zip(panels, heights, gaps, joined, strict=True):
        domains = [0, 1], [max(below - height, 0) / whole, below / whole]
        for name, axis, domain, labelled in zip("xy", (panel.x, panel.y), domains, (not close, True), strict=True):
            title = axis.heading if labelled else {"text": ""}
            changes[f"{name}axis{panel.suffix}"] = {
                "domain": domain,
                "showticklabels": labelled and axis.props.get("showticklabels", True),
                "title": title,
            }
        below -= height + gap
    return changes
