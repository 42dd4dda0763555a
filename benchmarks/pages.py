"""From a changed input to the redrawn figure, in a browser, against a Streamlit page with nothing to draw."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks._tools import Result
from tests.browser.driver import Visitor, chromium, serving

FLOOR = """import streamlit as st
value = st.sidebar.number_input("Number", value=1.0)
st.write("It is", value)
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
WATCH = """() => { window.redrawn = new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error('nothing was redrawn')), 15000);
    const figure = document.querySelector('.js-plotly-plot');
    document.addEventListener('keydown', () => {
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
    taken = visitor.page.evaluate("window.redrawn") / 1000
    visitor.settle()
    visitor.page.wait_for_timeout(400)
    return taken


def run(pages=CHANGES):
    with TemporaryDirectory() as folder:
        Path(folder, "floor.py").write_text(FLOOR)
        flags = "--server.address", "127.0.0.1", "--browser.gatherUsageStats", "false"
        empty = serving(sys.executable, "-m", "streamlit", "run", "floor.py", *flags, cwd=folder)
        with empty as (_, floor_address), serving() as (_, address), chromium() as browser:
            floor = Visitor(browser, floor_address, 1366, 768)
            floor.sees("It is 1")
            taken = {}
            for count, name in enumerate(pages):
                label, first, step = CHANGES[name]
                link = f"{floor_address}?figure=1" if label == "Number" else f"{address}/{ADDRESSES.get(name, name)}"
                visitor = Visitor(browser, link, 1366, 768)
                visitor.page.wait_for_selector(".js-plotly-plot .main-svg")
                if name == "ratios":
                    visitor.page.get_by_text("Rules and path").click()
                visitor.page.wait_for_timeout(2000)
                times = [
                    (change(visitor, label, first + k * step), change(floor, "Number", 100 * count + k + 1))
                    for k in range(1, REPEATS + 2)
                ]
                ours, least = np.median(times[1:], axis=0)
                detail = f"{1e3 * ours:.0f} ms / {1e3 * least:.0f} ms"
                yield Result(
                    f"Page {name}, {label}: redraw / empty page",
                    ours / least,
                    at_most=None if label == "Number" else 2.5,
                    detail=detail,
                )
                visitor.page.context.close()
                taken[name] = ours
                if name == "scenario" and "scenario by EMP-IB" in taken:
                    yield Result(
                        "Scenario's redraw: today's law / EMP-IB", ours / taken["scenario by EMP-IB"], at_most=2
                    )
