"""Cut, Copy, Paste and Select All, which a Mac's file dialogs take from the menu bar."""

from functools import partial

from PySide6.QtCore import QEvent
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu

# Not translated: Qt ties an entry to the system's dialogs only if it has exactly this title.
_KEYS = {"Cut": "Ctrl+X", "Copy": "Ctrl+C", "Paste": "Ctrl+V", "Select All": "Ctrl+A"}


def add_editing_entries(menu: QMenu) -> None:
    for title, key in _KEYS.items():
        action = menu.addAction(title)
        action.triggered.connect(partial(_press, action))
        action.setShortcut(QKeySequence(key))
        action.setMenuRole(QAction.MenuRole.TextHeuristicRole)
    menu.addSeparator()


def _press(entry: QAction, checked: bool = False) -> None:
    """In our own windows, the key does what it would do without the entry."""
    if widget := QApplication.focusWidget():
        keys = entry.shortcut()[0]  # type: ignore[index]  # The stub lacks it.
        event = QKeyEvent(QEvent.Type.KeyPress, keys.key(), keys.keyboardModifiers())
        # Or the entry would take the key again.
        entry.setEnabled(False)
        try:
            QApplication.sendEvent(widget, event)
        finally:
            entry.setEnabled(True)
