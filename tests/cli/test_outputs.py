"""An output is what its name says, and trouble in writing it gives no traceback."""

import json
import os
import subprocess
import sys

import openpyxl
import pytest

PREDICT = ("predict", "--mw", 7, "-d", 20)
LOG = "Boring,Depth (m),N\n=1+1,5,10\n"


def test_a_workbook_is_one_and_its_text_stays_text(command, tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    assert command("liquefaction", tmp_path / "log.csv", "-o", tmp_path / "x.xlsx")[0] == 0
    name, _, _, pl, *_ = list(openpyxl.load_workbook(tmp_path / "x.xlsx").active.rows)[1]
    assert (name.value, name.data_type, pl.data_type) == ("=1+1", "s", "n")


def test_a_map_named_json_is_json(command, tmp_path):
    command("map", "--case", "kyoto", "--cells", 3, "-o", tmp_path / "x.json")
    assert len(json.loads((tmp_path / "x.json").read_text())) == 9


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (("design", "--building", "rare", "-o"), "d.csv"),
        (("design", "--building", "rare", "--report"), "d.pdf"),
        (("simulate", "-M", 7, "-d", 50, "--format", "at2", "-o"), "m.csv"),
        (("simulate", "-M", 7, "-d", 50, "--format", "csv", "-o"), "m.xlsx"),
        (("map", "--case", "kyoto", "--contours"), "c.shp"),
        ((*PREDICT, "-o"), "t.zip"),
    ],
)
def test_a_name_that_says_another_format_is_refused(command, tmp_path, arguments, name):
    status, _, errors = command(*arguments, tmp_path / name)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert f"{name} would not be what its name says" in errors


def test_a_zone_beside_a_pga_is_refused(command, tmp_path):
    (tmp_path / "log.csv").write_text(LOG)
    status, _, errors = command("liquefaction", tmp_path / "log.csv", "--pga", 300, "--zone", "C")
    assert status == 2
    assert "--zone cannot be used with --pga" in errors


def test_a_long_name_is_written_or_refused(command, tmp_path):
    assert command(*PREDICT, "-o", tmp_path / f"{'a' * 251}.csv")[0] == 0
    for arguments in ((*PREDICT, "-o"), ("measure",), ("run",), ("liquefaction",)):
        status, _, errors = command(*arguments, tmp_path / f"{'あ' * 90}.csv")
        assert status in (1, 2)
        assert "too long" in errors


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has /dev/full")
def test_a_full_disk_behind_the_output():
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        ended = subprocess.run(
            [sys.executable, "-m", "gmcore", *map(str, PREDICT)], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert ended.returncode == 1
    assert ended.stderr.endswith("gmcore predict: The output: No space left on device.\n")


@pytest.mark.skipif(os.name != "posix", reason="the signal is POSIX's")
def test_ctrl_c_while_the_libraries_load():
    program = f"""
import os, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def interrupt(event, args):
    if event == "import" and args[0] == "pandas":
        os.kill(os.getpid(), signal.SIGINT)
sys.addaudithook(interrupt)
from gmcore.cli import main
sys.exit(main({list(map(str, PREDICT))}))
"""
    ended = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert (ended.returncode, ended.stderr) == (130, "")
