"""Identifiers for the sentences and words that a revision adds."""

import re
from collections.abc import Callable, Iterable
from itertools import count


class Names:
    """Those that a file has are gathered only when a new one is first needed."""

    def __init__(self, gather: Callable[[], Iterable[str]]) -> None:
        self._gather = gather
        self._taken: set[str] | None = None
        self._highest: int | None = None

    @property
    def taken(self) -> set[str]:
        if self._taken is None:
            self._taken = set(self._gather())
        return self._taken

    def after(self, parent: str) -> str:
        """`parent-2` or the like. A number stays a number, for programs that expect one."""
        if not _is_number(parent):
            return self.suffixed(parent)
        if self._highest is None:
            self._highest = max(map(int, filter(_is_number, [parent, *self.taken])))
        self._highest += 1
        return str(self._highest).zfill(len(parent))

    def suffixed(self, parent: str) -> str:
        name = next(name for n in count(2) if (name := f"{parent}-{n}") not in self.taken)
        self.taken.add(name)
        return name


def _is_number(name: str) -> bool:
    return re.fullmatch("[0-9]{1,18}", name) is not None
