import io

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from gmcore.attenuation import Earthquake, Shaking, predict


def test_predict_prints_the_librarys_numbers(command):
    status, output, _ = command("predict", "--mw", 7, "-d", 15, 40, "--vs30", 250, "--measures", "pgv", 1)
    table = pd.read_csv(io.StringIO(output))
    expected = [predict(Earthquake(7), [15, 40], 250, measure).at(1) for measure in ("PGV", 1.0)]
    assert (status, list(table["84%"])) == (0, pytest.approx(np.ravel(expected)))


def test_strict_fails_outside_a_laws_range(command):
    status, _, said = command("predict", "--mw", 8, "--kind", "interface", "-d", 80, "--law", "boore", "--strict")
    assert status == 3
    assert "only for crustal" in said


def test_simulate_follows_a_law(command, tmp_path):
    assert command("simulate", "--mw", 7, "-d", 15, "--seed", 3, "-o", tmp_path / "m.csv")[0] == 0
    (expected,) = gm.emp.from_law(Earthquake(7), 15, 600).simulate(1, 3)
    np.testing.assert_allclose(gm.read(tmp_path / "m.csv")[0].acc, expected.acc, atol=1e-3)


@pytest.mark.parametrize("flags", [("-M", 7, "--kind", "interface"), ("--mw", 7, "--step", 0.01)])
def test_a_flag_of_the_other_model_is_refused(command, flags):
    status, _, said = command("simulate", "-d", 20, *flags)
    assert status == 2
    assert flags[2] in said


def test_a_map_learns_from_a_table(command, tmp_path):
    (tmp_path / "v.csv").write_text("Latitude,Longitude,Intensity\n35.1,135,6.1\n35.3,135.2,5.2\n")
    flags = "--hypocentre", 35, 135, "--quantity", "Intensity", "--cells", 6, "--errors", tmp_path / "e.csv"
    assert command("map", "--mw", 7, "--values", tmp_path / "v.csv", *flags, "-o", tmp_path / "m.csv")[0] == 0
    field = Shaking(Earthquake(7), gm.Point(35, 135), "intensity").given([(35.1, 135), (35.3, 135.2)], [6.1, 5.2])
    np.testing.assert_allclose(pd.read_csv(tmp_path / "m.csv")["JMA intensity"], field.map(cells=6).values.ravel())
    assert list(pd.read_csv(tmp_path / "e.csv")["Recorded"]) == [6.1, 5.2]


def test_map_takes_a_trace_by_todays_law_and_stations_by_the_papers(command, tmp_path):
    cell = "--region", 35.29, 35.31, 139.29, 139.31, "--cells", 2
    _, printed, _ = command("map", "--epicentre", 35, 139, 7, "--mw", 6.5, *cell)
    expected = gm.attenuation.Shaking(Earthquake(6.5), gm.Point(35, 139)).at(gm.Point(35.3, 139.3)).median
    assert pd.read_csv(io.StringIO(printed))["PGA (gal)"].mean() == pytest.approx(expected, rel=0.01)

    (tmp_path / "s.csv").write_text("Latitude,Longitude,PGA (gal)\n35.3,139.3,600\n")
    source = "--hypocentre", 35, 139, "--mw", 6.54, "--paper"  # JMA magnitude 7
    command("map", *source, "--values", tmp_path / "s.csv", "--errors", tmp_path / "e.csv", *cell)
    law = gm.attenuation.pga(7, gm.Point(35, 139).distance(gm.Point(35.3, 139.3)), "soil")
    assert pd.read_csv(tmp_path / "e.csv")["Law (gal)"][0] == pytest.approx(law)
