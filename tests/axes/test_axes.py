import io

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.axes import moving_axes, principal_axes, radial_transverse, study
from gmcore.examples.records import earthquake
from tests.support import burst, noise


def sensor(north, east, up, turn=0, **origin):
    """What a sensor turned by `turn` degrees records of a motion."""
    horizontals = [
        gm.Record(north * np.cos(np.radians(a)) + east * np.sin(np.radians(a)), 0.01, str(a), azimuth=a, **origin)
        for a in (turn, turn + 90)
    ]
    return gm.triaxial([*horizontals, gm.Record(up, 0.01, "UD", **origin)])[0]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_direction_and_its_negative_are_one_axis(sign):
    axes = principal_axes(sensor(*np.outer(sign * np.array([-0.433, -0.75, 0.5]), burst().acc)))
    assert (axes.azimuth, axes.dip) == pytest.approx((60, 30), abs=0.01)
    assert axes.variances[0] == pytest.approx(100**2 * 3 / 16 / (2 * np.pi) ** 4, rel=0.02)


@pytest.mark.parametrize("turn", [0, 37, 200])
@pytest.mark.parametrize("motion", ["displacement", "velocity", "acceleration"])
def test_known_axes_come_back_however_the_sensor_is_turned(turn, motion):
    a, d = np.radians([125, 15])
    major, middle = (
        np.array([np.cos(a) * np.cos(d), np.sin(a) * np.cos(d), np.sin(d)]),
        np.array([-np.sin(a), np.cos(a), 0]),
    )
    waves = [burst(1).acc, 0.7 * burst(1, phase=np.pi / 2).acc, 0.4 * burst(2).acc]
    axes = principal_axes(sensor(*np.column_stack([major, middle, np.cross(major, middle)]) @ waves, turn), motion)
    assert (axes.azimuth, axes.dip, axes.variances[1] / axes.variances[0]) == pytest.approx((125, 15, 0.49), abs=0.01)


def test_the_rotated_components_are_uncorrelated():
    mixed = np.array([[1, 0.5, 0.1], [0.4, 1, 0], [0.3, 0.2, 0.4]]) @ [noise(seed=k).acc for k in range(3)]
    rotated = principal_axes(sensor(*mixed), "acceleration").rotated()
    np.testing.assert_allclose(
        np.corrcoef([gm.signal.bandpass(r, 1 / 3, 12).acc for r in rotated]), np.eye(3), atol=1e-3
    )


def test_circular_motion_has_no_clear_direction():
    assert (
        "means little"
        in principal_axes(sensor(burst().acc, burst(phase=np.pi / 2).acc, 0.1 * burst(3).acc)).cautions[0]
    )


def test_a_chosen_and_a_moving_window_follow_a_motion_that_turns():
    early, late = np.pad(burst().acc, (0, 2000)), np.pad(burst().acc, (2000, 0))
    motion = sensor(early + late, early - late, 0.01 * early)
    moving = moving_axes(motion, 4)
    assert np.interp([10, 30], moving.times, moving.azimuth) == pytest.approx([45, 135], abs=0.1)
    chosen = principal_axes(motion, window=(28, 31.995))
    assert (chosen.azimuth, chosen.variances[0]) == pytest.approx(
        (135, np.interp(30, moving.times, moving.variances[:, 0])), rel=0.002
    )


def test_theta_and_the_radial_direction_follow_the_epicentre():
    origin = {"station": gm.Station("A", 0, 1), "event": gm.Event(lat=0, lon=0)}
    motion = sensor(burst().acc, np.tan(np.radians(20)) * burst().acc, 0.01 * burst(3).acc, **origin)
    radial, transverse = radial_transverse(motion)
    assert (principal_axes(motion).theta, principal_axes(motion).peak_ratio) == pytest.approx(
        (70, 1 / np.cos(np.radians(20))), rel=1e-3
    )
    np.testing.assert_allclose([radial.acc, transverse.acc], [motion.ew.acc, -motion.ns.acc], atol=1e-9)


def test_a_missing_or_dead_channel_is_named_and_the_rest_are_used():
    records = list(earthquake(3))
    records[3] = records[3].derive(0 * records[3].acc, "Dead")
    with pytest.warns(gm.InputWarning):
        result = study(records[:-1])
    assert len(result.stations) == 1
    assert "Synthetic 2 2000-01-01 00:00 NS holds no motion" in result.left_out[0]
    assert "Synthetic 3 2000-01-01 00:00 has no vertical" in result.left_out[1]


def test_twenty_real_stations_are_near_the_papers_means(records, command):
    status, out, _ = command("axes", records / "knet-2021-fukushima-oki", "--workers", 1)
    table = pd.read_csv(io.StringIO(out))
    assert (status, len(table)) == (0, 20)
    assert list(table[["Middle / major", "Minor / major", "Peak ratio"]].mean()) == pytest.approx(
        [0.53, 0.19, 1.04], abs=0.07
    )
