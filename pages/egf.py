"""EGF: a large earthquake from a small one's record, and the fit of its source, step by step."""

from dataclasses import astuple, dataclass
from functools import partial
from itertools import combinations
from typing import Any

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.egf import Fit, Setup, Source
from gmcore.egf.fitting import LABELS
from gmcore.egf.synthesis import SAG
from gmcore.examples import egf as example
from gmcore.plots import egf as plots
from gmcore.plots.animation import standalone
from gmcore.plots.motions import waveform_chart
from gmcore.scenario import GreenEarthquake
from pages.panels import egf_inputs, shelf
from pages.shell import ui
from pages.shell.frame import frame, refusals, toolbar
from pages.shell.memory import remember
from pages.shell.visit import visit
from pages.widgets import inputs
from pages.widgets.cards import Card, Slider, cards_html, quantity, show_cautions, stage
from pages.widgets.results import Views, download, download_menu, download_motions, show, show_table, tabs

WAYS = {"Widening band": "staged", "Damped": "damped", "Gauss-Newton, the paper's": "gauss-newton"}
PAIRS: dict[str, tuple[str, str] | None] = {"The two that tell most": None}
PAIRS |= {f"{LABELS[a].split()[0]} and {LABELS[b].split()[0]}": (a, b) for a, b in combinations(LABELS, 2)}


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


def way_and_start(prefix: str, usual: Source) -> tuple[str, Source]:
    way = inputs.choice("Way to fit", "way", list(WAYS))
    ui.subheader("Starting values")
    return WAYS[way], egf_inputs.source(prefix, usual)


def experiment() -> Case:
    with st.sidebar:
        method, start = way_and_start("start", example.START)
        noise = inputs.number("Noise (% of the rms)", "noise", 0.0, 0.0, 200.0, 5.0) / 100
        pair = PAIRS[inputs.choice("Misfit surface over", "surface", list(PAIRS))]
    return Case(example.setup(), [remember(example.observed, noise)], start, example.TRUTH, method, {}, pair)


def own_records() -> Case:
    with st.sidebar:
        shelf.uploader()
        small = shelf.pick("Small earthquake", "small")
        large = shelf.pick("Large earthquake", "large", "None: only synthesize")
        count = 2 if inputs.toggle("Both horizontals", "both", True, "Where you have the other one too.") else 1
        options = egf_inputs.fit_options(large)
        method, start = way_and_start("own", Source(0.6, 1.0, 3.5, 2.5))
        pair = PAIRS[inputs.choice("Misfit surface over", "own_surface", list(PAIRS))]
    if small is None:
        ui.info("Add the records of a small and a large earthquake at one station, and pick them in the sidebar.")
        st.stop()
    observed = egf_inputs.horizontals(large)[:count] if large else []
    smalls = without_means(egf_inputs.horizontals(small)[: len(observed) or count])
    with ui.expander("Earthquakes and fault", True):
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
        return "Failed"
    if fit.undetermined:
        return "Undetermined"
    return "Not valid" if gm.verdict(fit.cautions).not_valid else "Converged"


def cards(fit: Fit, truth: Source | None) -> list[Card]:
    found = [Card("Fit", outcome(fit), f"At step {len(fit.steps) - 1}; misfit {fit.misfit:.2f}")]
    values = {name: (label, getattr(fit.source, name)) for name, label in LABELS.items()}
    if "scale" in fit.intervals:
        values["scale"] = "Scale (–)", fit.scale
    for name, (label, value) in values.items():
        if truth:
            remark = f"True: {getattr(truth, name):g}"
        elif name in fit.undetermined:
            remark = "Not determined by the data"
        elif name in fit.intervals:
            remark = "Fitted; 95%: {} to {}".format(*map(quantity, fit.intervals[name]))
        else:
            remark = "Fixed"
        found.append(Card(label, quantity(value, digits=4), remark))
    return found


def step_cards(fit: Fit, number: int, truth: Source | None) -> list[Card]:
    """The cards as they stand at one step of the fit."""
    if number == len(fit.steps) - 1:
        return cards(fit, truth)
    step, (_, *final) = fit.steps[number], cards(fit, truth)
    found = [Card("Fit", f"Step {number}", f"Misfit {step.misfit:.2f}")]
    for card, value in zip(final, [*astuple(step.source), step.scale], strict=False):
        found.append(Card(card.label, quantity(value, digits=4), card.remark if truth else f"In the end: {card.value}"))
    return found


def sliders(case: Case) -> list[Slider]:
    prefix, ranges = "start" if case.truth else "own", [(0.2, 4), (0.2, 8), (2.5, 5), (1.5, 4.5)]
    return [
        Slider(f"Start: {label}", f"{prefix}_{name}", getattr(case.start, name), low, high, 0.1)
        for (name, label), (low, high) in zip(LABELS.items(), ranges, strict=True)
    ]


def fit_answer(case: Case, fit: Fit) -> None:
    surveyed, pair = fit, case.pair or plots.telling_pair(fit, case.truth)
    if case.truth:  # the experiment's surface is the same from every start, so it is taken from one fit
        surveyed = remember(gm.egf.fit, case.setup, case.observed, case.truth, method="damped")
    surface = remember(plots.misfit_surface, surveyed, case.truth or fit.source, pair)
    figure = remember(plots.fit_animation, fit, surface, pair, case.truth)
    caption = (
        f"Press Play. The surface holds the other two parameters at their {'true' if case.truth else 'fitted'} values."
    )
    cautions = [*fit.cautions, SAG]
    by_step = [cards_html(step_cards(fit, k, case.truth), gm.verdict(cautions)) for k in plots.shown_steps(fit)]
    with stage(cards(fit, case.truth), cautions, sliders(case)):
        show(figure, "Fit", caption, cards=by_step)
    with toolbar():
        download("The animation, for a lecture (HTML)", "egf-fit.html", lambda: standalone(figure))


def three_ways(case: Case) -> None:
    results = {name: case.fit(method) for name, method in WAYS.items()}
    rows = [
        (name, outcome(fit).lower(), len(fit.steps) - 1, fit.misfit, *vars(fit.source).values())
        for name, fit in results.items()
    ]
    show_table(pd.DataFrame(rows, columns=["Way", "Result", "Steps", "Misfit", *LABELS.values()]), "Three ways")
    show(plots.ways_figure(results), "Misfit by way")


def synthesis(setup: Setup, source: Source) -> None:
    caption = f"The stress-drop ratio C is {setup.exact_stress_ratio:.3g}, which keeps the moment exact."
    show(plots.synthesis_figure(setup, source), "Synthesis", caption)


def main() -> None:
    frame("EGF")
    with st.sidebar:
        own = inputs.choice("Case", "egf_case", ["The paper's experiment", "Your records"]) == "Your records"
    with refusals():
        case = own_records() if own else experiment()
        fit = case.fit(case.method) if case.observed else None
        source = fit.source if fit else case.start
        motions = remember(synthesized, case.setup, source, fit)
    visit().egf_synthesis = GreenEarthquake.of(case.setup, fit or source)
    shelf.offer({f"synthesis {motion.component or ''}".strip(): motion for motion in motions})
    views: Views = {}
    if fit:
        fit_answer(case, fit)
        views["Parameters"] = partial(
            show_table, fit.table(), "Parameters", "r is the correlation of two parameters' errors."
        )
        views["Three ways"] = partial(three_ways, case)
    else:
        show_cautions([*case.setup.cautions, SAG])
        show(waveform_chart(*motions), "Synthesized motion", "Made with the start's values.")
    views["Synthesis"] = partial(synthesis, case.setup, source)
    with download_menu():
        download_motions(motions, "EGF synthesis")
    shelf.use_in(motions)
    tabs("egf_view", views)


main()
