"""Today's laws over many sites against pygmm, and a map that learns from 1,000 stations."""

import numpy as np
import pygmm

import gmcore as gm
from benchmarks._tools import Result, process, ratio

MAP = """import numpy as np
import gmcore as gm
rng, quake = np.random.default_rng(0), gm.attenuation.Earthquake(7.3)
field = gm.attenuation.Shaking(quake, quake.fault(gm.Point(35, 135), 40), "intensity")
places, values = rng.uniform((34, 134), (36, 136), (1000, 2)), rng.normal(4.5, 0.5, 1000)
def draw():
    return field.given(places, values).map(gm.Region(34, 36, 134, 136), 200).values
draw()"""


def run():
    rng, quake = np.random.default_rng(0), gm.attenuation.Earthquake(7, mechanism="strike-slip")
    distances, speeds = rng.uniform(1, 200, 10_000), rng.uniform(150, 1000, 10_000)
    law = pygmm.BooreStewartSeyhanAtkinson2014

    def theirs():
        facts = {"mag": 7, "mechanism": "SS", "region": "japan"}
        return [law(pygmm.Scenario(dist_jb=x, v_s30=v, **facts)).pga for x, v in zip(distances, speeds, strict=True)]

    def ours():
        return gm.attenuation.predict(quake, distances, speeds, "PGA", "boore", "native").median

    def spectra():
        periods = law.PERIODS[law.INDICES_PSA]
        return gm.attenuation.predict(quake, distances, speeds, periods, "boore", "native").median

    np.testing.assert_allclose(ours(), 980.665 * np.array(theirs()), rtol=1e-3)
    yield ratio("Boore's PGA at 10,000 sites: pygmm / gmcore", theirs, ours, 2, at_least=100)
    yield ratio("The same with its 105 periods, which pygmm always computes", theirs, spectra, 2)

    names, values = {}, rng.uniform(-5, 0, 40_000_000)
    exec(MAP, names)
    yield ratio("200 × 200 cells given 1,000 stations: map / np.exp", names["draw"], lambda: np.exp(values), at_most=5)
    yield Result("The same: peak memory in MB", process("-c", MAP)[1], at_most=500)
