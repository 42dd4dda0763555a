"""Results remembered within one visitor's session, so that a changed view does not compute them again."""

import time
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
import streamlit as st

from gmcore.language import translate
from pages.shell import ui
from pages.shell.visit import visit

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
MAX_RESULTS = 48
MAX_BYTES = 150_000_000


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
        bar = st.progress(0.0, translate("Working…"))
        try:
            done[name] = key, function(*args, **kwargs, progress=bar.progress)
        finally:
            bar.empty()
    if name in done and done[name][0] != key:
        del done[name]
    result: Result | None = done.get(name, (None, None))[1]
    return result


def remember(function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs) -> Result:
    """Call `function`, or give what the same call gave before. The least recently used results go first.

    Records and results count as the same only if they are the same object, which is quick to tell.
    """
    results: OrderedDict[object, tuple[Result, int]] = visit().results
    key = _key(function, args, kwargs)
    if key not in results:
        result = function(*args, **kwargs)
        results[key] = result, _size(result, set())
    results.move_to_end(key)
    while len(results) > MAX_RESULTS or (len(results) > 4 and sum(size for _, size in results.values()) > MAX_BYTES):
        results.popitem(last=False)
    return results[key][0]


def with_progress(function: Callable[..., Result], *args: Any) -> Result:
    """As `remember`, for work that is usually quick: a progress bar appears if it is not."""
    bar, begin = st.empty(), time.monotonic()

    def progress(share: float) -> None:
        if time.monotonic() - begin > 0.7:
            bar.progress(share, translate("Working…"))

    try:
        return remember(wraps(function)(lambda *given: function(*given, progress=progress)), *args)
    finally:
        bar.empty()


def _frozen(value: Any) -> object:
    if isinstance(value, list | tuple):
        return tuple(map(_frozen, value))
    if isinstance(value, dict):
        return _frozen(list(value.items()))
    return (value.shape, value.tobytes()) if isinstance(value, np.ndarray) else value


def _size(value: Any, seen: set[int]) -> int:
    """The bytes of the arrays that a result holds."""
    if id(value) in seen:
        return 0
    seen.add(id(value))
    if isinstance(value, np.ndarray):
        return int(value.nbytes)
    parts = vars(value) if is_dataclass(value) and hasattr(value, "__dict__") else value
    parts = list(parts.values()) if isinstance(parts, dict) else parts
    return sum(_size(part, seen) for part in parts) if isinstance(parts, list | tuple) else 0
