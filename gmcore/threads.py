"""Keeps BLAS to one thread while gmcore computes.

The matrix products here are small. More threads gain little on them, and cost ten times as much whenever
another process, such as the browser, has one of the cores.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

_lock = threading.Lock()
_limit = ExitStack()
_users = 0


@cache
def _controller() -> ThreadpoolController:
    # Once it has freed a block this large, glibc reuses the memory of smaller arrays instead of mapping each anew.
    np.empty(30_000_000, np.uint8)
    return ThreadpoolController()


@contextmanager
def one_thread() -> Iterator[None]:
    """A context or decorator. The limit is the whole process's, so the last user to leave lifts it."""
    global _users
    with _lock:
        if not _users:
            _limit.enter_context(_controller().limit(limits=1, user_api="blas"))
        _users += 1
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if not _users:
                _limit.close()
