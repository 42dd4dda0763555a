import os
from functools import cache

import numpy as np
import pandas as pd
import pytest
import streamlit as st
from hypothesis import HealthCheck, settings
from streamlit.components.v2 import manifest_scanner
from threadpoolctl import threadpool_limits

from gmcore.cli import main
from tests.support import OBSERVED, RECORDS, unavailable

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=120, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
if "PYTEST_XDIST_WORKER" in os.environ:
    threadpool_limits(1)
    os.environ["OPENBLAS_NUM_THREADS"] = "1"


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the long sweeps and jobs, as CI does")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--slow"):
        config.hook.pytest_deselected(items=[item for item in items if item.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]


@pytest.fixture(scope="session")
def records():
    """The folder of real records, which belong to their providers and are not part of the project."""
    if not RECORDS.is_dir():
        unavailable(f"the real records are not in {RECORDS}; set GMCORE_RECORDS to their folder")
    return RECORDS


@pytest.fixture(scope="session")
def observed(records):
    """The folder of flatfiles beside the records."""
    if not OBSERVED.is_dir():
        unavailable(f"the flatfiles of observations are not in {OBSERVED}")
    return OBSERVED


@pytest.fixture(scope="session")
def law_values(records):
    """Other programs' values for today's laws, from the folder beside the records."""
    path = records.parent / "laws/reference.csv"
    if not path.is_file():
        unavailable(f"the laws' reference values are not in {path}")
    return pd.read_csv(path).replace({np.nan: None})


@pytest.fixture
def command(capsys):
    """Run the gmcore command, and give its exit status, output and messages."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def downloads(monkeypatch):
    """The downloads that the pages offer, by file name, each as the function that makes it."""
    offered, button = {}, st.download_button

    def noting(label, data, name, **options):
        offered[name] = data
        return button(label, data, name, **options)

    monkeypatch.setattr(st, "download_button", noting)
    return offered


@pytest.fixture(scope="session", autouse=True)
def _one_search_for_components():
    """Streamlit would read every installed package's metadata for each visit, which takes longer than most pages."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(manifest_scanner, "scan_component_manifests", cache(manifest_scanner.scan_component_manifests))
        yield
