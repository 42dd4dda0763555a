"""The views of liquefaction, which the Boring, Scenario and Design pages share."""

from gmcore.ground import Liquefaction
from gmcore.ground.liquefaction.assessment import opinions
from gmcore.language import join, message
from gmcore.plots.ground import log_figure
from gmcore.scenario import Run
from pages.widgets.cards import Card, headline
from pages.widgets.results import show, show_table


def cards(result: Liquefaction) -> list[Card]:
    factors = result.table()["FL"]
    rows = message(
        "{count} of {total} {total:row|rows} {count:is|are} assessed", count=factors.count(), total=len(result.reasons)
    )
    thickness = sum(bottom - top for top, bottom in result.liquefied)
    others = (message("{pl:.1f} by {name}", pl=each.pl, name=each.method.name) for each in opinions(result)[1:])
    risk = join("; ", [message("Risk {risk}", risk=result.risk), *others])
    return [
        Card(
            message("Liquefaction index PL"),
            f"{result.pl:.1f}",
            join("\n", [risk, message("Under {load}", load=result.load)]),
        ),
        Card(message("Soil that liquefies"), f"{thickness:.1f} m", result.where if result.liquefied else rows),
    ]


def table(result: Liquefaction) -> None:
    caption = message(
        "FL is the highway code's factor of safety, and FS Boulanger and Idriss's. At 1 or less, soil liquefies."
    )
    show_table(result.table(), message("Liquefaction"), caption)


def of_a_run(run: Run) -> None:
    result, profile = run.liquefaction, run.scenario.profile
    assert result and profile  # noqa: PT018
    headline(cards(result), result.cautions, marks_downloads=False)
    caption = message(
        "Under {load}: the answer's at the surface, or on the bedrock if that is larger.", load=result.load
    )
    show(log_figure(result.boring, profile, result), message("Log"), caption)
    table(result)
