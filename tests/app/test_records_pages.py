import gmcore as gm
from pages.shell.frame import as_text
from tests.support import click, knet, metrics, named, said, upload


def test_the_address_sets_the_case_and_the_download_is_the_librarys_motion(visit, downloads):
    app = visit("EMP-IB", M=7.5, distance=80, count=1, seed=3, ib_view="Download")
    (expected,) = gm.emp.point_source(7.5, 80).simulate(1, 3)
    assert metrics(app)["Median PGA"] == f"{expected.peak:.0f} gal"
    (saved,) = gm.read(named(downloads["EMP-IB_M_7.5_at_80_km.csv"]()))
    assert abs(saved.acc - expected.acc).max() < 1e-5


def test_out_of_range_and_nonsense_are_both_visible(visit):
    assert "M 8.6 is outside the range" in said(visit("EMP-IB", M=8.6).warning)
    assert "gives '-3' for Magnitude" in said(visit("EMP-IB", M=-3).warning)


def test_a_bad_file_is_named_and_the_settings_and_other_files_stay(visit):
    app = upload(visit("EMP-IB", M=6.5), {"good.NS": knet()})
    upload(app, {"empty.NS": "", "short.NS": knet(duration=9)})
    assert "empty.NS: the file is empty" in said(app.error)
    assert "short.NS: the file is cut short" in said(app.error)
    assert (app.number_input("M").value, metrics(app)["Your record's PGA"]) == (6.5, "238.4 gal")
    assert "bedrock outcrop" in said(app.info)


def test_one_click_takes_magnitude_and_distance_from_the_header(visit):
    app = click(upload(visit("EMP-IB"), {"a.NS": knet()}), "Use its M")
    assert (app.number_input("M").value, app.number_input("distance").value) == (6.0, 55.6)


def test_a_missing_unit_and_step_are_asked_for(visit):
    app = upload(visit("Records"), {"bare.txt": "0.1\n-0.2\n0.05\n" * 50})
    assert "does not state its unit" in said(app.warning)
    app.selectbox("upload-unit").set_value("g")
    app.number_input("upload-dt").set_value(0.02)
    assert metrics(click(app, "Read"))["PGA"] == "196.1 gal"


def test_a_motion_computed_on_one_page_is_on_offer_on_another(visit):
    app = visit("EMP-IB").switch_page("pages/records.py").run()
    app.selectbox("opened").set_value("EMP-IB page: simulated motion").run()
    assert metrics(app)["PGA"] == f"{gm.emp.point_source(7, 50).simulate()[0].peak:.1f} gal"


def test_users_text_is_not_markdown():
    assert as_text("![x](y) <b> $z$ :smile:") == "\\!\\[x\\](y) \\<b\\> \\$z\\$ :\u2060smile:"
