"""A lesson on hazard: why the nearest fault is not always the one that matters."""

import gmcore as gm
from gmcore.examples.hazard import SITE, source_model
from gmcore.language import message
from gmcore.plots.chart import Chart
from gmcore.plots.hazard import share_map
from pages.lessons.steps import HEIGHT, Lesson, Step


def _shares(percent: float, measure: str | float) -> Chart:
    hazard = gm.hazard.Hazard(source_model(), SITE, 400)
    return share_map(hazard.disaggregate(hazard.level(percent / 100, measure), measure), HEIGHT)


def by_chance(percent: float) -> Chart:
    return _shares(percent, "intensity")


def by_period(seconds: float) -> Chart:
    return _shares(10, seconds)


LESSONS = (
    Lesson(
        "hazard",
        message("Which fault matters"),
        "Place",
        (
            Step(
                message("Fault A lies almost under the site. Ask for ever rarer shaking, and watch the shares."),
                message("Chance in 30 years (%)"),
                (30, 10, 3, 1, 0.1, 0.01),
                by_chance,
                message("Why does the nearest fault matter so little at first?"),
                message(
                    "It breaks once in 15,000 years, a chance of 0.2% in 30. Shaking with a chance of 30% must come "
                    "from what breaks often, however far. Only the rarest shaking is the near fault's."
                ),
            ),
            Step(
                message("Keep the chance at 10% in 30 years, and change the building's period."),
                message("Period (s)"),
                (0.1, 0.3, 1, 3, 5),
                by_period,
                message("Do a house and a tower fear the same earthquake?"),
                message(
                    "No. Short periods die away with distance, so the house has more to fear from near by. A great "
                    "earthquake sends its long periods far, so the tower fears the trough."
                ),
            ),
        ),
    ),
)
