"""What must hold on every page: each tab draws valid figures with units, and each download can be made."""

import json
import re

import plotly.graph_objects as go
import pytest

from pages.widgets.frame import PAGES
from tests.support import ROOT, said


def tab_key(name):
    found = re.search(r'\btabs\(\s*"(\w+)"', (ROOT / PAGES[name].script).read_text(encoding="utf-8"))
    return found and found[1]


def check_figures(app):
    for chart in app.get("plotly_chart"):
        spec = json.loads(chart.proto.spec)
        assert go.Figure(spec).data, "a figure is empty"
        titles = [axis["title"]["text"] for key, axis in spec["layout"].items() if re.match(r"[xy]axis", key)]
        assert all(re.search(r"\(.+\)$|^$", title) for title in titles), f"an axis has no unit: {titles}"


@pytest.mark.parametrize("name", PAGES)
def test_every_tab_draws_and_downloads(visit, downloads, name):
    app = visit(name)
    for label in [tab.label for tab in app.tabs]:
        app.session_state[tab_key(name)] = label
        app.run()
        assert not app.exception, label
        assert not app.error, said(app.error)
        check_figures(app)
        assert len(next(tab for tab in app.tabs if tab.label == label).children), f"{label} is empty"
    assert all(len(make()) > 20 for make in downloads.values())
