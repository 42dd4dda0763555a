"""The inputs of the EGF paper's experiment, and the synthesis that a scenario takes from the EGF page."""

from dataclasses import astuple, dataclass, replace
from functools import lru_cache

from gmcore.cautions import quietly
from gmcore.egf import Fit, Setup, Source, fit
from gmcore.egf.fitting import BOUNDS, LABELS
from gmcore.examples import egf as example
from gmcore.language import message
from gmcore.project.inputs import Choice, Number, Slide
from gmcore.project.settings import Reader
from gmcore.record import Record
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
_SLIDES = (Slide(0.2, 4, 0.1), Slide(0.2, 8, 0.1), Slide(2.5, 5, 0.1), Slide(1.5, 4.5, 0.1))
PAPERS, FAILING, OWN = (
    message("The paper's experiment"),
    message("Where the paper's way fails"),
    message("Your records"),
)


def source_inputs(prefix: str, usual: Source) -> list[Number[float]]:
    """Those of a source's four values, in their order."""
    return [
        Number(LABELS[name], f"{prefix}_{name}", value, *BOUNDS[name], 0.1, _HELP[name], slide)
        for name, value, slide in zip(LABELS, astuple(usual), _SLIDES, strict=True)
    ]


CASE = Choice(message("Case"), "egf_case", [PAPERS, FAILING, OWN])
WAY = Choice(message("Way to fit"), "way", WAYS)
NOISE = Number(message("Noise (% of the rms)"), "noise", 0.0, 0.0, 200.0, 5.0)
START = source_inputs("start", example.START)
TRUTH = [
    replace(entry, label=message("True {label}", label=entry.label), slide=None)
    for entry in source_inputs("true", example.TRUTH)
]


@dataclass(frozen=True)
class Experiment:
    """A synthetic observation, with `noise` times its rms added."""

    is_large: bool
    truth: Source
    noise: float

    @classmethod
    def of(cls, read: Reader) -> "Experiment":
        return cls(read(CASE) == FAILING, Source(*map(read, TRUTH)), read(NOISE) / 100)

    @property
    def setup(self) -> Setup:
        return example.egf_setup(self.is_large)

    def observed(self) -> Record:
        return example.observed(self.setup, self.noise, truth=self.truth)


@lru_cache(8)
def _fitted(experiment: Experiment, start: Source, method: str) -> Fit:
    return quietly(fit, experiment.setup, [experiment.observed()], start, method=method)


def synthesis(read: Reader) -> GreenEarthquake:
    """That of the user's records, or else the experiment's."""
    if own := read.own("synthesis", read.study.synthesis):
        return own
    experiment = Experiment.of(read)
    return GreenEarthquake.of(experiment.setup, _fitted(experiment, Source(*map(read, START)), WAYS[read(WAY)]))
