"""A map of 250,000 standard cells whose Vs30 is corrected by 2,000 borings."""

from benchmarks._tools import Result, process, ratio

TOWN = """import numpy as np
import gmcore as gm
field = gm.attenuation
def town(side, count):
    region = gm.Region(35, 35 + side / 480, 139, 139 + side / 320)
    rng, (lats, lons) = np.random.default_rng(0), np.meshgrid(*region.cells(side, side))
    places = rng.uniform((35, 139), (35.25, 139.3), (count, 2))
    borings = [gm.ground.Boring((10, 30), (int(rng.integers(2, 30)), 60), position=gm.Point(*each)) for each in places]
    def make():
        vs30 = field.Vs30Map.of_borings(borings, over=field.Vs30Map(lats, lons, rng.uniform(150, 600, lats.shape)))
        shaking = field.Shaking(field.Earthquake(7), gm.Point(35.2, 139.2), "intensity", vs30=vs30)
        return field.mesh_geojson(shaking.map(*field.standard_mesh(region, "250m"))), field.at_borings(shaking, borings)
    return make
"""


def run():
    exec(TOWN, names := {})
    town = names["town"]
    taken, memory = process("-W", "ignore", "-c", TOWN + "town(500, 2000)()")
    yield Result(
        "250,000 cells and 2,000 borings, with GeoJSON and PL (MB)", memory, at_most=1000, detail=f"{taken:.3g} s"
    )
    yield ratio("250,000 cells / 25,000", town(500, 200), town(158, 200), 1, at_most=12)
    yield ratio("2,000 borings / 200", town(158, 2000), town(158, 200), 1, at_most=12)
