"""The report's heading, and the downloads that carry it."""

from typing import Any

import gmcore as gm
from gmcore.design import MotionSet
from gmcore.language import message
from gmcore.scenario import Run
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.results import download


def heading_inputs() -> None:
    """They stay out of the address, so that a link tells nothing of a client."""
    for label, key in ((message("Project"), "project"), (message("Author"), "author")):
        inputs.text(message("{label}, for the report", label=label), key, linked=False)


def _heading() -> dict[str, Any]:
    return {"project": inputs.value("project", ""), "author": inputs.value("author", ""), "language": visit().language}


def report_button(result: Run | MotionSet, name: str, kind: str = "secondary") -> None:
    signed = _heading()
    download(
        message("Report (HTML)"),
        f"{name}.html",
        lambda: gm.plots.report(result, **signed).encode(errors="replace"),
        kind,
    )


def archive_button(result: Run | MotionSet, name: str, written_as: tuple[str, str], kind: str = "secondary") -> None:
    """`written_as` is the motions' format and unit."""
    signed = _heading()
    download(
        message("Motions and report (zip)"),
        f"{name}.zip",
        lambda: gm.plots.archive(result, *written_as, **signed),
        kind,
    )
