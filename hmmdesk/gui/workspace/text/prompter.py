"""A line to type in that opens at the word, for a spelling, a note or a name."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, QRect, Qt
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import QFrame, QVBoxLayout, QWidget

from hmmdesk.errors import HmmdeskError
from hmmdesk.gui.widgets.fields import Field, is_enter
from hmmdesk.gui.widgets.labels import label
from hmmdesk.translation import tr

_WIDTH = 52


class Prompter(QFrame):
    """Like the picker, it is no window, so no key is lost while focus changes hands."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._area = self._came_from = parent
        self._anchor = QRect()
        self._enter: Callable[[str], object] | None = None
        self.edit = Field("")
        self.advice = label(wrap=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(6, 6, 6, 6)
        layout.addWidget(self.edit)
        layout.addWidget(self.advice)
        self.setFrameShape(QFrame.Shape.Box)
        self.setAutoFillBackground(True)
        self.edit.installEventFilter(self)
        self.hide()

    def open(
        self, advice: str, text: str, enter: Callable[[str], object], anchor: QRect, font: QFont
    ) -> None:
        """If `enter` raises an `HmmdeskError`, the field stays and shows it."""
        self._enter, self._anchor = enter, anchor
        if self.isHidden():
            self._came_from = self.window().focusWidget() or self._area
        self.edit.setFont(font)
        self.edit.setAccessibleName(advice)
        self.edit.setText(text)
        self._say(advice + " " + tr("Enter does it; Esc leaves it."))
        self.show()
        self.raise_()
        self.edit.setFocus()

    def dismiss(self) -> None:
        if self.window().focusWidget() is self.edit:
            (self._came_from if self._came_from.isVisible() else self._area).setFocus()
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut and self.window().focusWidget() is not self.edit:
            self.hide()
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Gets the keys that the line has no use for. None may reach the text behind it."""
        if event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif is_enter(event) and self._enter:
            try:
                self._enter(self.edit.text())
            except HmmdeskError as error:
                self._say(str(error))
            else:
                self.dismiss()

    def _say(self, advice: str) -> None:
        self.advice.setText(advice)
        room, anchor = self._area.rect(), self._anchor
        width = min(self.fontMetrics().averageCharWidth() * _WIDTH, room.width())
        height = self.heightForWidth(width)
        below = anchor.bottom() + 4 + height <= room.bottom() or anchor.top() < height + 4
        top = anchor.bottom() + 4 if below else anchor.top() - 4 - height
        self.setGeometry(max(0, min(anchor.left(), room.right() - width - 16)), top, width, height)
