"""The three levels, and the cautions of the models outside a scenario."""

import io
import json
import pickle
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.attenuation import LAWS, Trace, Zoning
from gmcore.cautions import in_doubt, not_valid, note
from gmcore.examples import egf
from gmcore.examples.ground import GROUNDS
from gmcore.examples.records import earthquake
from gmcore.io.writing import encode
from gmcore.language import speaking, translate
from gmcore.site import outcrop, propagate, within
from gmcore.site.files import profile_bytes
from tests.observations import soil_law_ratios
from tests.support import burst, named, noise

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.InputWarning")


def test_a_verdict_is_as_grave_as_its_gravest_caution_and_a_plain_string_is_in_doubt():
    cautions = [note("test", "a"), "b", not_valid("test", "c"), in_doubt("test", "d"), note("test", "a")]
    assert str(gm.verdict(cautions)) == "Verdict: not valid.\nNot valid for design: c\nb\nIn doubt: d\nNote: a"
    assert [gm.verdict(cautions[:count]).level for count in (0, 1, 2)] == ["no objection", "no objection", "in doubt"]


@pytest.mark.parametrize("format", ["csv", "at2", "knet"])
def test_cautions_come_back_from_a_file_whatever_they_hold(tmp_path, format):
    cautions = (not_valid("test", "砂, =1+1; " + "long " * 1000 + "end"), note("test", "Δ"))
    gm.write(burst(cautions=cautions), tmp_path / "m", format)
    assert gm.read(tmp_path / "m")[0].cautions == cautions


def test_a_bare_column_cannot_hold_its_verdict_and_says_so(tmp_path):
    with pytest.warns(gm.RangeWarning, match="m.txt has no header"):
        gm.write(burst(cautions=(not_valid("test", "why"),)), tmp_path / "m.txt")


@pytest.mark.parametrize(
    "call",
    [
        gm.emp.point_source,
        gm.attenuation.pga,
        gm.attenuation.pgv,
        gm.attenuation.pgd,
        lambda *at: gm.attenuation.psa(*at, 1),
    ],
)
def test_the_plateau_is_a_warning_of_every_model_that_has_it(call):
    with pytest.warns(gm.RangeWarning, match="epicentral plateau"):
        call(7.3, 10)


def test_a_map_names_its_plateau_its_soil_law_and_its_mean_over_faults():
    near, far = Trace((gm.Point(35, 135),), 7.3), Trace((gm.Point(36, 137),), 6)
    around, aside = gm.Region(34, 36, 134, 136), gm.Region(35.5, 36, 134, 136)

    def said(region, *sources, **settings):
        return " ".join(Zoning(sources, **settings).map(region, 4).cautions)

    assert ["plateau" in said(region, near) for region in (around, aside)] == [True, False]
    assert ["too high" in said(around, near, ground=ground) for ground in ("soil", "bedrock")] == [True, False]
    means = said(around, near, far), said(around, near), said(around, near, far, combine="max")
    assert ["distant fault" in text for text in means] == [True, False, False]


def test_the_soil_laws_are_as_far_above_real_records_as_they_say(observed):
    table = soil_law_ratios(observed)
    assert table["Within 200 km"].between(3, 6.5).all()
    assert table["Mj 6.5 or more, within 30 km"].between(0.6, 1.5).all()
    assert "3 to 6 times too high" in LAWS["soil-pga"].cautions(7, 50)[0]


def test_a_match_to_few_periods_says_what_lies_between_them():
    (motion,), periods = gm.emp.point_source(7, 50).simulate(), np.array([0.1, 0.3, 1, 3])
    result = gm.emp.match(motion, periods, gm.emp.code_spectrum(periods))
    assert result.converged
    assert "Between the 4 matched periods" in result.motion.cautions[0]


def test_a_horizontal_that_is_all_but_dead_is_left_out_of_hv_and_named_elsewhere():
    station = gm.Station("A")
    good, bad = (
        [
            noise(seed=k, component=name, station=station, event=gm.Event(name=day))
            for k, name in enumerate(("NS", "EW", "UD"))
        ]
        for day in "12"
    )
    bad[1] = replace(bad[1], acc=bad[1].acc / 1000)
    ratio = gm.ratios.hv_ratio(good + bad, gm.ratios.Rules(max_pga=1000))
    assert len(ratio.curves) == 1
    assert "A EW holds only 0.1% " in ratio.cautions[0]
    assert "dead channel" in gm.axes.principal_axes(gm.Triaxial(*bad)).cautions[0]


def test_measure_names_an_offset_in_its_table_and_on_standard_error(command, tmp_path):
    gm.write([burst(), replace(burst(), acc=burst().acc + 5)], tmp_path / "m.zip")
    status, out, said = command("measure", tmp_path / "m.zip")
    assert (status, list(pd.read_csv(io.StringIO(out))["Cautions"].notna())) == (0, [False, True])
    assert "offset of 5 gal" in said


def test_a_fit_that_converges_on_undetermined_values_or_an_absurd_scale_is_not_valid():
    one_cell = replace(
        egf.egf_setup(large=True), fault=replace(egf.egf_setup(large=True).fault, cells=(1, 1), start=(7.5, 4.5))
    )
    loose = gm.egf.fit(one_cell, gm.egf.synthesize(one_cell, egf.TRUTH), egf.START)
    assert loose.converged
    assert "vr" in loose.undetermined
    assert gm.verdict(loose.cautions).level == "not valid"
    scaled = gm.egf.fit(
        egf.egf_setup(large=True),
        gm.egf.synthesize_all(egf.egf_setup(large=True), egf.TRUTH, scale=52),
        egf.TRUTH,
        scale=True,
    )
    assert "scaled by 52" in gm.verdict(scaled.motion().cautions).not_valid[0]


def test_a_study_says_what_it_pools():
    records = list(earthquake(2))
    deep = [replace(record, within=True) for record in records[:3]]
    assert gm.axes.study(records).cautions == ()
    assert "pools surface and borehole" in gm.axes.study(records + deep).cautions[0]


def test_a_linear_run_says_when_the_soil_would_have_softened():
    (motion,) = gm.emp.point_source(7.5, 45).simulate()
    assert "run is linear" in propagate(motion, GROUNDS["soft"], outcrop(), within(0), gm.site.Elastic()).cautions[0]


def test_the_papers_soil_and_the_tolerance_from_the_shell(command, tmp_path):
    (motion,) = gm.emp.point_source(7, 50).simulate()
    gm.write(motion, tmp_path / "m.csv")
    (tmp_path / "p.csv").write_text("Thickness,Vs,Density,Soil\n20,130,1.7,clay\n,650,2.1,linear\n")
    flags = "--profile", tmp_path / "p.csv", "--soil", "paper", "--tolerance", 0.001
    table = pd.read_csv(io.StringIO(command("amplify", tmp_path / "m.csv", *flags)[1]))
    by_name = gm.site.read_profile(io.StringIO((tmp_path / "p.csv").read_text().replace("clay", "1984 clay")))
    assert by_name.layers[0].soil == gm.site.HardinDrnevich(0.0018, 0.30)
    expected = propagate(motion, by_name, outcrop(), within(0), gm.site.Goto(tolerance=0.001))
    assert table["Output PGA (gal)"][0] == pytest.approx(expected.motion.peak, rel=1e-5)


SHORT = gm.site.profile_from_boring(gm.ground.Boring((2, 6), (5, 3), "North"))


def short_log(cautions):
    (found,) = (caution for caution in cautions if caution.code == "short-log")
    return found


def test_a_caution_has_a_level_a_code_and_values_and_is_still_its_text():
    caution = short_log(SHORT.cautions)
    assert caution.level == "not valid"
    assert "North" in caution.values.values()
    assert type(str(caution)) is str
    assert json.loads(json.dumps(caution)) == caution
    assert gm.Record([0, 1], 0.01, cautions=["Note: mine", "Mine"]).cautions[0].level == "note"


@pytest.mark.parametrize(
    "saved_and_read",
    [
        lambda: pickle.loads(pickle.dumps(SHORT)),
        lambda: gm.site.read_profile(named(profile_bytes(SHORT))),
        lambda: gm.read(named(encode(burst(cautions=SHORT.cautions), "csv")))[0],
    ],
    ids=["pickle", "toml", "csv"],
)
def test_a_saved_caution_keeps_its_code_its_values_and_its_japanese(saved_and_read):
    before, after = short_log(SHORT.cautions), short_log(saved_and_read().cautions)
    assert after == before
    assert after.values == before.values
    with speaking("ja"):
        assert translate(after) == translate(before)
        assert translate(after) != before


@pytest.mark.parametrize(
    "change", [(b"North ends", b"South ends"), (b"{name}", b"{name.__class__}"), (b"{name}", b"{name:9999999999}")]
)
def test_a_caution_that_was_edited_in_its_file_is_shown_as_its_text_stands(change):
    caution = short_log(gm.site.read_profile(named(profile_bytes(SHORT).replace(*change))).cautions)
    with speaking("ja"):
        assert translate(caution).endswith(caution.text)


def test_a_records_place_does_not_depend_on_the_words_of_its_history():
    (motion,) = gm.emp.point_source(6, 50).simulate()
    (again,) = gm.read(named(encode(replace(motion, history=("Reworded",)), "csv")))
    assert (again.place, again.rock, again.at_rest_below) == ("outcrop", (600, 700), 0.08)
