import gzip
import sys
import time
import warnings
import zipfile
from datetime import UTC, datetime

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import gmcore as gm
from gmcore.io import sources
from tests.io import samples
from tests.support import ROOT, G, knet, named, noise

KINDS = samples.every_kind()


def test_knet_counts_are_scaled_in_the_array_the_plot_and_the_export(tmp_path):
    (record,) = gm.read(named(knet()))
    gm.write(record, tmp_path / "out.txt")
    peaks = [
        record.acc.max(),
        gm.plots.numbers(gm.plots.waveforms(record)).iloc[:, 1].max(),
        np.loadtxt(tmp_path / "out.txt").max(),
    ]
    assert peaks == pytest.approx([238.42] * 3, abs=0.005)


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="the local time zone cannot be changed on this system")
@pytest.mark.parametrize("zone", ["UTC", "JST-9", "PST8"])
def test_knet_starts_15_s_before_its_record_time_in_any_local_zone(zone):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", zone)
        time.tzset()
        start = gm.read(named(knet()))[0].start
    time.tzset()
    assert start == datetime(2019, 12, 31, 23, 59, 55, tzinfo=UTC)


def test_knet_reads_the_same_with_any_spacing():
    text = knet(np.random.default_rng(0).integers(-9_999_999, 99_999_999, 100).tolist())
    np.testing.assert_array_equal(gm.read(named(text))[0].acc, gm.read(named(text.replace(" \n", "\r\n")))[0].acc)


@pytest.mark.parametrize("size", ["3 0.0100 NPTS, DT", "NPTS= 3, DT= .0100 SEC", "NPTS=3,DT=.01"])
def test_at2_line_4_in_its_three_spellings(size):
    (record,) = gm.read(named(samples.at2(size)))
    assert (record.dt, record.azimuth, list(record.acc / G)) == (0.01, 270, pytest.approx([0.01, -0.02, 0.03]))


def test_a_downward_channel_with_touching_fields_is_read_as_upward():
    (record,) = gm.read(named(samples.V2))
    assert (record.component, list(record.acc)) == ("UD", [10.00001, 20.000009, -3.00001])
    assert record.event == gm.Event(None, 40.1, -124.2, 9, 5.6, "ML")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        (knet(duration=2), "promises 200 samples, but 100 follow"),
        (knet()[:-4], "promises 100 samples, but 99 follow"),
        (knet()[:300], "cut short"),
        (knet().replace("-1000000", "-10x0000", 1), "line 18.*not a number"),
        (samples.at2("NPTS=5,DT=.01"), "promises 5 samples, but 3 follow"),
        (samples.at2(kind="VELOCITY TIME SERIES IN UNITS OF CM/S"), "velocity, not acceleration"),
        (samples.esm("DISPLACEMENT"), "displacement, not acceleration"),
        (samples.JMA[:-4], "line 9"),
        ("Dear reader,\nthis is a letter.\n", "none of the formats"),
        (b"\x89PNG\r\n\x1a\n\0\0", "not a record"),
        (KINDS["mseed"], "does not state its unit"),
        (KINDS["tgz"][:100], "cut short"),
        (samples.tarred({"a": KINDS["at2"], "b": KINDS["at2"]})[:1100], "cut short"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 45 else "file",
)
def test_a_bad_file_is_refused_by_name_and_cause(content, message):
    with pytest.raises(gm.InputError, match=f"^bad.dat.*{message}"):
        gm.read(named(content, "bad.dat"))


def test_a_missing_file_is_refused(tmp_path):
    with pytest.raises(gm.InputError, match=r"absent.*No such file"):
        gm.read(tmp_path / "absent")


def test_without_obspy_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(gm.InputError, match="pip install obspy"):
        gm.read(named(KINDS["sac"]), unit="g")


def test_nested_archives_are_read_in_memory_whatever_their_member_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    inner = gzip.compress(samples.tarred({"../up.NS": KINDS["knet"], "plot.ps.gz": gzip.compress(b"%!PS")}))
    (record,) = gm.read(named(samples.zipped({"a/inner.tar.gz": inner, "__MACOSX/._x": b"\0\1"})))
    assert record.name == "up.NS"
    assert list(tmp_path.iterdir()) == []
    assert not (tmp_path.parent / "up.NS").exists()


@pytest.mark.parametrize(
    ("limit", "value", "content", "message"),
    [
        ("MAX_FILE_BYTES", 5_000_000, gzip.compress(bytes(9_000_000)), "larger, unpacked"),
        ("MAX_FILE_BYTES", 5000, samples.zipped({"a": bytes(9000)}), "larger, unpacked"),
        ("MAX_UNPACKED_BYTES", 5000, samples.zipped({"a": bytes(3000), "b": bytes(3000)}), "unpacks to more"),
        ("MAX_MEMBERS", 2, samples.tarred(dict.fromkeys("abc", KINDS["at2"])), "more than the limit of 2 members"),
        ("MAX_NESTING", 2, gzip.compress(gzip.compress(gzip.compress(b"x"))), "nested deeper"),
        ("MAX_NESTING", 4, knet(duration=10**9), "limit of 5,000,000"),
    ],
    ids=["gzip", "zip member", "total", "members", "nesting", "samples"],
)
def test_limits_are_enforced(monkeypatch, limit, value, content, message):
    monkeypatch.setattr(sources, limit, value)
    with pytest.raises(gm.InputError, match=message):
        gm.read(named(content))


def records_or_refusal(data):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", gm.InputWarning)
            read = gm.read(named(data), unit="g", dt=0.01)
    except gm.InputError as error:
        return str(error).startswith(("sample.txt", "No record"))
    return all(np.isfinite(record.acc).all() and record.dt > 0 for record in read)


@given(st.binary(max_size=300) | st.text('0123456789,.;-e \t\n"()gt#', max_size=80).map(str.encode))
def test_any_bytes_give_records_or_a_refusal(data):
    assert records_or_refusal(data)


PIECES = st.binary(max_size=4) | st.sampled_from([b"0", b"-", b"\n", b" ", b",", b"9" * 12, b"1e999", b"nan", b"1e59"])


@pytest.mark.parametrize("kind", KINDS)
@given(
    edits=st.lists(st.tuples(st.integers(0, 5000), st.integers(0, 12) | st.just(9999), PIECES), min_size=1, max_size=3)
)
def test_any_damage_to_a_good_file_gives_records_or_a_refusal(kind, edits):
    data = KINDS[kind]
    for place, cut, piece in edits:
        place %= min(len(data), 1500) + 1
        data = data[:place] + piece + data[place + (cut if cut % 2 else len(piece)) :]
    assert records_or_refusal(data)


@pytest.mark.parametrize("kind", KINDS)
def test_the_undamaged_samples_are_read(kind):
    assert gm.read(named(KINDS[kind]), unit="g")[0].peak > 0


ORIGIN = {
    "component": "EW",
    "station": gm.Station("=1+1", 35.5, 139.25, 0.0, 12.0),
    "event": gm.Event(datetime(2020, 1, 1, tzinfo=UTC), 35.0, -139.0, 10.0, 6.5, "JMA"),
    "start": datetime(2020, 1, 1, 0, 0, 3, 250000, tzinfo=UTC),
    "name": '試験, "quoted"',
    "history": ("Made up", "Twice"),
}


@pytest.mark.parametrize("origin", [{}, ORIGIN], ids=["bare", "full"])
@pytest.mark.parametrize("suffix", [".out", ".zip"])
@pytest.mark.parametrize("format", ["csv", "at2", "knet", "column"])
def test_every_written_format_reads_back_to_the_same_motion(tmp_path, format, suffix, origin):
    record, path = noise(333, 1 / 128, **origin), tmp_path / f"motion{suffix}"
    gm.write(record, path, format, unit="g")
    (back,) = gm.read(path, **({"unit": "g", "dt": 1 / 128} if format == "column" else {}))
    np.testing.assert_allclose(back.acc, record.acc, atol=1e-6 * record.peak)
    assert back.dt == record.dt
    if format in ("csv", "knet"):
        assert (back.station, back.event, back.start) == (record.station, record.event, record.start)
    if origin and (format != "column" or suffix == ".zip"):
        assert b"Twice" in (zipfile.ZipFile(path).read("README.txt") if suffix == ".zip" else path.read_bytes())


def test_obspy_reads_the_knet_that_gmcore_writes(tmp_path):
    import obspy

    record = noise(300, **ORIGIN)
    gm.write(record, tmp_path / "a.knet")
    (trace,) = obspy.read(tmp_path / "a.knet", format="KNET")
    np.testing.assert_allclose(trace.data * trace.stats.calib * 100, record.acc, atol=1e-4)


def test_one_csv_holds_records_of_different_lengths_and_keeps_text_as_text(tmp_path):
    gm.write([noise(50), noise(80, **ORIGIN)], tmp_path / "two.csv")
    first, second = gm.read(tmp_path / "two.csv")
    assert (first.acc.size, second.acc.size, second.history, second.name) == (50, 80, ORIGIN["history"], ORIGIN["name"])
    assert ",'=1+1" in (tmp_path / "two.csv").read_text(encoding="utf-8")


def test_records_saved_as_format_1_open_whole():
    first, second, third = gm.read(ROOT / "tests/saved/records-1.csv", ROOT / "tests/saved/records-1.knet")
    assert [list(r.acc) for r in (first, second, third)] == [[1.5, -2, 0.25], [3, 4], pytest.approx([1.5, -2, 0.25])]
    assert first.station == gm.Station("TST001", 35.5, 139.25, 100, -88, "00.HN")
    assert first.event == gm.Event(datetime(2020, 1, 1, tzinfo=UTC), 35, 139, 10, 6.5, "JMA", "Made up")
    assert first.name == "=First"
    assert first.history == ORIGIN["history"]
    assert first.within
    assert second.component == "UD"
    assert (first.start, third.start, third.station, third.event) == (ORIGIN["start"], ORIGIN["start"], None, None)


def test_a_csv_from_a_later_release_is_refused():
    with pytest.raises(gm.InputError, match="format version 99"):
        gm.read(named(KINDS["own"].replace(b"format 1", b"format 99")))


def test_writing_replaces_nothing_unasked_and_leaves_no_draft(tmp_path):
    (tmp_path / "a.csv").write_text("mine")
    with pytest.raises(gm.InputError, match="exists"):
        gm.write(noise(), tmp_path / "a.csv")
    with pytest.raises(gm.InputError, match="holds one record"):
        gm.write([noise(), noise()], tmp_path / "b.AT2")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.csv", "mine")]
