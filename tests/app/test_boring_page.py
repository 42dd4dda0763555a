import io

import pandas as pd
import pytest

from tests.ground.test_liquefaction import LOG
from tests.support import cards_html, metrics, open_tab, refused, said, type_into, upload


def test_the_page_gives_the_reference_pl_and_sends_the_boring_on(visit):
    app = upload(visit("Boring"), {"log.csv": LOG}, "Add borings")
    assert "water table is not given" in said(app.warning)
    app.number_input("water_table").set_value(2.0).run()
    assert (metrics(app)["Liquefaction index PL"], metrics(app)["Ground period"]) == ("40.4", "0.47 s or more")
    assert app.menu_button("use_in").click("Site").run().selectbox("soil").value == "From your boring"


def test_an_edited_fines_content_changes_fl(visit, downloads):
    app = upload(visit("Boring", boring_view="Liquefaction"), {"log.csv": LOG}, "Add borings")
    before = pd.read_csv(io.BytesIO(downloads["Liquefaction.csv"]()))["FL"]
    open_tab(type_into(open_tab(app, "boring_view", "The log"), "Fines", {1: 30.0}), "boring_view", "Liquefaction")
    ratios = pd.read_csv(io.BytesIO(downloads["Liquefaction.csv"]()))["FL"] / before
    assert ratios[1] > 1.3
    assert ratios[2] == pytest.approx(1)


def test_the_sample_boring_under_the_code_says_what_liquefies_and_what_to_believe(visit, downloads, records):
    address = {"design_ground": "From your boring", "design_count": 1, "design_components": 1, "length": 30}
    app = visit("Design", design_view="Second opinion", limit_least_duration=30, **address)
    upload(app, {"BED0400.XML": (records / "boring-xml/BED0400.XML").read_bytes()}, "Add borings")
    assert "the soil liquefies at 5.05 to 10.8 m" in said(app.error)
    assert "Design for effective stress" in said(app.info)
    assert list(pd.read_csv(io.BytesIO(downloads["Methods.csv"]()))["Method"])[-1] == "Effective stress"
    assert b"effective-stress analysis" in downloads["Design_motions.html"]()


def test_darendelis_soil_and_the_nonlinear_column_are_choices(visit):
    app = visit("Site", method="Nonlinear", soil_model="Darendeli's, by effective stress", curves_water=2)
    assert (refused(app), metrics(app)["Method"]) == ("", "Nonlinear")


def test_a_borings_edits_and_water_table_stay_with_it_when_another_is_used(visit):
    app = upload(visit("Boring"), {"a.csv": LOG, "b.csv": "Depth (m),N,Soil\n5,10,sand\n12,55,gravel\n"}, "Add borings")
    app.selectbox("boring").set_value("a.csv").run()
    type_into(app, "Blow", {0: 9.0, 1: 9.0})
    edited = metrics(app.number_input("water_table").set_value(2.0).run())
    assert "water table is not given" in said(app.selectbox("boring").set_value("b.csv").run().warning)
    assert metrics(app.selectbox("boring").set_value("a.csv").run()) == edited


def test_the_card_and_fl_have_one_class_of_ground(visit):
    log = "Depth (m),N,Soil\n10,15,gravel\n20,60,gravel\n"  # by the code's Vs, 4·10/(80·15^⅓) = 0.203 s
    for rule, ground in (("The highway code", "II"), ("Ohta and Goto", "I")):
        app = upload(visit("Boring", vs_by=rule), {"log.csv": log}, "Add borings")
        assert f"Class {ground};" in cards_html(app)
        assert f"ground {ground}, zone" in said(app.caption)
