"""Time and memory at ten times the usual size. A job that is linear in its size needs ten times as much."""

import math
import tracemalloc
from dataclasses import replace
from functools import partial

import numpy as np

import gmcore as gm
from benchmarks._tools import Result, motion, ratio
from gmcore.examples.faults import CASES
from gmcore.examples.maps import CASES as MAPS
from gmcore.site import SAND, Layer, Linear, Profile, outcrop, propagate, within

RECORD = motion(12_000)


def longer(times, seed=0):
    """Strong shaking throughout, so that no part of the record can be passed over."""
    return gm.Record(np.tile(motion(12_000, seed).acc[:3000], 4 * times), 0.01)


def soil(record, count):
    layers = [Layer(40 / count, vs, 1.8, SAND) for vs in np.linspace(150, 400, count)]
    return partial(propagate, record, Profile([*layers, Layer(math.inf, 700, 2.1, Linear(0.02))]), outcrop(), within(0))


def fault(times):
    case = next(iter(CASES.values()))
    faults = [replace(case.faults[0], cells=(8 * times, 6))]
    return lambda: gm.emp.finite_fault(faults, case.moment, case.site).simulate()


def zoning(times):
    case = MAPS["kyoto"]
    return partial(gm.attenuation.Zoning(case.sources, borings=case.borings).map, case.region, round(200 * times**0.5))


def stations(times):
    three = [replace(motion(12_000, k), component=name) for k, name in enumerate(("NS", "EW", "UD"))]
    records = [replace(record, station=gm.Station(f"S{k}")) for k in range(20 * times) for record in three]
    return lambda: [gm.signal.jma_intensity(each) for each in gm.triaxial(records)]


JOBS = {
    "Response spectrum, samples": lambda n: partial(
        gm.signal.response_spectrum, longer(n), np.geomspace(0.02, 10, 100)
    ),
    "Measures, samples": lambda n: partial(gm.signal.measures, longer(n)),
    "Evolutionary spectrum, samples": lambda n: partial(gm.signal.evolutionary_spectrum, longer(n)),
    "Moving axes, samples": lambda n: partial(gm.axes.moving_axes, gm.Triaxial(*(longer(n, k) for k in range(3))), 5),
    "Soil, samples": lambda n: soil(longer(n), 20),
    "Soil, layers": lambda n: soil(RECORD, 20 * n),
    "EMP-IIB, cells of the fault": fault,
    "Map, cells": zoning,
    "Intensity, stations": stations,
}


def peak_megabytes(job):
    tracemalloc.start()
    job()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def run():
    for name, make in JOBS.items():
        large, usual = make(10), make(1)
        # FFTs grow as n·log n, and a large job no longer fits in the processor's cache.
        yield ratio(f"{name} × 10: time", large, usual, 5, at_most=20)
        more, less = peak_megabytes(large), peak_megabytes(usual)
        yield Result(f"{name} × 10: memory", more / less, at_most=11, detail=f"{more:.3g} MB / {less:.3g} MB")
