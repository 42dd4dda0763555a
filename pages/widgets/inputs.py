"""Inputs whose values last for the visit and live in the page's address, so that a link reopens the case."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar

import streamlit as st

import gmcore as gm
from gmcore.language import message, translate, wording
from pages.shell import address, ui
from pages.shell.frame import notice
from pages.shell.visit import visit

Number = TypeVar("Number", int, float)


def _kept(
    widget: Callable[..., Any],
    key: str,
    usual: Any,
    vet: Callable[[Any], Any],
    parse: Callable[[list[str]], Any] | None,
) -> Any:
    """Draw a widget with the value that it was last given by the program, the address or the visitor.

    `vet` makes any value one that the widget takes. `parse` reads the address's texts. An input that depends on an
    upload has none, since a link could not bring the upload with it.
    """
    state = visit()
    asked = address.take(key) if parse else None
    if key in state.newly_set:
        state.replaced[key] = st.session_state.get(key)
        st.session_state[key] = vet(state.newly_set.pop(key))
    elif parse and asked is not None:
        st.session_state[key] = vet(parse(asked) if asked else usual)
    else:
        vetted = vet(value(key, usual))
        if key in state.replaced and state.replaced.pop(key) == vetted:
            state.told.discard(key)  # the browser sent this before the new value reached it, and would show that one
        if key not in state.told or key not in st.session_state or vetted != st.session_state[key]:
            st.session_state[key] = vetted
    state.told.add(key)
    state.settings[key] = chosen = widget(
        key=key, on_change=lambda: state.settings.update({key: st.session_state[key]})
    )
    if parse:
        address.write(key, chosen, usual)
    return chosen


def _number(label: str, key: str, usual: Any, low: Any, high: Any, linked: bool, **look: Any) -> Any:
    def vet(given: Any) -> Any:
        if not isinstance(given, int | float) or given != given:
            return usual
        nearest = min(max(given, low), high)
        if nearest != given:  # set from a file or a click
            notice(
                message(
                    "{label} was given as {given:g}, but this page takes {low:g} to {high:g}. It is now {nearest:g}.",
                    label=label,
                    given=given,
                    low=low,
                    high=high,
                    nearest=nearest,
                )
            )
        return type(low)(nearest)

    def parse(texts: list[str]) -> Any:
        with suppress(ValueError):
            if not texts[-1] or low <= float(texts[-1]) <= high:
                return float(texts[-1]) if texts[-1] else usual
        notice(
            message(
                "The address gives {texts!r:.30} for {label}, which must be from {low:g} to {high:g}. It was not used.",
                texts=texts[-1],
                label=label,
                low=low,
                high=high,
            )
        )
        return usual

    shape = "%g" if isinstance(low, float) else None
    box = partial(ui.number_input, label, low, high, usual, format=shape, **look)
    return _kept(box, key, usual, vet, parse if linked else None)


def number(
    label: str,
    key: str,
    value: Number,
    low: Number,
    high: Number,
    step: Number,
    help: str | None = None,
    linked: bool = True,
) -> Number:
    typed: Number = _number(label, key, value, low, high, linked, step=step, help=help)
    return typed


def optional(
    label: str,
    key: str,
    low: Number,
    high: Number,
    step: Number,
    placeholder: str,
    help: str | None = None,
    linked: bool = True,
) -> Number | None:
    """A number that may be left empty."""
    typed: Number | None = _number(label, key, None, low, high, linked, step=step, help=help, placeholder=placeholder)
    return typed


def optional_for(record: gm.Record, label: str, key: str, high: float, placeholder: str) -> float | None:
    """A number that belongs to one record, and may be left empty."""
    return optional(label, key_for(record, key), 0.0, high, 1.0, placeholder, linked=False)


def key_for(record: gm.Record, key: str) -> str:
    return f"{key}-{record.label}"


def window(key: str) -> tuple[float, float] | None:
    """A stretch of time in s, or None for the whole record."""
    left, right = st.columns(2)
    with left:
        begin = optional(message("From (s)"), f"{key}_begin", 0.0, 1e4, 1.0, message("start"))
    with right:
        end = optional(message("To (s)"), f"{key}_end", 0.0, 1e4, 1.0, message("end"))
    return None if begin is None and end is None else (begin or 0.0, 1e6 if end is None else end)


def _one_of(widget: Callable[..., Any], key: str, options: Sequence[Any], usual: Any, linked: bool) -> Any:
    def vet(given: Any) -> Any:
        return given if given in options else usual

    return _own(_kept(widget, key, usual, vet, (lambda texts: texts[-1]) if linked else None), options)


def _own(chosen: Any, options: Iterable[Any]) -> Any:
    """The option itself, which may be a message, for the plain text that the address or the browser gave."""
    return next((option for option in options if option == chosen), chosen)


def choice(
    label: str,
    key: str,
    options: Sequence[str],
    help: str | None = None,
    linked: bool = True,
    tables: Sequence[str] = (),
) -> str:
    """One of a list; the first by default. `tables` are the options that stand for a table of the visitor's."""
    if key not in visit().settings and key not in visit().newly_set and (given := option(key)) in tables:
        notice(
            message(
                "A link or a reload does not bring tables with it: '{given}' is an example until you edit or load it.",
                given=_own(given, tables),
            )
        )
    box = partial(ui.selectbox, label, options, format_func=_labels(options).get, help=help)
    return wording(_one_of(box, key, options, options[0], linked))


def named_choice(label: str, key: str, titles: Mapping[str, str]) -> str:
    """One of a list whose options have short names for the address. Only its title shows, and not the `label`."""
    shown = {name: translate(title) for name, title in titles.items()}
    box = partial(ui.selectbox, label, list(shown), format_func=shown.get, label_visibility="collapsed")
    return wording(_one_of(box, key, list(shown), next(iter(shown)), True))


def choice_in_every_link(label: str, key: str, options: Sequence[str], released: str, help: str | None = None) -> str:
    """One of a list that has a new first option. It is always written into the address, so that an address which has
    other settings but not this one is an old link, and means the option that was first when it was `released`.
    """
    if option(key) not in options:
        set_values(**{key: released if address.has_settings() else options[0]})
    box = partial(ui.selectbox, label, options, format_func=_labels(options).get, help=help)
    chosen = _kept(box, key, None, lambda given: given if given in options else options[0], lambda texts: texts[-1])
    return wording(_own(chosen, options))


def switch(label: str, key: str, options: Sequence[str], help: str | None = None, linked: bool = True) -> str:
    """One of a few, all in view; the first by default."""
    look: dict[str, Any] = {"format_func": _labels(options).get, "help": help and translate(help)}
    buttons = partial(st.segmented_control, translate(label), options, required=True, **look)
    return wording(_one_of(buttons, key, options, options[0], linked) or options[0])


def pick(label: str, key: str, shown: Mapping[str, str], placeholder: str, help: str | None = None) -> str | None:
    """One of the visitor's own things, or none. `shown` gives each one's label."""
    box = partial(ui.selectbox, label, list(shown), None, dict(shown).get, help=help, placeholder=placeholder)
    chosen: str | None = _one_of(box, key, list(shown), None, False)
    return chosen


def several(
    label: str, key: str, options: Sequence[str] | Mapping[str, str], usual: Sequence[str] = (), help: str | None = None
) -> list[str]:
    """Any of a list; or any of the visitor's own things, given with their labels, which stay out of the address."""

    def vet(given: Any) -> list[str]:
        return [each for each in given if each in options] if isinstance(given, list) else list(usual)

    def parse(texts: list[str]) -> list[str]:
        return [] if texts == [""] else vet(texts) or list(usual)

    shown = dict(options) if isinstance(options, Mapping) else _labels(options)
    look: dict[str, Any] = {"help": help and translate(help), "placeholder": translate(message("Choose any"))}
    box = partial(st.multiselect, translate(label), list(shown), format_func=shown.__getitem__, **look)
    chosen = _kept(box, key, list(usual), vet, None if isinstance(options, Mapping) else parse)
    return [_own(each, options) for each in chosen]


def _labels(options: Sequence[str]) -> dict[str, str]:
    return {option: translate(option) for option in options}


def text(label: str, key: str, usual: str = "", help: str | None = None, linked: bool = True) -> str:
    box = partial(ui.text_input, label, max_chars=200, help=help)
    typed = _kept(box, key, usual, lambda given: str(given)[:200], (lambda texts: texts[-1]) if linked else None)
    return wording(_own(str(typed).strip() or usual, [usual]))


def toggle(label: str, key: str, value: bool = False, help: str | None = None, linked: bool = True) -> bool:
    def parse(texts: list[str]) -> bool:
        return {"true": True, "false": False}.get(texts[-1].lower(), value)

    return bool(_kept(partial(ui.toggle, label, help=help), key, value, bool, parse if linked else None))


def slider(label: str, key: str, shown: float, low: float, high: float, step: float) -> None:
    """A slider that moves the number input of this key, which is now `shown`. Its range grows to take that in."""
    versions = visit().slider_versions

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

    ends = float(min(low, shown)), float(max(high, shown))
    st.slider(translate(label), *ends, float(shown), float(step), format="%g", key=own_key, on_change=moved)


def open_tab(key: str, labels: Sequence[str], formerly: Mapping[str, str]) -> Any:
    """Draw tabs, and give the label and the container of the open one. `formerly` leads old links to today's tabs."""
    shown = _labels(labels)
    by_shown = {text: label for label, text in shown.items()}
    state, asked = visit(), address.take(key)
    held = st.session_state.get(key)
    clicked = None if held == state.open_tabs.get(key) else held
    wishes: list[Any] = [state.newly_set.pop(key, None), clicked, state.settings.get(key)]
    known = {**formerly, **dict(zip(labels, labels, strict=True)), **by_shown}
    wish = next(filter(None, wishes if asked is None else asked), labels[0])
    label = known.get(wish, labels[0])
    if key not in state.told or st.session_state.get(key) != shown[label]:
        st.session_state[key] = shown[label]
    state.told.add(key)
    containers = st.tabs(list(by_shown), key=key, on_change="rerun")
    state.open_tabs[key] = shown[label]
    if wish not in known:  # a refusal has taken its tab away, and it opens again with the answer
        state.settings[key] = wish
    else:  # the first stays open, whichever that becomes
        state.settings[key] = None if label == labels[0] else label
    address.write(key, label, labels[0])
    return label, containers[labels.index(label)]


def set_values(**values: object) -> None:
    """Set inputs by key, before they are drawn: in a callback, or earlier in the run."""
    visit().newly_set.update(values)


def site(key: str, usual: gm.Point) -> gm.Point:
    """A place, by the keys `key`_lat and `key`_lon; `usual` until one is given."""
    left, right = st.columns(2)
    with left:
        lat = optional(message("Site (°N)"), f"{key}_lat", -90.0, 90.0, 0.01, f"{usual.lat:g}")
    with right:
        lon = optional(message("Site (°E)"), f"{key}_lon", -180.0, 180.0, 0.01, f"{usual.lon:g}")
    return gm.Point(usual.lat if lat is None else lat, usual.lon if lon is None else lon)


def damping() -> float:
    """The oscillator's damping, typed in per cent, as a fraction."""
    return (
        number(message("Damping (%)"), "damping", 5.0, 0.0, 50.0, 1.0, message("Of the response spectra's oscillator."))
        / 100
    )


def value(key: str, usual: Any = None) -> Any:
    """An input's present value, for use before it is drawn or in a callback."""
    state = visit()
    if key in state.newly_set:
        return state.newly_set[key]
    return st.session_state.get(key, state.settings.get(key, usual))


def option(key: str, usual: str = "") -> str:
    """As `value`, for a choice that is yet to be drawn, which the address may have made."""
    asked = visit().asked.get(key)
    if asked is None or key in visit().newly_set:
        return str(value(key, usual))
    return asked[-1] if asked else usual


def has_changed(group: str, owner: str) -> bool:
    """Whether a group of inputs now describes another record than when this was last asked."""
    before, visit().owners[group] = visit().owners.get(group), owner
    return before != owner


def belong_to(group: str, owner: str | None, keys: Sequence[str]) -> None:
    """Tie optional inputs, yet to be drawn, to the record that they describe.

    When another record is picked, what was typed for the last one is put aside, and comes back with it. What was
    given before any record was picked, as by a link, goes to the first.
    """
    before = visit().owners.get(group)
    if owner is None or not has_changed(group, owner) or before is None:
        return
    visit().put_aside[group, before] = {key: value(key) for key in keys}
    set_values(**visit().put_aside.pop((group, owner), dict.fromkeys(keys)))
