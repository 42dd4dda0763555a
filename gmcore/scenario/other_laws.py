"""A scenario's answer beside today's laws, whatever its source."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from gmcore.attenuation.distances import epicentral_distance
from gmcore.attenuation.earthquake import jma_equivalent
from gmcore.attenuation.laws.goto import goto_law
from gmcore.attenuation.laws.law import log_sigma
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.prediction import as_measure, has, measure_name, unit_of
from gmcore.cautions import NO_OBJECTION, in_doubt, note, verdict
from gmcore.scenario.quake_at_site import QuakeAtSite

COMPARED: tuple[str | float, ...] = ("PGA", "PGV", "intensity", 0.2, 1.0, 3.0)
_AGREEMENT = (1 / 1.5, 2.0)  # of the answer over the law. Too low an answer is the unsafe one
Answer = Mapping[str | float, tuple[float, float, float]]  # the median and the 16 and 84% values, by measure


def default_law_cautions(at_site: QuakeAtSite, vs30: float, peaks: Mapping[str, float]) -> list[str]:
    """How the median PGA and PGV on the bedrock, of this Vs30, stand to today's default law."""
    laws = {name: at_site.predicted(vs30, name, DEFAULT) for name in peaks}
    pga, pgv = (peaks[name] / max(float(laws[name].median), 1e-300) for name in ("PGA", "PGV"))
    text = (
        f"On the bedrock, PGA is {pga:.2g} and PGV {pgv:.2g} times the median of today's default law, "
        f"{MODELS[DEFAULT].name}, for {at_site.name}."
    )
    if verdict(laws["PGA"].cautions).level != NO_OBJECTION:
        return [note(f"{text} That law is itself in doubt here.")]
    if min(pga, pgv) < _AGREEMENT[0]:
        return [in_doubt(f"{text} Real shaking is likely to be stronger than this answer.")]
    if max(pga, pgv) > _AGREEMENT[1]:
        return [in_doubt(f"{text} Real shaking is likely to be weaker than this answer.")]
    return [note(text)]


def laws_table(
    at_site: QuakeAtSite, vs30: float, ground: str, damping: float, answer: Answer, level: str
) -> pd.DataFrame:
    """The answer, whose verdict has that `level`, beside every law at the site's Vs30, and the 1984 law."""
    quake = at_site.quake
    rows: list[tuple[object, ...]] = []
    old = jma_equivalent(quake), epicentral_distance(quake, float(at_site.distances.rupture))
    for measure in COMPARED:
        title = measure_name(measure) + ("" if measure == "intensity" else f" ({unit_of(measure)})")
        if measure in answer:
            rows.append((title, "This answer", *answer[measure], level))
        for key, model in MODELS.items():
            if has(model, as_measure(measure)) and quake.kind in model.kinds:
                law = at_site.predicted(vs30, measure, key, damping)
                rows.append((title, model.name, *(float(law.at(k)) for k in (0, -1, 1)), verdict(law.cautions).level))
        if measure in ("PGA", "PGV"):
            paper = goto_law(str(measure), ground)
            median, spread = float(paper.median(*old)), np.exp(log_sigma(paper.cov)) if paper.cov else np.nan
            name = f"Goto et al. (1984), {paper.ground}: M {old[0]:.1f}, Δ {old[1]:.0f} km"
            rows.append((title, name, median, median / spread, median * spread, verdict(paper.cautions(*old)).level))
    return pd.DataFrame(rows, columns=["Measure", "By", "Median", "16%", "84%", "Verdict"])
