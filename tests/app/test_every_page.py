"""What must hold on every page: each tab draws valid figures with units, leaves no English in Japanese, and has
downloads that open. One walk checks it all.
"""

import ast
import html
import io
import json
import re
import tomllib
import zipfile

import pandas as pd
import plotly.graph_objects as go
import pytest

from gmcore.language import speaking
from gmcore.plots.export import chart_json
from pages.shell.navigation import PAGES
from tests.japanese import english_in
from tests.support import ROOT, cards_html, said

# Each page as it opens, and as it is in the cases and tabs that bring further inputs.
WORKING = [name for name in PAGES if name not in ("Home", "Lessons")]
CASES = [(name, {}) for name in WORKING] + [
    ("Scenario", {"design": "Code, rare", "match": "true", "scenario_ground": "Bedrock outcrop"}),
    ("Scenario", {"source": "Mw and a fault on a map", "scenario_view": "Other laws"}),
    ("Maps", {"map_laws": "Today's", "cells": 10}),
    ("EMP-IB", {"amplitudes": "Today's laws"}),
    ("Records", {"records_view": "Surface waves"}),
    ("Records", {"records_view": "Fourier spectra"}),
    ("Maps", {"case": "An epicentre", "combine": "Chance of exceeding", "show": "Sa", "cov": 0.5}),
    ("EMP-IIB", {"fault": "Your fault", "iib_view": "Uncertainty"}),
    ("Site", {"from": "A depth, within", "to": "A depth, outcrop", "site_view": "Against depth"}),
    ("Axes", {"axes_band": "Your own", "axes_view": "Against time"}),
]


def tab_key(name):
    found = re.search(r'\btabs\(\s*"(\w+)"', (ROOT / PAGES[name].script).read_text(encoding="utf-8"))
    return found and found[1]


def check_figures(charts):
    """What a browser would be sent must be strict JSON and pass Plotly's validation, on a narrow screen too.

    This gives the texts that the figures show.
    """
    texts = []
    while charts:
        spec = json.loads(chart_json(charts.pop()), parse_constant=pytest.fail)
        narrow = spec.pop("narrow")
        assert go.Figure(spec).update_layout(narrow).data, "a figure is empty"
        titles = [axis["title"]["text"] for key, axis in spec["layout"].items() if re.match(r"[xy]axis", key)]
        assert all(re.search(r"\(.+\)$|^$", title) for title in titles), f"an axis has no unit: {titles}"
        texts += figure_texts(spec)
    return texts


def figure_texts(part, is_shown=False):
    if isinstance(part, dict):
        for key, value in part.items():
            yield from figure_texts(value, key in ("name", "text", "label", "prefix", "hovertemplate", "ticktext"))
    elif isinstance(part, list):
        for each in part:
            yield from figure_texts(each, is_shown)
    elif is_shown and isinstance(part, str):
        yield re.sub(r"<[^>]*>|%\{[^}]*\}", " ", part)


def page_texts(app):
    inputs = [*app.button, *app.number_input, *app.selectbox, *app.toggle, *app.slider, *app.multiselect]
    yield from (each.label for each in (*inputs, *app.button_group, *app.expander, *app.tabs, *app.file_uploader))
    yield from (each.proto.help for each in inputs)
    yield from (each.proto.placeholder for each in (*app.number_input, *app.selectbox))
    yield from (option for box in (*app.selectbox, *app.button_group, *app.multiselect) for option in box.options)
    for kind in (app.title, app.caption, app.subheader, app.info, app.warning, app.error, app.markdown):
        yield from (re.sub(r":material/\w+:|:\w+\[|\$+[^$]*\$+|`[^`]*`", " ", each.value) for each in kind)
    yield html.unescape(re.sub(r"<[^>]*>", " ", cards_html(app)))
    for table in app.dataframe:
        looks = json.loads(table.proto.columns)
        yield from (looks.get(name, {}).get("label") or name for name in table.value)
        if not table.proto.editing_mode:
            yield from (cell for cell in table.value.to_numpy().flat if isinstance(cell, str))


def check_download(name, data):
    """It opens as what its name says, and holds something."""
    suffix = name.rpartition(".")[2]
    if suffix in ("zip", "gmcore"):
        archive = zipfile.ZipFile(io.BytesIO(data))
        assert archive.testzip() is None, name
        assert all(member.file_size for member in archive.infolist()), name
        assert archive.namelist(), name
    elif suffix == "csv":
        assert len(pd.read_csv(io.BytesIO(data), comment="#").dropna(how="all")), name
    elif suffix == "toml":
        assert tomllib.loads(data.decode())["end"] == {}, name
    elif suffix == "py":
        assert ast.parse(data).body, name
    elif suffix == "geojson":
        assert json.loads(data)["features"], name
    else:
        assert (suffix, data.rstrip()[-7:]) == ("html", b"</html>"), name


@pytest.mark.parametrize(
    ("name", "address"),
    [("Home", {}), ("Lessons", {}), *CASES],
    ids=lambda value: value if isinstance(value, str) else len(value),
)
def test_every_tab_draws_in_japanese_and_downloads(visit, downloads, charts, name, address):
    app = visit(name, lang="ja", count=1, **address)
    texts = []
    for label in [None] if address else [None, *(tab.label for tab in app.tabs[1:])]:
        if label:
            app.session_state[tab_key(name)] = label
            app.run()
            assert len(next(tab for tab in app.tabs if tab.label == label).children), f"{label} is empty"
        assert not app.exception, label
        assert address or not app.error, said(app.error)
        texts += page_texts(app)
        with speaking("ja"):
            texts += check_figures(charts)
    assert english_in(texts) == []
    assert all(len(set(box.options)) == len(box.options) for box in [*app.selectbox, *app.button_group])
    for file, make in {} if address else downloads.items():
        check_download(file, make())
