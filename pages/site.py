"""Site: a motion sent up through the soil, or a surface record taken down to the bedrock."""

import streamlit as st

import gmcore as gm
from gmcore.plots import site, spectra, style
from gmcore.plots.motions import waveform_chart
from gmcore.site.propagation import solve
from pages.panels import motion_views, processing, profiles, shelf, site_views, soil_methods
from pages.shell.frame import as_text, frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.results import cautions, download_motions, headline, quantity, show, tabs

frame("Site")
SURFACE, BEDROCK, WITHIN, OUTCROP = "Surface", "Bedrock outcrop", "A depth, within", "A depth, outcrop"


def location(label: str, key: str, options: list[str], help: str) -> gm.site.Location:
    kind = inputs.choice(label, key, options, help)
    if kind in (SURFACE, BEDROCK):
        return gm.site.within(0) if kind == SURFACE else gm.site.outcrop()
    return gm.site.Location(inputs.number("Its depth (m)", f"{key}_depth", 20.0, 0.0, 5000.0, 1.0), kind == WITHIN)


with st.sidebar:
    ground = profiles.choose()
    shelf.uploader(select="input")
    picked = shelf.pick("Input motion", "input", "Synthetic: EMP-IB, M 7 at 50 km")
    types = "The paper's type A is a surface record, B a borehole record (within), and C one from a bedrock outcrop."
    source = location("It is the motion at", "from", [BEDROCK, SURFACE, WITHIN, OUTCROP], types)
    target = location(
        "Compute it at",
        "to",
        [SURFACE, BEDROCK, WITHIN, OUTCROP],
        "Within: as a sensor sees it. Outcrop: twice the rising wave.",
    )
    if source.depth is None and target.depth == 0:
        st.button(
            "Deconvolve instead", on_click=inputs.set_values, kwargs={"from": SURFACE, "to": BEDROCK}, width="stretch"
        )
    name, arguments = soil_methods.choose()
    body_only = inputs.toggle(
        "Remove surface waves first", "body", help="As the paper does. Set fd and td in the tab Surface waves."
    )
    damping = inputs.damping()

record = st.session_state["_input"] = picked or remember(remember(gm.emp.point_source, 7.0, 50.0).simulate)[0]
response = None
with refusals(stop=False):
    profile, method = profiles.chosen(ground), soil_methods.build(name, arguments)
    given = processing.parts(record).body if body_only else record
    try:
        response = remember(solve, given, profile, source, target, method)
    except gm.DivergenceError as divergence:
        st.error(as_text(divergence))
        site_views.iterations(
            profile.divided([source.depth_in(profile), target.depth_in(profile)], method.resolution),
            divergence.iterations,
        )
shelf.offer({"computed motion": response.motion} if response else {})


def column() -> None:
    profiles.edit(ground)
    if response:
        show(site.column_figure({"": response.profile}), "Soil column")


views = {"Soil column": column}
if response:
    run = response
    band = f"{run.band[0]:g} to {run.band[1]:g} Hz" if run.band else "all frequencies"
    headline(
        (
            f"PGA at {run.target}",
            quantity(run.motion.peak, "gal"),
            f"{run.motion.peak / run.record.peak:.2f} times the input; {band}",
        ),
        ("Largest strain", quantity(100 * run.max_strain, "%", 2), "The method holds up to about 1%"),
        ("Iteration", "Converged" if run.converged else "Not converged", f"At pass {len(run.iterations)}"),
        (
            "Ground period, to the half-space",
            f"{run.profile.period:.2f} s",
            f"Class {run.profile.ground_class}; Vs30 {run.profile.vs30:.0f} m/s",
        ),
    )
    cautions(run.cautions + site_views.mismatches(run))
    sets = [(f"Output, {run.target}", [run.motion], style.MODEL), (f"Input, {run.source}", [run.record], style.RECORD)]
    curves = motion_views.response_curves(sets, damping)
    show(
        spectra.overview([(title, records[0], colour) for title, records, colour in sets], curves, damping),
        "Input and output",
    )
    views |= {
        "Against depth": lambda: show(
            site.depth_figure({"": run}), "Against depth", "Displacement is relative to the half-space."
        ),
        "Transfer function": lambda: show(site.transfer_figure({"At the final strains": run}), "Transfer function"),
        "Iterations": lambda: site_views.iterations(run.divided, run.iterations),
        "Waveforms": lambda: show(
            waveform_chart(run.motion, run.record, titles=[title for title, _, _ in sets]), "Waveforms"
        ),
        "Fourier": lambda: motion_views.fourier_view(sets),
        "Side by side": lambda: site_views.methods(
            run, [soil_methods.build(each, arguments) for each in arguments], damping
        ),
        "Borehole": lambda: site_views.borehole(run, damping),
        "Download": lambda: download_motions([run.motion], f"{run.motion.label} at {run.target}"),
    }
views["Calibration"] = lambda: site_views.calibration(profiles.chosen(ground), soil_methods.build(name, arguments))
tabs("site_view", views | ({"Surface waves": lambda: processing.separation(record)} if body_only else {}))
