"""What Scenario, Design and Site share on soft ground: the way to effective stress, its tab, and improvement."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

import streamlit as st

import gmcore as gm
from gmcore.cautions import code_of
from gmcore.errors import Array
from gmcore.ground import Liquefaction
from gmcore.ground.liquefaction.in_response import LIQUEFIES, under_pga
from gmcore.ground.liquefaction.safety import spans_in_words
from gmcore.language import message
from gmcore.plots import pore_pressure, site, spectra, style
from gmcore.project.cases import ground, soil
from gmcore.scenario import Run
from gmcore.scenario.chain import run_on
from gmcore.signal.sets import PERIODS
from gmcore.site import EffectiveStress, Method, Profile, Response
from gmcore.site.effective_stress import lacks
from gmcore.tables import table_of
from pages.shell import ui
from pages.shell.memory import remember, with_progress
from pages.shell.ui import as_text
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.results import Views, download, show, show_table

_BEFORE, _AFTER = message("Before"), message("After")
Summary = tuple[Mapping[str, float], str, Array]  # an answer's numbers by their headings, its verdict and its spectrum


def _switch() -> None:
    inputs.set_values(**{soil.METHOD.key: EffectiveStress.name})
    if opened := study().opened_scenario:
        study().opened_scenario = replace(opened, method=EffectiveStress())


def remedy(profile: Profile | None, method: Method, cautions: Iterable[str]) -> Callable[[], None] | None:
    """Where total stress does not hold, what draws the button for effective stress, or says what that needs."""
    judged = gm.verdict(cautions)
    fails = {LIQUEFIES, "strain", "not-converged"} & set(map(code_of, judged.not_valid))
    if profile is None or method._has_pore_pressure or not (fails or LIQUEFIES in map(code_of, judged.in_doubt)):
        return None

    def draw() -> None:
        if lacking := lacks(profile):
            ui.caption(as_text(lacking))
        else:
            why = message("A column with pore pressure, which carries large strain. It takes some seconds.")
            ui.button(message("Use effective stress"), on_click=_switch, type="primary", help=why)

    return draw


def _pore_pressure(run: Response, found: Liquefaction | None) -> None:
    assert run.profile.boring
    found = found or remember(under_pga, run.profile.boring, max(run.record.peak, largest_peak(run)))
    caption = (
        message("Under one motion, the soil liquefies at {where}.", where=spans_in_words(run.liquefied))
        if run.liquefied
        else message("Under this motion, no soil liquefies.")
    )
    show(pore_pressure.rise_figure(run, found), message("Pore pressure"), caption)
    show(
        site.loops_figure(site.with_its_others(run, message("With pore pressure"))),
        message("Loops"),
        message("In the layer that strains most."),
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        if run.source == gm.site.outcrop():
            download(
                message("A program for OpenSees"),
                "column.py",
                lambda: gm.site.opensees_script(run.profile, run.record).encode(),
            )
        ui.caption(
            message(
                "The model is gmcore's own, tuned on one real record, and it misses another. The program gives "
                "PM4Sand's word on the same column."
            )
        )


def _compared(before: Summary, after: Summary, damping: float) -> None:
    rows = [
        {message("Improvement"): name, **numbers, message("Verdict"): level}
        for name, (numbers, level, _) in ((_BEFORE, before), (_AFTER, after))
    ]
    show_table(table_of(rows), message("Before and after the improvement"))
    curves = [
        spectra.Curve.single(_AFTER, PERIODS, after[2], style.MODEL, "solid"),
        spectra.Curve.single(_BEFORE, PERIODS, before[2], style.NEUTRAL),
    ]
    show(spectra.response_figure(curves, damping), message("Spectra before and after"))


def findings(found: Liquefaction) -> dict[str, float]:
    building = found.building
    return {
        "PL": found.pl,
        "Dcy (cm)": building.dcy,
        message("Least β"): building.least_beta,
        message("Settlement (cm)"): found.settlement,
    }


def _of_a_run(run: Run) -> Summary:
    assert run.liquefaction
    level = run.site_level
    peaks = {
        f"{name} ({unit})": run.median(level, name) if run.has_band else float(run.measure(level, name).median)
        for name, unit in (("PGA", "gal"), ("PGV", "cm/s"))
    }
    strain = {message("Largest strain (%)"): 100 * float(run.strain.median)} if run.strain else {}
    return peaks | strain | findings(run.liquefaction), gm.verdict(run.cautions).level, run.spectrum(level).median


def _of_a_response(run: Response, damping: float) -> Summary:
    numbers = {"PGA (gal)": largest_peak(run), message("Largest strain (%)"): 100 * run.max_strain}
    return numbers, gm.verdict(run.cautions).level, run.spectrum(PERIODS, damping)


def largest_peak(run: Response) -> float:
    return max(each.motion.peak for each in (run, *run.others.values()))


def _views(
    run: Response | None, found: Liquefaction | None, profile: Profile | None, compare: Callable[[Profile], None]
) -> Views:
    views: Views = {}
    if run and run.method._has_pore_pressure:
        views[message("Pore pressure")] = lambda: _pore_pressure(run, found)
    if logged := ground.before_improvement(reader(), profile):
        views[message("Improvement")] = lambda: compare(logged)
    return views


def of_a_run(run: Run) -> Views:
    def compare(logged: Profile) -> None:
        before = with_progress(run_on, run.bedrock, replace(run.scenario, profile=logged))
        _compared(_of_a_run(before), _of_a_run(run), run.scenario.damping)

    return _views(run.example.response, run.liquefaction, run.scenario.profile, compare)


def of_a_response(run: Response, damping: float) -> Views:
    def compare(logged: Profile) -> None:
        before = with_progress(gm.site.propagate, run.record, logged, run.source, run.target, run.method)
        _compared(_of_a_response(before, damping), _of_a_response(run, damping), damping)

    return _views(run, None, run.profile, compare)
