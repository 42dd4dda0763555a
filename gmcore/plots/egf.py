"""Figures of the empirical Green's function: its fit, step by step, and its synthesis."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy import fft

from gmcore.egf import Fit, Setup, Source, slip_filter
from gmcore.egf.fitting import LABELS, Step
from gmcore.egf.synthesis import operator
from gmcore.egf.unknowns import SYMBOLS
from gmcore.errors import Array
from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.animation import animated
from gmcore.plots.axes import Axis, frequency_axis, time_axis
from gmcore.plots.chart import Chart, Panel, Props
from gmcore.plots.motions import strong_part
from gmcore.record import Record
from gmcore.signal.filters import butterworth, padded_spectrum, resample, ringing
from gmcore.signal.fourier import konno_ohmachi_weights

_REACH = {"rise_time": 2.8, "kappa": 2.8, "vs": 1.4, "vr": 1.6}  # factors about the surface's centre
_MAX_FRAMES = 40
_DEPTH = 20_000  # of the spectrum's axis, which so has a tick only at each decade
Surface = tuple[Array, Array, Array]


def misfit_name(result: Fit) -> str:
    return message("Rms error / rms") if result.measure == "waveform" else message("Rms ln amplitude ratio")


def misfit_title(result: Fit) -> str:
    return message("{misfit_name} (–)", misfit_name=misfit_name(result))


def misfit_surface(result: Fit, centre: Source, pair: tuple[str, str]) -> Surface:
    """The misfit over two parameters, the other two being held at `centre`."""
    x, y = (getattr(centre, name) * np.geomspace(1 / _REACH[name], _REACH[name], 23) for name in pair)
    z = [[result.misfit_at(replace(centre, **{pair[0]: a, pair[1]: b})) for a in x] for b in y]
    return x, y, np.array(z)


def telling_pair(result: Fit, truth: Source | None) -> tuple[str, str]:
    """The two parameters that end farthest from the truth, or else those that the fit has moved most."""

    def apart(source: Source) -> dict[str, float]:
        return {name: abs(np.log(getattr(result.source, name) / getattr(source, name))) for name in LABELS}

    gaps = apart(truth or result.source)
    if max(gaps.values()) < 0.05:
        gaps = apart(result.steps[0].source)
    first, second = (name for name in LABELS if name in sorted(gaps, key=gaps.__getitem__)[-2:])
    return first, second


def shown_steps(result: Fit) -> list[int]:
    """The steps that are frames of the animation."""
    return sorted(set(np.linspace(0, len(result.steps) - 1, _MAX_FRAMES).round().astype(int).tolist()))


def _in_band(records: list[Record], band: tuple[float, float], times: Array, centres: Array) -> tuple[Array, Array]:
    """Of records with one time step: the waves within the band at `times`, and the smoothed amplitudes at `centres`."""
    dt, size = records[0].dt, max(record.acc.size for record in records)
    padded = np.array([np.pad(record.acc, (0, size - record.acc.size)) for record in records])
    lines, spectra, length = padded_spectrum(padded, dt, ringing(*band))
    limited = fft.irfft(spectra * butterworth(lines, *band), length)
    waves = np.array([np.interp(times, np.arange(length) * dt, row) for row in limited], np.float32)
    return waves, np.abs(spectra) @ konno_ohmachi_weights(lines, centres, 40).T * dt


def _step_label(number: int, step: Step) -> str:
    return f"{number}:  " + ",  ".join(f"{symbol} {getattr(step.source, name):.2f}" for name, symbol in SYMBOLS.items())


def _draw_surface(chart: Chart, surface: Surface, pair: tuple[str, str], path: Array, truth: Source | None) -> Panel:
    x, y, z = surface
    across, up = (
        Axis(LABELS[name], True, (min(ends[0], 0.9 * visited.min()), max(ends[-1], 1.1 * visited.max())))
        for name, ends, visited in zip(pair, (x, y), path.T, strict=True)
    )
    ground = chart.panel(across, up, 0, 0, message("Path over the misfit"), rows=2)
    ground.field(x, y, z, message("Misfit (–)"), "contour", line={"width": 0}, ncontours=16)
    if truth:
        ground.points(getattr(truth, pair[0]), getattr(truth, pair[1]), message("Truth"), style.RECORD, "star", 15)
    return ground


def fit_animation(result: Fit, surface: Surface, pair: tuple[str, str], truth: Source | None = None) -> Chart:
    """The path over the misfit's surface, beside the synthetic wave and spectrum as they close on the observed ones."""
    chart, observed = Chart(2, (1, 1.1), 500, (0.22, 104)), result.observed[0]
    (low, high), (begin, end) = result.band, result.window or strong_part(observed)
    span = begin, min(end, observed.duration)
    centres = np.geomspace(max(low, min(0.1, high / 10)), high, 110)
    times = np.linspace(*span, 1200, dtype=np.float32)
    path = np.array([[getattr(step.source, name) for name in pair] for step in result.steps])
    ground = _draw_surface(chart, surface, pair, path, truth)

    shown = shown_steps(result)
    records = [observed, *(resample(result.motion(0, result.steps[k]), observed.dt) for k in shown)]
    (wave, amplitude), *syntheses = zip(*_in_band(records, result.band, times, centres), strict=True)
    reach, top = 1.5 * np.abs(wave).max(), 4 * amplitude.max()
    waves = chart.panel(time_axis(span), Axis(message("Acc. (gal)"), span=(-reach, reach)), 0, 1, message("Waveform"))
    waves.line(times, wave, message("Observed"), style.RECORD, 1.3)
    amplitudes = Axis(message("Amplitude (cm/s)"), True, (top / _DEPTH, top))
    spectra = chart.panel(frequency_axis((centres[0], high)), amplitudes, 1, 1, message("Spectrum"))
    spectra.line(centres, amplitude, message("Observed"), style.RECORD)

    frames: list[tuple[str, list[Props]]] = []
    for k, (wave, amplitude) in zip(shown, syntheses, strict=True):
        so_far, band = (
            {"x": path[: k + 1, 0], "y": path[: k + 1, 1]},
            {"x": [result.steps[k].top] * 2, "y": [top / _DEPTH, top]},
        )
        frames.append((_step_label(k, result.steps[k]), [{"y": wave}, {"y": amplitude}, so_far, band]))
    moving = [
        waves.line(times, wave, message("Synthetic"), style.MODEL, 1.3),
        spectra.line(centres, amplitude, message("Synthetic"), style.MODEL),
        ground.points(path[:, 0], path[:, 1], "", style.SKY, size=7, mode="lines+markers", line={"color": style.SKY}),
        spectra.line([], [], message("Top of the band in use"), style.NEUTRAL, 1.5, "dot"),
    ]
    return animated(chart, moving, frames, message("Step "), 600, -1)


def ways_figure(results: Mapping[str, Fit]) -> Chart:
    chart = Chart(height=380)
    panel = chart.panel(Axis(message("Step (no.)")), Axis(misfit_title(next(iter(results.values()))), True, decades=6))
    for index, (name, result) in enumerate(results.items()):
        misfits = np.maximum([step.misfit for step in result.steps], 1e-4)
        line = panel.line(np.arange(misfits.size), misfits, name, style.cycled(index), dash=style.DASHES[index])
        line["mode"] = "lines+markers"
    return chart


def synthesis_figure(setup: Setup, source: Source) -> Chart:
    """The cells' delays, the filter T(ω), and the ratio of the large earthquake's spectrum to the small one's."""
    chart, fault = Chart(2, 2, 600, (0.1, 90)), setup.fault
    along, down = (np.unique(values) for values in fault.centres(setup.cells))
    across, deep = (
        Axis(message("Along strike (km)"), span=(0, fault.length)),
        Axis(message("Down dip (km)"), span=(fault.width, 0)),
    )
    cells = chart.panel(
        across, deep, 0, 1, message("{cells} × {down} cells", cells=setup.cells[0], down=setup.cells[1])
    )
    delays = setup.delays(source)
    cells.field(along, down, delays.reshape(down.size, -1), message("Delay at the site (s)"), xgap=1, ygap=1)
    cells.points(*fault.start, message("Start"), style.RECORD, "star", 16)
    pulses = chart.panel(
        Axis(message("Delay at the site (s)")),
        Axis(message("Weight C·R0/R (–)"), from_zero=True),
        0,
        0,
        message("Each cell adds the small record once"),
    )
    stems = np.column_stack([np.zeros(delays.size), setup.terms[0], np.full(delays.size, np.nan)])
    pulses.line(np.repeat(delays, 3), stems.ravel(), "", style.MODEL, 1.5)
    f, band = 0.005 * np.arange(1, 2001), frequency_axis((0.01, 10))
    slip = chart.panel(
        band,
        Axis("|T| (–)", True),
        1,
        0,
        message("The filter T: from N = {n} to κ = {kappa:.3g}", n=setup.n, kappa=source.kappa),
    )
    slip.line(f, np.abs(slip_filter(f, setup.n, source)), "", style.MODEL)
    for level in (setup.n, source.kappa):
        slip.level(level)
    ratio = chart.panel(band, Axis(message("Large / small (–)"), True, decades=3), 1, 1, message("The spectral ratio"))
    ratio.line(f, np.abs(operator(setup, source, 0.005, 2001)[0, 1:]), "", style.MODEL, 1)
    level = setup.n * setup.terms[0].sum()
    ratio.line(f[[0, -1]], [level, level], message("Moment ratio × distance ratio"), style.LAW, dash="dash")
    return chart
