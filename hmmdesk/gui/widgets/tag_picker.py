"""The list of tags that opens at the word, and narrows as one types."""

from collections.abc import Sequence

from PySide6.QtCore import QRect
from PySide6.QtWidgets import QWidget

from hmmdesk.gui.widgets.list_view import Column, Row
from hmmdesk.gui.widgets.picker import Picker, ctrl_enter
from hmmdesk.project.state.tagset import Tag
from hmmdesk.translation import tr
from hmmdesk.wording import isolated

_SCATTERED_FROM = 3
_NO_MATCH = 6


def matching(tags: Sequence[Tag], *queries: str) -> list[Tag]:
    """The tags that any query finds, closest matches first and otherwise in the order given."""
    ranked = [(min(_closeness(tag, query) for query in queries), tag) for tag in tags]
    return [tag for rank, tag in sorted(ranked, key=lambda pair: pair[0]) if rank < _NO_MATCH]


def _closeness(tag: Tag, query: str) -> int:
    name, wanted = tag.name.casefold(), query.casefold()
    letters = iter(name)
    tests = (
        tag.name == query,
        name == wanted,
        name.startswith(wanted),
        wanted in name,
        f" {wanted}" in f" {tag.description.casefold()}",
        len(wanted) >= _SCATTERED_FROM and all(letter in letters for letter in wanted),
    )
    return tests.index(True) if any(tests) else _NO_MATCH


class TagPicker(Picker):
    def __init__(self, parent: QWidget, *, creates: bool = True) -> None:
        advice = (
            tr("Type to find a tag, or to name a new one") if creates else tr("Type to find a tag")
        )
        columns = [
            Column(tr("Tag"), tinted=True),
            Column(tr("Meaning"), quiet=True),
            Column(tr("Key"), "W", quiet=True),
        ]
        super().__init__(parent, advice, tr("Matching tags"), columns)
        self._creates = creates
        self._tags: Sequence[Tag] = ()

    def open(self, tags: Sequence[Tag], anchor: QRect) -> None:
        """`tags` come likeliest first."""
        self._tags = tags
        self._show_at(anchor)

    def follow(self, tags: Sequence[Tag], anchor: QRect) -> None:
        """Keys that were typed before it opened have moved the cursor."""
        if tags != self._tags:
            self._tags = tags
            self._filter()
        self.move_to(anchor)

    def _rows(self) -> tuple[list[str], list[Row], int]:
        query, found = self._typed, matching(self._tags, *self.query.readings)
        rows = [
            Row((tag.title, tag.description, tag.key), tag.name, colour=tag.colour) for tag in found
        ]
        names = [tag.name for tag in found]
        if self._creates and query and query not in names:
            create = tr("Create “{query}”", query=isolated(query))
            rows.append(Row((create, ctrl_enter(), ""), bold=True))
            names.append(query)
        # A slip of the finger and one Enter must not make a tag, so "Create" is never preselected.
        return names, rows, 0 if found else -1
