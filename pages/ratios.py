"""Ratios: a site's amplification from its spectral ratio to a reference station."""

from contextlib import suppress
from dataclasses import replace

import streamlit as st

import gmcore as gm
from gmcore.examples import network
from gmcore.plots import ratios as plots
from gmcore.plots import spectra, style
from gmcore.ratios.amplification import NothingUsedError, amplification, horizontal_over_vertical
from gmcore.ratios.networks import pair_table
from gmcore.ratios.recordings import recording
from gmcore.signal.sensors import by_sensor
from pages.panels import motion_views, ratio_inputs, shelf
from pages.shell.frame import frame, refusals
from pages.shell.memory import remember
from pages.widgets import inputs
from pages.widgets.results import cautions, download_motions, headline, quantity, show, show_table, tabs

frame("Ratios")

with st.sidebar:
    shelf.uploader()
    shelf.catalogue_uploaders()
    own = [shelf.measured(recording, sensor) for sensor in by_sensor(shelf.shelf().kept.values())]
    every = own or list(network.recordings())
    names = sorted({each.station for each in every}) if own else list(network.KNOWN)
    target = inputs.choice("Target", "target", names, linked=not own)
    reference = inputs.choice(
        "Reference", "reference", [name for name in names if name != target] or ["None"], linked=not own
    )
    kind, ground = ratio_inputs.reference_source()
    arguments = ratio_inputs.rules()

here, there = ([each for each in every if each.station == name] for name in (target, reference))


def whole_network() -> None:
    table = remember(pair_table, every, gm.ratios.Rules(**arguments))
    show(plots.network_figure(table), "Scatter against separation")
    show_table(table, "Pair counts")


def single_station() -> None:
    ratio = horizontal_over_vertical(here, gm.ratios.Rules(**arguments))
    cautions(ratio.cautions)
    show(plots.ratio_figure({"H/V": ratio}), "H over V")


def carry() -> None:
    with st.container(width=460):
        picked = shelf.pick("A record at the reference", "carried", "Synthetic: EMP-IB, M 6 at 80 km")
    record = picked or remember(remember(gm.emp.point_source, 6.0, 80.0).simulate)[0]
    site, source = here[0].header.station, record.event
    places = [place for place in (site and site.point, record.station and record.station.point) if place]
    far = [source.point.slant_distance(place) for place in places] if source and source.point else []
    carried = remember(result.carry, record, (far[0], far[1]) if len(far) == 2 and min(far) > 0 else None)
    shelf.offer({"carried record": carried})
    sets = [(f"At {target}", [carried], style.MODEL), (f"At {reference}", [record], style.RECORD)]
    figure = spectra.overview(
        [(name, each[0], colour) for name, each, colour in sets], motion_views.response_curves(sets, 0.05)
    )
    show(
        figure,
        "Carried record",
        "Amplitudes change and phases stay. The ratio is that of weak shaking: it leaves out nonlinearity.",
    )
    download_motions([carried], carried.label)


def uncertainty() -> None:
    if len(result.curves) > 1:
        show(plots.shrinking_figure(result), "Uncertainty of the mean")
    show_table(result.table(), "Amplification")


views = {"Network": whole_network, "H/V": single_station}
with refusals(stop=False):
    if not there:
        raise gm.InputError(f"A ratio needs two stations, and there is only {target}. Its H/V is below.")
    rules, known = gm.ratios.Rules(**arguments), ratio_inputs.known(kind, ground, there[0])
    try:
        result = remember(amplification, here, there, rules, known)
    except NothingUsedError as nothing:
        pairs = nothing.pairs
        views = {
            "Earthquakes": lambda: show_table(pairs, "Earthquakes", "The rules can be changed in the sidebar."),
            **views,
        }
        raise
    cases = {"Case 1": result}
    with suppress(NothingUsedError):
        cases["Case 2"] = remember(amplification, here, there, replace(rules, case=2), known)
    peak, counts = result.first_peak, [len(case.curves) for case in cases.values()]
    headline(
        (
            "First peak",
            "–" if peak is None else quantity(peak[0], "Hz"),
            "None stands out" if peak is None else f"{peak[1]:.1f} times" + " the reference" * (known is None),
        ),
        ("Scatter", f"{result.scatter:.2f}" if counts[0] > 1 else "–", "Standard deviation of log10, 0.5 to 5 Hz"),
        ("Earthquakes used", f"{counts[0]} of {len(result.pairs)}", f"{sum(counts[1:])} of them in case 2"),
    )
    cautions(result.cautions)
    if unruled := result.pairs["Note"].fillna("").str.contains("magnitude").sum():
        st.info(
            f"{unruled} of the earthquakes used have no magnitude, so its rule was not applied. A table can supply it."
        )
    f = result.frequencies
    truth = (
        None if own else network.KNOWN[target].at(f) / network.KNOWN[reference].at(f) * (known.at(f) if known else 1)
    )
    synthetic = "" if own else "The records are synthetic, and their amplifications made up. "
    show(
        plots.ratio_figure(cases, truth),
        "Ratio",
        f"{synthetic}Case 2 keeps the earthquakes at about the same distance from both stations.",
    )
    views = {
        "Earthquakes": lambda: show_table(result.pairs, "Earthquakes"),
        "Path correction": lambda: show(plots.correction_figure(result), "Path correction"),
        "Uncertainty of the mean": uncertainty,
        **views,
        "Carry a record": carry,
    }
tabs("ratios_view", views)
