"""The hazard of a generated model of 150,000 ruptures: against OpenQuake's hazardlib, and over many sites.

OPENQUAKE_PYTHON names a Python that has hazardlib. Without it, the peer is one `predict` for each earthquake.
"""

import json
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from scipy.special import ndtr

import gmcore as gm
from benchmarks._tools import Result, process, ratio, seconds

SITE, VS30, LEVELS = gm.Point(35.03, 137.04), 400, np.geomspace(20, 1500, 20)
MAGNITUDES = np.arange(50, 76) / 10
SHARES = 10 ** (-0.9 * MAGNITUDES) / (10 ** (-0.9 * MAGNITUDES)).sum()
PEER = """import json, sys, time
import numpy as np
from openquake.hazardlib import geo, mfd, pmf, scalerel, site, source, tom
from openquake.hazardlib.calc.filters import IntegrationDistance, SourceFilter
from openquake.hazardlib.calc.hazard_curve import calc_hazard_curves
from openquake.hazardlib.gsim.zhao_2006 import ZhaoEtAl2006Asc
cells, shares, levels, (lat, lon, vs30) = json.load(sys.stdin)
plane = pmf.PMF([(1, geo.NodalPlane(0, 90, 0))])
def sources():
    return [
        source.PointSource(
            str(k), "", "crust", mfd.EvenlyDiscretizedMFD(5.0, 0.1, [rate * each for each in shares]), 1,
            scalerel.PointMSR(), 1, tom.PoissonTOM(30), 0, 60, geo.Point(x, y), plane, pmf.PMF([(1, depth)]))
        for k, (y, x, depth, rate) in enumerate(cells)]
sites = SourceFilter(site.SiteCollection([site.Site(geo.Point(lon, lat), vs30)]), IntegrationDistance.new("400"))
def curve(given):
    return calc_hazard_curves(given, sites, {"PGA": levels}, {"crust": ZhaoEtAl2006Asc()}, 99)["PGA"][0]
curve(sources()[:5])
given, begin = sources(), time.perf_counter()
found = curve(given)
print(json.dumps([time.perf_counter() - begin, found.tolist()]))"""
PAGE = """import sys, time
import gmcore as gm
from gmcore.plots.hazard import share_map
import scipy.special
sources, site = gm.hazard.read_sources(sys.argv[1]), gm.Point(35.03, 137.04)
begin, hazard = time.perf_counter(), gm.hazard.Hazard(sources, site, 400)
sources.near(site), hazard.probability(5.5), hazard.curve(), hazard.level(0.03, "PGV")
share_map(hazard.disaggregate(hazard.level(0.03))), hazard.target(0.03), hazard.target(0.03, 1)
open(sys.argv[2], "w").write(str(time.perf_counter() - begin))"""


def cells():
    """Rows of latitude, longitude, depth and annual rate, in four layers."""
    lat, lon, depth = np.meshgrid(33.2 + np.arange(38) / 10, 135.2 + np.arange(38) / 10, [5, 10, 15, 20])
    return np.column_stack(
        [lat.ravel(), lon.ravel(), depth.ravel(), np.random.default_rng(0).uniform(1e-5, 3e-4, lat.size)]
    )


def write(folder):
    (folder / "P-Y2099-PRM-ATTENUATION_FORMULA.csv").write_text("LND_CGEN,1,1,1,0\n")
    rows = [
        f"{k},{x},{y},{x},{y},{rate},0.9,5.0,{depth // 5},{depth},0,90\n"
        for k, (y, x, depth, rate) in enumerate(cells())
    ]
    (folder / "P-Y2099-PRM-ACT_LND_CGEN_CRUST_CV_SM.csv").write_text("".join(rows))


def by_openquake(python):
    given = [cells().tolist(), SHARES.tolist(), (LEVELS / 980.665).tolist(), [SITE.lat, SITE.lon, VS30]]
    printed = subprocess.check_output([python, "-c", PEER], input=json.dumps(given), text=True)
    return "OpenQuake", *json.loads(printed.splitlines()[-1])


def by_predict():
    total = np.zeros(LEVELS.size)

    def summed():
        for lat, lon, depth, rate in cells():
            distance = SITE.slant_distance(gm.Point(lat, lon, depth))
            for magnitude, share in zip(MAGNITUDES, SHARES, strict=True):
                law = gm.attenuation.predict(
                    gm.attenuation.Earthquake(magnitude, depth=depth), distance, VS30, "PGA", "zhao"
                )
                total[:] += 30 * rate * share * ndtr(np.log(law.median / LEVELS) / law.sigma)

    return "one predict each", *seconds(summed, repeat=1), -np.expm1(-total)


def run():
    with tempfile.TemporaryDirectory() as name:
        write(folder := Path(name))
        sources = gm.hazard.read_sources(folder)
        _, memory = process("-W", "ignore", "-c", PAGE, folder, folder / "time")
        taken = float((folder / "time").read_text())

    def ours():
        sources._last.clear()
        hazard = gm.hazard.Hazard(sources, SITE, VS30, law="zhao", scatter="total", truncation=np.inf, reach=400)
        return hazard.curve("PGA", LEVELS).probabilities

    def at_sites(count):
        sites = [gm.Point(SITE.lat + k / 1000, SITE.lon) for k in range(count)]
        return lambda: [gm.hazard.Hazard(sources, site, VS30).probability(5.5) for site in sites]

    python = os.environ.get("OPENQUAKE_PYTHON")
    (peer, theirs, curve), (own,) = by_openquake(python) if python else by_predict(), seconds(ours)
    detail = f"{theirs:.3g} s / {1e3 * own:.3g} ms"
    yield Result(
        f"A curve of {len(cells()) * SHARES.size:,} ruptures: {peer} / gmcore", theirs / own, 100, detail=detail
    )
    yield Result("Their largest difference (%)", 100 * np.abs(ours() / curve - 1).max(), at_most=1)
    yield Result("All that the Place page shows, every tab (s)", taken, at_most=1.5)
    yield Result("Its process's peak memory (MB)", memory, at_most=300)
    yield ratio("50 sites / 5 sites", at_sites(50), at_sites(5), 2, at_most=11)
