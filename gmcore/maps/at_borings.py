"""A map's earthquake at each boring: the law's values, liquefaction under its PGA, and the soil's own response."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from gmcore.attenuation.distances import coordinates
from gmcore.attenuation.laws.lists import DEFAULT, MODELS
from gmcore.attenuation.prediction import Prediction
from gmcore.cautions import IN_DOUBT, NOT_VALID, NOTE, in_doubt, joined, level_of, not_valid, quietly, ranked, verdict
from gmcore.errors import InputError
from gmcore.geo import Point
from gmcore.ground import Boring, Liquefaction
from gmcore.ground.liquefaction.in_response import under_pga
from gmcore.ground.strata import boring_vs30
from gmcore.language import message, wording
from gmcore.maps.shaking import Shaking
from gmcore.maps.vs30 import positions
from gmcore.progress import Progress, tracked
from gmcore.public import public
from gmcore.scenario import LawEarthquake, Scenario, run
from gmcore.site import profile_from_boring
from gmcore.tables import table_of

_MOTIONS = 4  # through each boring's soil
Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]


def _by_the_law(shaking: Shaking, borings: Sequence[Boring], measure: str) -> Prediction:
    """At each one's own Vs30. Stations would correct only the measure that is mapped, so here they correct none."""
    law = shaking.law if measure in MODELS[shaking.law].peaks else DEFAULT
    speeds = [boring_vs30(boring) for boring in borings]
    return replace(shaking, measure=measure, law=law, _recorded=None)._at(*coordinates(positions(borings)), speeds).law


def liquefying(shaking: Shaking, borings: Sequence[Boring]) -> list[Liquefaction]:
    """Each under the law's median PGA at its own place."""
    peaks = _by_the_law(shaking, borings, "PGA").median.tolist()
    return [under_pga(boring, pga, shaking.quake.magnitude) for boring, pga in zip(borings, peaks, strict=True)]


def _source(shaking: Shaking, site: Point) -> LawEarthquake:
    law = shaking.law if MODELS[shaking.law].periods else DEFAULT
    settings: dict[str, Any] = {"law": law, "scatter": shaking.scatter, "z1400": shaking.z1400, "count": _MOTIONS}
    if shaking.faults:
        return LawEarthquake.at(shaking.quake, shaking.faults, site, **settings)
    return LawEarthquake(shaking.quake, float(shaking._distances(*coordinates(site)).rupture), **settings)


def _through_the_soil(job: tuple[LawEarthquake, Boring]) -> dict[str, object]:
    try:
        answer = quietly(run, Scenario(job[0], quietly(profile_from_boring, job[1])))
        values = [answer.median("Surface", name) for name in ("PGA", "PGV", "intensity")]
    except InputError as error:
        return {message("Soil: verdict"): message("not valid"), message("Soil: cautions"): wording(error)}
    return {
        message("Soil: verdict"): verdict(answer.cautions).level,
        message("Soil: PGA (gal)"): values[0],
        message("Soil: PGV (cm/s)"): values[1],
        message("Soil: JMA intensity"): values[2],
        message("Soil: PL"): answer.liquefaction and answer.liquefaction.pl,
        message("Soil: cautions"): joined(each for each in answer.cautions if level_of(each) != NOTE),
    }


@public
def at_borings(
    shaking: Shaking,
    borings: Sequence[Boring],
    soil: bool = False,
    progress: Progress | None = None,
    *,
    _map: Mapper = map,
) -> pd.DataFrame:
    """Tabulate a map's earthquake at each boring.

    Args:
        shaking: The earthquake's field.
        borings: Each with its position.
        soil: Whether to run a scenario through each one's profile too, by the usual method. That takes about half a
            second each.
        progress: Called with the share of that work which is done, from 0 to 1.

    Returns:
        A row for each: its Vs30, the law's median PGA, PGV and intensity for that, and PL under that PGA. A law that
        lacks a measure leaves it to Morikawa and Fujiwara's. No station corrects them. The soil's verdict and
        medians follow.
    """
    places, found = positions(borings), liquefying(shaking, borings)
    laws = [_by_the_law(shaking, borings, name) for name in ("PGA", "PGV", "intensity")]
    peaks = zip(*(each.median.tolist() for each in laws), strict=True)
    of_the_law = ranked(shaking.quake.cautions, *(verdict(each.cautions).not_valid for each in laws))
    rows: list[dict[str, object]] = [
        {
            message("Boring"): boring.name,
            message("Latitude (°)"): place.lat,
            message("Longitude (°)"): place.lon,
            "Vs30 (m/s)": boring_vs30(boring),
            message("Law: PGA (gal)"): pga,
            message("Law: PGV (cm/s)"): pgv,
            message("Law: JMA intensity"): intensity,
            "PL": result.pl,
            message("Law: verdict"): verdict(ranked(result.cautions, of_the_law)).level,
        }
        for boring, place, result, (pga, pgv, intensity) in zip(borings, places, found, peaks, strict=True)
    ]
    if soil:
        responses = _map(_through_the_soil, zip(map(partial(_source, shaking), places), borings, strict=True))
        for response, row in zip(responses, tracked(rows, progress), strict=True):
            row |= response
    return table_of(rows)


def cautions_of(table: pd.DataFrame) -> list[str]:
    """How many rows of that table are not valid, and how many are in doubt."""
    cautions = []
    for said, level in ((not_valid, NOT_VALID), (in_doubt, IN_DOUBT)):
        law, soil = (int(np.sum(table.get(name) == level)) for name in ("Law: verdict", "Soil: verdict"))
        if law:
            text = message("PL or the law's values, at {count} of {total} borings.", count=law, total=len(table))
            cautions.append(said("at-borings", text))
        if soil:
            text = message(
                "The soil's response, at {count} of {total} borings. Scenario offers effective stress for soft ground.",
                count=soil,
                total=len(table),
            )
            cautions.append(said("soil-at-borings", text))
    return cautions
