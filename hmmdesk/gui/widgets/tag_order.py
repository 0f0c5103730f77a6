"""Sorting a list of tags by a click on a heading."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHeaderView

from hmmdesk.project.state.tagset import Tag

SortKey = Callable[[Tag], tuple[object, ...]]


class TagOrder:
    """A second click reverses the order, and a third goes back to the tagset's own."""

    def __init__(self, header: QHeaderView, keys: Sequence[SortKey]) -> None:
        """With a key for each column."""
        self._header, self._keys = header, keys
        header.setSectionsClickable(True)
        header.setSortIndicatorClearable(True)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorShown(True)
        self.changed = header.sortIndicatorChanged

    @property
    def choice(self) -> list[int]:
        """The column, or -1 for none, and 1 if it is reversed."""
        return [self._header.sortIndicatorSection(), self._header.sortIndicatorOrder().value]

    def restore(self, choice: Sequence[int]) -> None:
        if len(choice) == 2 and choice[0] in range(len(self._keys)) and choice[1] in (0, 1):
            self._header.setSortIndicator(choice[0], Qt.SortOrder(choice[1]))

    def arranged(self, tags: Sequence[Tag]) -> list[Tag]:
        column, reverse = self.choice
        if column < 0:
            return list(tags)
        return sorted(tags, key=self._keys[column], reverse=bool(reverse))


def by_key(tag: Tag) -> tuple[bool, str, bool]:
    return not tag.key, tag.key.lower(), tag.key.isupper()


def by_name(tag: Tag) -> tuple[str, str]:
    return tag.name.casefold(), tag.name
