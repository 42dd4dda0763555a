"""The sections of a report on design motions, records, a boring and the soil's method."""

from collections.abc import Iterator, Sequence
from html import escape

import pandas as pd

from gmcore.cautions import text_of
from gmcore.design.results import MotionSet
from gmcore.errors import InputError
from gmcore.ground.assessment import Liquefaction
from gmcore.ground.strata import log_table
from gmcore.io.tables.columns import Column
from gmcore.plots import design, ground, html, site
from gmcore.record import Record
from gmcore.site import (
    Darendeli,
    FrequencyDependent,
    Goto,
    HardinDrnevich,
    Method,
    Nonlinear,
    Profile,
    Response,
    Shake,
    compare_methods,
)
from gmcore.site.files import COLUMNS, CURVE_COLUMNS, profile_rows
from gmcore.site.methods import METHODS
from gmcore.site.propagation import VALID_STRAIN
from gmcore.site.stresses import layer_table

EMP = (
    "A simulated motion is Σ √(2·G(t, ω)·Δω)·cos(ωt + φ) with random phases φ, where √G = αm·u·exp(1 − u) and "
    "u = (t − ts)/tp."
)
_FROM_BLOWS = (
    "The highway code has Vs = 100·N^⅓ m/s in cohesive soil, and 80·N^⅓ in other soil. Ohta and Goto have "
    "68.79·N^0.171·z^0.199, times factors for the age and the soil."
)
_MOST_DRAWN = 3  # motions whose waveforms are shown


def design_facts(made: MotionSet) -> dict[str, str]:
    if made.target is None:
        return {}
    target = made.target
    place = "The ground's surface: the motions must not go through soil again" if target.place == "surface" else ""
    if target.place == "bedrock":
        place = "The bedrock outcrop" + (f", of Vs {target.vs:g} m/s" if target.vs else "")
    return {"Target": target.name, "Its definition": target.definition, "Its place": place}


def checks_table(checks: pd.DataFrame) -> str:
    missed = int((~checks["Met"]).sum())
    lead = f"{missed} of {len(checks)} checks are not met." if missed else f"All {len(checks)} checks are met."
    return f'<p>{lead} This is no claim of compliance with a code.</p><div class="wide">{html.table(checks)}</div>'


def design_motions(made: MotionSet) -> str:
    parts = [
        html.figure(design.spectra_figure(made), "matched"),
        f'<div class="wide">{html.table(made.measures())}</div>',
    ]
    for index, motion in enumerate(made.components[:_MOST_DRAWN]):
        parts += [html.figure(design.before_and_after(made, index, k), f"waves{index}-{k}") for k in range(len(motion))]
        parts.append(html.figure(design.husid_and_orbit(made, index), f"orbit{index}"))
    if len(made.components) > _MOST_DRAWN:
        parts.append(f"<p>The waveforms are shown for the first {_MOST_DRAWN} motions.</p>")
    return "".join(parts)


def records_table(records: Sequence[Record]) -> str:
    rows = [(each.label, each.name, each.dt, each.duration, each.peak, "; ".join(each.history)) for each in records]
    table = pd.DataFrame(rows, columns=["Record", "File", "Step (s)", "Length (s)", "PGA (gal)", "What was done to it"])
    return f'<div class="wide">{html.table(table)}</div>'


def layers(profile: Profile) -> str:
    """The layers as they were given, with the strength that each implies."""
    if any(isinstance(layer.soil, Darendeli) for layer in profile.layers):
        return f'<div class="wide">{html.table(layer_table(profile))}</div>'
    rows, curves = profile_rows(profile, in_full=True)
    rows = [[*row, layer.strength and round(layer.strength)] for row, layer in zip(rows, profile.layers, strict=True)]
    return html.typed_table(
        rows, (*COLUMNS, Column("strength", "Implied strength", units={"kPa": 1}))
    ) + html.typed_table(curves, CURVE_COLUMNS)


def boring(profile: Profile) -> str:
    """The profile's log, and each assumption that is made from it."""
    if (log := profile.boring) is None:
        return ""
    place = log.position and f"{log.position.lat:.5f}°N, {log.position.lon:.5f}°E"
    water = "not given" if log.water_table is None else f"{log.water_table:g} m deep"
    facts = {"Boring": log.name, "File": log.file or "typed in", "Position": place or "", "Water table": water}
    return (
        html.facts(facts)
        + html.figure(ground.log_figure(log, profile), "log")
        + f'<div class="wide">{html.table(log_table(log))}</div><p>What is assumed from it:</p>'
        + html.items([*map(text_of, profile.cautions), _FROM_BLOWS])
    )


def liquefaction(result: Liquefaction) -> str:
    lead = f"Under {result.load}, {result.where} liquefies. PL is {result.pl:.1f}, and {result.pl_fs:.1f} by FS."
    method = (
        "FL = R/L, with L = (1 − 0.015z)·(PGA/g)·σ/σ′, and R from the corrected count Na by the highway bridges' code "
        "of 2017. PL = ∫max(1 − FL, 0)·(10 − 0.5z) dz to 20 m. FS is the factor of Boulanger and Idriss (2014)."
    )
    return f'<p>{lead}</p><div class="wide">{html.table(result.table())}</div>' + html.items([method, *result.cautions])


def second_opinion(run: Response, liquefaction: Liquefaction | None) -> str:
    """One motion by every method, where the strain is large."""
    if run.max_strain <= VALID_STRAIN / 2:
        return ""
    others = [kind() for kind in METHODS.values() if kind is not type(run.method)]
    try:
        found = compare_methods(
            run.record, run.profile, run.source, run.target, [run.method, *others], liquefaction=liquefaction
        )
    except InputError as refusal:
        return html.items([str(refusal)])
    figure = html.figure(site.loops_figure(found.responses), "loops")
    return f"<p>{escape(found.advice)}</p><p>The first motion by each method:</p>{html.table(found.table())}{figure}"


def soil_methods(profile: Profile, method: Method) -> Iterator[str]:
    if any(isinstance(layer.soil, Darendeli) for layer in profile.layers):
        yield "Darendeli's (2001) soil has G/Gmax = 1/(1 + (γ/γr)^0.919), with γr from the mean effective stress."
    if isinstance(method, Nonlinear):
        yield (
            "The nonlinear column solves ρ·∂²u/∂t² = ∂τ/∂z by central differences, in total stress, on a "
            "dashpot ρ·Vs. In "
            "each cell, 40 yielding springs follow the soil's G/Gmax, and their loops are thinned to its damping."
        )
        return
    band = f" The band is {method.band[0]:g} to {method.band[1]:g} Hz." if method.band else ""
    yield (
        "Vertical shear waves, u = E·exp(ikz) + F·exp(−ikz) with k = ω·√(ρ/G*), go through horizontal layers by the "
        f"method {method.name}, with G* = G({method.modulus}), until no strain changes by {100 * method.tolerance:g}%, "
        f"in at most {method.max_iterations} passes.{band}"
    )
    if isinstance(method, Goto):
        yield "The effective strain is 0.6·(Td/6.9)^0.1 times the peak strain, with Td = 7.5·∫a² dt / PGA²."
    elif isinstance(method, Shake):
        yield f"The effective strain is {method.strain_ratio:g} times the peak strain."
    elif isinstance(method, FrequencyDependent):
        yield "The effective strain is 0.65·γmax·F(f)/Fmax, where F is the smoothed spectrum of the strain."
    if any(isinstance(layer.soil, HardinDrnevich) for layer in profile.layers):
        yield (
            "Hardin and Drnevich's soil has G/Gmax = 1/(1 + γ/γr) and h = hmax·(1 − G/Gmax), but at least its "
            "small-strain "
            "damping."
        )
