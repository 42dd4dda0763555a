"""Figures of the Records page."""

from collections.abc import Sequence

from gmcore.geo import Region
from gmcore.language import message
from gmcore.plots import style
from gmcore.plots.axes import Axis, frequency_axis, time_axis
from gmcore.plots.basemap import Map
from gmcore.plots.chart import Chart
from gmcore.plots.motions import draw_evolutionary, draw_wave, strong_part
from gmcore.record import Record, epicentres
from gmcore.signal.evolutionary import EvolutionarySpectrum
from gmcore.signal.surface_waves import Separation


def station_map(records: Sequence[Record]) -> Chart | None:
    """Stations coloured by their largest PGA, and epicentres. None if no station has a position."""
    strongest = {r.station.point: r for r in sorted(records, key=lambda r: r.peak) if r.station and r.station.point}
    sources = epicentres(records)
    if not strongest:
        return None
    chart = Chart(height=560)
    view = Map(chart, Region.around([*strongest, *sources], 30, 1.75))
    view.ground()
    labels = [
        message("{label}: {peak} gal", label=record.label, peak=style.short(record.peak, 4))
        for record in strongest.values()
    ]
    marker = view.markers(list(strongest), message("Stations"), style.MODEL, "triangle-up", 15, labels=labels)["marker"]
    marker |= {"color": [record.peak for record in strongest.values()], "colorscale": style.SHAKING, "cmin": 0}
    marker |= {
        "colorbar": view.panel.colour_bar(message("Largest PGA (gal)")),
        "line": {"width": 1, "color": style.NEUTRAL},
    }
    if sources:
        view.markers(sources, message("Epicentre"), style.MODEL, "star", 18)
    return chart


def separation(record: Record, spectrum: EvolutionarySpectrum, parts: Separation) -> Chart:
    """The evolutionary spectrum with fd and td on it, open to a click, beside the two waves."""
    chart = Chart(2, 2, 460, (0.17, 34))
    span = strong_part(record)
    band = frequency_axis((spectrum.frequencies[0], spectrum.frequencies[-1]))
    field = chart.panel(time_axis(span), band, title=message("Click to set td and fd"), rows=2)
    draw_evolutionary(field, spectrum, relative=True)
    field.rule(x=parts.time, colour=style.RECORD, dash="dash")
    field.rule(y=parts.frequency, colour=style.RECORD, dash="dash")
    field.clickable()
    time = time_axis(span)
    for row, (title, wave) in enumerate(((message("Body wave"), parts.body), (message("Surface wave"), parts.surface))):
        panel = chart.panel(time, Axis(message("Acceleration (gal)")), row, 1, title)
        draw_wave(panel, wave.times, wave.acc, title, style.cycled(row), "gal")
    return chart
