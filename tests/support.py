"""Samples and helpers that several test modules use."""

import html
import io
import os
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from streamlit.testing.v1 import AppTest

import gmcore as gm
from pages.shell.navigation import PAGES

ROOT = Path(__file__).parents[1]
RECORDS = Path(os.environ.get("GMCORE_RECORDS", ROOT.parent / "shared" / "records"))
OBSERVED = RECORDS.parent / "observed"
G = 980.665


def unavailable(reason):
    """Skip, except in CI, where every test must run."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def named(content, name="sample.txt"):
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def knet(counts=(1_000_000, -1_000_000) * 50, duration=1, direction="N-S", code="TST001"):
    header = {
        "Origin Time": "2020/01/01 09:00:00",
        "Lat.": "35.0",
        "Long.": "139.0",
        "Depth. (km)": "10",
        "Mag.": "6.0",
        "Station Code": code,
        "Station Lat.": "35.5",
        "Station Long.": "139.0",
        "Station Height(m)": "12",
        "Record Time": "2020/01/01 09:00:10",
        "Sampling Freq(Hz)": "100Hz",
        "Duration Time(s)": duration,
        "Dir.": direction,
        "Scale Factor": "2000(gal)/8388608",
        "Max. Acc. (gal)": "238.419",
        "Last Correction": "2020/01/01 09:00:10",
        "Memo.": "",
    }
    rows = ["".join(f"{count:8d} " for count in counts[k : k + 8]) for k in range(0, len(counts), 8)]
    return "\n".join([*(f"{key:<18}{value}" for key, value in header.items()), *rows, ""])


def burst(frequency=1.0, duration=20.0, dt=0.01, amplitude=100.0, phase=0.0, **origin):
    """A sine under a Hann envelope."""
    t = np.arange(0, duration, dt)
    envelope = np.sin(np.pi * t / duration) ** 2
    return gm.Record(amplitude * envelope * np.sin(2 * np.pi * frequency * t + phase), dt, **origin)


def noise(size=2000, dt=0.01, seed=0, **origin):
    return gm.Record(np.random.default_rng(seed).normal(0, 50, size), dt, **origin)


def open_page(name, /, **address):
    """A page by its name, with settings in its address, and without a browser."""
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.query_params.update({key: each if isinstance(each, list) else str(each) for key, each in address.items()})
    if name != "Home":
        app.switch_page(PAGES[name].script)
    app.run()
    assert not app.exception
    return app


def upload(app, files, label="Add records"):
    """Drop {name: content} into a page's uploader."""
    box = next(box for box in app.file_uploader if box.label == label)
    files = [(name, data.encode() if isinstance(data, str) else data, "text/plain") for name, data in files.items()]
    box.set_value(files if box.accept_multiple_files else files[0]).run()
    assert not app.exception
    return app


def click(app, label):
    next(button for button in app.button if button.label.startswith(label)).click().run()
    assert not app.exception
    return app


def said(elements):
    """The text of messages, without Markdown's escapes."""
    return " ".join(element.value for element in elements).replace("\\", "").replace("\u2060", "")


def metrics(app):
    """The numbers of a page's headlines, by their labels."""
    cards = re.findall(r"<dt>(.*?)</dt><dd.*?>(.*?)</dd>", "".join(each.proto.body for each in app.get("html")))
    return {html.unescape(label): html.unescape(value) for label, value in cards}


def rest(record, low_cut=0.1):
    """Integrated plainly: the final velocity and displacement over their peaks, and the peak displacement over PGD."""
    velocity = cumulative_trapezoid(record.acc, dx=record.dt, initial=0)
    displacement = cumulative_trapezoid(velocity, dx=record.dt, initial=0)
    ends = [abs(series[-1]) / np.abs(series).max() for series in (velocity, displacement)]
    return *ends, np.abs(displacement).max() / gm.signal.measures(record, low_cut).pgd


def is_at_rest(record, low_cut=0.1):
    velocity, displacement, swing = rest(record, low_cut)
    return velocity <= 0.01 and displacement <= 0.02 and swing <= 2


def state_of(app):
    """What the visitor has given."""
    return app.session_state["_visit"].study


def refused(app):
    """A page's errors, other than a verdict on its answer."""
    return said(error for error in app.error if not error.value.startswith("Not valid"))


def cards_html(app):
    return "".join(each.proto.body for each in app.get("html") if each.proto.body.startswith("<dl"))


def open_tab(app, key, label):
    app.session_state[key] = label
    return app.run()


def edit(app, edits):
    """Change the page's first editable table, as Streamlit's editor reports it."""
    visit = app.session_state["_visit"]
    key, state = next((key, each) for key, each in visit.browser.editors.items() if each.key in app.session_state)
    visit.study.tables[key] = state.made.edited(edits(state.made.current))
    return app.run()


def type_into(app, column, cells):
    """Type {row: value} into the column of that table whose header begins so."""

    def edits(table):
        header = next(name for name in table if name.startswith(column))
        return {"edited_rows": {row: {header: value} for row, value in cells.items()}}

    return edit(app, edits)


def codes(cautions):
    """What kinds of caution there are, however they are worded."""
    return {caution.code for caution in cautions}
