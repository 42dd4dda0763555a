"""The whole job in a browser: a real log, three kinds of wave, and one report."""

import pytest
from playwright.sync_api import expect

EL_CENTRO = "elcentro/EL-CENTRO.csv"


@pytest.mark.slow
def test_three_code_waves_el_centro_and_a_recipe_wave_reach_one_report_in_fifteen_actions(visit, records, tmp_path):
    visitor, actions = visit("design?design_components=1&design_from=0.1&design_to=5&length=30", figures=False), []
    page = visitor.page

    def done(action):
        actions.append(action)
        page.wait_for_timeout(500)
        page.wait_for_selector('[data-test-script-state="notRunning"]', timeout=120_000)

    def choose(label, option):
        page.get_by_role("combobox", name=label).first.click()
        page.get_by_role("option", name=option).first.click()
        done(label)

    def press(label, role="button"):
        page.get_by_role(role, name=label).first.click()
        done(label)

    visitor.sees("Checks met")
    press("Add to the submission")
    choose("Make", "Records scaled to a PGV")
    done(visitor.upload(records / EL_CENTRO))
    visitor.sees("Scaled PGV")
    press("Add to the submission")
    visitor.sees("The submission has 2 sets")
    done(visitor.go_to("Recipe"))
    visitor.sees("Distance to the fault")
    choose("Case", "1")
    press("Use in…")
    press("Submission", "menuitem")
    visitor.sees("In 3 sets")
    choose("Through the ground", "From your boring")
    done(visitor.upload(records / "boring-xml/BED0400.XML", "Add borings"))
    visitor.sees("Clear the borings")
    press("Use effective stress")
    expect(page.get_by_text("knows nothing of pore pressure")).to_have_count(0, timeout=120_000)
    with page.expect_download(timeout=120_000) as download:
        press("Report (HTML)")
    download.value.save_as(tmp_path / "report.html")
    report = page.context.new_page()
    report.set_content((tmp_path / "report.html").read_text(encoding="utf-8"))
    assert len(actions) <= 15
    assert report.locator("table").first.locator("tbody tr").count() == 3 + 3 + 2
    assert {"Envelopes with depth", "Liquefaction", "Pore pressure"} <= set(report.locator("h2").all_inner_texts())
    assert report.locator("figure").count() == report.locator("figure .js-plotly-plot").count()
