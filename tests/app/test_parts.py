"""One part's trouble stays in that part."""

import io

import pandas as pd
import pytest

import gmcore as gm
from gmcore.design import Criteria, Target
from gmcore.language import message
from tests.app.test_design_page import QUICK
from tests.support import burst, cards_html, click, metrics, refused, said, upload

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")


def test_a_law_that_is_not_for_the_earthquake_leaves_the_others_valid(visit, downloads):
    app = visit("Attenuation", kind="intraslab", depth=60)
    app.multiselect("laws").set_value(["Morikawa-Fujiwara", "Boore"]).run()
    assert (list(app.error), cards_html(app).count("Not valid")) == ([], 1)
    assert "is not valid here" in said(app.warning)
    marked = [name for name in pd.read_csv(io.BytesIO(downloads["curves.csv"]())) if "NOT VALID" in name]
    assert marked
    assert all("Boore" in name for name in marked)


def test_a_surface_target_keeps_its_motions_when_a_ground_is_chosen(visit, downloads):
    app = visit("Design", code_place="The surface, Gs of type 2", design_ground="Soft ground (class III)", **QUICK)
    assert "its soil would count twice" in refused(app)
    assert ("Surface PGA" in metrics(app), "Design_motions.zip" in downloads) == (True, True)


def test_too_few_motions_are_named_before_each_motions_faults():
    records = [burst(2, amplitude=1, name=f"weak {k}", phase=k) for k in range(6)]
    target = Target.asce7(1.0, 0.6, 8)
    made = gm.design.scale_suite(records, target, 0.3, 0.8, Criteria(least_count=11))
    assert "number of motions is 6" in " ".join(made.cautions)


def test_h_over_v_names_every_broken_rule_and_gives_its_peak_and_its_earthquakes(visit):
    app = visit("Ratios", ratios_view="H/V")
    assert {"H/V: First peak", "H/V: Earthquakes used"} <= set(metrics(app))
    assert app.dataframe[-1].value["Used"].any()
    reasons = visit("Ratios", ratios_view="H/V", m_low=5.99, max_pga=1).dataframe[-1].value["Left out by"]
    assert all("magnitude: M" in each and "PGA:" in each for each in reasons)


def test_residuals_name_their_stations_and_have_rows_for_spectra_and_intensity(visit, records):
    files = {path.name: path.read_bytes() for path in (records / "knet-2021-fukushima-oki").glob("FKS00[46]*")}
    app = upload(visit("Attenuation", laws_view="Residuals"), files)
    _, bias, by_station = (table.value for table in app.dataframe)
    assert {"JMA intensity", "Sa at 1 s"} <= set(bias["Peak"])
    assert list(by_station["Station"]) == sorted({name[:6] for name in files})


def test_a_fit_stays_when_its_coefficients_are_put_to_use(visit, downloads):
    app = click(visit("EMP fit", fit_view="NG and β"), "Regress NG")
    saved = downloads.pop("superposition.toml")()
    click(app, "Use them")
    assert downloads["superposition.toml"]() == saved


def test_counts_and_large_numbers_read_well():
    template = "{count} {count:station|stations}, {ratio:.2g} times"
    assert message(template, count=1, ratio=104.0) == "1 station, 100 times"
    assert message(template, count=2, ratio=2.8e21) == "2 stations, 2.8e+21 times"
