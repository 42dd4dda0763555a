"""A scenario's answer beside today's laws, whatever its source."""

from collections.abc import Mapping

import pandas as pd

from gmcore.attenuation.distances import epicentral_distance
from gmcore.attenuation.earthquake import jma_equivalent
from gmcore.attenuation.laws.goto import goto_law
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.prediction import Prediction, as_measure, has, measure_title, predict
from gmcore.cautions import NO_OBJECTION, in_doubt, note, quietly, verdict
from gmcore.language import message, term
from gmcore.scenario.quake_at_site import QuakeAtSite
from gmcore.tables import table_of

COMPARED: tuple[str | float, ...] = ("PGA", "PGV", "intensity", 0.2, 1.0, 3.0)
_AGREEMENT = (1 / 1.5, 2.0)  # of the answer over the law. Too low an answer is the unsafe one
Answer = Mapping[str | float, tuple[float, float, float]]  # the median and the 16 and 84% values, by measure


def default_law_cautions(at_site: QuakeAtSite, vs30: float, peaks: Mapping[str, float]) -> list[str]:
    """How the median PGA and PGV on the bedrock, of this Vs30, stand to today's default law."""
    laws = {name: at_site.predicted(vs30, name, DEFAULT) for name in peaks}
    pga, pgv = (peaks[name] / max(float(laws[name].median), 1e-300) for name in ("PGA", "PGV"))
    text = message(
        "On the bedrock, PGA is {pga:.2g} and PGV {pgv:.2g} times the median of today's default law, {name}, for "
        "{at_site_name}.",
        pga=pga,
        pgv=pgv,
        name=MODELS[DEFAULT].name,
        at_site_name=at_site.name,
    )
    if verdict(laws["PGA"].cautions).level != NO_OBJECTION:
        return [note("default-law", "{text} That law is itself in doubt here.", text=text)]
    if min(pga, pgv) < _AGREEMENT[0]:
        return [in_doubt("default-law", "{text} Real shaking is likely to be stronger than this answer.", text=text)]
    if max(pga, pgv) > _AGREEMENT[1]:
        return [in_doubt("default-law", "{text} Real shaking is likely to be weaker than this answer.", text=text)]
    return [note("default-law", text)]


def laws_table(
    at_site: QuakeAtSite, vs30: float, ground: str, damping: float, answer: Answer, level: str
) -> pd.DataFrame:
    """The answer, whose verdict has that `level`, beside every law at the site's Vs30, and the 1984 law."""
    quake = at_site.quake
    rows: list[tuple[object, ...]] = []
    epicentral = epicentral_distance(quake, float(at_site.distances.rupture))
    for measure in COMPARED:
        title = measure_title(measure)
        if measure in answer:
            rows.append((title, message("This answer"), *answer[measure], level))
        for key, model in MODELS.items():
            if has(model, as_measure(measure)) and quake.kind in model.kinds:
                rows.append(_row(title, model.name, at_site.predicted(vs30, measure, key, damping)))
        if measure in ("PGA", "PGV"):
            paper = goto_law(str(measure), ground)
            name = message(
                "Goto et al. (1984), {ground}: M {jma_equivalent:.1f}, Δ {epicentral:.0f} km",
                ground=term(paper.ground),
                jma_equivalent=jma_equivalent(quake),
                epicentral=epicentral,
            )
            rows.append(_row(title, name, quietly(predict, quake, epicentral, vs30, measure, paper)))
    return table_of(
        rows, columns=[message("Measure"), message("By"), message("Median"), "16%", "84%", message("Verdict")]
    )


def _row(title: str, name: str, law: Prediction) -> tuple[object, ...]:
    return title, name, float(law.median), float(law.at(-1)), float(law.at(1)), verdict(law.cautions).level
