"""The list of tags that opens at the word, and narrows as one types."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QRect, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from hmmdesk.gui.widgets.fields import TagFilter, is_enter
from hmmdesk.gui.widgets.list_view import Column, ListView, Row
from hmmdesk.project.state.tagset import Tag
from hmmdesk.translation import tr
from hmmdesk.wording import isolated

_ROWS_SHOWN = 9
_SCATTERED_FROM = 3
_NO_MATCH = 6
_STEPS = {
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_Down: 1,
    Qt.Key.Key_Backtab: -1,
    Qt.Key.Key_Tab: 1,
    Qt.Key.Key_PageUp: -_ROWS_SHOWN,
    Qt.Key.Key_PageDown: _ROWS_SHOWN,
}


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


class TagPicker(QFrame):
    """A child of the text view and not a window, so no key is lost while focus changes hands."""

    picked = Signal(str)

    def __init__(self, parent: QWidget, *, creates: bool = True) -> None:
        super().__init__(parent)
        self._creates = creates
        self._text = parent
        self._tags: Sequence[Tag] = ()
        self._names: list[str] = []
        self._anchor = QRect()
        self.query = TagFilter(
            tr("Type to find a tag, or to name a new one") if creates else tr("Type to find a tag")
        )
        self.list = ListView(
            tr("Matching tags"),
            [
                Column(tr("Tag"), tinted=True),
                Column(tr("Meaning"), quiet=True),
                Column(tr("Key"), "W", quiet=True),
            ],
            selectable=True,
        )
        self.list.setHeaderHidden(True)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.setSpacing(4)
        layout.addWidget(self.query)
        layout.addWidget(self.list)
        self.setFrameShape(QFrame.Shape.Box)
        self.setForegroundRole(self.palette().ColorRole.Highlight)
        self.setAutoFillBackground(True)
        self.hide()
        self.query.textChanged.connect(self._filter)
        self.query.installEventFilter(self)
        self.list.clicked.connect(lambda index: self._pick(index.row()))

    def open(self, tags: Sequence[Tag], anchor: QRect) -> None:
        """`tags` come likeliest first."""
        self._anchor, self._tags = anchor, tags
        self.query.clear()
        self._filter()
        self.show()
        self.query.setFocus()

    def follow(self, tags: Sequence[Tag], anchor: QRect) -> None:
        """Keys that were typed before it opened have moved the cursor."""
        self._anchor = anchor
        if tags != self._tags:
            self._tags = tags
            self._filter()
        self._fit()

    def dismiss(self) -> None:
        if self.window().focusWidget() is self.query:
            self._text.setFocus()
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and self.window().focusWidget() is not self.query:
            self.hide()
        return (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and self._press(event)
        )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """A key that the query has no use for must not reach the text behind it."""

    def _press(self, event: QKeyEvent) -> bool:
        key, row = Qt.Key(event.key()), self.list.currentIndex().row()
        if key == Qt.Key.Key_Escape:
            self.dismiss()
        elif key in _STEPS and self._names:
            step = _STEPS[key]
            wraps = step == -1 and row <= 0
            self.list.choose(
                len(self._names) - 1 if wraps else max(0, min(row + step, len(self._names) - 1))
            )
        elif is_enter(event):
            typed = self.query.text().strip()
            if typed in self._names and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                self._pick(self._names.index(typed))
            elif row >= 0:
                self._pick(row)
        else:
            return False
        return True

    def _filter(self) -> None:
        query = self.query.text().strip()
        found = matching(self._tags, *self.query.readings)
        rows = [
            Row((tag.name, tag.description, tag.key), tag.name, colour=tag.colour) for tag in found
        ]
        self._names = [tag.name for tag in found]
        if self._creates and query and query not in self._names:
            hint = QKeySequence("Ctrl+Enter").toString(QKeySequence.SequenceFormat.NativeText)
            rows.append(Row((tr("Create “{query}”", query=isolated(query)), hint, ""), bold=True))
            self._names.append(query)
        self.list.rows.show(rows)
        # A slip of the finger and one Enter must not make a tag, so "Create" is never preselected.
        self.list.choose(0 if found else -1)
        self.list.scrollToTop()
        self._fit()

    def _pick(self, row: int) -> None:
        name = self._names[row]
        self.dismiss()
        self.picked.emit(name)

    def _fit(self) -> None:
        """Below the word if there is room, else above it; never over it."""
        room, anchor = self._text.rect(), self._anchor
        rows = max(1, min(len(self._names), _ROWS_SHOWN))
        around = self.query.sizeHint().height() + 14 + 2 * self.list.frameWidth()
        row_height = max(self.list.sizeHintForRow(0), self.fontMetrics().height())
        below, above = room.bottom() - anchor.bottom() - 4, anchor.top() - 4
        down = below >= min(around + _ROWS_SHOWN * row_height, above)
        height = min(around + rows * row_height, max(below if down else above, around + row_height))
        width = min(self.fontMetrics().averageCharWidth() * 58, room.width())
        left = max(0, min(anchor.left(), room.right() - width - 16))
        self.setGeometry(left, anchor.bottom() + 4 if down else above - height, width, height)
