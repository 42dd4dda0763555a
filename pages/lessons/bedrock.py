"""Lessons on the bedrock: attenuation laws, maps, and simulated motions."""

import numpy as np

import gmcore as gm
from gmcore.attenuation import Earthquake, Zoning, predict
from gmcore.examples.maps import CASES
from gmcore.examples.records import catalogue
from gmcore.language import message
from gmcore.plots import motions, style
from gmcore.plots.axes import Axis, frequency_axis, period_axis, time_axis
from gmcore.plots.chart import Chart
from gmcore.plots.maps import shaking_chart
from pages.lessons.steps import HEIGHT, Lesson, Step

_MAGNITUDES = (5.5, 6.0, 6.5, 7.0, 7.5, 8.0)
_EDGES = (0.1, 0.5, 1, 2, 4, 10.5)


def papers_laws(magnitude: float) -> Chart:
    chart, distances = Chart(height=HEIGHT), np.geomspace(3, 300, 120)
    panel = chart.panel(Axis(message("Epicentral distance (km)"), True, (3, 300)), Axis("PGA (gal)", True, (5, 1000)))
    panel.line(distances, gm.attenuation.pga(magnitude, distances, "soil"), message("Soil"), style.RECORD, 3)
    panel.line(distances, gm.attenuation.pga(magnitude, distances), message("Bedrock"), style.MODEL, 3, "dash")
    return chart


def todays_law(vs30: float) -> Chart:
    chart, periods = Chart(height=HEIGHT), np.geomspace(0.05, 10, 40)
    panel = chart.panel(
        period_axis(), Axis(message("Acceleration (gal)"), True, (2, 3000)), title=message("Mw 7, 30 km from the fault")
    )
    on_rock, here = ([predict(Earthquake(7), 30, speed, period) for period in periods] for speed in (800, vs30))
    panel.band(periods, [each.at(-1) for each in here], [each.at(1) for each in here], "16–84%", style.MODEL)
    panel.line(periods, [each.median for each in here], message("Median"), style.MODEL, 3)
    panel.line(periods, [each.median for each in on_rock], message("Median at Vs30 800"), style.NEUTRAL, dash="dash")
    return chart


def _sendai(ground: str, with_borings: bool, region: gm.Region) -> Chart:
    case, chart = CASES["sendai"], Chart(height=HEIGHT)
    zoning = Zoning(case.sources, "PGV", ground, borings=case.borings if with_borings else ())
    shaking_chart(zoning.map(region, 70), chart)
    return chart


def ground_of_a_map(ground: str) -> Chart:
    return _sendai(ground.lower(), False, gm.Region(37.6, 38.9, 139.9, 142.5))


def borings_of_a_map(borings: str) -> Chart:
    return _sendai("soil", borings == "With borings", gm.Region(38.14, 38.38, 140.66, 141.1))


def bands(top: float) -> Chart:
    parts = gm.emp.point_source(6, 80).bands(_EDGES, 0, 0)
    return motions.build_up(_EDGES, _EDGES.index(top), (message("EMP-IB M 6 at 80 km"), parts), height=HEIGHT)


def size(magnitude: float) -> Chart:
    chart, spectrum, time = Chart(2, 1, HEIGHT, (0, 20)), gm.emp.point_source(magnitude, 100), time_axis((0, 60))
    (motion,) = spectrum.simulate()
    wave = chart.panel(time, Axis(message("Acceleration (gal)"), span=(-330, 330)))
    motions.draw_wave(wave, motion.times, motion.acc, message("Simulated"), style.MODEL, "gal")
    field = chart.panel(time, frequency_axis((0.13, 10)), 1)
    motions.draw_evolutionary(field, spectrum.evolutionary, relative=True)
    return chart


def one_pulse(frequency: float) -> Chart:
    chart, record = Chart(height=HEIGHT), max(catalogue(), key=lambda each: each.duration)
    measured, fitted = gm.signal.evolutionary_spectrum(record), gm.emp.fit_record(record).evolutionary
    span = motions.strong_part(record)
    panel = chart.panel(time_axis(span), Axis("√G (gal/√(rad/s))", span=(0, 1.05 * np.sqrt(measured.power.max()))))
    for name, spectrum, colour in (
        (message("Record"), measured, style.RECORD),
        (message("Fitted pulse"), fitted, style.MODEL),
    ):
        line = np.abs(spectrum.frequencies - frequency).argmin()
        panel.line(spectrum.times, np.sqrt(spectrum.power[line]), name, colour)
    return chart


def slopes(count: float) -> Chart:
    chart, found = Chart(1, 2, HEIGHT), gm.emp.regress(catalogue()[: int(count)])
    truth = gm.emp.PAPER.at(found.frequencies)
    for column, (term, title, span) in enumerate(
        (("b1", message("Growth with magnitude"), (0, 0.8)), ("b2", message("Fall with distance"), (0, 2.6)))
    ):
        panel = chart.panel(frequency_axis((0.12, 11)), Axis(f"{term.upper()} (–)", span=span), 0, column, title)
        panel.points(found.frequencies, found.raw[term], message("Regressed"), size=6)
        panel.line(found.frequencies, truth[term], message("Built into the records"), style.LAW, dash="dash")
    return chart


LESSONS = (
    Lesson(
        "attenuation",
        message("Shaking against distance"),
        message("Attenuation"),
        (
            Step(
                message(
                    "These are the 1984 paper's laws. Raise the magnitude, and watch the flat part near the epicentre."
                ),
                message("Magnitude M"),
                _MAGNITUDES,
                papers_laws,
                message("Near the source, what happens on soil as the earthquake grows?"),
                message(
                    "Its peak stops at about 330 gal, and only the flat part widens, while the bedrock's goes on "
                    "rising. The paper puts this down to soil that yields. Later records have gone far above that "
                    "limit."
                ),
            ),
            Step(
                message("This is today's law, with the scatter of real records. Soften the ground by lowering Vs30."),
                "Vs30 (m/s)",
                (800, 600, 400, 300, 200, 150),
                todays_law,
                message("Which periods gain most on soft ground, and how does that compare with the scatter?"),
                message(
                    "Periods around 0.5 s gain most, about four times. The band spans a factor of six on any ground, "
                    "so a median alone says little about one earthquake."
                ),
            ),
        ),
    ),
    Lesson(
        "microzonation",
        message("Microzonation"),
        message("Maps"),
        (
            Step(
                message(
                    "This is the earthquake off Sendai in 1978. Change the ground from soil to bedrock. A colour "
                    "means the same on both maps."
                ),
                message("Ground"),
                (message("Soil"), message("Bedrock")),
                ground_of_a_map,
                message("How much weaker is the bedrock's peak velocity at Sendai?"),
                message(
                    "It is about half the soil's, and so the map turns paler. Both maps are only rings, since a law "
                    "knows nothing but the distance."
                ),
            ),
            Step(
                message(
                    "Zoom in to the city, and add its borings. These ones are made up, with the soft cover thickening "
                    "to the east."
                ),
                message("Borings"),
                (message("Without borings"), message("With borings")),
                borings_of_a_map,
                message("Across the city, which matters more: the distance or the ground?"),
                message(
                    "The ground. The distance changes the shaking by a quarter across this map, and the borings by "
                    "more than a factor of two within the city. Mapping this is called microzonation."
                ),
            ),
        ),
    ),
    Lesson(
        "motion",
        message("A bedrock motion"),
        "EMP-IB",
        (
            Step(
                message("A simulated motion is a sum of cosines, each under its own envelope. Add them, band by band."),
                message("Add the bands up to (Hz)"),
                _EDGES[1:],
                bands,
                message("Which bands make the peak acceleration?"),
                message(
                    "The highest. On rock, the bands below 1 Hz add little acceleration, but they last longer and "
                    "make most of the displacement."
                ),
            ),
            Step(
                message("The lower figure shows when each frequency is strongest. Raise the magnitude, at 100 km."),
                message("Magnitude M"),
                _MAGNITUDES[2:],
                size,
                message("What changes besides the strength?"),
                message(
                    "The motion lasts longer, since each frequency takes longer to rise and to die away. A small "
                    "earthquake's record, scaled up, would miss that."
                ),
            ),
        ),
    ),
    Lesson(
        "regression",
        message("From records to a model"),
        message("EMP fit"),
        (
            Step(
                message(
                    "At each frequency, the model fits one smooth pulse to a record's envelope. Step through the "
                    "frequencies."
                ),
                message("Frequency (Hz)"),
                (0.5, 1.0, 2.0, 4.0, 8.0),
                one_pulse,
                message("Why does the pulse not follow the record's wiggles?"),
                message(
                    "They come from the random phases, and would differ in the next earthquake. The pulse keeps three "
                    "numbers: when it sets in, how long it rises, and how high."
                ),
            ),
            Step(
                message("The pulses of many records are regressed on magnitude and distance. Add more records."),
                message("Records"),
                (6, 10, 15, 20, 30),
                slopes,
                message("Why do more records bring the points nearer the line?"),
                message(
                    "Each record is off by chance, and chance averages out. These made-up records all follow one "
                    "model. Real ones differ far more, so you need many more."
                ),
            ),
        ),
    ),
)
