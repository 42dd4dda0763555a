"""Agencies' formats, on files written here from their layouts, and what others make of what gmcore writes."""

import re
import warnings
from dataclasses import replace
from datetime import UTC, datetime

import numpy as np
import pytest

import gmcore as gm
from tests.io import samples
from tests.io.samples import PEAK, WAVE
from tests.support import ROOT, burst, knet, named

WAVES = samples.with_waves()


def read(content, **given):
    return gm.read(named(content), **given)


@pytest.mark.parametrize("kind", WAVES)
def test_each_gives_the_wave_in_gal(kind):
    first = read(WAVES[kind], unit="g")[0]
    np.testing.assert_allclose(first.acc, WAVE, atol=2e-3)
    assert first.dt == pytest.approx(0.01)


CHANGES = {
    "upper case": lambda text: text.upper().encode(),
    "lower case": lambda text: text.lower().encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.encode("utf-16"),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "a title": lambda text: f"Copy for the Tokyo office\n{text}".encode(),
}
EVERY_TEXT = WAVES | {"knet": knet(), "at2": samples.at2(), "esm": samples.esm(), "v2": samples.V2}
EVERY_TEXT |= {"smc": samples.smc(), "jma": samples.JMA.decode("cp932").replace("\r", "")}


@pytest.mark.parametrize("kind", EVERY_TEXT)
def test_case_encoding_and_line_ends_change_no_result(kind):
    def facts(content):
        return [(r.acc.tolist(), r.dt, r.component, r.azimuth, r.start, r.distance) for r in read(content, unit="g")]

    for way, change in CHANGES.items():
        assert facts(change(EVERY_TEXT[kind])) == facts(EVERY_TEXT[kind]), way


def test_nieds_csv_loses_its_offsets_and_tells_the_borehole_from_the_surface():
    records = read(samples.nied_csv(kik=True).replace(",", ";"))
    assert [record.peak for record in records] == pytest.approx(PEAK * np.arange(1, 7))
    assert [(r.component, r.station.sensor_depth) for r in records] == [
        (name, depth) for depth in (100, 0) for name in ("NS", "EW", "UD")
    ]
    assert records[0].start == datetime(2020, 1, 1, 0, 0, 10, tzinfo=UTC)


def test_afad_keeps_its_origin_time_and_takes_no_place_for_a_sensor():
    (record,) = read(samples.AFAD)
    assert (record.event.time, record.station.instrument) == (datetime(2020, 1, 2, 3, 4, 5, tzinfo=UTC), "HN")
    assert record.start == datetime(2020, 1, 2, 3, 4, 1, 123456, tzinfo=UTC)


def test_cosmos_takes_the_series_step_and_a_vertical_by_its_name():
    east, up = read(samples.cosmos() + samples.cosmos("velocity") + samples.cosmos(azimuth=0, seed="BNZ"))
    assert (east.component, up.component, east.dt, east.event.magnitude) == ("EW", "UD", 0.01, 6.1)
    assert east.start == datetime(2020, 1, 2, 3, 4, 1, 500_000, tzinfo=UTC)
    with pytest.raises(gm.InputError, match="COSMOS, but holds a recorder's counts"):
        read(samples.cosmos(unit="counts(50)"))


def test_geonet_gives_bearings_and_southern_positions():
    first, second = read(samples.geonet() + samples.geonet("Up"))
    assert (first.azimuth, second.component, first.station.point) == (150, "UD", gm.Point(-41.5, 174.75))
    assert (first.event.time - first.start).total_seconds() == 4


def test_cwa_is_up_north_east_in_taiwans_time():
    records = read(samples.CWA)
    assert [(r.component, r.peak) for r in records] == [("UD", PEAK), ("NS", 2 * PEAK), ("EW", pytest.approx(3 * PEAK))]
    assert records[0].start == datetime(2020, 1, 2, 3, 4, 1, tzinfo=UTC)
    assert read(samples.CWA.replace("(GMT+08)", ""))[0].start is None


def test_a_zip_of_csmips_three_volumes_gives_each_channel_once(tmp_path, command):
    members = {f"a.v{volume}": samples.csmip(volume) for volume in (1, 2, 3)}
    (tmp_path / "a.zip").write_bytes(samples.zipped(members | {"only.V1": samples.csmip(1, channel="Up")}))
    assert [(r.name, r.component) for r in gm.read(tmp_path / "a.zip")] == [("a.v2", "NS"), ("only.V1", "UD")]
    status, printed, _ = command("measure", tmp_path / "a.zip")
    assert (status, re.findall(r"a\.v\d|only", printed)) == (0, ["a.v2", "only"])


def test_channels_at_different_places_of_a_structure_are_different_sensors():
    places = [("Roof", "360 Deg"), ("Ground", "360 Deg"), ("Ground", "90 Deg"), ("Ground", "Up")]
    with pytest.warns(gm.InputWarning, match="Left out: 7 Roof"):
        (motion,) = gm.triaxial(read("".join(samples.csmip(2, *place) for place in places)))
    assert {record.station.instrument for record in motion.components} == {"Ground"}


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (samples.USC, "USC"),
        ("ARCHIVO ESTANDAR DE ACELERACION:\n" + samples.wrapped(WAVE, 3, "10.3f"), "ASA"),
        ("Event Date & Time      : 2009\nin m/s/s\n" + samples.wrapped(WAVE / 100, 5, "14.7E"), "ITACA"),
    ],
    ids=["USC", "ASA", "ITACA"],
)
def test_a_format_without_a_reader_is_named_with_flags_that_read_it(text, name, tmp_path, command):
    with pytest.raises(gm.InputError, match=name) as refusal:
        read(text)
    (tmp_path / "a.txt").write_text(text)
    flags = re.search(r"perhaps with (.*)\.$", str(refusal.value))[1].split()
    status, printed, _ = command("measure", tmp_path / "a.txt", *flags, "--unit", "gal", "--dt", 0.01)
    assert status == 0
    assert f",240,{PEAK}," in printed


@pytest.mark.parametrize(
    ("title", "kind", "component"),
    [("Quake, 1/2/2003, Town, 90", "ACCELERATION IN G", "EW"), ("Q 01/02/03 0304, T, V, (XYZ)", "ACCEL. (G)", "UD")],
)
def test_peers_header_as_other_programs_write_it(title, kind, component):
    (record,) = read(f"Fitted to a design spectrum\n{title}\n{kind}\nNPTS= 3, DT= 0.01 SEC\n.1 .2 .1\n")
    assert (record.component, record.peak) == (component, pytest.approx(196.133))


@pytest.mark.parametrize("names", [("X", "Y", "Z"), ("HN1", "HN2", "HNZ"), ("1", "2", "Z"), ("L", "T", "V")])
def test_horizontals_of_unknown_bearing_give_intensity_and_rotd_but_no_axes(names):
    def motion(*components):
        header = "Time (s)," + ",".join(f"{name} (gal)" for name in components)
        return gm.triaxial(read(samples.table(header, samples.TIMES, WAVE, np.roll(WAVE, 5), WAVE / 2)))[0]

    known, unknown = motion("NS", "EW", "UD"), motion(*names)
    assert gm.signal.jma_intensity(unknown) == gm.signal.jma_intensity(known)
    assert gm.signal.rotd(unknown.ns, unknown.ew, [0.3]) == gm.signal.rotd(known.ns, known.ew, [0.3])
    with pytest.raises(gm.InputError, match="which way its horizontals face"):
        gm.axes.principal_axes(unknown)


@pytest.mark.parametrize(("peak", "rate"), [(0.63, 100), (2.7, 62.5), (15.6, 200), (900, 12.5), (1e-4, 100)])
def test_obspy_reads_weak_motions_odd_rates_and_long_names(tmp_path, peak, rate):
    import obspy

    station = gm.Station("Parkfield - Cholame 2WA", 35.7, -120.3, 0.0, 5.0)
    event = gm.Event(datetime(2020, 1, 1, tzinfo=UTC), 35, -120, 8, 6.2, "Mw")
    record = burst(dt=1 / rate, amplitude=peak, component="NS", station=station, event=event)
    gm.write(record, tmp_path / "a.knet")
    (trace,) = obspy.read(tmp_path / "a.knet", format="KNET")
    theirs = np.interp(record.times, trace.times(), trace.data * trace.stats.calib * 100)
    np.testing.assert_allclose(theirs, record.acc, atol=1e-6 * peak)
    (back,) = gm.read(tmp_path / "a.knet")
    np.testing.assert_allclose(back.acc, record.acc, atol=1e-6 * peak)
    assert (back.dt, back.station, back.event) == (record.dt, station, event)


def test_knet_files_regroup_by_their_sensors(tmp_path):
    bare = [burst(component=name, name="site.csv") for name in ("NS", "EW")]
    roof = [replace(record, station=gm.Station("7", instrument="Roof")) for record in bare]
    gm.write([*bare, *roof], tmp_path / "a.zip", "knet")
    assert [motion.label for motion in gm.triaxial(gm.read(tmp_path / "a.zip"))] == ["site.csv", "7 Roof"]


def test_a_rate_with_no_whole_multiple_is_resampled_aloud(tmp_path):
    with pytest.warns(gm.InputWarning, match="resampled to 82 Hz"):
        gm.write(burst(dt=0.0123), tmp_path / "a.knet")
    assert gm.read(tmp_path / "a.knet")[0].peak == pytest.approx(burst(dt=0.001).peak, rel=2e-3)


def test_the_knet_memo_of_version_2_opens_whole_and_a_later_one_is_refused():
    path = ROOT / "tests/saved/records-2.knet"
    (record,) = gm.read(path)
    assert (record.acc.tolist(), record.dt) == (pytest.approx([1.5, -2, 0.25]), 0.016)
    assert (record.station.code, record.event.scale, record.cautions) == ("A long name", "Mw", ("Note: More.",))
    with pytest.raises(gm.InputError, match="format version 3"):
        read(path.read_text().replace("gmcore 2", "gmcore 3"))


@pytest.mark.parametrize("dt", [0.01, 1 / 128, 1 / 300, 0.00025])
def test_at2_has_peers_field_widths_and_regroups(tmp_path, dt):
    records = [burst(dt=dt, duration=2, component=name, name="My, site.csv") for name in ("NS", "EW", "UD")]
    gm.write([*records, replace(records[0], name="Other")], tmp_path / "a.zip", "at2")
    with warnings.catch_warnings(action="ignore"):
        (motion,) = gm.triaxial(gm.read(tmp_path / "a.zip"))
    assert (len(motion.components), motion.ns.dt) == (3, dt)
    gm.write(records[0], tmp_path / "a.AT2")
    size, *rows = (tmp_path / "a.AT2").read_text().splitlines()[3:]
    assert (int(size[5:12]), float(size[17:25]), size[25:]) == (records[0].acc.size, pytest.approx(dt, 1e-4), " SEC")
    assert {len(row) for row in rows[:-1]} == {75}


@pytest.mark.parametrize("component", ["=1+1", "Sa", "Time", "No"])
def test_gmcores_csv_reads_back_whatever_its_component_is_called(tmp_path, component):
    gm.write(burst(component=component), tmp_path / "a.csv")
    assert gm.read(tmp_path / "a.csv")[0].component == component


def test_knets_soil_data_as_a_profile_and_as_a_boring():
    profile = gm.site.read_profile(named(samples.KNET_SOIL))
    assert [(layer.vs, layer.density) for layer in profile.layers] == [
        (110, 1.6),
        (110, 1.65),
        (380, 1.9),
        (520, 2.05),
        (520, 2.05),
    ]
    assert [layer.soil for layer in profile.layers[1:3]] == [gm.site.CLAY, gm.site.GRAVEL]
    (boring,) = gm.ground.read_borings(named(samples.KNET_SOIL))
    assert (boring.bottoms, boring.blows) == ((1, 2, 3, 4), (2, 4, 40, 99))
    short = gm.site.read_profile(named(samples.KNET_SOIL.partition("   3m")[0]))
    assert not short.reaches_bedrock
    assert gm.verdict(short.cautions).level == "not valid"


def test_a_kiknet_profile_even_in_km_per_s():
    in_km = re.sub(r"(\d+)\.00\n", lambda vs: f"{int(vs[1]) / 1000}\n", samples.KIKNET_PROFILE)
    for text in (samples.KIKNET_PROFILE, in_km):
        with pytest.warns(gm.InputWarning):
            profile = gm.site.read_profile(named(text))
        assert [(layer.thickness, layer.vs) for layer in profile.layers] == [(4, 130), (16, 400), (np.inf, 900)]
        assert "no density" in gm.verdict(profile.cautions).in_doubt[0]
