import io
import json
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import gmcore as gm
from tests.io.samples import zipped
from tests.support import ROOT, knet


def test_importing_and_asking_for_help_load_nothing_heavy():
    code = "import sys, gmcore.cli; print({'numpy', 'scipy', 'pandas', 'plotly', 'streamlit'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True, cwd=ROOT).strip() == "set()"


def test_every_public_name_exists():
    modules = [gm, *(getattr(gm, name) for name in gm.__all__ if isinstance(getattr(gm, name), type(gm)))]
    assert not [name for module in modules for name in module.__all__ if not hasattr(module, name)]


def test_simulate_writes_the_librarys_motions_and_their_spectra(command, tmp_path):
    motions, spectra = tmp_path / "m.csv", tmp_path / "s.csv"
    status, out, _ = command("simulate", "-M", 7, "-d", 50, "-n", 3, "--seed", 2, "-o", motions, "--spectra", spectra)
    expected = gm.emp.point_source(7, 50).simulate(3, 2)
    assert status == 0
    np.testing.assert_allclose([r.acc for r in gm.read(motions)], [r.acc for r in expected], atol=1e-5)
    np.testing.assert_allclose(pd.read_csv(io.StringIO(out))["PGA (gal)"], [r.peak for r in expected], rtol=1e-4)
    assert pd.read_csv(spectra).shape == (70, 7)


def test_a_refused_run_writes_nothing(command, tmp_path):
    status, _, message = command(
        "simulate", "-M", 7, "-d", 50, "-o", tmp_path / "m.csv", "--spectra", tmp_path / "s.csv", "--damping", 5
    )
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert "0.05 for 5%" in message


@pytest.fixture
def folder(tmp_path):
    """One station with its components apart, another in a zip, and a broken file."""
    for direction in ("N-S", "E-W", "U-D"):
        (tmp_path / direction).mkdir()
        (tmp_path / direction / "a").write_text(knet(direction=direction, code="=A1"))
    (tmp_path / "b.zip").write_bytes(zipped({"b.NS": knet(code="B")}))
    (tmp_path / "broken.EW").write_text(knet()[:700])
    return tmp_path


def check_measured(status, out, message):
    table = pd.read_csv(io.StringIO(out))
    assert (status, list(table["Station"])) == (1, ["B", *["'=A1"] * 3])
    assert list(table["JMA intensity"].notna()) == [False, True, True, True]
    np.testing.assert_allclose(table["PGA (gal)"], 238.42, atol=0.005)
    assert "broken.EW: the file is cut short" in message


@pytest.mark.parametrize("workers", [1, 2])
def test_measure_lists_a_bad_file_and_goes_on(command, folder, workers):
    check_measured(*command("measure", folder, "--workers", workers))


def test_measure_runs_on_a_dask_cluster(command, folder):
    distributed = pytest.importorskip("distributed")
    local = {
        "host": "127.0.0.1",
        "protocol": "tcp://",
        "dashboard_address": None,
        "worker_dashboard_address": "127.0.0.1:0",
    }
    with distributed.LocalCluster(n_workers=1, threads_per_worker=2, processes=False, **local) as cluster:
        check_measured(*command("measure", folder, "--scheduler", cluster.scheduler_address))


def test_measure_writes_json_with_null_for_what_is_unknown(command, folder):
    assert command("measure", folder / "b.zip", "-o", folder / "out.json")[0] == 0
    (row,) = json.loads((folder / "out.json").read_text())
    assert (row["Station"], row["JMA intensity"], row["Distance (km)"]) == ("B", None, pytest.approx(55.597, abs=0.001))
