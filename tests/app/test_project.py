"""A project's file, the table of records, and results that go from page to page."""

import io
import json
import zipfile
from dataclasses import fields

import numpy as np
import pytest

import gmcore as gm
from gmcore.examples.ground import GROUNDS
from gmcore.io.output import zipped
from gmcore.io.sources import File
from gmcore.scenario import Design, Scenario
from gmcore.scenario.files import scenario_bytes
from pages.shell import project_file
from pages.shell.project_file import project_bytes, read_project
from pages.shell.visit import Visit
from tests.scenario.test_scenario import SOURCES
from tests.site.test_calibration import PAIRS, ground
from tests.support import ROOT, click, knet, metrics, said, state_of, type_into, upload

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
SAVED = ROOT / "tests/saved/project-1.gmcore"


def reopened(state):
    return read_project(File("a.gmcore", project_bytes(state)))


def test_a_new_field_of_the_visit_is_saved_or_is_known_to_be_passing():
    passing = {"page", "language", "toolbar", "notices", "messages", "cautions", "uploaders", "asked", "told", "linked"}
    passing |= {"open_tabs", "replaced", "slider_versions", "results", "saved_work", "opened_project"}
    saved_apart = {"settings", "newly_set", "long_results", "to_run_again", "shelf", "pinned_run"}
    assert {each.name for each in fields(Visit)} - passing - saved_apart == set(project_file._OF_THE_VISIT)


def test_version_1_opens_whole():
    state = read_project(File(SAVED.name, SAVED.read_bytes()))
    assert (state.newly_set["mw"], state.borings["B-1"].blows, state.shelf.unticked) == (6.6, (5, 6, 55), {"b"})
    assert list(state.shelf.kept["a"].acc) == [1.5, -2, 0.25]
    assert state.tables["boring"].original is state.borings["B-1"]
    assert state.calibrations["S"].up(state.shelf.offers["sent"]["deep"]).motion.peak > 0
    assert (state.design_motions.target.name, state.opened_scenario.source.quake.kind) == (
        state.own_target.name,
        "intraslab",
    )


@pytest.mark.parametrize("kind", SOURCES)
def test_every_kind_of_scenario_comes_back(kind):
    scenario = Scenario(SOURCES[kind], gm.site.with_darendeli(GROUNDS["soft"]), gm.site.Shake(0.5), design=Design())
    assert scenario_bytes(reopened(Visit(opened_scenario=scenario)).opened_scenario) == scenario_bytes(scenario)


def test_a_calibration_comes_back_with_its_corrections():
    made = gm.site.calibrate(ground(190, 360, 0.02), PAIRS[:2], 40, folds=2)
    again = reopened(Visit(calibrations={"S": made})).calibrations["S"]
    np.testing.assert_array_equal(again.up(PAIRS[2][1]).motion.acc, made.up(PAIRS[2][1]).motion.acc)


def test_an_edited_table_and_a_regression_come_back_on_their_pages(visit, downloads):
    app = visit("Site", soil="Your profile")
    before = metrics(type_into(app, "profile", "Vs", {0: 140.0}))
    click(app.switch_page("pages/emp_fit.py").run(), "Regress the coefficients")
    regressed = downloads.pop("coefficients.toml")()
    app.switch_page("pages/project.py").run()
    saved = downloads["project.gmcore"]()
    other = upload(visit("Project"), {"a.gmcore": saved}, "Open a project")
    assert metrics(other.switch_page("pages/site.py").run()) == before
    other.switch_page("pages/emp_fit.py").run()
    assert downloads["coefficients.toml"]() == regressed


def with_index(**changes):
    archive = zipfile.ZipFile(io.BytesIO(SAVED.read_bytes()))
    files = {name: archive.read(name) for name in archive.namelist()}
    return zipped(files | {"project.json": json.dumps(json.loads(files["project.json"]) | changes).encode()})


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: b'gmcore = "scenario"', "no project's file"),
        (lambda: SAVED.read_bytes()[:2000], "cut short"),
        (lambda: with_index(format=3), "Update gmcore"),
        (lambda: with_index(objects=[{"kind": "Path", "fields": {}}]), "damaged"),
        (lambda: with_index(visit={}), "damaged"),
    ],
)
def test_a_bad_file_is_refused_and_the_visit_stays(visit, data, cause):
    app = upload(visit("Records"), {"a.NS": knet()}).switch_page("pages/project.py").run()
    upload(app, {"a.gmcore": data()}, "Open a project")
    assert cause in said(app.error)
    assert metrics(app)["Records"] == "1"


def test_a_duplicate_is_noticed_and_an_unticked_record_is_left_out_everywhere(visit):
    app = upload(visit("Records"), {"a.NS": knet(code="ONE")})
    assert "loaded already" in said(upload(app, {"copy.NS": knet(code="ONE")}).warning)
    assert "seems to be a duplicate of ONE" in said(upload(app, {"b.NS": knet(code="TWO")}).warning)
    app.text_input("records_find").set_value("two").run()
    click(app, "Tick only these").switch_page("pages/site.py").run()
    assert [label[:3] for label in app.selectbox("input").options if "page" not in label] == ["TWO"]
    click(app.switch_page("pages/records.py").run(), "Remove the unticked")
    assert [label[:3] for label in state_of(app).shelf.kept] == ["TWO"]


def test_a_result_goes_to_another_page_under_a_telling_name(visit):
    app = visit("Site")
    pga = float(metrics(app)["PGA at the surface"].split()[0])
    app.menu_button("use_in").click("Records").run()
    assert app.selectbox("opened").value == "EMP-IB M 7 at 50 km, seed 0, no. 1, at the surface"
    assert float(metrics(app)["PGA"].split()[0]) == pytest.approx(pga, abs=0.5)
