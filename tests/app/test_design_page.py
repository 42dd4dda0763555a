import io

import pandas as pd
import pytest

import gmcore as gm
from gmcore.io.writing import encode
from tests.support import burst, metrics, refused, upload

QUICK = {"design_count": 1, "design_from": 0.2, "design_to": 2, "length": 20}


@pytest.mark.parametrize("target", ["Japan's highway bridges", "Eurocode 8", "ASCE 7", "A law's spectrum"])
def test_each_target_is_matched_with_an_earthquakes_phases(visit, target):
    app = visit("Design", design_target=target, phases="An earthquake", **QUICK)
    assert not refused(app)
    assert "Checks met" in metrics(app)


def test_the_page_gives_the_librarys_checks_and_scenario_takes_its_motions(visit, downloads):
    app, target = visit("Design", **QUICK), gm.design.Target.building().over(0.2, 2)
    with pytest.warns(gm.RangeWarning):
        made = gm.design.motions(target.periods, target, 1, duration=20)
    assert list(pd.read_csv(io.BytesIO(downloads["Checks.csv"]()))["Value"]) == pytest.approx(
        list(made.checks["Value"])
    )
    pga = metrics(app)["Bedrock PGA"]
    app.switch_page("pages/scenario.py").run()
    app.selectbox("source").set_value("The Design page's motions")
    assert metrics(app.selectbox("scenario_ground").set_value("Bedrock outcrop").run())["Bedrock PGA"] == pga


def test_a_target_at_the_surface_does_not_go_through_the_ground(visit):
    assert "count twice" in refused(
        visit("Design", design_target="ASCE 7", design_ground="Firm ground (class I)", **QUICK)
    )


def test_a_record_is_scaled_to_a_pgv(visit, downloads):
    app = upload(visit("Design", make="Records scaled to a PGV"), {"sine.csv": encode(burst(name="sine"))})
    app.multiselect("design_records").set_value(app.multiselect("design_records").options).run()
    assert metrics(app)["Scaled PGV"] == "50.0 cm/s"
    assert b"PGV of 50 cm/s" in downloads["Design_motions.html"]()


def test_a_changed_target_changes_the_motions(visit):
    app = visit("Design", **QUICK)
    very_rare = float(metrics(app)["Bedrock PGA"].split()[0])
    rare = float(metrics(app.button_group("code_level").set_value("Rare").run())["Bedrock PGA"].split()[0])
    assert rare == pytest.approx(very_rare / 5, rel=0.1)
