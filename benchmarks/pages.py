"""From a changed input to the redrawn figure, in a browser, against a Streamlit page with nothing to draw."""

import sys
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks._tools import Result
from tests.browser.driver import Visitor, chromium, serving

FLOOR = """import streamlit as st
value = st.sidebar.number_input("Number", value=1.0)
st.write("It is", value, st.sidebar.slider("Slider", 0, 1000))
if "figure" in st.query_params:
    st.plotly_chart({"data": [{"y": [0, value]}]})
"""
# Each page's opening case: an input that its main result depends on, its first value, and a step.
CHANGES = {
    "two points": ("Number", 1.0, 1.0),  # the empty page with the least figure: what any page must spend
    "scenario by EMP-IB": ("Magnitude M", 7.0, 0.01),
    "scenario": ("Mw", 7.0, 0.01),
    "records": ("Low cut (Hz)", 0.2, 0.01),
    "attenuation": ("Magnitude M", 7.0, 0.01),
    "maps": ("Site (°N)", 35.1, 0.01),
    "emp_ib": ("Magnitude M", 7.0, 0.01),
    "emp_iib": ("Start along (km)", 40, 1),
    "emp_fit": ("Cut time tc (s)", 3.0, 0.1),
    "site": ("Its depth (m)", 5.0, 0.5),
    "egf": ("τ (s)", 2.0, 0.02),
    "ratios": ("Q at 1 Hz", 114, 2),
    "axes": ("From (s)", 5.0, 0.5),
}
ADDRESSES = {"scenario by EMP-IB": "scenario?M=7", "site": "site?to=A+depth,+within"}
REPEATS = 15

# The clock starts with the Enter key. It stops at the first frame painted after the first figure was redrawn or,
# where there is no figure, after the text changed.
WATCH = """given => { window.redrawn = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('nothing was redrawn')), 15000);
    const figure = document.querySelector('.js-plotly-plot');
    document.addEventListener(given || 'keydown', () => {
        const begin = performance.now();
        const done = () => scheduler.postTask(() => resolve(performance.now() - begin), {priority: 'user-blocking'});
        const main = document.querySelector('[data-testid=stMain]');
        const state = () => figure ? document.querySelector('.js-plotly-plot')?._fullData : main.innerText;
        const before = state();
        const poll = () => state() && state() !== before ? done() : requestAnimationFrame(poll);
        requestAnimationFrame(poll);
    }, {once: true, capture: true});
})}"""


def change(visitor, label, value):
    """The seconds that one change takes."""
    box = visitor.value(label)
    box.fill(f"{value:g}")
    visitor.page.wait_for_timeout(150)
    visitor.page.evaluate(WATCH)
    box.press("Enter")
    return finished(visitor)


def finished(visitor):
    taken = visitor.page.evaluate("window.redrawn") / 1000
    visitor.settle()
    visitor.page.wait_for_timeout(400)
    return taken


@contextmanager
def floor_and_opener():
    """A visitor of the empty page, and a function that opens a page by its name."""
    with TemporaryDirectory() as folder:
        Path(folder, "floor.py").write_text(FLOOR)
        flags = "--server.address", "127.0.0.1", "--browser.gatherUsageStats", "false"
        empty = serving(sys.executable, "-m", "streamlit", "run", "floor.py", *flags, cwd=folder)
        with empty as (_, floor_address), serving() as (_, address), chromium() as browser:
            floor = Visitor(browser, floor_address, 1366, 768)
            floor.sees("It is 1")

            def opened(name):
                link = f"{floor_address}?figure=1" if name == "two points" else f"{address}/{ADDRESSES.get(name, name)}"
                visitor = Visitor(browser, link, 1366, 768)
                visitor.page.wait_for_selector(".js-plotly-plot .main-svg")
                visitor.page.wait_for_timeout(2000)
                return visitor

            yield floor, opened


def over_the_floor(name, times, **target):
    ours, least = np.median(times[1:], axis=0)
    return Result(
        f"{name}: redraw / empty page", ours / least, detail=f"{1e3 * ours:.0f} ms / {1e3 * least:.0f} ms", **target
    )


def run():
    ratios = {}
    with floor_and_opener() as (floor, opened):
        for count, (name, (label, first, step)) in enumerate(CHANGES.items()):
            visitor = opened(name)
            if name == "ratios":
                visitor.page.get_by_text("Rules and path").click()
            times = [
                (change(visitor, label, first + k * step), change(floor, "Number", 100 * count + k + 1))
                for k in range(1, REPEATS + 2)
            ]
            visitor.page.context.close()
            ratios[name] = over_the_floor(f"Page {name}, {label}", times)
            yield ratios[name]
    by_law, by_the_paper = ratios["scenario"].value, ratios["scenario by EMP-IB"].value
    yield Result("Scenario's redraw: today's law / EMP-IB", by_law / by_the_paper, at_most=2)
