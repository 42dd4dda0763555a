import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from pages.shell.navigation import PAGES
from tests.support import ROOT


@pytest.fixture
def visit():
    """Open a page by its name, with settings in its address."""

    def open_page(name, /, **address):
        app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
        app.query_params.update({key: str(value) for key, value in address.items()})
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
