"""What a report says of the ground: its layers, its boring, liquefaction, and the soil's methods."""

from collections.abc import Iterator, Sequence
from numbers import Real
from typing import Any

import pandas as pd

from gmcore.cautions import NOTE, code_of, is_assumption, level_of
from gmcore.errors import InputError
from gmcore.ground.liquefaction.assessment import Liquefaction, design_cautions, least_de, opinions
from gmcore.ground.liquefaction.building import METHOD as BUILDING
from gmcore.ground.strata import log_table
from gmcore.io.tables.columns import Column
from gmcore.language import join, message, sentences, wording
from gmcore.site import Darendeli, HardinDrnevich, Method, Opinions, Profile, Response, compare_methods
from gmcore.site.files import COLUMNS, CURVE_COLUMNS, profile_rows
from gmcore.site.lists import with_the_others
from gmcore.site.solution import VALID_STRAIN
from gmcore.site.stresses import layer_table
from gmcore.tables import table_of

_FROM_BLOWS = message(
    "The highway code has Vs = 100·N^⅓ m/s in cohesive soil, and 80·N^⅓ in other soil. Ohta and Goto have "
    "68.79·N^0.171·z^0.199, times factors for the age and the soil."
)
_SOILS: dict[type, str] = {
    Darendeli: message(
        "Darendeli's (2001) soil has G/Gmax = 1/(1 + (γ/γr)^0.919), with γr from the mean effective stress."
    ),
    HardinDrnevich: message(
        "Hardin and Drnevich's soil has G/Gmax = 1/(1 + γ/γr) and h = hmax·(1 − G/Gmax), but at least its "
        "small-strain damping."
    ),
}


def as_typed(rows: list[list[Any]], columns: Sequence[Column]) -> pd.DataFrame:
    """Inputs as they were given, without the columns that are empty."""
    cells = [[f"{cell:g}" if isinstance(cell, Real) else cell for cell in row] for row in rows]
    return table_of(cells, columns=[column.header for column in columns]).dropna(axis=1, how="all")


def layers(profile: Profile) -> list[pd.DataFrame]:
    """The layers as they were given, with the strength that each implies, and their curves."""
    if any(isinstance(layer.soil, Darendeli) for layer in profile.layers):
        return [layer_table(profile)]
    rows, curves = profile_rows(profile, in_full=True)
    rows = [[*row, layer.strength and round(layer.strength)] for row, layer in zip(rows, profile.layers, strict=True)]
    strength = Column("strength", message("Implied strength"), units={"kPa": 1})
    return [as_typed(rows, (*COLUMNS, strength)), as_typed(curves, CURVE_COLUMNS)]


def boring(profile: Profile) -> dict[str, Any] | None:
    """The profile's log. What is assumed of it stands among the cautions."""
    if (log := profile.boring) is None:
        return None
    place = log.position and f"{log.position.lat:.5f}°N, {log.position.lon:.5f}°E"
    water = (
        message("not given")
        if log.water_table is None
        else message("{water_table:g} m deep", water_table=log.water_table)
    )
    facts = {
        message("Boring"): log.name,
        message("File"): log.file or message("typed in"),
        message("Position"): place or "",
        message("Water table"): water,
    }
    return {"facts": facts, "table": log_table(log), "assumed": [_FROM_BLOWS]}


def liquefaction(result: Liquefaction, said: Sequence[str]) -> dict[str, Any]:
    """Without the notes that the report has `said` already."""
    every = opinions(result)
    others = join(", ", (message("{pl:.1f} by {symbol}", pl=each.pl, symbol=each.method.symbol) for each in every[1:]))
    lead = message(
        "Under {load}, {where} liquefies. PL is {pl:.1f}, and {others}.",
        load=result.load,
        where=result.where,
        pl=result.pl,
        others=others,
    )
    building = result.building
    values = message(
        "It settles by {settlement:.1f} cm, and the least DE is {de:.2g}. By the Architectural Institute, under "
        "{load}, Dcy is {dcy:.1f} cm, of the degree {degree}, and the least β is {beta:.2f}.",
        settlement=result.settlement,
        de=least_de(result),
        load=building.load,
        dcy=building.dcy,
        degree=building.degree,
        beta=building.least_beta,
    )
    described = [*(each.method.description for each in every), BUILDING.description]
    known = set(map(code_of, said))
    further = [
        each
        for each in design_cautions(result)
        if code_of(each) not in known or (level_of(each) != NOTE and not is_assumption(each))
    ]
    return {"lead": sentences(lead, values), "remarks": [*described, *further]}


def second_opinion(run: Response, liquefying: Liquefaction | None) -> Opinions | None:
    """One motion by every method, where the strain in total stress is large."""
    if run.max_strain <= VALID_STRAIN / 2 or run.method._has_pore_pressure:
        return None
    try:
        methods = with_the_others(run.method)
        return compare_methods(run.record, run.profile, run.source, run.target, methods, liquefaction=liquefying)
    except InputError as refusal:
        return Opinions({}, (), wording(refusal))


def methods(profile: Profile, method: Method) -> Iterator[str]:
    yield from method.description
    yield from (text for kind, text in _SOILS.items() if any(type(layer.soil) is kind for layer in profile.layers))
