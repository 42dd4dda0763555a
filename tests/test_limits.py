"""Every limit in docs/formats.md is refused by name, before the memory is spent. Archives are in tests/io."""

import math
import tracemalloc

import numpy as np
import pytest

import gmcore as gm
from gmcore.examples.faults import CASES
from gmcore.examples.maps import CASES as MAPS
from gmcore.site import CLAY, Layer, Linear, Profile, calibrate, outcrop, propagate
from tests.support import named, noise

ROCK = Layer(math.inf, 700, 2.1, Linear(0.02))
CASE, KYOTO = next(iter(CASES.values())), gm.attenuation.Zoning(MAPS["kyoto"].sources, epicentres=1000)
QUAKE = gm.attenuation.Earthquake(8)
LONG, LAYERS = noise(300_000), Profile([*(Layer(0.1, 200 + k, 1.8, CLAY) for k in range(900)), ROCK])


@pytest.mark.parametrize(
    ("limit", "make"),
    [
        ("5,000,000", lambda: gm.signal.resample(noise(), 1e-6)),
        ("5,000,000", lambda: gm.signal.delay(noise(), 1e9)),
        ("5,000,000", lambda: gm.read(named("1\n" * 5_100_000), unit="g", dt=0.01)),
        ("2,000 columns", lambda: gm.read(named(("1," * 3000 + "1\n") * 3))),
        ("10,000 periods", lambda: gm.signal.response_spectrum(noise(), np.ones(10_001))),
        ("10,000", lambda: gm.emp.point_source(7, 50).simulate(10_001)),
        ("100,000,000", lambda: gm.emp.point_source(8, 300).simulate(10_000)),
        ("500", lambda: gm.scenario.run(gm.scenario.Scenario(gm.scenario.PointEarthquake(7, 50, count=501)))),
        ("2,500", lambda: gm.Fault(gm.Point(0, 0), 0, 45, 10, 10, (1, 1), (100, 100))),
        ("20,000,000", lambda: gm.emp.peak_map(gm.emp.Rupture(CASE.faults, CASE.moment), cells=1000)),
        ("4,000,000 cells", lambda: KYOTO.map(cells=2001)),
        ("2,000,000,000", lambda: KYOTO.map(cells=1000)),
        (
            "1,000 layers",
            lambda: propagate(noise(), Profile([Layer(9000, 50, 1.8, CLAY), ROCK]), outcrop(), outcrop(0)),
        ),
        ("200,000,000", lambda: propagate(LONG, LAYERS, outcrop(), outcrop(0))),
        ("10,000,000 sites", lambda: gm.attenuation.predict(QUAKE, np.ones(200_000), 400, np.geomspace(0.1, 5, 100))),
        ("10,000 rows", lambda: gm.ground.Boring(tuple(range(1, 20_000)), (5,) * 19_999)),
        (
            "10,000 rows",
            lambda: gm.ground.read_borings(named("Depth,N\n" + "".join(f"{k / 10},5\n" for k in range(1, 12_000)))),
        ),
        ("1,000 segments", lambda: gm.attenuation.Shaking(QUAKE, CASE.faults * 1001)),
        ("50,000,000 segments", lambda: gm.attenuation.Shaking(QUAKE, CASE.faults * 100).map(cells=1000)),
        ("250,000 for a component", lambda: gm.design.motions([0.1, 1], [800, 500], duration=1000, dt=0.001)),
        ("10,000,000 for a set", lambda: gm.design.motions([0.1, 1], [800, 500], 100, 3, duration=1000)),
        ("400 pairs", lambda: calibrate(LAYERS, [(LONG, LONG)] * 401, 5)),
        ("60 layers", lambda: calibrate(LAYERS, [(LONG, LONG)], 50)),
    ],
)
def test_a_job_past_a_limit_is_refused_before_it_takes_memory(limit, make):
    tracemalloc.start()
    try:
        with pytest.raises(gm.InputError, match=limit):
            make()
        assert tracemalloc.get_traced_memory()[1] < 300e6
    finally:
        tracemalloc.stop()
