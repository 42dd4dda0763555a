import numpy as np
import pytest

import gmcore as gm
from gmcore.attenuation import (
    Earthquake,
    Shaking,
    Vs30Map,
    fault_distances,
    predict,
    read_station_values,
    read_vs30,
    station_values,
)
from gmcore.geo import surface_distance
from tests import real_records
from tests.support import named

pytestmark = pytest.mark.filterwarnings("ignore::gmcore.RangeWarning")
QUAKE, EPICENTRE = Earthquake(7), gm.Point(35, 135)
FAULT = QUAKE.fault(EPICENTRE, 30)
PLACES = np.random.default_rng(0).uniform((34.5, 134.5), (35.5, 135.5), (40, 2))


def test_a_map_is_the_law_at_each_cells_distance_to_the_fault():
    field = Shaking(QUAKE, FAULT, "PGV", vs30=250).map(cells=(4, 5))
    distance = fault_distances(FAULT, gm.Point(field.lats[1], field.lons[3])).rupture
    assert field.values[1, 3] == pytest.approx(predict(QUAKE, distance, 250, "PGV").median)


def test_intensity_reaches_seven_on_soft_ground_over_a_great_fault():
    quake = Earthquake(8)
    assert (
        gm.signal.jma_class(Shaking(quake, quake.fault(EPICENTRE, 0), "intensity", vs30=150).map().values.max()) == "7"
    )


def test_stations_correct_the_field_as_a_gaussian_process_does():
    field, stations, there = Shaking(QUAKE, FAULT, law="zhao"), PLACES[:30], PLACES[30:]
    law, residuals = field.at(stations), np.random.default_rng(1).normal(0.3, 0.5, 30)

    def covariance(one, other):
        apart = surface_distance(one[:, :1], one[:, 1:], other[:, 0], other[:, 1])
        return law.law.tau[0] ** 2 + law.law.phi[0] ** 2 * (0.7 * np.exp(-apart / 30) + 0.3 * (apart < 1e-3))

    expected = covariance(there, stations) @ np.linalg.solve(covariance(stations, stations), residuals)
    given = field.given(stations, law.median * np.exp(residuals))
    np.testing.assert_allclose(np.log(given.at(there).median / field.at(there).median), expected, atol=1e-4)
    assert given.at(stations).sigma.max() < given.at(gm.Point(36.5, 135)).sigma


def test_a_left_out_error_is_that_of_the_map_without_the_station():
    field, values = Shaking(QUAKE, FAULT, "intensity"), np.random.default_rng(2).normal(5, 0.4, 40)
    without = field.given(PLACES[1:], values[1:]).at(PLACES[:1]).median[0]
    assert field.given(PLACES, values).stations()["Left-out error"][0] == pytest.approx(values[0] - without, abs=0.005)


def test_a_station_far_beyond_the_law_is_left_out_and_named():
    field, near = Shaking(QUAKE, FAULT), [(35.2, 135), (35.4, 135)]
    there = field.given([*near, (43, 143)], [250, 120, 1], names=["A", "B", "C"]).at(EPICENTRE)
    assert there.median == pytest.approx(field.given(near, [250, 120]).at(EPICENTRE).median)
    assert "left out: C" in " ".join(there.cautions)
    with pytest.raises(gm.InputError, match="one that they recorded"):
        field.given([(43, 143)], [100])


def test_values_in_the_wrong_unit_and_an_odd_station_get_a_verdict():
    field = Shaking(QUAKE, FAULT)
    law = field.at(PLACES).median
    assert "Check their unit" in str(gm.verdict(field.given(PLACES, law / 980).map(cells=5).cautions).not_valid)
    law[6] *= 200
    assert "Station 7" in str(gm.verdict(field.given(PLACES, law).map(cells=5).cautions).in_doubt)


def test_half_of_jmas_stations_predict_the_others(observed):
    errors = real_records.left_out_errors(observed)
    assert np.sqrt(np.mean(errors["Map"] ** 2)) <= 0.43
    assert 0.6 < (errors["Map"].abs() <= errors["Sigma"]).mean() < 0.8


def test_an_archive_gives_its_surface_stations(records):
    found = station_values(gm.read(records / "kik-2024-noto/example_kik.tar"), "intensity")
    classes = dict(zip(found.names, map(gm.signal.jma_class, found.values), strict=True))
    assert classes == {"ISKH01": "6 upper", "NIGH18": "6 lower", "TYMH03": "5 upper"}


def test_a_table_of_stations_takes_units_and_classes():
    table = "観測点,緯度,経度,震度,PGA (m/s2),Vs30\nA,35,135,5弱,1.5,\nB,35.1,135,6+,4,250\nC,35.2,135,4.3,0.5,\n"
    with pytest.warns(gm.InputWarning):
        intensities, peaks = (read_station_values(named(table), measure) for measure in ("intensity", "PGA"))
    assert (list(intensities.values), list(peaks.values)) == ([4.75, 6.25, 4.3], [150, 400, 50])
    np.testing.assert_array_equal(peaks.vs30, [np.nan, 250, np.nan])
    with pytest.raises(gm.InputError, match="unit"):
        read_station_values(named("Latitude,Longitude,PGA\n35,135,0.3\n"))


def test_vs30_by_mesh_code_stands_at_the_cells_middle():
    """Tokyo Station, 35.6812°N 139.7671°E, lies in the cell 53394611, which is 30″ by 45″."""
    found = read_vs30(named("CODE,AVS\n53394611,210\n53394612,0\n"))
    assert (*found.lats, *found.lons, *found.values) == pytest.approx((35.675 + 15 / 3600, 139.76875, 210))


def test_a_grid_of_vs30_is_read_from_the_north():
    grid = "ncols 2\nnrows 2\nxllcorner 135\nyllcorner 35\ncellsize 0.01\nNODATA_value -9999\n200 300\n-9999 500\n"
    found = read_vs30(named(grid, "vs30.asc"))
    assert found.at(np.array([35.015, 35.005]), np.array([135.005, 135.015])) == pytest.approx([200, 500])
    with pytest.raises(gm.InputError, match="degrees"):
        read_vs30(named(grid.replace("0.01", "250"), "vs30.asc"))


def test_vs30_between_two_places_is_their_geometric_mean_and_far_away_the_usual():
    known = Vs30Map([35, 35.02], [135, 135], [100, 400])
    assert known.at(np.array([35.01, 36]), np.array([135, 135])) == pytest.approx([200, 350], rel=1e-3)
