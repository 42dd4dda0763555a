"""Boring logs as drillers and geologists write them."""

import pytest

import gmcore as gm
from tests.io.samples import boring_xml, zipped
from tests.support import named


def read(*tests, **more):
    return gm.ground.read_borings(named(boring_xml(tests, **more), "BED0001.XML"))[0]


@pytest.mark.parametrize(
    ("written", "count"),
    [
        ("50/15", 100),
        ("50/20cm", 75),
        ("50/100", 150),
        ("50/50", 300),
        ("2/75", 0.8),
        ("50(15)", 100),
        ('50/6"', 98.4),
        (">50", 50),
        ("50以上", 50),
        ("自沈", 0),
        ("WOH", 0),
        ("Refusal", 50),
    ],
)
def test_a_count_in_words(written, count):
    (boring,) = gm.ground.read_borings(named(f"Depth (m)\tN\n2\t3\n4\t{written}\n"))
    assert boring.blows[1] == pytest.approx(count, abs=0.05)
    assert written in boring.remarks[0]


def test_an_empty_penetration_is_self_sinking_or_refusal_by_its_remark():
    boring = read(
        (1.15, "00", "", "自沈"), (2.15, 50, "", "貫入不能"), (3.15, 0, 0, "貫入不能"), (3.5, "", "", "貫入不能")
    )
    assert boring.blows == (0, 1500, 1500, 1500)


def test_a_test_that_tells_nothing_is_left_out_aloud():
    with pytest.warns(gm.InputWarning, match="the test at 2.15 m"):
        boring = read((1.15, 4, 30), (2.15, 0, 0, "試料採取不能"), (3.15, 50, 30))
    assert boring.blows == (4, 50)
    assert "left out" in gm.site.profile_from_boring(boring).cautions[0]


def test_the_last_test_may_lie_below_the_last_layer():
    assert read((1.15, 4, 30), (4.0, 40, 30), (5.0, 40, 30)).soils == ("粘土", "砂礫", None)


def test_a_deep_first_test_is_not_valid_for_the_ground_above():
    boring = read((13.15, 60, 30), layers=((12, "シルト"), (14, "砂礫")))
    assert "no test above 13.15 m" in gm.verdict(gm.site.profile_from_boring(boring).cautions).not_valid[0]
    assert gm.verdict(boring.cautions).level == "not valid"


def test_the_water_table():
    assert [read((1.15, 4, 30), water=levels).water_table for levels in (("2.0", "1.5", "-99.99"), ("9999.99",))] == [
        1.5,
        None,
    ]
    assert gm.ground.read_borings(named("Depth,N,Water table (m)\n2,3,1.2\n4,9,\n"))[0].water_table == 1.2


def test_penetrations_in_cm_under_version_4():
    with pytest.warns(gm.InputWarning, match="taken as cm"):
        assert read((1, 4, 30), (2, 6, 30), (3, 9, 30), version="4.00").blows == (4, 6, 9)


@pytest.mark.parametrize(
    ("name", "soil"),
    [
        ("崖錐堆積物", "gravel"),
        ("段丘堆積物", "gravel"),
        ("崩積土(粘性土)", "clay"),
        ("粘土(礫混じり)", "clay"),
        ("チャート", "rock"),
        ("Limestone gravel", "gravel"),
        ("砂礫(安山岩礫主体)", "gravel"),
        ("Clay, shale fragments", "clay"),
        ("Peaty sand", "sand"),
        ("Boulder clay", "clay"),
        ("マサ土(風化花崗岩)", "sand"),
        ("シルト 砂混じり", "clay"),
        ("中砂(礫少量)", "sand"),
        ("SM", "sand"),
    ],
)
def test_geologists_names(name, soil):
    assert gm.ground.main_soil(name) == soil


def test_logs_of_one_name_in_a_zip_are_all_kept():
    members = {f"{k}/BED0001.XML": boring_xml([(1.15, k, 30)]) for k in (1, 2, 3)}
    members |= {"1/BED0300.DTD": "<!ELEMENT a>", "4/BED0001.XML": boring_xml([])}
    with pytest.warns(gm.InputWarning, match="4/BED0001.XML: It was left out: it holds no standard"):
        borings = gm.ground.read_borings(named(zipped(members), "logs.zip"))
    assert [(boring.name, boring.blows) for boring in borings] == [("B-1", (1,)), ("B-1 (2)", (2,)), ("B-1 (3)", (3,))]


def test_fukuis_logs_all_give_a_profile(records):
    borings = gm.ground.read_borings(records / "fukui-borings/logs.zip")
    assert len({boring.name for boring in borings}) == 150
    assert all(50 <= gm.site.profile_from_boring(boring).vs30 <= 650.001 for boring in borings)


def test_knets_soil_files(records):
    """Urayasu's has 6 m of 140 m/s over 14 m of 125."""
    profiles = {path.name[:6]: gm.site.read_profile(path) for path in (records / "knet-soil").glob("*.txt")}
    assert (len(profiles), profiles["CHB008"].period) == (8, pytest.approx(4 * (6 / 140 + 14 / 125)))
