import sys
import zipfile

import pytest
from playwright.sync_api import expect

from tests.browser.driver import serving
from tests.io import samples
from tests.support import ROOT


def test_a_deep_link_on_a_cold_server_opens_its_case_and_takes_a_record(visit, records):
    visitor = visit("emp_ib?M=7.5&distance=80")
    visitor.sees("EMP-IB M 7.5 at 80 km")
    visitor.upload(records / "kik-fksh11/FKSH112102132308.EW1")
    visitor.sees("108.4 gal")
    assert visitor.points("Motion_and_response_spectrum", "AMRS-B") > 30
    assert visitor.points("Motion_and_response_spectrum", "FKSH11 borehole") > 30
    visitor.page.get_by_role("button", name="Use its M 7.1").click()
    expect(visitor.value("Distance")).to_have_value("140.4")
    visitor.page.wait_for_url("**/emp_ib?*distance=140.4*")


def test_a_click_on_the_evolutionary_spectrum_sets_fd(visit):
    visitor = visit("records?records_view=Surface+waves")
    visitor.points("Surface_waves", "Body wave")
    visitor.click_figure("Surface_waves", 0.5, 0.5)
    expect(visitor.value("fd (Hz)")).not_to_have_value("0.5")
    assert 1 < float(visitor.value("fd (Hz)").input_value()) < 1.3


def test_a_bad_entry_in_a_table_is_named_and_stays(visit):
    visitor = visit("attenuation?laws_view=Softness+of+a+boring")
    visitor.points("Boring", "PGA")
    visitor.type_in_table(0.2, 2, "1")
    visitor.sees("row 2: the depth 1 m is not below 3 m")
    visitor.tab("The laws")
    visitor.sees("Kanai (1966)")
    visitor.tab("Softness of a boring")
    visitor.sees("row 2: the depth 1 m is not below 3 m")


def test_a_click_moves_the_ruptures_start(visit):
    visitor = visit("emp_iib?moves=Start")
    visitor.points("Fault_map", "Start")
    visitor.click_figure("Fault_map", 0.65, 0.35)
    visitor.page.wait_for_url("**/emp_iib?*f0_along=*")


def test_four_actions_lead_from_the_home_page_to_a_report_that_opens_offline(visit, tmp_path):
    visitor = visit("", figures=False)
    visitor.page.get_by_role("link", name="3. Scenario").click()
    for label, value, seen in (("Mw", "7.2", "Mw 7.2 crustal"), ("Distance", "30", "30 km from the fault")):
        visitor.value(label).fill(value)
        visitor.value(label).press("Enter")
        visitor.sees(seen)
    with visitor.page.expect_download() as saved:
        visitor.page.get_by_role("button", name="Report (HTML)").click()
    saved.value.save_as(tmp_path / "report.html")
    report = visit((tmp_path / "report.html").as_uri()).page
    expect(report.locator("body")).to_contain_text("Mw 7.2 crustal, 10 km deep, 30 km from the fault")
    expect(report.locator("body")).to_contain_text("class III")
    expect(report.locator("#answer .js-line").first).to_be_attached()


def test_a_figure_is_drawn_under_a_base_path(visit):
    with serving(sys.executable, "-m", "gmcore", "app", "--server.baseUrlPath", "lab/gm", cwd=ROOT) as (_, address):
        visitor = visit(f"{address}/lab/gm/attenuation")
        assert visitor.points("Attenuation_curves", "Bedrock") > 30


def test_mw_7_at_15_km_on_ones_own_boring_reaches_a_report_in_six_actions(visit, records):
    visitor = visit("", figures=False)
    page = visitor.page
    page.get_by_role("link", name="Scenario", exact=True).first.click()
    visitor.sees("40 km from the fault")
    visitor.value("Distance to the fault").fill("15")
    page.get_by_role("combobox", name="Ground").click()
    page.get_by_role("option", name="From your boring").click()
    visitor.sees("Add borings")
    visitor.upload(records / "boring-xml/BED0400.XML", "Add borings")
    visitor.sees("How it was read")
    with page.expect_download() as download:
        page.get_by_role("button", name="Report (HTML)").click()
    report = download.value.path().read_text(encoding="utf-8")
    assert "Mw 7 crustal, 10 km deep, 15 km from the fault" in report
    assert "B-2" in report


@pytest.mark.slow
def test_code_motions_through_ones_boring_come_with_their_report_in_five_actions(visit, records):
    visitor = visit("", figures=False)
    page = visitor.page
    page.get_by_role("link", name="Design", exact=True).first.click()
    visitor.sees("Checks met")
    page.get_by_role("combobox", name="Through the ground").click()
    page.get_by_role("option", name="From your boring").click()
    visitor.sees("Add borings")
    visitor.upload(records / "boring-xml/BED0400.XML", "Add borings")
    visitor.sees("In use: B-2")
    with page.expect_download() as download:
        page.get_by_role("button", name="Motions and report").click()
    archive = zipfile.ZipFile(download.value.path())
    assert sum("_surface_" in name for name in archive.namelist()) == 6
    assert b"BED0400.XML" in archive.read("report.html")


def test_an_unknown_layout_is_a_wave_on_the_screen_within_five_actions(visit, tmp_path):
    (tmp_path / "odd.dat").write_text("Pier 3\n7 7 7\n8 8 8\nchannel A\n" + samples.wrapped(samples.WAVE, 10, "6.2f"))
    visitor = visit("records")
    visitor.sees("synthetic examples")
    visitor.upload(tmp_path / "odd.dat")
    assert visitor.points("import", "") == 240
    visitor.page.get_by_role("combobox", name="Unit").click()
    visitor.page.get_by_role("option", name="gal", exact=True).click()
    visitor.sees("gal, as you gave it")
    visitor.value("Time step").fill("0.01")
    visitor.page.get_by_role("button", name="Read", exact=True).click()
    visitor.sees(f"{samples.PEAK} gal")


def test_an_archive_lists_its_stations_in_a_table_whose_toolbar_has_no_bare_export(visit, records):
    visitor = visit("records", figures=False)
    visitor.sees("synthetic examples")
    visitor.upload(records / "kik-2024-noto/example_kik.tar")
    visitor.sees("Clear the records (18)")
    for station, intensity in (("ISKH01", "6 upper"), ("NIGH18", "6 lower"), ("TYMH03", "5 upper")):
        row = visitor.page.locator("[role=grid] tr", has_text=station).filter(has_text="surface").first
        expect(row).to_contain_text(intensity)

    # Streamlit's own export would leave a formula bare.
    visitor.page.get_by_test_id("stDataFrame").first.hover()
    expect(visitor.page.get_by_role("button", name="Search").first).to_be_visible()
    expect(visitor.page.locator("button[aria-label^='Download as CSV']").first).to_be_attached()
    expect(visitor.page.get_by_role("button", name="Download as CSV")).to_have_count(0)


def test_twenty_stations_appear_on_the_curves_on_the_map_and_among_the_axes(visit, records):
    visitor = visit("attenuation")
    visitor.sees("Morikawa-Fujiwara")
    visitor.upload(sorted((records / "knet-2021-fukushima-oki").iterdir()))
    assert visitor.points("Attenuation_curves", "Your records") == 20
    visitor.go_to("Maps")
    visitor.page.get_by_role("button", name="Use their earthquake").click()
    expect(visitor.value("Epicentre (°N)")).to_have_value("37.7")
    assert visitor.points("Map", "Your stations") == 20
    visitor.sees("has raised the whole map")

    visitor.go_to("Axes")
    visitor.tab("All stations")
    assert visitor.points("Study", "Stations") == 20
