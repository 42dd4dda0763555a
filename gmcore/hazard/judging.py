"""What to know of a hazard. A doubt about one source stays one only where that source matters."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from gmcore.attenuation.distances import coordinates
from gmcore.attenuation.laws.lists import MODELS
from gmcore.attenuation.prediction import measure_name, places_of, predict
from gmcore.cautions import (
    IN_DOUBT,
    NOT_VALID,
    NOTE,
    Caution,
    as_caution,
    in_doubt,
    is_example,
    level_of,
    note,
    quietly,
    ranked,
)
from gmcore.errors import InputError
from gmcore.geo import Point, surface_distance
from gmcore.hazard.results import Likeliest
from gmcore.hazard.shaking import NATIONAL, Ground
from gmcore.hazard.sources import Source, Sources
from gmcore.language import message

MATTERS = 0.05  # the share of the hazard from which a source's cautions are raised
_BESIDE = 20.0  # km, within which a fault of Mw 7 that is left out could matter; for Mw 9 it is ten times that
_STRONG = 750.0  # gal: the top of a spectrum whose PGA is some 300
_AT_THE_EDGE, _OUTSIDE = 20.0, 100.0  # km from the nearest cell of the background
UNCHECKED_SPECTRA = note("unchecked-spectra", "The hazard's spectra were checked against no published hazard.")
SECOND_HAND = note(
    "second-hand-hazard",
    "The national chain's corrections, the troughs' weights and the cut-off at 3σ came through other sources. The "
    "zones' largest magnitudes, their discs and the reach are gmcore's own choices.",
)
NO_PLACE = note(
    "controlling-without-place",
    "The controlling earthquake has a distance but no fault, so its scenario lacks the volcanic front's term.",
)


def outside(site: Point, model: Sources, reach: float) -> InputError:
    return InputError(
        "The site at {lat:g}°N, {lon:g}°E is outside the model {name}, which has no source within {reach:g} km of it.",
        lat=site.lat,
        lon=site.lon,
        name=model.name,
        reach=reach,
    )


def coverage(model: Sources, site: Point) -> list[str]:
    """A site far from every cell of a model's background is refused."""
    if model._covered is None:
        return []
    gap = surface_distance(site.lat, site.lon, *model._covered.T).min()
    text = message(
        "The site is outside the model {name}: its earthquakes without a known fault end {gap:.0f} km away.",
        name=model.name,
        gap=gap,
    )
    if gap > _OUTSIDE:
        raise InputError(text)
    return [in_doubt("edge-of-model", text)] if gap > _AT_THE_EDGE else []


def _could_matter(source: Source, site: Point) -> bool:
    seen = source.seen_from(site)
    return bool((seen.distance < _BESIDE * 10 ** (np.maximum(seen.magnitude - 7, 0) / 2)).any())


def of_the_periods(sources: Sequence[Source], mattering: Sequence[Source], years: float, later: float) -> list[str]:
    """Of each source whose formula, which this period takes, gives another chance than its publisher lists."""
    cautions = []
    for source in sources:
        if both := source.occurrence.disagreement(years, later):
            text = message(
                "{name} is listed at {listed:.2g}% in 30 years, but its formula gives {own:.2g}%. This period takes "
                "the formula; only 30 and 50 years from the model's date take the list.",
                name=source.name,
                listed=100 * both[0],
                own=100 * both[1],
            )
            cautions.append((in_doubt if source in mattering else note)("listed-or-formula", text))
    return cautions


def of_the_model(model: Sources, site: Point, mattering: Sequence[Source]) -> list[str]:
    beside = [each for each in model._unrated if _could_matter(each, site)]
    kept = {caution for source in (*mattering, *beside) for caution in source.cautions}
    lowered = {caution for source in (*model._all, *model._unrated) for caution in source.cautions} - kept
    return [
        Caution(NOTE, caution.code, caution.text) if caution in lowered and caution.level == IN_DOUBT else caution
        for caution in map(as_caution, model.cautions)
    ]


def of_a_scenario(
    model: Sources, source: Source, likeliest: Likeliest, level: float, measure: str | float
) -> tuple[str, ...]:
    """What goes with an earthquake into a scenario."""
    text = message(
        "This is the earthquake of {name}, from the hazard of {model}. There, {measure} {level:.3g} lies "
        "{epsilon:+.1f}σ from its median, so the motions have another strength than that level.",
        name=source.name,
        model=model.name,
        measure=measure_name(measure),
        level=level,
        epsilon=likeliest.epsilon,
    )
    of_all = [each for each in model.cautions if is_example(each) or level_of(each) == NOT_VALID]
    return ranked([note("from-hazard", text)], source.cautions, of_all)


def of_a_spectrum(law: str, vs30: float, values: ArrayLike) -> list[str]:
    text = message(
        "The soil of this law never softens, so on a Vs30 below 300 m/s so strong a spectrum is too high. Take the "
        "spectrum on the bedrock, and send its motions through the soil."
    )
    is_linear = law in ("morikawa-fujiwara", "zhao")
    return (
        [in_doubt("law-on-soft-ground", text)]
        if is_linear and vs30 < 300 and np.max(values, initial=0) > _STRONG
        else []
    )


def of_the_law(
    model: Sources, law: str, measure: str | float, ground: Ground, source: Source, likeliest: Likeliest
) -> list[str]:
    """What `predict` says of a source's earthquake. The national chain is by design used beyond its law's data."""
    trusted = ("distance-without-depth", *(("unusual-depth", "unusual-magnitude") if model._is_national else ()))
    quake, distance = source.setting.earthquake(likeliest.magnitude, likeliest.depth), likeliest.distance
    if law == NATIONAL:
        quake = replace(quake, magnitude=7.0, kind="crustal", depth=10.0, plate=None)
        distance = float(np.clip(distance, 10, 100))
    places = places_of(quake, ground.site, *coordinates(ground.site))
    z1400 = ground.z1400 if MODELS[law].basin == "z1400" else None
    found = quietly(predict, quake, distance, ground.vs30, measure, law, z1400=z1400, _places=places).cautions
    return [
        caution
        if caution.level == NOTE or caution.code in ("vs30-range", "law-on-soft-ground")
        else Caution(caution.level, caution.code, message("{name}: {text}", name=source.name, text=caution.text))
        for caution in map(as_caution, found)
        if caution.code not in trusted
    ]
