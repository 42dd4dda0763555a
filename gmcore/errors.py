"""Refusals and warnings, and the checks on numbers that raise them."""

import inspect
import operator
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Self, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from gmcore.language import join, message, sentences, term, wording

Array = NDArray[Any]


class InputError(ValueError):
    """Input that gmcore refuses. The message names the cause and, where there is one, the file and line.

    Args:
        template: The message, with a field for each of the `values`, as in `str.format`.
        *more: Further arguments of the exception.
        **values: What the fields hold.
    """

    def __init__(self, template: Any = "", /, *more: Any, **values: Any) -> None:
        self.cause = message(template, **values) if isinstance(template, str) else template
        self.places: list[str] = []
        self.advice = ""  # how to go on, where a page offers that in its own way
        super().__init__(self.cause, *more)

    def at(self, place: str) -> Self:
        """Name a place around any that the refusal names already.

        Args:
            place: Such as a row or a file.

        Returns:
            The refusal itself.
        """
        self.places[:0] = [place] if place else []
        return self.advised(self.advice)

    def advised(self, advice: str) -> Self:
        """End the message with advice.

        Args:
            advice: How to go on.

        Returns:
            The refusal itself.
        """
        self.advice = advice
        self.args = (sentences(self.fault, advice),)
        return self

    @property
    def fault(self) -> str:
        """The message without its advice."""
        if not self.places:
            return wording(self.cause)
        return message("{place}: {cause}", place=join(", ", self.places), cause=self.cause)


class NotARecordError(InputError):
    """A sound file that holds something other than acceleration, such as the plots in NIED's archives."""


class UnknownFormatError(InputError):
    """A file in none of the formats that gmcore reads."""


class MissingScaleError(InputError):
    """A file that does not state its unit or its time step, so that the user must."""

    lacks_unit, lacks_step = True, False


class LimitError(InputError):
    """An input past one of the limits on size."""


class DivergenceError(InputError):
    """A soil iteration that ran away.

    Args:
        message: What happened, and what to try.
        iterations: The passes made until then, as `gm.site.Iteration`. They are kept as `iterations`.
    """

    def __init__(self, message: str, iterations: tuple[Any, ...] = ()) -> None:
        super().__init__(message)
        self.iterations = iterations


class InputWarning(UserWarning):
    """Part of the input was left out; the rest was used."""


class RangeWarning(InputWarning):
    """A model is used outside the range of the data behind it."""


def tell(text: str, kind: type[InputWarning] = InputWarning) -> None:
    """Issue a warning that points at the line of the user's own program."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "gmcore":
        level, frame = level + 1, frame.f_back
    warnings.warn(text, kind, stacklevel=level)


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` (a file, a row, a layer) in front of any refusal raised inside."""
    try:
        yield
    except InputError as error:
        error.at(place)
        raise


_is_reopening = ContextVar("reopening", default=False)


@contextmanager
def reopening() -> Iterator[None]:
    """Within it, `implausible` refuses nothing, since what an earlier release saved must open whole."""
    token = _is_reopening.set(True)
    try:
        yield
    finally:
        _is_reopening.reset(token)


def implausible(cause: str) -> None:
    """Refuse a value that an earlier release took."""
    if not _is_reopening.get():
        raise InputError(cause)


def numbers(
    name: str, values: ArrayLike, low: float = -np.inf, high: float = np.inf, *, above: float = -np.inf, hint: str = ""
) -> Array:
    """`values` as floats, refused unless all are finite, from `low` to `high` and greater than `above`."""
    try:
        array = np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        cause = message("{name} must be a number, not {values!r:.40}.", name=term(name), values=values)
        raise InputError(sentences(cause, hint)) from None
    good = np.isfinite(array) & (array >= low) & (array <= high) & (array > above)
    if good.all():
        return array
    value = array[~good].flat[0]
    if not np.isfinite(value):
        cause = message("{name} is {value:g}, but must be a finite number.", name=term(name), value=value)
    elif value <= above:
        cause = message(
            "{name} is {value:g}, but must be greater than {end:g}.", name=term(name), value=value, end=above
        )
    elif value < low:
        cause = message("{name} is {value:g}, but must be at least {end:g}.", name=term(name), value=value, end=low)
    else:
        cause = message("{name} is {value:g}, but must be at most {end:g}.", name=term(name), value=value, end=high)
    raise InputError(sentences(cause, hint))


def number(
    name: str, value: ArrayLike, low: float = -np.inf, high: float = np.inf, *, above: float = -np.inf, hint: str = ""
) -> float:
    """As `numbers`, for a single value."""
    if isinstance(value, float | int) and low <= value <= high and above < value and abs(value) < 1e300:
        return float(value)
    array = numbers(name, value, low, high, above=above, hint=hint)
    if array.ndim:
        raise InputError("{name} must be a single number, not {count} of them.", name=term(name), count=array.size)
    return float(array)


def whole(name: str, value: SupportsIndex, low: int, high: int) -> int:
    """`value` as an int, refused unless it is a whole number from `low` to `high`."""
    try:
        result = operator.index(value)
    except TypeError:
        raise InputError("{name} must be a whole number, not {value!r:.40}.", name=term(name), value=value) from None
    if not low <= result <= high:
        raise InputError(
            "{name} is {result:,}, but must be from {low:,} to {high:,}.",
            name=term(name),
            result=result,
            low=low,
            high=high,
        )
    return result


def one_of(name: str, value: str, choices: Iterable[str]) -> str:
    """`value`, refused unless it is among `choices`."""
    options = list(choices)
    if value not in options:
        raise InputError(
            "{name} is {value!r}, but must be one of: {options}.",
            name=term(name),
            value=value,
            options=join(", ", options),
        )
    return value


def damping_ratio(value: ArrayLike, name: str = message("Damping")) -> float:
    """A damping ratio as a fraction, with the likely cause when it is plainly a percentage."""
    return number(name, value, 0, 0.999, hint=message("Give it as a fraction: 0.05 for 5%."))


def seeded(seed: int) -> np.random.Generator:
    """The random generator for a user's seed."""
    return np.random.default_rng(whole("The seed", seed, 0, 2**63 - 1))
