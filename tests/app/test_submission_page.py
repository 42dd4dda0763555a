"""The submission is built on several pages, lives in the project, and is repeated by the command."""

import io
from dataclasses import replace

import pandas as pd
import pytest

from gmcore.io.writing import encode
from gmcore.project.files import study_bytes
from tests.app.test_design_page import QUICK
from tests.app.test_place_page import use_in
from tests.support import burst, click, metrics, said, state_of, upload


def test_three_kinds_of_wave_reach_one_report_and_the_command_repeats_it(
    visit, downloads, monkeypatch, command, tmp_path
):
    app = click(
        visit("Design", code_level="Rare", **QUICK | {"design_count": 1, "design_components": 1}),
        "Add to the submission",
    )
    upload(
        app.selectbox("make").set_value("Records scaled to a PGV").run(),
        {"a.csv": encode(replace(burst(3), name="own", component="NS"))},
    )
    click(app, "Add to the submission")
    state_of(app).settings.update(recipe_case="2", design_ground="Firm ground (class I)", foundation=4.0)
    use_in(app.switch_page("pages/recipe.py").run(), "Submission", monkeypatch, "Recipe")
    assert metrics(app)["Waves"] == "4"
    shown = pd.read_csv(io.BytesIO(downloads["Waves.csv"]()))
    assert b"Envelopes with depth" in downloads["Submission.html"]()

    (tmp_path / "a.gmcore").write_bytes(study_bytes(state_of(app)))
    _, out, _ = command("run", tmp_path / "a.gmcore", "--only", "submission", "-o", tmp_path / "a.zip")
    again = pd.read_csv(io.StringIO(out))
    assert list(again["Surface PGA (gal)"]) == pytest.approx(list(shown["Surface PGA (gal)"]))
    assert list(again["Foundation PGA (gal)"].notna()) == [True, False, True, True]

    command("run", tmp_path / "a.gmcore", "--report", tmp_path / "r.html")
    assert "Waves for design" in (tmp_path / "r.html").read_text(encoding="utf-8")

    assert metrics(click(app.switch_page("pages/design.py").run(), "Remove"))["Waves"] == "3"


def test_an_empty_submission_says_how_to_fill_it(visit):
    assert "Make a set here" in said(visit("Design", design_shows="Submission").info)


def test_a_corrected_file_takes_the_place_of_the_first(visit):
    app = visit("Design", make="Records scaled to a PGV")
    for frequency in (3, 1):
        upload(app, {"a.csv": encode(replace(burst(frequency), name="own", component="NS"))})
    assert "are now unticked" in said(app.warning)
    assert metrics(app)["Checks met"].endswith("of 1")
    assert float(metrics(app)["Scaled PGA"].split()[0]) == pytest.approx(50 * 2 * 3.1416, rel=0.03)
