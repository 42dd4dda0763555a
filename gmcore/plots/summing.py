"""The empirical Green's function as it happens: the cells add up, and then the fit closes on the observation."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import fft

from gmcore.egf import Fit, Setup, Source, slip_filter
from gmcore.egf.fitting import Step
from gmcore.egf.synthesis import synthesize_component
from gmcore.errors import Array
from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.animation import Frame, animated
from gmcore.plots.axes import Axis, frequency_axis, time_axis
from gmcore.plots.chart import MAIN_HEIGHT, Chart, Panel, Props
from gmcore.plots.egf import Shown, source_label
from gmcore.plots.motions import strong_part
from gmcore.record import Record
from gmcore.signal.filters import resample

_SUM_FRAMES, _FIT_FRAMES = 25, 30  # at most
_PACE, _BEATS_A_STEP = 350, 4  # ms


@dataclass(frozen=True)
class _Stage:
    """The panels, and the traces that move on them."""

    chart: Chart
    large: Panel
    moving: list[Props]


def _draw_fault(chart: Chart, setup: Setup) -> list[Props]:
    fault = setup.fault
    across = Axis(message("Along strike (km)"), span=(0, fault.length), props={"showgrid": False})
    deep = Axis(message("Down dip (km)"), span=(fault.width, 0), props={"showgrid": False})
    title = message("{cells} × {down} cells", cells=setup.cells[0], down=setup.cells[1])
    panel, size = chart.panel(across, deep, 0, 0, title), min(14, max(3, 110 / max(setup.cells)))
    panel.points(*fault.centres(setup.cells), "", style.faded(style.NEUTRAL, 0.3), "square", size)
    moving = [
        panel.points([], [], message("Sum so far"), style.MODEL, "square", size, legend=False),
        panel.points([], [], message("Just added"), style.LAW, "square", size, legend=False),
        panel.line([], [], message("Rupture front"), style.OTHER, 2.5),
    ]
    panel.points(*fault.start, message("Start"), style.OTHER, "star", 15, legend=False)
    return moving


def _stage(setup: Setup, small: Record, shown: Shown, observed: Record | None, whole: Record) -> _Stage:
    chart = Chart((1, 1.5), 3, MAIN_HEIGHT + 40, (0.08, 84))
    moving = _draw_fault(chart, setup)
    acceleration = message("Acc. (gal)")
    panel = chart.panel(time_axis(strong_part(small)), Axis(acceleration), 0, 1, message("The small earthquake"))
    panel.line(small.times, small.acc, message("Small earthquake"), style.LAW, 1, legend=False)
    (wave,), (amplitude,) = shown.of([observed or whole])
    spectra = chart.panel(
        frequency_axis(shown.frequency_span), shown.amplitude_axis(amplitude), 0, 2, message("Spectrum")
    )
    reach = 1.3 * float(np.abs(wave).max()) or 1
    title = message("The large earthquake")
    large = chart.panel(time_axis(shown.span), Axis(acceleration, span=(-reach, reach)), 1, 0, title, columns=3)
    chart.layout["legend"] = {
        "orientation": "h",
        "x": 1,
        "xanchor": "right",
        "y": large.domain[1][1],
        "yanchor": "bottom",
    }
    if observed:  # broad and pale, so that it still shows under a perfect fit
        large.line(shown.times, wave, message("Observed"), style.faded(style.RECORD, 0.6), 4)
        spectra.line(shown.centres, amplitude, message("Observed"), style.faded(style.RECORD, 0.6), 5)
    (wave,), (amplitude,) = shown.of([whole])
    moving.append(large.line(shown.times, wave, message("Sum so far"), style.MODEL, 1.2))
    large.mark()
    moving.append(large.line(shown.times, 0 * wave, message("Just added"), style.LAW, 1.2))
    large.drawn.pop()
    moving.append(spectra.line(shown.centres, amplitude, message("Sum so far"), style.MODEL, 1.5))
    return _Stage(chart, large, moving)


def _parts(setup: Setup, small: Record, at: Step, groups: list[Array], length: float) -> list[Record]:
    """What each group of cells adds. A cell's delay is rounded to a quarter of a sample, which no screen shows."""
    delays = setup.delays(at.source) + at.shifts[0]
    size = fft.next_fast_len(int((length + np.abs(delays).max()) / small.dt), real=True)
    pulses = np.zeros((len(groups), 4 * size), np.float32)
    for row, cells in zip(pulses, groups, strict=True):
        np.add.at(row, np.rint(4 * delays[cells] / small.dt).astype(int) % row.size, setup.terms.weights[cells])
    one = at.scale * fft.rfft(small.acc, size) * slip_filter(fft.rfftfreq(size, small.dt), setup.n, at.source)
    return [Record(acc, small.dt) for acc in fft.irfft(one * fft.rfft(pulses)[:, : one.size], size)]


def _sum_frames(setup: Setup, small: Record, at: Step, shown: Shown, length: float) -> list[Frame]:
    reached, (along, down) = setup.terms.from_start, setup.fault.centres(setup.cells)
    order = np.argsort(reached, kind="stable")
    groups = np.array_split(order, min(order.size, _SUM_FRAMES))
    parts = _parts(setup, small, at, groups, length)
    waves, amplitudes = shown.of(parts, summed=True)
    turn, frames, count = np.linspace(0, 2 * np.pi, 60), [], 0
    for cells, wave, before, amplitude in zip(groups, waves, [0 * waves[0], *waves], amplitudes, strict=False):
        count, radius = count + cells.size, reached[cells].max()
        front = np.array(setup.fault.start)[:, None] + radius * np.array([np.cos(turn), np.sin(turn)])
        places = [(along[order[:count]], down[order[:count]]), (along[cells], down[cells]), front.astype(np.float32)]
        label = message(
            "The sum: {count} of {total} cells, {time:.1f} s.  {values}",
            count=count,
            total=order.size,
            time=radius / at.source.vr,
            values=source_label(at.source),
        )
        changes = [{"x": x, "y": y} for x, y in places] + [{"y": wave}, {"y": wave - before}, {"y": amplitude}]
        frames.append(Frame(label, changes))
    return frames


def _whole_frame(setup: Setup, label: str, wave: Array, amplitude: Array) -> Frame:
    along, down = setup.fault.centres(setup.cells)
    nothing: Props = {"x": [None], "y": [None]}
    changes = [{"x": along, "y": down}, nothing, nothing, {"y": wave}, {"y": [None]}, {"y": amplitude}]
    return Frame(label, changes, _BEATS_A_STEP)


def sum_and_fit(result: Fit) -> Chart:
    """The sum with the starting values, and then every step of the fit. It opens on the first cell."""
    channel, first = result._channels[0], result.steps[0]
    setup, small, observed = channel.setup, channel.small, channel.observed
    shown = Shown.around(observed, result.band, result.window)
    stage = _stage(setup, small, shown, observed, result.motion())
    numbers = sorted(set(np.linspace(0, len(result.steps) - 1, _FIT_FRAMES).round().astype(int).tolist()))
    motions = [result.motion(0, result.steps[k]) for k in numbers]
    frames = _sum_frames(
        setup, small, replace(first, shifts=first.shifts[channel.station :]), shown, motions[0].duration
    )
    fitted = shown.of([resample(motion, observed.dt) for motion in motions])
    for k, wave, amplitude in zip(numbers, *fitted, strict=True):
        step = result.steps[k]
        label = message(
            "The fit: step {k}, misfit {misfit:.2f}.  {values}",
            k=k,
            misfit=step.misfit,
            values=source_label(step.source),
        )
        frames.append(_whole_frame(setup, label, wave, amplitude))
    return animated(stage.chart, stage.moving, frames, _PACE)


def sum_alone(setup: Setup, source: Source, observed: Record | None = None) -> Chart:
    """The sum for given values. It opens on the whole."""
    small = setup.records[0]
    whole = synthesize_component(setup, small, source)
    shown = Shown.around(observed or whole, (0.0, min(10.0, 0.4 / small.dt)), None)
    stage = _stage(setup, small, shown, observed, whole)
    frames = _sum_frames(setup, small, Step(source, 1.0, (0.0,), 0.0, 0.0), shown, whole.duration)
    (wave,), (amplitude,) = shown.of([whole])
    frames.append(
        _whole_frame(setup, message("The whole sum.  {values}", values=source_label(source)), wave, amplitude)
    )
    return animated(stage.chart, stage.moving, frames, _PACE, -1)
