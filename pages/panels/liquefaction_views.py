"""The views of liquefaction, which the Boring, Scenario and Design pages share."""

from gmcore.ground import Liquefaction
from gmcore.ground.liquefaction.assessment import design_cautions, least_de, opinions
from gmcore.language import join, message
from gmcore.plots.ground import building_figure, log_figure
from gmcore.scenario import Run
from pages.widgets.cards import Card, headline
from pages.widgets.results import show, show_table


def _in_cm(value: float) -> str:
    return f"{value:.1f} cm"


def cards(result: Liquefaction) -> list[Card]:
    factors, building = result.table()["FL"], result.building
    rows = message(
        "{count} of {total} {total:row|rows} {count:is|are} assessed", count=factors.count(), total=len(result.reasons)
    )
    thickness = sum(bottom - top for top, bottom in result.liquefied)
    others = (message("{pl:.1f} by {name}", pl=each.pl, name=each.method.name) for each in opinions(result)[1:])
    risk = join("; ", [message("Risk {risk}", risk=result.risk), *others])
    settles = message(
        "It settles {settlement:.0f} cm; least DE {de:.2g}", settlement=result.settlement, de=least_de(result)
    )
    sways = message("Degree {degree}; least β {beta:.2f}", degree=building.degree, beta=building.least_beta)
    return [
        Card(message("Liquefaction index PL"), f"{result.pl:.1f}", risk),
        Card(
            message("Soil that liquefies"),
            f"{thickness:.1f} m",
            join("\n", [result.where, settles]) if result.liquefied else rows,
        ),
        Card("Dcy", _in_cm(building.dcy), join("\n", [sways, message("Under {load}", load=building.load)])),
    ]


def finding(result: Liquefaction) -> Card:
    """All of it on one card, beside a scenario's others."""
    building = result.building
    values = message("Dcy {dcy:.1f} cm; least β {beta:.2f}", dcy=building.dcy, beta=building.least_beta)
    lines = (
        [message("It liquefies; risk {risk}", risk=result.risk), values]
        if result.liquefied
        else [message("FL is over 1 throughout")]
    )
    return Card(message("Liquefaction index PL"), f"{result.pl:.1f}", join("\n", lines))


def table(result: Liquefaction) -> None:
    caption = message(
        "FL is the highway code's factor of safety, and FS Boulanger and Idriss's. At 1 or less, soil liquefies."
    )
    show_table(result.table(), message("Liquefaction"), caption)
    caption = message("By the Architectural Institute, under {load}.", load=result.building.load)
    show(building_figure(result.building), message("Dcy and β"), caption)
    show_table(result.building.table(), message("Values for buildings"))


def of_a_run(run: Run) -> None:
    result, profile = run.liquefaction, run.scenario.profile
    assert result and profile  # noqa: PT018
    headline(cards(result), design_cautions(result), marks_downloads=False)
    caption = message(
        "Under {load}: the answer's at the surface, or on the bedrock if that is larger.", load=result.load
    )
    show(log_figure(result.boring, profile, result), message("Log"), caption)
    table(result)
