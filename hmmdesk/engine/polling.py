"""Progress and cancelling, through one plain callable."""

from collections.abc import Callable, Collection, Iterator
from itertools import islice
from typing import TypeVar

Poll = Callable[[float], None]
"""Called often with the share of the work that is done. It cancels the work by raising."""
_Item = TypeVar("_Item")
_RUN = 1024


def no_poll(share: float) -> None:
    """The poll of a caller who neither watches nor cancels."""


def part(poll: Poll, begin: float, end: float) -> Poll:
    """The poll for a step that takes the work from share `begin` to share `end`."""
    return lambda share: poll(begin + (end - begin) * share)


def polled(items: Collection[_Item], poll: Poll) -> Iterator[_Item]:
    """The `items`, for a loop that spends some microseconds on each."""
    rest = iter(items)
    for done in range(0, len(items), _RUN):
        poll(done / len(items))
        yield from islice(rest, _RUN)
