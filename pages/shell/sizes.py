"""A cache that holds results up to a total size."""

from dataclasses import is_dataclass
from typing import Any

import numpy as np
from cachetools import LRUCache

MAX_RESULTS, FEWEST_RESULTS = 48, 4
MAX_BYTES = 150_000_000


def sized_cache() -> LRUCache[object, Any]:
    """The least recently used results go first. A page's few results stay, however large they are."""
    return LRUCache(MAX_BYTES, _share)


def _share(result: object) -> float:
    return min(max(_size(result, set()), MAX_BYTES / MAX_RESULTS), MAX_BYTES / FEWEST_RESULTS)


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
