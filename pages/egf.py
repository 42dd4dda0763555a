"""EGF: a large earthquake from a small one's record, and the fit of its source, step by step."""

from itertools import combinations
from typing import Any

import pandas as pd
import streamlit as st

import gmcore as gm
from gmcore.egf.fitting import LABELS
from gmcore.examples import egf as example
from gmcore.plots import egf as plots
from gmcore.plots.animation import standalone
from gmcore.plots.motions import waveform_chart
from pages.panels import egf_inputs, shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.results import cautions, download, download_motions, headline, quantity, show, show_table, tabs

frame("EGF")
WAYS = {"Widening band": "staged", "Damped": "damped", "Gauss-Newton, the paper's": "gauss-newton"}
PAIRS = {f"{LABELS[a].split()[0]} and {LABELS[b].split()[0]}": (a, b) for a, b in combinations(LABELS, 2)}
options: dict[str, Any] = {}

with st.sidebar:
    own = inputs.choice("Case", "egf_case", ["The paper's experiment", "Your records"]) == "Your records"
    if own:
        shelf.uploader()
        small, large = (
            shelf.pick("Small earthquake", "small"),
            shelf.pick("Large earthquake", "large", "None: only synthesize"),
        )
        both = inputs.toggle("Both horizontals", "both", True, "Where you have the other one too.")
        options = egf_inputs.fit_options()
    way = inputs.choice("Way to fit", "way", list(WAYS))
    st.subheader("Start")
    start = (
        egf_inputs.source("own", gm.egf.Source(0.6, 1.0, 3.5, 2.5))
        if own
        else egf_inputs.source("start", example.START)
    )
    noise = 0.0 if own else inputs.number("Noise (% of the rms)", "noise", 0.0, 0.0, 200.0, 5.0) / 100
    pair = PAIRS[
        inputs.choice(
            "Misfit surface over", "own_surface" if own else "surface", list(PAIRS) if own else list(PAIRS)[::-1]
        )
    ]

with refusals():
    if not own:
        setup, observed = example.setup(), [remember(example.observed, noise)]
    elif small is None:
        st.info("Add the records of a small and a large earthquake at one station, and pick them in the sidebar.")
        st.stop()
    else:
        observed = egf_inputs.horizontals(large)[: 1 + both] if large else []
        smalls = egf_inputs.horizontals(small)[: len(observed) or 1 + both]
        smalls, observed = (
            [remember(gm.signal.correct_baseline, r, "mean") for r in each] for each in (smalls, observed)
        )
        with st.expander("Earthquakes and fault", True):
            make_setup = egf_inputs.geometry(smalls, large)
        setup, observed = make_setup(), observed[: len(smalls)]
    result = remember(gm.egf.fit, setup, observed, start, method=WAYS[way], **options) if observed else None
    source = result.source if result else start
    motions = (
        [remember(result.motion, k) for k in range(len(observed))]
        if result
        else remember(gm.egf.synthesize_all, setup, source)
    )
st.session_state["_egf"] = setup, source
shelf.offer({f"synthesis {motion.component or ''}".strip(): motion for motion in motions})
views = {
    "Synthesis": lambda: show(
        plots.synthesis_figure(setup, source),
        "Synthesis",
        f"The stress-drop ratio C is {setup.exact_stress_ratio:.3g}, which keeps the moment exact.",
    )
}


def ways() -> None:
    results = {
        name: remember(gm.egf.fit, setup, observed, start, method=method, **options) for name, method in WAYS.items()
    }
    rows = [
        (name, "converged" if r.converged else "failed", len(r.steps) - 1, r.misfit, *vars(r.source).values())
        for name, r in results.items()
    ]
    show_table(pd.DataFrame(rows, columns=["Way", "Result", "Steps", "Misfit", *LABELS.values()]), "Three ways")
    show(plots.ways_figure(results), "Misfit by way")


if result:
    fit, truth = result, None if own else example.TRUTH
    cards = [
        (
            label,
            quantity(getattr(source, name), digits=4),
            f"True: {getattr(truth, name):g}" if truth else "Fitted" if name in fit.intervals else "Fixed",
        )
        for name, label in LABELS.items()
    ]
    headline(
        ("Fit", "Converged" if fit.converged else "Failed", f"At step {len(fit.steps) - 1}; misfit {fit.misfit:.2f}"),
        *cards,
    )
    cautions(fit.cautions)
    # The experiment's surface is the same from every start, so it is taken from one fit.
    surveyed = fit if own else remember(gm.egf.fit, setup, observed, example.TRUTH, method="damped")
    figure = remember(
        plots.fit_animation, fit, remember(plots.misfit_surface, surveyed, truth or source, pair), pair, truth
    )
    show(
        figure,
        "Fit",
        f"Press Play. The surface holds the other two parameters at their {'fitted' if own else 'true'} values.",
    )
    download("The animation, for a lecture (HTML)", "egf-fit.html", lambda: standalone(figure), "secondary")
    views = {
        "Parameters": lambda: show_table(fit.table(), "Parameters", "r is the correlation of two parameters' errors."),
        "Three ways": ways,
        **views,
    }
else:
    show(waveform_chart(*motions), "Synthesized motion", "Made with the start's values.")
tabs("egf_view", {**views, "Download": lambda: download_motions(motions, "EGF synthesis")})
