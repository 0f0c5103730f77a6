"""Works the real window by keys and mouse, and reads what it shows."""

import os
import threading
from contextlib import contextmanager

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from hmmdesk.gui.window import MainWindow
from hmmdesk.project.project import Project
from tests.corpora import find

PATIENCE_MS = int(os.environ.get("HMMDESK_TEST_PATIENCE_MS", 30_000))


def native(x11_scan_code):
    """Windows numbers the same keys from 8 lower."""
    return x11_scan_code - 8 * (os.name == "nt")


class Person:
    def __init__(self, qtbot, speeds):
        self._qtbot = qtbot
        self.window = MainWindow(speeds)
        self.window.resize(1200, 700)
        self.window.show()
        self._activate()

    @property
    def workspace(self):
        return self.window.workspace

    @property
    def state(self):
        return self.workspace.session.state

    @property
    def cursor(self):
        return self.workspace.text.currentIndex().row()

    @property
    def word(self):
        return self.workspace.text.currentIndex().siblingAtColumn(0).data()

    @property
    def messages(self):
        return "\n".join(self.window.banners.messages)

    def until(self, condition):
        self._qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE_MS)

    def open(self, *paths):
        self.window.features.projects.open(paths)
        self.wait()

    def wait(self):
        """Until nothing is being read or saved. The model may still be learning."""
        window = self.window
        self.until(
            lambda: (
                not window.tasks.running and not (window.is_open and self.workspace.session.saving)
            )
        )

    def rest(self):
        self.wait()
        self.until(lambda: self.workspace.session.at_rest)

    def tap(self, *keys):
        """Press keys without waiting for anything."""
        for key in keys:
            target = self.window.focusWidget() or self.window
            if len(key) == 1:
                shift = (
                    Qt.KeyboardModifier.ShiftModifier
                    if key.isupper()
                    else Qt.KeyboardModifier.NoModifier
                )
                QTest.keyClick(target, key, shift)
            else:
                combination = QKeySequence(key)[0]
                QTest.keyClick(target, combination.key(), combination.keyboardModifiers())

    def press(self, *keys):
        for key in keys:
            self.tap(key)
            self.wait()

    def press_native(self, text, scan_code, modifiers=Qt.KeyboardModifier.NoModifier, repeat=False):
        """A key as X11 reports it under some other layout."""
        key = Qt.Key.Key_Return if text == "\r" else ord(text.upper())
        event = QKeyEvent(
            QEvent.Type.KeyPress, key, modifiers, native(scan_code), 0, 0, text, repeat
        )
        QApplication.sendEvent(self.window.focusWidget(), event)
        self.wait()

    def choose(self, command):
        action = self.window.commands.actions[command]
        assert action.isEnabled()
        action.trigger()
        self.wait()

    def dialog(self, kind):
        self.until(lambda: any(found.isVisible() for found in self.window.findChildren(kind)))
        dialog = next(found for found in self.window.findChildren(kind) if found.isVisible())
        self.until(lambda: not dialog.tasks.running)
        return dialog

    def go_ahead(self, dialog):
        assert dialog.go.isEnabled()
        dialog.go.click()
        assert not dialog.isVisible(), dialog.problem.text()
        self.wait()
        self._activate()

    def go_to(self, form, occurrence=0):
        self.workspace.editor.go_to(find(self.state, form, occurrence))

    def sees(self, form, occurrence=0):
        """The tag under a word, and its state in words, as the item model gives them."""
        model, row = self.workspace.model, find(self.state, form, occurrence)
        return model.index(row, 1).data(), model.index(row, 2).data()

    def sentence(self):
        """The tags shown in the cursor's sentence."""
        return [
            cell.tag and cell.tag.name
            for cell in self.workspace.model.cells(self.workspace.editor.sentence)
        ]

    def on_disk(self):
        with Project(self.workspace.session.storage.path, writable=False) as project:
            return project.state

    @contextmanager
    def slow_disk(self):
        """No commit finishes inside the block."""
        done = threading.Event()
        self.workspace.session.storage.submit(lambda _: done.wait(PATIENCE_MS / 1000))
        try:
            yield
        finally:
            done.set()

    def _activate(self):
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)
