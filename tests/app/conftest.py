import pytest

from pages.widgets import figures
from tests.support import open_page


@pytest.fixture
def visit():
    """Open a page by its name, with settings in its address."""
    return open_page


@pytest.fixture
def charts(monkeypatch):
    """The charts that the pages show."""
    shown, draw = [], figures.draw
    monkeypatch.setattr(figures, "draw", lambda chart, *rest: (shown.append(chart), draw(chart, *rest)))
    return shown
