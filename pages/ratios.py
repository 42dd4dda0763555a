"""Ratios: a site's amplification from its spectral ratio to a reference station."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

import gmcore as gm
from gmcore.cautions import example, in_doubt
from gmcore.errors import Array
from gmcore.examples import network
from gmcore.language import message
from gmcore.plots import ratios as plots
from gmcore.plots import style
from gmcore.ratios import Known, Ratio, Rules
from gmcore.ratios.amplification import NothingUsedError, amplification, horizontal_over_vertical
from gmcore.ratios.networks import pair_table
from gmcore.ratios.recordings import Recording, recording, station_name
from gmcore.signal.sensors import by_sensor
from pages.panels import code_tabs, motion_views, ratio_inputs, shelf
from pages.shell import ui
from pages.shell.frame import frame, refusals, toolbar
from pages.shell.memory import remember
from pages.shell.ui import as_text
from pages.widgets import inputs
from pages.widgets.cards import Card, headline, quantity, show_cautions
from pages.widgets.programs import Program
from pages.widgets.results import Views, answer, download_motions, download_table, show, show_table, tabs


@dataclass(frozen=True)
class Form:
    """What the sidebar holds. `rules` are arguments of `Rules`, and `known` says where the reference's gain is from."""

    recordings: list[Recording]
    is_example: bool
    target: str
    reference: str
    known: str
    ground: str | None
    rules: dict[str, Any]

    def at(self, station: str) -> list[Recording]:
        return [each for each in self.recordings if each.station == station]


def sidebar() -> Form:
    shelf.uploader()
    shelf.catalogue_uploaders()
    own = [shelf.measured(recording, sensor) for sensor in by_sensor(shelf.kept())]
    names = sorted({each.station for each in own}) or list(network.KNOWN)
    target = inputs.choice(message("Target station"), "target", names, linked=not own)
    others = [name for name in names if name != target] or [message("None")]
    reference = inputs.choice(message("Reference"), "reference", others, linked=not own)
    known, ground = ratio_inputs.reference_source()
    return Form(own or list(network.recordings()), not own, target, reference, known, ground, ratio_inputs.rules())


def compute(form: Form) -> dict[str, Ratio]:
    """The ratio in case 1 and, if any earthquake passes its rule, in case 2."""
    here, there = form.at(form.target), form.at(form.reference)
    if not there:
        raise gm.InputError(
            "A ratio needs two stations, and there is only {target}. Its H/V is below.", target=form.target
        )
    return both_cases(here, there, Rules(**form.rules), ratio_inputs.known(form.known, form.ground, there[0]))


def both_cases(here: list[Recording], there: list[Recording], rules: Rules, known: Known | None) -> dict[str, Ratio]:
    cases = {message("Case 1"): remember(amplification, here, there, rules, known)}
    with suppress(NothingUsedError):
        cases[message("Case 2")] = remember(amplification, here, there, replace(rules, case=2), known)
    return cases


def cards(result: Ratio, remark: str = "") -> list[Card]:
    """`remark` stands under the number of earthquakes."""
    used, peak = len(result.curves), Card(message("First peak"), "–", message("None stands out"))
    if result.first_peak:
        frequency, height = result.first_peak
        times = message("{height:.1f} times", height=height)
        if result.reference and not result.known:
            times = message("{height:.1f} times the reference", height=height)
        peak = Card(peak.label, quantity(frequency, "Hz"), times)
    return [
        peak,
        Card(
            message("Scatter"),
            f"{result.scatter:.2f}" if used > 1 else "–",
            message("Standard deviation of log10, 0.5 to 5 Hz"),
        ),
        Card(message("Earthquakes used"), message("{used} of {count}", used=used, count=len(result.pairs)), remark),
    ]


def true_ratio(form: Form, result: Ratio) -> Array:
    """What the synthetic network was made with."""
    at = result.frequencies
    ratio = network.KNOWN[form.target].at(at) / network.KNOWN[form.reference].at(at)
    return ratio * result.known.at(at) if result.known else ratio


def first_screen(form: Form, cases: dict[str, Ratio]) -> None:
    result = cases["Case 1"]
    cautions = list(result.cautions)
    if unruled := (result.pairs["Used"] & (result.pairs["Magnitude"].fillna(0) == 0)).sum():
        text = message(
            "{unruled} of the earthquakes used have no magnitude, so its rule was not applied. A table can supply it.",
            unruled=unruled,
        )
        cautions.append(in_doubt("no-magnitude", text))
    caption = message("Case 2 keeps the earthquakes at about the same distance from both stations.")
    if form.is_example:
        caption = message("The records are synthetic, and their amplifications made up. {caption}", caption=caption)
    in_case_2 = len(cases["Case 2"].curves) if "Case 2" in cases else 0
    figure = plots.ratio_figure(cases, true_ratio(form, result) if form.is_example else None)
    answer(
        cards(result, message("{in_case_2} of them in case 2", in_case_2=in_case_2)),
        cautions,
        figure,
        message("Ratio"),
        caption,
    )
    with toolbar():
        download_table(message("Amplification (CSV)"), message("ratio table"), result.table)


def from_every_reference(form: Form) -> None:
    results = {}
    for name, known in network.KNOWN.items():
        if name != form.target:
            with suppress(NothingUsedError):
                results[name] = both_cases(form.at(form.target), form.at(name), Rules(**form.rules), known)
    caption = message("The paper's Fig. 4. Each ratio is multiplied by its reference's own amplification.")
    show(plots.references_figure(results, network.KNOWN[form.target].values), message("From every reference"), caption)


def code_of(form: Form) -> Program:
    sensors = by_sensor(shelf.kept())
    own = [
        [each for sensor in sensors for each in sensor if station_name(each) == name]
        for name in (form.target, form.reference)
    ]
    return code_tabs.ratio(compute(form)["Case 1"], None if form.is_example else own)


def whole_network(form: Form) -> None:
    table = remember(pair_table, form.recordings, Rules(**form.rules))
    show(plots.network_figure(table), message("Scatter against separation"))
    show_table(table, message("Pair counts"))


def single_station(form: Form) -> None:
    try:
        ratio = horizontal_over_vertical(form.at(form.target), Rules(**form.rules))
    except NothingUsedError as nothing:
        ui.error(as_text(nothing))
        show_table(
            nothing.pairs, message("Earthquakes of H over V"), message("The rules can be changed in the sidebar.")
        )
        return
    headline([card._replace(label=message("H/V: {label}", label=card.label)) for card in cards(ratio)], ratio.cautions)
    show(plots.ratio_figure({"H/V": ratio}), message("H over V"))
    show_table(ratio.pairs.dropna(axis=1, how="all"), message("Earthquakes of H over V"))


def synthetic_record() -> gm.Record:
    (motion,) = gm.emp.point_source(6.0, 80.0).simulate()
    return motion.cautioned([example(message("The record at the reference is a simulated one."))])


def distances(record: gm.Record, target: gm.Station | None) -> tuple[float, float] | None:
    """From the record's hypocentre to the target and to its own station, where all three are known."""
    source = record.event.point if record.event else None
    if not (source and target and target.point and record.station and record.station.point):
        return None
    both = source.slant_distance(target.point), source.slant_distance(record.station.point)
    return both if min(both) > 0 else None


def carry(form: Form, result: Ratio) -> None:
    with st.container(width=460):
        picked = shelf.pick(message("A record at the reference"), "carried", message("Synthetic: EMP-IB, M 6 at 80 km"))
    record = picked or remember(synthetic_record)
    carried = remember(result.carry, record, distances(record, form.at(form.target)[0].header.station))
    shelf.offer({message("carried record"): carried})
    sets = [
        (message("At {target}", target=form.target), [carried], style.MODEL),
        (message("At {reference}", reference=form.reference), [record], style.RECORD),
    ]
    caption = message(
        "Amplitudes change and phases stay. The ratio is that of weak shaking: it leaves out nonlinearity."
    )
    show_cautions(caution for caution in carried.cautions if caution not in result.cautions)
    motion_views.overview(sets, 0.05, message("Carried record"), caption)
    download_motions([carried], carried.label)
    shelf.use_in([carried], message("at {target}", target=form.target))


def uncertainty(result: Ratio) -> None:
    if len(result.curves) > 1:
        show(plots.shrinking_figure(result), message("Uncertainty of the mean"))
    show_table(result.table(), message("Amplification"))


def answer_and_views(form: Form, always: Views) -> Views:
    try:
        cases = compute(form)
    except NothingUsedError as nothing:
        ui.error(as_text(nothing))
        why = partial(
            show_table, nothing.pairs, message("Earthquakes"), message("The rules can be changed in the sidebar.")
        )
        return {message("Earthquakes"): why, **always}
    first_screen(form, cases)
    result = cases["Case 1"]
    return {
        message("Earthquakes"): partial(show_table, result.pairs, message("Earthquakes")),
        message("Path correction"): lambda: show(plots.correction_figure(result), message("Path correction")),
        message("Uncertainty of the mean"): partial(uncertainty, result),
        **({message("From every reference"): partial(from_every_reference, form)} if form.is_example else {}),
        **always,
        message("Carry a record"): partial(carry, form, result),
    }


def main() -> None:
    with st.sidebar:
        form = sidebar()
    views: Views = {message("Network"): partial(whole_network, form), "H/V": partial(single_station, form)}
    with refusals(stop=False):
        views = answer_and_views(form, views)
    tabs("ratios_view", views, code=partial(code_of, form))


with frame("Ratios"):
    main()
