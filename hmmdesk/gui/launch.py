"""Starting the application."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QObject, QTimer
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QApplication

from hmmdesk import __version__
from hmmdesk.gui.faults import explain, start_log
from hmmdesk.gui.window import MainWindow

_COLLECT_MS = 500
_SWITCH_SECONDS = 0.0005


def run_window(paths: Sequence[Path]) -> int:
    if not _has_display():
        print(
            "hmmdesk: there is no display to open the window on. "
            "For the commands that need none, see hmmdesk --help.",
            file=sys.stderr,
        )
        return 1
    start_log()
    application = QApplication(sys.argv[:1])
    dress(application)
    # Each call from Qt into Python waits this long for the GIL while another thread computes.
    sys.setswitchinterval(_SWITCH_SECONDS)
    window = MainWindow()
    _collect_garbage_here(window)
    sys.excepthook = lambda _, error, __: window.banners.error(explain(error))
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, window, application.exit))
    application.aboutToQuit.connect(window.shut)
    window.show()
    if paths:
        window.opening.open(paths)
    return application.exec()


def dress(application: QApplication) -> None:
    application.setApplicationName("hmmdesk")
    application.setApplicationVersion(__version__)
    # The one style that follows a palette on every system.
    application.setStyle("Fusion")
    icon = QPixmap()
    icon.loadFromData(files("hmmdesk.resources").joinpath("icons/hmmdesk.svg").read_bytes())
    application.setWindowIcon(QIcon(icon))


def _has_display() -> bool:
    names = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    return sys.platform != "linux" or any(os.environ.get(name) for name in names)


def _collect_garbage_here(parent: QObject) -> None:
    """Left to itself the collector runs on any thread, and would destroy QObjects there."""

    def collect() -> None:
        counts, limits = gc.get_count(), gc.get_threshold()
        if counts[0] > limits[0]:
            gc.collect(2 if counts[2] > limits[2] else 1 if counts[1] > limits[1] else 0)

    gc.disable()
    gc.freeze()
    timer = QTimer(parent, interval=_COLLECT_MS)
    timer.timeout.connect(collect)
    timer.start()
