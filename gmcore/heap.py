"""Handing freed memory back to the system. Only glibc needs telling; elsewhere these do nothing."""

import ctypes
import gc
from contextlib import suppress

_M_ARENA_MAX = -8
_NOT_GLIBC = AttributeError, OSError, TypeError


def keep_one_heap() -> None:
    """Call it before any thread starts. A thread's own heap would keep up to 64 MB that `give_back` cannot reach."""
    with suppress(*_NOT_GLIBC):
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def give_back() -> None:
    gc.collect()
    with suppress(*_NOT_GLIBC):
        ctypes.CDLL(None).malloc_trim(0)
