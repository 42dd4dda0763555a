"""The sections of a report on design motions, records, a boring and the soil's method."""

from collections.abc import Iterator, Sequence

import pandas as pd

from gmcore.cautions import text_of
from gmcore.design.results import MotionSet
from gmcore.ground.boring import Boring
from gmcore.ground.strata import strata
from gmcore.plots import design, html
from gmcore.record import Record
from gmcore.site import FrequencyDependent, Goto, HardinDrnevich, Method, Profile, Shake

EMP = (
    "A simulated motion is Σ √(2·G(t, ω)·Δω)·cos(ωt + φ) with random phases φ, where √G = αm·u·exp(1 − u) and "
    "u = (t − ts)/tp."
)
_MOST_DRAWN = 3  # motions whose waveforms are shown


def design_facts(made: MotionSet) -> dict[str, str]:
    if made.target is None:
        return {}
    target = made.target
    place = "The ground's surface: the motions must not go through soil again"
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


def boring(log: Boring, profile: Profile) -> str:
    """The log, and each assumption that the profile makes from it."""
    place = log.position and f"{log.position.lat:.5f}°N, {log.position.lon:.5f}°E"
    water = "not given" if log.water_table is None else f"{log.water_table:g} m deep"
    facts = {"Boring": log.name, "File": log.file or "typed in", "Position": place or "", "Water table": water}
    names = log.soils or [None] * len(log.blows)
    rows = [
        (f"{row.top:g} to {row.bottom:g}", name, f"{row.blows:.3g}", row.kind + (", assumed" if row.assumed else ""))
        for row, name in zip(strata(log), names, strict=True)
    ]
    table = pd.DataFrame(rows, columns=["Depth (m)", "Soil, as logged", "N", "Taken as"])
    assumed = html.items(map(text_of, profile.cautions))
    return f"{html.facts(facts)}{html.table(table)}<p>What is assumed from it:</p>{assumed}"


def soil_methods(profile: Profile, method: Method) -> Iterator[str]:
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
