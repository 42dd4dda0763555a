"""The inputs of the EGF paper's experiment, and the synthesis that a scenario takes from the EGF page."""

from dataclasses import astuple
from functools import lru_cache

from gmcore.cautions import quietly
from gmcore.egf import Fit, Source, fit
from gmcore.egf.fitting import BOUNDS, LABELS
from gmcore.examples import egf as example
from gmcore.language import message
from gmcore.project.inputs import Choice, Number
from gmcore.project.settings import Reader
from gmcore.scenario import GreenEarthquake

WAYS = {
    message("Widening band"): "staged",
    message("Damped"): "damped",
    message("Gauss-Newton, the paper's"): "gauss-newton",
}
_HELP = {
    "rise_time": message("The rise time."),
    "kappa": message("The filter's level at high frequencies."),
    "vs": message("Of shear waves."),
    "vr": message("Of the rupture."),
}


def start_inputs(prefix: str, usual: Source) -> list[Number[float]]:
    """Those of a source's four values, in their order."""
    pairs = zip(LABELS, astuple(usual), strict=True)
    return [Number(LABELS[name], f"{prefix}_{name}", value, *BOUNDS[name], 0.1, _HELP[name]) for name, value in pairs]


WAY = Choice(message("Way to fit"), "way", WAYS)
NOISE = Number(message("Noise (% of the rms)"), "noise", 0.0, 0.0, 200.0, 5.0)
START = start_inputs("start", example.START)


@lru_cache(8)
def experiment(start: Source, noise: float, method: str) -> Fit:
    """The fit to the synthetic observation, with `noise` times its rms added."""
    return quietly(fit, example.setup(), [example.observed(noise)], start, method=method)


def synthesis(read: Reader) -> GreenEarthquake:
    """That of the user's records, or else the experiment's."""
    if own := read.own("synthesis", read.study.synthesis):
        return own
    return GreenEarthquake.of(
        example.setup(), experiment(Source(*map(read, START)), read(NOISE) / 100, WAYS[read(WAY)])
    )
