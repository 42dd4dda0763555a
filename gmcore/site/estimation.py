"""A profile estimated from a boring's blow counts, with a caution for each thing that the log does not settle."""

import math
from collections.abc import Sequence

from gmcore.cautions import in_doubt, not_valid, note, ranked
from gmcore.ground.boring import MADE_UP, Boring
from gmcore.ground.strata import BEDROCK_VS, DENSITIES, FIRM_THICKNESS, Stratum, bedrock_index, soil_speeds, strata
from gmcore.io.account import Ledger
from gmcore.site.profile import Layer, Profile
from gmcore.site.soil import PRESETS, ROCK

BEDROCK = Layer(math.inf, BEDROCK_VS, 2.1, ROCK)
_ROCK_VS = 600.0  # m/s
SOFT = 200.0  # m/s: a half-space put under ground this soft makes up a resonance that the site does not have
_NO_DENSITY = "The file gives no density, so usual values from 1.6 to 2.5 t/m³ are assumed."
_NO_SOILS = (
    "The file does not name the soils, so they are assumed from Vs: clay below 150 m/s, sand below 350, gravel "
    f"below {_ROCK_VS:g}, and linear rock from there."
)

_ONLY_DAMPINGS = (
    "The file gives dampings but does not name the soils, so the layers are taken as linear, and never soften. "
    "Add a column headed Soil."
)


def profile_from_boring(
    boring: Boring, unnamed: str | None = None, bedrock: Layer = BEDROCK, *, vs: str = "measured"
) -> Profile:
    """A layer for each blow count, down to the engineering bedrock of the Japanese highway code.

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

    Returns:
        The profile, whose `cautions` say what was assumed. If the log does not reach the bedrock, the half-space
        is put at its end, and the ground period is only a lower bound.
    """
    rows = strata(boring, unnamed)
    base = bedrock_index(rows)
    soil = rows[:base]
    layers = [
        Layer(
            thickness=round(row.bottom - row.top, 6),
            vs=speed,
            density=row.density,
            soil=PRESETS.get(row.kind, ROCK),
            blows=row.blows,
        )
        for row, speed in soil_speeds(rows, vs)
    ]
    cautions = [_short_log(boring, rows[-1])] if base is None else _bedrock_cautions(rows[base:], bedrock)
    cautions += [
        *boring.remarks,
        *_speeds(boring.name, soil, bedrock, vs),
        *_assumptions(soil, vs),
        *_guesses(boring, rows, base),
    ]
    if boring.made_up:
        cautions.append(MADE_UP)
    return Profile([*layers, bedrock], ranked(cautions), reaches_bedrock=base is not None, boring=boring)


def _short_log(boring: Boring, last: Stratum) -> str:
    text = (
        f"{boring.name} ends above the bedrock, at {last.bottom:g} m in soil of N = {last.blows:.3g}. The "
        "half-space is put there, so the ground period is only a lower bound, and the class may be softer. "
        "Use a deeper log, or add the layers below."
    )
    return not_valid(text) if last.vs < SOFT else in_doubt(text)


def _bedrock_cautions(below: Sequence[Stratum], bedrock: Layer) -> list[str]:
    first = below[0]
    top = first.top
    cautions = [note(f"The bedrock is taken at {top:g} m, where firm ground of N = {first.blows:.3g} begins.")]
    if (proved := below[-1].bottom - top) < FIRM_THICKNESS:
        cautions.append(note(f"The log shows only {proved:.2g} m of that firm ground. It is assumed to go on."))
    if first.is_measured and abs(first.vs / bedrock.vs - 1) > 0.2:
        cautions.append(
            in_doubt(
                f"The log measures {first.vs:g} m/s at the bedrock, but the half-space is given {bedrock.vs:g}. "
                "Give it the measured speed if that ground goes on."
            )
        )
    weakest = min(below, key=lambda row: row.vs)
    if weakest.vs < SOFT:
        cautions.append(
            in_doubt(
                f"Below the bedrock at {top:g} m, the log has soil of N = {weakest.blows:.3g} at "
                f"{weakest.top:g} m, which the profile leaves out. Add the layers down to it if it is thick."
            )
        )
    return cautions


def _speeds(name: str, soil: Sequence[Stratum], bedrock: Layer, rule: str) -> list[str]:
    """Where the speeds and the densities come from."""
    measured = sum(row.is_measured for row in soil) if rule == "measured" else 0
    weighed = sum(row.sample.unit_weight is not None for row in soil)
    speeds = f"estimated from the N of {name} by {'Ohta and Goto' if rule == 'ohta-goto' else 'the highway code'}"
    if measured:
        speeds = f"measured in {measured} of {len(soil)} layers" + (
            f", and otherwise {speeds}" if measured < len(soil) else ""
        )
    densities = "usual values" if not weighed else f"the log's in {weighed} of {len(soil)} layers"
    cautions = [
        note(f"Vs is {speeds}, and the densities are {densities}. The half-space is taken as {bedrock.vs:g} m/s.")
    ]
    if rule == "measured" and (odd := [row for row in soil if row.contradicts]):
        cautions.append(
            in_doubt(
                f"In {len(odd)} rows between {odd[0].top:g} and {odd[-1].bottom:g} m, the measured Vs is that "
                "of bedrock, "
                "but N is below 5. Both cannot be right, and the softer estimate from N is used. Check the log."
            )
        )
    return cautions


def _assumptions(soil: Sequence[Stratum], rule: str) -> list[str]:
    notes = []
    assumed = [row for row in soil if row.assumed and not row.guessed]
    for kind in dict.fromkeys(row.kind for row in assumed):
        depths = [row for row in assumed if row.kind == kind]
        notes.append(
            f"The log does not name the material of {len(depths)} of its rows, between {depths[0].top:g} and "
            f"{depths[-1].bottom:g} m. It is assumed to be {kind}."
        )
    if any(row.blows < 1 and row.vs_by(rule) == row.highway_vs for row in soil):
        notes.append("Below N = 1, Vs is taken as 50 m/s. That value was not checked against the highway code's text.")
    if any(row.kind == "rock" and row.vs_by(rule) == row.highway_vs for row in soil):
        notes.append("Rock above the bedrock is linear, with Imai and Tonouchi's 97·N^0.314 m/s, which is unverified.")
    return [note(text) for text in notes]


def _guesses(boring: Boring, rows: Sequence[Stratum], base: int | None) -> list[str]:
    """A caution on the soils above the bedrock that only their blow counts tell."""
    guessed = [index for index, row in enumerate(rows[:base]) if row.guessed]
    if not guessed:
        return []
    names = dict.fromkeys(boring.soils[index] for index in guessed if boring.soils and boring.soils[index])
    called = f"named {', '.join(map(str, list(names)[:3]))}, which is not known" if names else "not named"
    top, bottom = rows[guessed[0]].top, rows[guessed[-1]].bottom
    kinds = " or ".join(dict.fromkeys(rows[index].kind for index in guessed))
    return [
        in_doubt(
            f"In {len(guessed)} of the log's rows, between {top:g} and {bottom:g} m, the soil is {called}. It is "
            f"assumed from N to be {kinds}. Name it as clay, sand or gravel if you can."
        )
    ]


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
    return "rock"


def assumed_from_vs(densities: bool, soils: bool, ledger: Ledger) -> str:
    """The caution on a profile whose file lacks its densities, its soils or both. The ledger gets it as a warning."""
    text = " ".join(sentence for sentence, holds in ((_NO_DENSITY, densities), (_NO_SOILS, soils)) if holds)
    ledger.warn(text)
    return in_doubt(text)


def assumed_linear(ledger: Ledger) -> str:
    """Likewise, on a profile whose file gives only the dampings of its soils."""
    ledger.warn(_ONLY_DAMPINGS)
    return in_doubt(_ONLY_DAMPINGS)


def tells_what_was_assumed(caution: str) -> bool:
    """Whether a caution is one of those two. It holds for as long as the soils and densities stay."""
    return any(sentence in caution for sentence in (_NO_DENSITY, _NO_SOILS, _ONLY_DAMPINGS))


def tells_of_a_short_log(caution: str) -> bool:
    """Whether a caution says that a boring or a station's log does not reach the bedrock."""
    return " ends above the bedrock, at " in caution
