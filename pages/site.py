"""Site: a motion sent up through the soil, or a surface record taken down to the bedrock."""

from dataclasses import dataclass
from functools import partial

import streamlit as st

import gmcore as gm
from gmcore import record as places
from gmcore.cautions import example
from gmcore.language import message
from gmcore.plots import site, style
from gmcore.plots.motions import waveform_chart
from gmcore.site import Location, Profile, Response, placement
from gmcore.site.profile import resolved
from gmcore.site.stresses import layer_table
from pages.panels import motion_views, processing, profiles, shelf, site_views, soil_methods
from pages.shell import ui
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.shell.ui import as_text
from pages.widgets import inputs
from pages.widgets.cards import Card, Slider, quantity, stage
from pages.widgets.results import Views, download_menu, download_motions, show, show_table, tabs

SURFACE, BEDROCK, WITHIN, OUTCROP = (
    message("Surface"),
    message("Bedrock outcrop"),
    message("A depth, within"),
    message("A depth, outcrop"),
)
GROUPS = {
    message("The ground"): (message("Soil column"),),
    message("Waves"): (
        message("Surface waves"),
        message("Transfer function"),
        message("Against depth"),
        message("Waveforms"),
        message("Fourier"),
    ),
    message("How sure"): (message("Side by side"), message("Iterations"), message("Random profiles")),
    message("Borehole records"): (message("Borehole"), message("Calibration")),
}


@dataclass(frozen=True)
class Form:
    ground: profiles.Choice
    record: gm.Record
    source: Location
    target: Location
    method: soil_methods.Choice
    scale: float
    body_only: bool
    damping: float

    def profile(self) -> Profile:
        return self.method.soil(self.ground.profile())


def synthetic_input() -> gm.Record:
    (motion,) = gm.emp.point_source(7.0, 50.0).simulate()
    return motion.cautioned([example(message("The input is a simulated motion of M 7 at 50 km, until you pick one."))])


def follow_header(record: gm.Record) -> None:
    """When another record is picked, take it as the motion at the place that its header gives."""
    if not inputs.has_changed("site input", record.label):
        return
    place, taken_as = record.place, inputs.option("from", BEDROCK)
    if place == places.SURFACE and taken_as != SURFACE:
        inputs.set_values(**{"from": SURFACE, "to": BEDROCK})
    elif place == places.OUTCROP and taken_as not in (BEDROCK, OUTCROP):
        inputs.set_values(**{"from": BEDROCK, "to": SURFACE})
    elif place == places.BOREHOLE:
        if taken_as != WITHIN:
            inputs.set_values(**{"from": WITHIN, "to": SURFACE})
        if record.station and record.station.sensor_depth:
            inputs.set_values(from_depth=float(record.station.sensor_depth))


def location(label: str, key: str, options: list[str], help: str) -> Location:
    kind = inputs.choice(label, key, options, help)
    if kind in (SURFACE, BEDROCK):
        return gm.site.within(0) if kind == SURFACE else gm.site.outcrop()
    return Location(inputs.number(message("Its depth (m)"), f"{key}_depth", 20.0, 0.0, 5000.0, 1.0), kind == WITHIN)


def sidebar() -> Form:
    ground = profiles.choose()
    shelf.uploader(select="input")
    picked = shelf.pick(message("Input motion"), "input", message("Synthetic: EMP-IB, M 7 at 50 km"))
    if picked:
        follow_header(picked)
    types = message(
        "The paper's type A is a surface record, B a borehole record (within), and C one from a bedrock outcrop."
    )
    source = location(message("It is the motion at"), "from", [BEDROCK, SURFACE, WITHIN, OUTCROP], types)
    kinds = message("Within: as a sensor sees it. Outcrop: twice the rising wave.")
    target = location(message("Compute it at"), "to", [SURFACE, BEDROCK, WITHIN, OUTCROP], kinds)
    if source.depth is None and target.depth == 0:
        downward = {"from": SURFACE, "to": BEDROCK}
        ui.button(message("Deconvolve instead"), on_click=inputs.set_values, kwargs=downward, width="stretch")
    method = soil_methods.choose()
    scale = inputs.number(message("Scale the input by"), "input_scale", 1.0, 0.01, 20.0, 0.1)
    why = message("As the paper does. Set fd and td in the tab Waves.")
    body_only = inputs.toggle(message("Remove surface waves first"), "body", help=why)
    return Form(ground, picked or remember(synthetic_input), source, target, method, scale, body_only, inputs.damping())


def scaled(record: gm.Record, factor: float) -> gm.Record:
    return record.derive(factor * record.acc, message("Scaled by {factor:g}", factor=factor))


def sliders(form: Form) -> list[Slider]:
    found = [Slider(message("Scale the input by"), "input_scale", form.scale, 0.1, 4, 0.1)]
    if inputs.value("to") in (WITHIN, OUTCROP):
        found.append(Slider(message("The output's depth (m)"), "to_depth", form.target.depth or 0, 0, 50, 1))
    return found


def compute(form: Form) -> Response | None:
    """The run; or None, after showing how it diverged."""
    profile, method = form.profile(), form.method.method()
    given = processing.parts(form.record).body if form.body_only else form.record
    given = given if form.scale == 1 else remember(scaled, given, form.scale)
    given = remember(given.cautioned, placement.unknown_ground(given, form.source))
    try:
        return remember(gm.site.propagate, given, profile, form.source, form.target, method)
    except gm.DivergenceError as divergence:
        ui.error(as_text(divergence))
        depths = [form.source.depth_in(profile), form.target.depth_in(profile)]
        site_views.iterations(resolved(profile, depths, method.resolution), divergence.iterations)
        return None


def cards(run: Response) -> list[Card]:
    band = (
        message("{low:g} to {high:g} Hz", low=run.band[0], high=run.band[1]) if run.band else message("all frequencies")
    )
    gain, profile = run.motion.peak / run.record.peak, run.profile
    period, ground = (
        f"{profile.period:.2f} s",
        message("Class {ground_class}; Vs30 {vs30:.0f} m/s", ground_class=profile.ground_class, vs30=profile.vs30),
    )
    if not profile.reaches_bedrock:
        period, ground = (
            message("{period} or more", period=period),
            message("The log ends above the bedrock, so the class is not known"),
        )
    limit = message("The method holds up to about 1%")
    state = Card(
        message("Iteration"),
        message("Converged") if run.converged else message("Not converged"),
        message("At pass {count}", count=len(run.iterations)),
    )
    if not run.method.traits.iterates:
        limit, state = (
            message("Beyond 1% it depends on the mesh"),
            Card(message("Method"), run.method.name, message("Stepped through time")),
        )
    return [
        Card(
            message("PGA at {target}", target=run.target),
            quantity(run.motion.peak, "gal"),
            message("{gain:.2f} times the input; {band}", gain=gain, band=band),
        ),
        Card(message("Largest strain"), quantity(100 * run.max_strain, "%", 2), limit),
        state,
        Card(message("Ground period, to the half-space"), period, ground),
    ]


def both_motions(run: Response) -> list[motion_views.Named]:
    return [
        (message("Output, {target}", target=run.target), [run.motion], style.MODEL),
        (message("Input, {source}", source=run.source), [run.record], style.RECORD),
    ]


def column(form: Form, run: Response | None) -> None:
    profiles.edit(form.ground)
    if run:
        show(site.column_figure({"": run.profile}), message("Soil column"))
        show_table(
            layer_table(run.profile), message("Layers"), message("The strength is what each soil's curve implies.")
        )


def run_views(form: Form, run: Response) -> Views:
    sets = both_motions(run)
    titles = [title for title, _, _ in sets]
    relative = message("Displacement is relative to the half-space.")
    return {
        message("Against depth"): lambda: show(site.depth_figure({"": run}), message("Against depth"), relative),
        message("Transfer function"): lambda: show(
            site.transfer_figure({message("At the final strains"): run}), message("Transfer function")
        ),
        message("Iterations"): partial(site_views.iterations, run.divided, run.iterations),
        message("Waveforms"): lambda: show(waveform_chart(run.motion, run.record, titles=titles), message("Waveforms")),
        message("Fourier"): partial(motion_views.fourier_view, sets),
        message("Side by side"): lambda: site_views.methods(
            run, list(map(form.method.method, soil_methods.NAMES)), form.damping
        ),
        message("Random profiles"): partial(site_views.random_profiles, run),
        message("Borehole"): partial(site_views.borehole, run, form.record, form.damping),
    }


def main() -> None:
    frame("Site")
    with st.sidebar:
        form = sidebar()
    run = None
    with refusals(stop=False):
        run = compute(form)
    shelf.offer({message("computed motion"): run.motion} if run else {})
    views: Views = {message("Soil column"): partial(column, form, run)}
    if run:
        with stage(cards(run), run.cautions, sliders(form)):
            motion_views.overview(both_motions(run), form.damping, message("Input and output"))
        with download_menu():
            download_motions([run.motion], message("{label} at {target}", label=run.motion.label, target=run.target))
        shelf.use_in([run.motion], message("at {target}", target=run.target))
        views |= run_views(form, run)
    views[message("Calibration")] = lambda: site_views.calibration(form.profile(), form.method.method(), form.damping)
    if form.body_only:
        views[message("Surface waves")] = partial(processing.separation, form.record)
    tabs("site_view", views, GROUPS)


main()
