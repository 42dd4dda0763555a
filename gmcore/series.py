"""The numbers of one curve or field, as a figure draws them and a pinned case keeps them."""

from dataclasses import dataclass

from gmcore.errors import Array


@dataclass
class Series:
    """`z` is set for a field over x and y."""

    name: str
    x_title: str
    y_title: str
    x: Array
    y: Array
    z: Array | None = None
