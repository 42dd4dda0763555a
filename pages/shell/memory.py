"""Results remembered within one visitor's session, so that a changed view does not compute them again."""

import time
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
import streamlit as st

from gmcore.language import current, message, translate
from gmcore.progress import Progress
from pages.shell import ui
from pages.shell.visit import LongResult, study, visit

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")


def _key(function: Callable[..., object], args: object, kwargs: object) -> object:
    """A page's own functions are made anew on each run, so they go by name; methods also by their object."""
    return (
        function.__module__,
        function.__qualname__,
        getattr(function, "__self__", None),
        _frozen(args),
        _frozen(kwargs),
    )


def on_button(label: str, function: Callable[..., Result], *args: Any, **kwargs: Any) -> Result | None:
    """Long work, run on a click with a progress bar. Its result stays for as long as its arguments do."""
    key, name, done = _key(function, args, kwargs), function.__qualname__, visit().long_results
    if ui.button(label, type="primary", key=f"run-{name}") or name in visit().to_run_again:
        visit().to_run_again.discard(name)
        done[name] = LongResult(key, args, with_a_bar(function, *args, **kwargs))
        study().long_runs.add(name)
    if name in done and done[name].key != key:
        del done[name]
        study().long_runs.discard(name)
    result: Result | None = done[name].result if name in done else None
    return result


def last_run(function: Callable[..., object]) -> LongResult | None:
    """What `on_button` last made with a function."""
    return visit().long_results.get(function.__qualname__)


def with_a_bar(function: Callable[..., Result], *args: Any, **kwargs: Any) -> Result:
    """Long work, with a progress bar for as long as it takes."""
    bar = st.progress(0.0, translate(message("Working…")))
    try:
        return function(*args, **kwargs, progress=bar.progress)
    finally:
        bar.empty()


def remember(function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
    """Call `function`, or give what the same call gave before.

    Records and results count as the same only if they are the same object, which is quick to tell.
    """
    results, key = visit().results, _key(function, args, kwargs)
    if key not in results:
        results[key] = function(*args, **kwargs)
    result: Result = results[key]
    return result


def remember_figure(function: Callable[..., Result], *args: Any) -> Result:
    """As `remember`, for a figure, which holds its text in the language that it was made in."""
    return remember(wraps(function)(lambda language, *given: function(*given)), current.get(), *args)


def with_progress(function: Callable[..., Result], *args: Any) -> Result:
    """As `remember`, for work that is usually quick: a progress bar appears if it is not."""
    bar, begin = st.empty(), time.monotonic()

    def progress(share: float) -> None:
        if time.monotonic() - begin > 0.7:
            bar.progress(share, translate(message("Working…")))

    try:
        return remember_work(function, *args, progress=progress)
    finally:
        bar.empty()


def remember_work(function: Callable[..., Result], *args: Any, progress: Progress | None) -> Result:
    """As `remember`, whatever its progress is told to."""
    results, key = visit().results, _key(function, args, {})
    if key not in results:
        results[key] = function(*args, progress=progress)
    result: Result = results[key]
    return result


def _frozen(value: Any) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_frozen, value))
    if isinstance(value, dict):
        return _frozen(list(value.items()))
    return (value.shape, value.tobytes()) if isinstance(value, np.ndarray) else value
