"""Boring: the log as it is drawn, the ground that follows from it, and whether it liquefies."""

from functools import partial
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.cautions import ranked
from gmcore.ground import Boring, Liquefaction
from gmcore.ground.strata import log_table
from gmcore.language import message
from gmcore.plots import ground as plots
from gmcore.project.cases import borings as case
from gmcore.project.cases import ground
from gmcore.project.cases.design import HIGHWAY_ZONE
from gmcore.project.inputs import Number, Slide
from gmcore.site import Profile
from gmcore.site.files import profile_bytes
from gmcore.site.stresses import layer_table
from pages.panels import borings, code_tabs, liquefaction_views, profiles
from pages.shell import ui
from pages.shell.frame import frame, refusals, toolbar
from pages.shell.memory import remember
from pages.shell.navigation import PAGES
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.cards import Card
from pages.widgets.results import Views, answer, download, page_menu, show, show_table, tabs

_PGA = message("A PGA at the surface")
_GIVEN_PGA = Number("PGA (gal)", "liquefying_pga", 350.0, 10.0, 3000.0, 50.0, slide=Slide(50, 800, 10))
_LOADS = {
    message("Level 2, Type II"): message("type II"),
    message("Level 2, Type I"): message("type I"),
    message("Level 1"): "level 1",
    _PGA: "",
}


def shaking(speeds: str) -> dict[str, Any]:
    """The arguments of the assessment. The class of ground is from the same `speeds` as the profile."""
    ui.subheader(message("Liquefaction"))
    load = inputs.choice(
        message("Under"),
        "liquefying",
        list(_LOADS),
        message("The highway code's seismic coefficient, or your own PGA."),
    )
    settings: dict[str, Any] = {}
    if load == _PGA:
        settings["pga"] = inputs.draw(_GIVEN_PGA)
    else:
        settings = {"vs": speeds, "motion": _LOADS[load], "zone": inputs.draw(HIGHWAY_ZONE)}
    with ui.expander(message("For Boulanger and Idriss")):
        settings["magnitude"] = inputs.number("Mw", "liquefying_mw", 7.5, 4.0, 9.5, 0.1)
        settings["energy"] = inputs.number(message("Hammer's energy (%)"), "energy", 72.0, 20.0, 100.0, 1.0)
    return settings


def cards(boring: Boring, profile: Profile, result: Liquefaction) -> list[Card]:
    period, remark = (
        f"{profile.period:.2f} s",
        message("Class {ground_class}; bedrock at {depth:g} m", ground_class=profile.ground_class, depth=profile.depth),
    )
    if not profile.reaches_bedrock:
        period, remark = (
            message("{period} or more", period=period),
            message("Class {ground_class} or softer; no bedrock", ground_class=profile.ground_class),
        )
    return [
        Card("Vs30", f"{profile.vs30:.0f} m/s", message("The mean speed of the top 30 m")),
        Card(message("Ground period"), period, remark),
        Card(message("Softness index Sn"), f"{boring.softness:.2f}", message("From −0.885 on rock to 1")),
        *liquefaction_views.cards(result),
    ]


def send_on(profile: Profile) -> None:
    keys = {
        message("Scenario"): ground.SCENARIO_GROUND.key,
        message("Site"): ground.GROUND.key,
        message("Design"): ground.DESIGN_GROUND.key,
    }
    with toolbar():
        download(message("Save the profile"), "profile.toml", lambda: profile_bytes(profile))
    if page := page_menu(list(keys)):
        inputs.set_values(**{keys[page]: ground.BORING})
        st.switch_page(PAGES[page].script)


def derived(boring: Boring, profile: Profile) -> None:
    show_table(
        log_table(boring),
        message("Derived values"),
        message("To change what is assumed, fill its cell in the tab The log."),
    )
    show_table(layer_table(profile), message("Layers"), message("The strength is what each soil's curve implies."))


def assess_all(every: tuple[Boring, ...], settings: dict[str, Any]) -> list[Liquefaction]:
    return [gm.ground.liquefaction(each, **settings) for each in every]


def all_borings(settings: dict[str, Any]) -> None:
    results = remember(assess_all, case.every(reader()), settings)
    if placed := [each for each in results if each.boring.position]:
        show(
            plots.pl_map(placed),
            message("PL on the map"),
            message(
                "{count} of {total} {total:boring|borings} {count:has|have} a position.",
                count=len(placed),
                total=len(results),
            ),
        )
    show_table(gm.ground.liquefaction_table(results), "PL")


def main() -> None:
    with st.sidebar:
        profiles.from_a_boring()
        settings = shaking(ground.RULES[inputs.value(ground.SPEEDS)])
    views: Views = {message("The log"): borings.edit}
    code = None
    with refusals(stop=False):
        boring = case.in_use(reader())
        profile = ground.of_the_boring(reader())
        result = gm.ground.liquefaction(boring, **settings)
        cautions = ranked(profile.cautions, boring.cautions, result.cautions)
        caption = message("Liquefaction is under {load}. A question mark stands beside a guess.", load=result.load)
        answer(
            cards(boring, profile, result), cautions, plots.log_figure(boring, profile, result), message("Log"), caption
        )
        code = partial(code_tabs.liquefaction, boring, ground.boring_rules(reader()), settings)
        send_on(profile)
        views[message("Liquefaction")] = partial(liquefaction_views.table, result)
        views[message("Derived values")] = partial(derived, boring, profile)
    if len(study().borings) > 1:
        views[message("All borings")] = partial(all_borings, settings)
    tabs("boring_view", views, code=code)


with frame("Boring"):
    main()
