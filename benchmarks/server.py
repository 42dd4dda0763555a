"""The server's memory while ten visitors keep changing an input. It is read from /proc, so this needs Linux."""

import re
from pathlib import Path

from benchmarks._tools import Result
from tests.browser.driver import Visitor, chromium, serving

ROUNDS = 20  # enough to fill what a visit remembers


def run():
    with serving() as (process, address), chromium() as browser:

        def megabytes():
            return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{process.pid}/status").read_text())[1]) / 1e3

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
            sizes.append(megabytes())
    detail = f"{sizes[-1]:.0f} MB / {sizes[ROUNDS - 1]:.0f} MB; {sizes[0]:.0f} MB after the first"
    name = f"Ten visitors, memory: after {2 * ROUNDS} changes each / after {ROUNDS}"
    yield Result(name, sizes[-1] / sizes[ROUNDS - 1], at_most=1.1, detail=detail)
