"""Keeping a double click from acting on what its first click has uncovered."""

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QWidget


class DoubleClicks(QObject):
    """Filters the events of a window's handle, which has both presses and then the double click.

    Qt gives that to whatever is under the mouse by then, such as the text of a project that the
    first click opened.
    """

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._first: QWidget | None = None
        self._second: QWidget | None = None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QMouseEvent):
            return False
        if event.type() == QEvent.Type.MouseButtonPress:
            self._first = self._second
            self._second = self._window.childAt(event.position().toPoint())
        return event.type() == QEvent.Type.MouseButtonDblClick and self._first is not self._second
