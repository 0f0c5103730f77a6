"""Progress and cancelling, through one plain callable."""

from collections.abc import Callable

Poll = Callable[[float], None]
"""Called often with the share of the work that is done. It cancels the work by raising."""


def no_poll(share: float) -> None:
    """The poll of a caller who neither watches nor cancels."""


def part(poll: Poll, begin: float, end: float) -> Poll:
    """The poll for a step that takes the work from share `begin` to share `end`."""
    return lambda share: poll(begin + (end - begin) * share)
