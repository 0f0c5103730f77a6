"""Identifiers for the sentences and words that text edits add."""

import re
from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import count


class UnusedIds:
    """Those that a file has are gathered only when a new one is first needed."""

    def __init__(self, gather: Callable[[], Iterable[str]], trial: bool) -> None:
        """A `trial` only looks for obstacles, which a name never is, so nothing is gathered."""
        self._gather = gather
        self._trial = trial
        self._highest: int | None = None

    @cached_property
    def _taken(self) -> set[str]:
        return set() if self._trial else set(self._gather())

    def after(self, parent: str) -> str:
        """`parent-2` or the like. A number stays a number, for programs that expect one."""
        if not _is_number(parent):
            return self.suffixed(parent)
        if self._highest is None:
            self._highest = max(map(int, filter(_is_number, [parent, *self._taken])))
        self._highest += 1
        return str(self._highest).zfill(len(parent))

    def suffixed(self, parent: str) -> str:
        name = next(name for n in count(2) if (name := f"{parent}-{n}") not in self._taken)
        self._taken.add(name)
        return name


def _is_number(name: str) -> bool:
    return re.fullmatch("[0-9]{1,18}", name) is not None
