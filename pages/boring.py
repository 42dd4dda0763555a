"""Boring: the log as it is drawn, the ground that follows from it, and whether it liquefies."""

from functools import partial
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.cautions import once
from gmcore.ground import Boring, Liquefaction
from gmcore.ground.layering import strata_table
from gmcore.ground.liquefaction.assessment import design_cautions
from gmcore.ground.strata import log_table
from gmcore.language import join, message
from gmcore.plots import ground as plots
from gmcore.project.cases import borings as case
from gmcore.project.cases import ground, strata
from gmcore.project.cases.design import HIGHWAY_ZONE
from gmcore.project.inputs import Number, Slide
from gmcore.site import Profile
from gmcore.site.files import profile_bytes
from gmcore.site.stresses import layer_table
from pages.panels import borings, code_tabs, liquefaction_views, map_laws, profiles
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


def shaking() -> dict[str, Any]:
    """The arguments of the assessment. The class of ground is from the same speeds as the profile."""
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
        settings = {
            "vs": ground.RULES[inputs.value(ground.SPEEDS)],
            "motion": _LOADS[load],
            "zone": inputs.draw(HIGHWAY_ZONE),
        }
        settings["layers"] = "rows" if inputs.value(strata.LAYERS) == strata.BY_ROW else "strata"
    with ui.expander(message("Magnitude and hammer")):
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


def beside_the_logged(found: list[Card], logged: list[Card]) -> list[Card]:
    """Each card with its value before the improvement."""
    lines = (message("{label}: {value}", label=message("Before"), value=card.value) for card in logged)
    return [card._replace(remark=join("\n", [line, card.remark])) for card, line in zip(found, lines, strict=True)]


def send_on(profile: Profile) -> None:
    keys = {
        message("Scenario"): ground.SCENARIO_GROUND.key,
        message("Site"): ground.GROUND.key,
        message("Design"): ground.DESIGN_GROUND.key,
    }
    with toolbar():
        download(message("Save the profile"), "profile.toml", lambda: profile_bytes(profile))
    placed = [each for each in study().borings.values() if each.position]
    if page := page_menu([*keys, *[message("Maps")] * bool(placed)]):
        inputs.set_values(**{keys[page]: ground.BORING} if page in keys else map_laws.values_of_a_town(placed))
        st.switch_page(PAGES[page].script)


def its_strata(boring: Boring, rules: dict[str, Any]) -> None:
    caption = message("N and the density are means by thickness. Join, part or improve them in the sidebar.")
    show_table(strata_table(boring, rules["vs"], rules["layers"]), message("Strata"), caption)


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
            plots.pl_map(placed, inputs.switch(message("Colour by"), "borings_by", list(plots.MAPPED))),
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
        settings = shaking()
    views: Views = {message("The log"): borings.edit}
    code = None
    with refusals(stop=False):
        logged, boring, rules = case.in_use(reader()), strata.improved(reader()), ground.boring_rules(reader())
        profile = ground.of_the_boring(reader())
        own = settings | {"layers": rules["layers"]} if "layers" in settings else settings
        result = gm.ground.liquefaction(boring, **own)
        cautions, found = (
            once(design_cautions(result), profile.cautions, boring.cautions),
            cards(boring, profile, result),
        )
        if before := ground.before_improvement(reader(), profile):
            found = beside_the_logged(found, cards(logged, before, gm.ground.liquefaction(logged, **own)))
        caption = message("Liquefaction is under {load}. A question mark stands beside a guess.", load=result.load)
        answer(found, cautions, plots.log_figure(boring, profile, result), message("Log"), caption)
        code = partial(code_tabs.liquefaction, profile, own)
        send_on(profile)
        views[message("Strata")] = partial(its_strata, boring, rules)
        views[message("Liquefaction")] = partial(liquefaction_views.table, result)
        views[message("Derived values")] = partial(derived, boring, profile)
    if len(study().borings) > 1:
        views[message("All borings")] = partial(all_borings, settings)
    tabs("boring_view", views, code=code)


with frame("Boring"):
    main()
