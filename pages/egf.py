"""EGF: a large earthquake from a small one's record, and the fit of its source, step by step."""

from dataclasses import dataclass
from functools import partial
from itertools import combinations
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.egf import Fit, Setup, Source
from gmcore.egf.fitting import LABELS
from gmcore.egf.synthesis import SAG
from gmcore.egf.unknowns import SYMBOLS
from gmcore.examples import egf as example
from gmcore.language import message, sentences
from gmcore.plots import egf as plots
from gmcore.plots.animation import standalone
from gmcore.plots.motions import waveform_chart
from gmcore.project.cases.egf import NOISE, START, WAY, WAYS, start_inputs
from gmcore.project.inputs import Number
from gmcore.scenario import GreenEarthquake
from gmcore.tables import table_of
from pages.panels import egf_inputs, shelf
from pages.shell import ui
from pages.shell.frame import frame, halt, refusals, toolbar
from pages.shell.memory import remember, remember_figure
from pages.shell.visit import study
from pages.widgets import inputs
from pages.widgets.cards import Card, Slider, quantity, show_cautions, stage
from pages.widgets.results import Views, download, download_menu, download_motions, show, show_table, tabs

OWN_START = start_inputs("own", Source(0.6, 1.0, 3.5, 2.5))
PAIRS: dict[str, tuple[str, str] | None] = {message("The two that tell most"): None}
PAIRS |= {message("{low} and {high}", low=SYMBOLS[a], high=SYMBOLS[b]): (a, b) for a, b in combinations(LABELS, 2)}


@dataclass(frozen=True)
class Case:
    """What is fitted, and how. `truth` is known only for the paper's experiment."""

    setup: Setup
    observed: list[gm.Record]
    start: Source
    truth: Source | None
    method: str
    options: dict[str, Any]
    pair: tuple[str, str] | None

    def fit(self, method: str) -> Fit:
        return remember(gm.egf.fit, self.setup, self.observed, self.start, method=method, **self.options)


def way_and_start(entries: list[Number[float]]) -> tuple[str, Source]:
    way = inputs.draw(WAY)
    ui.subheader(message("Starting values"))
    return WAYS[way], Source(*inputs.side_by_side(*entries))


def experiment() -> Case:
    with st.sidebar:
        method, start = way_and_start(START)
        noise = inputs.draw(NOISE) / 100
        pair = PAIRS[inputs.choice(message("Misfit surface over"), "surface", list(PAIRS))]
    return Case(example.setup(), [remember(example.observed, noise)], start, example.TRUTH, method, {}, pair)


def own_records() -> Case:
    with st.sidebar:
        shelf.uploader()
        small = shelf.pick(message("Small earthquake"), "small")
        large = shelf.pick(message("Large earthquake"), "large", message("None: only synthesize"))
        count = (
            2
            if inputs.toggle(message("Both horizontals"), "both", True, message("Where you have the other one too."))
            else 1
        )
        options = egf_inputs.fit_options(large)
        method, start = way_and_start(OWN_START)
        pair = PAIRS[inputs.choice(message("Misfit surface over"), "own_surface", list(PAIRS))]
    if small is None:
        ui.info(
            message("Add the records of a small and a large earthquake at one station, and pick them in the sidebar.")
        )
        halt()
    observed = egf_inputs.horizontals(large)[:count] if large else []
    smalls = without_means(egf_inputs.horizontals(small)[: len(observed) or count])
    with ui.expander(message("Earthquakes and fault"), True):
        make_setup = egf_inputs.geometry(smalls, large)
    return Case(make_setup(), without_means(observed[: len(smalls)]), start, None, method, options, pair)


def without_means(records: list[gm.Record]) -> list[gm.Record]:
    """The sum would multiply a mean by the moment ratio."""
    return [remember(gm.signal.correct_baseline, record, "mean") for record in records]


def synthesized(setup: Setup, source: Source, fit: Fit | None) -> list[gm.Record]:
    made = [fit.motion(k) for k in range(len(fit.observed))] if fit else gm.egf.synthesize_all(setup, source)
    return [gm.signal.remove_drift(motion) for motion in made]


def outcome(fit: Fit) -> str:
    if not fit.converged:
        return message("Failed")
    if fit.undetermined:
        return message("Undetermined")
    return message("Not valid") if gm.verdict(fit.cautions).not_valid else message("Converged")


def cards(fit: Fit, truth: Source | None) -> list[Card]:
    found = [
        Card(
            message("Fit"),
            outcome(fit),
            message("At step {count}; misfit {misfit:.2f}", count=len(fit.steps) - 1, misfit=fit.misfit),
        )
    ]
    values = {name: (label, getattr(fit.source, name)) for name, label in LABELS.items()}
    if "scale" in fit.intervals:
        values["scale"] = message("Scale (–)"), fit.scale
    for name, (label, value) in values.items():
        if truth:
            remark = message("True: {getattr:g}", getattr=getattr(truth, name))
        elif name in fit.undetermined:
            remark = message("Not determined by the data")
        elif name in fit.intervals:
            low, high = map(quantity, fit.intervals[name])
            remark = message("Fitted; 95%: {low} to {high}", low=low, high=high)
        else:
            remark = message("Fixed")
        found.append(Card(label, quantity(value, digits=4), remark))
    return found


def sliders(case: Case) -> list[Slider]:
    ranges = [(0.2, 4), (0.2, 8), (2.5, 5), (1.5, 4.5)]
    return [
        Slider(entry, low, high, 0.1, label=message("Start: {label}", label=entry.label))
        for entry, (low, high) in zip(START if case.truth else OWN_START, ranges, strict=True)
    ]


def fit_answer(case: Case, fit: Fit) -> None:
    surveyed, pair = fit, case.pair or plots.telling_pair(fit, case.truth)
    if case.truth:  # the experiment's surface is the same from every start, so it is taken from one fit
        surveyed = remember(gm.egf.fit, case.setup, case.observed, case.truth, method="damped")
    surface = remember(plots.misfit_surface, surveyed, case.truth or fit.source, pair)
    figure = remember_figure(plots.fit_animation, fit, surface, pair, case.truth)
    caption = (
        message("Press Play. The surface holds the other two parameters at their true values.")
        if case.truth
        else message("Press Play. The surface holds the other two parameters at their fitted values.")
    )
    cautions = [*fit.cautions, SAG]
    with stage(cards(fit, case.truth), cautions, sliders(case)):
        show(figure, message("Fit"), caption)
    with toolbar():
        download(message("The animation, for a lecture (HTML)"), "egf-fit.html", lambda: standalone(figure))


def three_ways(case: Case) -> None:
    results = {name: case.fit(method) for name, method in WAYS.items()}
    rows = [
        (name, outcome(fit).lower(), len(fit.steps) - 1, fit.misfit, *vars(fit.source).values())
        for name, fit in results.items()
    ]
    show_table(
        table_of(
            rows, columns=[message("Way"), message("Result"), message("Steps"), message("Misfit"), *LABELS.values()]
        ),
        message("Three ways"),
    )
    show(plots.ways_figure(results), message("Misfit by way"))


def synthesis(setup: Setup, source: Source) -> None:
    caption = message(
        "The stress-drop ratio C is {exact_stress_ratio:.3g}, which keeps the moment exact.",
        exact_stress_ratio=setup.exact_stress_ratio,
    )
    show(plots.synthesis_figure(setup, source), message("Synthesis"), caption)


def main() -> None:
    with st.sidebar:
        own = (
            inputs.choice(message("Case"), "egf_case", [message("The paper's experiment"), message("Your records")])
            == "Your records"
        )
    with refusals():
        case = own_records() if own else experiment()
        fit = case.fit(case.method) if case.observed else None
        source = fit.source if fit else case.start
        motions = remember(synthesized, case.setup, source, fit)
    study().synthesis = GreenEarthquake.of(case.setup, fit or source) if own else None
    shelf.offer({sentences(message("synthesis"), motion.component or ""): motion for motion in motions})
    views: Views = {}
    if fit:
        fit_answer(case, fit)
        views[message("Parameters")] = partial(
            show_table, fit.table(), message("Parameters"), message("r is the correlation of two parameters' errors.")
        )
        views[message("Three ways")] = partial(three_ways, case)
    else:
        show_cautions([*case.setup.cautions, SAG])
        show(waveform_chart(*motions), message("Synthesized motion"), message("Made with the start's values."))
    views[message("Synthesis")] = partial(synthesis, case.setup, source)
    with download_menu():
        download_motions(motions, message("EGF synthesis"))
    shelf.use_in(motions)
    tabs("egf_view", views)


with frame("EGF"):
    main()
