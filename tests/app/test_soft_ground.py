"""Soft ground on the pages: the one click to effective stress, strata, improvement, and opening examples."""

import pytest

import gmcore as gm
from pages.shell.navigation import PAGES
from tests.support import cards_html, click, metrics, open_tab, said, upload

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
LOG = b"Depth (m),N,Soil,Water table (m)\n2,8,clay,2\n4,3,sand,\n6,5,sand,\n8,60,gravel,\n"


@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if page.doc])
def test_an_opening_example_has_no_doubt(visit, name):
    app = visit(name)
    assert said([*app.warning, *app.error]) == ""


def test_one_click_leads_from_total_to_effective_stress(visit):
    app = upload(visit("Site", soil="From your boring", input_scale=1.5), {"b.csv": LOG}, "Add borings")
    assert "an effective-stress analysis is needed" in said(app.error)
    click(app, "Use effective stress")
    assert (said(app.error), metrics(app)["Method"]) == ("", "Effective stress")
    assert "The soil liquefies at" in said(app.warning)
    assert "the soil liquefies at" in said(open_tab(app, "site_view", "Pore pressure").caption)


def test_without_a_boring_the_page_says_what_effective_stress_needs(visit):
    app = visit("Site", input_scale=6)
    assert "Make the profile from a boring" in said(app.caption)
    assert "Use effective stress" not in [button.label for button in app.button]


def test_strata_are_parted_and_improved_and_the_answer_is_shown_before_and_after(visit):
    app = upload(visit("Boring"), {"b.csv": LOG}, "Add borings")
    assert open_tab(app, "boring_view", "Strata").dataframe[0].value["N"].tolist() == [8, 4]
    app.multiselect(key="part_at").set_value(["4"]).run()
    assert app.dataframe[0].value["N"].tolist() == [8, 3, 5]
    before = metrics(app)["Liquefaction index PL"]
    app.multiselect(key="improved").set_value(["2-4"]).run()
    app.number_input(key="improved_n").set_value(30).run()
    improved = gm.ground.Boring((2, 4, 6, 8), (8, 30, 5, 60), soils=("clay", "sand", "sand", "gravel"), water_table=2)
    assert metrics(app)["Liquefaction index PL"] == f"{gm.ground.liquefaction(improved).pl:.1f}"
    assert f"Before: {before}" in cards_html(app)

    app.switch_page("pages/scenario.py").run()
    app.selectbox(key="scenario_ground").set_value("From your boring").run()
    table = open_tab(app, "scenario_view", "Improvement").dataframe[0].value
    assert table["Improvement"].tolist() == ["Before", "After"]
    assert table["PL"][1] < table["PL"][0]


def test_a_stratum_that_is_parted_stays_improved(visit):
    app = upload(visit("Boring"), {"b.csv": LOG}, "Add borings")
    app.multiselect(key="improved").set_value(["2-6"]).run()
    before = metrics(app.number_input(key="improved_n").set_value(30).run())["Liquefaction index PL"]
    assert metrics(app.multiselect(key="part_at").set_value(["4"]).run())["Liquefaction index PL"] == before
