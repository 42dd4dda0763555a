"""Lessons on the soil: how it softens, how it liquefies, and how records show its amplification."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

import gmcore as gm
from gmcore.examples import network
from gmcore.examples.ground import GROUNDS
from gmcore.language import message
from gmcore.plots import ground, style
from gmcore.plots.axes import Axis, frequency_axis, time_axis
from gmcore.plots.chart import Chart
from gmcore.ratios.amplification import amplification
from gmcore.site import Layer, Linear, Profile, Response, outcrop, propagate, within
from pages.lessons.steps import HEIGHT, Lesson, Step

_FREQUENCIES = np.geomspace(0.2, 10, 400)
_SAND = gm.ground.Boring(
    tuple(range(2, 21, 2)), (3, 4, 7, 12, 17, 22, 27, 32, 38, 50), message("Made-up boring"), soils=("sand",) * 10
)
_TARGET = message("Synthetic IBR003")
_REFERENCES = {
    message("IBR002, 15 km away"): message("Synthetic IBR002"),
    message("FKS011, 60 km away"): message("Synthetic FKS011"),
}


def _sent_up(profile: Profile, pga: float) -> Response:
    (motion,) = gm.emp.point_source(7, 50).simulate()
    return propagate(motion.derive(motion.acc * pga / motion.peak, message("Scaled")), profile, outcrop(), within(0))


def _transfer(run: Response, title: str) -> Chart:
    chart = Chart(height=HEIGHT)
    panel = chart.panel(
        frequency_axis((0.2, 10)), Axis(message("Surface / bedrock outcrop (–)"), span=(0, 5.5)), title=title
    )
    panel.line(_FREQUENCIES, np.abs(run.transfer(_FREQUENCIES)), message("In this earthquake"), style.MODEL, 3)
    panel.rule(y=1)
    return chart


def resonance(thickness: float) -> Chart:
    profile = Profile([Layer(thickness, 160, 1.7, Linear(0.03)), Layer(math.inf, 650, 2.1, Linear(0.02))])
    return _transfer(_sent_up(profile, 10), message("{thickness:g} m of soil with Vs 160 m/s", thickness=thickness))


def softening(pga: float) -> Chart:
    run = _sent_up(GROUNDS["soft"], pga)
    chart = _transfer(run, message("The surface PGA is {peak:.1f} times the bedrock's", peak=run.motion.peak / pga))
    chart.panels[0].line(
        _FREQUENCIES, np.abs(run.transfer(_FREQUENCIES, True)), message("At small strain"), style.NEUTRAL, dash="dash"
    )
    return chart


def _liquefied(water_table: float, pga: float) -> Chart:
    result = gm.ground.liquefaction(replace(_SAND, water_table=water_table), pga=pga)
    return ground.log_figure(result.boring, gm.site.profile_from_boring(_SAND), result)


def under_a_pga(pga: float) -> Chart:
    return _liquefied(1, pga)


def under_water(depth: float) -> Chart:
    return _liquefied(depth, 300)


@lru_cache(16)
def _undrained(pga: float, blows: float) -> Response:
    log = gm.ground.Boring(
        (2, 8, 10), (8, blows, 50), message("Made-up boring"), soils=("clay", "sand", "gravel"), water_table=2
    )
    (motion,) = gm.emp.point_source(7.5, 60).simulate()
    strong = gm.signal.trim(motion.derive(motion.acc * pga / motion.peak, message("Scaled")), 0, 20)
    return propagate(strong, gm.site.profile_from_boring(log), outcrop(), within(0), gm.site.EffectiveStress())


def _going_quiet(run: Response) -> Chart:
    chart, time = Chart((1, 1.3), 1, HEIGHT, (0, 30)), time_axis((0, 20))
    times, ratios = run.pore_pressure_history()
    rise = chart.panel(time, Axis("ru (–)", span=(0, 1.05)), title=message("The highest pore pressure in the sand"))
    rise.line(times, ratios.max(axis=1), "", style.LAW, 3)
    waves = chart.panel(time, Axis(message("At the surface (gal)"), span=(-600, 600)), 1)
    for name, each in run.others.items():
        waves.line(each.motion.times, each.motion.acc, name, style.faded(style.NEUTRAL, 0.6), 1)
    waves.line(run.motion.times, run.motion.acc, message("With pore pressure"), style.MODEL, 1.5)
    return chart


def shaken_harder(pga: float) -> Chart:
    return _going_quiet(_undrained(pga, 5))


def made_denser(blows: float) -> Chart:
    return _going_quiet(_undrained(300, blows))


def _ratio(reference: str, count: int | None) -> Chart:
    here, there = ([each for each in network.recordings() if each.station == name] for name in (_TARGET, reference))
    result, chart = amplification(here, there, known=network.KNOWN[reference]), Chart(height=HEIGHT)
    panel = chart.panel(frequency_axis((0.2, 10)), Axis(message("Amplification (–)"), True, (0.25, 20)))
    curves = result.curves[:count]
    for curve in curves:
        panel.line(result.frequencies, curve, message("Each earthquake"), style.faded(style.NEUTRAL, 0.5), 1)
    panel.line(result.frequencies, np.exp(np.log(curves).mean(axis=0)), message("Their mean"), style.MODEL, 3)
    panel.line(
        result.frequencies,
        network.KNOWN[_TARGET].at(result.frequencies),
        message("Built into the records"),
        style.LAW,
        dash="dash",
    )
    return chart


def earthquakes(count: float) -> Chart:
    return _ratio(message("Synthetic FKS011"), int(count))


def reference(name: str) -> Chart:
    return _ratio(_REFERENCES[name], 10)


LESSONS = (
    Lesson(
        "soil",
        message("Soil that rings and softens"),
        message("Site"),
        (
            Step(
                message("One layer of soil lies on rock, and is shaken gently. Make it thicker."),
                message("Thickness (m)"),
                (5, 10, 20, 30, 40, 60),
                resonance,
                message("Where is the first peak for 40 m of soil?"),
                message(
                    "It is at 1 Hz, which is Vs divided by four times the thickness. A building of that period would "
                    "suffer most there."
                ),
            ),
            Step(
                message("Now take soft ground whose soil softens as it strains. Shake its bedrock harder."),
                message("Bedrock PGA (gal)"),
                (10, 50, 100, 200, 300, 400),
                softening,
                message("Does the soil amplify a strong earthquake as it does a weak one?"),
                message(
                    "No. Strain lowers its stiffness, which moves the peaks to lower frequencies, and raises its "
                    "damping, which flattens the higher ones. Ratios from weak records miss both."
                ),
            ),
        ),
    ),
    Lesson(
        "liquefaction",
        message("Liquefaction"),
        message("Boring"),
        (
            Step(
                message(
                    "This sand gets denser with depth. Raise the PGA, and watch the factors of safety on the right "
                    "fall below 1."
                ),
                "PGA (gal)",
                (100, 150, 200, 250, 300, 400),
                under_a_pga,
                message("Which rows liquefy first?"),
                message(
                    "The loose ones near the top, with the lowest blow counts. The dense sand at the bottom holds "
                    "throughout."
                ),
            ),
            Step(
                message("The PGA is now 300 gal. Lower the water table, as drains would."),
                message("Water table (m)"),
                (1, 2, 4, 6, 8, 10),
                under_water,
                message("Which rows become safer, and which do not?"),
                message(
                    "Sand above the water cannot liquefy, and the loose rows below it gain, since their grains press "
                    "harder on each other. The dense rows at the bottom lose: under more stress, the same blow count "
                    "stands for looser sand. A real drain would raise the counts too."
                ),
            ),
        ),
    ),
    Lesson(
        "pore-pressure",
        message("Pore pressure"),
        message("Site"),
        (
            Step(
                message("Loose, wet sand lies under 2 m of clay. Shake it harder, and watch the pore pressure rise."),
                message("Bedrock PGA (gal)"),
                (50, 100, 200, 300, 400),
                shaken_harder,
                message("Why does the surface go quiet once ru nears 1?"),
                message(
                    "The water then carries the ground's weight, and the sand passes almost no shear up. The quiet "
                    "is no safety: the ground sways far more, and settles."
                ),
            ),
            Step(
                message("The PGA is now 300 gal. Compact the sand, which raises its blow count."),
                message("The sand's N"),
                (5, 8, 12, 16, 22),
                made_denser,
                message("What does the improvement do to the shaking at the surface?"),
                message(
                    "It brings it back, since sand that holds passes the motion on. So a design takes the larger of "
                    "the motions with and without pore pressure."
                ),
            ),
        ),
    ),
    Lesson(
        "ratios",
        message("Amplification from records"),
        message("Ratios"),
        (
            Step(
                message(
                    "Each earthquake gives a ratio of the site's spectrum to a reference station's. Add earthquakes."
                ),
                message("Earthquakes"),
                (1, 2, 4, 8, 16),
                earthquakes,
                message("Can one earthquake give a site's amplification?"),
                message(
                    "No. One ratio can be off by a factor of two, and shows peaks that are not there. The mean's "
                    "error falls as the root of the number of earthquakes."
                ),
            ),
            Step(
                message("Keep ten earthquakes, and take a reference that is farther from the site."),
                message("Reference"),
                tuple(_REFERENCES),
                reference,
                message("Why do the grey curves spread out?"),
                message(
                    "Stations far apart share less of the waves' path. What they do not share ends up in the ratio as "
                    "scatter."
                ),
            ),
        ),
    ),
)
