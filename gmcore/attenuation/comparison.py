"""The papers' laws and today's for one earthquake, on one scale of distance, so that they can stand side by side."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.distances import assumed_rupture_note, own_distance, to_assumed_rupture
from gmcore.attenuation.earthquake import Earthquake, jma_equivalent
from gmcore.attenuation.laws.goto import goto_cautions
from gmcore.attenuation.laws.law import Law, log_sigma
from gmcore.attenuation.laws.lists import LAWS, MODELS
from gmcore.attenuation.prediction import Prediction, as_measure, has, predict
from gmcore.attenuation.spectrum import period_cautions, psa
from gmcore.cautions import quietly, ranked
from gmcore.errors import Array
from gmcore.language import message


@dataclass(frozen=True, eq=False)
class LawValues:
    """One law's `median` at some distances, its 16 and 84% values if it has a scatter, and what it `takes`."""

    name: str
    takes: str
    median: Array
    band: tuple[Array, Array] | None
    cautions: tuple[str, ...]


def papers_laws(measure: str | float) -> list[Law]:
    """Those of the papers' laws, in JMA magnitude, that give a peak."""
    return [law for law in LAWS.values() if law.quantity == measure and law.magnitude_scale == "JMA"]


def todays_laws(measure: str | float) -> list[str]:
    """The keys of today's laws that give a measure."""
    return [] if measure == "PGD" else [key for key, model in MODELS.items() if has(model, as_measure(measure))]


@dataclass(frozen=True)
class Comparison:
    """A `measure` by the chosen `models` of today's, and by the papers' laws if `with_papers`.

    `magnitude` is the JMA magnitude for the papers' laws, by default that of `quake`. `cov` serves those without one.
    """

    quake: Earthquake
    measure: str | float
    models: tuple[str, ...]
    vs30: float
    scatter: str = "total"
    with_papers: bool = True
    magnitude: float | None = None
    cov: float | None = None
    component: str = "geomean"
    z1400: float | None = None
    z1000: float | None = None
    front: float | None = None

    @property
    def jma_magnitude(self) -> float:
        return jma_equivalent(self.quake) if self.magnitude is None else self.magnitude

    def at(self, epicentral: ArrayLike) -> list[LawValues]:
        """Every law at epicentral distances in km. Today's take the distance to a rupture assumed around that."""
        far = np.asarray(epicentral, dtype=float)
        return [*(self._todays(key, far) for key in self.models), *(self._papers(far) if self.with_papers else [])]

    def predicted(self, key: str, epicentral: ArrayLike, measure: str | ArrayLike, damping: float = 0.05) -> Prediction:
        """One of today's laws, for any measure."""
        distance = own_distance(to_assumed_rupture(self.quake, epicentral), MODELS[key])
        given = distance, self.vs30, measure, key, self.component, self.z1400, self.z1000
        return quietly(predict, self.quake, *given, scatter=self.scatter, damping=damping, front=self.front)

    def _todays(self, key: str, far: Array) -> LawValues:
        model, law = MODELS[key], self.predicted(key, far, self.measure)
        distance = own_distance(to_assumed_rupture(self.quake, far), model)
        takes = f"Mw {round(self.quake.magnitude, 2):g}, {distance.flat[0]:.3g} km, Vs30 {self.vs30:g}"
        cautions = ranked(law.cautions, [assumed_rupture_note(self.quake)])
        return LawValues(model.name, takes, law.median, (law.at(-1), law.at(1)), cautions)

    def _papers(self, far: Array) -> list[LawValues]:
        magnitude = self.jma_magnitude
        takes = f"M {round(magnitude, 2):g}, Δ {far.flat[0]:.3g} km"
        if not isinstance(self.measure, str):
            median = quietly(psa, magnitude, far, self.measure)
            cautions = goto_cautions(magnitude, far) + period_cautions(self.measure)
            return [LawValues(message("Bedrock (AMRS-B)"), takes, median, _band(median, self.cov), cautions)]
        found = []
        for law in papers_laws(self.measure):
            median = law.at_site(magnitude, far, self.quake.depth)
            band = _band(median, law.cov or self.cov)
            found.append(
                LawValues(
                    law.name,
                    message("{source}\n{takes}", source=law.source, takes=takes),
                    median,
                    band,
                    law.cautions(magnitude, far),
                )
            )
        return found


def _band(median: Array, cov: float | None) -> tuple[Array, Array] | None:
    if not cov:
        return None
    spread = np.exp(log_sigma(cov))
    return median / spread, median * spread
