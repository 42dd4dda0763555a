import io
import zipfile
from datetime import date

import pandas as pd
import pytest

import gmcore as gm
from gmcore.design import Target
from gmcore.scenario import DesignMotions, Scenario
from gmcore.scenario.files import scenario_bytes
from tests.support import named

LOG = "Depth (m),N,Soil\n4,8,sand\n9,12,\n15,60,gravel\n"
TARGET = Target.building("rare").over(0.1, 3)


@pytest.fixture(scope="module")
def run():
    (boring,) = gm.ground.read_borings(named(LOG, "pier.csv"))
    return gm.scenario.run(Scenario(DesignMotions(TARGET, 1, 3), gm.site.profile_from_boring(boring)))


def test_the_report_stands_alone(run):
    report = gm.plots.report(run, project="<b>Pier", author="Our office", day=date(2026, 4, 1)).partition("<body>")[2]
    wanted = ("&lt;b&gt;Pier", "Our office", "2026-04-01", gm.__version__, "pier.csv", "sand, assumed", "Lowest ratio")
    assert [
        text for text in (*wanted, "512/T", "G/Gmax = 1/(1 + γ/γr)", "Verdict: in doubt") if text not in report
    ] == []


def test_each_files_name_says_its_place_component_and_step(run):
    names = zipfile.ZipFile(io.BytesIO(gm.plots.archive(run, "at2"))).namelist()
    assert {"report.html", "checks.csv", "bedrock/3_Design_motion_1_bedrock_UD_dt0.01s.AT2"} <= set(names)
    assert [name for name in names if "_surface_" in name] == [
        f"surface/{k}_Design_motion_1_surface_{component}_dt0.01s.AT2" for k, component in ((1, "NS"), (2, "EW"))
    ]


def test_a_saved_scenario_keeps_its_target_and_its_boring(run):
    again = gm.scenario.read_scenario(named(scenario_bytes(run.scenario)))
    assert (again, again.profile.boring.file) == (run.scenario, "pier.csv")


def test_a_target_at_the_surface_is_refused_by_a_scenario(run):
    with pytest.raises(gm.InputError, match="count twice"):
        gm.scenario.run(Scenario(DesignMotions(Target.highway("type I", "II")), run.scenario.profile))


def test_the_command_gives_the_librarys_checks(command):
    flags = "--building", "rare", "--periods", 0.1, 3, "-n", 1, "--limit", "least_count=1"
    status, output, _ = command("design", *flags)
    expected = DesignMotions(TARGET, 1).made().checks["Value"][:-1]
    assert (status, list(pd.read_csv(io.StringIO(output))["Value"])) == (0, pytest.approx(list(expected), abs=1e-6))
    assert command("design", *flags, "--zone", 0.8)[0] == 0
    assert command("design", *flags, "--type", 2)[0] == 2
    assert command("design", *flags, "--limit", "lowst=0.9")[0] == 2
