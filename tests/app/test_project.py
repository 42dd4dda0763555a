"""A project's file, the table of records, and results that go from page to page."""

import io
import json
import zipfile

import pytest

from gmcore.io.output import zipped
from tests.support import ROOT, click, knet, metrics, said, state_of, type_into, upload

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
SAVED = ROOT / "tests/saved/project-1.gmcore"


def test_an_edited_table_and_a_regression_come_back_on_their_pages(visit, downloads):
    app = visit("Site", soil="Your profile")
    before = metrics(type_into(app, "Vs", {0: 140.0}))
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
