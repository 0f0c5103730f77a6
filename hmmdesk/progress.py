"""How long work reports its progress, and how it is cancelled."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")

_RUN = 10_000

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


def runs(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """For a loop in C, which keeps the GIL until it ends while the window waits for it."""
    return (items[start : start + _RUN] for start in range(0, len(items), _RUN))


def count_in_runs(*sequences: Sequence[Item]) -> Counter[Item]:
    """The items in the order of their first use, and how often each occurs."""
    counts: Counter[Item] = Counter()
    for items in sequences:
        for run in runs(items):
            counts.update(run)
    return counts
