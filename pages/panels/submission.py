"""The submission on the Design page, and the way into it from the others."""

from collections.abc import Mapping
from functools import partial

import streamlit as st

import gmcore as gm
from gmcore.design.targets import CODE_BEDROCK_VS
from gmcore.language import message
from gmcore.plots import submission as plots
from gmcore.progress import Progress
from gmcore.project.cases import ground, soil, submission
from gmcore.scenario import Submission
from gmcore.scenario.sources.base import MotionSource
from pages.panels import profiles, reporting, soft_ground, soil_methods
from pages.shell import ui
from pages.shell.frame import refusals, toolbar
from pages.shell.memory import remember, remember_figure, remember_work, with_progress
from pages.shell.ui import as_text
from pages.shell.visit import reader, study, visit
from pages.widgets import inputs
from pages.widgets.cards import ABOVE_LOW_CUT, Card, quantity, stage
from pages.widgets.results import Views, answer_button, download, motion_format, show, show_table, tabs

_HOW = message(
    "A submission gathers a site's waves under one report. Make a set here and add it, or send waves from Scenario or "
    "Recipe with Use in…."
)


def add_button(sets: Mapping[str, MotionSource]) -> None:
    """With the number of sets so far."""
    is_there = all(source in (each.source for each in study().submission) for source in sets.values())
    label = message("It is in the submission") if is_there else message("Add to the submission")
    answer_button(
        label,
        partial(submission.add, study(), sets),
        icon=":material/playlist_add:",
        disabled=is_there,
        width="stretch",
    )
    if count := len(study().submission):
        ui.caption(message("The submission has {count} {count:set|sets}.", count=count))


def _remove(index: int) -> None:
    del study().submission[index]
    visit().is_changed = True


def _sidebar() -> tuple[str, str]:
    for k, each in enumerate(study().submission):
        with st.container(horizontal=True, wrap=False, vertical_alignment="center"):
            ui.caption(as_text(each.name))
            ui.button(message("Remove"), key=f"remove-set-{k}", on_click=_remove, args=(k,), type="tertiary")
    if profiles.choose(ground.DESIGN_GROUND) != ground.NO_SOIL:
        soil_methods.choose()
        inputs.draw(soil.FOUNDATION)
    written_as = motion_format()
    reporting.heading_inputs()
    return written_as


def _cards(made: Submission) -> list[Card]:
    table = remember(made.table)
    checks = [row.met for each in made._members if each.made for row in each.made.rows]
    sets = message("In {count} {count:set|sets}", count=len(made.sets))
    found = [Card(message("Waves"), str(len(table)), sets)]
    if checks:
        met = message("{met} of {count}", met=sum(checks), count=len(checks))
        found.append(Card(message("Checks met"), met, message("No claim of compliance")))
    levels = [each for each in (message("Surface"), message("Bedrock")) if f"{each} PGA (gal)" in table]
    for name, unit, remark in (("PGA", "gal", ""), ("PGV", "cm/s", ABOVE_LOW_CUT)):
        at_each = table[[f"{level} {name} ({unit})" for level in levels]]
        highest = at_each.bfill(axis=1).iloc[:, 0]  # a wave without a ground has only the bedrock
        level = levels[0] if at_each.iloc[:, 0].notna().iloc[int(highest.argmax())] else levels[-1]
        label = message("{level} {name}, the largest", level=level, name=name)
        found.append(Card(label, quantity(highest.max(), unit), remark))
    if "Largest strain (%)" in table:
        found.append(Card(message("Largest strain"), quantity(table["Largest strain (%)"].max(), "%")))
    return found


def _answer(made: Submission, written_as: tuple[str, str]) -> Views:
    with stage(_cards(made), made.cautions, remedy=soft_ground.remedy(made.profile, made.method, made.cautions)):
        caption = message("Each horizontal wave at the surface, or on the bedrock where there is no ground.")
        show(remember_figure(plots.spectra_figure, made._members), message("Response spectra"), caption)
    with toolbar():
        reporting.report_button(made, submission.NAME, "primary")
        reporting.archive_button(made, submission.NAME, written_as)
        download(
            message("Tables (Excel)"), "Submission.xlsx", partial(gm.plots.workbook, made, language=visit().language)
        )
    views: Views = {message("Waves"): partial(show_table, remember(made.table), message("Waves"))}
    if plots.has_soil(made._members):
        spikes = plots.SPIKES if plots.liquefies(made._members) else ""
        views[message("Against depth")] = lambda: show(
            plots.envelope_figure(made._members), message("Envelopes with depth"), spikes
        )
        views[message("Soil's curves")] = lambda: show(plots.curves_figure(made._members), message("Soil's curves"))
    return views


def _made(asked: submission.Asked, progress: Progress) -> Submission:
    """A set that has been through this ground is not run again when another comes or goes."""
    return asked.made(progress, lambda scenario, told: remember_work(gm.scenario.run, scenario, progress=told))


def draw() -> None:
    with st.sidebar:
        written_as = _sidebar()
    views: Views = {}
    if not study().submission:
        ui.info(_HOW)
    else:
        with refusals(stop=False):
            views = _answer(with_progress(_made, submission.asked(reader())), written_as)
    if (name := inputs.value(ground.DESIGN_GROUND)) != ground.NO_SOIL:
        views[message("Soil column")] = partial(profiles.edit, name, CODE_BEDROCK_VS)
    tabs("submission_view", views)
