"""Work that lasts: links, Back, the language, and a project's file."""

import pytest
from playwright.sync_api import expect

import gmcore as gm
from pages.shell.navigation import PAGES
from tests.browser.driver import SlowLine
from tests.ground.test_liquefaction import LOG
from tests.support import named


def enter(visitor, label, value):
    visitor.value(label).fill(value)
    visitor.value(label).press("Enter")


def cards(visitor, name):
    visitor.go_to(name)
    visitor.sees(PAGES[name].lead)
    visitor.page.wait_for_selector(".headline")
    visitor.settle()
    return visitor.page.locator(".headline").first.inner_text()


def warns_before_leaving(visitor):
    return visitor.page.evaluate("!dispatchEvent(new Event('beforeunload', { cancelable: true }))")


def test_a_links_values_survive_a_change_of_page_and_back_returns_to_what_was_there(visit):
    visitor = visit("emp_ib?M=6.4")
    visitor.sees("EMP-IB M 6.4 at 50 km")
    entries = visitor.page.evaluate("history.length")
    visitor.go_to("Attenuation")
    expect(visitor.value("Magnitude M")).to_have_value("6.4")
    enter(visitor, "Magnitude M", "7.5")
    enter(visitor, "Distance Δ", "90")
    visitor.page.wait_for_url("**/attenuation?M=7.5&distance=90")
    assert visitor.page.evaluate("history.length") == entries + 1
    visitor.page.go_back()
    visitor.sees("EMP-IB M 6.4 at 50 km")
    visitor.page.wait_for_url("**/emp_ib?M=6.4")
    visitor.page.go_forward()
    visitor.sees("M 7.5, Δ 90 km")


@pytest.mark.parametrize(("by_slider", "magnitude"), [(False, "6.9"), (True, "7")])
def test_boxes_sliders_and_answer_agree_after_two_changes_on_a_slow_line(visit, server, by_slider, magnitude):
    """A typed number stays. A slider's move may be lost, but then nothing shows it."""
    visitor = visit("")
    line = SlowLine(visitor, f"{server}/emp_ib?count=1")
    visitor.sees("EMP-IB M 7 at 50 km")
    slider = visitor.page.get_by_role("slider", name="Magnitude M")
    expect(slider).to_be_attached()
    with line.holding_answers():
        if by_slider:
            slider.press("ArrowLeft")
        else:
            enter(visitor, "Magnitude M", "6.9")
        line.wait_for(b"M 6.9 at 50 km")
        enter(visitor, "Distance Δ", "90")
        line.wait_for(b" at 90 km")
    visitor.sees(f"EMP-IB M {magnitude} at 90 km")
    expect(visitor.value("Magnitude M")).to_have_value(magnitude)
    expect(slider).to_have_value(magnitude)


def test_a_japanese_browser_gets_japanese_and_its_link_means_the_same_in_english(visit):
    visitor = visit("site?site_view=Transfer+function", figures=False, locale="ja-JP", permissions=["clipboard-read"])
    visitor.sees("地盤応答解析")
    visitor.page.get_by_role("combobox", name="地盤条件").click()
    visitor.page.get_by_role("option", name="硬質地盤").click()
    visitor.page.wait_for_url("**/site?*soil=Firm+ground*")
    visitor.settle()
    pga = visitor.page.locator(".headline .value").first.inner_text()
    visitor.page.get_by_role("button", name="English").click()
    visitor.sees("Site response and deconvolution")
    expect(visitor.page.get_by_role("combobox", name="Ground")).to_have_value("Firm ground (class I)")
    expect(visitor.page.get_by_role("tab", name="Waves")).to_have_attribute("aria-selected", "true")
    visitor.page.get_by_role("button", name="Copy link").click()
    visitor.sees("Copied")
    link = visitor.page.evaluate("navigator.clipboard.readText()")
    assert "lang" not in link
    expect(visit(link, figures=False).page.locator(".headline .value").first).to_have_text(pga)


@pytest.mark.slow
def test_a_project_opens_in_a_new_visit_with_the_same_numbers_on_every_page(visit, records, tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    visitor = visit("records?low=0.2", figures=False)
    visitor.sees("synthetic examples")
    assert not warns_before_leaving(visitor)
    visitor.upload(sorted((records / "knet-2021-fukushima-oki").iterdir())[:6])
    visitor.sees("6 of 6 records are ticked")
    visitor.page.get_by_role("button", name="Use in…").click()
    visitor.page.get_by_role("menuitem", name="Up or down through the soil").click()
    visitor.sees("PGA at the bedrock outcrop")
    visitor.go_to("Boring")
    visitor.upload(tmp_path / "log.csv", "Add borings")
    visitor.sees("In use: log")
    enter(visitor, "Water table", "2")
    visitor.sees("40.4")  # PL in GROUND.md
    visitor.page.get_by_role("button", name="Use in…").click()
    visitor.page.get_by_role("menuitem", name="Scenario").click()
    visitor.sees("40 km from the fault")
    enter(visitor, "Mw", "6.6")
    visitor.sees("Mw 6.6 crustal")
    used = ["Records", "Site", "Boring", "Axes", "Scenario"]
    before = [cards(visitor, name) for name in used]
    assert warns_before_leaving(visitor)
    visitor.go_to("Project")
    with visitor.page.expect_download() as saved:
        visitor.page.get_by_role("button", name="Save the project").click()
    saved.value.save_as(tmp_path / "job.gmcore")
    visitor.sees("No upload or table is unsaved")
    assert not warns_before_leaving(visitor)

    other = visit("project", figures=False)
    other.sees("Save the project")
    other.upload(tmp_path / "job.gmcore", "Open a project")
    other.sees("Opened job.gmcore")
    assert [cards(other, name) for name in used] == before


def test_edits_of_a_replaced_table_do_not_reach_the_new_one_on_a_slow_line(visit, server):
    visitor = visit("", figures=False)
    line = SlowLine(visitor, f"{server}/scenario?source=A+fault&fault=Your+fault&scenario_view=Fault+and+soil&count=1")
    visitor.sees("In use: the example")
    visitor.type_in_table(0.5, 1, "177")  # its length
    visitor.sees("still mostly the example's")
    button = visitor.page.get_by_role("button", name="Suggest a size")
    suggested = button.inner_text()
    with line.holding_answers():
        button.click()
        line.wait_for(b"Surface PGA")
        enter(visitor, "Rupture (km/s)", "2.2")
        line.wait_for(b"vr=2.2")
    visitor.page.wait_for_url("**vr=2.2*")
    visitor.settle()
    with visitor.page.expect_download() as saved:
        visitor.page.get_by_role("button", name="Save the table").click()
    (fault,) = gm.io.read_faults(named(saved.value.path().read_bytes()))
    assert suggested.endswith(f": {fault.length:g} × {fault.width:g} km")
