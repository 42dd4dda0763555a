"""Site: a motion sent up through the soil, or a surface record taken down to the bedrock."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore import record as places
from gmcore.cautions import example
from gmcore.language import message
from gmcore.plots import site, spectra, style
from gmcore.plots.chart import Chart
from gmcore.plots.motions import waveform_chart
from gmcore.project.cases import ground, soil
from gmcore.project.inputs import Choice, Input, Number, OptionalNumber, Slide, Toggle
from gmcore.signal.sets import PERIODS
from gmcore.site import Location, Profile, Response, placement
from gmcore.site.profile import resolved
from gmcore.site.stresses import layer_table
from pages.panels import (
    code_tabs,
    earthquakes,
    motion_views,
    processing,
    profiles,
    shelf,
    site_views,
    soft_ground,
    soil_methods,
)
from pages.shell import ui
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember, with_progress
from pages.shell.ui import as_text
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.cards import Card, quantity
from pages.widgets.results import Views, answer, download_menu, download_motions, show, show_table, tabs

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


FROM = Choice(
    message("It is the motion at"),
    "from",
    [BEDROCK, SURFACE, WITHIN, OUTCROP],
    message("The paper's type A is a surface record, B a borehole record (within), and C one from a bedrock outcrop."),
)
TO = Choice(
    message("Compute it at"),
    "to",
    [SURFACE, BEDROCK, WITHIN, OUTCROP],
    message("Within: as a sensor sees it. Outcrop: twice the rising wave."),
)
FROM_DEPTH = Number(message("Its depth (m)"), "from_depth", 20.0, 0.0, 5000.0, 1.0)
TO_DEPTH = replace(FROM_DEPTH, key="to_depth", slide=Slide(0, 50, 1))
SCALE = Number(message("Scale the input by"), "input_scale", 1.0, 0.01, 20.0, 0.1, slide=Slide(0.1, 4, 0.1))
SENT_UP = Toggle(
    message("Send it up to there first"),
    "sent_up",
    help=message("The record is then the bedrock's, and what the soil makes of it is the input."),
)
BODY = Toggle(
    message("Remove surface waves first"), "body", help=message("As the paper does. Set fd and td in the tab Waves.")
)
# For where a record's header says that it stands: what it is then taken as, and where it goes.
WAYS = {places.SURFACE: (SURFACE, BEDROCK), places.OUTCROP: (BEDROCK, SURFACE), places.BOREHOLE: (WITHIN, SURFACE)}


@dataclass(frozen=True)
class Form:
    """`source` is None while the depth of a borehole's sensor is not known.

    A record that `is_sent_up` is the bedrock's, and goes up to `source` first.
    """

    ground: str
    record: gm.Record
    source: Location | None
    target: Location
    scale: float
    body_only: bool
    damping: float
    is_sent_up: bool
    is_example: bool

    def body(self) -> gm.Record:
        return processing.parts(self.record, shelf.label_of(self.record)).body if self.body_only else self.record

    def profile(self) -> Profile:
        return soil.with_curves(reader(), ground.profile(reader(), self.ground))


def synthetic_input() -> gm.Record:
    (motion,) = gm.emp.point_source(7.0, 50.0).simulate()
    return motion.cautioned([example(message("The input is a simulated motion of M 7 at 50 km, until you pick one."))])


def follow_header(picked: gm.Record | None) -> None:
    """Each record has its own place and scale. A new one is taken as the motion where its header says that it is."""
    label = shelf.label_of(picked) if picked else "example" if "site input" in study().owners else None
    keys = [FROM.key, TO.key, FROM_DEPTH.key, SCALE.key, BODY.key, SENT_UP.key]
    if not (reader().belong_to("site input", label, keys) and picked and picked.place):
        return
    taken_as, goes_to = WAYS[picked.place]
    if inputs.value(FROM) not in ({BEDROCK, OUTCROP} if taken_as == BEDROCK else {taken_as}):
        inputs.set_values(**{FROM.key: taken_as, TO.key: goes_to})
    if taken_as == WITHIN and "records" not in reader().address.lacks:
        inputs.set_values(**{FROM_DEPTH.key: None})


def location(kind: str, depth: Input[Any], known: float | None = None) -> Location | None:
    if kind in (SURFACE, BEDROCK):
        return gm.site.within(0) if kind == SURFACE else gm.site.outcrop()
    typed = inputs.draw(depth)
    given = known if typed is None else typed
    return None if given is None else Location(given, kind == WITHIN)


def source_location(picked: gm.Record | None) -> Location | None:
    """A borehole's record has no usual depth: it is the header's, or it must be typed."""
    if not (picked and picked.place == places.BOREHOLE):
        return location(inputs.draw(FROM), FROM_DEPTH)
    known = (picked.station and picked.station.sensor_depth) or None
    hint = message("{known:g}, from the header", known=known) if known else message("not in the header")
    return location(inputs.draw(FROM), OptionalNumber(FROM_DEPTH.label, FROM_DEPTH.key, 0.0, 5000.0, 1.0, hint), known)


def sidebar() -> Form:
    ground_name = profiles.choose()
    shelf.uploader(select="input")
    picked = shelf.pick(message("Input motion"), "input", message("Synthetic: EMP-IB, M 7 at 50 km"))
    follow_header(picked)
    scale, source, is_sent_up = inputs.draw(SCALE), source_location(picked), False
    if source != gm.site.outcrop():  # the example is a bedrock motion, and can get elsewhere in no other way
        is_sent_up = picked is None or inputs.draw(SENT_UP)
    target = location(inputs.draw(TO), TO_DEPTH)
    assert target
    if source == gm.site.outcrop() and target.depth == 0:
        downward = {FROM.key: SURFACE, TO.key: BEDROCK, SENT_UP.key: True}
        ui.button(message("Deconvolve instead"), on_click=inputs.set_values, kwargs=downward, width="stretch")
    soil_methods.choose()
    record, body_only, damping = picked or remember(synthetic_input), inputs.draw(BODY), earthquakes.damping()
    return Form(ground_name, record, source, target, scale, body_only, damping, is_sent_up, picked is None)


def scaled(record: gm.Record, factor: float) -> gm.Record:
    return record.derive(factor * record.acc, message("Scaled by {factor:g}", factor=factor))


def compute(form: Form) -> Response | None:
    """The run; or None, after showing how it diverged."""
    if form.source is None:
        raise gm.InputError(
            "This borehole record does not give its sensor's depth. Type that in the sidebar, as Its depth."
        )
    profile, method = form.profile(), soil.method(reader())
    given = form.body() if form.scale == 1 else remember(scaled, form.body(), form.scale)
    try:
        if form.is_sent_up:
            given = remember(gm.site.propagate, given, profile, gm.site.outcrop(), form.source, method).motion
        given = remember(given.cautioned, placement.unknown_ground(given, form.source))
        return with_progress(gm.site.propagate, given, profile, form.source, form.target, method)
    except gm.DivergenceError as divergence:
        ui.error(as_text(divergence))
        depths = [form.source.depth_in(profile), form.target.depth_in(profile)]
        site_views.iterations(resolved(profile, depths, method.resolution), divergence.iterations)
        return None


def cards(run: Response) -> list[Card]:
    band = (
        message("{low:g} to {high:g} Hz", low=run.band[0], high=run.band[1]) if run.band else message("all frequencies")
    )
    peak, profile = soft_ground.largest_peak(run), run.profile
    gain = peak / run.record.peak
    band = message("the larger with and without pore pressure") if run.others else band
    period, remark = (
        f"{profile.period:.2f} s",
        message("Class {ground_class}; Vs30 {vs30:.0f} m/s", ground_class=profile.ground_class, vs30=profile.vs30),
    )
    if not profile.reaches_bedrock:
        period, remark = (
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
            quantity(peak, "gal"),
            message("{gain:.2f} times the input; {band}", gain=gain, band=band),
        ),
        Card(message("Largest strain"), quantity(100 * run.max_strain, "%", 2), limit),
        state,
        Card(message("Ground period, to the half-space"), period, remark),
    ]


def both_motions(run: Response) -> list[motion_views.Named]:
    return [
        (message("Output, {target}", target=run.target), [run.motion], style.MODEL),
        *((name, [other.motion], style.SKY) for name, other in run.others.items()),
        (message("Input, {source}", source=run.source), [run.record], style.RECORD),
    ]


def overview(run: Response, damping: float) -> Chart:
    sets = both_motions(run)
    curves = motion_views.response_curves(sets, damping)
    if run.others:
        curves.insert(
            0,
            spectra.Curve.single(
                message("The larger, for design"), PERIODS, run.spectrum(PERIODS, damping), style.OTHER
            ),
        )
    return spectra.overview([(title, records[0], colour) for title, records, colour in sets], curves, damping)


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
        message("Waveforms"): lambda: show(
            waveform_chart(*(records[0] for _, records, _ in sets), titles=titles), message("Waveforms")
        ),
        message("Fourier"): partial(motion_views.fourier_view, sets),
        message("Side by side"): lambda: site_views.methods(
            run, [soil.method(reader(), name) for name in soil.NAMES], form.damping
        ),
        message("Random profiles"): partial(site_views.random_profiles, run),
        message("Borehole"): partial(site_views.borehole, run, form.record, form.damping),
    }


def main() -> None:
    with st.sidebar:
        form = sidebar()
    run, code = None, None
    with refusals(stop=False):
        run = compute(form)
    shelf.offer({message("computed motion"): run.motion} if run else {})
    views: Views = {message("Soil column"): partial(column, form, run)}
    if run:
        answer(
            cards(run),
            run.cautions,
            overview(run, form.damping),
            message("Input and output"),
            remedy=soft_ground.remedy(run.profile, run.method, run.cautions) if run.target.depth == 0 else None,
        )
        own = None if form.is_example and not form.body_only else form.body()
        code = partial(code_tabs.site_response, run, own, form.scale, form.is_sent_up)
        motions = [each.motion for each in (run, *run.others.values())]
        with download_menu():
            download_motions(motions, message("{label} at {target}", label=run.motion.label, target=run.target))
        shelf.use_in(motions, message("at {target}", target=run.target))
        views = soft_ground.of_a_response(run, form.damping) | views | run_views(form, run)
    views[message("Calibration")] = lambda: site_views.calibration(form.profile(), soil.method(reader()), form.damping)
    if form.body_only:
        views[message("Surface waves")] = partial(processing.separation, form.record, shelf.label_of(form.record))
    tabs("site_view", views, GROUPS, code=code)


with frame("Site"):
    main()
