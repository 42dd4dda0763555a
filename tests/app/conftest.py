from functools import cache

import pytest
import streamlit as st
from streamlit.components.v2 import manifest_scanner
from streamlit.testing.v1 import AppTest

from pages.shell.navigation import PAGES
from pages.widgets import figures
from tests.support import ROOT


@pytest.fixture
def visit():
    """Open a page by its name, with settings in its address."""

    def open_page(name, /, **address):
        app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        app.query_params.update({key: each if isinstance(each, list) else str(each) for key, each in address.items()})
        if name != "Home":
            app.switch_page(PAGES[name].script)
        app.run()
        assert not app.exception
        return app

    return open_page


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


@pytest.fixture
def charts(monkeypatch):
    """The charts that the pages show."""
    shown, draw = [], figures.draw
    monkeypatch.setattr(figures, "draw", lambda chart, *rest: (shown.append(chart), draw(chart, *rest)))
    return shown
