"""A list that opens at the word, and narrows as one types."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, QRect, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from hmmdesk.gui.widgets.fields import TagFilter, is_enter
from hmmdesk.gui.widgets.list_view import Column, ListView, Row

_ROWS_SHOWN = 9
_STEPS = {
    Qt.Key.Key_Up: -1,
    Qt.Key.Key_Down: 1,
    Qt.Key.Key_Backtab: -1,
    Qt.Key.Key_Tab: 1,
    Qt.Key.Key_PageUp: -_ROWS_SHOWN,
    Qt.Key.Key_PageDown: _ROWS_SHOWN,
}


class Picker(QFrame):
    """A child of the text view and not a window, so no key is lost while focus changes hands."""

    picked = Signal(str)
    letters_wide = 58
    least_rows = _ROWS_SHOWN
    """With room for fewer below the word, it opens above."""
    from_right = False

    def __init__(self, parent: QWidget, advice: str, name: str, columns: Sequence[Column]) -> None:
        super().__init__(parent)
        self._text = parent
        self._names: list[str] = []
        self._anchor = QRect()
        self.query = TagFilter(advice)
        self.list = ListView(name, columns, selectable=True)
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

    def move_to(self, anchor: QRect) -> None:
        self._anchor = anchor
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
            typed = self._typed
            if typed in self._names and event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                self._pick(self._names.index(typed))
            elif row >= 0:
                self._pick(row)
        else:
            return False
        return True

    @property
    def _typed(self) -> str:
        return self.query.text().strip()

    def _rows(self) -> tuple[list[str], list[Row], int]:
        """For what has been typed: the name and the row of each choice, and which is chosen."""
        raise NotImplementedError

    def _show_at(self, anchor: QRect, text: str = "", *, focus: bool = True) -> None:
        self._anchor = anchor
        with QSignalBlocker(self.query):
            self.query.setText(text)
        self._filter()
        self.show()
        if focus:
            self.query.setFocus()
        self.query.selectAll()

    def _filter(self) -> None:
        self._names, rows, chosen = self._rows()
        self.list.rows.show(rows)
        self.list.choose(chosen)
        self.list.scrollToTop()
        self._fit()

    def _pick(self, row: int) -> None:
        for name in self._names[row : row + 1]:
            self.dismiss()
            self.picked.emit(name)

    def _fit(self) -> None:
        """Below the word if there is room, else above it; never over it."""
        room, anchor = self._text.rect(), self._anchor
        rows = max(1, min(len(self._names), _ROWS_SHOWN))
        around = self.query.sizeHint().height() + 14 + 2 * self.list.frameWidth()
        row_height = max(self.list.sizeHintForRow(0), self.fontMetrics().height())
        below, above = room.bottom() - anchor.bottom() - 4, anchor.top() - 4
        down = below >= min(around + self.least_rows * row_height, above)
        height = min(around + rows * row_height, max(below if down else above, around + row_height))
        width = min(self.fontMetrics().averageCharWidth() * self.letters_wide, room.width())
        left = anchor.right() - width if self.from_right else anchor.left()
        left = max(0, min(left, room.right() - width - 16))
        self.setGeometry(left, anchor.bottom() + 4 if down else above - height, width, height)


def ctrl_enter() -> str:
    """The key that takes what was typed, just as it is."""
    return QKeySequence("Ctrl+Enter").toString(QKeySequence.SequenceFormat.NativeText)
