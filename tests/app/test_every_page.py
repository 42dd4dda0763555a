"""What must hold on every page: each tab draws valid figures with units, and each download can be made."""

import json
import re

import plotly.graph_objects as go
import pytest

from gmcore.plots.export import chart_json
from pages.shell.navigation import PAGES
from pages.widgets import figures
from tests.support import ROOT, said


def tab_key(name):
    found = re.search(r'\btabs\(\s*"(\w+)"', (ROOT / PAGES[name].script).read_text(encoding="utf-8"))
    return found and found[1]


@pytest.fixture
def charts(monkeypatch):
    """The charts that the pages show."""
    shown, draw = [], figures.draw
    monkeypatch.setattr(figures, "draw", lambda chart, *rest: (shown.append(chart), draw(chart, *rest)))
    return shown


def check_figures(charts):
    """What a browser would be sent must be strict JSON and pass Plotly's validation, on a narrow screen too."""
    while charts:
        spec = json.loads(chart_json(charts.pop()), parse_constant=pytest.fail)
        narrow = spec.pop("narrow")
        assert go.Figure(spec).update_layout(narrow).data, "a figure is empty"
        titles = [axis["title"]["text"] for key, axis in spec["layout"].items() if re.match(r"[xy]axis", key)]
        assert all(re.search(r"\(.+\)$|^$", title) for title in titles), f"an axis has no unit: {titles}"


@pytest.mark.parametrize("name", PAGES)
def test_every_tab_draws_and_downloads(visit, downloads, charts, name):
    app = visit(name)
    for label in [tab.label for tab in app.tabs]:
        app.session_state[tab_key(name)] = label
        app.run()
        assert not app.exception, label
        assert not app.error, said(app.error)
        check_figures(charts)
        assert len(next(tab for tab in app.tabs if tab.label == label).children), f"{label} is empty"
    assert all(len(make()) > 20 for make in downloads.values())
