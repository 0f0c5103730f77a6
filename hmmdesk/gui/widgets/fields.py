"""Text fields that work under any keyboard layout."""

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from hmmdesk.gui.widgets import keyboard
from hmmdesk.translation import tr

_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class Field(QLineEdit):
    """Under a non-Latin layout, a plain `QLineEdit` leaves Ctrl+V and Ctrl+Z to the window."""

    entered = Signal()
    """It has been given the keyboard."""

    def __init__(self, name: str, placeholder: str = "") -> None:
        super().__init__(placeholderText=placeholder)
        self.setAccessibleName(name)

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and is_enter(event):
            event.accept()
            return True
        return super().event(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.entered.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        meant = keyboard.combination(event)
        if keyboard.has_command_modifier(event) and meant.key() != event.key():
            latin = QKeyEvent(event.type(), meant.key(), meant.keyboardModifiers())
            super().keyPressEvent(latin)
            event.setAccepted(latin.isAccepted())
        else:
            super().keyPressEvent(event)


class TagFilter(Field):
    def __init__(self, placeholder: str) -> None:
        super().__init__(tr("Find a tag"), placeholder)
        self._physical: dict[str, str] = {}

    @property
    def readings(self) -> tuple[str, str]:
        """What was typed, and what the same keys type on a US keyboard."""
        typed = self.text().strip()
        return typed, "".join(self._physical.get(letter, letter) for letter in typed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.text().isascii() and (physical := keyboard.physical_key(event)):
            self._physical[event.text()] = physical
        super().keyPressEvent(event)


def is_enter(event: QEvent) -> bool:
    return isinstance(event, QKeyEvent) and event.key() in _ENTER
