"""What a page shows is what it downloads, what its link gives another visitor, and what its project opens as."""

import html
import io
import re
import zipfile
from dataclasses import dataclass, field
from urllib.parse import parse_qs, urljoin, urlsplit

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect

import gmcore as gm
from gmcore.project.cases import scenario
from pages.shell.navigation import PAGES
from tests.support import burst, metrics, named, open_page, said, upload


def numbers_in(text):
    return [float(each.replace(",", "")) for each in re.findall(r"\d[\d,]*\.?\d*", text)]


def in_the_report(data):
    if zipfile.is_zipfile(io.BytesIO(data)):
        data = zipfile.ZipFile(io.BytesIO(data)).read("report.html")
    cells = re.findall(r"<td[^>]*>([^<]*)</td>", data.decode())
    return numbers_in(html.unescape(" ".join(cells)))


def median_pga(data):
    return [np.median([record.peak for record in gm.read(named(data, "motions.zip"))])]


def largest(column):
    return lambda data: [pd.read_csv(io.BytesIO(data)).iloc[:, column].max()]


def soil_law_at_50_km(data):
    table = pd.read_csv(io.BytesIO(data))
    x, y = table.iloc[:, 0], next(table[name] for name in table if "Soil, 16–84%: " in name)
    return [float(np.exp(np.interp(np.log(50), np.log(x), np.log(y))))]


def controlling_distance(data):
    exec(data, names := {})
    return [names["shares"].controlling.distance]


def first_peak(data):
    table = pd.read_csv(io.BytesIO(data))
    mean = table.iloc[:, 1]
    return list(table.iloc[:, 0][(mean > mean.shift(1)) & (mean >= mean.shift(-1))])


def variances(data):
    major, middle, _ = sorted(
        (gm.signal.integrate(each)[1].var() for each in gm.read(named(data, "a.zip"))), reverse=True
    )
    return [middle / major]


def ground_period(data):
    return [gm.site.read_profile(named(data)).period]


@dataclass
class Case:
    """`typed` is typed last, and the download is clicked without Enter. `read` finds the number of the `card` in it."""

    page: str
    typed: tuple[str, str]
    card: str
    button: str
    read: object
    address: str = ""
    in_a_menu: bool = False
    place: int = 0  # among the card's numbers
    within: float = 0.006
    before: dict = field(default_factory=dict)  # numbers to type on other pages first, by page


def of_a_scenario(source, typed, address="", **more):
    address = f"source={source}&count=2&{address}"
    return Case("Scenario", typed, "Surface PGA", "Report (HTML)", in_the_report, address, **more)


QUICK = "design_count=1&design_components=1&length=20&design_from=0.2&design_to=2"
SOURCES = {
    scenario.LAW: of_a_scenario(scenario.LAW, ("Distance to the fault", "5")),
    scenario.LAW_ON_MAP: of_a_scenario(scenario.LAW_ON_MAP, ("Site (°N)", "35.6")),
    scenario.POINT: of_a_scenario(
        scenario.POINT,
        ("Water table", "6"),
        "scenario_ground=From your boring&soil_model=Darendeli's, by effective stress",
    ),
    scenario.FAULT: of_a_scenario(scenario.FAULT, ("Start along", "40")),
    scenario.RECIPE: of_a_scenario(
        scenario.RECIPE, ("Damping", "3"), "recipe_pairs=1", before={"Recipe": ("Length (km)", "24")}
    ),
    scenario.GREEN: of_a_scenario(scenario.GREEN, ("Damping", "3"), before={"EGF": ("Noise", "80")}),
    scenario.DESIGNED: of_a_scenario(
        scenario.DESIGNED, ("Damping", "3"), f"code_level=Rare&{QUICK}", before={"Design": ("Motions", "2")}
    ),
}
OTHERS = [
    Case(
        "Place",
        ("Site (°E)", "136.2"),
        "Controlling earthquake",
        "The program",
        controlling_distance,
        "place_view=Code",
        place=1,
        within=0.06,
    ),
    Case("Design", ("Motions", "2"), "Bedrock PGA", "Motions and report", in_the_report, QUICK, within=0.06),
    Case(
        "Recipe",
        ("Length (km)", "24"),
        "Mw",
        "CSV",
        lambda data: numbers_in(data.decode()),
        "recipe_view=Source parameters",
    ),
    Case("EMP-IIB", ("Start along", "40"), "Median PGA", "Motions (zip)", median_pga, "count=3", True),
    Case("EGF", ("Noise", "60"), "τ (s)", "CSV", lambda data: numbers_in(data.decode()), "egf_view=Parameters"),
    Case("Attenuation", ("Magnitude M", "6.2"), "Soil", "Curves (CSV)", soil_law_at_50_km),
    Case(
        "Maps", ("Mw", "6.4"), "Largest median on the map", "Grid (CSV)", largest(2), "map_law=Zhao&show=PGA&cells=30"
    ),
    Case("EMP-IB", ("Distance Δ", "80"), "Median PGA", "Motions (zip)", median_pga, "count=3", True),
    Case("EMP fit", ("Cut time", "6"), "Largest αm", "Fitted pulses", largest(1)),
    Case(
        "Boring",
        ("Bedrock Vs", "400"),
        "Ground period",
        "Save the profile",
        ground_period,
        "vs_by=Ohta and Goto",
        within=0.02,
    ),
    Case("Site", ("Scale the input", "0.4"), "PGA at the surface", "Motions (zip)", median_pga, in_a_menu=True),
    Case("Ratios", ("Q at 1 Hz", "60"), "First peak", "Amplification (CSV)", first_peak),
    Case("Records", ("High cut", "2"), "PGA", "Motions (zip)", median_pga, in_a_menu=True),
    Case("Axes", ("From (Hz)", "1"), "Variances", "Motions (zip)", variances, "axes_band=Your own", True, 1, 0.5),
]
CASES = [*SOURCES.values(), *OTHERS]


def test_every_page_with_an_answer_and_every_source_has_a_case():
    assert {case.page for case in CASES} == set(PAGES) - {"Home", "Lessons", "Validation", "Project"}
    assert {*SOURCES, scenario.RECORDS} == set(scenario.SOURCE.options)  # records have a test of their own


def cards(visitor):
    visitor.page.wait_for_selector(".headline")
    visitor.settle()
    script = (
        "cards => cards.map(card => [...card.querySelectorAll('dt, .value, .remark')].map(each => each.textContent))"
    )
    return {
        label: rest for label, *rest in visitor.page.locator(".headline").first.locator("> div").evaluate_all(script)
    }


def type_into(visitor, label, value):
    visitor.page.wait_for_selector(".headline")
    visitor.settle()
    box = visitor.page.get_by_role("spinbutton", name=label, include_hidden=True).first
    expect(box).to_be_attached()
    if not box.is_visible():
        visitor.page.locator("details", has=box).locator("summary").first.click()
    box.fill(value)
    return box


def download(visitor, label):
    with visitor.page.expect_download() as saved:
        visitor.page.get_by_role("button", name=label).last.click()
    return saved.value.path().read_bytes()


def saved_project(visitor):
    visitor.go_to("Project")
    return download(visitor, "Save the project")


def in_a_new_visit(visitor, address):
    """The server takes a tab that is loaded again for a new visitor."""
    visitor.page.goto(urljoin(visitor.page.url, address))


def reopened(visitor, saved, page):
    """The cards of a page, for a new visitor who has opened a project."""
    in_a_new_visit(visitor, "project")
    visitor.upload({"name": "job.gmcore", "mimeType": "application/zip", "buffer": saved}, "Open a project")
    visitor.sees("Opened job.gmcore")
    visitor.go_to(page)
    visitor.sees(PAGES[page].lead)
    return cards(visitor)


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case.page} {case.address.partition('&')[0]}")
@pytest.mark.slow
def test_cards_download_link_and_project_are_one_answer(visit, downloads, case):
    visitor = visit(f"{PAGES[case.page].address}?{case.address}", height=900, figures=False)
    opening = cards(visitor)
    for page, typed in case.before.items():
        visitor.go_to(page)
        visitor.sees(PAGES[page].lead)
        type_into(visitor, *typed).press("Enter")
        visitor.page.wait_for_url(f"**={typed[1]}*")
        visitor.go_to(case.page)
        visitor.sees(PAGES[case.page].lead)
    type_into(visitor, *case.typed)
    if case.in_a_menu:
        visitor.page.get_by_role("button", name="Download").first.click()
    found = case.read(download(visitor, case.button))
    shown = cards(visitor)
    assert shown != opening or case.page == "Boring"
    number = numbers_in(shown[case.card][0])[case.place]
    assert any(each == pytest.approx(number, rel=case.within) for each in found), (number, found[:30])

    # The rest needs no browser, which would take four times as long.
    values = {label: rest[0] for label, rest in shown.items()}.items()
    linked = open_page(case.page, **parse_qs(urlsplit(visitor.page.url).query, keep_blank_values=True))
    assert values <= metrics(linked).items()
    assert "The sender's page" not in said([*linked.warning, *linked.info])
    linked.switch_page(PAGES["Project"].script).run()
    saved = next(make for name, make in downloads.items() if name.endswith(".gmcore"))()
    other = upload(open_page("Project"), {"job.gmcore": saved}, "Open a project")
    assert values <= metrics(other.switch_page(PAGES[case.page].script).run()).items()


def test_a_scenario_of_records_says_in_its_link_that_it_lacks_them(visit, tmp_path):
    gm.write([burst(2, name="wave")], tmp_path / "wave.csv")
    visitor = visit("scenario?source=Your records", figures=False)
    visitor.sees("Add records")
    visitor.upload(tmp_path / "wave.csv")
    visitor.sees("Table of records")
    visitor.page.get_by_role("combobox", name="Records on the bedrock").click()
    visitor.page.get_by_role("option", name="wave").click()
    visitor.page.keyboard.press("Escape")
    shown = cards(visitor)
    visitor.page.get_by_role("textbox", name="Author").fill("A. Author")
    report = download(visitor, "Report (HTML)")
    assert b"A. Author" in report
    assert pytest.approx(numbers_in(shown["Surface PGA"][0])[0], abs=0.5) in in_the_report(report)

    link, saved = visitor.page.url, saved_project(visitor)
    assert "Author" not in link
    visitor.sees("No upload or table is unsaved")
    in_a_new_visit(visitor, link)
    visitor.sees("The sender's page used their own records")
    assert reopened(visitor, saved, "Scenario") == shown


def test_back_after_opening_a_project_leaves_its_settings(visit, tmp_path):
    gm.project.write(gm.project.Project(settings={"M": 7.7, "count": 1}), tmp_path / "job.gmcore")
    visitor = visit("emp_ib?M=6.4&count=1")
    visitor.sees("EMP-IB M 6.4")
    visitor.go_to("Project")
    visitor.upload(tmp_path / "job.gmcore", "Open a project")
    visitor.sees("Opened job.gmcore")
    visitor.page.go_back()
    visitor.sees("EMP-IB M 7.7")
    visitor.page.wait_for_url("**/emp_ib?M=7.7&count=1")


def test_esc_keeps_the_picked_record_and_a_changed_set_of_tabs_is_drawn(visit, tmp_path):
    gm.write([burst(2, name="wave")], tmp_path / "wave.csv")
    visitor = visit("site?site_view=How sure", figures=False)
    visitor.sees("Side by side")
    visitor.upload(tmp_path / "wave.csv")
    picker = visitor.page.get_by_role("combobox", name="Input motion")
    expect(picker).to_have_value("wave")
    shown = cards(visitor)
    picker.click()
    picker.press("Escape")
    picker.press("Escape")
    type_into(visitor, "Band from", "40").press("Enter")  # which is refused, and takes two tabs away
    visitor.sees("must lie below")
    expect(visitor.page.get_by_role("button", name="Save the profile")).to_be_visible()
    type_into_box = visitor.value("Band from")
    type_into_box.fill("")
    type_into_box.press("Enter")
    expect(visitor.page.get_by_role("heading", name="Side by side")).to_be_visible()
    assert cards(visitor) == shown


def test_on_a_small_laptop_a_log_stands_side_by_side_and_the_answer_is_whole(visit):
    visitor = visit("boring", width=1280, height=800)
    visitor.points("Log", "The profile")
    assert len({round(area.bounding_box()["y"]) for area in visitor.page.locator(".nsewdrag").all()}) == 1
    for source in (scenario.LAW, scenario.LAW_ON_MAP):
        visitor = visit(f"scenario?source={source}&count=1", width=1280, height=800)
        visitor.points("Answer", "Surface")
        box = visitor.page.locator(".st-key-figure-Answer .figure").bounding_box()
        assert box["y"] + box["height"] <= 800
