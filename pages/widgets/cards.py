"""An answer's few numbers, under its verdict: what is not valid before them, doubts beside them, notes folded away."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from html import escape
from typing import Any, NamedTuple

import streamlit as st

import gmcore as gm
from gmcore.cautions import is_assumption, is_example, text_of
from gmcore.language import join, message, translate
from gmcore.plots.style import short
from gmcore.project.pins import Pin
from gmcore.signal.sets import Spread
from pages.shell import address, ui
from pages.shell.ui import as_text
from pages.shell.visit import visit
from pages.widgets.terms import explained

ABOVE_LOW_CUT = message("Above 0.1 Hz")  # it stands on every card with a motion's PGV
_MOST_REASONS = 3  # that stand above the cards; more would push them off the first screen


class Card(NamedTuple):
    """One that `is_invalid` is greyed, though the answer's other cards hold."""

    label: str
    value: str
    remark: str = ""
    is_invalid: bool = False


def quantity(value: Any, unit: str = "", digits: int = 3) -> str:
    return f"{short(float(value), digits)} {unit}".strip()


def spread_card(label: str, spread: Spread, unit: str, scatter: str, remark: str = "") -> Card:
    """A set's median, with its spread if it has one. `scatter` says what that comes from."""
    lines = []
    if len(spread.values) > 1:
        lines.append(
            message(
                "{scatter}, 16–84%: {low}\xa0to\xa0{high}",
                scatter=scatter,
                low=quantity(spread.low),
                high=quantity(spread.high),
            )
        )
    if remark:
        lines.append(remark)
    return Card(label, quantity(spread.median, unit), join("\n", lines))


def headline(cards: Sequence[Card], cautions: Iterable[str] = (), marks_downloads: bool = True) -> None:
    """The cards of an answer with its cautions. Those of one that is not valid are greyed."""
    judged = gm.verdict(cautions)
    if marks_downloads:
        visit().drawing.cautions = judged.not_valid
    with st.container(gap="xsmall"):  # one element however many cautions there are, so that figures keep their places
        _cards_under_their_verdict(cards, judged)
        _the_rest(judged)


@contextmanager
def stage(
    cards: Sequence[Card], cautions: Iterable[str], pin: Pin | None = None, remedy: Callable[[], None] | None = None
) -> Iterator[None]:
    """A page's first screen: the cards, and under them the block's figure, with any doubts beside it.

    `remedy` draws the way out of the gravest caution, right after that.
    """
    judged = gm.verdict(cautions)
    drawing = visit().drawing
    drawing.cautions, drawing.cards = judged.not_valid, {card.label: card.value for card in cards}
    with st.container(gap="xsmall"):
        _cards_under_their_verdict([_beside_the_pinned(card, pin) for card in cards], judged, remedy)
    figure, *beside = st.container(key="stage").columns([3.3, 1] if judged.in_doubt else 1)
    with figure:
        yield
    with beside[0].container(gap="xsmall", key="beside") if beside else figure:
        _the_rest(judged, None if judged.not_valid else remedy)


def _beside_the_pinned(card: Card, pin: Pin | None) -> Card:
    if not (pin and card.label in pin.cards):
        return card
    line = message("{label}: {value}", label=message("Pinned"), value=pin.cards[card.label])
    return card._replace(remark=join("\n", filter(None, [line, card.remark])))


def show_cautions(cautions: Iterable[str]) -> None:
    """The cautions of a result that has no cards."""
    judged = gm.verdict(cautions)
    _not_valid(judged)
    _the_rest(judged)


def _cards_under_their_verdict(
    cards: Sequence[Card], judged: gm.Verdict, remedy: Callable[[], None] | None = None
) -> None:
    address.say_what_lacks()
    _not_valid(judged)
    if remedy and judged.not_valid:
        remedy()
    st.html(_cards_html(cards, judged))  # one element, which the browser redraws far sooner than metrics


def _not_valid(judged: gm.Verdict) -> None:
    visit().drawing.told += [*judged.not_valid, *judged.in_doubt, *judged.notes]
    if judged.not_valid:
        ui.error(_lines(judged.not_valid[:_MOST_REASONS]), icon=":material/block:")
    if more := judged.not_valid[_MOST_REASONS:]:
        with ui.expander(message("More reasons why it is not valid ({count})", count=len(more)), type="compact"):
            ui.error(_lines(more))


def _the_rest(judged: gm.Verdict, remedy: Callable[[], None] | None = None) -> None:
    if judged.in_doubt:
        ui.warning(_lines(judged.in_doubt))
        if remedy:
            remedy()
    assumed = [note for note in judged.notes if is_assumption(note)]
    others = [note for note in judged.notes if note not in assumed]
    for heading, notes in (
        (message("Assumptions ({count})", count=len(assumed)), assumed),
        (message("Notes ({count})", count=len(others)), others),
    ):
        if notes:
            with ui.expander(heading, type="compact"):
                ui.markdown("\n".join(f"- {as_text(text_of(note))}" for note in notes))


def _lines(cautions: Sequence[str]) -> str:
    return "\n\n".join(map(as_text, cautions))


def _stamp(word: str) -> str:
    return f'<dd class="stamp">{translate(word)}</dd>'


def _cards_html(cards: Sequence[Card], judged: gm.Verdict) -> str:
    stamp = ""
    if judged.from_example or judged.not_valid:
        only_an_example = not judged.not_valid or any(map(is_example, judged.not_valid))
        stamp = _stamp(message("Example") if only_an_example else message("Not valid"))
    boxes = ""
    for card in cards:
        label, value, remark = (escape(translate(text)) for text in (card.label, card.value, card.remark))
        terms = escape(explained(message("{label} {remark}", label=card.label, remark=card.remark)))
        boxes += '<div class="not-valid">' if card.is_invalid else "<div>"
        boxes += f'<dt>{label}</dt><dd class="value">{value}</dd><dd class="remark">{remark}</dd>'
        boxes += _stamp(message("Not valid")) if card.is_invalid else stamp
        boxes += f'<dd class="terms" tabindex="0"><span>{terms}</span></dd></div>' if terms else "</div>"
    return f'<dl class="headline{" not-valid" if judged.not_valid else ""}">{boxes}</dl>'
