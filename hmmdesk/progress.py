"""How long work reports its progress, and how it is cancelled."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called often with the share of the work that is done, 0 to 1. It cancels by raising."""


class Cancelled(Exception):
    """Raised by a `Progress` callable to stop the work that called it."""


def unwatched(share: float) -> None:
    """The `Progress` of work that nobody is watching."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Report a part of the work as the stretch from `start` to `end` of the whole."""
    return lambda share: progress(start + (end - start) * share)


def step(progress: Progress, index: int, count: int) -> Progress:
    """Report one of `count` equal parts of the work."""
    return stage(progress, index / count, (index + 1) / count)
