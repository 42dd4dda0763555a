"""The component that draws figures: what AppTest cannot see of it.

A page takes seconds to load, so a test goes through all that one page has to show.
"""

import pytest
from playwright.sync_api import expect

from pages.shell.navigation import PAGES
from tests.browser.driver import PATIENCE

PLOT = "document.querySelector('.js-plotly-plot')"
ALL_DRAWN = """() => [...document.querySelectorAll('.figure')].every(
    box => box.querySelector('.main-svg') || box.querySelector('p').textContent)"""


def change(visitor, label, value):
    visitor.page.evaluate(f"() => {{window.before = {PLOT}.data}}")
    visitor.value(label).fill(value)
    visitor.value(label).press("Enter")
    visitor.page.wait_for_function(f"{PLOT}.data !== window.before")


def zoom(visitor, panel, begin, end):
    """Drag over a panel, between shares of its width. Give a place in it."""
    visitor.settle()
    box = visitor.page.locator(f'.nsewdrag[data-subplot="x{panel}y{panel}"]').first.bounding_box()
    before = span(visitor, f"xaxis{panel}")
    visitor.page.mouse.move(box["x"] + begin * box["width"], box["y"] + 20)
    visitor.page.mouse.down()
    visitor.page.mouse.move(box["x"] + end * box["width"], box["y"] + 100, steps=4)
    visitor.page.mouse.up()
    visitor.page.wait_for_function(f"{PLOT}.layout.xaxis{panel}.range[0] > {before[0]}")
    visitor.page.wait_for_timeout(400)  # or the next click would make a double one
    return box["x"] + box["width"] / 2, box["y"] + 60


def span(visitor, axis):
    return visitor.page.evaluate(f"{PLOT}.layout.{axis}.range")


def test_every_page_draws_its_opening_case_within_a_laptops_screen(visit):
    visitor = visit("", height=768)
    for name, page in PAGES.items():
        if name not in ("Home", "Project"):
            visitor.go_to(name)
            visitor.sees(page.lead)
            visitor.page.wait_for_selector(".figure .js-line", state="attached")
            visitor.page.wait_for_function(ALL_DRAWN)
            expect(visitor.page.get_by_text("could not be drawn")).to_have_count(0)
            box = visitor.page.locator(".figure").first.bounding_box()
            assert box["y"] + box["height"] <= 768, name
            labels = visitor.page.get_by_test_id("stNumberInput").get_by_test_id("stWidgetLabel").all_inner_texts()
            assert len(set(filter(None, labels))) == len(list(filter(None, labels))), name  # folded ones have no text
            assert visitor.page.get_by_test_id("stMain").get_by_test_id("stSlider").count() == (name == "Lessons")
        if name in ("Attenuation", "Maps", "EMP-IB", "EMP-IIB", "Site", "EGF", "Axes"):
            boxes = [area.bounding_box() for area in visitor.page.locator(".figure").first.locator(".nsewdrag").all()]
            assert sum(box["width"] * box["height"] for box in boxes) >= 1366 * 768 / 4, name


def test_a_swipe_over_a_map_moves_nothing_and_a_tap_does(visit):
    visitor = visit("maps", width=400, height=1400, has_touch=True)
    visitor.points("Map", "Site")
    visitor.settle()
    area = visitor.page.locator(".nsewdrag").first
    area.scroll_into_view_if_needed()
    box, finger = area.bounding_box(), visitor.page.context.new_cdp_session(visitor.page)
    x, y = box["x"] + 40, box["y"] + 120
    for kind, points in (("Start", [0]), ("Move", [-20]), ("Move", [-50]), ("End", [])):
        touches = [{"x": x, "y": y + moved} for moved in points]
        finger.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches})
    visitor.page.wait_for_timeout(1500)
    assert "quake_site_lat" not in visitor.page.url
    area.tap()
    visitor.page.wait_for_url("**/maps?*quake_site_lat=*")


def test_a_slider_holds_the_scale_still_and_a_zoom_outlasts_a_changed_input(visit):
    visitor = visit("emp_ib")
    visitor.points("Motion_and_response_spectrum", "AMRS-B")
    visitor.settle()
    before = span(visitor, "yaxis")
    visitor.page.evaluate(f"() => {{window.before = {PLOT}.data}}")
    visitor.page.get_by_role("slider", name="Magnitude M").press("ArrowLeft")
    expect(visitor.value("Magnitude M")).to_have_value("6.9")
    visitor.page.wait_for_function(f"{PLOT}.data !== window.before")
    assert span(visitor, "yaxis") == before

    zoom(visitor, 2, 0.3, 0.6)
    change(visitor, "Seed", "1")
    # 30% and 60% of the way, in log, from 0.05 to 10 s
    periods = [10**end for end in span(visitor, "xaxis2")]
    assert periods == pytest.approx([0.05 * 200**0.3, 0.05 * 200**0.6], rel=0.03)

    zoom(visitor, 2, 0.5, 0.83)  # to between two ticks, 0.54 to 0.92 s
    expect(visitor.page.locator(".x2tick").filter(has_text="0.7").first).to_be_attached()


def test_a_zoom_ends_with_its_axis_and_a_double_click_returns_to_the_present_figure(visit):
    visitor = visit("emp_ib?M=5.5")
    visitor.points("Motion_and_response_spectrum", "AMRS-B")
    visitor.settle()
    wanted = [span(visitor, axis) for axis in ("xaxis", "yaxis")]
    change(visitor, "Magnitude M", "7")
    zoom(visitor, "", 0.7, 0.9)
    change(visitor, "Magnitude M", "5.5")
    assert [span(visitor, axis) for axis in ("xaxis", "yaxis")] == wanted
    visitor.page.mouse.dblclick(*zoom(visitor, "", 0.3, 0.5), delay=30)
    visitor.page.wait_for_function(f"{PLOT}.layout.xaxis.range[0] == {wanted[0][0]}")
    assert [span(visitor, axis) for axis in ("xaxis", "yaxis")] == wanted


def test_a_line_hidden_in_the_legend_stays_hidden_and_a_figure_fills_the_screen(visit):
    visitor = visit("attenuation")
    visitor.points("Attenuation_curves", "Bedrock")
    visitor.page.locator(".legendtoggle").first.click()
    visitor.page.wait_for_function(f"{PLOT}.data[0].visible == 'legendonly'")
    change(visitor, "Magnitude M", "6")
    assert visitor.page.evaluate(f"{PLOT}.data[0].visible") == "legendonly"

    visitor.settle()
    visitor.page.locator(".js-plotly-plot").first.hover()
    visitor.page.locator('[data-title="Full screen"]').first.click()
    visitor.page.wait_for_function(f"{PLOT}._fullLayout.height > innerHeight - 100")
    visitor.page.locator('[data-title="Full screen"]').first.click()
    visitor.page.wait_for_function(f"{PLOT}._fullLayout.height < 700")


def check_clicks(visitor, width, across):
    visitor.page.set_viewport_size({"width": width, "height": 2000})
    visitor.page.wait_for_function(f"{PLOT}.layout.width < {width}")
    before = visitor.page.url
    (west, east), (south, north) = visitor.page.evaluate(f"[{PLOT}.layout.xaxis.range, {PLOT}.layout.yaxis.range]")
    visitor.click_figure("Map", across, 0.25)
    visitor.page.wait_for_url(lambda url: "quake_site_lon" in url and url != before)
    place = visitor.page.evaluate(
        "['lat', 'lon'].map(k => +new URLSearchParams(location.search).get('quake_site_' + k))"
    )
    assert place == pytest.approx(
        [0.75 * north + 0.25 * south, west + across * (east - west)], abs=0.01 * (east - west)
    )


def test_a_double_click_on_a_map_zooms_out_and_a_click_gives_its_own_place(visit):
    visitor = visit("maps")
    visitor.points("Map", "Site")
    whole = span(visitor, "xaxis")
    visitor.page.mouse.dblclick(*zoom(visitor, "", 0.3, 0.6), delay=30)
    visitor.page.wait_for_timeout(1000)
    visitor.page.wait_for_function(f"Math.abs({PLOT}.layout.xaxis.range[0] - {whole[0]}) < 1e-6")
    assert span(visitor, "xaxis") == pytest.approx(whole)
    assert "quake_site_lat" not in visitor.page.url

    check_clicks(visitor, 1366, 0.25)
    check_clicks(visitor, 400, 0.6)


@pytest.mark.slow
def test_the_fits_animation_plays_stays_at_its_frame_and_follows_a_changed_input(visit, tmp_path):
    visitor = visit("egf")
    visitor.points("Fit", "Sum so far")
    visitor.settle()
    visitor.page.get_by_role("button", name="Download").click()
    with visitor.page.expect_download() as saved:
        visitor.page.get_by_role("button", name="for a lecture").click()
    visitor.page.keyboard.press("Escape")
    saved.value.save_as(tmp_path / "fit.html")
    offline = visit((tmp_path / "fit.html").as_uri(), height=768).page
    wave = f"{PLOT}._fullData.find(trace => trace.name == 'Sum so far').y.join()"
    for page in (offline, visitor.page):
        page.get_by_text("▶ Play").wait_for()
        first = page.evaluate(wave)
        page.locator(".updatemenu-button").first.click()
        page.wait_for_function(f"first => {wave} != first", arg=first)  # which stays so, unlike any one frame
    expect(offline.locator("header")).to_contain_text("Verdict: no objection")
    box = offline.locator(".main-svg").first.bounding_box()
    assert (box["width"], round(box["y"] + box["height"])) == (1366, 768)
    offline.close()

    last = f"{PLOT}.layout.sliders[0].active == {PLOT}.layout.sliders[0].steps.length - 1"
    visitor.page.wait_for_function(last, timeout=2 * PATIENCE)
    visitor.page.set_viewport_size({"width": 1200, "height": 1400})
    visitor.page.wait_for_function(f"{PLOT}.layout?.width < 900 && {last}")

    change(visitor, "τ (s)", "1.5")
    visitor.page.wait_for_function(f"{PLOT}.layout.sliders[0].steps[0].label.includes('τ 1.50')")
    expect(visitor.page.locator(".headline")).to_contain_text("Converged")


def test_a_picture_of_a_figure_or_of_a_panel_has_its_case_and_its_verdict(visit):
    visitor = visit("emp_ib?M=9.5")
    visitor.sees("Not valid")
    visitor.page.wait_for_selector(".figure .js-line", state="attached")
    saved = {}
    for name in ("The whole figure, SVG", "2. Response spectrum, 5% damping, SVG", "The whole figure, PNG"):
        visitor.page.locator(".pictures summary").first.click()
        with visitor.page.expect_download() as download:
            visitor.page.get_by_role("button", name=name).click()
        saved[name] = download.value.path().read_bytes()
    whole, panel, png = saved.values()
    assert all(text in svg for svg in (whole, panel) for text in (b"Magnitude M: 9.5", b"Verdict: not valid"))
    assert (b"Time (s)" in whole, b"Time (s)" in panel, b"Period (s)" in panel) == (True, False, True)
    assert png.startswith(b"\x89PNG")


def test_on_a_phone_the_panels_stand_in_one_column_and_back_leaves_the_scenario_standing(visit):
    visitor = visit("scenario")
    visitor.page.set_viewport_size({"width": 400, "height": 800})
    visitor.points("Answer", "Surface")
    visitor.page.wait_for_function(f"{PLOT}._fullLayout.width < 400")
    boxes = [area.bounding_box() for area in visitor.page.locator(".nsewdrag").all()]
    assert len(boxes) == 3
    assert all(box["width"] > 250 and box["x"] + box["width"] < 400 for box in boxes)
    expect(visitor.page.locator(".legend")).to_contain_text("Bedrock")

    visitor.sees("40 km from the fault")
    # If the server writes the address before the bar's script has loaded, the bare one stays in the history.
    visitor.page.wait_for_url("**/scenario?source=*")
    visitor.page.evaluate("""() => {
        const full = location.href;
        history.replaceState({}, "", location.pathname);
        History.prototype.pushState.call(history, {}, "", full);
    }""")
    visitor.page.go_back()
    visitor.page.wait_for_url("**/scenario?source=*")
    visitor.sees("40 km from the fault")
