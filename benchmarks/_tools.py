"""Timing, peak memory, and the printing of a result."""

import os
import subprocess
import sys
import time
from dataclasses import dataclass

import numpy as np

import gmcore as gm


@dataclass
class Result:
    name: str
    value: float
    at_least: float | None = None
    at_most: float | None = None
    detail: str = ""

    def show(self) -> bool:
        met = (self.at_least or -np.inf) <= self.value <= (self.at_most or np.inf)
        target = f"≥ {self.at_least:g}" if self.at_least else f"≤ {self.at_most:g}" if self.at_most else ""
        print(f"{'ok  ' if met else 'MISS'} {self.name:<72} {self.value:8.3g} {target:<8} {self.detail}", flush=True)
        return met


def seconds(*calls, repeat=7):
    """The best time of each call. They take turns, so that a busy moment costs all alike."""
    best = [np.inf] * len(calls)
    for _ in range(repeat):
        for index, call in enumerate(calls):
            begin = time.perf_counter()
            call()
            best[index] = min(best[index], time.perf_counter() - begin)
    return best


def ratio(name, numerator, denominator, repeat=7, **target):
    top, bottom = seconds(numerator, denominator, repeat=repeat)
    return Result(name, top / bottom, detail=f"{1e3 * top:.3g} ms / {1e3 * bottom:.3g} ms", **target)


# A child's peak memory starts from its parent's, so the measured process is started by a small one.
_MEASURE = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def process(*arguments):
    """Seconds and peak resident MB (of its largest process) of Python run with `arguments`."""
    begin = time.perf_counter()
    peak = subprocess.check_output([sys.executable, "-c", _MEASURE, sys.executable, *map(os.fspath, arguments)])
    return time.perf_counter() - begin, int(peak) / (1e6 if sys.platform == "darwin" else 1e3)


def motion(samples, seed=0):
    """An EMP-IB motion that fills `samples` at 100 Hz, with a little white noise as a recorder adds."""
    acc = gm.emp.point_source(*((7.5, 100) if samples < 10_000 else (8.7, 300)), 0.01).simulate(1, seed)[0].acc
    acc = np.pad(acc, (0, samples))[:samples]
    return gm.Record(acc + np.random.default_rng(seed).normal(0, 0.002 * np.abs(acc).max(), samples), 0.01)
