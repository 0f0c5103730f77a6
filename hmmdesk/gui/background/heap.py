"""Keeping glibc's heap from growing over a long day. Other systems' C libraries are left alone."""

import ctypes
import sys

_M_ARENA_MAX = -8


def share_one_heap() -> None:
    """glibc gives each thread a heap, and what one task has freed is then of no use to the next."""
    _call("mallopt", _M_ARENA_MAX, 1)


def give_back_memory() -> None:
    """Training leaves holes in the heap, which glibc would keep."""
    _call("malloc_trim", 0)


def _call(name: str, *arguments: int) -> None:
    if sys.platform == "linux" and (function := getattr(ctypes.CDLL(None), name, None)):
        function(*arguments)
