"""Working the real window, and noticing whatever goes wrong in it."""

import logging
import sys
import time
from collections.abc import Callable
from logging.handlers import BufferingHandler

from PySide6.QtCore import (
    QEvent,
    QMessageLogContext,
    QSettings,
    Qt,
    QTimer,
    QtMsgType,
    qInstallMessageHandler,
)
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QDialog, QWidget

from hmmdesk.gui.background.tasks import Tasks
from hmmdesk.gui.launch import Application, open_window
from hmmdesk.self_test.verdict import expect

_PATIENCE_SECONDS = 120
_POLL_SECONDS = 0.005


class Driver:
    def __init__(self, application: Application) -> None:
        # The system's own choosers could not be closed from here.
        application.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
        # Qt's choosers note where they have been, in settings that all Qt programs share.
        self._shared = QSettings(QSettings.Scope.UserScope, "QtProject")
        self._shared.setFallbacksEnabled(False)
        self._shared.beginGroup("FileDialog")
        self._before = {key: self._shared.value(key) for key in self._shared.allKeys()}
        qInstallMessageHandler(_show_warning)
        self.application = application
        self.window = open_window(application)
        self.dialogs_closed = 0
        # The window logs every fault of its own, on whichever thread it arose.
        self._faults = BufferingHandler(sys.maxsize)
        logging.getLogger("hmmdesk").addHandler(self._faults)
        self._closer = QTimer(self.window, interval=20)
        self._closer.timeout.connect(self._close_dialogs)

    def close(self) -> None:
        self.window.shut()
        self.window.hide()
        qInstallMessageHandler(None)
        self._shared.remove("")
        for key, value in self._before.items():
            self._shared.setValue(key, value)
        self._shared.sync()

    def until(self, condition: Callable[[], object], awaited: str) -> None:
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            QApplication.processEvents()
            QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
            for record in self._faults.buffer:
                if record.exc_info and record.exc_info[1]:
                    raise record.exc_info[1]
            if condition():
                return
            expect(time.monotonic() < deadline, f"Waited in vain for {awaited}.")
            time.sleep(_POLL_SECONDS)

    def settle(self) -> None:
        """Until nothing is being read, calculated or saved."""
        window = self.window
        self.until(
            lambda: not (_busy(window) or (window.is_open and window.workspace.session.saving)),
            "the window to finish its work",
        )

    def rest(self) -> None:
        """Until the open project's model has learnt all that there is."""
        self.settle()
        expect(self.window.is_open, f"No project is open. {self.messages}")
        self.until(lambda: self.window.workspace.session.at_rest, "the model")

    @property
    def messages(self) -> str:
        return " ".join(self.window.banners.messages)

    def press(self, key: str) -> None:
        """A letter, in the text."""
        modifier = Qt.KeyboardModifier
        shift = modifier.ShiftModifier if key.isupper() else modifier.NoModifier
        for kind in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease):
            event = QKeyEvent(kind, ord(key.upper()), shift, key)
            QApplication.sendEvent(self.window.workspace.area.view, event)
        self.settle()

    def choose(self, command: str) -> None:
        self.window.commands.actions[command].trigger()
        self.settle()

    def visit(self, command: str) -> None:
        """Run a command, paint what it shows, and cancel any dialog that it opens."""
        # By a timer, because some commands do not return while their dialog is open.
        self._closer.start()
        self.choose(command)
        self.until(lambda: not self._dialogs(), f"the dialog of “{command}”")
        self._closer.stop()
        for widget in QApplication.topLevelWidgets():
            if widget.isVisible():
                widget.repaint()
        while popup := QApplication.activePopupWidget():
            popup.close()
        self.settle()

    def _dialogs(self) -> list[QDialog]:
        widgets = QApplication.topLevelWidgets()
        return [one for one in widgets if isinstance(one, QDialog) and one.isVisible()]

    def _close_dialogs(self) -> None:
        for dialog in self._dialogs():
            if not _busy(dialog):
                dialog.grab()
                dialog.reject()
                self.dialogs_closed += 1


def _busy(widget: QWidget) -> bool:
    return any(tasks.running for tasks in widget.findChildren(Tasks))


def _show_warning(kind: QtMsgType, context: QMessageLogContext, text: str) -> None:
    # The offscreen platform says this of every window.
    if not text.startswith("This plugin does not support"):
        print(text, file=sys.stderr)
