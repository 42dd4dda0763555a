"""Several sets through one ground, and their one report."""

import io
import math
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import gmcore as gm
from gmcore.examples.ground import GROUNDS
from gmcore.scenario import DesignMotions, RecipeEarthquake, ScaledRecords, submit
from gmcore.site import Elastic, Layer, Linear, Profile
from tests.support import burst, codes, named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
GROUND = Profile([Layer(20, 200, 1.8, Linear(0.0)), Layer(math.inf, 400, 2, Linear(0.0))])
TRICK = "=1+1 <b>"


@pytest.fixture(scope="module")
def made():
    fault = gm.recipe.characterize(gm.Fault(gm.Point(35, 135, 2), 0, 90, 20, 14, (5, 10)), rake=0)
    sets = {
        "Code": DesignMotions(gm.design.Target.building("rare").over(0.2, 2), 1, 1, duration=20),
        TRICK: ScaledRecords([replace(burst(3), component="NS", name="own")], 50),
        "Near": RecipeEarthquake(fault, gm.Point(35.2, 135.2), count=1),
    }
    return submit(sets, GROUND, Elastic(), foundation=10)


def test_one_row_for_each_wave_and_the_surfaces_own_skip_the_ground(made):
    table = made.table().set_index(["Set", "Wave"])
    assert [name for name, _ in table.index] == ["Code", TRICK, "Near", "Near"]
    assert table.loc[TRICK, "Surface PGV (cm/s)"].item() == pytest.approx(50, rel=0.001)
    assert list(table["Foundation PGA (gal)"].notna()) == [True, False, True, True]


def test_the_foundations_motion_has_the_closed_form(made):
    """In a uniform layer, the motion at a depth is the mean of the surface's a travel time before and after."""
    outcome = made.sets["Near"].outcomes[0]
    surface, foundation = outcome.motion_at("Surface").acc, outcome.motion_at("Foundation").acc
    assert foundation[5:-5] == pytest.approx((surface[10:] + surface[:-10]) / 2, abs=0.01 * np.abs(surface).max())


def test_the_report_and_the_workbook_keep_text_as_text(made):
    report = gm.plots.report(made).partition("</head>")[2]
    order = [
        report.index(f"<h2>{each}") for each in ("Verdict", "The waves", "Response spectra", "Envelopes", "The soils")
    ]
    assert order == sorted(order)
    assert ("=1+1 &lt;b&gt;" in report, TRICK in report, report.count("whose text was not read")) == (True, False, 1)
    archive = zipfile.ZipFile(io.BytesIO(gm.plots.archive(made, language="ja")))
    cell = openpyxl.load_workbook(io.BytesIO(archive.read("tables.xlsx")))["waves"]["A3"]
    assert (cell.value, cell.data_type) == (TRICK, "s")
    folders = {name.rpartition("/")[0] for name in archive.namelist()}
    assert {"set1/bedrock", "set1/foundation", "set2/scaled", "set3/surface"} <= folders


def test_a_foundation_below_the_soil_is_refused():
    with pytest.raises(gm.InputError, match="The foundation's depth is 25"):
        submit({"A": gm.scenario.PointEarthquake(6, 50, count=1)}, GROUND, foundation=25)


def test_a_eurocode_run_has_no_caution_on_the_jma_intensity():
    source = DesignMotions(gm.design.Target.eurocode8(200, "A").over(0.2, 2), 1, 1, duration=20)
    run = gm.scenario.run(gm.scenario.Scenario(source, GROUND))
    assert "estimated-intensity" not in codes(run.cautions)
    assert "JMA intensity" not in gm.plots.report(run).partition("</head>")[2]


@pytest.mark.parametrize(("amplitude", "expected"), [(0.4, 0), (0.6, 1), (2, 2), (6, 3), (11, 4)])
def test_the_long_period_class_of_a_steady_circle(amplitude, expected):
    """At resonance the absolute response is √(1 + 4h²)/2h times the ground's."""
    turn = 2 * np.pi * np.arange(0, 200, 0.02) / 3
    size = amplitude * 2 * np.pi / 3 * np.minimum(1, np.minimum(turn, turn[::-1]) / 20)
    motion = gm.Triaxial(gm.Record(size * np.sin(turn), 0.02, "NS"), gm.Record(size * np.cos(turn), 0.02, "EW"))
    assert gm.signal.long_period_velocity(motion) == pytest.approx(amplitude * math.sqrt(1.01) / 0.1, rel=0.01)
    assert gm.signal.long_period_class(motion) == expected


def test_the_report_of_a_network_from_the_command(command, tmp_path):
    gm.write(gm.examples.one_earthquake()[:6], tmp_path / "a.zip")
    assert command("measure", tmp_path / "a.zip", "--report", tmp_path / "a.html", "--lang", "ja")[0] == 0
    assert "長周期地震動階級" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_boreholes_record_is_no_surface_motion_and_a_foundation_needs_a_ground():
    (motion,) = gm.emp.point_source(7, 50).simulate(1)
    sets = {"a": gm.scenario.ScaledRecords([gm.Record(motion.acc, motion.dt, "NS", within=True)])}
    assert "not-of-the-surface" in codes(gm.verdict(gm.scenario.submit(sets)).in_doubt)
    with pytest.raises(gm.InputError, match="needs a ground"):
        gm.scenario.submit(sets, foundation=5)


def test_the_zip_is_read_back_as_its_motions_alone():
    made = gm.scenario.submit({"a": gm.scenario.PointEarthquake(6, 50, count=2)}, GROUNDS["firm"])
    peaks = made.table()[["Bedrock PGA (gal)", "Surface PGA (gal)"]].to_numpy().ravel()
    back = gm.read(named(gm.plots.archive(made, language="ja"), "a.zip"))
    assert sorted(each.peak for each in back) == pytest.approx(sorted(peaks), rel=1e-4)


def test_an_objection_of_several_sets_stands_once_and_a_far_boring_is_named():
    log = gm.ground.Boring((4, 8, 10), (3, 4, 60), soils=("sand",) * 3, water_table=1, position=gm.Point(36, 135))
    cases = gm.recipe.cases(gm.recipe.characterize(gm.Fault(gm.Point(35, 135, 2), 0, 90, 20, 14, (5, 10)), rake=0))
    sets = {str(k): RecipeEarthquake(case, gm.Point(35.1, 135.05), count=1) for k, case in enumerate(cases)}
    judged = gm.verdict(submit(sets, gm.site.profile_from_boring(log)))
    assert len(codes(judged.not_valid)) == len(judged.not_valid) > 0
    assert sum("a site 100 km from the boring" in each for each in judged.in_doubt) == 1


@pytest.mark.parametrize(("north", "doubts"), [(0.0, 0), (0.5, 1)])
def test_a_hazards_spectrum_is_in_doubt_on_a_boring_from_elsewhere(tmp_path, north, doubts):
    target = gm.hazard.Hazard(gm.examples.source_model(), gm.Point(34.95, 135.72), 400).target(0.1)
    place = gm.Point(34.95 + north, 135.72)
    log = gm.ground.Boring((4, 8), (20, 60), soils=("clay", "gravel"), water_table=1, position=place)
    scenario = gm.scenario.Scenario(DesignMotions(target, 1, 1, duration=30), gm.site.profile_from_boring(log))
    gm.scenario.write_scenario(scenario, tmp_path / "a.toml")
    judged = gm.verdict(gm.scenario.run(gm.scenario.read_scenario(tmp_path / "a.toml")))
    assert sum("a site 55.6 km from the boring" in each for each in judged.in_doubt) == doubts
