"""The one way from other threads to the window's."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt, Signal, Slot


class Mailbox(QObject):
    """Its owner joins the threads that post to it before letting it be destroyed."""

    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._posted.connect(self._open, Qt.ConnectionType.QueuedConnection)

    def post(self, letter: Callable[[], None]) -> None:
        """From any thread: have `letter` called on the window's."""
        self._posted.emit(letter)

    @Slot(object)
    def _open(self, letter: Callable[[], None]) -> None:
        letter()
