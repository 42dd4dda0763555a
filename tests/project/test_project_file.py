"""A project's file, in the library and on the command line."""

import io
import json
import re
import tomllib
import zipfile
from dataclasses import fields, replace

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.cli import main
from gmcore.examples.ground import GROUNDS
from gmcore.io.sources import File
from gmcore.language import message
from gmcore.project.files import read_study, study_bytes
from gmcore.project.shelf import Shelf
from gmcore.project.study import Study
from gmcore.scenario import Design, Scenario
from gmcore.scenario.files import scenario_bytes
from gmcore.site.files import profile_rows
from tests.scenario.test_scenario import SOURCES
from tests.site.test_calibration import PAIRS, ground
from tests.support import RECORDS, ROOT, burst, unavailable

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
SAVED = ROOT / "tests/saved"
ON_ROCK = {"source": "Mw and distance to the fault", "mw": 6.6, "scenario_ground": "Bedrock outcrop", "count": 1}
TO_A_PGV = {"make": "Records scaled to a PGV", "design_records": ["wave"], "design_pgv": 25.0}


def reopened(study):
    return read_study(File("a.gmcore", study_bytes(study)))[0]


@pytest.mark.parametrize("name", ["project-1.gmcore", "project-1-coded.gmcore", "project-2.gmcore"])
def test_every_version_opens_whole_and_stays_so_when_it_is_saved_again(name):
    first, _ = read_study(File(name, SAVED / name))
    for study in (first, reopened(first)):
        assert (study.settings["mw"], study.borings["B-1"].blows, study.shelf.unticked) == (6.6, (5, 6, 55), {"b"})
        assert list(study.shelf.kept["a"].acc) == [1.5, -2, 0.25]
        assert study.settings["boring"] == "B-1"
        assert study.calibrations["S"].up(study.shelf.offers["sent"]["deep"]).motion.peak > 0
        assert study.design_motions.target.name == study.target.name
        assert study.opened_scenario.source.quake.kind == "intraslab"
        assert (len(study.traces[0].points), study.vs30_map.reach, study.shelf.waiting[0].file.name) == (3, 3, "w.txt")


def test_the_released_study_gives_its_settings_and_its_scenario():
    path = RECORDS.parent / "released/36c4c1f/project-study.gmcore"
    if not path.exists():
        unavailable(f"{path.name} is not at hand")
    saved = dict(json.loads(zipfile.ZipFile(path).read("project.json"))["visit"]["settings"]["dict"])
    project = gm.project.read(path)
    assert saved.items() <= project.settings.items()
    scenario = project.scenario()
    assert (scenario.source.mw, scenario.profile.boring.name, scenario.profile.boring.water_table) == (6.6, "B-2", 2)
    assert project.borings[0].water_table == 5.05  # the log's own


def test_the_manual_describes_every_key_and_the_file_names_no_class():
    index = zipfile.ZipFile(SAVED / "project-2.gmcore").read("project.json").decode()
    manual = (ROOT / "docs/projects.md").read_text(encoding="utf-8")
    keys = [each.name for kind in (Study, Shelf) for each in fields(kind) if each.init]
    assert [key for key in keys if f"`{key}`" not in manual] == []
    assert not re.search(r'"(Record|Boring|Table|Target|Calibration)"', index)


@pytest.mark.parametrize("kind", SOURCES)
def test_every_kind_of_scenario_comes_back(kind):
    scenario = Scenario(SOURCES[kind], gm.site.with_darendeli(GROUNDS["soft"]), gm.site.Shake(0.5), design=Design())
    assert tomllib.loads(scenario_bytes(reopened(Study(pinned=scenario)).pinned).decode()) == tomllib.loads(
        scenario_bytes(scenario).decode()
    )


def test_a_calibration_comes_back_with_its_corrections_and_its_gravel():
    logged = ground(190, 360, 0.02)
    logged = gm.site.Profile([replace(logged.layers[0], soil=gm.site.GRAVEL), *logged.layers[1:]])
    made = gm.site.calibrate(logged, PAIRS[:2], 40, folds=2)
    again = reopened(Study(calibrations={"S": made})).calibrations["S"]
    np.testing.assert_array_equal(again.up(PAIRS[2][1]).motion.acc, made.up(PAIRS[2][1]).motion.acc)
    assert [profile_rows(profile)[0][0][3] for profile in (made.profile, again.profile, again.logged)] == ["gravel"] * 3


def test_labels_that_are_messages_are_saved():
    shelf, deep = Shelf(), burst(station=gm.Station("A", sensor_depth=100))
    label = shelf.keep(deep)
    shelf.unticked = {label, shelf.keep_processed(gm.signal.bandpass(deep, None, 2), label, message("processed"))}
    study = Study(shelf=shelf, owners={"cut": label}, put_aside={"cut": {label: {"cut": 2.0}}})
    again = reopened(study)
    assert (again.shelf.unticked, again.shelf.made_from, again.put_aside) == (
        shelf.unticked,
        shelf.made_from,
        study.put_aside,
    )


def test_a_changed_project_keeps_what_was_not_changed(tmp_path):
    project = gm.project.read(SAVED / "project-2.gmcore")
    changed = replace(
        project, records=[project.records[0], burst(name="wave")], settings={**project.settings, "mw": 7.1}
    )
    gm.project.write(changed, tmp_path / "a.gmcore")
    again = gm.project.read(tmp_path / "a.gmcore")
    assert [record.label for record in again.records] == [project.records[0].label, "wave"]
    assert (again.settings["mw"], list(again.calibrations), len(project.records)) == (7.1, ["S"], 3)
    with pytest.raises(gm.InputError, match="exists"):
        gm.project.write(changed, tmp_path / "a.gmcore")


@pytest.mark.parametrize("wrong", [{"records": [1.0]}, {"borings": [burst()]}, {"settings": {"mw": float("nan")}}])
def test_what_cannot_be_saved_is_refused(wrong):
    with pytest.raises(gm.InputError):
        gm.project.Project(**wrong)


def test_gmcore_run_repeats_the_scenario_and_the_design(tmp_path, capsys):
    settings = ON_ROCK | TO_A_PGV | {"author": "A. Author"}
    gm.project.write(gm.project.Project([burst(name="wave")], settings=settings), tmp_path / "a.gmcore")
    main(["run", str(tmp_path / "a.gmcore"), "--report", str(tmp_path / "r.html"), "-o", str(tmp_path / "m.zip")])
    summary, checks = (pd.read_csv(io.StringIO(part)) for part in capsys.readouterr().out.split("\n\n"))
    law = gm.attenuation.predict(gm.attenuation.Earthquake(6.6), 40, 600, "PGA")
    assert summary["Median"][0] == pytest.approx(float(law.median))
    assert len(checks)
    assert all("A. Author" in (tmp_path / name).read_text(encoding="utf-8") for name in ("r.html", "r-design.html"))
    (scaled,) = gm.project.read(tmp_path / "a.gmcore").design().records
    assert gm.signal.measures(scaled).pgv == pytest.approx(25)
    assert (tmp_path / "m-design.zip").exists()


def test_a_refused_part_leaves_the_other_and_format_1_is_to_be_saved_again(tmp_path, capsys):
    gm.project.write(gm.project.Project(settings=ON_ROCK | TO_A_PGV), tmp_path / "a.gmcore")
    assert main(["run", str(tmp_path / "a.gmcore")]) == 2
    told = capsys.readouterr()
    assert ("Bedrock,PGA" in told.out, "the project's design: Add records" in told.err) == (True, True)
    assert main(["run", str(SAVED / "project-1.gmcore")]) == 2
    assert "save it again" in capsys.readouterr().err
