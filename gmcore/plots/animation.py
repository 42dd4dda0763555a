"""A chart with frames, and the controls to play them."""

from collections.abc import Sequence

from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.chart import Chart, Props


def animated(
    chart: Chart,
    moving: Sequence[Props],
    frames: Sequence[tuple[str, Sequence[Props]]],
    prefix: str,
    pace: int,
    first: int = 0,
) -> Chart:
    """Each frame is a label, and what changes in each of the `moving` traces. `pace` is in ms a frame.

    The figure opens on frame `first`.
    """
    indices = [next(k for k, trace in enumerate(chart.traces) if trace is each) for each in moving]
    for trace, changes in zip(moving, frames[first][1], strict=True):
        trace.update(changes)
    redraw = any(trace["type"] != "scatter" for trace in chart.traces)  # else Plotly wipes those that are not
    jump = {"mode": "immediate", "frame": {"duration": 0, "redraw": redraw}, "transition": {"duration": 0}}
    play = jump | {"frame": {"duration": pace, "redraw": redraw}, "fromcurrent": True}
    look = {"y": 1, "yanchor": "bottom", "bordercolor": style.FRAME}
    buttons = [
        {"label": message("▶ Play"), "method": "animate", "args": [None, play]},
        {"label": message("Pause"), "method": "animate", "args": [[None], jump]},
    ]
    # Plotly lights a hovered button in white, so the text's colour must show on both white and dark.
    menu = {"type": "buttons", "direction": "left", "showactive": False, "x": 0, "xanchor": "left", "pad": {"b": 58}}
    steps = [{"label": label, "method": "animate", "args": [[str(k)], jump]} for k, (label, _) in enumerate(frames)]
    slider = {"x": 0.3, "len": 0.7, "active": first % len(frames), "steps": steps, "ticklen": 0, "minorticklen": 0}
    slider["pad"] = {"b": 56}
    chart.layout |= {
        "updatemenus": [{**menu, **look, "buttons": buttons, "font": {"color": style.MODEL, "size": 14}}],
        "sliders": [
            {
                **slider,
                **look,
                "currentvalue": {"prefix": prefix, "offset": 0, "font": {"size": 13, "color": style.MODEL}},
                "font": {"size": 1, "color": style.CLEAR},
            }
        ],
    }
    chart.top = 44
    chart.frames = [
        {"name": str(k), "traces": indices, "data": [{"type": "scatter", **change} for change in changes]}
        for k, (_, changes) in enumerate(frames)
    ]
    return chart


def standalone(chart: Chart) -> bytes:
    """One HTML file that plays without a network."""
    return str(chart.figure().to_html(include_plotlyjs=True, auto_play=False, config={"displaylogo": False})).encode()
