"""Figures of motions against time."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from textwrap import shorten

import numpy as np

from gmcore.errors import Array
from gmcore.language import join, message, translate
from gmcore.plots import style
from gmcore.plots.axes import Axis, frequency_axis, time_axis
from gmcore.plots.chart import Chart, Panel
from gmcore.record import Record
from gmcore.signal.evolutionary import EvolutionarySpectrum
from gmcore.signal.filters import LOW_CUT, integrate
from gmcore.signal.scalars import energy_window, husid

MOTIONS = {message("Acceleration"): "gal", message("Velocity"): "cm/s", message("Displacement"): "cm"}
_MOST_COLUMNS = 3


def strong_part(record: Record, at_least: float = 0.0) -> tuple[float, float]:
    """The stretch of time to open a figure on: the shaking, without a long quiet before and after it."""
    begin, end = energy_window(record, 0.0005, 0.995)
    begin = max(0.0, begin - 0.05 * (end - begin) - 2)
    return begin, min(record.duration, max(end + 0.1 * (end - begin), begin + at_least))


def strong_parts(records: Sequence[Record]) -> tuple[float, float]:
    """The stretch that takes in the shaking of them all."""
    begins, ends = zip(*map(strong_part, records), strict=True)
    return min(begins), max(ends)


def distinct_labels(records: Sequence[Record]) -> list[str]:
    """Their labels. Where two share one, what was last done to each tells them apart, or else a number."""
    labels, counts = [], Counter(record.label for record in records)
    for record in records:
        steps = {each.history[-1:] for each in records if each.label == record.label}
        is_told = counts[record.label] > 1 and len(steps) > 1 and record.history
        labels.append(
            join(", ", [record.label, shorten(translate(record.history[-1]), 48)]) if is_told else record.label
        )
    return numbered(labels)


def numbered(labels: Sequence[str]) -> list[str]:
    """The labels, with a number after those that are not unique."""
    counts = Counter(labels)
    return [join(" ", [label, f"({k})"]) if counts[label] > 1 else label for k, label in enumerate(labels, 1)]


def draw_wave(
    panel: Panel, times: Array, values: Array, name: str, colour: str, unit: str, legend: bool = False
) -> None:
    """A waveform, with its peak written in the corner."""
    panel.line(times, values, name, colour, 1, legend=legend)
    panel.corner(message("peak {most} {unit}", most=style.short(np.abs(values).max(), 4), unit=unit))


def waveform_chart(
    *records: Record,
    titles: Sequence[str] = (),
    colours: Sequence[str] = style.CYCLE,
    low_cut: float | None = LOW_CUT,
    whole: bool = False,
) -> Chart:
    """Acceleration, velocity and displacement on one time axis: a column for each of a few records, else a row each."""
    is_few = len(records) <= _MOST_COLUMNS
    chart = (
        Chart(3, len(records), 500, (0.025, 14))
        if is_few
        else Chart(len(records), 3, 120 + 95 * len(records), (0.08, 26))
    )
    scales = [Axis(message("{motion}<br>({unit})", motion=motion, unit=unit)) for motion, unit in MOTIONS.items()]
    time = time_axis((0, max(record.duration for record in records)) if whole else strong_parts(records))
    names = [*titles[: len(records)], *distinct_labels(records)[len(titles) :]]
    for index, (record, title) in enumerate(zip(records, names, strict=True)):
        motions = zip((record.acc, *integrate(record, low_cut)), MOTIONS.values(), strict=True)
        for k, (values, unit) in enumerate(motions):
            panel = chart.panel(time, scales[k], *((k, index) if is_few else (index, k)), "" if k else title)
            draw_wave(panel, record.times, values, title, colours[index % len(colours)], unit)
    return chart


def husid_chart(*records: Record, labels: Sequence[str] = ()) -> Chart:
    chart = Chart()
    panel = chart.panel(time_axis(), Axis(message("Share of ∫a² dt (%)"), span=(-2, 102)))
    for index, (record, label) in enumerate(zip(records, labels or distinct_labels(records), strict=True)):
        begin, end = energy_window(record)
        name = message("{label}: {end:.1f} s", label=label, end=end - begin)
        panel.line(record.times, 100 * husid(record), name, style.cycled(index), dash=style.DASHES[index % 5])
        panel.points([begin, end], [5, 95], name, style.cycled(index))
    panel.rule(y=5)
    panel.rule(y=95)
    return chart


def draw_evolutionary(panel: Panel, spectrum: EvolutionarySpectrum, relative: bool = False) -> None:
    """√G over the panel's stretch of time; if `relative`, each frequency as a share of its own peak."""
    begin, end = panel.x.span or (0, spectrum.times[-1])
    columns = np.flatnonzero((spectrum.times >= begin - 1) & (spectrum.times <= end + 1))
    columns = columns[:: 1 + columns.size // round(400 * panel.share)]
    lines = spectrum.frequencies
    rows = np.unique(np.searchsorted(lines, np.geomspace(lines[0], lines[-1], 80) * 0.999))
    root = np.sqrt(spectrum.power[rows])
    if relative:
        root = root / np.maximum(root.max(axis=1, keepdims=True), 1e-30)
    title = message("√G / its peak (–)") if relative else "√G (gal/√(rad/s))"
    panel.field(spectrum.times[columns], lines[rows], root[:, columns], title, zmin=0)


def evolutionary_chart(
    spectra: Sequence[tuple[str, EvolutionarySpectrum, tuple[float, float]]], relative: bool = False
) -> Chart:
    """A panel for each (title, spectrum, stretch of time)."""
    chart = Chart(1, len(spectra), 440, (0.17, 0))
    for column, (title, spectrum, span) in enumerate(spectra):
        band = frequency_axis((spectrum.frequencies[0], spectrum.frequencies[-1]))
        draw_evolutionary(chart.panel(time_axis(span), band, 0, column, title), spectrum, relative)
    return chart


def build_up(edges: Sequence[float], shown: int, *motions: tuple[str, Sequence[Record]], height: int = 620) -> Chart:
    """Each (title, bands) with its first `shown` bands lit, over their sum and the whole wave."""
    limits = list(pairwise(edges))
    chart = Chart((*[1.0] * len(limits), 2.4), len(motions), height, (0.08, 12))
    for column, (title, bands) in enumerate(motions):
        whole = bands[0].derive(np.sum([band.acc for band in bands], axis=0), message("Sum"))
        time, colour = time_axis(strong_part(whole)), style.cycled(column)
        reach = 1.2 * max(band.peak for band in bands) or 1
        for row, (band, (low, high)) in enumerate(zip(bands, limits, strict=True)):
            scale = Axis("(gal)", span=(-reach, reach), props={"nticks": 4})
            panel = chart.panel(time, scale, row, column, "" if row else title)
            name = message("{low:g} to {high:g} Hz", low=low, high=high)
            panel.line(band.times, band.acc, name, colour if row < shown else style.FRAME, 1, legend=False)
            panel.corner(name)
        panel = chart.panel(time, Axis(message("Sum (gal)")), len(limits), column)
        panel.line(whole.times, whole.acc, message("All bands"), style.faded(style.NEUTRAL, 0.35), 1, legend=False)
        draw_wave(
            panel,
            whole.times,
            np.sum([band.acc for band in bands[:shown]], axis=0),
            message("Sum so far"),
            colour,
            "gal",
        )
    return chart


def trial_chart(records: Sequence[Record], has_unit: bool, has_step: bool, height: int) -> Chart:
    """The first few records of a file that is being imported, whose unit and step may not be known yet."""
    chart = Chart(height=height)
    across, up = (
        message("Time (s)") if has_step else message("Sample"),
        message("Acceleration (gal)") if has_unit else message("Value in the file"),
    )
    panel = chart.panel(Axis(across), Axis(up))
    for index, record in enumerate(records[:12]):
        places = record.times if has_step else np.arange(1.0, record.acc.size + 1)
        panel.line(places, record.acc, record.component or "", style.cycled(index), 1.2)
    return chart
