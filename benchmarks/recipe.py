"""The recipe against a plain sum of one delayed element wave for each cell, and as its cells grow."""

import numpy as np

import gmcore as gm
from benchmarks._tools import Result, process, ratio
from benchmarks.pages import WATCH, finished, floor_and_opener, over_the_floor
from benchmarks.sliders import slide
from gmcore.recipe.cells import cut
from gmcore.recipe.radiation import Rays

SOURCE = gm.recipe.cases(gm.recipe.characterize(gm.Fault(gm.Point(35, 135, 2), 0, 90, 53, 16, (0, 0)), rake=0))[0]
SITE = gm.Point(35.2, 135.1)
GREAT = """import gmcore as gm
source = gm.recipe.characterize(gm.Fault(gm.Point(36, 143, 10), 200, 15, 560, 180, (280, 90)), "interface", rake=90)
gm.recipe.simulate(source, gm.Point(35, 140))"""


def plain_sum(size):
    """For each of ten pairs and each cell: shaped noise, with the cell's spectrum and delay, added in frequency."""
    rng, times, lines = np.random.default_rng(0), 0.01 * np.arange(size), np.fft.rfftfreq(size, 0.01)
    totals = np.zeros((10, 2, lines.size), complex)
    for cells in cut(SOURCE, None):
        rays = Rays(cells, 0, SITE)
        for k, (share, arrival, decay) in enumerate(zip(cells.shares, rays.arrivals, rays._decay, strict=True)):
            envelope = np.minimum(times, 1) ** 2 * 10 ** (-np.maximum(times - 2.5, 0) / decay)
            spectrum = share * cells.spectrum(lines) * rays._spreading(lines, slice(k, k + 1))[0]
            totals += (
                np.fft.rfft(rng.standard_normal((10, 2, size)) * envelope)
                * spectrum
                * np.exp(-2j * np.pi * lines * arrival)
            )
    return np.fft.irfft(totals)


def afresh(cell=None):
    cut.cache_clear()
    return gm.recipe.simulate(SOURCE, SITE, cell=cell)


def click():
    """From a click on the map until the figure is redrawn, against a page with nothing to draw."""
    with floor_and_opener() as (floor, opened):
        visitor, times = opened("recipe"), []
        for k in range(8):
            visitor.page.evaluate(WATCH, "pointerup")
            visitor.click_figure("Waves_from_the_fault", 0.3 + 0.05 * k, 0.3)
            times.append((finished(visitor), slide(floor)))
        return over_the_floor("The Recipe page's click", times, at_most=4)


def run():
    size = afresh().pairs[0].ns.acc.size
    yield ratio("Ten pairs for Mw 7: a plain sum / gmcore", lambda: plain_sum(size), afresh, 3, at_least=20)
    yield Result("Ten pairs for Mw 9: peak memory (MB)", process("-W", "ignore", "-c", GREAT)[1], at_most=300)
    yield ratio("Some 9,000 cells / 900", lambda: afresh(0.31), lambda: afresh(1.0), 3, at_most=11)
    yield click()
