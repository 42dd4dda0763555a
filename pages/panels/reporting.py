"""The report's heading, and the downloads that carry it."""

import streamlit as st

import gmcore as gm
from gmcore.design import MotionSet
from gmcore.scenario import Run
from pages.widgets import inputs
from pages.widgets.results import download, motion_format


def heading_inputs() -> None:
    """They stay out of the address, so that a link tells nothing of a client."""
    for label, key in (("Project", "project"), ("Author", "author")):
        st.text_input(f"{label}, for the report", max_chars=200, key=key, persist_state="session")


def report_button(result: Run | MotionSet, name: str, kind: str = "secondary") -> None:
    signed = {key: inputs.value(key, "") for key in ("project", "author")}
    download("Report (HTML)", f"{name}.html", lambda: gm.plots.report(result, **signed).encode(errors="replace"), kind)


def archive_button(result: Run | MotionSet, name: str, kind: str = "secondary") -> None:
    """With the choice of the motions' format."""
    signed, (format, unit) = {key: inputs.value(key, "") for key in ("project", "author")}, motion_format()
    download("Motions and report (zip)", f"{name}.zip", lambda: gm.plots.archive(result, format, unit, **signed), kind)
