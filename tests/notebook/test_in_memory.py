"""Records to and from ObsPy and pandas, and files by list and pattern."""

from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.io.formats.traces import load_obspy
from tests.support import burst, knet, named

START = datetime(2011, 3, 11, 5, 46, 41, 250000, tzinfo=UTC)
STATION = gm.Station("FKSH11", 37.2, 140.34, 115.0)
EVENT = gm.Event(datetime(2011, 3, 11, 5, 46, 18, tzinfo=UTC), 38.1, 142.86, 24, 9.0)


@pytest.fixture
def obspy():
    return load_obspy()


def sensor(dt=0.005):
    origin = {"station": STATION, "event": EVENT, "start": START}
    return [burst(k, dt=dt, component=name, **origin) for k, name in enumerate(("NS", "EW", "UD"), 1)]


def facts(record):
    return record.dt, record.start, record.station.code, record.component, record.within


@pytest.mark.parametrize("unit", ["m/s2", "gal", "g"])
def test_records_go_to_obspy_and_back_whole(unit):
    records = [*sensor(), replace(sensor(1 / 128)[0], component="021", azimuth=21, station=gm.Station("東京"))]
    stream = gm.to_obspy(records, unit)
    assert np.abs(stream[0].data).max() == pytest.approx(records[0].peak / {"m/s2": 100, "gal": 1, "g": 980.665}[unit])
    assert (stream[0].stats.sampling_rate, stream[0].stats.station) == (200, "FKSH11")
    for before, after in zip(records, gm.read(stream.copy()), strict=True):
        assert after.acc == pytest.approx(before.acc, rel=1e-14)
        assert (*facts(after), after.event, after.azimuth) == (*facts(before), before.event, before.azimuth)


def test_simulated_motions_keep_their_cautions_and_their_lack_of_a_start():
    with pytest.warns(gm.RangeWarning):
        motions = gm.emp.point_source(9.5, 50).simulate(2)
    back = gm.read(gm.to_obspy(motions))
    assert [(each.start, each.place, each.cautions) for each in back] == [(None, "outcrop", motions[0].cautions)] * 2


def test_what_obspy_did_comes_back_and_a_velocity_does_not(obspy):
    stream = gm.to_obspy(sensor())
    stream.trim(obspy.UTCDateTime(START) + 2).decimate(2)
    back = gm.read(stream)[0]
    assert (back.dt, (back.start - START).total_seconds(), len(back.history)) == (0.01, 2, 3)
    with pytest.raises(gm.InputError, match="holds velocity"):
        gm.read(stream.copy().integrate())
    with pytest.raises(gm.InputError, match="does not state its unit"):
        gm.read(stream.normalize())


def test_a_strange_trace_needs_its_unit_and_keeps_its_own_step(obspy):
    trace = obspy.Trace(burst().acc / 100, {"delta": 0.005, "station": "ABC", "channel": "HNE"})
    with pytest.raises(gm.InputError, match="does not state its unit"):
        gm.read(trace)
    (record,) = gm.read(trace, unit="m/s2")
    assert (record.dt, record.component, record.peak) == (0.005, "EW", pytest.approx(burst().peak))
    with pytest.raises(gm.InputError, match=r"step of 0.005 s, not 0.01 s. Write gm.read"):
        gm.Record(trace, 0.01)


def test_a_gap_is_refused_merged_or_not(obspy):
    first = obspy.Trace(burst().acc, {"delta": 0.01, "station": "ABC", "channel": "HNE"})
    second = first.copy()
    second.stats.starttime += 25
    for stream in (obspy.Stream([first, second]), obspy.Stream([first, second]).merge()):
        with pytest.raises(gm.InputError, match="gap"):
            gm.read(stream, unit="gal")


def test_obspys_reading_of_a_knet_file_gives_the_same_record(obspy, tmp_path):
    (tmp_path / "a.NS").write_text(knet())
    with pytest.warns(gm.InputWarning, match="multiplied by their calib"):
        (theirs,) = gm.read(obspy.read(tmp_path / "a.NS"), unit="m/s2")
    (ours,) = gm.read(named(knet()))
    assert theirs.acc == pytest.approx(ours.acc, rel=1e-6)
    assert (theirs.start, theirs.event.time, theirs.distance) == (ours.start, ours.event.time, ours.distance)


def test_sac_is_written_with_its_unit_and_its_places(obspy, tmp_path):
    record = replace(sensor()[0], component="021", azimuth=21)
    gm.write(record, tmp_path / "a.sac", unit="m/s2")
    (trace,) = obspy.read(tmp_path / "a.sac")
    assert (trace.stats.sac.cmpaz, trace.stats.starttime) == (21, obspy.UTCDateTime(START))
    assert trace.data == pytest.approx(record.acc / 100, abs=1e-6)
    (back,) = gm.read(tmp_path / "a.sac")
    assert (facts(back), back.event.time) == (facts(record), EVENT.time)
    assert (back.peak, back.distance) == pytest.approx((record.peak, record.distance), rel=1e-5)


def test_miniseed_holds_a_sensor_and_says_what_it_cuts(tmp_path):
    with pytest.warns(gm.InputWarning, match="FKSH11 is written as FKSH1"):
        gm.write(sensor(), tmp_path / "a.mseed")
    back = gm.read(tmp_path / "a.mseed", unit="gal")
    assert [(each.component, each.within, each.start) for each in back] == [
        (n, True, START) for n in ("NS", "EW", "UD")
    ]
    assert np.array_equal(back[1].acc, sensor()[1].acc)
    with pytest.raises(gm.InputError, match="same name"):
        gm.write([burst(), burst(2)], tmp_path / "b.mseed")
    assert not (tmp_path / "b.mseed").exists()


def test_a_data_frame_is_read_as_its_file_would_be():
    record = burst()
    by_clock = pd.DataFrame({"NS (g)": record.acc / 980.665}, pd.date_range(START, periods=2000, freq="10ms"))
    for table in (record.table(), record.table().set_index("Time (s)"), by_clock):
        (back,) = gm.read(table)
        assert (back.dt, back.acc) == (pytest.approx(0.01), pytest.approx(record.acc))
    assert back.start == START
    bare = pd.DataFrame({"NS": record.acc})
    with pytest.raises(gm.InputError, match=r"does not state its unit.*time step"):
        gm.read(bare)
    assert gm.read(bare, unit="mm/s2", dt=0.02)[0].peak == pytest.approx(0.1 * record.peak)
    assert gm.read(pd.Series(record.acc), unit="gal", dt=0.02)[0].acc == pytest.approx(record.acc)


def test_files_come_by_list_and_by_pattern(tmp_path):
    for name in ("b", "a", "c[1]"):
        gm.write(burst(name=name), tmp_path / f"{name}.csv")
    assert [each.name for each in gm.read(f"{tmp_path}/?.csv")] == ["a", "b"]
    assert [each.name for each in gm.read([tmp_path / "b.csv", tmp_path / "c[1].csv"])] == ["b", "c[1]"]
    assert len(gm.read(tmp_path.glob("*.csv"))) == 3
    with pytest.raises(gm.InputError, match=r"\*\.NS: no file has such a name"):
        gm.read(f"{tmp_path}/*.NS")


def _sensor():
    station = gm.Station("ABC001", 35, 139, 0, 12)
    return [
        burst(2, 5, amplitude=size, component=name, station=station).cautioned(["Mind this."])
        for name, size in (("NS", 100), ("EW", 50), ("UD", 20))
    ]


def test_what_obspy_rotates_or_renames_keeps_its_cautions_and_gets_its_new_direction():
    stream = gm.to_obspy(_sensor()).rotate("NE->RT", back_azimuth=30)
    for trace in stream:
        trace.stats.network = "XX"
    records = gm.read(stream)
    assert {each.azimuth for each in records} == {210, 300, None}
    assert all(each.cautions == ("Mind this.",) for each in records)
    assert gm.triaxial(records)[0].ns.peak == pytest.approx(_sensor()[0].peak)


def test_a_trace_that_has_left_its_unit_no_longer_states_it(tmp_path):
    stream = gm.to_obspy(_sensor())
    for trace in stream:
        trace.data *= 100
    assert gm.read(stream, unit="gal")[0].peak == pytest.approx(_sensor()[0].peak)
    gm.to_obspy(_sensor()).integrate()[0].write(str(tmp_path / "v.sac"), format="SAC")
    with pytest.raises(gm.InputError, match="does not state its unit"):
        gm.read(tmp_path / "v.sac")
    with pytest.warns(gm.InputWarning, match="taken as gal"):
        gm.Record(stream[0], 0.01)


def test_knets_counts_through_obspy_give_the_files_peaks(records):
    import obspy

    pattern = str(records / "knet-2021-fukushima-oki" / "FKS004*")
    with pytest.warns(gm.InputWarning, match="calib"):
        found = [
            gm.read(stream, unit="m/s2") for stream in (obspy.read(pattern), obspy.read(pattern).detrend("demean"))
        ]
    for each in found:
        assert [record.peak for record in each] == pytest.approx([record.peak for record in gm.read(pattern)], rel=1e-4)


def test_a_frames_index_is_its_time_or_tells_of_a_gap():
    frame = pd.DataFrame({"NS (gal)": burst(2, 5).acc})
    assert gm.read(frame.set_axis(pd.to_timedelta(0.01 * frame.index, unit="s")))[0].dt == pytest.approx(0.01)
    with pytest.raises(gm.InputError, match="rows are missing"):
        gm.read(frame.drop(index=[50, 51]), dt=0.01)


def test_a_verdict_is_of_any_records_and_heads_their_figure():
    records = gm.read(gm.to_obspy(_sensor()))
    assert {gm.verdict(each).level for each in (records[:2], list(records), gm.triaxial(records)[0])} == {"in doubt"}
    assert gm.plot(records[:2]).layout.title.text == "Mind this."
    with pytest.raises(gm.InputError, match="not DataFrame"):
        gm.verdict(records[:2].table())
    with pytest.raises(gm.InputError, match="two numbers as window"):
        gm.axes.principal_axes(records, window=10)
