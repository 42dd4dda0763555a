"""Each later version of each saved file opens whole. Version 1 is tested beside its model."""

from dataclasses import replace

import gmcore as gm
from tests.support import ROOT

SAVED = ROOT / "tests/saved"
CAUTIONS = ("Not valid for design: why.", "Note: More.")


def test_a_profile():
    profile = gm.site.read_profile(SAVED / "profile-2.toml")
    assert profile.cautions == ("In doubt: Short.",)
    assert not profile.reaches_bedrock
    assert [(layer.vs, layer.blows) for layer in profile.layers] == [(50, 0), (271.4, 20), (650, None)]


def test_records():
    (record,) = gm.read(SAVED / "records-2.csv")
    assert (list(record.acc), record.component, record.cautions) == ([1.5, -2, 0.25], "NS", CAUTIONS)


def test_coefficients():
    assert gm.emp.read_coefficients(SAVED / "coefficients-2.toml").cautions == ("In doubt: Few records.",)


def test_a_scenario():
    scenario = gm.scenario.read_scenario(SAVED / "scenario-2.toml")
    assert (scenario.source.scale, scenario.source.cautions) == (4.5, ("In doubt: Scaled.",))
    assert scenario.source.small[0].cautions == CAUTIONS
    assert scenario.profile == gm.site.read_profile(SAVED / "profile-2.toml")


def test_a_scenario_by_todays_laws():
    source = gm.scenario.read_scenario(SAVED / "scenario-3.toml").source
    assert source.quake == gm.attenuation.Earthquake(7.4, "intraslab", 60, "reverse", "pacific")
    assert (source.law, source.level, source.scatter, source.site) == ("zhao", "84%", "maps", gm.Point(38.26, 140.87))
    assert (source.faults[0].strike, source.faults[0].dip) == (20, 40)


def test_a_profile_with_its_boring_and_darendelis_soil():
    profile = gm.site.read_profile(SAVED / "profile-2-boring.toml")
    assert (profile.boring.name, profile.boring.blows, profile.boring.water_table) == ("B-1", (5, 6, 55), 1.5)
    assert isinstance(profile.layers[0].soil, gm.site.Darendeli)


def test_files_with_a_closing_line():
    assert gm.site.read_profile(SAVED / "profile-3.toml") == gm.site.read_profile(SAVED / "profile-2-boring.toml")
    assert gm.scenario.read_scenario(SAVED / "scenario-4.toml") == gm.scenario.read_scenario(SAVED / "scenario-3.toml")
    earlier = gm.emp.read_coefficients(SAVED / "coefficients-2.toml")
    assert gm.emp.read_coefficients(SAVED / "coefficients-3.toml") == replace(earlier, ground="surface")


def test_a_records_fields_and_a_cautions_code():
    projects = [gm.project.read(SAVED / name) for name in ("project-1-coded.gmcore", "project-2.gmcore")]
    records = [*gm.read(SAVED / "records-3.csv"), *(project.records[-1] for project in projects)]
    for record in records:
        assert (record.place, record.rock, record.at_rest_below) == ("outcrop", (400, 700), 0.08)
    for each in (*records, gm.site.read_profile(SAVED / "profile-3-cautions.toml")):
        assert (each.cautions[0].code, each.cautions[0].values["name"]) == ("short-log", "B-2")
