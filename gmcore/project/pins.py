"""A case that is pinned on a model's page, to be compared with the next."""

from dataclasses import dataclass

from gmcore.project.inputs import Setting
from gmcore.series import Series


@dataclass(frozen=True, eq=False)
class Pin:
    """What the page showed: its `settings` by key, its `cards` by label, its verdict's `level` and its `curves`."""

    settings: dict[str, Setting]
    cards: dict[str, str]
    level: str
    curves: tuple[Series, ...]
