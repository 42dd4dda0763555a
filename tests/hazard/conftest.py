import pytest

import gmcore as gm
from gmcore.cautions import quietly


@pytest.fixture(scope="session")
def folder(records):
    """A made-up model in J-SHIS's layout, with a trial program's answers, and PEER's cases."""
    return records.parent / "hazard"


@pytest.fixture(scope="session")
def model(folder):
    return quietly(gm.hazard.read_sources, folder / "P-Y2099-PRM")
