import io
from dataclasses import replace
from datetime import UTC, datetime, timedelta

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.examples.network import sensors
from gmcore.geo import KM_PER_DEGREE
from gmcore.ratios import Known, Rules, hv_ratio, network, site_amplification
from tests.site.test_propagation import UNIFORM, closed_form
from tests.stations import earthquakes
from tests.support import named

LINES = np.fft.rfftfreq(8192, 0.01)
ENVELOPE = np.exp(-(((np.arange(8192) - 3500) / 600) ** 2))


def peaked(f):
    return 1 + 3 / (1 + ((f - 3) / 1.5) ** 2)


def recorded(code, km, day, site=np.ones_like, level=1.0, magnitude=5.0, noise=0.0):
    """An earthquake 30 km deep, `km` from the station, through the paper's path and a site."""
    rng, time, r = np.random.default_rng(day), datetime(2020, 1, 1, tzinfo=UTC) + timedelta(days=day), np.hypot(km, 30)
    gain = level * 500 * np.exp(-np.pi * LINES**0.08 * r / (114 * 3.5)) / r
    three = np.fft.irfft(
        np.fft.rfft(rng.normal(size=(3, 8192)) * ENVELOPE) * gain * [site(LINES), site(LINES), LINES * 0 + 1]
    )
    origin = gm.Station(code, km / KM_PER_DEGREE, 0), gm.Event(time, 0, 0, 30, magnitude), time
    return [
        gm.Record(acc + noise * rng.normal(size=8192), 0.01, name, *origin)
        for acc, name in zip(three, ("NS", "EW", "UD"), strict=True)
    ]


def station(code, km, days=3, **options):
    return [record for day in range(days) for record in recorded(code, km, day, **options)]


TARGET, REFERENCE = station("T", 120, site=peaked), station("R", 50)


def test_the_amplification_comes_back_across_different_distances_and_swapping_inverts_it():
    result, swapped = site_amplification(TARGET[::-1], REFERENCE), site_amplification(REFERENCE, TARGET)
    band = result.frequencies >= 0.2
    np.testing.assert_allclose(result.mean[band], peaked(result.frequencies[band]), rtol=0.03)
    np.testing.assert_allclose(result.mean * swapped.mean, 1)
    assert (result.title, result.first_peak) == ("Amplification of T relative to R", pytest.approx((3, 4), rel=0.02))


def test_known_scatter_comes_back_for_a_pair_and_in_the_network():
    logs = np.random.default_rng(0).normal(0, 0.15, 12)
    target, reference = (
        [r for day, log in enumerate(logs) for r in recorded("T", 52, day, level=10**log)],
        station("R", 50, 12),
    )
    assert site_amplification(target, reference).scatter == pytest.approx(logs.std(ddof=1), rel=0.01)
    table = network([*target, *reference, *station("X", 120, 12)]).set_index(["First", "Second"])
    assert list(table.loc["R", "T"]) == pytest.approx([2, 12, logs.std(ddof=1), 12, logs.std(ddof=1)], rel=0.01)
    assert (table.loc["R", "X"]["Pairs, case 2"], table.loc["R", "X"]["Scatter, case 1 (log10)"]) == pytest.approx(
        (0, 0), abs=0.002
    )


def test_each_rule_leaves_out_its_earthquake_and_says_so():
    odd = [{"magnitude": 6.0}, {"level": 30}, {"km": 160}, {"level": 0.02, "noise": 0.03}, {"km": 70}, {}, {}]
    target = [r for day, changes in enumerate(odd) for r in recorded("T", **{"km": 51, "day": day, **changes})]
    reference = [
        r
        for day, changes in enumerate([*odd, {}])
        for r in recorded("R", 50, day, magnitude=changes.get("magnitude", 5))
    ]
    pairs = site_amplification(target, reference, Rules(case=2)).pairs
    reasons = [reason.split(":")[0] for reason in pairs["Left out by"].fillna("used")]
    assert reasons == ["magnitude", "PGA", "distance", "signal-to-noise", "case 2", "used", "used", "not recorded at T"]


def test_the_references_amplification_from_a_table_or_a_profile_multiplies_the_result():
    relative = site_amplification(TARGET, REFERENCE)
    table = site_amplification(
        TARGET, REFERENCE, known=Known.read(named("Frequency (Hz),Amplification\n0.1,1\n100,1000\n"))
    )
    profile = site_amplification(TARGET, REFERENCE, known=Known.of_profile(UNIFORM))
    np.testing.assert_allclose(table.mean / relative.mean, 10 * relative.frequencies)
    np.testing.assert_allclose(profile.mean / relative.mean, np.abs(closed_form(relative.frequencies)))


def test_a_record_carried_to_the_target_is_the_targets():
    carried = site_amplification(TARGET, REFERENCE).carry(REFERENCE[0], (np.hypot(120, 30), np.hypot(50, 30)))
    low = [gm.signal.bandpass(record, 0.3, 10).acc for record in (carried, TARGET[0])]
    np.testing.assert_allclose(*low, atol=0.02 * np.abs(low[1]).max())


def test_h_over_v_finds_the_sites_peak():
    north, flat = TARGET[::3], station("T", 120)[::3]
    east, up = (
        [replace(r, component=name, azimuth=None) for r in each] for name, each in (("EW", north), ("UD", flat))
    )
    assert hv_ratio([*north, *east, *up]).first_peak == pytest.approx((3, 4), rel=0.02)


def test_bad_sets_get_a_message_that_names_the_station():
    with pytest.raises(gm.InputError, match="T and R have no earthquake in common"):
        site_amplification(TARGET[:3], REFERENCE[3:])
    dead = replace(TARGET[3], acc=0 * TARGET[3].acc)
    with pytest.warns(gm.InputWarning):
        result = site_amplification([TARGET[0], dead, *TARGET[4:]], REFERENCE)
    assert len(result.curves) == 1
    for caution, cause in zip(
        result.cautions, ("needs two horizontal", "dead channel", "no standard deviation"), strict=True
    ):
        assert cause in caution
        assert "T " in caution


@pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
def test_fksh11s_first_peak_falls_in_strong_shaking(records):
    quakes = earthquakes(records, "FKSH11")
    weak = site_amplification(*zip(*(pair for pairs in quakes.values() for pair in pairs), strict=True))
    strong = site_amplification(*zip(*quakes["2102132308"], strict=True), Rules(max_pga=np.inf))
    assert len(weak.curves) >= 4
    assert 1.2 < weak.first_peak[0] < 1.5
    assert strong.first_peak[0] < weak.first_peak[0]


def test_the_command_takes_earthquakes_and_stations_from_tables(command, tmp_path):
    for name, records in (("T", TARGET), ("R", REFERENCE)):
        gm.write([replace(r, event=None, station=gm.Station(name)) for r in records], tmp_path / "in" / f"{name}.zip")
    (tmp_path / "e.csv").write_text(
        "Time (UTC),Lat,Lon,Depth,M\n" + "".join(f"2020-01-0{day} 00:00,0,0,30,5\n" for day in (1, 2, 3))
    )
    (tmp_path / "s.csv").write_text(f"Station,Lat,Lon\nT,{120 / KM_PER_DEGREE},0\nR,{50 / KM_PER_DEGREE},0\n")
    tables = ["--events", tmp_path / "e.csv", "--stations", tmp_path / "s.csv", "--workers", 1]
    status, out, _ = command("ratios", tmp_path / "in", "--target", "T", "--reference", "R", *tables)
    assert (status, pd.read_csv(io.StringIO(out)).iloc[:, 1].max()) == (0, pytest.approx(4, rel=0.02))


def of_the_network(code):
    return [record for sensor in sensors() for record in sensor if record.station.code.endswith(code)]


@pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
def test_recordings_that_name_no_station_are_not_one_sites_in_silence():
    unnamed = [replace(record, station=None, name=str(record.start)) for record in of_the_network("IBR003")]
    assert "name no station" in gm.verdict(gm.ratios.hv_ratio(unnamed).cautions).in_doubt[0]


@pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
def test_a_ratio_carries_only_a_horizontal_from_its_reference():
    target, reference = of_the_network("IBR003"), of_the_network("IBR002")
    ratio = gm.ratios.site_amplification(target, reference)
    vertical = next(record for record in target if record.component == "UD")
    assert gm.verdict(ratio.carry(reference[0]).cautions).not_valid == ()
    of_component, of_station = gm.verdict(ratio.carry(vertical).cautions).not_valid
    assert "is vertical" in of_component
    assert "is from Synthetic IBR003" in of_station
