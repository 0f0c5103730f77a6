"""Starting the application."""

import gc
import signal
import sys
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon, QPixmap
from PySide6.QtWidgets import QApplication

from hmmdesk import __version__
from hmmdesk.gui.background.faults import explain, start_log
from hmmdesk.gui.background.heap import share_one_heap
from hmmdesk.gui.display import has_display
from hmmdesk.gui.widgets import keyboard
from hmmdesk.gui.widgets.fonts import load_fonts
from hmmdesk.gui.window import MainWindow

_COLLECT_MS = 500
_MANY_OBJECTS = 50_000
_GATHER_MS = 100
_SWITCH_SECONDS = 0.0001


class Application(QApplication):
    files_opened = Signal(list)
    """Finder hands over files by an event each, and not on the command line."""

    def __init__(self) -> None:
        super().__init__([sys.argv[0], *_files_named()])
        self._handed: list[Path] = []

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QFileOpenEvent) and event.file()):
            return super().event(event)
        if not self._handed:
            QTimer.singleShot(_GATHER_MS, self, self._pass_on)
        self._handed.append(Path(event.file()))
        return True

    def _pass_on(self) -> None:
        paths, self._handed = self._handed, []
        self.files_opened.emit(paths)


def run_window(paths: Sequence[Path]) -> int:
    if not has_display():
        print(
            "hmmdesk: there is no display to open the window on. "
            "For the commands that need none, see hmmdesk --help.",
            file=sys.stderr,
        )
        return 1
    start_log()
    application = start_application()
    window = open_window(application)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: QTimer.singleShot(0, window, application.exit))
    if paths:
        window.features.projects.open(paths)
    return application.exec()


def start_application() -> Application:
    share_one_heap()
    application = Application()
    dress(application)
    # Each call from Qt into Python waits this long for the GIL while another thread computes.
    sys.setswitchinterval(_SWITCH_SECONDS)
    return application


def open_window(application: Application) -> MainWindow:
    window = MainWindow()
    _collect_garbage_here(window)
    sys.excepthook = lambda _, error, __: window.banners.error(explain(error))
    application.aboutToQuit.connect(window.shut)
    application.files_opened.connect(window.features.projects.open)
    window.show()
    return window


def dress(application: QApplication) -> None:
    application.setApplicationName("hmmdesk")
    application.setApplicationVersion(__version__)
    # Wayland takes a window's icon from its desktop entry.
    application.setDesktopFileName("hmmdesk")
    # The one style that follows a palette on every system.
    application.setStyle("Fusion")
    load_fonts()
    icon = QPixmap()
    icon.loadFromData(files("hmmdesk.resources").joinpath("icons/hmmdesk.svg").read_bytes())
    application.setWindowIcon(QIcon(icon))


def _files_named() -> list[str]:
    """A Mac sends the command line's files as events too. Qt drops those among its arguments."""
    named = [word for word in sys.argv[1:] if keyboard.ON_MAC and not word.startswith("-")]
    return [*named, *(str(Path(name).absolute()) for name in named)]


def _collect_garbage_here(parent: QObject) -> None:
    """Left to itself the collector runs on any thread, and would destroy QObjects there."""

    def collect() -> None:
        counts, limits = gc.get_count(), gc.get_threshold()
        if counts[0] > _MANY_OBJECTS:
            # Long work is under way, and looking through all that it holds would freeze the window.
            gc.collect(0)
        elif counts[0] > limits[0]:
            gc.collect(2 if counts[2] > limits[2] else 1 if counts[1] > limits[1] else 0)

    gc.disable()
    gc.freeze()
    timer = QTimer(parent, interval=_COLLECT_MS)
    timer.timeout.connect(collect)
    timer.start()
