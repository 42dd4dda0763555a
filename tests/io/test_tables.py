import numpy as np
import pytest

import gmcore as gm
from gmcore.io.tables.columns import FRACTION, METRES, Column
from gmcore.io.tables.reader import read_table
from tests.io.samples import workbook
from tests.support import G, named

CLEAN = "Time (s),NS (gal),EW (gal)\n0.00,1.5,-2.25\n0.01,1234.5,0.125\n0.02,-3.5,4.5\n"
WIDE = {ord(narrow): ord(narrow) + 0xFEE0 for narrow in "0123456789.-()"}
SAVED = {
    "BOM": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-le"),
    "Shift_JIS": CLEAN.replace("Time (s),NS", "時間（秒）,南北").encode("cp932"),
    "Windows-1252": CLEAN.replace("gal", "cm/s²").encode("cp1252"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "spaces": CLEAN.replace(",", "   "),
    "spaces and decimal commas": CLEAN.replace(",", " ").replace(".", ","),
    "quoted decimal commas": "\n".join(
        '"' + row.replace(",", '"|"').replace(".", ",").replace("|", ",") + '"' for row in CLEAN.split("\n")
    ),
    "an empty column": CLEAN.replace(",EW", ",,EW").replace("5,", "5,,"),
    "thousands": CLEAN.replace("1234.5", '"1,234.5"'),
    "full width": CLEAN.translate(WIDE),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "title and empty rows": "2021 survey, site 3\n\n" + CLEAN.replace("\n", "\r\n,,\r\n"),
    "upper case and square brackets": CLEAN.upper().replace("(", "[").replace(")", "]"),
    "units in a second row": CLEAN.replace("Time (s),NS (gal),EW (gal)", "Time,NS,EW\ns,gal,gal"),
    "workbook": workbook([["Title"], [], *([None, *row.split(",")] for row in CLEAN.split("\n"))]),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_people_save_it_reads_as_the_clean_one(way):
    read = [(r.component, r.dt, list(r.acc)) for r in gm.read(named(SAVED[way]))]
    assert read == [("NS", 0.01, [1.5, 1234.5, -3.5]), ("EW", 0.01, [-2.25, 0.125, 4.5])]


def test_the_time_step_comes_from_the_whole_span_of_rounded_times():
    text = "t,acc (g)\n" + "".join(f"{k / 128:.2f},{k % 3}\n" for k in range(1281))
    (record,) = gm.read(named(text))
    assert (record.dt, record.peak) == (pytest.approx(1 / 128), 2 * G)


def test_only_acceleration_is_taken_from_a_wider_table():
    (record,) = gm.read(named("No,Time (ms),Vel (cm/s),Acc (m/s2),Disp\n1,0,9,1,9\n2,10,9,2,9\n3,20,9,3,9\n"))
    assert (record.dt, list(record.acc)) == (0.01, [100, 200, 300])


def test_a_bare_column_with_decimal_commas_is_one_column():
    np.testing.assert_array_equal(gm.read(named("0,05\n-0,5\n1,25\n"), unit="gal", dt=0.01)[0].acc, [0.05, -0.5, 1.25])


GAP = "t,a (g)\n" + "".join(f"{k / 100:.2f},1\n" for k in range(200) if k != 70)


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        ("1\n2\n3\n", {}, "unit .* time step"),
        ("1\n2\n3\n", {"unit": "g"}, "time step"),
        ("1\n2\n3\n", {"unit": "furlong"}, "not a unit of acceleration"),
        ("t,a\n0,1\n1,2\n", {}, "does not state its unit"),
        (GAP, {}, "row 72: time goes from 0.69 to 0.71"),
        (CLEAN.replace("0.125", "n/a"), {}, "row 3: EW is 'n/a'"),
        (CLEAN.replace("1234.5", ""), {}, "row 3: NS is missing"),
        (CLEAN.replace("0.125", "0,125"), {}, "row 3: it has 4 cells"),
        (CLEAN.replace("0.00,", "#DIV/0!,"), {"unit": "g"}, "row 2: Time is '#DIV/0!'"),
        (CLEAN.replace("0.00,", "about 0,"), {"unit": "g"}, "row 2: Time is 'about 0'"),
        (CLEAN.replace("1.5", "none"), {"unit": "g"}, "row 2: NS is 'none'"),
        ("acc (g)\nNaN\n" + "1\n" * 9, {"unit": "g", "dt": 1}, "row 2: acc is 'NaN'"),
        ("1,5\n2,5\n3,5\n", {"unit": "g", "dt": 1}, "decimal comma, or two columns"),
        ("t;a (g)\n0;1,234\n1;2,345\n", {}, "decimals or thousands"),
        ("t,v (cm/s)\n0,1\n1,2\n", {"unit": "gal"}, "none of its columns is acceleration"),
        ("Period (s),PSA (gal)\n1,1\n2,2\n", {}, "none of its columns is acceleration"),
        ("5 2 3 4\n1 6 7 8\n", {"unit": "g", "dt": 1}, "4 channels or one series"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "",
)
def test_what_is_missing_or_ambiguous_is_asked_for(text, given, message):
    with pytest.raises(gm.InputError, match=message):
        gm.read(named(text), **given)


COLUMNS = [
    Column("name", "Name", ("名前",)),
    Column("depth", "Depth", ("深度",), METRES),
    Column("h", "Damping", (), FRACTION, False),
]


@pytest.mark.parametrize(
    "content",
    [
        "name,depth,damping\nA,1.5,0.02\n",
        "Log 7\n\nDAMPING [%];Depth (cm);Name\n2;150,0;A\n",
        "name,depth,damping\nA,150 cm,2 %\n",
        "名前\t深度（ｍ）\tdamping\nA\t１．５\t2%\n".encode("cp932"),
        workbook([["Name", "Depth", "Damping"], [None, "m", "%"], ["A", 1.5, 2]]),
    ],
    ids=["plain", "European", "units in cells", "Japanese", "workbook"],
)
def test_named_columns_are_found_and_converted(content):
    assert read_table(named(content), COLUMNS, lambda row: row.values)[0] == {"name": "A", "depth": 1.5, "h": 0.02}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name\nA\n", "no column is headed 'Depth'"),
        ("name,depth (kg)\nA,1\n", "'kg'"),
        ("name,depth\nA,1\nB,\n", "row 3: Depth is missing"),
    ],
)
def test_a_bad_table_is_refused_with_the_cause(text, message):
    with pytest.raises(gm.InputError, match=message):
        read_table(named(text), COLUMNS, lambda row: row)
