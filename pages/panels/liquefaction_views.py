"""The views of liquefaction, which the Boring, Scenario and Design pages share."""

from gmcore.ground import Liquefaction
from gmcore.plots.ground import log_figure
from gmcore.scenario import Run
from pages.widgets.cards import Card, headline
from pages.widgets.results import show, show_table


def cards(result: Liquefaction) -> list[Card]:
    factors = result.table()["FL"]
    rows = f"{factors.count()} of {len(result.reasons)} rows are assessed"
    thickness = sum(bottom - top for top, bottom in result.liquefied)
    return [
        Card(
            "Liquefaction index PL", f"{result.pl:.1f}", f"Risk {result.risk}; {result.pl_fs:.1f} by Boulanger-Idriss"
        ),
        Card("Soil that liquefies", f"{thickness:.1f} m", result.where if result.liquefied else rows),
    ]


def table(result: Liquefaction) -> None:
    caption = "FL is the highway code's factor of safety, and FS Boulanger and Idriss's. At 1 or less, soil liquefies."
    show_table(result.table(), "Liquefaction", caption)


def of_a_run(run: Run) -> None:
    result, profile = run.liquefaction, run.scenario.profile
    assert result and profile  # noqa: PT018
    headline(cards(result), result.cautions, marks_downloads=False)
    caption = f"Under {result.load}: the answer's at the surface, or on the bedrock if that is larger."
    show(log_figure(result.boring, profile, result), "Log", caption)
    table(result)
