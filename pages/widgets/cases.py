"""The page's case in words: printed on a figure that leaves the page, and set against a case that is pinned."""

from collections.abc import Iterable
from typing import Any

import gmcore as gm
from gmcore.language import join, message, sentences, term
from gmcore.plots import style
from gmcore.plots.chart import Chart
from gmcore.plots.export import Stamp
from gmcore.project.inputs import Input, Setting
from gmcore.project.pins import Pin
from pages.shell.frame import current_page
from pages.shell.visit import reader, study, visit

_ALWAYS_NAMED = 3  # a page's first inputs, which make its point


def _drawn() -> list[Input[Any]]:
    return [entry for entry in reader().settings().inputs if entry.key in visit().browser.held]


def _in_words(values: Iterable[tuple[Input[Any], Setting]]) -> str:
    return join(
        "; ", (message("{label}: {value}", label=entry.label, value=entry.in_words(value)) for entry, value in values)
    )


def stamp(name: str) -> Stamp:
    """For the figure of that name: the main inputs and all that were changed, the cards, and the verdict so far."""
    drawing, values = visit().drawing, reader().settings().values
    named = [
        (entry, values[entry.key])
        for k, entry in enumerate(_drawn())
        if values[entry.key] != entry.usual
        or (values[entry.key] is not None and (k < _ALWAYS_NAMED or getattr(entry, "slide", None)))
    ]
    judged = gm.verdict(drawing.told)
    cards = join(
        "; ", (message("{label}: {value}", label=label, value=value) for label, value in drawing.cards.items())
    )
    verdict = message("Verdict: {level}.", level=judged.level) if drawing.cards or drawing.told else ""
    verdict = sentences(verdict, message("This comes from an example.") if judged.from_example else "")
    title = join(" · ", dict.fromkeys([current_page().title, name]))
    return Stamp(title, tuple(filter(None, (_in_words(named), cards, verdict))), (*judged.not_valid, *judged.in_doubt))


def pinned() -> Pin | None:
    return reader().own("pinned", study().pins.get(visit().page))


def pin_of(chart: Chart) -> Pin:
    drawing, values = visit().drawing, reader().settings().values
    settings = {entry.key: values[entry.key] for entry in _drawn()}
    return Pin(settings, dict(drawing.cards), gm.verdict(drawing.told).level, tuple(chart.answers))


def keep(pin: Pin | None) -> None:
    """Pin a case on this page, or none."""
    study().pins = {page: each for page, each in (study().pins | {visit().page: pin}).items() if each}


def with_the_pinned(chart: Chart, pin: Pin) -> tuple[Chart, str]:
    """The figure with the pinned case's curves, and a sentence on how that case differs."""
    values = reader().settings().values
    other = [
        (each, pin.settings[each.key])
        for each in _drawn()
        if pin.settings.get(each.key, values[each.key]) != values[each.key]
    ]
    name = message("Pinned") if pin.level != "not valid" else message("NOT VALID: {label}", label=message("Pinned"))
    how = _in_words(other) or message("the same settings")
    text = message("Pinned: {described}; its verdict is {level}.", described=how, level=term(pin.level))
    return chart.beside(pin.curves, name, style.OTHER, "dot"), text
