import math
import zipfile
from dataclasses import replace

import numpy as np
import pytest

import gmcore as gm
from gmcore.examples.ground import GROUNDS
from gmcore.site import Layer, Linear, Profile, calibrate, outcrop, propagate, within
from gmcore.site.files import profile_bytes
from tests.stations import STATIONS, earthquakes, logged_profile

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")


def ground(upper, lower, damping):
    return Profile(
        [
            Layer(12, upper, 1.8, Linear(damping)),
            Layer(28, lower, 2, Linear(damping)),
            Layer(math.inf, 900, 2.2, Linear(0.02)),
        ]
    )


TRUE = ground(150, 420, 0.03)
PAIRS = [
    tuple(propagate(motion, TRUE, outcrop(), within(depth)).motion for depth in (0, 40))
    for motion in gm.emp.point_source(5.5, 80).simulate(3)
]


def test_a_wrong_log_is_led_back_to_the_ground_that_made_the_records():
    result = calibrate(ground(190, 360, 0.02), PAIRS, 40)
    assert [layer.vs for layer in result.profile.layers] == pytest.approx([150, 420, 900], rel=0.04)
    assert all(score.after < score.before for score in result.scores)
    assert sum(score.after for score in result.scores) < 0.25 * sum(score.before for score in result.scores)
    assert "does not help" not in " ".join(result.cautions)


def test_a_fit_that_cannot_help_or_cannot_be_judged_says_so():
    assert calibrate(TRUE, PAIRS, 40).cautions[0].code == "useless-fit"
    assert "not judged" in calibrate(TRUE, PAIRS[:1], 40).cautions[0]


def test_a_pair_in_the_wrong_order_or_of_two_components_is_refused():
    surface, borehole = PAIRS[0]
    with pytest.raises(gm.InputError, match="in that order"):
        calibrate(TRUE, [(borehole, surface)], 40)
    with pytest.raises(gm.InputError, match="different components"):
        calibrate(TRUE, [(replace(surface, component="NS"), replace(borehole, component="EW"))], 40)


@pytest.mark.slow
def test_on_real_earthquakes_left_out_the_misfit_meets_its_targets(records):
    scores = []
    for code, (depth, _) in STATIONS.items():
        pairs = [pair for both in earthquakes(records, code).values() for pair in both]
        scores += calibrate(logged_profile(code), pairs, depth, folds=3).scores
    assert np.mean([score.after for score in scores if not score.strong]) <= 0.27
    assert np.mean([score.after for score in scores if score.strong]) <= 0.33


def test_the_corrections_bring_an_unseen_earthquake_nearer_both_ways(records):
    *seen, unseen = earthquakes(records, "FKSH11").values()
    result = calibrate(
        logged_profile("FKSH11"), [pair for both in seen for pair in both], STATIONS["FKSH11"][0], folds=2
    )
    depth = within(STATIONS["FKSH11"][0])
    plain, corrected = [], []
    for surface, deep in unseen:
        plain.append(gm.site.misfit(propagate(deep, result.profile, depth, within(0)), surface))
        corrected.append(gm.site.misfit(result.up(deep), surface))
        assert gm.site.misfit(result.down(surface), deep) < 0.35
    assert np.mean(corrected) < np.mean(plain)


def test_the_command_fits_a_station_and_converts_a_record(command, records, tmp_path):
    files = sorted((records / "kik-fksh11").glob("*.EW[12].MSEED"))[:6]
    (tmp_path / "log.toml").write_bytes(profile_bytes(logged_profile("FKSH11")))
    flags = "--profile", tmp_path / "log.toml", "--depth", STATIONS["FKSH11"][0], "--convert", files[0], "--unit", "g"
    status, output, said = command("calibrate", *files, *flags, "-o", tmp_path / "fit.zip")
    assert status == 0, said
    assert "Floor" in output, said
    assert "profile.toml" in zipfile.ZipFile(tmp_path / "fit.zip").namelist()
    assert [record.within for record in gm.read(tmp_path / "fit.zip")] == [False]


@pytest.mark.filterwarnings("ignore::gmcore.InputWarning")
def test_another_stations_record_is_not_converted_in_silence():
    surface = replace(gm.emp.point_source(5.5, 80).simulate(dt=0.02)[0], station=gm.Station("AAA001"))
    below = gm.site.propagate(surface, GROUNDS["firm"], gm.site.within(0), gm.site.within(6)).motion
    fit = gm.site.calibrate(GROUNDS["firm"], [(surface, below)], 6, folds=0)
    assert gm.verdict(fit.down(surface).cautions).not_valid == ()
    (reason,) = gm.verdict(fit.down(replace(surface, station=gm.Station("BBB002"))).motion.cautions).not_valid
    assert "from BBB002, but the calibration is that of AAA001" in reason
