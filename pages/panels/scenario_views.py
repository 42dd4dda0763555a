"""The views of a scenario's answer."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import cast

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.language import join, message
from gmcore.plots import scenario as plots
from gmcore.plots import site, style
from gmcore.plots.maps import rupture_and_site
from gmcore.plots.motions import waveform_chart
from gmcore.project.cases import ground, submission
from gmcore.project.cases import scenario as case
from gmcore.scenario import LawEarthquake, Run
from gmcore.scenario.definition import UNNAMED
from gmcore.scenario.files import scenario_bytes
from gmcore.scenario.outcomes import MEASURES
from gmcore.scenario.real_shaking import RealShaking
from gmcore.scenario.results import real_shaking_of
from gmcore.signal.sets import Spread
from gmcore.site.lists import with_the_others
from gmcore.site.solution import VALID_STRAIN
from pages.panels import (
    earthquakes,
    emp_views,
    liquefaction_views,
    reporting,
    scenario_inputs,
    shelf,
    site_views,
    soft_ground,
)
from pages.shell import ui
from pages.shell.frame import toolbar
from pages.shell.memory import with_progress
from pages.shell.ui import as_text
from pages.shell.visit import assign, reader, study
from pages.widgets import figures, inputs
from pages.widgets.cards import ABOVE_LOW_CUT, Card, quantity, show_cautions, spread_card, stage
from pages.widgets.results import Views, download, download_menu, motion_format, pin_buttons, show, show_table

_MOST_NAMED = 6  # records


def _described(run: Run) -> str:
    """The source. Only a list of the user's records is long enough to be cut."""
    whole, records = run.bedrock.description, run.bedrock.records
    return (
        message("Records: {label} and {count} more", label=records[0].label, count=len(records) - 1)
        if len(records) > _MOST_NAMED
        else whole
    )


def _filter(measure: str) -> list[str]:
    return [ABOVE_LOW_CUT] if measure == "PGV" else []


def _real_cards(run: Run, real: RealShaking) -> list[Card]:
    """The median and the range of real shaking. The motions' own median stands beside it where it differs."""
    level, is_high, cards = run.site_level, real.of_the_motions > 0, []
    for measure, unit in MEASURES.items():
        low, median, high = real.values(level, measure)
        lines = [*_filter(measure), message("16–84%: {low}\xa0to\xa0{high}", low=quantity(low), high=quantity(high))]
        if (own := quantity(run.measure(level, measure).median)) != quantity(median):
            lines.append(message("The motions: {own} {unit}", own=own, unit=unit))
        cards.append(
            Card(message("{level} {measure}", level=level, measure=measure), quantity(median, unit), join("\n", lines))
        )
    low, median, high = map(gm.signal.jma_reported, real.values(level, "intensity"))
    remark = message(
        "16–84%: {low:.1f}\xa0to\xa0{high:.1f}\nClass {jma_class}",
        low=low,
        high=high,
        jma_class=gm.signal.jma_class(median),
    )
    cards.append(Card(message("JMA intensity"), f"{median:.1f}", remark))
    if run.strain:
        remark = message(
            "Worst of {count} {count:motion|motions}: {most}",
            count=len(run.usable),
            most=quantity(100 * run.strain.values.max()),
        )
        if not is_high and not real.levels[1.0].failed:
            remark += message("\nAt the 84% level: {strain}", strain=quantity(100 * real.levels[1.0].strain))
        cards.append(
            Card(
                message("Strain at the 84% level") if is_high else message("Largest strain"),
                quantity(100 * run.strain.median, "%"),
                remark,
            )
        )
    return cards


def cards(run: Run, peaks_only: bool = False) -> list[Card]:
    real = real_shaking_of(run)
    found = _real_cards(run, real) if real else _cards_of_the_set(run, peaks_only)
    return [*found, liquefaction_views.finding(run.liquefaction)] if run.liquefaction else found


def remedy(run: Run) -> Callable[[], None] | None:
    return soft_ground.remedy(run.scenario.profile, run.scenario.method, run.cautions)


def _cards_of_the_set(run: Run, peaks_only: bool) -> list[Card]:
    level, found = run.levels[-1], []
    for measure, unit in list(MEASURES.items())[: 2 if peaks_only else None]:
        law = [message("Law: {law}", law=quantity(run.law[measure]))] if measure in run.law and run.usable else []
        found.append(
            spread_card(
                message("{level} {measure}", level=level, measure=measure),
                run.measure(level, measure),
                unit,
                run.scatter,
                join("\n", law + _filter(measure)),
            )
        )
    if run.intensity is not None and not peaks_only:
        remark = message(
            "Class {jma_class}, {intensity_method}",
            jma_class=gm.signal.jma_class(run.intensity),
            intensity_method=run.intensity_method,
        )
        found.append(Card(message("JMA intensity"), f"{gm.signal.jma_reported(run.intensity):.1f}", remark))
    if run.strain:
        remark = message(
            "{count} of {total} {total:run|runs} converged", count=len(run.usable), total=len(run.outcomes)
        )
        if run.strain.values.max() > VALID_STRAIN:
            remark = message("Past 1%: see the verdict")
        found.append(
            spread_card(message("Largest strain"), Spread.of(100 * run.strain.values), "%", run.scatter, remark)
        )
    return found


def _buttons(run: Run) -> None:
    name = run.scenario.name
    with toolbar():
        reporting.report_button(run, name, "primary")
    with download_menu():
        reporting.archive_button(run, name, motion_format())
        download(message("Save the scenario"), f"{name}.toml", lambda: scenario_bytes(run.scenario))
    motions = [motion for each in run.usable for motion in each.motions_at(run.site_level)]
    if motions:
        is_rematched = bool(run.scenario.design and run.scenario.design.match)  # which its source alone is not
        usual = run.bedrock.at_site.name if run.bedrock.at_site else run.bedrock.description
        sets = {} if is_rematched else {usual if name == UNNAMED else name: run.scenario.source}
        has_none = study().settings.get(ground.DESIGN_GROUND.key, ground.NO_SOIL) == ground.NO_SOIL
        chosen = {ground.DESIGN_GROUND.key: inputs.value(ground.SCENARIO_GROUND)}
        own = {submission.NAME: chosen} if has_none and run.scenario.profile and not study().opened_scenario else {}
        shelf.use_in(
            motions, message("at the surface") if run.scenario.profile else message("on the bedrock"), own, sets
        )
    pin_buttons(partial(assign, pinned=run.scenario), partial(assign, pinned=None) if study().pinned else None)


def _pinned() -> Run | None:
    pinned = reader().own("pinned", study().pinned)
    return with_progress(gm.scenario.run, pinned) if pinned else None


def answer(run: Run, inputs_of: scenario_inputs.SourceInputs | None) -> None:
    pinned, source = _pinned(), run.scenario.source
    caption = message("{described}. ", described=_described(run))
    if run.has_band:
        caption += message(
            "The cards give the median of real shaking and its 16 to 84% range, carried through the soil."
        )
        caption += message(" The motions follow the law's spectrum, and so miss its peaks a little.")
    else:
        caption += message(
            "The cards give the set's medians, and the scatter of {scatter}: real shaking scatters far more.",
            scatter=run.scatter.lower(),
        )
    if run.example.response and run.example.response.others:
        caption += message(" Each is the larger with and without pore pressure.")
    if pinned and gm.verdict(pinned.cautions).not_valid:
        caption += message(" The pinned case is not valid.")
    with stage(cards(run), run.cautions, remedy=remedy(run)):
        show(plots.answer(run, pinned), message("Answer"), as_text(caption))
        if inputs_of and inputs_of.on_map:
            _small_map(cast(LawEarthquake, source))
    _buttons(run)


def _small_map(source: LawEarthquake) -> None:
    first, site = source.faults[0], source.site
    assert site
    with st.container(horizontal=True, vertical_alignment="bottom"):
        moved = inputs.switch(
            message("A click on the map moves the"), "moves_on_map", [message("Site"), message("Fault")]
        )
        ui.caption(
            message(
                "The site (×) is {distance:.3g} km from a fault of {length:.0f} × {width:.0f} km. The fault's top "
                "edge is bold, and the star is the epicentre.",
                distance=source.distance,
                length=first.length,
                width=first.width,
            )
        )
    region = gm.Region.around([site, *(corner for fault in source.faults for corner in fault.outline)], 25, 2.4)
    move = partial(earthquakes.move, f"{case.SITE.key if moved == 'Site' else case.PLACING.key}_")
    figures.draw(rupture_and_site(source.faults, site, region), message("The fault and the site"), "figure-place", move)


def of_the_soil(run: Run) -> Views:
    """The tabs on soft ground, on liquefaction and on the other methods, where there is soil."""
    views = soft_ground.of_a_run(run)
    if run.scenario.profile and run.scenario.profile.boring:
        views[message("Liquefaction")] = partial(liquefaction_views.of_a_run, run)
    if response := run.example.response:
        views[message("Second opinion")] = partial(
            site_views.methods, response, with_the_others(response.method), run.scenario.damping, run.liquefaction
        )
    return views


def other_laws(run: Run) -> None:
    table = run.laws()
    caption = message("Medians and 16 to 84% ranges. The laws know only the site's Vs30, and not its layers.")
    show(plots.laws_figure(table), message("Other laws"), caption)
    show_table(table, message("The laws at the site"))


def summary(run: Run) -> None:
    table, captions = run.summary(), []
    if run.law:
        known = message("the site's Vs30") if run.has_band else message("magnitude and distance alone")
        captions.append(message("The law is an independent check, from {known}.", known=known))
    if pinned := _pinned():
        medians = pinned.summary()[["Where", "Quantity", "Median"]].rename(
            columns={message("Median"): message("Pinned")}
        )
        table["Pinned"] = pd.merge(table, medians, how="left")["Pinned"]
        table[message("Median / pinned")] = table["Median"] / table["Pinned"]
        described = _described(pinned)
        captions.append(
            message(
                "Pinned: {described}; its verdict is {level}.",
                described=described,
                level=gm.verdict(pinned.cautions).level,
            )
        )
    show_table(table, message("Summary"), as_text(join(" ", captions)))


def one_motion(run: Run) -> None:
    with st.container(width=180):
        number = min(inputs.draw(replace(emp_views.MOTION, help=None)), len(run.outcomes))
    outcome = run.outcomes[number - 1]
    own = outcome.response.cautions if outcome.response else outcome.bedrock.cautions
    show_cautions(caution for caution in own if caution not in run.cautions)
    if outcome.match and run.scenario.design:
        lowest, mean, rms = outcome.match.criteria
        caption = message(
            "Lowest ratio {lowest:.2f} (0.85 or more), mean {mean:.3f} (0.98 to 1.02), rms error {rms:.3f} (0.05 or "
            "less).",
            lowest=lowest,
            mean=mean,
            rms=rms,
        )
        show(plots.match_figure(outcome.match, run.scenario.design), message("Match"), caption)
    waves = {message("Surface"): outcome.response.motion} if outcome.response else {}
    waves[message("Bedrock")] = outcome.bedrock
    show(
        waveform_chart(*waves.values(), titles=list(waves), colours=(style.MODEL, style.NEUTRAL)), message("Waveforms")
    )
    if outcome.response:
        show(site.depth_figure({"": outcome.response}), message("Against depth"))
