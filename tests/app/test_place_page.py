"""From a place to a scenario, a map and a target, with the numbers of the made-up model's answers."""

import io
import shutil

import pandas as pd
import pytest

import gmcore as gm
from pages.widgets import results
from tests.support import cards_html, click, metrics, named, said, state_of, upload

ADD = "Add the model and the ground"
B = {"hazard_lat": 36.4011, "hazard_lon": 139.6515}
CHANCE = "6-lower or more in 30 years"


@pytest.fixture
def folder(records):
    return records.parent / "hazard"


@pytest.fixture
def files(folder):
    return {path.name: path.read_bytes() for path in [*(folder / "P-Y2099-PRM").iterdir(), *folder.glob("Z-V*")]}


def use_in(app, page, monkeypatch, here="Place"):
    with monkeypatch.context() as patch:
        patch.setattr(
            results.st,
            "menu_button",
            lambda label, names, **_: page if app.session_state["_visit"].page == here else None,
        )
        return app.run()


def test_the_model_and_the_ground_give_the_answer_and_a_project_keeps_them(visit, files):
    app = upload(visit("Place", **B), files, ADD)
    assert (metrics(app)[CHANCE], metrics(app)["Intensity at 3% in 30 years"]) == ("7.9%", "6.0")
    assert "Vs30 450 m/s" in cards_html(app)
    assert "Example" not in cards_html(app)
    saved = gm.project.files.study_bytes(state_of(app))
    again = upload(visit("Project"), {"a.gmcore": saved}, "Open a project").switch_page("pages/place.py").run()
    assert metrics(again) == metrics(app)
    assert "on water" in said(app.number_input("hazard_lon").set_value(139.6547).run().error)


def test_a_damaged_model_is_refused_and_changes_nothing(visit, files):
    app = upload(visit("Place", **B), files, ADD)
    del files["P-Y2099-PRM-ATTENUATION_FORMULA.csv"]
    assert "ATTENUATION_FORMULA" in said(upload(app, files, ADD).error)
    assert metrics(app)[CHANCE] == "7.9%"


def test_a_pinned_site_stands_beside_the_next(visit):
    app = visit("Place")
    before = metrics(app)[CHANCE]
    assert f"Pinned: {before}" in cards_html(
        click(app, "Pin to compare").number_input("hazard_vs30").set_value(200).run()
    )
    assert metrics(app)[CHANCE] != before


def test_a_city_fills_in_the_coordinates(visit):
    app = visit("Place").selectbox("go_to").set_value("Osaka").run()
    assert (app.number_input("hazard_lat").value, app.selectbox("go_to").value) == (34.69, None)
    assert "outside the model" in said(app.selectbox("go_to").set_value("Sapporo").run().error)


def test_the_controlling_fault_reaches_scenario_with_its_epsilon(visit, files, monkeypatch, downloads):
    use_in(upload(visit("Place", count=2, **B), files, ADD), "Scenario", monkeypatch)
    source = gm.scenario.read_scenario(named(downloads["Scenario.toml"]())).source
    assert (source.mw, source.distance) == pytest.approx((6.6, 2.058), abs=0.005)
    assert (source.faults[0].length, source.faults[0].dip, source.scatter) == (24, 50, "maps")
    assert b"Tengu fault zone" in downloads["Scenario.html"]()


@pytest.mark.parametrize("page", ["Scenario", "Maps", "Design"])
def test_the_examples_stamp_goes_along(visit, monkeypatch, page):
    app = visit("Place", hazard_source="B")
    state_of(app).settings.update(count=2, design_count=1, design_components=1, cells=20)
    use_in(app, page, monkeypatch)
    assert app.session_state["_visit"].page == page
    assert not app.exception
    assert ">Example<" in cards_html(app)


def test_a_served_model_serves_all_and_a_project_asks_for_it(visit, folder, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("GMCORE_SOURCES", str(folder / "P-Y2099-PRM"))
        patch.setenv("GMCORE_GROUND", str(folder))
        app = visit("Place", **B)
    assert metrics(app)[CHANCE] == "7.9%"
    assert "made with J-SHIS Y2099" in said(app.run().error)


def test_the_command_gives_a_table_of_sites_and_names_those_that_it_leaves_out(command, folder, tmp_path):
    (tmp_path / "a.csv").write_text("Name,Lat,Lon\nA,36.0511,140.0515\nSea,36.0511,140.0547\nB,36.4011,139.6515\n")
    model = shutil.make_archive(tmp_path / "m", "zip", folder / "P-Y2099-PRM")
    given = "hazard", model, "--ground", folder
    status, out, err = command(*given, "--sites", tmp_path / "a.csv", "--periods", 1, "--workers", 2)
    table = pd.read_csv(io.StringIO(out))
    assert (status, "Left out: Sea: " in err) == (1, True)
    assert list(table["Chance of 6-lower in 30 years (%)"]) == pytest.approx([66.12, 7.889], rel=0.01)
    assert list(table["Sa at 1 s (gal) at 3%"]) == pytest.approx([852.8, 869.3], rel=0.01)
    for kind in ("curve", "spectrum", "shares", "bins", "near"):
        saved = tmp_path / f"{kind}.toml"
        assert command(*given, "--site", *B.values(), "--table", kind, "--level", 5.5, "--scenario", saved)[0] == 0
        assert gm.scenario.read_scenario(saved).source.mw == 6.6


def test_a_fault_becomes_the_recipes_waves_and_goes_through_a_boring(visit, files, records, monkeypatch, downloads):
    app = upload(visit("Place", **B), files, ADD)
    upload(app, {"b.csv": "Depth (m),N,Soil\n5,20,clay\n12,60,gravel\n"}, "Add borings")
    state_of(app).settings.update(recipe_pairs=1)
    use_in(app, "Recipe", monkeypatch)
    assert (metrics(app)["Mw"], metrics(app)["Distance to the fault"]) == ("6.60", "2.06 km")
    use_in(app.switch_page("pages/recipe.py").run(), "Scenario", monkeypatch, "Recipe")
    source = gm.scenario.read_scenario(named(downloads["Scenario.toml"]())).source
    assert (source.source.rake, source.site) == (90, gm.Point(*B.values()))
    assert all(
        text in downloads["Scenario.html"]() for text in (b"b.csv", b"after the recipe", b"own lift", b"this one")
    )


def test_the_recipes_command_has_the_pages_numbers(visit, command, tmp_path):
    fault = 34.55, 134.95, 2, 55, 90, 32, 16
    saved, motions = tmp_path / "a.toml", tmp_path / "a.zip"
    _, out, _ = command(
        "recipe", "--fault", *fault, "--rake", 0, "--site", 34.72, 135.3, "--scenario", saved, "-o", motions
    )
    table = pd.read_csv(io.StringIO(out))
    most = table.loc[table["PGV (cm/s)"].idxmax()]
    assert metrics(visit("Recipe"))["PGV"] == f"{most['PGV (cm/s)']:.0f} cm/s"
    assert (len(gm.triaxial(gm.read(motions))), command("run", saved)[0]) == (12, 0)


def test_a_fault_that_is_sent_to_recipe_keeps_its_name_and_leaves_the_other_pages_alone(visit, files, monkeypatch):
    app = upload(visit("Place", **B), files, ADD)
    state_of(app).settings.update(source="The Recipe page's waves", case="Kyoto, six faults")
    use_in(app, "Recipe", monkeypatch)
    assert "Tengu fault zone" in said(app.caption)
    assert "times the law's median. Few records" in said(app.warning)  # 2 km above a reverse fault's asperity
    assert [state_of(app).settings[key] for key in ("source", "case")] == [
        "The Recipe page's waves",
        "Kyoto, six faults",
    ]


def test_borings_are_sent_to_a_map_of_their_town(visit, monkeypatch, downloads):
    log = "Name,Lat,Lon,Depth (m),N,Soil\nA,36.06,136.22,10,4,sand\n,,,30,6,sand\n,,,35,60,gravel\n"
    app = use_in(upload(visit("Boring"), {"b.csv": log}, "Add borings"), "Maps", monkeypatch, "Boring")
    assert "36.06°N, 136.22°E, Vs30 139 m/s" in cards_html(app)  # 30/(10/(80·4^⅓) + 20/(80·6^⅓))
    assert "cells.geojson" in downloads
