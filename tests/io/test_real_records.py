"""The answers come from the files' own headers and from their providers."""

import re
import subprocess
import sys
from datetime import UTC, datetime

import pytest

import gmcore as gm
from tests.support import G


def utc(*parts):
    return datetime(*parts, tzinfo=UTC)


def test_every_loose_nied_file_gives_the_peak_in_its_header(records):
    paths = [path for path in records.glob("k*/*") if re.fullmatch(r"\.(NS|EW|UD)\d?", path.suffix)]
    assert len(paths) == 66
    for path in paths:
        stated = float(path.read_text().splitlines()[14][18:])
        assert gm.read(path)[0].peak == pytest.approx(stated, abs=0.00051), path.name


def test_kik_net_gives_event_sensor_and_true_start(records):
    borehole, surface = gm.read(*(records / f"kik-fksh11/FKSH112102132308.EW{k}" for k in (1, 2)))
    assert borehole.within
    assert borehole.station.sensor_depth == 115.2
    assert borehole.component == "EW"
    assert borehole.azimuth == 90
    assert not surface.within
    assert surface.station.sensor_depth == 0
    assert surface.station.lat == 37.2006
    assert borehole.event == gm.Event(utc(2021, 2, 13, 14, 8), 37.7, 141.8, 60, 7.1, "JMA")
    assert borehole.start == utc(2021, 2, 13, 14, 7, 57)


@pytest.mark.parametrize(
    ("pattern", "unit", "peaks", "start"),
    [
        ("peer/RSN8883*.AT2", None, [0.095679 * G, 0.159803 * G], None),
        ("peer/RSN323*", None, [0.021933 * G, 0.043566 * G, 0.046835 * G], None),
        ("esm/*", None, [850.803528, 368.387054, 391.367859], utc(2016, 8, 24, 1, 36, 29, 104000)),
        ("cosmos/*.V2", None, [77.280, 20.529, 44.200], utc(2012, 2, 13, 21, 6, 45)),
        ("cosmos/*.smc", None, [104.41], utc(1989, 10, 18, 0, 4)),
        ("sac-mseed/*", "m/s2", [6.1274, 6.0967, 3.7647], utc(2019, 11, 11, 10, 52, 15, 300000)),
        ("elcentro/*", None, [341.7, 210.1, 206.3], None),
        ("deepsoil/*", None, [0.196205 * G, 0.182871 * G], None),
        ("shake91/DIAM.ACC", "g", [0.1128945 * G], None),
    ],
)
def test_peaks_and_start_times(records, pattern, unit, peaks, start):
    read = gm.read(*sorted(records.glob(pattern)), unit=unit, dt=0.02)
    assert [record.peak for record in read] == pytest.approx(peaks, rel=3e-5)
    assert read[0].start == start


def test_integration_agrees_with_csmips_own(records):
    measured = [gm.signal.measures(record) for record in gm.read(records / "cosmos/CE89146.V2")]
    assert [m.pgv for m in measured] == pytest.approx([3.150, 0.984, 2.783], abs=0.001)
    assert [m.pgd for m in measured] == pytest.approx([0.165, 0.078, 0.334], abs=0.001)


def test_jma_intensities(records):
    sets = gm.triaxial(gm.read(records / "jma-csv"))
    assert [gm.signal.jma_intensity(motion) for motion in sets] == pytest.approx([5.154, 6.208, 5.132], abs=0.01)
    assert (sets[0].station.lat, sets[0].event.lat, sets[0].ns.start) == (None, 35.2733, utc(2000, 10, 6, 4, 30, 10))


def test_nested_archive_gives_its_three_stations(records):
    sets = gm.triaxial(gm.read(records / "kik-2024-noto/example_kik.tar"))
    surface = {motion.station.code: motion for motion in sets if not motion.ns.within}
    assert (len(sets), list(surface)) == (6, ["ISKH01", "NIGH18", "TYMH03"])
    assert [record.peak for record in surface["ISKH01"].components] == pytest.approx(
        [595.395, 747.724, 1005.613], abs=0.001
    )


@pytest.mark.parametrize(
    ("name", "surface", "borehole"),
    [("kik-fksh11/FKSH111104111716", 0.3450, 0.1561), ("kik-kmmh14/KMMH140205202219", 0.03787, 0.00916)],
)
def test_miniseed_needs_its_unit_and_keeps_its_sensor(records, name, surface, borehole):
    paths = sorted(records.glob(f"{name}.*.MSEED"))
    with pytest.raises(gm.InputError, match="does not state its unit"):
        gm.read(*paths)
    deep, top = gm.triaxial(gm.read(*paths, unit="g"))
    assert [top.ew.peak / G, deep.ew.peak / G] == pytest.approx([surface, borehole], rel=1e-3)
    assert top.station.code == name[11:17]
    assert deep.ew.within
    assert top.ud is None


def test_a_folder_with_other_files_says_what_it_left_out(records):
    with pytest.warns(gm.InputWarning, match="profile.txt"):
        assert len(gm.triaxial(gm.read(records / "kik-kmmh14", unit="g"))) == 14


@pytest.mark.parametrize("folder", ["made", "real"])
def test_the_files_with_their_right_answers(records, folder):
    files = records.parent / "files"
    done = subprocess.run(
        [sys.executable, files / "check", files / folder], capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stdout
    assert done.stdout.startswith("0 of "), done.stdout
