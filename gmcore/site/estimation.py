"""A profile estimated from a boring's blow counts, with a caution for each thing that the log does not settle."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from gmcore.cautions import in_doubt, not_valid, note, ranked
from gmcore.ground.boring import MADE_UP, Boring
from gmcore.ground.layering import Layering, soil_speeds
from gmcore.ground.strata import BEDROCK_VS, DENSITIES, FIRM_THICKNESS, Stratum, bedrock_index, strata
from gmcore.io.account import Ledger
from gmcore.language import join, message, term
from gmcore.public import public
from gmcore.site.profile import Layer, Profile
from gmcore.site.soil import PRESETS, ROCK
from gmcore.site.trials import tried

BEDROCK = Layer(math.inf, BEDROCK_VS, 2.1, ROCK)
_ROCK_VS = 600.0  # m/s
SOFT = 200.0  # m/s: a half-space put under ground this soft makes up a resonance that the site does not have
_NO_DENSITY = message("The file gives no density, so usual values from 1.6 to 2.5 t/m³ are assumed.")
_NO_SOILS = message(
    "The file does not name the soils, so they are assumed from Vs: clay below 150 m/s, sand below 350, gravel below "
    "{rock_vs:g}, and linear rock from there.",
    rock_vs=_ROCK_VS,
)

_ONLY_DAMPINGS = message(
    "The file gives dampings but does not name the soils, so the layers are taken as linear, and never soften. Add a "
    "column headed Soil."
)


@public
def profile_from_boring(
    boring: Boring,
    unnamed: str | None = None,
    bedrock: Layer = BEDROCK,
    *,
    vs: str = "measured",
    layers: Layering = "rows",
) -> Profile:
    """A layer for each blow count or for each stratum, down to the engineering bedrock of the Japanese highway code.

    The bedrock begins at the shallowest depth from which N is at least 25 in cohesive soil and 50 in any other
    ground, for 5 m or to the log's end. Vs and density are the log's, or else come from N and the soil.

    Args:
        boring: The log, with the names of its soils.
        unnamed: "clay", "sand" or "gravel", for soils whose name is missing or not recognised. By default they are
            taken as clay below N = 5, as sand below 30 and otherwise as gravel, with a caution.
        bedrock: The half-space. By default it has the 650 m/s of the rock that the 1984 paper's motions stand on.
            For the building code's spectrum, give it about 400 m/s.
        vs: "measured" where the log has it, and elsewhere by the highway code; or everywhere by that, "highway", or
            by "ohta-goto", whose Vs grows with depth, so that thick rows give several layers.
        layers: "rows" for a layer for each row; "strata" to join neighbours of the same name, with the mean of their N,
            which keeps the strain from gathering in one metre; or the depths in m at which the strata part.

    Returns:
        The profile, whose `cautions` say what was assumed. If the log does not reach the bedrock, the half-space
        is put at its end, and the ground period is only a lower bound.
    """
    rows = strata(boring, unnamed)
    base = bedrock_index(rows)
    soil = rows[:base]

    def ground(kind: str | None) -> Profile:
        """With the soil of no known name above the bedrock taken as that kind."""
        named = [replace(row, kind=kind) if kind and row.guessed else row for row in soil]
        return Profile([*(_layer(*each) for each in soil_speeds([*named, *rows[len(soil) :]], vs, layers)), bedrock])

    made = ground(None)
    cautions = [_short_log(boring, rows[-1])] if base is None else _bedrock_cautions(rows[base:], made)
    cautions += [
        *boring.remarks,
        *_speeds(boring.name, soil, bedrock, vs),
        *_assumptions(soil, vs),
        *_guesses(boring, soil, ground),
    ]
    if boring.made_up:
        cautions.append(MADE_UP)
    return Profile(made.layers, ranked(cautions), reaches_bedrock=base is not None, boring=boring)


def _layer(row: Stratum, vs: float) -> Layer:
    return Layer(round(row.thickness, 6), vs, row.density, PRESETS.get(row.kind, ROCK), row.blows)


def _short_log(boring: Boring, last: Stratum) -> str:
    text = message(
        "{name} ends above the bedrock, at {bottom:g} m in soil of N = {blows:.3g}. The half-space is put there, so "
        "the ground period is only a lower bound, and the class may be softer. Use a deeper log, or add the layers "
        "below.",
        name=boring.name,
        bottom=last.bottom,
        blows=last.blows,
    )
    return not_valid("short-log", text) if last.vs < SOFT else in_doubt("short-log", text)


def _bedrock_cautions(below: Sequence[Stratum], made: Profile) -> list[str]:
    first, (*above, bedrock) = below[0], made.layers
    top = first.top
    cautions = [
        note(
            "bedrock-depth",
            "The bedrock is taken at {top:g} m, where firm ground of N = {blows:.3g} begins.",
            top=top,
            blows=first.blows,
        )
    ]
    if (proved := below[-1].bottom - top) < FIRM_THICKNESS:
        cautions.append(
            note(
                "thin-bedrock",
                "The log shows only {proved:.2g} m of that firm ground. It is assumed to go on.",
                proved=proved,
            )
        )
    if first.is_measured and abs(first.vs / bedrock.vs - 1) > 0.2:
        text = message(
            "The log measures {vs:g} m/s at the bedrock, but the half-space is given {bedrock_vs:g}. Give it the "
            "measured speed if that ground goes on.",
            vs=first.vs,
            bedrock_vs=bedrock.vs,
        )
        other = Profile([*above, replace(bedrock, vs=first.vs)])
        cautions.append(tried("measured-bedrock", text, made, {message("With that"): other}))
    weakest = min(below, key=lambda row: row.vs)
    if weakest.vs < SOFT:
        text = message(
            "Below the bedrock at {top:g} m, the log has soil of N = {blows:.3g} at {weakest_top:g} m, which the "
            "profile leaves out. Add the layers down to it if it is thick.",
            top=top,
            blows=weakest.blows,
            weakest_top=weakest.top,
        )
        last = max(k for k, row in enumerate(below) if row.vs < SOFT)
        other = Profile([*above, *(_layer(row, row.vs) for row in below[: last + 1]), bedrock])
        cautions.append(tried("soil-below-bedrock", text, made, {message("With that"): other}))
    return cautions


def _speeds(name: str, soil: Sequence[Stratum], bedrock: Layer, rule: str) -> list[str]:
    """Where the speeds and the densities come from."""
    measured = sum(row.is_measured for row in soil) if rule == "measured" else 0
    weighed = sum(row.sample.unit_weight is not None for row in soil)
    speeds = (
        message("estimated from the N of {name} by Ohta and Goto", name=name)
        if rule == "ohta-goto"
        else message("estimated from the N of {name} by the highway code", name=name)
    )
    if measured:
        speeds = (
            message(
                "measured in {measured} of the log's {count} {count:row|rows}, and otherwise {speeds}",
                measured=measured,
                count=len(soil),
                speeds=speeds,
            )
            if measured < len(soil)
            else message(
                "measured in {measured} of the log's {count} {count:row|rows}", measured=measured, count=len(soil)
            )
        )
    densities = (
        message("usual values")
        if not weighed
        else message("the log's in {weighed} of {count} {count:layer|layers}", weighed=weighed, count=len(soil))
    )
    cautions = [
        note(
            "estimated-vs",
            "Vs is {speeds}, and the densities are {densities}. The half-space is taken as {vs:g} m/s.",
            speeds=speeds,
            densities=densities,
            vs=bedrock.vs,
        )
    ]
    if rule == "measured" and (odd := [row for row in soil if row.contradicts]):
        cautions.append(
            in_doubt(
                "contradicting-vs",
                "In {count} {count:row|rows} between {top:g} and {bottom:g} m, the measured Vs is that of bedrock, "
                "but N is below "
                "5. Both cannot be right, and the softer estimate from N is used. Check the log.",
                count=len(odd),
                top=odd[0].top,
                bottom=odd[-1].bottom,
            )
        )
    return cautions


def _assumptions(soil: Sequence[Stratum], rule: str) -> list[str]:
    notes = []
    assumed = [row for row in soil if row.assumed and not row.guessed]
    for kind in dict.fromkeys(row.kind for row in assumed):
        depths = [row for row in assumed if row.kind == kind]
        notes.append(
            message(
                "The log does not name the material of {count} of its rows, between {top:g} and {bottom:g} m. It is "
                "assumed to be {kind}.",
                count=len(depths),
                top=depths[0].top,
                bottom=depths[-1].bottom,
                kind=term(kind),
            )
        )
    if any(row.blows < 1 and row.vs_by(rule) == row.highway_vs for row in soil):
        notes.append(
            message("Below N = 1, Vs is taken as 50 m/s. That value was not checked against the highway code's text.")
        )
    if any(row.kind == "rock" and row.vs_by(rule) == row.highway_vs for row in soil):
        notes.append(
            message("Rock above the bedrock is linear, with Imai and Tonouchi's 97·N^0.314 m/s, which is unverified.")
        )
    return [note("assumed-ground", text) for text in notes]


def _guesses(boring: Boring, rows: Sequence[Stratum], ground: Callable[[str | None], Profile]) -> list[str]:
    """A caution on the soils above the bedrock that only their blow counts tell."""
    guessed = [index for index, row in enumerate(rows) if row.guessed]
    if not guessed:
        return []
    names = dict.fromkeys(boring.soils[index] for index in guessed if boring.soils and boring.soils[index])
    called = (
        message("named {listed}, which is not known", listed=join(", ", map(str, list(names)[:3])))
        if names
        else message("not named")
    )
    top, bottom = rows[guessed[0]].top, rows[guessed[-1]].bottom
    kinds = join(" or ", dict.fromkeys(term(rows[index].kind) for index in guessed))
    text = message(
        "In {count} of the log's rows, between {top:g} and {bottom:g} m, the soil is {called}. It is assumed from N "
        "to be {kinds}. Name it as clay, sand or gravel if you can.",
        count=len(guessed),
        top=top,
        bottom=bottom,
        called=called,
        kinds=kinds,
    )
    others = {message("As clay"): ground("clay"), message("As sand"): ground("sand")}
    return [tried("unnamed-soil", text, ground(None), others)]


def usual_density(vs: float, kind: str | None = None) -> float:
    """A usual density in t/m³ for a kind of ground, or else for its Vs in m/s."""
    if vs >= _ROCK_VS:
        return 2.1 if vs < 1500 else 2.5
    return DENSITIES.get(kind or "", DENSITIES[likely_ground(vs)])


def likely_ground(vs: float) -> str:
    """The kind of ground that a layer is taken for if only its Vs in m/s is known."""
    for kind, below in (("clay", 150.0), ("sand", 350.0), ("gravel", _ROCK_VS)):
        if vs < below:
            return kind
    return message("rock")


def assumed_from_vs(densities: bool, soils: bool, ledger: Ledger) -> str:
    """The caution on a profile whose file lacks its densities, its soils or both. The ledger gets it as a warning."""
    text = join(" ", (sentence for sentence, holds in ((_NO_DENSITY, densities), (_NO_SOILS, soils)) if holds))
    ledger.warn(text)
    return in_doubt("assumed-materials", text)


def assumed_linear(ledger: Ledger) -> str:
    """Likewise, on a profile whose file gives only the dampings of its soils."""
    ledger.warn(_ONLY_DAMPINGS)
    return in_doubt("assumed-materials", _ONLY_DAMPINGS)
