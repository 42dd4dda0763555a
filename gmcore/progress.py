"""How long work tells a page or a terminal how far it is."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Progress = Callable[[float], object]  # called with the share done, from 0 to 1
Item = TypeVar("Item")


def tracked(items: Sequence[Item], progress: Progress | None) -> Iterator[Item]:
    """The items, reporting the share done after each."""
    for done, item in enumerate(items, 1):
        yield item
        if progress:
            progress(done / len(items))


def part(progress: Progress | None, begin: float, end: float) -> Progress | None:
    """The progress of a step that takes the whole work from one share to another."""
    return progress and (lambda share: progress(begin + share * (end - begin)))
