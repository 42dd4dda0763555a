"""The widgets of inputs. A value lives in the study and nowhere else: a widget shows it, and the visitor changes it."""

import math
import zlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import singledispatch
from typing import Any, ParamSpec

import streamlit as st

from gmcore.language import message, translate
from gmcore.project.inputs import (
    Bounded,
    Choice,
    Input,
    Number,
    OptionalNumber,
    Pick,
    Several,
    Slide,
    Switch,
    Text,
    Toggle,
    Value,
)
from pages.shell import ui
from pages.shell.visit import reader, study, visit

Arguments = ParamSpec("Arguments")
Shown = Mapping[str, str] | None  # the label of each option, where that is not the option itself in translation


@dataclass(frozen=True)
class Notches(Choice):
    """One of a row of values, on a slider that begins at the one of the index `first`."""

    first: int = 0

    @property
    def usual(self) -> str:
        return list(self.options)[self.first]


@dataclass(frozen=True)
class Radio(Choice):
    """One of a few long options, a line each."""


def value(entry: Input[Value]) -> Value:
    """An input's present value, whether or not it is drawn. The page's link then holds it."""
    visit().hear(entry.key)
    return reader()(entry)


def draw(entry: Input[Value], shown: Shown = None, **look: Any) -> Value:
    """Draw an input, and give its value."""
    key, browser = entry.key, visit().browser
    study().settings[key] = present = value(entry)  # type: ignore[assignment]
    is_behind = key not in browser.held or key not in st.session_state or st.session_state[key] != present
    if is_behind:
        browser.replaced[key] = st.session_state.get(key)
    # The browser may have sent its old value before the new one reached it, and would then show the new one.
    if is_behind or (key in browser.replaced and browser.replaced.pop(key) == present):
        st.session_state[key] = present
    browser.held[key] = present
    _widget(entry, shown, key=key, on_change=visit().hear_all, **look)
    return present


def draw_all(*entries: Input[Any]) -> None:
    for entry in entries:
        draw(entry)


def side_by_side(*entries: Input[Any]) -> list[Any]:
    """Draw inputs two to a row, and give their values."""
    columns = [column for _ in entries[::2] for column in st.columns(2)]
    values = []
    for column, entry in zip(columns, entries, strict=False):
        with column:
            values.append(draw(entry))
    return values


def _labels(options: Any, shown: Shown) -> dict[str, str]:
    return dict(shown) if shown else {option: translate(option) for option in options}


@singledispatch
def _widget(entry: Input[Any], shown: Shown, **look: Any) -> None:
    raise NotImplementedError(type(entry))


@_widget.register(Bounded)
def _(entry: Bounded[Any], shown: Shown, **look: Any) -> None:
    look |= {"format": "%g" if isinstance(entry.low, float) else None, "placeholder": entry.placeholder}
    ui.number_input(entry.label, entry.low, entry.high, entry.usual, entry.step, help=entry.help, **look)
    if entry.slide:
        _slider(entry.label, entry.key, visit().browser.held[entry.key], entry.slide)


@_widget.register
def _(entry: Choice, shown: Shown, **look: Any) -> None:
    labels = _labels(entry.options, shown)
    ui.selectbox(entry.label, list(labels), format_func=labels.get, help=entry.help, **look)


@_widget.register
def _(entry: Switch, shown: Shown, **look: Any) -> None:
    labels = _labels(entry.options, shown)
    ui.segmented_control(entry.label, list(labels), required=True, format_func=labels.get, help=entry.help, **look)


@_widget.register
def _(entry: Notches, shown: Shown, **look: Any) -> None:
    st.select_slider(translate(entry.label), list(entry.options), **look)


@_widget.register
def _(entry: Radio, shown: Shown, **look: Any) -> None:
    labels = _labels(entry.options, shown)
    st.radio(translate(entry.label), list(labels), format_func=labels.__getitem__, **look)


@_widget.register
def _(entry: Pick, shown: Shown, **look: Any) -> None:
    """Once something is picked, the way back is the last option. A box that can be emptied would be so by Esc."""
    labels, first = _labels(entry.options, shown), None
    if held(entry.key) is not None:
        labels, first = labels | {"": translate(entry.placeholder)}, 0
    ui.selectbox(entry.label, list(labels), first, labels.get, help=entry.help, placeholder=entry.placeholder, **look)


@_widget.register
def _(entry: Several, shown: Shown, **look: Any) -> None:
    labels, empty = _labels(entry.options, shown), message("Choose any")
    ui.multiselect(
        entry.label,
        list(labels),
        format_func=lambda key: labels.get(key, key),
        help=entry.help,
        placeholder=empty,
        **look,
    )


@_widget.register
def _(entry: Toggle, shown: Shown, **look: Any) -> None:
    ui.toggle(entry.label, help=entry.help, **look)


@_widget.register
def _(entry: Text, shown: Shown, **look: Any) -> None:
    ui.text_input(entry.label, max_chars=entry.longest, help=entry.help, **look)


def _drawing(kind: Callable[Arguments, Input[Value]]) -> Callable[Arguments, Value]:
    def drawn(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Value:
        return draw(kind(*args, **kwargs))

    return drawn


# For an input that only one place reads: these declare it, draw it and give its value.
number, optional = _drawing(Number[float]), _drawing(OptionalNumber[float])
whole = _drawing(Number[int])
choice, switch, several = _drawing(Choice), _drawing(Switch), _drawing(Several)
toggle, text = _drawing(Toggle), _drawing(Text)


def window(key: str, length: float = 0) -> tuple[float, float] | None:
    """A stretch of time in s under the keys `key`_begin and `key`_end, or None for the whole record.

    With the record's `length`, its ends have sliders.
    """
    slides = [Slide(0, int(length), 1, end) if length >= 1 else None for end in (0, int(length))]
    begin, end = side_by_side(
        OptionalNumber(message("From (s)"), f"{key}_begin", 0.0, 1e4, 1.0, message("start"), slide=slides[0]),
        OptionalNumber(message("To (s)"), f"{key}_end", 0.0, 1e4, 1.0, message("end"), slide=slides[1]),
    )
    return None if begin is None and end is None else (begin or 0.0, 1e6 if end is None else end)


def set_values(**values: object) -> None:
    """Set inputs by key, before they are drawn: in a callback, or earlier in the run."""
    visit().hear_all()
    reader().set(values)
    visit().is_changed = True


def held(key: str) -> Any:
    """What the browser holds for a widget that is no setting, such as an uploader."""
    return st.session_state.get(key)


def _slider(label: str, key: str, number: float | None, slide: Slide) -> None:
    """The rail under the box of the number with this key. Its range grows to take the number in."""
    shown = slide.when_empty if number is None else number
    versions = visit().browser.versions

    def present_key() -> str:
        return f"slider-{key}-{versions[key]}"

    # A slider that is behind its number is replaced, and no longer heard. The browser may still report its old place
    # with the visitor's next action, which would undo the number that they had just typed.
    if not math.isclose(st.session_state.get(present_key(), math.nan), shown, abs_tol=1e-6):
        versions[key] += 1
    own_key = present_key()

    def moved() -> None:
        if own_key == present_key():
            set_values(**{key: round(st.session_state[own_key], 6)})

    ends = float(min(slide.low, shown)), float(max(slide.high, shown))
    look: dict[str, Any] = {"format": "%g", "key": own_key, "on_change": moved, "label_visibility": "collapsed"}
    st.slider(translate(label), *ends, float(shown), float(slide.step), **look)


def open_tab(key: str, labels: Sequence[str], formerly: Mapping[str, str]) -> tuple[str, Any]:
    """Draw tabs, and give the label and the container of the open one. `formerly` leads old links to today's tabs.

    A tab that a refusal has taken away opens again with the answer.
    """
    shown, state = {translate(label): label for label in labels}, visit()
    before, clicked = state.browser.open_tabs.get(key), held(key)
    if before and clicked != before and clicked in shown:
        reader().set(
            {key: None if shown[clicked] == labels[0] else shown[clicked]}
        )  # the first, whichever that becomes
    wish = reader()(Text("", key))
    label = next((label for label in labels if label == formerly.get(wish, wish)), labels[0])
    state.browser.open_tabs[key] = translate(label)
    if not before or clicked != translate(label):
        st.session_state[key] = translate(label)
    # Streamlit leaves a tab blank when its neighbours change, so each set of tabs stands in a container of its own.
    with st.container(key=f"tabs-{zlib.crc32('|'.join(shown).encode())}"):
        containers = st.tabs(list(shown), key=key, on_change="rerun")
    return label, containers[labels.index(label)]
