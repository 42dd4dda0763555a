"""Tables as people keep them: nothing is dropped in silence, and all their faults are told at once."""

import io
import json
import unicodedata
import warnings
from datetime import UTC, date, datetime, time

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gmcore as gm
from gmcore.io.output import safe_name
from tests.io import samples
from tests.support import named

pytestmark = pytest.mark.filterwarnings("error::gmcore.InputWarning")
HEAD = "Thickness (m),Vs (m/s),Density (t/m3),Soil"


def book(**sheets):
    workbook, buffer = openpyxl.Workbook(), io.BytesIO()
    workbook.remove(workbook.active)
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell in sheet["E"] if name == "percent" else ():
            cell.number_format = "0.0%"
    workbook.save(buffer)
    return named(buffer.getvalue(), "book.xlsx")


@pytest.mark.parametrize("header", ["Damping (%)", "Damping"])
def test_a_cell_that_shows_5_per_cent_is_5_per_cent(header):
    rows = [[*HEAD.split(","), header], [20, 150, 1.7, "linear", 0.05], [None, 600, 2.1, "linear", 0.01]]
    assert gm.site.read_profile(book(percent=rows)).layers[0].soil.damping == pytest.approx(0.05)


@pytest.mark.parametrize("header", ["Damping ratio (%)", "h (%)", "damping %", "減衰定数（％）"])
def test_a_dampings_header(header):
    text = f"層厚 (m),Vs m/s,Density,Soil,{header}\n20,150,1.7,linear,5\n∞,600,2.1,linear,1\n"
    assert gm.site.read_profile(named(text)).layers[0] == gm.site.Layer(20, 150, 1.7, gm.site.Linear(0.05))


def test_a_per_cent_sign_without_brackets_is_the_unit():
    profile = gm.site.read_profile(named(f"{HEAD},γr %\n12,120,1.7,sand,0.02\n,600,2.1,linear,\n"))
    assert profile.layers[0].soil.reference_strain == pytest.approx(0.0002)


def test_rows_that_begin_with_a_hash_are_data_but_comments_are_not():
    text = f"Layer,{HEAD}\n#1,2,120,1.6,clay\n# checked, twice\n#2a,5,150,1.6,clay\n#3 rock,,600,2,linear\n"
    assert gm.site.read_profile(named(text)).depth == 7
    borings = gm.ground.read_borings(named("Boring,Depth,N\n#1,2,3\n#1-A,2,10\n#2 east,2,4\n"))
    assert [boring.name for boring in borings] == ["#1", "#1-A", "#2 east"]


def test_an_unknown_column_and_an_unread_sheet_are_warnings():
    rows = [[*HEAD.split(","), "Xi"], [20, 150, 1.7, "linear", 5], [None, 600, 2.1, "linear", 1]]
    with pytest.warns(gm.InputWarning) as caught:
        gm.site.read_profile(book(first=rows, second=rows))
    assert [str(each.message).split(".")[1] for each in caught] == [
        "xlsx: Not used: the column 'Xi'",
        "xlsx: Not used: the sheet 'second'",
    ]


def test_each_sheet_may_hold_a_boring():
    logs = {name: [["Depth (m)", "N"], [2, blows], [9, 50]] for name, blows in (("East", 3), ("West", 13))}
    assert [(b.name, b.blows[0]) for b in gm.ground.read_borings(book(**logs))] == [("East", 3), ("West", 13)]


def test_all_faults_are_listed_at_once():
    text = f"{HEAD}\n2,0,1.6,clay\nthin,abc,1.6,clay\n3,150,1.6,cheese\n,600,2,linear\n"
    with pytest.raises(gm.InputError) as refusal:
        gm.site.read_profile(named(text))
    lines = str(refusal.value).split("\n")
    assert [line[:28] for line in lines] == [
        "sample.txt: it has 4 faults.",
        "row 2 (layer 1): Vs is 0, bu",
        "row 3 (layer 2): Thickness i",
        "row 3 (layer 2): Vs is 'abc'",
        "row 4 (layer 3): the soil is",
    ]


def test_thickness_and_vs_are_enough_and_the_rest_is_marked():
    with pytest.warns(gm.InputWarning, match="no density.*does not name the soils"):
        profile = gm.site.read_profile(named("H (m),Vs (m/s)\n5,120\n10,250\n,700\n"))
    assert [(layer.density, layer.soil) for layer in profile.layers[:2]] == [(1.6, gm.site.CLAY), (1.8, gm.site.SAND)]
    assert gm.verdict(profile.cautions).level == "in doubt"


@pytest.mark.parametrize(
    ("header", "names"),
    [
        ("Dicke,Geschw. (km/s),Density,Soil\n", {"Dicke": "Thickness (m)", "geschw": "Vs (m/s)"}),
        ("Title\nDicke,Geschw.,Density,Soil\n", {1: "Thickness", 2: "Vs (km/s)"}),
        ("", {1: "Thickness", 2: "Vs (km/s)", 3: "Density", 4: "Soil"}),
    ],
)
def test_the_user_says_which_column_is_which(header, names, tmp_path, command):
    path = tmp_path / "a.csv"
    path.write_text(f"{header}5,0.12,1.6,clay\n,0.7,2.1,linear\n")
    with pytest.raises(gm.InputError, match=r"no column is headed 'Thickness' or 'Vs'.*Say which column is which"):
        gm.site.read_profile(path)
    assert gm.site.read_profile(gm.io.renamed(path, names)).layers[0] == gm.site.Layer(5, 120, 1.6, gm.site.CLAY)
    flags = [f"--rename={old}={new}" for old, new in names.items()]
    assert "Vs in km/s" in command("explain", path, "--as", "profile", *flags)[1]


def test_a_fault_keeps_its_second_end():
    text = "Fault,Latitude,Longitude,Latitude end,Longitude end,Magnitude\nA,35,139,36,139,7\n"
    assert gm.attenuation.read_traces(named(text))[0].length == pytest.approx(111.2, abs=0.1)


def test_the_strands_of_a_fault_are_not_joined():
    lines = [[[139, 35.2], [139, 35.3]], [[139, 35], [139, 35.1]]]
    feature = {"properties": {"magnitude": 7}, "geometry": {"type": "MultiLineString", "coordinates": lines}}
    (trace,) = gm.attenuation.read_traces(named(json.dumps(feature)))
    assert trace.length == pytest.approx(22.24, abs=0.01)
    np.testing.assert_allclose(trace.epicentres(4)[0], [35.225, 35.275, 35.025, 35.075], atol=1e-4)


def test_a_date_and_a_time_of_day_make_one_origin_and_a_date_alone_is_refused():
    rest, origin = ["Latitude", "Longitude", "Depth (km)", "Magnitude"], datetime(2021, 2, 13, 14, 7, 50, tzinfo=UTC)
    for clock in ("時刻", "Time"):
        rows = [["Date (JST)", clock, *rest], [date(2021, 2, 13), time(23, 7, 50), 37.7, 141.7, 55, 7.3]]
        assert gm.io.read_events(book(a=rows))[0].time == origin
    with pytest.raises(gm.InputError, match="date without a time of day"):
        gm.io.read_events(book(a=[row[:1] + row[2:] for row in rows]))


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["D’Urville", "São Tomé"], "cp1252"),
        (["Bob’s 3 m³"], "cp1252"),
        (["礫"], "cp932"),
        (["N値"], "cp932"),
        (["ﾛｰﾑ", "粘土"], "cp932"),
        (["ひたちなか", "つくば"], "euc_jp"),
        (["Kahramanmaraş", "İzmir", "Elazığ"], "cp1254"),
        (["臺北", "花蓮", "宜蘭縣"], "big5"),
        (["Αθήνα", "Πάτρα"], "cp1253"),
    ],
)
def test_names_survive_their_encoding(names, encoding):
    text = "Station,Latitude,Longitude\n" + "".join(f"{name},35,139\n" for name in names)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        stations = gm.io.read_stations(named(text.encode(encoding)))
    assert [station.code for station in stations] == [unicodedata.normalize("NFKC", name) for name in names]
    assert bool(caught) == (encoding not in ("cp1252", "cp932"))


def test_a_long_name_keeps_its_suffix():
    assert [safe_name("x" * 200 + suffix)[-6:] for suffix in (".html", ".toml")] == ["x.html", "x.toml"]


TESTS = [(1.15, 4, 30), (2.15, 30, 30), (3.15, 50, 20)]
FILES = {
    "profile": (gm.site.read_profile, f"{HEAD},h (%)\n2,120,1.6,clay,3\n,600,2,linear,1\n"),
    "knet soil": (gm.site.read_profile, samples.KNET_SOIL),
    "knet boring": (gm.ground.read_borings, samples.KNET_SOIL),
    "kiknet": (gm.site.read_profile, samples.KIKNET_PROFILE),
    "borings": (gm.ground.read_borings, "Boring,Depth,N,Soil,Penetration (cm)\nA,2,3,clay,30\nA,4,50/15,砂,\n"),
    "xml": (gm.ground.read_borings, samples.boring_xml(TESTS)),
    "events": (gm.io.read_events, "Date (JST),Time,Lat,Lon,Depth,M\n2021/2/13,23:07:50,37.7,141.7,55,7.3\n"),
    "faults": (gm.attenuation.read_traces, "Lat,Lon,To lat,To lon,M\n35,139,36,139,7\n"),
}
PIECES = st.binary(max_size=3) | st.sampled_from(
    [b"0", b"-", b"\n", b" ", b",", b"9" * 12, b"1e999", b"nan", b"/", b"."]
)


@pytest.mark.parametrize("kind", FILES)
@given(edits=st.lists(st.tuples(st.integers(0, 2000), st.integers(0, 9), PIECES), min_size=1, max_size=3))
def test_any_damage_to_a_table_gives_a_result_or_a_refusal(kind, edits):
    reader, text = FILES[kind]
    data = text.encode()
    for place, cut, piece in edits:
        place %= len(data) + 1
        data = data[:place] + piece + data[place + cut :]
    try:
        with warnings.catch_warnings(action="ignore", category=gm.InputWarning):
            outcome = repr(reader(named(data)))
    except gm.InputError as refusal:
        outcome = type(refusal).__name__
    assert "=nan" not in outcome
