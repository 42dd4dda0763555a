"""The server's memory while ten visitors keep changing an input, and after others have left.

It is read from /proc, so this needs Linux.
"""

import re
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

import gmcore as gm
from benchmarks._tools import Result, motion
from tests.browser.driver import Visitor, chromium, serving

ROUNDS = 20  # enough to fill what a visit remembers


def megabytes(process):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1e3


def leaving():
    """Five visitors open a project of ten million samples, look at it and leave. The server forgets them in 2 s."""
    wave = np.resize(motion(5000).acc.round(2), 50_000)
    records = [gm.Record(np.roll(wave, k), 0.01, name=f"Record {k}") for k in range(200)]
    command = sys.executable, "-m", "gmcore", "app", "--server.disconnectedSessionTTL", "2"
    with TemporaryDirectory() as folder, serving(*command) as (process, address), chromium() as browser:
        gm.project.write(gm.project.Project(records), Path(folder, "large.gmcore"))

        def visited(count):
            visitors = [Visitor(browser, f"{address}/project") for _ in range(count)]
            for visitor in visitors:
                visitor.upload(Path(folder, "large.gmcore"), "Open a project")
                visitor.sees("Opened large.gmcore")
                visitor.go_to("Site")
                visitor.go_to("Project")
            busy = megabytes(process)
            for visitor in visitors:
                visitor.page.context.close()
            time.sleep(8)
            return busy, megabytes(process)

        (_, before), (busy, after) = visited(1), visited(5)
    detail = f"{after:.0f} MB / {before:.0f} MB; {busy:.0f} MB while they were there"
    return Result(
        "Idle memory: after five more visitors have left / before", after / before, at_most=1.1, detail=detail
    )


def run():
    yield leaving()
    with serving() as (process, address), chromium() as browser:
        visitors, sizes = [], []
        for _ in range(10):
            visitors.append(Visitor(browser, f"{address}/emp_ib?ib_view=Download", 900, 600))
            visitors[-1].sees("Median PGA")
        for change in range(1, 2 * ROUNDS + 1):
            for visitor in visitors:
                visitor.value("Seed").fill(str(change))
                visitor.value("Seed").press("Enter")
                visitor.page.wait_for_url(f"**/emp_ib?*seed={change}*")
                visitor.settle()
            sizes.append(megabytes(process))
    detail = f"{sizes[-1]:.0f} MB / {sizes[ROUNDS - 1]:.0f} MB; {sizes[0]:.0f} MB after the first"
    name = f"Ten visitors, memory: after {2 * ROUNDS} changes each / after {ROUNDS}"
    yield Result(name, sizes[-1] / sizes[ROUNDS - 1], at_most=1.1, detail=detail)
