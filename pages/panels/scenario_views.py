"""The views of a scenario's answer."""

from functools import partial

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.plots import scenario as plots
from gmcore.plots import site, style
from gmcore.plots.maps import rupture_and_site
from gmcore.plots.motions import waveform_chart
from gmcore.scenario import FaultEarthquake, LawEarthquake, PointEarthquake, Run
from gmcore.scenario.definition import Source
from gmcore.scenario.files import scenario_bytes
from gmcore.scenario.outcomes import MEASURES
from gmcore.scenario.real import RealShaking
from gmcore.scenario.results import real_shaking_of
from gmcore.signal.sets import Spread
from gmcore.site.methods import METHODS
from gmcore.site.propagation import VALID_STRAIN
from pages.panels import earthquakes, faults, laws, liquefaction_views, reporting, scenario_inputs, shelf, site_views
from pages.shell import ui
from pages.shell.frame import toolbar
from pages.shell.ui import as_text
from pages.shell.visit import assign, visit
from pages.widgets import figures, inputs
from pages.widgets.cards import ABOVE_LOW_CUT, Card, Slider, quantity, show_cautions, spread_card, stage
from pages.widgets.results import Views, download, download_menu, motion_format, show, show_table

_LONGEST_DESCRIPTION = 200
_CRITERIA = "Lowest ratio {:.2f} (0.85 or more), mean {:.3f} (0.98 to 1.02), rms error {:.3f} (0.05 or less)."


def _filter(measure: str) -> list[str]:
    return [ABOVE_LOW_CUT] if measure == "PGV" else []


def _real_cards(run: Run, real: RealShaking) -> list[Card]:
    """The median and the range of real shaking. The motions' own median stands beside it where it differs."""
    level, source, cards = run.site_level, run.scenario.source, []
    is_high = isinstance(source, LawEarthquake) and source.level != "median"
    for measure, unit in MEASURES.items():
        low, median, high = real.values(level, measure)
        lines = [f"16–84%: {quantity(low)}\u00a0to\u00a0{quantity(high)}"]
        if (own := quantity(run.measure(level, measure).median)) != quantity(median):
            lines.append(f"The motions: {own}")
        cards.append(Card(f"{level} {measure}", quantity(median, unit), "\n".join(lines + _filter(measure))))
    low, median, high = map(gm.signal.jma_reported, real.values(level, "intensity"))
    remark = f"16–84%: {low:.1f}\u00a0to\u00a0{high:.1f}\nClass {gm.signal.jma_class(median)}"
    cards.append(Card("JMA intensity", f"{median:.1f}", remark))
    if run.strain:
        remark = f"Worst of {len(run.usable)} motions: {quantity(100 * run.strain.values.max())}"
        if not is_high and not real.levels[1.0].failed:
            remark += f"\nAt the 84% level: {quantity(100 * real.levels[1.0].strain)}"
        cards.append(
            Card(
                "Strain at the 84% level" if is_high else "Largest strain",
                quantity(100 * run.strain.median, "%"),
                remark,
            )
        )
    return cards


def cards(run: Run) -> list[Card]:
    if real := real_shaking_of(run):
        return _real_cards(run, real)
    level, found = run.levels[-1], []
    for measure, unit in MEASURES.items():
        law = [f"Law: {quantity(run.law[measure])}"] if measure in run.law and run.usable else []
        found.append(
            spread_card(
                f"{level} {measure}", run.measure(level, measure), unit, run.scatter, "\n".join(law + _filter(measure))
            )
        )
    if run.intensity is not None:
        remark = f"Class {gm.signal.jma_class(run.intensity)}, {run.intensity_method}"
        found.append(Card("JMA intensity", f"{gm.signal.jma_reported(run.intensity):.1f}", remark))
    if run.strain:
        remark = f"{len(run.usable)} of {len(run.outcomes)} runs converged"
        if run.strain.values.max() > VALID_STRAIN:
            remark = "Past 1%: see the verdict"
        found.append(spread_card("Largest strain", Spread.of(100 * run.strain.values), "%", run.scatter, remark))
    return found


def _sliders(form: scenario_inputs.Form | None, source: Source) -> list[Slider]:
    if form and isinstance(source, LawEarthquake):
        return laws.sliders(source.quake, None if source.site else source.distance)
    if form and isinstance(source, PointEarthquake):
        return earthquakes.sliders(source.magnitude, source.distance)
    if form and form.fault and isinstance(source, FaultEarthquake):
        return faults.sliders(form.fault, source.faults[0])
    return []


def _buttons(run: Run) -> None:
    name = run.scenario.name
    with toolbar():
        reporting.report_button(run, name, "primary")
    with download_menu():
        reporting.archive_button(run, name, motion_format())
        download("Save the scenario", f"{name}.toml", lambda: scenario_bytes(run.scenario))
    motions = [each.response.motion if each.response else each.bedrock for each in run.usable]
    if motions:
        shelf.use_in(motions, "at the surface" if run.scenario.profile else "on the bedrock")
    with toolbar():
        ui.button("Pin to compare", on_click=assign, kwargs={"pinned_run": run}, icon=":material/push_pin:")
        if visit().pinned_run:
            ui.button("Unpin", on_click=assign, kwargs={"pinned_run": None})


def answer(run: Run, form: scenario_inputs.Form | None) -> None:
    pinned, source = visit().pinned_run, run.scenario.source
    caption = f"{run.bedrock.description[:_LONGEST_DESCRIPTION]}. "
    if run.has_band:
        caption += "The cards give the median of real shaking and its 16 to 84% range, carried through the soil."
        caption += " The motions follow the law's spectrum, and so miss its peaks a little."
    else:
        caption += (
            f"The cards give the set's medians, and the scatter of {run.scatter.lower()}: real shaking scatters far "
            "more."
        )
    if pinned and gm.verdict(pinned.cautions).not_valid:
        caption += " The pinned case is not valid."
    with stage(cards(run), run.cautions, _sliders(form, source)):
        if isinstance(source, LawEarthquake) and source.site and form:
            _small_map(source, source.site)
        show(plots.answer(run, pinned), "Answer", as_text(caption))
    _buttons(run)


def _small_map(source: LawEarthquake, site: gm.Point) -> None:
    first = source.faults[0]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        moved = inputs.switch("A click on the map moves the", "moves_on_map", ["Site", "Fault"])
        ui.caption(
            f"The site (×) is {source.distance:.3g} km from a fault of {first.length:.0f} × {first.width:.0f} km. "
            "The fault's top edge is bold, and the star is the epicentre."
        )
    region = gm.Region.around([site, *(corner for fault in source.faults for corner in fault.outline)], 25, 2.4)
    move = partial(laws.move, scenario_inputs.SITE_KEY if moved == "Site" else scenario_inputs.FAULT_KEY)
    figures.draw(rupture_and_site(source.faults, site, region), "The fault and the site", "figure-place", move)


def of_the_soil(run: Run) -> Views:
    """The tabs on liquefaction and on the other methods, where there is soil."""
    views: Views = {}
    if run.scenario.profile and run.scenario.profile.boring:
        views["Liquefaction"] = partial(liquefaction_views.of_a_run, run)
    if response := run.example.response:
        others = [kind() for kind in METHODS.values() if kind is not type(response.method)]
        views["Second opinion"] = partial(
            site_views.methods, response, [response.method, *others], run.scenario.damping, run.liquefaction
        )
    return views


def other_laws(run: Run) -> None:
    table = run.laws()
    caption = "Medians and 16 to 84% ranges. The laws know only the site's Vs30, and not its layers."
    show(plots.laws_figure(table), "Other laws", caption)
    show_table(table, "The laws at the site")


def summary(run: Run) -> None:
    table, captions = run.summary(), []
    if run.law:
        known = "the site's Vs30" if run.has_band else "magnitude and distance alone"
        captions.append(f"The law is an independent check, from {known}.")
    if pinned := visit().pinned_run:
        medians = pinned.summary()[["Where", "Quantity", "Median"]].rename(columns={"Median": "Pinned"})
        table = pd.merge(table, medians, how="left")
        table["Median / pinned"] = table["Median"] / table["Pinned"]
        described = pinned.bedrock.description[:_LONGEST_DESCRIPTION]
        captions.append(f"Pinned: {described}; its verdict is {gm.verdict(pinned.cautions).level}.")
    show_table(table, "Summary", as_text(" ".join(captions)))


def one_motion(run: Run) -> None:
    with st.container(width=180):
        number = min(inputs.number("Motion no.", "motion", 1, 1, 100, 1), len(run.outcomes))
    outcome = run.outcomes[number - 1]
    own = outcome.response.cautions if outcome.response else outcome.bedrock.cautions
    show_cautions(caution for caution in own if caution not in run.cautions)
    if outcome.match and run.scenario.design:
        show(plots.match_figure(outcome.match, run.scenario.design), "Match", _CRITERIA.format(*outcome.match.criteria))
    waves = {"Surface": outcome.response.motion} if outcome.response else {}
    waves["Bedrock"] = outcome.bedrock
    show(waveform_chart(*waves.values(), titles=list(waves), colours=(style.MODEL, style.NEUTRAL)), "Waveforms")
    if outcome.response:
        show(site.depth_figure({"": outcome.response}), "Against depth")
