import os

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, settings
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
