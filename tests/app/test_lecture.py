"""What a teacher takes from the pages: their code, a pinned case, an exercise, an animation and the papers' figures."""

import io
import re
import zipfile
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest

import gmcore as gm
from gmcore.io.writing import encode
from gmcore.project.schema import dumped, loaded
from pages.lessons.papers import INDEX
from pages.shell.navigation import PAGES
from tests.app.test_every_page import tab_key
from tests.support import cards_html, click, metrics, open_tab, refused, said, state_of, upload

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
MODELS = [name for name, page in PAGES.items() if page.doc and name != "Validation"]
CHANGES = {
    "Place": [{"chance": 10, "years": 50, "hazard_vs30": 250, "shares_of": "PGA", "hazard_law": "Zhao"}],
    "Scenario": [
        {"source": "Mw and distance to the fault", "mw": 6.6, "count": 3},
        {"source": "A fault", "count": 2, "scenario_ground": "Bedrock outcrop"},
        {"source": "The EGF page's synthesis", "true_kappa": 3},
    ],
    "Design": [{"code_level": "Rare", "design_count": 1, "design_components": 1, "design_to": 4, "limit_lowest": 0.8}],
    "Recipe": [{"rake": 90, "recipe_dip": 50, "recipe_case": "2", "z1400": 800, "lift": "false", "recipe_pairs": 2}],
    "EMP-IIB": [{"vr": 2.6, "f0_along": 30, "count": 3}],
    "EGF": [{"noise": 20, "true_rise_time": 1.1}, {"egf_case": "Where the paper's way fails", "way": "Damped"}],
    "Attenuation": [
        {"M": 6.4, "distance": 33, "peak": "PGV", "vs30": 250, "horizontal": "Larger"},
        {"peak": "Sa", "period": 0.4, "distance_to": "Fault", "laws": ["Zhao", "Boore"]},
    ],
    "Maps": [
        {"map_law": "Morikawa-Fujiwara", "case": "Mw and a fault", "mw": 6.8, "quake_strike": 30, "cells": 20},
        {"case": "Kyoto, six faults", "combine": "Maximum", "cells": 20},
    ],
    "EMP-IB": [{"M": 6.5, "distance": 80, "seed": 3}, {"amplitudes": "Today's laws", "mw": 6.2, "count": 3}],
    "EMP fit": [{"cut": 2}],
    "Boring": [{"water_table": 2.5, "liquefying": "A PGA at the surface"}],
    "Site": [{"input_scale": 1.4}, {"from": "Surface", "to": "A depth, within", "to_depth": 12}],
    "Ratios": [{"q": 200, "max_distance": 120}],
    "Records": [{"low": 0.3, "end": 30, "baseline": "Remove the mean"}],
    "Axes": [{"orbit": "velocity", "axes_begin": 8}],
}


def numbers(text):
    return re.findall(r"\d[\d,]*\.?\d*(?:e[-+]?\d+)?", text.replace(", ", " "))


def check_the_code(app, name):
    """The first number of each card is among those that the page's program prints, to the card's last figure."""
    printed = io.StringIO()
    (code,) = open_tab(app, tab_key(name), "Code").code
    assert not re.search(r"gmcore\.|\._", code.value)
    exec(code.value, {"print": lambda *values: print(*values, file=printed)})
    found = np.array([float(each.replace(",", "")) for each in numbers(printed.getvalue())])
    cards = {label: numbers(value)[0].replace(",", "") for label, value in metrics(app).items() if numbers(value)}
    assert cards
    for label, shown in cards.items():
        assert np.abs(found - float(shown)).min() <= 0.51 * 0.1 ** len(shown.partition(".")[2]), label


@pytest.mark.parametrize(("name", "case"), [(name, k) for name in MODELS for k in range(len(CHANGES[name]))])
def test_each_pages_code_gives_its_cards_after_a_change(visit, name, case):
    app = visit(name, **CHANGES[name][case])
    assert not app.session_state["_visit"].read.address.asked, "the page has no such input"
    check_the_code(app, name)


@pytest.mark.parametrize("name", ["Site", "Axes", "EMP-IB", "Records"])
def test_the_code_comes_with_the_users_own_records(visit, downloads, name, tmp_path, monkeypatch):
    records = [gm.Record(each.acc, each.dt, each.component, "OWN") for each in gm.examples.one_earthquake()[3:6]]
    app = open_tab(upload(visit(name), {"own.csv": encode(records)}), tab_key(name), "Code")
    zipfile.ZipFile(io.BytesIO(downloads["example.zip"]())).extractall(tmp_path)
    monkeypatch.chdir(tmp_path)
    check_the_code(app, name)


@pytest.mark.parametrize("name", [name for name in MODELS if name not in ("Place", "Scenario", "Design")])
def test_a_pinned_case_stands_beside_the_next(visit, charts, name):
    app = visit(name, **(CHANGES[name][0] if name == "Maps" else {}))
    before = metrics(app)
    click(app, "Pin to compare")
    slider = app.slider[0]
    charts.clear()
    slider.set_value(slider.value + slider.step).run()
    assert all(f"Pinned: {value}" in cards_html(app) for value in before.values())
    assert any(each.startswith("Pinned") for each in charts[0].named)
    assert f"Pinned: {slider.label}" in said(app.caption)
    assert app.query_params["needs"] in ("pinned", ["pinned"])
    data, files = dumped(state_of(app))
    (kept,), (pin,) = loaded(data, files.get).pins.values(), state_of(app).pins.values()
    assert (kept.cards, kept.curves[0].y.tolist()) == (pin.cards, pytest.approx(pin.curves[0].y, nan_ok=True))
    assert "Pinned" not in cards_html(click(app, "Unpin"))


def test_deconvolving_takes_the_shown_surface_motion_back(visit):
    app = visit("Site")
    assert metrics(app)["PGA at the surface"] == "276 gal"
    (bedrock,) = gm.emp.point_source(7, 50).simulate()
    shown = metrics(click(app, "Deconvolve instead"))["PGA at the bedrock outcrop"]
    assert float(shown.split()[0]) == pytest.approx(bedrock.peak, rel=0.01)


def test_the_papers_way_converges_on_the_chosen_case_and_fails_on_the_other(visit):
    way = {"way": "Gauss-Newton, the paper's"}
    app = visit("EGF", **way)
    assert list(metrics(app).values()) == ["Converged", "1.300", "3.700", "4.000", "3.500"]
    assert "was chosen" in said(app.caption)
    assert metrics(visit("EGF", egf_case="Where the paper's way fails", **way))["Fit"] == "Failed"


def test_the_cells_add_up_to_the_first_step_of_the_fit(visit, charts):
    visit("EGF")
    steps, frames = charts[0].layout["sliders"][0]["steps"], [each for each in charts[0].frames if "data" in each]
    assert charts[0].layout["sliders"][0]["active"] == 0
    assert all(re.search(r"τ .* κ .* Vs .* Vr ", step["label"]) for step in steps)
    assert [step["label"][:19] for step in steps[24:26]] == ["The sum: 25 of 25 c", "The fit: step 0, mi"]
    added, first = sum(frame["data"][4]["y"] for frame in frames[:25]), frames[25]["data"][3]["y"]
    assert np.abs(added - first).max() < 0.03 * np.abs(first).max()


def test_an_exercise_hides_the_true_source_until_it_is_asked_for(visit):
    app = visit("EGF", exercise="true", true_rise_time=0.87, start_kappa=3.7, start_vs=4, start_vr=3.5)
    assert "0.87" not in cards_html(app) + str([box.value for box in app.number_input])
    assert float(metrics(app)["Misfit"]) > 0.1
    assert metrics(app.number_input(key="start_rise_time").set_value(0.87).run())["Misfit"] == "0.00"
    assert "True: 0.87" in cards_html(click(app, "Show the answer"))


@pytest.mark.parametrize(
    ("name", "file", "address", "verdict"),
    [
        (
            "EGF",
            "egf-fit.html",
            {"egf_case": "Where the paper's way fails", "way": "Gauss-Newton, the paper's"},
            "not valid",
        ),
        ("Axes", "orbit.html", {}, "no objection"),
    ],
)
def test_an_animation_carries_its_title_values_and_verdict(visit, downloads, name, file, address, verdict):
    app = visit(name, **address)
    header = downloads[file]().decode().partition("</header>")[0]
    assert PAGES[name].title in header
    assert f"Verdict: {verdict}." in header
    assert all(value in header for value in metrics(app).values())


LINKS = {figure.link: figure for figures in INDEX.values() for figure in figures if figure.page}


@pytest.mark.parametrize("link", [link for link in LINKS if not re.search("Aomori|Shiogama", link)])
def test_each_link_of_the_index_is_taken_as_it_is_written(visit, link):
    asked = parse_qs(urlsplit(link).query, keep_blank_values=True)
    app = visit(LINKS[link].page, **asked)
    taken = app.session_state["_visit"].read.settings().address()
    usual = {key for key in asked if key not in taken}
    assert {key: taken.get(key, texts) for key, texts in asked.items()} == asked
    assert usual <= {"fault"}
    assert not refused(app)
    if view := asked.get(tab_key(LINKS[link].page)):
        assert view[0] in [tab.label for tab in app.tabs]


def test_the_index_has_every_figure_of_each_paper(visit):
    counts = [
        {int(n) for each in figures for n in re.findall(r"(?<!\()\b\d+", each.number)} for figures in INDEX.values()
    ]
    assert counts == [set(range(1, last + 1)) for last in (25, 7, 2, 6, 4)]
    assert all(each.page or each.remark for figures in INDEX.values() for each in figures)
    assert "ib_view=Near+the+epicentre" in "".join(
        each.proto.body for each in visit("Lessons", figures="true").get("html")
    )
