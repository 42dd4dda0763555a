"""Records as plain numbers: their layouts, what their text states, and whether they make sense."""

import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import gmcore as gm
from tests.io import samples
from tests.io.samples import PEAK, TIMES, WAVE, table, wrapped
from tests.support import G, named

pytestmark = pytest.mark.filterwarnings("error::gmcore.InputWarning")
COUNT = np.arange(240)
BARE = wrapped(WAVE, 1, ".4f")
GAL, BOTH = {"unit": "gal"}, {"unit": "gal", "dt": 0.01}
STAMPS = "".join(
    f"2020-01-01 23:59:{59 + t:05.2f},{a}\n" if t < 1 else f"2020-01-02 00:00:{t - 1:05.2f},{a}\n"
    for t, a in zip(TIMES, WAVE, strict=True)
)
STEPS = (
    *("Interval: 0.01 sec", "step = .01", "100 Hz", "Sampling: 0.1 kHz", "SPS: 100", "sampled every 10 milliseconds"),
    *("240 points at 0.01 s", "dt = 1/100 s", "DT(sec) 0.01", "Time step of the record is 0.01 s", "100 samples/s"),
)
SAME_WAVE = {
    "a header of spaces over tabs": (table("Time[s] Accel[g]", TIMES, WAVE / G, joint="\t"), GAL),
    "a header of commas over spaces": (table("Time (s),Ground acc (m/s2)", TIMES, WAVE / 100, joint=" "), {}),
    "a data frame's index": (table(",time,acc", COUNT, TIMES, WAVE), GAL),
    "an index saved twice": (table("Unnamed: 0,t,acc_gal", COUNT, TIMES, WAVE), {}),
    "sample numbers": (table("", COUNT + 1, WAVE, joint=" "), BOTH),
    "sample numbers and times": (table("", COUNT + 1, TIMES, WAVE, joint=" "), GAL),
    "times under a foreign name": (table("Zeit;Beschleunigung (cm/s²)", TIMES, WAVE, joint=";"), {}),
    "a logger's times of day": ("Timestamp,NS (gal)\n" + STAMPS, {}),
    "pairs along the rows": (wrapped(np.column_stack([TIMES, WAVE]).ravel(), 14, "9.3f"), GAL),
    "full rows without a title": (wrapped(WAVE, 8, "9.3f"), BOTH),
    "three to a row": (wrapped(WAVE, 3, "9.3f"), BOTH),
    "a title with a word for each value": ("Made up at some site\n" + wrapped(WAVE, 5, "9.3f"), BOTH),
    "an end mark": (f"-- start --\n{wrapped(WAVE, 7, '9.3f')}-- end --\n", BOTH),
    "fields that touch": (wrapped(WAVE, 10, "6.2f"), BOTH),
    "exponents that touch": (wrapped(WAVE, 5, "11.4E"), BOTH),
    "padding past the count": ("240 points\n" + wrapped([*WAVE, 0, 0, 0, 0, 0], 7, "9.3f"), BOTH),
    "a line with the count": ("240\n" + BARE, BOTH),
    "a line with the step": ("0.01\n" + BARE, GAL),
    "lines with both": ("240\n0.01\n" + BARE, GAL),
    "one line with both": ("title\n240 0.0100\n" + BARE, GAL),
    "both over wrapped rows": ("0.01 240\n" + wrapped(WAVE, 6, "9.3f"), GAL),
    "both in a comment": ("# dt=10ms, values in cm/s/s\n" + BARE, {}),
    "both in Japanese": ("単位:gal\n時間刻み 0.01秒\n" + BARE, {}),
    "a rate, and a peak in another unit": ("Sampling rate: 100 Hz\nPGA (g) = 0.1\nUnits: gal\n" + BARE, {}),
    "a card number after each row": (
        "".join(f"{row}{k:7d}\n" for k, row in enumerate(wrapped(WAVE / G, 8, "9.6f").splitlines(), 1)),
        {"unit": "g", "dt": 0.01},
    ),
    "a time before each row": (
        "".join(f"{k / 20:6.2f}{row}\n" for k, row in enumerate(wrapped(WAVE, 5, "9.3f").splitlines())),
        BOTH,
    ),
    "a row of zeros past the count": ("No. of points: 240\n" + wrapped([*WAVE, *[0] * 8], 8, "9.3f"), BOTH),
    "an index in the last column": (table("time,acc,k", TIMES, WAVE, COUNT), GAL),
    "pandas's numbered header": (table(",0", COUNT, WAVE, spec=".9g").replace("\n0,0\n", "\n0,0.0\n"), BOTH),
    "R's header": (table('"t" "acc"', COUNT + 1, TIMES, WAVE, joint=" "), GAL),
    "single letters": (table("t a v d", TIMES, WAVE, WAVE / 9, WAVE / 99, joint=" "), GAL),
    "a storey": (table("Time (s),B1F (gal)", TIMES, WAVE), {}),
    "a name like a spectrum's": (
        table("Time (s),Spectrum-matched, long-period (g)".replace(", l", " l"), TIMES, WAVE / G),
        {},
    ),
    "a G that is no unit": ("Site class (G), recorded in G block\n" + BARE, BOTH),
    "the count and the step among others": ("1 240 0.01\n" + BARE, GAL),
    **{f"the title {title}": (f"# {title}\n{BARE}", GAL) for title in STEPS},
    "the unit below the samples": (BARE + "All values are in gal\n", {"dt": 0.01}),
}


@pytest.mark.parametrize("way", SAME_WAVE)
def test_the_wave_is_found_without_a_warning(way):
    text, given = SAME_WAVE[way]
    (record,) = gm.read(named(text), **given)
    np.testing.assert_allclose(record.acc, WAVE, atol=6e-3)
    assert record.dt == pytest.approx(0.01)


@pytest.mark.parametrize(
    ("header", "components"),
    [
        ("N (gal),E (gal),Z (gal)", ["NS", "EW", "UD"]),
        ("L (g),T (g),V (g)", ["L", "T", "UD"]),
        ("Ground level (gal),Level 3 (gal),Gravel (gal)", ["Ground level", "Level 3", "Gravel"]),
        ("Level 1,Gravel,Velodrome", ["Level 1", "Gravel", "Velodrome"]),
        ("1F (gal),2F (gal),SA-1 (gal)", ["1F", "2F", "SA-1"]),
        ("L,T,V", ["L", "T", "UD"]),
        ("ax,AccY,Z-axis", ["X", "Y", "UD"]),
        ("North-South,East-West,Up-Down", ["NS", "EW", "UD"]),
    ],
)
def test_no_channel_is_lost_for_its_name(header, components):
    text = table(header, WAVE / 99, np.roll(WAVE, 9) / 99, -WAVE / 99)
    assert [record.component for record in gm.read(named(text), **BOTH)] == components


@pytest.mark.parametrize(
    ("text", "given", "message"),
    [
        (table("Time (s),NS", TIMES, np.rint(WAVE * 5000), spec=".10g"), GAL, "recorder's counts"),
        (table("Time (s),NS (counts)", TIMES, WAVE), GAL, "Convert counts"),
        (table("", COUNT + 1, WAVE, joint=" "), GAL, "time step.*whole numbers, as an index"),
        (table("T (s),Sa (g)", TIMES, 1 + TIMES), {}, "it is a spectrum"),
        (table("Period [s],h=2%,h=5%", TIMES, 1 + TIMES, 2 + TIMES), GAL, "it is a spectrum"),
        (table("", TIMES, 0.3 + np.hanning(240), joint=" "), GAL, "as a spectrum's do"),
        ("Displacement, units: cm\n" + BARE, BOTH, "unit as cm, so it holds no acceleration"),
        ("Units: g\nUnits: gal\n" + BARE, {"dt": 0.01}, "more than one unit: g in row 1 and gal in row 2"),
        (BARE, {**BOTH, "first_line": 900}, "no numbers from line 900"),
        (BARE, {**BOTH, "layout": "pairs"}, "odd number of cells"),
        (BARE, {**BOTH, "use_columns": [2]}, "no column 2"),
        (BARE, {"layout": "rows"}, "one of: columns, wrapped, pairs"),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "",
)
def test_what_makes_no_sense_is_refused(text, given, message):
    with pytest.raises(gm.InputError, match=message):
        gm.read(named(text), **given)


@pytest.mark.parametrize(
    ("text", "given", "message", "peak"),
    [
        (table("Time (s),UD (g)", TIMES, 1 + WAVE / G, spec=".9g"), {}, "Gravity was removed from UD", PEAK),
        ("# dt=0.01\n" + BARE, {"unit": "gal", "dt": 0.02}, "states its time step as 0.01 s in row 1", PEAK),
        ("in gal\n\n-----\nrecorded here\n" + BARE, {"unit": "g", "dt": 0.01}, "states its unit as gal", PEAK),
        ("Unit: 0.1 gal\n" + BARE, BOTH, "Not used: the unit '0.1 gal'", PEAK),
        (BARE, {"unit": "g", "dt": 0.01}, "beyond any ground motion", PEAK * G),
        (table("Time (s),NS (gal),Pier 3", TIMES, WAVE, WAVE), {}, "Not used: the column 'Pier 3'", PEAK),
        (table("Time (s),NS (gal)", TIMES, WAVE) + "Max,99.5\n", {}, "row 242 below the samples", PEAK),
        (BARE + "-999\n", BOTH, "row 241 below the samples", PEAK),
        ("Pier 3, 0.005 s\n" + BARE, BOTH, "mentions 0.005 s", PEAK),
        (table("time,acc", 10 * COUNT, WAVE), BOTH, "whole numbers without a unit", PEAK),
        ("npts = 300\n" + BARE, BOTH, "states 300 samples in row 1, but has 240", PEAK),
    ],
    ids=lambda value: value[:25] if isinstance(value, str) else "",
)
def test_what_could_matter_is_a_warning(text, given, message, peak):
    with pytest.warns(gm.InputWarning, match=message):
        (record,) = gm.read(named(text), **given)
    assert (record.peak, record.dt) == (pytest.approx(peak, rel=1e-3), 0.01)


def test_the_strongest_real_motions_in_whole_gal_are_no_counts():
    assert gm.read(named(table("Time (s),UD (gal)", TIMES, np.rint(40 * WAVE))))[0].peak > 3900


def test_channels_without_a_header_are_not_one_series():
    text = table("", *(np.roll(WAVE, 7 * k) for k in range(5)), joint=" ")
    with pytest.warns(gm.InputWarning, match="read as 5 channels"):
        assert len(gm.read(named(text), **BOTH)) == 5
    assert gm.read(named(text), **BOTH, layout="wrapped")[0].acc.size == 1200


def test_the_user_gives_the_lines_the_width_and_the_columns():
    whole = np.rint(10 * WAVE).astype(int)
    text = "1 2 3\n4 5 6\nmm/s2\n" + wrapped(whole, 12, "4d") + "7 8 9\n"
    given = {"layout": "wrapped", "first_line": 4, "last_line": 23, "field_width": 4, "dt": 0.01}
    np.testing.assert_allclose(gm.read(named(text), **given)[0].acc, whole / 10)
    (second,) = gm.read(named(table("", TIMES, WAVE, 2 * WAVE, joint=" ")), unit="gal", use_columns=[3])
    assert (second.peak, second.dt) == (2 * PEAK, 0.01)


def test_a_bare_column_that_gmcore_named_gives_its_step_and_unit(tmp_path):
    gm.write(gm.Record(WAVE, 0.005), tmp_path / "a.zip", "column", unit="m/s2")
    (record,) = gm.read(tmp_path / "a.zip")
    assert (record.peak, record.dt) == (pytest.approx(PEAK), 0.005)


def test_the_account_says_where_everything_came_from(tmp_path, command):
    path = tmp_path / "a.csv"
    path.write_bytes(
        table("東京の記録\nNo,時間 (s),南北 (g),速度 (cm/s)", COUNT, TIMES, WAVE / G, WAVE).encode("cp932")
    )
    with gm.io.accounts() as found:
        gm.read(path, unit="gal")
    unused = ("the text in row 1", "the column 'No', which counts the rows", "the column '速度 (cm/s)'")
    units, steps = ("g, from the column's header",), ("0.01 s, from the times in column 2",)
    assert found == [
        gm.io.Account(str(path), "columns", "Shift_JIS", units, steps, (*unused, "the unit that you gave, gal"))
    ]
    assert command("explain", path, "--unit", "gal") == (0, f"{found[0]}\n\n", "")


def test_the_command_passes_warnings_on(tmp_path, command):
    (tmp_path / "a.csv").write_text(table("Time (s),NS (gal),Pier 3", TIMES, WAVE, WAVE))
    assert "Not used: the column 'Pier 3'" in command("measure", tmp_path / "a.csv")[2]


def test_standard_output_is_utf_8_whatever_the_locale(tmp_path):
    path = tmp_path / "東京.csv"
    path.write_text(table("Time (s),NS (gal)", TIMES, WAVE))
    env = os.environ | {"PYTHONIOENCODING": "cp1252"}
    done = subprocess.run([sys.executable, "-m", "gmcore", "measure", path], capture_output=True, env=env, check=True)
    assert "東京.csv" in done.stdout.decode()


@pytest.mark.parametrize(
    ("head", "line", "lines"),
    [
        (b"Acc (gal)\n", b"0.5\n", 5_000_001),
        (b"", b" 1. 2. 3. 4.\n 5. 6. 7. 8.\n 8. 7. 6. 5.\n 4. 3. 2. 1.\n", 312_501),
    ],
    ids=["column", "wrapped"],
)
def test_a_record_past_the_limit_is_refused_before_it_is_parsed(head, line, lines):
    content = head + line * lines
    tracemalloc.start()
    with pytest.raises(gm.InputError, match=r"5,000,0[01]\d samples are more than the limit"):
        gm.read(named(content))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 3 * len(content)


def test_jma_is_found_below_a_spreadsheets_first_line():
    assert gm.read(named(b"sep=,\r\n" + samples.JMA))[0].station.code == "4B9"
