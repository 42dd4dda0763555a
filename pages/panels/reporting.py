"""The report's heading, and the downloads that carry it."""

from typing import Any

import gmcore as gm
from gmcore.design import MotionSet
from gmcore.language import message
from gmcore.project.cases.scenario import AUTHOR, PROJECT
from gmcore.scenario import Run, Submission
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.results import download


def heading_inputs() -> None:
    inputs.draw_all(PROJECT, AUTHOR)


def _heading() -> dict[str, Any]:
    return {"project": inputs.value(PROJECT), "author": inputs.value(AUTHOR), "language": visit().language}


def report_button(result: Run | MotionSet | Submission, name: str, kind: str = "secondary") -> None:
    signed = _heading()
    download(
        message("Report (HTML)"),
        f"{name}.html",
        lambda: gm.plots.report(result, **signed).encode(errors="replace"),
        kind,
    )


def archive_button(
    result: Run | MotionSet | Submission, name: str, written_as: tuple[str, str], kind: str = "secondary"
) -> None:
    """`written_as` is the motions' format and unit."""
    signed = _heading()
    download(
        message("Motions and report (zip)"),
        f"{name}.zip",
        lambda: gm.plots.archive(result, *written_as, **signed),
        kind,
    )
