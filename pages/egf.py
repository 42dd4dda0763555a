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
from gmcore.examples.egf import SAMPLES
from gmcore.language import message, sentences
from gmcore.plots import egf as plots
from gmcore.plots.motions import waveform_chart
from gmcore.plots.summing import sum_alone, sum_and_fit
from gmcore.project.cases.egf import (
    CASE,
    FAILING,
    NOISE,
    OWN,
    PAPERS,
    START,
    TRUTH,
    WAY,
    WAYS,
    Experiment,
    source_inputs,
)
from gmcore.project.inputs import Number, Toggle
from gmcore.scenario import GreenEarthquake
from gmcore.tables import table_of
from pages.panels import code_tabs, egf_inputs, shelf
from pages.shell import ui
from pages.shell.frame import frame, halt, refusals, toolbar
from pages.shell.memory import remember, remember_figure
from pages.shell.visit import reader, study
from pages.widgets import inputs
from pages.widgets.cards import Card, quantity
from pages.widgets.programs import Code, Program
from pages.widgets.results import (
    Views,
    answer,
    download_animation,
    download_menu,
    download_motions,
    show,
    show_table,
    tabs,
)

OWN_START = source_inputs("own", Source(0.6, 1.0, 3.5, 2.5))
EXERCISE = Toggle(
    message("Fold the answer away"),
    "exercise",
    help=message("The page's link is then an exercise: find the four values that give the observed wave."),
)
CAPTIONS = {
    PAPERS: message(
        "The paper gives no fault or record. This synthetic case was chosen because its way converges on it."
    ),
    FAILING: message(
        "A longer fault than in the paper's experiment, where the delays err by more than the waves can bear."
    ),
    OWN: "",
}
PAIRS: dict[str, tuple[str, str] | None] = {message("The two that tell most"): None}
PAIRS |= {message("{low} and {high}", low=SYMBOLS[a], high=SYMBOLS[b]): (a, b) for a, b in combinations(LABELS, 2)}


@dataclass(frozen=True)
class Case:
    """What is fitted, and how. Only an `experiment` has a truth that is known."""

    setup: Setup
    observed: list[gm.Record]
    start: Source
    method: str
    options: dict[str, Any]
    experiment: Experiment | None = None

    @property
    def truth(self) -> Source | None:
        return self.experiment.truth if self.experiment else None

    def fit(self, method: str) -> Fit:
        return remember(gm.egf.fit, self.setup, self.observed, self.start, method=method, **self.options)

    def code(self) -> Program:
        if made := self.experiment:
            program, observed = code_tabs.experiment(made.is_large, made.truth, made.noise, SAMPLES), Code("observed")
        else:
            program, observed = Program(), self.observed  # type: ignore[assignment]
            program.let("setup", self.setup)
        return code_tabs.green(program, observed, self.start, method=self.method, **self.options)


def way_and_start(entries: list[Number[float]]) -> tuple[str, Source]:
    way = inputs.draw(WAY)
    ui.subheader(message("Starting values"))
    return WAYS[way], Source(*inputs.side_by_side(*entries))


def experiment() -> Case:
    with st.sidebar:
        method, start = way_and_start(START)
        inputs.draw(NOISE)
        with ui.expander(message("Set an exercise")):
            inputs.side_by_side(*TRUTH)
            inputs.draw(EXERCISE)
    made = Experiment.of(reader())
    return Case(made.setup, [remember(made.observed)], start, method, {}, made)


def exercise() -> None:
    """The sum for the visitor's own values, over the observation. Nothing on the page tells the truth."""
    with st.sidebar:
        ui.subheader(message("Your values"))
        source = Source(*inputs.side_by_side(*START))
    made = Experiment.of(reader())
    observed = remember(made.observed)
    error = gm.egf.synthesize(made.setup, source).acc[: observed.acc.size] - observed.acc
    found = [Card(message("Misfit"), f"{error.std() / observed.acc.std():.2f}", message("Rms error / rms"))]
    found += [Card(label, quantity(getattr(source, name)), message("Your value")) for name, label in LABELS.items()]
    caption = message("An exercise: move the four values until the sum covers the observed wave.")
    answer(found, made.setup.cautions, sum_alone(made.setup, source, observed), message("Exercise"), caption)
    with toolbar():
        ui.button(message("Show the answer"), on_click=inputs.set_values, kwargs={EXERCISE.key: False}, type="primary")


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
    if small is None:
        ui.info(
            message("Add the records of a small and a large earthquake at one station, and pick them in the sidebar.")
        )
        halt()
    observed = egf_inputs.horizontals(large)[:count] if large else []
    smalls = without_means(egf_inputs.horizontals(small)[: len(observed) or count])
    with ui.expander(message("Earthquakes and fault"), True):
        make_setup = egf_inputs.geometry(smalls, large)
    return Case(make_setup(), without_means(observed[: len(smalls)]), start, method, options)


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


def start_and_end(case: Case, fit: Fit) -> None:
    with st.container(width=260):
        chosen = inputs.choice(message("Misfit surface over"), "surface" if case.truth else "own_surface", list(PAIRS))
    surveyed, pair = fit, PAIRS[chosen] or plots.telling_pair(fit, case.truth)
    if case.truth:  # the experiment's surface is the same from every start, so it is taken from one fit
        surveyed = remember(gm.egf.fit, case.setup, case.observed, case.truth, method="damped")
    surface = remember(plots.misfit_surface, surveyed, case.truth or fit.source, pair)
    caption = (
        message("The surface holds the other two parameters at their true values.")
        if case.truth
        else message("The surface holds the other two parameters at their fitted values.")
    )
    show(plots.fit_figure(fit, surface, pair, case.truth), message("Start and end"), caption)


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
        name = inputs.draw(CASE)
    with refusals():
        if name != OWN and inputs.value(EXERCISE):
            exercise()
            tabs("egf_view", {})
            return
        case = own_records() if name == OWN else experiment()
        fit = case.fit(case.method) if case.observed else None
        source = fit.source if fit else case.start
        motions = remember(synthesized, case.setup, source, fit)
    study().synthesis = GreenEarthquake.of(case.setup, fit or source) if name == OWN else None
    shelf.offer({sentences(message("synthesis"), motion.component or ""): motion for motion in motions})
    views: Views = {}
    if fit:
        figure = remember_figure(sum_and_fit, fit)
        caption = sentences(
            message("Press Play: the cells add up, and then the fit moves the four values."), CAPTIONS[name]
        )
        answer(cards(fit, case.truth), [*fit.cautions, SAG], figure, message("Fit"), caption)
        views[message("Parameters")] = partial(
            show_table, fit.table(), message("Parameters"), message("r is the correlation of two parameters' errors.")
        )
        views[message("Start and end")] = partial(start_and_end, case, fit)
        views[message("Three ways")] = partial(three_ways, case)
    else:
        figure = remember_figure(sum_alone, case.setup, source)
        peaks = [Card(sentences("PGA", motion.component or ""), quantity(motion.peak, "gal")) for motion in motions]
        answer(peaks, [*case.setup.cautions, SAG], figure, message("The sum"), message("Made with the start's values."))
    views[message("Synthesis")] = partial(synthesis, case.setup, source)
    views[message("Waveforms")] = lambda: show(waveform_chart(*motions), message("Synthesized motion"))
    with download_menu():
        download_motions(motions, message("EGF synthesis"))
        download_animation(lambda: figure, message("Fit") if fit else message("The sum"), "egf-fit")
    shelf.use_in(motions)
    tabs("egf_view", views, code=case.code)


with frame("EGF"):
    main()
