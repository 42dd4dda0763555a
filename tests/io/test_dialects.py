"""The older and rarer ways in which each format's providers write it."""

import struct
from datetime import UTC, datetime

import pytest

import gmcore as gm
from tests.io import samples
from tests.support import knet, named


def read(content):
    return gm.read(named(content), unit="gal")[0]


def test_two_sensors_of_one_station_are_not_mixed():
    channels = [("00", "HNE"), ("10", "HNN"), ("00", "HGN"), ("00", "HNN"), ("00", "HGE"), ("10", "HNE")]
    sets = gm.triaxial(read(samples.seismic("MSEED", location=place, channel=name)) for place, name in channels)
    assert [(s.ns.station.instrument, s.ew.station.instrument) for s in sets] == [
        (name, name) for name in ("00.HN", "10.HN", "00.HG")
    ]


@pytest.mark.parametrize(("channel", "tilt"), [("HN1", {}), ("NS1", {"cmpinc": 90}), ("HNN", {"cmpinc": 90})])
def test_sac_takes_the_azimuth_from_its_header(channel, tilt):
    assert read(samples.seismic("SAC", channel=channel, sac={"cmpaz": 12, **tilt})).azimuth == 12


def test_sac_of_version_7_has_a_footer():
    data = samples.seismic("SAC")
    assert read(data[:304] + struct.pack("<i", 7) + data[308:] + bytes(22 * 8)).acc.size == 60


def test_csmip_with_a_station_id_an_origin_and_local_time():
    text = samples.V2.replace("Station No.", "Station Id.").replace(
        "Start time:  2/13/12, 21:06:45.0 UTC",
        "(ORIGIN(BRK): 05/02/83, 23:42:38.5 UTC)\nTRIGGER TIME: 05/02/83, 16:42:48.2 PDT",
    )
    record = read(text)
    assert (record.station.code, record.event.time) == ("1", datetime(1983, 5, 2, 23, 42, 38, 500_000, UTC))
    assert (record.start - record.event.time).total_seconds() == 9.7


def test_jma_gives_the_origin_time_and_may_shorten_the_year():
    """The 2011 Tohoku earthquake began at 14:46:18.1 JST."""
    record = read(samples.JMA.replace(b"9.0", b"9.0,40613.6154873").replace(b"= 2011", b"= 11"))
    assert record.event.time == datetime(2011, 3, 11, 5, 46, 18, 100_000, UTC)
    assert record.start == datetime(2011, 3, 11, 5, 46, 30, tzinfo=UTC)


def test_knet_without_a_height():
    assert read(knet().replace("(m) 12", "(m) -9999")).station.elevation is None


def test_an_old_peer_title_and_unit():
    text = samples.at2(kind="ACCELERATION TIME HISTORY. The units are (g)")
    record = read(text.replace("Quake, 1/2/2003, Town", "QUAKE 1/2/03, 17:50, M6.7, TOWN"))
    assert (record.station.code, record.peak) == ("TOWN", pytest.approx(0.03 * 980.665))


def test_an_old_itaca_file():
    text = samples.esm("PROCESSED ACCELERATION").replace("STREAM: HGN", "COMPONENT: WE\nEVENT_DEPTH_KM: None")
    assert (read(text).component, read(text).event.depth) == ("EW", None)


@pytest.mark.parametrize("longitude", [-122.385, 122.385])
def test_smc_without_a_year_or_the_sign_of_its_longitude(longitude):
    record = read(samples.smc(0, longitude))
    assert (record.start, record.station.lon) == (None, -122.385)
