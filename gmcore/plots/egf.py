"""Figures of the empirical Green's function: its fit, step by step, and its synthesis."""

from collections.abc import Mapping
from dataclasses import astuple, dataclass, replace

import numpy as np
from scipy import fft

from gmcore.egf import Fit, Setup, Source, slip_filter
from gmcore.egf.fitting import LABELS
from gmcore.egf.synthesis import operator
from gmcore.errors import Array
from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.axes import Axis, frequency_axis, time_axis
from gmcore.plots.chart import Chart, Panel
from gmcore.plots.motions import strong_part
from gmcore.record import Record
from gmcore.signal.filters import butterworth, padded_spectrum, resample, ringing
from gmcore.signal.fourier import konno_ohmachi_weights

_REACH = {"rise_time": 2.8, "kappa": 2.8, "vs": 1.4, "vr": 1.6}  # factors about the surface's centre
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


@dataclass(frozen=True, eq=False)
class Shown:
    """How waves are drawn: within the `band` at the `times`, and their smoothed amplitudes at the `centres`."""

    band: tuple[float, float]
    times: Array
    centres: Array

    @classmethod
    def around(cls, record: Record, band: tuple[float, float], window: tuple[float, float] | None) -> "Shown":
        (low, high), (begin, end) = band, window or strong_part(record)
        times = np.linspace(begin, min(end, record.duration), 1200, dtype=np.float32)
        return cls(band, times, np.geomspace(max(low, min(0.1, high / 10)), high, 110))

    @property
    def span(self) -> tuple[float, float]:
        return float(self.times[0]), float(self.times[-1])

    @property
    def frequency_span(self) -> tuple[float, float]:
        return float(self.centres[0]), float(self.centres[-1])

    def amplitude_axis(self, amplitude: Array) -> Axis:
        top = 4 * float(amplitude.max())
        return Axis(message("Amplitude (cm/s)"), True, (top / _DEPTH, top))

    def of(self, records: list[Record], summed: bool = False) -> tuple[Array, Array]:
        """The waves and the amplitudes of records with one time step; if `summed`, of each with all before it."""
        dt, size = records[0].dt, max(record.acc.size for record in records)
        padded = np.array([np.pad(record.acc, (0, size - record.acc.size)) for record in records], np.float32)
        lines, spectra, length = padded_spectrum(padded.cumsum(axis=0) if summed else padded, dt, ringing(*self.band))
        limited = fft.irfft(spectra * butterworth(lines, *self.band), length)
        waves = np.array([np.interp(self.times, np.arange(length) * dt, row) for row in limited], np.float32)
        return waves, (np.abs(spectra) @ konno_ohmachi_weights(lines, self.centres, 40).T * dt).astype(np.float32)


def source_label(source: Source) -> str:
    return "τ {:.2f} s,  κ {:.2f},  Vs {:.2f} km/s,  Vr {:.2f} km/s".format(*astuple(source))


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


def fit_figure(result: Fit, surface: Surface, pair: tuple[str, str], truth: Source | None = None) -> Chart:
    """The path over the misfit's surface, beside the wave and the spectrum at its start and at its end."""
    chart, observed = Chart(2, (1, 1.3), 520, (0.18, 84)), result.observed[0]
    shown = Shown.around(observed, result.band, result.window)
    path = np.array([[getattr(step.source, name) for name in pair] for step in result.steps])
    ground = _draw_surface(chart, surface, pair, path, truth)
    ground.points(
        path[:, 0], path[:, 1], message("Steps"), style.SKY, size=7, mode="lines+markers", line={"color": style.SKY}
    )
    ends = [resample(result.motion(0, result.steps[k]), observed.dt) for k in (0, -1)]
    waves, amplitudes = shown.of([observed, *ends])
    reach = 1.3 * np.abs(waves[0]).max()
    above = chart.panel(
        time_axis(shown.span), Axis(message("Acc. (gal)"), span=(-reach, reach)), 0, 1, message("Waveform")
    )
    below = chart.panel(
        frequency_axis(shown.frequency_span), shown.amplitude_axis(amplitudes[0]), 1, 1, message("Spectrum")
    )
    looks = (
        (message("Observed"), style.faded(style.RECORD, 0.6), 4, "solid"),
        (message("At the start"), style.NEUTRAL, 1, "dot"),
        (message("Fitted"), style.MODEL, 1.2, "solid"),
    )
    for wave, amplitude, look in zip(waves, amplitudes, looks, strict=True):
        above.line(shown.times, wave, *look)
        below.line(shown.centres, amplitude, *look)
    return chart


def ways_figure(results: Mapping[str, Fit]) -> Chart:
    chart = Chart(height=380)
    panel = chart.panel(Axis(message("Step (no.)")), Axis(misfit_title(next(iter(results.values()))), True, decades=6))
    for index, (name, result) in enumerate(results.items()):
        misfits = np.maximum([step.misfit for step in result.steps], 1e-4)
        line = panel.line(np.arange(misfits.size), misfits, name, style.cycled(index), dash=style.DASHES[index % 5])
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
