"""A chart with frames, and the controls to play them."""

from collections.abc import Sequence
from typing import NamedTuple

from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.chart import Chart, Props


class Frame(NamedTuple):
    """What `changes` in each of the moving traces. In play, a frame stays for so many `beats`."""

    label: str
    changes: Sequence[Props]
    beats: int = 1


def animated(chart: Chart, moving: Sequence[Props], frames: Sequence[Frame], pace: int, first: int = 0) -> Chart:
    """`pace` is in ms a beat. The figure opens on frame `first`."""
    indices = [next(k for k, trace in enumerate(chart.traces) if trace is each) for each in moving]
    for trace, changes in zip(moving, frames[first].changes, strict=True):
        trace.update(changes)
    redraw = any(trace["type"] != "scatter" for trace in chart.traces)  # else Plotly wipes those that are not
    jump = {"mode": "immediate", "frame": {"duration": 0, "redraw": redraw}, "transition": {"duration": 0}}
    play = jump | {"frame": {"duration": pace, "redraw": redraw}, "fromcurrent": True}
    over_the_legend = 0 if "legend" in chart.layout else 26  # pixels, unless the chart has placed that elsewhere
    look = {"y": 1, "yanchor": "bottom", "bordercolor": style.FRAME}
    buttons = [
        {"label": message("▶ Play"), "method": "animate", "args": [None, play]},
        {"label": message("Pause"), "method": "animate", "args": [[None], jump]},
    ]
    # Plotly lights a hovered button in white, so the text's colour must show on both white and dark.
    menu = {
        "type": "buttons",
        "direction": "left",
        "showactive": False,
        "x": 0,
        "xanchor": "left",
        "pad": {"b": 30 + over_the_legend},
    }
    steps = [{"label": frame.label, "method": "animate", "args": [[str(k)], jump]} for k, frame in enumerate(frames)]
    slider = {"x": 0.22, "len": 0.78, "active": first % len(frames), "steps": steps, "ticklen": 0, "minorticklen": 0}
    slider |= {
        "currentvalue": {"offset": 0, "font": {"size": 14, "color": style.MODEL}},
        "pad": {"b": 20 + over_the_legend},
    }
    chart.layout |= {
        "updatemenus": [{**menu, **look, "buttons": buttons, "font": {"color": style.MODEL, "size": 14}}],
        "sliders": [{**slider, **look, "font": {"size": 1, "color": style.CLEAR}}],
    }
    chart.top, chart.frames = 8 + over_the_legend, []
    for k, frame in enumerate(frames):
        data = [{"type": "scatter", **change} for change in frame.changes]
        chart.frames.append({"name": str(k), "traces": indices, "data": data})
        # Plotly has one pace for all frames, so a longer one is followed by frames in which nothing changes.
        chart.frames += [{"name": f"{k}.{beat}"} for beat in range(1, frame.beats if k + 1 < len(frames) else 1)]
    return chart
